"""The methods that no estimate's code shows: models, tests, corrections and charts."""

from collections.abc import Collection, Iterator

from fourfold.calculators.agreement.inputs import AgreementInputs
from fourfold.calculators.agreement.result import AgreementResult
from fourfold.calculators.combine.result import CombineResult
from fourfold.calculators.compare.result import CompareResult
from fourfold.calculators.cost.inputs import CostInputs
from fourfold.calculators.cutoffs.result import CutoffsResult
from fourfold.calculators.decision.result import DecisionResult
from fourfold.calculators.imperfect_reference.correction import rejected_by_fieller
from fourfold.calculators.imperfect_reference.result import ImperfectReferenceResult
from fourfold.calculators.levels.result import LevelsResult
from fourfold.calculators.meta import funnel
from fourfold.calculators.meta.result import MetaResult, PooledStudies
from fourfold.calculators.meta.wording import too_wide
from fourfold.calculators.model.result import ModelResult
from fourfold.calculators.network.result import NetworkResult
from fourfold.calculators.post_test.result import PostTestResult
from fourfold.calculators.prevalence.result import PrevalenceResult
from fourfold.calculators.roc.inputs import RocInputs
from fourfold.calculators.roc.result import RocResult
from fourfold.calculators.sample_size.inputs import SampleSizeInputs
from fourfold.calculators.sample_size.result import SampleSizeResult
from fourfold.calculators.study.result import StudyResult
from fourfold.calculators.verification.result import VerificationResult
from fourfold.document.report import Report
from fourfold.result import Result
from .by_estimate import of_code
from .use import Use

_BAYES = Use("Bayes' theorem", "Bayes 1763")
_YOUDEN = Use("Youden's index", "Youden 1950")
_MCNEMAR = Use("McNemar's test", "McNemar 1947")
_KOSINSKI = Use("Weighted generalised score test", "Kosinski 2013")
_PEARSON = Use("Pearson's χ² test", "Pearson 1900")
_FISHER = Use("Fisher's exact test", "Fisher 1935")

_QUOTE_THE_SCORE_INTERVAL = ("few_cases", "auc_near_limit")


def of_calculator(report: Report, opened: Collection[str]) -> Iterator[Use]:
    notes = report.result.notes if isinstance(report.result, Result) else []
    if any(note.code in _QUOTE_THE_SCORE_INTERVAL for note in notes):
        yield of_code("newcombe-score")
    match report.result, report.inputs:
        case PostTestResult(), _:
            yield from (_BAYES, Use("Nomogram", "Fagan 1975"))
        case DecisionResult(), _:
            yield from (Use("Threshold approach", "Pauker 1980"), _BAYES)
        case _, CostInputs() as inputs:
            rates = inputs.test.measures.sensitivity, inputs.test.measures.specificity
            yield from (of_code(rate.method) for rate in rates if rate.method)
        case CombineResult(), _:
            yield Use("Bounds under any dependence", "Fréchet 1935")
        case NetworkResult(), _:
            yield Use("Junction tree", "Lauritzen 1988")
        case RocResult() as result, RocInputs() as inputs:
            yield from _roc(inputs, result, opened)
        case LevelsResult() | CutoffsResult(), _:
            yield _YOUDEN
        case ModelResult() as result, _:
            yield from _model(result)
        case SampleSizeResult() as result, SampleSizeInputs() as inputs:
            yield from _sample_size(inputs, result)
        case CompareResult() as result, _:
            yield from _compare(result)
        case StudyResult() as result, _:
            yield from _study(result)
        case AgreementResult() as result, AgreementInputs() as inputs:
            yield from _agreement(inputs, result)
        case VerificationResult(), _:
            yield Use("Correction for partial verification", "Begg 1983")
        case ImperfectReferenceResult() as result, _:
            yield Use("Correction for an imperfect reference", "Staquet 1981")
            yield Use("Corrected prevalence", "Rogan 1978")
            if rejected_by_fieller(result.corrected, result.out_of_range):
                yield Use("Test of an impossible estimate", "Fieller 1954")
        case MetaResult() as result, _:
            yield from _meta(result)
        case PrevalenceResult(), _:
            yield Use("Corrected prevalence", "Rogan 1978")


