"""Several rows for a patient, subgroups and Holm's adjustment."""

from dataclasses import astuple

import numpy as np

import rscript
from findings import Agreement
from fourfold.stats.cluster_tests import Among, clustered_difference
from fourfold.stats.clusters import clustered_measures
from fourfold.stats.multiplicity import holm
from fourfold.stats.subgroups import group_test

STUDIES, PATIENTS, LARGE = 300, 120, 20
ABOUT = (
    f"There are {STUDIES} seeded studies of 6 to {PATIENTS} patients, with 1 to 6 rows each and up "
    "to 20 subgroups. No package has Fourfold's adaptations, so R works them out from their "
    "definitions, with covariances from survey. Ratios are compared where no cell is zero. "
    "`svychisq` takes its design effects about each group's own proportion, where Fourfold uses "
    f"the pooled one, so it is asked only about {LARGE} studies of 2,000 patients with no true "
    "difference."
)


def _columns(study: dict) -> list[np.ndarray]:
    rows = study["rows"]
    codes = [np.array(rows[name]) for name in ("patient", "group")]
    return [*codes, *(np.array(rows[name], dtype=bool) for name in ("case", "first", "second"))]


def agreements() -> list[Agreement]:
    from_r = rscript.ask("clusters.R", {"studies": STUDIES, "patients": PATIENTS, "large": LARGE})
    by_method = {
        code: Agreement(f"{what}, `{code}`", oracle, tolerance, relative=code.endswith("-r"))
        for code, what, oracle, tolerance in [
            ("cluster-wilson", "Proportions", "survey `svymean`, with `prop.test`", 1e-9),
            ("cluster-mover-r", "Likelihood ratios", "The defining equation, in R", 1e-9),
            ("cluster-mover", "Odds ratio, Youden, two subgroups", "The formula, in R", 1e-6),
            ("cluster-jaccard", "F1", "R's limits, transformed", 1e-9),
            ("cluster-adjusted-wald", "MCC, kappa, paired PPV", "R, numerical delta method", 1e-7),
            ("cluster-tango", "Paired difference", "PropCIs `scoreci.mp`, effective counts", 1e-6),
        ]
    }
    obuchowski = Agreement("Obuchowski's p, and its extension", "The formula, in R", 1e-9)
    pearson = Agreement("Subgroups: Pearson's test", "R `chisq.test`", 1e-9)
    rao_scott = Agreement("Subgroups: Rao-Scott test", "The design-effect matrix, in R", 1e-9)
    svychisq = Agreement("Subgroups: Rao-Scott p, large studies", "survey `svychisq`", 0.01)
    adjusted = Agreement("Holm's adjustment", "R `p.adjust`", 1e-12)
    for at, study in enumerate(from_r["studies"]):
        clusters, groups, is_case, first, second = _columns(study)
        options = {"clusters": clusters, "confidence": study["confidence"]}
        measures = clustered_measures(is_case=is_case, is_positive=first, **options)
        for name, expected in study["measures"].items():
            found = getattr(measures, name)
            by_method[found.method].add((at, name), found, expected)
        for name, (one, other) in {
            "paired": (Among(first, is_case), Among(second, is_case)),
            "predictive": (Among(is_case, first), Among(is_case, second)),
            "two_groups": (Among(first, groups == 0), Among(first, groups != 0)),
        }.items():
            found, p_value = clustered_difference(first=one, second=other, **options)
            by_method[found.method].add((at, name), found, study[name][:3])
            obuchowski.add((at, name), [p_value], study[name][3:])
        pearson.add(at, astuple(group_test(first, groups, None)), study["pearson"])
        rao_scott.add(at, astuple(group_test(first, groups, clusters)), study["rao_scott"])
        adjusted.add(at, holm(study["p_values"]), study["holm"])
    for at, study in enumerate(from_r["large"]):
        clusters, groups, _, first, _ = _columns(study)
        svychisq.add(at, [group_test(first, groups, clusters).p_value], [study["p_value"]])
    return [*by_method.values(), obuchowski, pearson, rao_scott, svychisq, adjusted]
