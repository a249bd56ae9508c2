"""Search every calculator for its slowest input among those that could be typed by hand.

Random inputs come first, and then small changes to the slowest so far. Each is asked for as JSON
and as the page with every fold open, and the slower counts. The draws are seeded, but the climb
follows measured CPU times. Names on the command line choose some calculators.
"""

import argparse
import random
from urllib.parse import urlencode

from baseline import versions
from request_cost import Asked, cost, served_costs
from typed_inputs import TYPED, Fields, Typist

from fourfold.catalogue import CALCULATORS

MOST_CHOICES = 1000
KNOWN = {
    "meta": {
        "data": "tp,fp,fn,tn\n20,0,0,20\n1,0,1000,20\n20,20,100,0\n20,0,20,20\n0,0,0,1000\n"
        "0,1000,20,1"
    },
    "sample-size": {
        "sensitivity_pct": 80,
        "specificity_pct": 80,
        "prevalence_pct": 0.55,
        "margin_pct": 1.2,
        "method": "mid-p",
        "assurance_pct": 99,
    },
}


def both_ways(name: str, fields: Fields) -> list[Asked]:
    return [Asked(f"/{name}.json", fields), Asked(f"/{name}", fields | {"open": "all"})]


def search(name: str, tries: int, seed: int) -> tuple[Fields, int]:
    """The slowest input found, and how many of those tried had a result."""
    draw = random.Random(seed)
    longest, slowest, best_numbers, used, answered = 0.0, {}, [], 0, 0
    for attempt in range(tries):
        if attempt < tries // 2:
            numbers = [draw.random() for _ in range(MOST_CHOICES)]
        else:
            numbers = best_numbers.copy()
            for _ in range(1 + used // 12):
                numbers[draw.randrange(used)] = draw.random()
        typist = Typist(numbers)
        fields = TYPED[name](typist)
        costs = [cost(each) for each in both_ways(name, fields)]
        answered += costs[0][1] == 200
        if max(costs)[0] <= longest:
            continue
        # Once more, since an import or a collection of garbage is no fault of the input's.
        seconds = max(cost(each) for each in both_ways(name, fields))[0]
        if seconds > longest:
            longest, slowest, best_numbers, used = seconds, fields, numbers, typist.used
    return slowest, answered


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(CALCULATORS))
    parser.add_argument("--tries", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    for name in arguments.names:
        fields, answered = search(name, arguments.tries, arguments.seed)
        json, page = (1000 * min(cost(each), cost(each))[0] for each in both_ways(name, fields))
        print(
            f"{name:20}JSON {json:5.0f} ms, page {page:5.0f} ms; "
            f"{answered} of {arguments.tries} had a result\n    {urlencode(fields, doseq=True)}",
            flush=True,
        )
    known = {name: KNOWN[name] for name in arguments.names if name in KNOWN}
    with versions() as environments:
        for name, fields in known.items():
            for label, environment in environments.items():
                json, page = served_costs(environment, both_ways(name, fields))
                print(
                    f"Known {name}, {label}: JSON {1000 * json:.0f} ms, page {1000 * page:.0f} ms"
                )


if __name__ == "__main__":
    main()