def _roc(inputs: RocInputs, result: RocResult, opened: Collection[str]) -> Iterator[Use]:
    if any(each.best and not each.marker.is_yes_no for each in result.working):
        yield Use("The best cut-off", section="the-best-cut-off")
        if inputs.criterion().kind == "youden":
            yield _YOUDEN
    if any(
        each.bootstrap and each.bootstrap.method == "order-statistics" for each in result.markers
    ):
        yield of_code("order-statistics")
    groups = [each for marker in result.markers for each in marker.group_comparisons]
    if result.comparisons or groups:
        yield Use("Differences in AUC", "DeLong 1988", section="comparing-areas")
    if "partial" in opened or "all" in opened:
        yield Use("Partial AUC, rescaled", "McClish 1989")


def _model(result: ModelResult) -> Iterator[Use]:
    if fitting := result.fitting:
        yield Use("Cross-validated AUC", "LeDell 2015", section="fitting-a-model")
        if fitting.method == "firth" or fitting.firth_folds:
            yield Use("Penalised fit, under separation", "Firth 1993")
    yield Use("Net benefit", "Vickers 2006")


def _sample_size(inputs: SampleSizeInputs, result: SampleSizeResult) -> Iterator[Use]:
    if result.buderer:
        yield Use("Buderer's number", "Buderer 1996")
    if result.goal == "auc":
        yield from (of_code("delong-logit"), Use("Variance of the AUC", "Mann 1947"))
    else:
        yield of_code(inputs.method)


def _compare(result: CompareResult) -> Iterator[Use]:
    rates = any(each.p_value is not None for each in (result.sensitivity, result.specificity))
    predictive = any(each.p_value is not None for each in (result.ppv, result.npv))
    if result.paired:
        if rates:
            yield _MCNEMAR
        if predictive:
            yield _KOSINSKI
    elif rates or predictive:
        yield from (_PEARSON, _FISHER)


def _study(result: StudyResult) -> Iterator[Use]:
    yield Use("Flow diagram", "Bossuyt 2015")
    is_clustered = result.patients is not None
    if is_clustered:
        yield Use("Several rows for a patient", section="several-rows-for-a-patient")
    if result.comparisons and is_clustered:
        yield Use("Obuchowski's test", "Obuchowski 1998")
    elif result.comparisons:
        yield _MCNEMAR
        if any(pair.ppv.p_value is not None for pair in result.comparisons):
            yield _KOSINSKI
    if len(result.comparisons) > 1:
        yield Use("Adjusted p values", "Holm 1979")
    if len(result.tests[0].groups) > 1:
        yield Use("Subgroups", section="subgroups")
        if is_clustered:
            yield Use("Test of subgroups, with clusters", "Rao 1984")
        else:
            yield _FISHER if result.tests[0].group_difference else _PEARSON


def _agreement(inputs: AgreementInputs, result: AgreementResult) -> Iterator[Use]:
    if inputs.weights == "none":
        yield Use("Cohen's kappa", "Cohen 1960")
    else:
        yield Use("Weighted kappa", "Cohen 1968")
    if len(result.readers) > 2:
        yield Use("Fleiss' kappa", "Fleiss 1971")
    yield from (Use("Gwet's AC1", "Gwet 2008"), Use("Words for kappa", "Landis 1977"))
    if any(note.code == "skewed_categories" for note in result.notes):
        yield Use("Kappa and prevalence", "Feinstein 1990")


def _meta(result: MetaResult) -> Iterator[Use]:
    for _, part in result.parts():
        yield from _pooling(part)
    if result.group_test:
        yield Use("Groups in one model", section="groups-of-studies")
    if funnel.in_words(result):
        yield Use("Funnel plot asymmetry", "Deeks 2005")
    if result.studies[0].judgements:
        yield Use("QUADAS-2", "Whiting 2011")


def _pooling(result: PooledStudies) -> Iterator[Use]:
    if result.model == "bivariate":
        yield Use("Bivariate binomial mixed model", "Chu 2006", section="meta-analysis")
    else:
        yield Use("Each proportion alone", section="simpler-models")
        if "univariate" in (result.fit.sensitivity.basis, result.fit.specificity.basis):
            yield Use("Binomial mixed model", "Hamza 2008")
    variations = result.heterogeneity.sensitivity, result.heterogeneity.specificity
    is_drawn = result.model == "bivariate" and not too_wide(result.pooled)
    if is_drawn and all(each.variance for each in variations):
        yield Use("Summary ROC curve", "Rutter 2001")
    if result.hsroc:
        yield Use("HSROC parameters", "Harbord 2007")
    if any(each.i_squared is not None for each in variations):
        yield Use("I²", "Zhou 2014")
