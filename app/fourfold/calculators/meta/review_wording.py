"""The summary and the paragraph of a whole review: its selection, its groups and its checks."""

from collections import Counter

from fourfold.document import rounding
from fourfold.document.blocks import VERDICTS, Note
from fourfold.document.empty_limits import TOO_WIDE, says_nothing
from fourfold.document.phrases import (
    SOFTWARE,
    interval_label,
    listed,
    paragraphs,
    sentences,
    some,
    some_quoted,
)
from fourfold.inputs.errors import quoted
from . import findings_table, funnel, group_wording, wording
from .inputs import MetaInputs
from .method_text import methods
from .result import PROPORTIONS, MetaNumbers, PooledStudies, ReviewNumbers
from .selection import in_words
from .studies import identity

_MOST_NAMED, _MOST_IN_A_PAPER = 8, 30


def summary(inputs: MetaInputs, result: MetaNumbers) -> str:
    said = (group_wording.summary if result.is_grouped else wording.summary)(inputs, result)
    return sentences(said, left_out_in_brief(result))


def about_the_studies(inputs: MetaInputs, result: MetaNumbers) -> str:
    """A figure goes into a paper without the notes."""
    return sentences(wording.studies_in_brief(inputs, result), left_out_in_brief(result))


def figure_warnings(result: MetaNumbers) -> str:
    return sentences(
        *(
            f"In {quoted(name)}: {warning}" if name else warning
            for name, part in result.parts()
            if (warning := wording.figure_warning(part))
        )
    )


def left_out_in_brief(result: MetaNumbers) -> str:
    if not result.all_studies:
        return ""
    rows, everyone = len(result.left_out), result.all_studies.studies
    noun = "studies" if len(set(map(identity, everyone))) == len(everyone) else "rows"
    verb = "is" if rows == 1 else "are"
    return f"Of the review's {len(everyone):,} {noun}, {rows:,} {verb} left out."


def selection_notes(inputs: MetaInputs, result: MetaNumbers) -> list[Note]:
    if result.left_out:
        message = f"{_kept(inputs)} Left out: {some_quoted(result.left_out, _MOST_NAMED)}."
        return [Note("studies_left_out", message, "info")]
    message = f"Every study has {in_words(inputs.rules())}, so none was left out."
    return [Note("studies_left_out", message, "info")] if inputs.only else []


def _kept(inputs: MetaInputs) -> str:
    has_unticked = any(row["unticked"] for row in inputs.rows())
    which = "the ticked studies" if has_unticked else "studies"
    rules = f" with {in_words(inputs.rules())}" if inputs.only else ""
    return f"Only {which}{rules} were used."


def paragraph(inputs: MetaInputs, result: MetaNumbers) -> str:
    """A review with groups, a selection or prevalences is too long for one."""
    is_grouped = result.is_grouped
    join = paragraphs if is_grouped or result.left_out or result.per_thousand else sentences
    return join(
        sentences(
            _sensitivity_analysis(inputs, result),
            (group_wording.findings if is_grouped else wording.findings)(inputs, result),
        ),
        _with_all(inputs, result.all_studies) if result.all_studies else "",
        findings_table.in_words(inputs, result),
        sentences(_judgements(result), funnel.in_words(result), _hsroc(result)),
        sentences(*(group_wording.methods if is_grouped else methods)(inputs, result), SOFTWARE),
    )


def _sensitivity_analysis(inputs: MetaInputs, result: MetaNumbers) -> str:
    if not result.left_out:
        return ""
    rules = f" kept only studies with {in_words(inputs.rules())}, and" if inputs.only else ""
    return f"This sensitivity analysis{rules} left out {some(result.left_out, _MOST_IN_A_PAPER)}."


def _with_all(inputs: MetaInputs, everyone: ReviewNumbers) -> str:
    def both(part: PooledStudies) -> str:
        found = [
            f"{name} was {rounding.with_limits(measure, 'percent', interval_label(inputs.level))}"
            if not says_nothing(measure, "percent")
            else f"the limits of {name} were {TOO_WIDE}"
            for name in PROPORTIONS
            for measure in [getattr(part.pooled, name)]
        ]
        return listed(found) + (", but these should not be pooled" if part.discord.names else "")

    parts = [
        f"{f'in {quoted(name)} ' if name else 'overall ' * everyone.is_grouped}{both(part)}"
        for name, part in everyone.parts()
    ]
    tests = group_wording.tests_in_words(everyone, "With them, likelihood-ratio tests")
    return sentences(f"With all the studies, {'; '.join(parts)}.", tests)


def _judgements(result: MetaNumbers) -> str:
    domains = [
        f"{heading}, {', '.join(f'{counts[each]:,} {each}' for each in VERDICTS if counts[each])}"
        for heading, counts in judgement_counts(result).items()
        if any(map(counts.get, VERDICTS))
    ]
    return f"The QUADAS-2 judgements were: {'; '.join(domains)}." if domains else ""


def judgement_counts(result: PooledStudies) -> dict[str, Counter[str | None]]:
    """A study with several rows counts once for each different judgement that it has."""
    return {
        heading: Counter(
            verdict for _, verdict in {(identity(s), s.judgements[heading]) for s in result.studies}
        )
        for heading in result.studies[0].judgements
    }


def _hsroc(result: MetaNumbers) -> str:
    found = [
        (f"in {quoted(name)}, " if name else "overall, " * result.is_grouped)
        + f"accuracy {rounding.fixed(hsroc.accuracy, 2)}, threshold "
        f"{rounding.fixed(hsroc.theta, 2)} and shape {rounding.fixed(hsroc.beta, 2)}, with "
        f"variances of {rounding.fixed(hsroc.variance_accuracy, 2)} for accuracy and "
        f"{rounding.fixed(hsroc.variance_threshold, 2)} for threshold"
        for name, part in result.parts()
        if (hsroc := part.hsroc) and not (part.discord.names or wording.too_wide(part.pooled))
    ]
    return f"The equivalent HSROC parameters were: {'; '.join(found)}." if found else ""
