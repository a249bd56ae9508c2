"""One 2×2 table, either way round, with or without totals, titles, shares and marks."""

from printing.styles import Printed, in_some_style

CONDITIONS = ["Appendicitis", "Stroke", "Fracture", "Glaucoma", "Kwashiorkor", "Heart block", "DVT"]
TESTS = ["Rapid antigen", "Ultrasound", "Index test", "D-dimer", "Screening tool", "Dipstick"]
TESTS += ["Real-time elastography", "Standard urinalysis", "Core biopsy"]
SIGNS = ["Rebound", "Murmur", "Neck stiffness", "Fever"]
REFERENCES = ["Culture", "Histology", "PCR result", "Reference standard", "Comparator assay"]
RESULTS = [
    ("Positive", "Negative"),
    ("Pos", "Neg"),
    ("+", "−"),
    ("Detected", "Not detected"),
    ("Abnormal", "Normal"),
    ("Reactive", "Non-reactive"),
]
ANSWERS = [("Present", "Absent"), ("Yes", "No")]


def _test_axis(rng):
    """A title, and the positive and the negative label."""
    name, (yes, no) = rng.choice(TESTS), rng.choice(RESULTS[:3])
    return rng.choice(
        [
            (name, *rng.choice(RESULTS)),
            (rng.choice(SIGNS), *rng.choice(ANSWERS)),
            ("", f"{name} {yes.lower()}", f"{name} {no.lower()}"),
            ("", f"Test {yes.lower()}", f"Test {no.lower()}"),
        ]
    )


def _truth_axis(rng):
    name, reference = rng.choice(CONDITIONS), rng.choice(REFERENCES)
    return rng.choice(
        [
            ("", name, f"No {name if name.isupper() else name.lower()}"),
            (name, *rng.choice(ANSWERS)),
            (reference, *rng.choice(RESULTS[:4])),
            ("", *rng.choice([("Cases", "Controls"), ("Diseased", "Healthy"), ("D+", "D-")])),
            ("", f"{reference.split()[0]} positive", f"{reference.split()[0]} negative"),
        ]
    )


def _unlabelled_axes(rng):
    return rng.choice(
        [
            [("", *RESULTS[0]), ("", *RESULTS[0])],
            [("Method A", *RESULTS[1]), ("Method B", *RESULTS[1])],
            [("Colour", "Blue", "Red"), ("Group", "North", "South")],
        ]
    )


def printed_2x2(rng, *, damaged=False):
    """A `damaged` one has totals, and one count that is empty or mistyped."""
    tp, fp, fn, tn = (rng.randint(1, rng.choice([30, 400, 3000])) for _ in range(4))
    if tp * tn < fp * fn and rng.random() < 0.9:
        # Few papers print a test that is worse than chance.
        tp, fp, fn, tn = fp, tp, tn, fn
    is_labelled = rng.random() < 0.85
    down, across = (_test_axis(rng), _truth_axis(rng)) if is_labelled else _unlabelled_axes(rng)
    counts = [[tp, fp], [fn, tn]]
    if rng.random() < 0.4:
        down, across, counts = across, down, [[tp, fn], [fp, tn]]
    (row_title, *rows), (column_title, *columns) = down, across
    if rng.random() < 0.3:
        rows, counts = rows[::-1], counts[::-1]
    if rng.random() < 0.3:
        columns, counts = columns[::-1], [row[::-1] for row in counts]

    cells = _cells(rng, counts)
    if damaged:
        row, at = rng.randrange(2), rng.randrange(2)
        count = counts[row][at]
        cells[row][at] = rng.choice(["", f"{count}o1", f"l{count}", count + rng.randint(1, 9)])
    if damaged or rng.random() < 0.5:
        cells = [[*row, sum(own)] for row, own in zip(cells, counts, strict=True)]
        columns = [*columns, "Total"]
        if rng.random() < 0.8:
            sums = [sum(column) for column in zip(*counts, strict=True)]
            rows, cells = [*rows, "Total"], [*cells, [*sums, sum(sums)]]
    grid = [[row_title, *columns], *([label, *row] for label, row in zip(rows, cells, strict=True))]
    if column_title:
        corner = grid[0][0] if rng.random() < 0.3 else ""
        grid[0][0] = "" if corner else row_title
        grid.insert(0, [corner, column_title, *[""] * (len(columns) - 1)])
    return Printed("calculate", in_some_style(rng, grid), [tp, fp, fn, tn], is_labelled)


def _cells(rng, counts):
    sums = [sum(column) for column in zip(*counts, strict=True)]
    form = rng.choice(["{n}", "{n}", "{n}", "{n:,}", "{n} ({p:.1f})", "{n} ({p:.0f}%)"])
    cells = [
        [form.format(n=count, p=100 * count / sums[at]) for at, count in enumerate(row)]
        for row in counts
    ]
    if rng.random() < 0.15:
        cells[rng.randrange(2)][rng.randrange(2)] += rng.choice("*†ᵃ")
    return cells
