"""The display name of each interval method."""

METHOD_NAMES: dict[str, str] = {
    "wilson": "Wilson score",
    "wilson-cc": "Wilson score with continuity correction",
    "clopper-pearson": "Clopper-Pearson exact",
    "mid-p": "Mid-p exact",
    "jeffreys": "Jeffreys",
    "agresti-coull": "Agresti-Coull",
    "wald": "Wald",
    "log": "Log",
    "score": "Score",
    "newcombe": "Newcombe square-and-add",
    "jaccard": "Transformed Jaccard",
    "adjusted-wald": "Adjusted Wald",
    "delong-logit": "DeLong logit",
    "delong-wald": "DeLong Wald",
    "delong-paired": "DeLong, paired",
    "delong-unpaired": "DeLong, unpaired",
    "newcombe-score": "Newcombe score",
}
