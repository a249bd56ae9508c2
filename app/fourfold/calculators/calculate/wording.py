"""The sentences of `calculate`."""

from collections.abc import Sequence

from fourfold.accuracy import methods_used
from fourfold.accuracy.designs import main_measures_for, names_for
from fourfold.accuracy.from_limits import Levels
from fourfold.accuracy.indeterminate import Indeterminate
from fourfold.accuracy.one_patient import after_test, after_text
from fourfold.accuracy.readings import WRONG_WAY, as_printed, band, ends, is_bare_extreme, reaches
from fourfold.accuracy.way_fields import RATE_LIMITS, RATES, RATIO_LIMITS
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.empty_limits import telling_chance
from fourfold.document.phrases import (
    SOFTWARE,
    capitalised,
    interval_label,
    listed,
    people,
    sentences,
    typed_chance,
)
from fourfold.inputs.fields import fraction
from fourfold.stats.accuracy import Measures
from fourfold.stats.bayes import PredictiveValues
from fourfold.stats.estimate import Estimate
from fourfold.stats.table import Table
from .inputs import CalculateInputs
from .result import NamedTest

_DOUBTS = {
    "no_table_fits": "The reported figures were not consistent with any one table.",
    "loose_figures": "The rounded figures also fitted quite different tables, which was not "
    "allowed for.",
}


def condition_of(inputs: CalculateInputs) -> str:
    if inputs.design == "agreement":
        return "a positive comparator result"
    return inputs.the_condition


def read_back(inputs: CalculateInputs, table: Table | None, measures: Measures) -> str:
    """Say the inputs in words, so that a swapped table is noticed."""
    test, condition = inputs.the_test, condition_of(inputs)
    finds, clears = ("found", "cleared")
    if inputs.design == "agreement":
        finds, clears = ("agreed on", "agreed on")
    if table is None:
        is_typed = len(inputs.given(RATES)) == len(RATES)
        found, cleared = (
            f"{getattr(inputs, name):f}%" if is_typed else rounding.show(each.estimate, "percent")
            for name, each in zip(RATES, (measures.sensitivity, measures.specificity), strict=True)
        )
        source = "As reported" if is_typed else "By the reported figures"
        return (
            f"{source}, {test} {finds} {found} of people with {condition}, and {clears} {cleared} "
            "of people without."
        )
    unclear = sum(_indeterminate_counts(inputs))
    others = f"Another {people(unclear)} had no clear result." if unclear else ""
    if table.cases == 0:
        cleared = f"Of {people(table.controls)}, {test} {clears} {table.tn:,}."
        return sentences(f"No one{_if_clear(unclear)} had {condition}.", cleared, others)
    found = f"Of {people(table.cases)} with {condition}, {test} {finds} {table.tp:,}."
    if table.controls == 0:
        return sentences(found, f"No one{_if_clear(unclear)} was without it.", others)
    return sentences(found, f"Of {table.controls:,} without, it {clears} {table.tn:,}.", others)


def _indeterminate_counts(inputs: CalculateInputs) -> tuple[int, int]:
    return inputs.indeterminate_cases or 0, inputs.indeterminate_controls or 0


def _if_clear(unclear: int) -> str:
    return " with a clear result" if unclear else ""


def meaning(inputs: CalculateInputs, measures: Measures) -> str:
    """Ruling in and out follow from the likelihood ratios and their cautious limits."""
    if inputs.design == "agreement":
        return ""
    condition = condition_of(inputs)
    positive = _evidence("positive", condition, measures.lr_positive)
    negative = _evidence(
        "negative", "it" if condition in positive else condition, measures.lr_negative
    )
    return sentences(positive, negative)


