"""Time a review's whole answer beside the baseline release's, in CPU time.

JSON includes leave one out. The quick answer is the page's while the user types. A release from
before groups has no time for them; FOURFOLD_BASELINE names another.
"""

import numpy as np
from baseline import versions
from request_cost import Asked, served_costs
from scipy.special import expit

WAYS = {"": {}, ", in three groups": {"group": "kind"}, ", with only": {"only": "kind != A"}}


def review(studies: int) -> str:
    rng = np.random.default_rng(1)
    logits = rng.multivariate_normal([1.7, 2.2], [[0.5, -0.2], [-0.2, 0.6]], studies)
    sizes = rng.integers(37, 150, (studies, 2)) * [1, 3]
    right = rng.binomial(sizes, expit(logits))
    (tp, tn), (fn, fp) = right.T, (sizes - right).T
    rows = [
        f"Study {at},{','.join(map(str, counts))},{'ABC'[at % 3]}"
        for at, counts in enumerate(np.c_[tp, fp, fn, tn], 1)
    ]
    return "\n".join(["study,tp,fp,fn,tn,kind", *rows])


def main() -> None:
    requests = {
        f"{studies} studies{way}, {kind}": Asked(path, {"data": review(studies)} | more, quick)
        for studies, kind, path, quick in [
            (10, "quick", "/meta", True),
            (12, "JSON", "/meta.json", False),
            (120, "JSON", "/meta.json", False),
        ]
        for way, more in WAYS.items()
    }
    with versions() as environments:
        before, now = (served_costs(e, [*requests.values()]) for e in environments.values())
    print(f"{'Mean':38}", *(f"{label:>9}" for label in environments), f"{'Ratio':>7}")
    for name, old, new in zip(requests, before, now, strict=True):
        if new is None:
            raise SystemExit(f"There was no result for {name}.")
        ratio = f"{old / new:6.1f}×" if old else ""
        print(
            f"{name:38}",
            f"{1000 * old:6.0f} ms" if old else " " * 9,
            f"{1000 * new:6.0f} ms",
            ratio,
        )


if __name__ == "__main__":
    main()
