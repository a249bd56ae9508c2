"""Simulate surveys and their tests' studies, and count the 95% limits that hold the prevalence."""

from itertools import product

import numpy as np

from findings import Coverage, Scenario, holds
from fourfold.calculators.prevalence.compute import compute
from fourfold.calculators.prevalence.inputs import PrevalenceInputs
from fourfold.inputs.errors import InputError
from fourfold.stats.proportions import proportion

SURVEYS = 600
PREVALENCES, TESTED = (0.005, 0.05, 0.4), (100, 3000)
# Sensitivity, specificity, and the people with and without the condition in the test's study.
TESTS = (
    (0.85, 0.995, 120, 400),
    (0.95, 0.95, 30, 30),
    (0.7, 0.9, 100, 100),
    (0.99, 0.98, 50, 2000),
)
WAYS = {
    "counts": "True prevalence, `lang-reiczigel`",
    "limits": "True prevalence, `lang-reiczigel-limits`",
    "percentages": "True prevalence from bare percentages, `rogan-gladen-wilson`",
}
SHORTFALLS = {
    WAYS["percentages"]: "Here the percentages come from a study, and the interval takes them as "
    "exact. The result always says that it is too narrow."
}


def test_fields(way: str, tp: int, cases: int, tn: int, controls: int) -> dict[str, object]:
    """Percentages are as a paper prints them, with Wilson's limits."""
    if way == "counts":
        return {"tp": tp, "fp": controls - tn, "fn": cases - tp, "tn": tn}
    fields: dict[str, object] = {}
    for name, events, total in [("sensitivity", tp, cases), ("specificity", tn, controls)]:
        found = proportion(events=events, total=total, confidence=0.95, method="wilson")
        ends = {"_lower": found.lower, "_upper": found.upper} if way == "limits" else {}
        for end, value in ({"": found.estimate} | ends).items():
            fields[f"{name}{end}_pct"] = f"{100 * value:.1f}"
    return fields


def scenario(way: str, prevalence: float, tested: int, test: tuple[float, ...]) -> Scenario:
    se, sp, cases, controls = test
    name = (
        f"{tested:,} tested at {prevalence:.1%}; {se:.1%} in {cases} and {sp:.1%} in {controls:,}"
    )
    rng, held, warned = np.random.default_rng(list(name.encode())), [], []
    apparent = prevalence * se + (1 - prevalence) * (1 - sp)
    draws = rng.binomial([tested, cases, controls], [apparent, se, sp], (SURVEYS, 3))
    for positives, tp, tn in draws.tolist():
        fields = test_fields(way, tp, cases, tn, controls)
        try:
            result = compute(PrevalenceInputs(positives=positives, tested=tested, **fields))
        except InputError:
            held.append(False)
            warned.append(True)
            continue
        held.append(holds(result.true, prevalence))
        warned.append(any(note.code == "limits_too_narrow" for note in result.notes))
    return Scenario.of(name, held, warned)


def rows() -> list[Coverage]:
    how = (
        f"{SURVEYS} surveys a scenario, each with a new study of its test. A scenario's name gives "
        "the survey, and then the test's sensitivity and specificity with the people behind each"
    )
    return [
        Coverage(
            interval,
            how,
            [scenario(way, *each) for each in product(PREVALENCES, TESTED, TESTS)],
            left_out="",
            note="limits_too_narrow" if way == "percentages" else "",
        )
        for way, interval in WAYS.items()
    ]