def _evidence(result: str, condition: str, lr: Estimate) -> str:
    if lr.estimate is None:
        return ""
    key, subject = f"lr_{result}", f"A {result} result"
    side, other_side, rules = (
        ("for", "against", "in") if result == "positive" else ("against", "for", "out")
    )
    allows_none = reaches(lr, 1, "ratio")
    if as_printed(lr.estimate, "ratio") == 1:
        doubt = ", but the interval allows a change either way" if allows_none else ""
        return f"{subject} leaves the odds about as they were{doubt}."
    strength = band(key, lr.estimate)
    if strength == WRONG_WAY:
        doubt = ", but the interval also allows no evidence at all" if allows_none else ""
        return f"{subject} points the wrong way, as evidence {other_side} {condition}{doubt}."
    if is_bare_extreme(lr):
        return (
            f"How much a {result} result tells is unknown, since it rests on a 100% "
            "and has no interval."
        )
    claim = f"{strength} evidence {side} {condition}"
    if allows_none:
        return f"{subject} may be {claim}, but the interval also allows no evidence at all."
    if (limits := ends(key, lr)) is None:
        return f"{subject} is {claim}, if the figures hold."
    at_worst, at_best = limits
    if at_worst != strength:
        return f"{subject} is {claim} (only {at_worst} at the interval's cautious end)."
    if at_best != strength:
        return f"{subject} is {claim} ({at_best} at best)."
    if strength == "strong":
        return f"{subject} is {claim} across the whole interval, so it helps to rule it {rules}."
    return f"{subject} is {claim}."


def for_the_patient(inputs: CalculateInputs, measures: Measures) -> str:
    if inputs.pretest_pct is None:
        return ""
    pretest = fraction(inputs.pretest_pct)
    after = after_test(measures, pretest)
    outcomes = after_text(after.after_positive, after.after_negative)
    if not outcomes:
        return ""
    before = f"Before the test, the chance of {condition_of(inputs)} is {typed_chance(pretest)}."
    return sentences(before, outcomes)


def for_the_patient_in_brief(inputs: CalculateInputs, measures: Measures) -> str:
    if inputs.pretest_pct is None:
        return ""
    pretest = fraction(inputs.pretest_pct)
    after = after_test(measures, pretest)
    outcomes = [
        f"{telling_chance(each)} if {result}"
        for result, each in [("positive", after.after_positive), ("negative", after.after_negative)]
        if each.estimate is not None
    ]
    chance = f"From {typed_chance(pretest)}, the chance of {condition_of(inputs)}"
    return f"{chance} becomes {' and '.join(outcomes)}." if outcomes else ""


def _stated(inputs: CalculateInputs, named: dict[str, Estimate]) -> str:
    """'sensitivity was 75.0% (95% CI 59.8–85.8) and specificity 95.0% (…)', or nothing."""
    parts: list[str] = []
    level = interval_label(inputs.level)
    for key, measure in named.items():
        if measure.estimate is not None:
            name = names_for(inputs.design)[key]
            label = name.label if key == "kappa" else name.label.lower()
            value = rounding.with_limits(measure, name.kind, level, infinite="infinite")
            parts.append(f"{label} {value}" if parts else f"{label} was {value}")
    return listed(parts)


def _sentence(clause: str, opening: str = "") -> str:
    return capitalised(f"{opening}{clause}.") if clause else ""


def _pick(measures: Measures, *keys: str) -> dict[str, Estimate]:
    return {key: getattr(measures, key) for key in keys}


def summary(inputs: CalculateInputs, table: Table | None, measures: Measures) -> str:
    return sentences(
        read_back(inputs, table, measures),
        _sentence(_stated(inputs, _pick(measures, "sensitivity", "specificity"))),
        meaning(inputs, measures),
        for_the_patient(inputs, measures),
    )


def paragraph(
    inputs: CalculateInputs,
    table: Table | None,
    measures: Measures,
    at_pretest: PredictiveValues | None,
    indeterminate: Indeterminate | None,
    notes: Sequence[Note],
    *,
    verdict: str = "",
) -> str:
    main = main_measures_for(inputs.design, measures)
    results = [
        _sentence(_stated(inputs, _pick(measures, *main[start : start + 2])))
        for start in range(0, len(main), 2)
    ]
    if at_pretest and inputs.pretest_pct is not None:
        assumed = rounding.given_percent(fraction(inputs.pretest_pct))
        values = _stated(inputs, {"ppv": at_pretest.ppv, "npv": at_pretest.npv})
        results.append(_sentence(values, f"At an assumed prevalence of {assumed}, "))
    if indeterminate and table:
        worst = indeterminate.as_errors
        values = _stated(
            inputs, {"sensitivity": worst.sensitivity, "specificity": worst.specificity}
        )
        results.append(f"With the indeterminate results counted as errors, {values}.")
    methods = _methods(inputs, table, {key: getattr(measures, key) for key in main}, at_pretest)
    doubts = [_DOUBTS[note.code] for note in notes if note.code in _DOUBTS]
    return sentences(_participants(inputs, table), *doubts, *results, verdict, methods)


