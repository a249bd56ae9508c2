"""Coverage of the 95% intervals of `verification` and `imperfect-reference`, by simulation."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import product

import numpy as np

from findings import Coverage, Scenario, holds
from fourfold.accuracy.corrections import StudyAccuracy
from fourfold.calculators.imperfect_reference.correction import correct, rough_intervals
from fourfold.calculators.verification.correction import cautions, corrected_accuracy
from fourfold.stats.imperfect_reference import Reference
from fourfold.stats.table import Table
from fourfold.stats.verification import PartlyVerified

CONFIDENCE = 0.95
STUDIES = 1500
# People, and prevalence.
COHORTS = (
    (50, 0.4),
    (100, 0.85),
    (200, 0.15),
    (200, 0.4),
    (1000, 0.03),
    (1000, 0.15),
    (1000, 0.4),
    (5000, 0.02),
)
TESTS = ((0.7, 0.9), (0.9, 0.7), (0.95, 0.95), (0.99, 0.99))
# The shares of test positives and of test negatives who are verified.
VERIFIED = ((1, 0.1), (0.8, 0.3), (0.5, 0.5))
REFERENCES = ((0.8, 0.99), (0.9, 0.9), (0.98, 0.95))
MEASURES = ("sensitivity", "specificity", "prevalence")

Pair = tuple[float, float]
# The corrected values, and the measures that a note calls rough. None if the counts are refused.
Shown = tuple[StudyAccuracy, Sequence[str]] | None
# A name, the chance of each kind of person, and what is shown for a study's counts.
Design = tuple[str, list[float], Callable[..., Shown]]


def _verified(tp: int, fp: int, fn: int, tn: int, *unverified: int) -> Shown:
    if not tp + fp + fn + tn:
        return None
    study = PartlyVerified(Table(tp=tp, fp=fp, fn=fn, tn=tn), *unverified)
    corrected = corrected_accuracy(study, CONFIDENCE)
    is_rough = any(note.code == "few_verified" for note in cautions(study, corrected))
    return corrected, MEASURES if is_rough else ()


def _against(reference: Reference, tp: int, fp: int, fn: int, tn: int) -> Shown:
    correction = correct(Table(tp=tp, fp=fp, fn=fn, tn=tn), reference, CONFIDENCE)
    return correction.shown, rough_intervals(correction.shown)


def _verification(prevalence: float, test: Pair) -> Iterator[Design]:
    cells = np.array([[test[0], 1 - test[1]], [1 - test[0], test[1]]])
    cells *= [prevalence, 1 - prevalence]
    for shares in VERIFIED:
        seen = cells * np.array(shares)[:, None]
        name = f"{shares[0]:.0%} of positives and {shares[1]:.0%} of negatives verified"
        yield name, [*seen.ravel(), *(cells - seen).sum(axis=1)], _verified


def _imperfect_reference(prevalence: float, test: Pair) -> Iterator[Design]:
    for finds, clears in REFERENCES:
        cases = np.outer([test[0], 1 - test[0]], [finds, 1 - finds])
        controls = np.outer([1 - test[1], test[1]], [1 - clears, clears])
        chances = (prevalence * cases + (1 - prevalence) * controls).ravel()
        reference = Reference(Fraction(str(finds)), Fraction(str(clears)))
        yield f"reference {finds:.0%}/{clears:.0%}", list(chances), partial(_against, reference)


def _is_warned(shown: Shown, measure: str) -> bool:
    """A missing estimate always has a note of its own."""
    return not shown or measure in shown[1] or getattr(shown[0], measure).estimate is None


def _rows(
    label: str, designs: Callable[[float, Pair], Iterator[Design]], varied: str, note: str
) -> Iterator[Coverage]:
    random = np.random.default_rng(1983)
    scenarios: dict[str, list[Scenario]] = defaultdict(list)
    for (size, prevalence), test in product(COHORTS, TESTS):
        cohort = f"{size:,} people, prevalence {prevalence:.0%}, test {test[0]:.0%}/{test[1]:.0%}"
        for design, chances, show in designs(prevalence, test):
            drawn = Counter(map(tuple, random.multinomial(size, chances, STUDIES).tolist()))
            shown = [show(*counts) for counts in drawn]
            for measure, truth in zip(MEASURES, (*test, prevalence), strict=True):
                held = [bool(each and holds(getattr(each[0], measure), truth)) for each in shown]
                warned = [_is_warned(each, measure) for each in shown]
                scenario = Scenario.of(f"{cohort}, {design}", held, warned, list(drawn.values()))
                scenarios[measure].append(scenario)
    how = (
        f"{STUDIES:,} studies a scenario: 50 to 5,000 people; a prevalence of 2% to 85%; tests "
        f"with sensitivity/specificity from 70% to 99%; {varied}. A study with no estimate counts "
        "as a miss"
    )
    for measure, each in scenarios.items():
        yield Coverage(f"{label}, corrected {measure}", how, each, left_out="", note=note)


def rows() -> list[Coverage]:
    plans, references = f"{len(VERIFIED)} verification plans", f"{len(REFERENCES)} references"
    return [
        *_rows("Verification", _verification, plans, "few_verified"),
        *_rows("Imperfect reference", _imperfect_reference, references, "few_people"),
    ]
