"""Links from one kind of page to another: a site's test, the full calculator, a preview."""

from dataclasses import dataclass

from fourfold.document.blocks import Drawing, Note, lead_in, unfolded
from fourfold.document.query import to_query
from fourfold.document.report import LONGEST_LINK, Report
from fourfold.inputs.example_marks import boxes, field_of, marks_in, unmarked, with_marks
from fourfold.inputs.kept import write_fields
from fourfold.inputs.model import without
from fourfold.site.config import SiteTest
from fourfold.tables.table_inputs import WithPatientRows
from fourfold.web.form import Form

_LONGEST_DESCRIPTION = 300


def share_query(report: Report, test: SiteTest | None) -> str | None:
    """A site's test is linked by its boxes alone, so that the link follows the site's figures."""
    query = report.link_query()
    if test is None or (query is None and "data" in test.open_fields):
        return query
    names = test.open_fields
    fields = report.inputs.fields_of(*names, "example")
    # A blank is spelled out, or else the site's starting value would come back.
    own = {name: fields.get(name, [""]) for name in names if name in {*fields, *test.fields}}
    return to_query(with_marks(own, (m for m in marks_in(fields) if field_of(m) in names)))


def full_page_query(form: Form) -> str | None:
    """The form as it was typed, with nothing fixed. None where no address could hold it."""
    model, fields = form.calculator.inputs, without(form.fields, ["ask", "example"])
    fields = boxes(form.fields, fields)
    if issubclass(model, WithPatientRows):
        is_example = fields.get("data") == form.calculator.example["data"]
        private = ["data"] if is_example else model.about_the_table
        fields = without(fields if is_example else unmarked(fields, private), private)
        fields |= {} if is_example and "data" in marks_in(fields) else {"data": [""]}
    elif form.uploads:
        return None
    query = write_fields(fields | {"draft": ["1"]})
    return query if len(query) <= LONGEST_LINK else None


@dataclass(frozen=True)
class LinkPreview:
    """What a chat or a mail program shows of a link."""

    description: str
    figure: Drawing | None


def link_preview(report: Report) -> LinkPreview:
    blocks = report.blocks()
    notes = [each for each in blocks if isinstance(each, Note)]
    flags = ["Uses example values."] if any(n.code == "example_values" for n in notes) else []
    if any(n.level == "warning" and n.code != "example_values" for n in notes):
        flags.append("The page has cautions.")
    lead = lead_in(blocks)
    room = _LONGEST_DESCRIPTION - len(" ".join(flags))
    if len(lead) > room:
        # Half a sentence could end within a number, or before its "not".
        lead = lead[: lead.rfind(". ", 0, room) + 1] or lead
    figures = (each for each in unfolded(blocks, ["all"]) if isinstance(each, Drawing))
    return LinkPreview(" ".join([*flags, lead]), next(figures, None))