def _participants(inputs: CalculateInputs, table: Table | None) -> str:
    if table is None:
        source = "percentages" if inputs.lr_positive is None else "likelihood ratios"
        return f"Figures were derived from reported {source}."
    study = "In a case-control study of" if inputs.design == "case-control" else "Of"
    cases, controls = _indeterminate_counts(inputs)
    opening = f"{study} {people(table.total + cases + controls)}"
    if cases or controls:
        opening += (
            f", {cases + controls:,} had an indeterminate result ({cases:,} with "
            f"{condition_of(inputs)} and {controls:,} without), and were left out of the main "
            f"analysis. Of the other {table.total:,}"
        )
    return (
        f"{opening}, {table.cases:,} had {condition_of(inputs)} and "
        f"{table.controls:,} did not; {inputs.the_test} was positive in "
        f"{table.tp:,} and {table.fp:,} of them, respectively."
    )


def _methods(
    inputs: CalculateInputs,
    table: Table | None,
    quoted: dict[str, Estimate],
    at_pretest: PredictiveValues | None,
) -> str:
    if table is None:
        return sentences(_from_limits(inputs, quoted, at_pretest), SOFTWARE)
    rebuilt = inputs.tp is None
    return sentences(
        "Counts were rebuilt from reported percentages." if rebuilt else "",
        f"Confidence intervals (CI) used {methods_used.for_measures(quoted.items())}.",
        methods_used.at_prevalence([at_pretest] if at_pretest else []),
        methods_used.our_adjustment(quoted.items()),
        SOFTWARE,
    )


def _from_limits(
    inputs: CalculateInputs, quoted: dict[str, Estimate], at_pretest: PredictiveValues | None
) -> str:
    if not inputs.given((*RATE_LIMITS, *RATIO_LIMITS)):
        return ""
    is_of_rates, levels = inputs.lr_positive is None, Levels.of(inputs, inputs.level)
    published = "sensitivity and specificity" if is_of_rates else "the likelihood ratios"
    if inputs.design == "agreement" and is_of_rates:
        published = "agreement"
    rescaled = (
        f", rescaled from {rounding.given_percent(levels.published)} on the "
        f"{'logit' if is_of_rates else 'log'} scale (Fourfold's own approximation)"
    )
    has_ratios = is_of_rates and (at_pretest or "lr_positive" in quoted)
    return sentences(
        f"Confidence intervals (CI) for {published} are as published"
        f"{'' if levels.published == levels.wanted else rescaled}.",
        "Those for likelihood ratios follow from them by MOVER-R (Donner and Zou)."
        if has_ratios
        else "",
        "The ratios' limits were carried through Bayes' theorem, taking the prevalence as known."
        if at_pretest or "ppv" in quoted
        else "",
    )


def spans_of_many(inputs: CalculateInputs, tests: list[NamedTest]) -> dict[str, list[str]]:
    """By each measure's label, its lowest and its highest value, or the one that all share."""
    spans = {}
    for key in ("sensitivity", "specificity"):
        values = [getattr(test.measures, key).estimate for test in tests]
        if known := [value for value in values if value is not None]:
            span = (rounding.percent(pick(known)) for pick in (min, max))
            spans[names_for(inputs.design)[key].label] = list(dict.fromkeys(span))
    return spans


def summary_of_many(inputs: CalculateInputs, tests: list[NamedTest]) -> str:
    spans = [
        f"{label.lower()} {'runs from' if span[1:] else 'is'} {' to '.join(span)}"
        for label, span in spans_of_many(inputs, tests).items()
    ]
    return f"In {len(tests):,} {'test' if len(tests) == 1 else 'tests'}, {listed(spans)}."
