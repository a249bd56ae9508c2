"""Tables of studies, of cut-offs and of levels."""

from printing.styles import Printed, in_some_style

# Trees, so that no study is taken for a real one.
NAMES = ["Alder", "Birch et al", "van Cedar", "Elm and Fir", "O'Hazel", "Larch-Oak", "Rowan et al."]
COUNT_HEADINGS = [
    ("TP", "FP", "FN", "TN"),
    ("tp", "fp", "fn", "tn"),
    ("True positives", "False positives", "False negatives", "True negatives"),
    ("TP, n", "FP, n", "FN, n", "TN, n"),
    ("VP", "FP", "FN", "VN"),
]
GROUP_HEADINGS = [
    ("Cases", "Controls"),
    ("Diseased", "Non-diseased"),
    ("Stroke", "No stroke"),
    ("With sepsis", "Without sepsis"),
    ("Malignant", "Benign"),
    ("Disease present", "Disease absent"),
    ("Iron deficient", "Not iron deficient"),
]


def _rate_writer(rng):
    """A suffix for the heading, and what prints a fraction under it."""
    suffix, form, scale = rng.choice(
        [
            ("", "{0:.3f}", 1),
            (" (%)", "{0:.1f}", 100),
            ("", "{0:.1f}%", 100),
            (" (95% CI)", "{0:.3f} [{1:.2f}, {2:.2f}]", 1),
            (", % (95% CI)", "{0:.1f} ({1:.0f}–{2:.0f})", 100),
            (" (95% CI)", "{0:.1f} ({1:.1f} to {2:.1f})", 100),
        ]
    )
    point = "·" if rng.random() < 0.15 else "."

    def write(rate):
        figures = (rate, rate * 0.9, (1 + rate) / 2)
        return form.format(*(scale * each for each in figures)).replace(".", point)

    return suffix, write


def _as_grid(columns):
    return [list(row) for row in zip(*([name, *cells] for name, cells in columns), strict=True)]


def printed_studies(rng):
    tables = [[rng.randint(1, 300) for _ in range(4)] for _ in range(rng.randint(2, 6))]
    tp, fp, fn, tn = zip(*tables, strict=True)
    cases, controls = ([a + b for a, b in zip(*pair, strict=True)] for pair in ((tp, fn), (tn, fp)))
    names, years = rng.sample(NAMES, len(tables)), [rng.randint(1990, 2025) for _ in tables]
    form = rng.choice(["{}", "{} {}", "{} ({})", "{}, {}", ""])
    columns = [("Author", names), ("Year", years)]
    if form:
        columns = [(rng.choice(["Study", "Source"]), list(map(form.format, names, years)))]
    if rng.random() < 0.2:
        columns.append(("Country", rng.choices(["Peru", "New Zealand"], k=len(tables))))
    if rng.random() < 0.2:
        columns.append((rng.choice(["Age", "Mean age"]), [rng.randint(30, 80) for _ in tables]))
    if rng.random() < 0.3:
        columns.append(("N", list(map(sum, tables))))
    counts = list(zip(rng.choice(COUNT_HEADINGS), (tp, fp, fn, tn), strict=True))
    if rng.random() < 0.2:
        sick, well = rng.choice(GROUP_HEADINGS[:2] + GROUP_HEADINGS[5:6])
        counts = [counts[0], (sick, cases), counts[3], (well, controls)]
    elif rng.random() < 0.4:
        rng.shuffle(counts)
    columns += counts
    if rng.random() < 0.5:
        suffix, write = _rate_writer(rng)
        for name, parts, wholes in (("Sensitivity", tp, cases), ("Specificity", tn, controls)):
            rates = [write(part / whole) for part, whole in zip(parts, wholes, strict=True)]
            columns.append((name + suffix, rates))
    if rng.random() < 0.2:
        last = rng.choice([("Reference standard", "Culture"), ("Quality score", "11")])
        columns.append((last[0], [last[1]] * len(tables)))
    grid = _as_grid(columns)
    if rng.random() < 0.2:
        grid.insert(2, ["Yew", *["NR"] * (len(columns) - 1)])
    return Printed("meta", in_some_style(rng, grid), tables)


def printed_cutoffs(rng):
    count = rng.randint(2, 6)
    lowest = rng.randint(2, 18) / 2
    cutoffs = [lowest + 5 * step for step in range(count)]
    sensitivity = sorted((rng.randint(200, 990) / 1000 for _ in cutoffs), reverse=True)
    specificity = sorted(rng.randint(200, 990) / 1000 for _ in cutoffs)
    form = rng.choice(["{:g}", "≥{:g}", "> {:g}", "≥ {:g} ng/mL", "{:g} mm", "{:g} or more"])
    suffix, write = _rate_writer(rng)
    rates = [
        (rng.choice(["Sensitivity", "Sens", "Se"]) + suffix, list(map(write, sensitivity))),
        (rng.choice(["Specificity", "Spec", "Sp"]) + suffix, list(map(write, specificity))),
    ]
    if rng.random() < 0.25:
        heading = rng.choice(["1 - Specificity", "1−specificity", "False positive rate"])
        rates[1] = (heading + suffix, [write(1 - each) for each in specificity])
    if rng.random() < 0.3:
        rates.reverse()
    heading = rng.choice(["Cut-off", "Threshold", "Criterion", "Ferritin (µg/L)", "Wall thickness"])
    columns = [(heading, list(map(form.format, cutoffs))), *rates]
    if rng.random() < 0.4:
        ratios = [f"{se / (1 - sp):.2f}" for se, sp in zip(sensitivity, specificity, strict=True)]
        columns.append((rng.choice(["LR+", "Positive likelihood ratio", "Odds"]), ratios))
    right = zip(cutoffs, sensitivity, specificity, strict=True)
    rows = [[cutoff, round(100 * se, 1), round(100 * sp, 1)] for cutoff, se, sp in right]
    return Printed("cutoffs", in_some_style(rng, _as_grid(columns)), rows)


def printed_levels(rng):
    levels = rng.choice(
        [
            ["Low", "Intermediate", "Very high"],
            ["0", "1", "2", "3"],
            ["Grade 1", "Grade 2", "Grade 3"],
            ["< 15", "15–24", "25 to 34", "≥ 35"],
        ]
    )
    groups = [[rng.randint(1, 300) for _ in levels] for _ in range(2)]
    is_labelled = rng.random() < 0.9
    headings = rng.choice(GROUP_HEADINGS) if is_labelled else ("North", "South")
    suffix, form = rng.choice(
        [
            ("", "{n}"),
            (" (n = {all})", "{n}"),
            (", n (%)", "{n} ({p:.1f})"),
            ("", "{n} ({p:.0f}%)"),
            (", % (n)", "{p:.0f} ({n})"),
        ]
    )
    has_total = rng.random() < 0.4
    columns = [
        (
            heading + suffix.format(all=sum(counts)),
            [
                form.format(n=count, p=100 * count / sum(counts))
                for count in [*counts, *[sum(counts)] * has_total]
            ],
        )
        for heading, counts in zip(headings, groups, strict=True)
    ]
    if rng.random() < 0.4:
        columns.reverse()
    right = [list(pair) for pair in zip(*groups, strict=True)]
    if rng.random() < 0.4:
        columns.append(("Total", [*map(sum, right), *[sum(map(sum, right))] * has_total]))
    first = (rng.choice(["Score", "Result", "Risk class"]), [*levels, *["Total"] * has_total])
    return Printed("levels", in_some_style(rng, _as_grid([first, *columns])), right, is_labelled)
