"""Two tables, with Wilson limits from R's prop.test(correct = FALSE)."""

# A link spells out its options, so that it outlives a change of default.
_DEFAULTS = "confidence=95&method=wilson&ratio_method=auto&design=cohort"

FIRST = {"tp": 30, "fp": 5, "fn": 10, "tn": 95}
FIRST_LINK = f"/calculate?tp=30&fp=5&fn=10&tn=95&{_DEFAULTS}"
FIRST_SENSITIVITY = "75.0% (59.8–85.8)"
FIRST_SPECIFICITY = "95.0% (88.8–97.8)"

OTHER = {"tp": 81, "fp": 20, "fn": 182, "tn": 60}
OTHER_LINK = f"/calculate?tp=81&fp=20&fn=182&tn=60&{_DEFAULTS}"
OTHER_SENSITIVITY = "30.8% (25.5–36.6)"
