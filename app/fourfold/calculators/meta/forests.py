"""The coupled forest plots of `meta`: sensitivity and specificity side by side."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple, replace

from fourfold.accuracy.measure_names import intervals
from fourfold.accuracy.two_by_two import COUNT_TERMS
from fourfold.document.blocks import (
    Cell,
    Forest,
    Interval,
    Number,
    RowLook,
    TableBlock,
    Term,
    TrafficLights,
    Verdict,
)
from fourfold.document.charts import Axis, Chart, Panel, Points, percent_axis
from fourfold.document.empty_limits import TOO_WIDE, says_nothing
from fourfold.document.forest import PROPORTION_AXIS
from fourfold.document.phrases import interval_label, sentences
from fourfold.stats.estimate import Estimate
from . import wording
from .inputs import MetaInputs
from .result import PROPORTIONS, MetaResult, PooledStudies, SingleStudy
from .review_wording import about_the_studies, figure_warnings

# More would make a picture several metres long.
MOST_NAMED = 200


def study_row(study: SingleStudy, name: str) -> list[Cell]:
    counts = (Number(count, "count") for count in astuple(study.table))
    return [name, *counts, *intervals(study, *PROPORTIONS)]


def study_columns(inputs: MetaInputs) -> list[str | Term]:
    return ["Study", *COUNT_TERMS, *_headings(inputs)]


def _headings(inputs: MetaInputs) -> list[Term]:
    level = interval_label(inputs.level)
    return [Term(f"{name.capitalize()} ({level})", name) for name in PROPORTIONS]


class _ForestRows:
    def __init__(self, *, names_studies: bool) -> None:
        self.rows: list[list[Cell]] = []
        self.looks: dict[int, RowLook] = {}
        self.verdicts: dict[int, list[Verdict | None]] = {}
        self._names_studies = names_studies

    def add(self, name: str | Term, look: RowLook, cells: Sequence[Cell] = ("", "")) -> None:
        self.looks[len(self.rows)] = look
        self.rows.append([name, *[""] * len(COUNT_TERMS), *cells])

    def add_studies(self, studies: Sequence[SingleStudy]) -> None:
        for each in studies if self._names_studies else ():
            self.verdicts[len(self.rows)] = [*each.judgements.values()]
            self.rows.append(study_row(each, each.study))

    def add_pooled(self, name: str, part: PooledStudies) -> None:
        if len(part.studies) > 1:
            self.add(name, "pooled", modelled(part.pooled))
        elif not self._names_studies:
            self.rows.append(study_row(part.studies[0], part.studies[0].study))
        if any(getattr(part.prediction, each).lower is not None for each in PROPORTIONS):
            self.add(Term("New study", "prediction"), "predicted", modelled(part.prediction))


def coupled_forest(inputs: MetaInputs, result: MetaResult) -> Forest:
    is_named = len(result.studies) <= MOST_NAMED
    found = _ForestRows(names_studies=is_named)
    for group in result.groups if result.is_grouped else ():
        found.add(group.name, "heading")
        found.add_studies(group.studies)
        found.add_pooled("Pooled", group)
    ungrouped = [each for each in result.studies if each.group is None or not result.is_grouped]
    if ungrouped and result.is_grouped and is_named:
        found.add("In no group", "heading")
    found.add_studies(ungrouped)
    if result.pools_as_one:
        found.add_pooled("All as one" if result.is_grouped else "Pooled", result)
    domains = [*result.studies[0].judgements]
    lights = TrafficLights(domains, found.verdicts) if domains and is_named else None
    has_lines = result.pools_as_one and len(result.studies) > 1
    footnote = sentences(
        about_the_studies(inputs, result),
        "" if is_named else "That is too many studies to name here.",
        f"Dotted lines are at the {'overall' if result.is_grouped else 'pooled'} values."
        if has_lines
        else "",
        "“New study” has prediction limits." if "predicted" in found.looks.values() else "",
        figure_warnings(result),
        f"QUADAS-2 marks: {lights.signs} {lights.names}" if lights else "",
    )
    by = "group and study" if result.is_grouped else "study"
    caption = f"of {inputs.the_test}, by {by}" if result.pools_as_one else f"by {by}"
    table = TableBlock(caption, study_columns(inputs), found.rows, footnote=footnote)
    forest = _coupled("forest", "", table, found.looks, result if has_lines else None)
    return replace(forest, lights=lights)


def leave_one_out_forest(inputs: MetaInputs, result: MetaResult) -> Forest:
    rows: list[list[Cell]] = [
        [
            each.study + ("" if each.model == result.model else f" ({each.model} model)"),
            *modelled(each),
        ]
        for each in result.leave_one_out or []
    ]
    table = TableBlock(
        "pooled without each study in turn",
        ["Without", *_headings(inputs)],
        [*rows, ["None" if result.left_out else "All studies", *modelled(result.pooled)]],
        footnote=sentences(about_the_studies(inputs, result), wording.figure_warning(result)),
    )
    return _coupled("leave-one-out", "leave-one-out-", table, {len(rows): "pooled"}, result)


def modelled(measures: object) -> list[Cell]:
    """A figure whose limits say nothing is not quoted, since it would be remembered."""
    return [
        TOO_WIDE if says_nothing(cell.measure, "percent") else cell
        for cell in intervals(measures, *PROPORTIONS)
    ]


def _coupled(
    key: str,
    prefix: str,
    table: TableBlock,
    looks: Mapping[int, RowLook],
    result: MetaResult | None,
) -> Forest:
    """The last two columns are drawn, each about a line at any `result`'s pooled value.

    The table's caption follows the names of the measures, in each title.
    """
    pooled = [
        cell.measure.estimate if isinstance(cell, Interval) else None
        for cell in (modelled(result.pooled) if result else PROPORTIONS)
    ]
    panels = {
        len(table.columns) - 2 + at: Panel(
            prefix + name, PROPORTION_AXIS, pooled[at], f"{name.capitalize()} {table.caption}"
        )
        for at, name in enumerate(PROPORTIONS)
    }
    table = replace(table, caption=f"Sensitivity and specificity {table.caption}")
    return Forest(key=key, table=table, panels=panels, looks=looks, is_wide=True)


def unnamed_forests(inputs: MetaInputs, result: MetaResult) -> list[Chart]:
    """Every study's mark, where there are too many for a row each."""
    studies = sorted(result.studies, key=lambda each: -(each.sensitivity.estimate or 0))
    about = f"{about_the_studies(inputs, result)} Bars: {interval_label(inputs.level)}."
    return [
        Chart(
            key=name,
            title=f"{name.capitalize()}, with studies in order of sensitivity",
            description="Forest plot. The table holds every value.",
            x=percent_axis(name.capitalize()),
            y=Axis(range=(len(studies), -1), visible=False),
            marks=[_points([getattr(each, name) for each in studies])],
            height=560,
            half_width=True,
            footnote=about,
        )
        for name in PROPORTIONS
    ]


def _points(measures: Sequence[Estimate]) -> Points:
    drawn = {row: each for row, each in enumerate(measures) if each.estimate is not None}
    return Points(
        x=[each.estimate or 0 for each in drawn.values()],
        y=list(drawn),
        bars=[(each.lower or 0, each.upper or 0) for each in drawn.values()],
        symbol="square",
    )
