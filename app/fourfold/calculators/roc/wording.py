"""The sentences of `roc`, but for its notes and its paragraph for a paper."""

from collections.abc import Sequence

from fourfold.accuracy.against_chance import area_doubt, points_wrong_way, youden_doubt
from fourfold.accuracy.names import mention
from fourfold.accuracy.readings import as_printed, reaches
from fourfold.document import rounding
from fourfold.document.empty_limits import with_telling_limits
from fourfold.document.phrases import capitalised, p_value, people, sentences
from fourfold.stats.estimate import Estimate
from fourfold.tables.patient_rows import who_was_read
from fourfold.tables.scale import cutoff_text
from fourfold.tables.truth import Truth
from .cutoff_limits import limits_text
from .inputs import RocInputs
from .markers import Rule
from .result import Bootstrap, Comparison, CutoffLimits, MarkerResult, RocResult, Working

MOST_NAMED = 3
FLATTERS = "A cut-off chosen from the data flatters itself."
# It travels in an address, so it holds nothing from the rows.
MAY_BE_FROM_THE_DATA = (
    "If the cut-off was picked after a look at the same data, these figures may be optimistic."
)
CHOSEN_FROM_THE_DATA = (
    "The cut-off was chosen from the same data that measured its accuracy, so these figures may "
    "be optimistic, and their intervals do not allow for that choice."
)


def criterion_text(inputs: RocInputs) -> str:
    """Completes 'the cut-off with …'."""
    if inputs.min_sensitivity_pct is not None:
        least = rounding.typed(inputs.min_sensitivity_pct)
        return f"the best specificity at a sensitivity of at least {least}%"
    if inputs.min_specificity_pct is not None:
        least = rounding.typed(inputs.min_specificity_pct)
        return f"the best sensitivity at a specificity of at least {least}%"
    if inputs.cost_ratio is None:
        return "the highest Youden's index"
    pretest = inputs.pretest_pct
    where = (
        "the sample's prevalence" if pretest is None else f"{rounding.typed(pretest)}% prevalence"
    )
    cost = rounding.typed(inputs.cost_ratio)
    return f"the least cost (a missed case counted as {cost} false alarms, at {where})"


def accuracy_at(inputs: RocInputs, working: Working, rule: Rule, label: str = "") -> str:
    measures = inputs.measures_of(working.marker.curve.table(rule.index))
    return (
        f"sensitivity was {with_telling_limits(measures.sensitivity, 'percent', label)} and "
        f"specificity {with_telling_limits(measures.specificity, 'percent', label)}"
    )


def short_of_minimum(inputs: RocInputs, found: MarkerResult) -> str:
    """A cut-off that reaches the minimum in the sample need not reach it in new patients."""
    criterion = inputs.criterion()
    if not (criterion.is_minimum and criterion.value and found.best) or found.table:
        return ""
    name, least = criterion.kind.removeprefix("min_"), float(criterion.value)
    lower = getattr(found.best[0].measures, name).lower
    if lower >= least or as_printed(lower, "percent") >= least:
        return ""
    return (
        f"The true {name} of {found.name} there could be under the "
        f"{rounding.given_percent(least)} asked for: its lower limit is {rounding.percent(lower)}."
    )


def wrong_way(inputs: RocInputs, found: MarkerResult) -> str:
    """Follows the area. Without it, a strong marker that is upside down reads as a weak one."""
    if not points_wrong_way(found.auc):
        return ""
    other = "higher" if found.direction == "lower" else "lower"
    return f"That is under 0.5: it was the {other} values that went with {inputs.the_condition}."


def lead(inputs: RocInputs, result: RocResult, working: Working, found: MarkerResult) -> str:
    count = len(result.markers)
    picked = f"It has the highest AUC of {count} markers, which may be partly luck."
    return sentences(
        _area_and_cutoff(
            inputs, working, found, "its best cut-off here, " if working.is_searched else ""
        ),
        picked if count > 1 and not working.chosen else "",
        who_was_read(result.truth, result.labels, inputs.the_condition),
    )


def marker_summary(inputs: RocInputs, working: Working, found: MarkerResult) -> str:
    is_searched = working.shown is not None and not working.chosen
    return sentences(
        _area_and_cutoff(inputs, working, found),
        # Percentiles are left out, since the summary is written before the bootstrap runs.
        _limits_sentence(inputs, found) if is_searched else "",
        short_of_minimum(inputs, found) if is_searched else "",
    )


