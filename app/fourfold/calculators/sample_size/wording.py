"""The sentences and notes of `sample-size`."""

from fourfold.accuracy.names import NAME_FIELDS, mention
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.phrases import SOFTWARE, listed, people, sentences, typed_chance
from fourfold.inputs.fields import exactly, fraction
from fourfold.stats.auc_goals import SMALLEST_GROUP
from fourfold.stats.method_names import METHOD_NAMES
from .goals import Aim
from .inputs import SampleSizeInputs
from .result import SampleSizeNumbers

_SMALL_GROUP = 30


def name(aim: Aim) -> str:
    return "AUC" if aim.measure == "auc" else aim.measure


def chance_word(aims: list[Aim]) -> str:
    return "assurance" if aims[0].is_margin else "power"


def _typed(percentage: float) -> str:
    return rounding.given_percent(fraction(percentage))


def _value(aim: Aim, value: float) -> str:
    return rounding.exact(value) if aim.measure == "auc" else rounding.given_percent(value)


def _margin(aim: Aim) -> str:
    if aim.measure == "auc":
        return rounding.exact(aim.bound)
    unit = "point" if aim.bound == 0.01 else "points"
    return f"{rounding.given_points(aim.bound)} percentage {unit}"


def _goal(inputs: SampleSizeInputs, aims: list[Aim]) -> str:
    first, level = aims[0], rounding.given_percent(inputs.level)
    if first.is_margin:
        both = "both " if len(aims) > 1 else "the " if first.measure == "auc" else ""
        measures = listed([name(aim) for aim in aims])
        return f"estimate {both}{measures} with a margin of ±{_margin(first)} at {level} confidence"
    claims = listed([f"{name(aim)} exceeds {_value(aim, aim.bound)}" for aim in aims])
    return f"show that {'the ' if first.measure == 'auc' else ''}{claims} at {level} confidence"


def _assumed(inputs: SampleSizeInputs, aims: list[Aim]) -> str:
    values = [
        f"{'an' if aim.measure == 'auc' else 'a'} {name(aim)} of {_value(aim, aim.expected)}"
        for aim in aims
    ]
    return listed([*values, f"a prevalence of {typed_chance(fraction(inputs.prevalence_pct))}"])


def _study(inputs: SampleSizeInputs) -> str:
    if not inputs.given(NAME_FIELDS):
        return ""
    return f" for a study of {inputs.test_name or 'a test'}{mention('for', inputs.condition_name)}"


def _groups(inputs: SampleSizeInputs, result: SampleSizeNumbers) -> str:
    cases = round(result.expected_cases)
    return f"about {cases:,} with {inputs.the_condition} and {result.analysed - cases:,} without"


def summary(inputs: SampleSizeInputs, aims: list[Aim], result: SampleSizeNumbers) -> str:
    dropout = f", with {_typed(inputs.dropout_pct)} dropping out" if inputs.dropout_pct else ""
    return (
        f"Enrol {people(result.recommended)}{_study(inputs)} to {_goal(inputs, aims)}, with "
        f"{_typed(inputs.assurance_pct)} {chance_word(aims)}. That assumes "
        f"{_assumed(inputs, aims)}{dropout}."
    )


def too_large(inputs: SampleSizeInputs, aims: list[Aim], limit: str) -> str:
    advice = "Widen the margin" if aims[0].is_margin else "Lower the minimum"
    units = (
        " Percentages are typed as 5, not 0.05."
        if min(inputs.margin_pct or 1, inputs.prevalence_pct) < 1
        else ""
    )
    return (
        f"This study would be over the limit of {limit}. {advice}, or check the prevalence.{units}"
    )


def _criterion(inputs: SampleSizeInputs, aims: list[Aim]) -> str:
    method = METHOD_NAMES["delong-logit" if aims[0].measure == "auc" else inputs.method]
    each = "each" if len(aims) > 1 else "the"
    interval = f"{each} two-sided {rounding.given_percent(inputs.level)} {method} interval"
    if aims[0].is_margin:
        return f"half the width of {interval} is within the margin"
    alpha = rounding.given_percent(round((1 - inputs.level) / 2, 12))
    return f"the lower limit of {interval} exceeds its minimum (a nominal one-sided α of {alpha})"


def _scores(inputs: SampleSizeInputs) -> str:
    ratio = inputs.sd_ratio or 1
    if ratio == 1:
        return "binormal scores with equal standard deviations"
    return f"binormal scores whose standard deviation in cases is {ratio:g} times that in controls"


