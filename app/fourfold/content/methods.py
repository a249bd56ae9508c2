"""Which sections of docs/methods.md describe each calculator."""

from fourfold.content import manual

# The first is where a result's link leads. An export prints the opening paragraph of each.
SECTIONS = {
    "calculate": ("one-table", "proportions", "ratios", "summary-measures"),
    "post-test": ("post-test-probability", "ratios"),
    "decision": ("thresholds", "post-test-probability"),
    "cost": ("costs",),
    "network": ("bayesian-networks",),
    "combine": ("several-tests",),
    "roc": ("roc-curves", "the-area", "comparing-areas", "the-best-cut-off"),
    "levels": ("levels", "ratios", "the-area"),
    "cutoffs": ("published-cut-offs",),
    "model": ("prediction-models", "judging-predictions", "fitting-a-model"),
    "sample-size": ("sample-size",),
    "compare": ("comparing-two-tests", "proportions"),
    "verification": ("partial-verification",),
    "imperfect-reference": ("an-imperfect-reference",),
    "meta": ("meta-analysis", "simpler-models"),
}


def methods_link(calculator: str) -> str:
    return f"/methods#{SECTIONS[calculator][0]}"


def methods_of(calculator: str) -> list[str]:
    """Plain paragraphs on how this calculator works, for an export."""
    by_anchor = {section.anchor: section for section in manual.sections("methods")}
    return [by_anchor[anchor].opening for anchor in SECTIONS[calculator]]
