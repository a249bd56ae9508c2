"""Agreement between two readers, and between more."""

import numpy as np

import rscript
from findings import Agreement
from fourfold.stats.readers import many_readers, two_readers

STUDIES, SUBJECTS = 300, 150
ABOUT = (
    f"There are {STUDIES} seeded studies of 8 to {SUBJECTS} subjects, in 2 to 7 categories, with "
    "each kind of weights. Each is read by two readers, and by up to six, with and without missing "
    "readings. R finds Gwet's variance afresh, from the numerical slope of each coefficient's "
    "definition in each subject's weight."
)


def agreements() -> list[Agreement]:
    cohen = Agreement("Cohen's kappa, `kappa-wald`", "vcd `Kappa`, `confint`", 1e-9)
    fleiss = Agreement("Fleiss' kappa: the estimate", "irr `kappam.fleiss`", 1e-12)
    numerical = "R, numerical delta method"
    two = Agreement("Two readers, `gwet-wilson`", numerical, 1e-6)
    many = Agreement("More readers, `gwet-wilson`", numerical, 1e-6)
    studies = rscript.ask("readers.R", {"studies": STUDIES, "subjects": SUBJECTS})
    for at, study in enumerate(studies):
        options = {name: study[name] for name in ("weights", "confidence")}
        found = two_readers(np.array(study["table"]), **options)
        for name, expected in study["two"].items():
            (cohen if name == "kappa" else two).add((at, name), getattr(found, name), expected)
        found = many_readers(np.array(study["counts"]), **options)
        for name, expected in study["many"].items():
            many.add((at, name), getattr(found, name), expected)
        found = many_readers(np.array(study["complete"]), weights="none", confidence=0.95)
        fleiss.add(at, [found.kappa.estimate], [study["fleiss"]])
    return [cohen, fleiss, two, many]