def _how(inputs: SampleSizeInputs, result: SampleSizeNumbers) -> str:
    if result.goal == "auc":
        return (
            "This probability is from Fourfold's own large-sample approximation for "
            f"{_scores(inputs)}, averaged over the binomial number of cases. A study with under "
            f"{SMALLEST_GROUP} people in a group was counted as missing the goal."
        )
    return sentences(
        "This probability is exact: it sums over the binomial distributions of the number of "
        "cases and of the results.",
        "By Fourfold's own rule, an interval of no width was counted as missing the goal."
        if inputs.method == "wald"
        else "",
    )


def _reached(inputs: SampleSizeInputs, result: SampleSizeNumbers) -> str:
    """Rounding must not take the chance below a target that it meets."""
    if float(rounding.fixed(result.assurance * 100, 1)) < inputs.assurance_pct:
        return f"at least {_typed(inputs.assurance_pct)}"
    return rounding.percent(result.assurance)


def paragraph(inputs: SampleSizeInputs, aims: list[Aim], result: SampleSizeNumbers) -> str:
    dropout = (
        f"Allowing for {_typed(inputs.dropout_pct)} drop-out, {result.recommended:,} will be "
        "enrolled."
    )
    return sentences(
        f"A cohort{_study(inputs)} was sized to {_goal(inputs, aims)}, assuming "
        f"{_assumed(inputs, aims)}.",
        f"With {people(result.analysed)} analysed ({_groups(inputs, result)}), the probability "
        f"that {_criterion(inputs, aims)} is {_reached(inputs, result)}, against a "
        f"target {chance_word(aims)} of {_typed(inputs.assurance_pct)}.",
        _how(inputs, result),
        dropout if inputs.dropout_pct else "",
        SOFTWARE,
    )


def notes(inputs: SampleSizeInputs, aims: list[Aim], result: SampleSizeNumbers) -> list[Note]:
    return [*_warnings(inputs, aims, result), *_assumptions(inputs, aims, result)]


def _warnings(inputs: SampleSizeInputs, aims: list[Aim], result: SampleSizeNumbers) -> list[Note]:
    found = []
    for field in ("sensitivity_pct", "specificity_pct", "margin_pct", "dropout_pct"):
        value = getattr(inputs, field)
        if value and value < 1:
            message = f"{inputs.label(field)} was read as {_typed(value)}, not {value * 100:g}%."
            found.append(Note("small_percentage", message))
    expected = [exactly(each) for each in (inputs.sensitivity_pct, inputs.specificity_pct) if each]
    if len(expected) == 2 and sum(expected) < 100:
        message = (
            "The expected sensitivity and specificity add up to under 100%, so this test would do "
            "worse than chance. Check both figures."
        )
        found.append(Note("worse_than_chance", message))
    for measure in ("sensitivity", "specificity"):
        if getattr(inputs, f"{measure}_pct") and all(aim.measure != measure for aim in aims):
            message = f"The expected {measure} is not used, since it has no minimum to exceed."
            found.append(Note("no_minimum", message, "info"))
    if result.goal == "auc":
        if inputs.method != "wilson":
            message = "The interval method for proportions is not used for an AUC."
            found.append(Note("method_unused", message, "info"))
        if min(result.expected_cases, result.expected_controls) < _SMALL_GROUP:
            message = (
                f"With under {_SMALL_GROUP} people in a group, the approximation is rough. A "
                f"study with under {SMALLEST_GROUP} was counted as missing its goal."
            )
            found.append(Note("small_group", message))
    elif inputs.method == "wald":
        message = (
            "Wald's interval is too narrow near 0% and 100%, so this size may be too small. An "
            "interval of no width was counted as missing the goal. Wilson's is the safer choice."
        )
        found.append(Note("wald_unreliable", message))
    return found


def _assumptions(
    inputs: SampleSizeInputs, aims: list[Aim], result: SampleSizeNumbers
) -> list[Note]:
    message = sentences(
        f"{chance_word(aims).capitalize()} is the chance that {_criterion(inputs, aims)}.",
        "It allows for luck in the number of cases and in their results, but takes your expected "
        "figures as true: try less hopeful ones too.",
        "Near 0% or 100% an interval is lopsided, so one limit can lie beyond the margin."
        if result.goal == "margin" and inputs.method != "wald"
        else "",
    )
    found = [Note("expected_values", message, "info")]
    if result.goal == "auc":
        message = (
            f"The size is approximate, and assumes {_scores(inputs)}, without ties. Ratings in a "
            "few grades, or more spread in the smaller group, can need more people."
        )
        if not aims[0].is_margin:
            message += " Otherwise it errs on the large side, most of all for an AUC near 1."
        found.append(Note("binormal", message, "info"))
    if inputs.dropout_pct:
        message = "Drop-out is taken as a fixed share, unrelated to the condition or the result."
        found.append(Note("dropout", message, "info"))
    return found
