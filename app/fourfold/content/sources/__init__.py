"""Which methods one result used, and whose they are, for the end of an export."""

from collections.abc import Collection

from fourfold.catalogue import CALCULATORS
from fourfold.content import manual
from fourfold.document.report import MethodsUsed, Report
from .by_calculator import of_calculator
from .by_estimate import of_estimate
from .estimates import named_estimates
from .references import references

# Sections of docs/methods.md that an export quotes only if a method from them was used.
OPTIONAL_SECTIONS = {
    *("proportions", "ratios", "summary-measures", "comparing-areas", "the-best-cut-off"),
    *("fitting-a-model", "meta-analysis", "simpler-models"),
    *("several-rows-for-a-patient", "subgroups"),
}


def methods_used(report: Report, opened: Collection[str] = ()) -> MethodsUsed:
    """`opened` names the folds that the export holds besides the essential ones."""
    uses = list(of_calculator(report, opened))
    for name, code in named_estimates(report, opened):
        uses += of_estimate(name, code)
    unused = OPTIONAL_SECTIONS - {use.section for use in uses}
    anchors = [anchor for anchor in CALCULATORS[report.name].methods if anchor not in unused]
    listed, works = references(), {work for use in uses for work in use.works}
    return MethodsUsed(
        paragraphs=manual.openings(anchors),
        sources={
            use.method: "; ".join(listed[work].citation for work in use.works)
            for use in uses
            if use.works
        },
        references=[entry.text for work, entry in listed.items() if work in works],
    )