def _area_and_cutoff(
    inputs: RocInputs, working: Working, found: MarkerResult, called: str = ""
) -> str:
    target = mention("for", inputs.condition_name)
    area = f"{found.name} had an AUC of {rounding.with_limits(found.auc, 'index')}{target}."
    area = sentences(area, wrong_way(inputs, found))
    if working.shown is None:
        return sentences(area, area_doubt(found.auc))
    at = f"your cut-off, {working.chosen}" if working.chosen else f"{called}{working.shown}"
    measures = inputs.measures_of(working.marker.curve.table(working.shown.index))
    return sentences(
        area,
        area_doubt(found.auc),
        f"At {at}, {accuracy_at(inputs, working, working.shown)}.",
        "" if area_doubt(found.auc) else youden_doubt(measures.youden),
    )


def _where_the_best_lies(inputs: RocInputs, limits: CutoffLimits) -> str:
    lower, upper = limits.lower, limits.upper
    level = f"({rounding.given_percent(inputs.level)} interval)"
    if lower is None:
        if upper is None:
            return "these data cannot say where the best cut-off lies"
        return f"the best cut-off could be {cutoff_text(upper)} or anywhere below {level}"
    if upper is None:
        return f"the best cut-off could be {cutoff_text(lower)} or anywhere above {level}"
    if lower == upper:
        return f"both limits of the best cut-off are at {cutoff_text(lower)} {level}"
    return f"the best cut-off could be anywhere from {limits_text(limits)} {level}"


def _limits_sentence(inputs: RocInputs, found: MarkerResult) -> str:
    limits = found.cutoff_limits
    return f"For {found.name}, {_where_the_best_lies(inputs, limits)}." if limits else ""


def honest_performance(inputs: RocInputs, working: Working, found: MarkerResult) -> str:
    expected = ""
    if found.bootstrap:
        sensitivity, specificity = corrected(found.bootstrap)
        expected = (
            f"In new patients, expect {working.optimum} to give about {sensitivity} sensitivity "
            f"and {specificity} specificity."
        )
    return sentences(_limits_sentence(inputs, found), short_of_minimum(inputs, found), expected)


def corrected(bootstrap: Bootstrap, label: str = "") -> list[str]:
    both = (bootstrap.corrected_sensitivity, bootstrap.corrected_specificity)
    return [with_telling_limits(each, "percent", label) for each in both]


def comparison_text(comparison: Comparison, among: str = "") -> str:
    """A large p value is no sign that two things are alike."""
    difference, pair = comparison.difference, f"{comparison.first} and {comparison.second}"
    if difference.estimate is None or difference.lower is None or difference.upper is None:
        return sentences(
            f"The AUCs for {pair} have no interval for their difference.", difference.reason or ""
        )
    p = "" if comparison.p_value is None else f", {p_value(comparison.p_value)}"
    minus = (
        f"{among}the AUC for {comparison.first} minus that for {comparison.second} was "
        f"{rounding.with_limits(difference, 'index')}{p}."
    )
    first, second = (
        rounding.show(x, "index") for x in (comparison.first_auc, comparison.second_auc)
    )
    if difference.lower <= 0 <= difference.upper:
        doubt = "That could be chance, but does not show that they are equivalent."
        return f"{capitalised(minus)} {doubt}"
    if first == second or reaches(difference, 0, "index"):
        return f"{capitalised(minus)} That interval only just leaves out 0."
    better, worse = f"{comparison.first} ({first})", f"{comparison.second} ({second})"
    if difference.estimate < 0:
        better, worse = worse, better
        difference = Estimate(-difference.estimate, -difference.upper, -difference.lower)
    gap = rounding.with_limits(difference, "index")
    return capitalised(f"{among}the AUC was higher for {better} than for {worse}, by {gap}{p}.")


def paired_text(comparison: Comparison, markers: Sequence[MarkerResult]) -> str:
    """On fewer rows, the AUCs are not those that each marker has alone."""
    sizes = {each.n for each in markers if each.name in (comparison.first, comparison.second)}
    among = "" if sizes == {comparison.n} else f"in the {people(comparison.n)} with both, "
    return comparison_text(comparison, among)


def summary(
    inputs: RocInputs,
    truth: Truth,
    working: Sequence[Working],
    markers: Sequence[MarkerResult],
    comparisons: Sequence[Comparison],
) -> str:
    return sentences(
        who_was_read(truth.column, truth.roles, inputs.the_condition),
        *(marker_summary(inputs, *pair) for pair in zip(working, markers, strict=True)),
        FLATTERS if any(each.is_searched for each in working) else "",
        *(paired_text(each, markers) for each in comparisons if len(comparisons) <= MOST_NAMED),
    )
