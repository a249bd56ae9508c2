"""Read a request into fields, apart from the few parameters that only steer the page."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from fourfold.inputs.decode import from_fields, from_json, group_fields
from fourfold.inputs.errors import InputError, Problem, quoted
from fourfold.inputs.model import Fields, Inputs
from fourfold.inputs.upload import Upload
from fourfold.web.form_body import multipart_fields, urlencoded_fields
from fourfold.web.raw_request import RawRequest


@dataclass
class Submission:
    """`opened` names the open folds, and `finish` asks for the slow part of a result.

    `edit` is the form button that was pressed; one of them reads `pasted`. A `draft` was
    handed over by another calculator, and is not at fault for lacking fields.
    """

    fields: Fields = field(default_factory=dict)
    uploads: dict[str, Upload] = field(default_factory=dict)
    json: bytes | None = None
    embed: bool = False
    draft: bool = False
    finish: bool = False
    opened: list[str] = field(default_factory=list)
    edit: str = ""
    pasted: str = ""
    chart: str = ""
    saved: Upload | None = None
    # Faults of a button or a saved file, which leave the form and its result as they were.
    problems: list[Problem] = field(default_factory=list)

    def decode(self, model: type[Inputs], without: Collection[str | None] = ()) -> Inputs:
        if self.json is not None:
            if self.fields:
                raise InputError(None, "Give the fields in the body or in the address, not both.")
            return from_json(model, self.json)
        given: dict[str, Sequence[object]] = dict(self.fields)
        given |= {name: [upload] for name, upload in self.uploads.items()}
        return from_fields(model, {name: given[name] for name in given if name not in without})


def read_submission(request: RawRequest) -> Submission:
    pairs = urlencoded_fields(request.query)
    uploads: dict[str, Upload] = {}
    if request.is_post and request.media_type == "multipart/form-data":
        for name, value in multipart_fields(request.content_type, request.body):
            if isinstance(value, str):
                pairs.append((name, value))
            elif uploads.setdefault(name, value) is not value:
                raise InputError(None, f"Send one file at a time as {quoted(name)}.")
    elif request.is_post and not request.has_json_body:
        if request.body[:100].lstrip().startswith(b"{"):
            raise InputError(None, "To send JSON, set the header Content-Type: application/json.")
        pairs += urlencoded_fields(request.body)
    fields = group_fields(pairs)
    # With no file chosen, its box is sent as text.
    fields.pop("saved", None)

    def switch(name: str) -> bool:
        return fields.pop(name, [""])[-1].lower() in {"1", "true", "yes"}

    return Submission(
        embed=switch("embed"),
        draft=switch("draft"),
        finish=switch("finish"),
        opened=fields.pop("open", []),
        edit=fields.pop("edit", [""])[-1],
        pasted=fields.pop("pasted", [""])[-1],
        chart=fields.pop("chart", [""])[-1],
        saved=uploads.pop("saved", None),
        fields=fields,
        uploads=uploads,
        json=request.body if request.has_json_body and request.body else None,
    )
