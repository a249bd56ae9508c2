"""Read a request into fields, apart from the few parameters that only steer the page."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from fastapi import Request

from fourfold.calculator import AnyCalculator
from fourfold.inputs.decode import Values, field_values, group_fields, read_json
from fourfold.inputs.errors import InputError, Problem, quoted
from fourfold.inputs.example_marks import unmarked
from fourfold.inputs.kept import read_fields
from fourfold.inputs.model import Fields, only
from fourfold.inputs.upload import Upload
from fourfold.inputs.urlencoded import urlencoded_fields
from fourfold.site.config import SiteTest
from fourfold.web.form_body import multipart_fields
from fourfold.web.request_facts import (
    MULTIPART,
    has_json_body,
    media_type,
    site_test_of,
    wants_part,
)


@dataclass(frozen=True, kw_only=True)
class Submission:
    """`opened` names the open folds, and `finish` asks for the slow part of a result.

    `edit` is the form button that was pressed; some read `pasted`, and the box that it was
    pasted `at`. A `draft` was handed over by another calculator, and is not at fault for lacking
    fields. `shown` and the grid's `cells` and `ticked` rows are for `sent_form`.
    """

    fields: Fields = field(default_factory=dict, repr=False)
    uploads: Mapping[str, Upload] = field(default_factory=dict)
    json: Values | None = field(default=None, repr=False)
    saved: Upload | None = None
    embed: bool = False
    draft: bool = False
    finish: bool = False
    opened: Sequence[str] = ()
    edit: str = ""
    pasted: str = ""
    at: str = ""
    shown: Fields = field(default_factory=dict, repr=False)
    cells: Sequence[str] = field(default=(), repr=False)
    ticked: Collection[str] = ()
    # The options of a figure's download.
    figure: Fields = field(default_factory=dict)
    # Why the request could not be read, in which case there is nothing else.
    problems: Sequence[Problem] = ()
    # The site's test that was asked for. Its figures are among the fields by now.
    test: SiteTest | None = None


def read_submission(request: Request, body: bytes) -> Submission:
    """Once for a request, though the choice of where it runs may have needed it first."""
    if "submission" not in request.scope:
        try:
            sent = _read(request, body)
        except InputError as error:
            sent = Submission(problems=error.problems)
        test = site_test_of(request)
        request.scope["submission"] = _held_to(test, sent) if test else sent
    submission: Submission = request.scope["submission"]
    return submission


async def submitted(request: Request) -> Submission:
    return read_submission(request, await request.body() if request.method == "POST" else b"")


def wants_it_quick(calculator: AnyCalculator, request: Request, sent: Submission) -> bool:
    """A page can do without a slow part that is folded away, or that its script asks for later."""
    is_folded = calculator.slow_fold and {calculator.slow_fold, "all"}.isdisjoint(sent.opened)
    comes_later = wants_part(request) and not sent.finish
    return bool(is_folded or comes_later) and not has_json_body(request)


def _held_to(test: SiteTest, sent: Submission) -> Submission:
    """Nothing that is sent can change a site's figures."""
    if sent.json is not None:
        fixed = [name for name in sent.json if name not in test.open_fields]
    else:
        fixed = [name for name in sent.uploads if name not in test.open_fields]
    if fixed or sent.saved:
        message = f"This test takes only {', '.join(test.open_fields) or 'its own figures'}."
        return Submission(fields=test.fields, problems=[Problem(None, message)], test=test)
    if sent.json is None:
        # What a form says that it showed could otherwise rewrite a table, or unmark a figure.
        shown = only(sent.shown, test.open_fields)
        return replace(sent, fields=test.holding(sent.fields), shown=shown, test=test)
    own = field_values(test.calculator.inputs, unmarked(test.fields, sent.json))
    return replace(sent, json=own | sent.json, test=test)


def _read(request: Request, body: bytes) -> Submission:
    pairs = urlencoded_fields(request.scope["query_string"])
    uploads: dict[str, Upload] = {}
    json = None
    if has_json_body(request):
        json = read_json(body) if body else None
    elif request.method == "POST" and media_type(request) == MULTIPART:
        for name, value in multipart_fields(request.headers["content-type"], body):
            if isinstance(value, str):
                pairs.append((name, value))
            elif uploads.setdefault(name, value) is not value:
                raise InputError(None, f"Send one file at a time as {quoted(name)}.")
    elif request.method == "POST":
        if body[:100].lstrip().startswith(b"{"):
            raise InputError(None, "To send JSON, set the header Content-Type: application/json.")
        pairs += urlencoded_fields(body)
    fields = group_fields(pairs)
    # With no file chosen, its box is sent as text.
    fields.pop("saved", None)
    # Only the headers depend on this.
    fields.pop("preview", None)

    def switch(name: str) -> bool:
        return fields.pop(name, [""])[-1].lower() in {"1", "true", "yes"}

    return Submission(
        embed=switch("embed"),
        draft=switch("draft"),
        finish=switch("finish"),
        opened=fields.pop("open", []),
        edit=fields.pop("edit", [""])[-1],
        pasted=fields.pop("pasted", [""])[-1],
        at=fields.pop("at", [""])[-1],
        shown=read_fields(fields.pop("shown")[-1]) if "shown" in fields else {},
        cells=fields.pop("cell", []),
        ticked=set(fields.pop("ticked", [])),
        figure={name: fields.pop(name) for name in ("chart", "width_mm") if name in fields},
        saved=uploads.pop("saved", None),
        fields=fields,
        uploads=uploads,
        json=json,
    )
