"""The queries of a page's own links: to share it, and to open it in full."""

from fourfold.document.query import to_query
from fourfold.document.report import LONGEST_LINK, Report
from fourfold.inputs.example_marks import boxes, field_of, marks_in, unmarked, with_marks
from fourfold.inputs.kept import write_fields
from fourfold.inputs.model import adapted_source, without
from fourfold.site.config import SiteTest
from fourfold.tables.table_inputs import WithPatientRows
from fourfold.web.form import Form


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


def full_page_query(form: Form, *, was_fixed: bool) -> str | None:
    """The form as it was typed, with nothing fixed. None where no address could hold it."""
    model, fields = form.calculator.inputs, without(form.fields, ["ask", "example"])
    fields = boxes(form.fields, fields) | (adapted_source(fields) if was_fixed else {})
    if issubclass(model, WithPatientRows):
        is_example = fields.get("data") == form.calculator.example["data"]
        private = ["data"] if is_example else model.about_the_table
        fields = without(fields if is_example else unmarked(fields, private), private)
        fields |= {} if is_example and "data" in marks_in(fields) else {"data": [""]}
    elif form.uploads:
        return None
    query = write_fields(fields | {"draft": ["1"]})
    return query if len(query) <= LONGEST_LINK else None
