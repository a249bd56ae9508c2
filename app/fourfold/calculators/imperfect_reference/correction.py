"""The corrected values as they are shown: cut at 0 and 1 or withheld, with the doubts."""

from collections.abc import Collection
from dataclasses import dataclass

from fourfold.accuracy.corrections import StudyAccuracy, wide_limits_warning
from fourfold.document import rounding
from fourfold.document.blocks import Note
from fourfold.document.empty_limits import says_nothing
from fourfold.document.phrases import listed
from fourfold.stats import imperfect_reference as staquet
from fourfold.stats.estimate import Estimate, undefined
from fourfold.stats.table import Table

# A group's lower limit, as a share of its estimate. A perfect reference needs about 15 people.
_FIRM_GROUP = 0.6
_GROUPS = {"sensitivity": "with", "specificity": "without"}
_IF_CUT = (
    "Chance could explain such a value, and so could a wrong assumption. A cut interval can look "
    "more precise than it is."
)


@dataclass(frozen=True)
class Correction:
    """`cut` and `withheld` hold what the formula gave, for the measures outside 0 to 1.

    `widened` names the measures whose cut interval was tighter than a perfect result's.
    """

    shown: StudyAccuracy
    cut: dict[str, float]
    withheld: dict[str, float]
    widened: list[str]

    @property
    def outside(self) -> dict[str, float]:
        return self.cut | self.withheld

    def cuts(self) -> str:
        """A sentence on what was cut, if anything was."""
        if not self.cut:
            return ""
        ends = listed(list({"100%" if value > 0 else "0%": None for value in self.cut.values()}))
        verb = "were" if len(self.cut) > 1 else "was"
        return f"The formula gave {impossible_values(self.cut)}, which {verb} cut at {ends}."


def correct(table: Table, reference: staquet.Reference, level: float) -> Correction:
    raw = {
        "sensitivity": staquet.sensitivity(table, reference, confidence=level),
        "specificity": staquet.specificity(table, reference, confidence=level),
        "prevalence": staquet.prevalence(table, reference, confidence=level),
    }
    shown: dict[str, Estimate] = {}
    cut, withheld, widened = {}, {}, []
    sizes = (*staquet.group_sizes(table, reference), table.total)
    for (name, measure), size in zip(raw.items(), sizes, strict=True):
        value, possible = measure.estimate or 0, staquet.cut(measure)
        if staquet.is_impossible(measure):
            withheld[name], shown[name] = value, undefined(_why_withheld(name, value))
            continue
        shown[name] = staquet.no_tighter_than_perfect(possible, size, confidence=level)
        if shown[name] != possible:
            widened.append(name)
        if not 0 <= value <= 1:
            cut[name] = value
    return Correction(StudyAccuracy(**shown), cut, withheld, widened)


def maybe_no_one(shown: StudyAccuracy) -> dict[str, bool]:
    """For each rate, whether its group may be empty. The delta method is then not used."""
    return {"sensitivity": shown.prevalence.lower == 0, "specificity": shown.prevalence.upper == 1}


def rejected_by_fieller(shown: StudyAccuracy, outside: Collection[str]) -> list[str]:
    """The rates that his test withheld. `outside` names those that fell outside 0 to 1."""
    return [
        name
        for name, may_be_empty in maybe_no_one(shown).items()
        if may_be_empty and name in outside and shown.by_name()[name].estimate is None
    ]


def doubts(correction: Correction) -> list[Note]:
    notes = [Note("out_of_range", f"{correction.cuts()} {_IF_CUT}")] if correction.cut else []
    for name, measure in correction.shown.by_name().items():
        if name in correction.withheld:
            notes.append(Note("out_of_range", measure.reason or ""))
        elif measure.estimate is None and "prevalence" not in correction.withheld:
            notes.append(Note("not_estimable", f"{measure.reason} So {name} has no estimate."))
    for name in rough_intervals(correction.shown):
        if not says_nothing(correction.shown.by_name()[name], "percent"):
            message = (
                f"The study has too few people {_GROUPS[name]} the condition to make a firm "
                f"correction. Treat the interval of {name} as rough: it can miss too often."
            )
            notes.append(Note("few_people", message))
    return [*notes, *wide_limits_warning(correction.shown)]


def rough_intervals(shown: StudyAccuracy) -> list[str]:
    """The measures that divide by a group whose corrected size is very uncertain."""
    share, lower, upper = shown.prevalence.estimate, shown.prevalence.lower, shown.prevalence.upper
    if share is None or lower is None or upper is None:
        return []
    groups = {"sensitivity": (lower, share), "specificity": (1 - upper, 1 - share)}
    return [
        name
        for name, (least, likeliest) in groups.items()
        if least < _FIRM_GROUP * likeliest and shown.by_name()[name].estimate is not None
    ]


def impossible_values(values: dict[str, float]) -> str:
    return listed([f"a {name} of {_beyond(value)}" for name, value in values.items()])


def _beyond(value: float) -> str:
    """An impossible percentage. One that is far out is a division by nearly nothing."""
    if abs(value) > 10:
        return "over 1,000%" if value > 0 else "under −1,000%"
    if -0.0005 < value < 0 or 1 < value < 1.0005:
        return "just over 100%" if value > 0 else "just under 0%"
    return rounding.percent(value)


def _why_withheld(name: str, value: float) -> str:
    linked = "" if name == "prevalence" else ", and whether the two tests' errors are linked"
    return (
        f"The formula gives a {name} of {_beyond(value)}, which is impossible. Chance is unlikely "
        "to explain that, since its whole interval is impossible too. Check the counts and the "
        f"reference's accuracy{linked}."
    )
