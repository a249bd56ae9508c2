"""What `model` takes."""

from typing import Annotated, Literal

from pydantic import Field, ValidationInfo, ValidatorFunctionWrapHandler, field_validator

from fourfold.accuracy.names import WithNames
from fourfold.accuracy.shared_fields import AucMethodField
from fourfold.inputs.bounds import Within
from fourfold.inputs.errors import InputError
from fourfold.inputs.fields import Count, InnerPercentage, Name, optional, to_count
from fourfold.inputs.model import InWords, WithConfidence
from fourfold.tables.truth import WithTruth

Task = Literal["judge", "fit"]

_TASKS = InWords({"judge": "Judge predictions", "fit": "Fit a model"})
_UNITS = InWords({"false": "From 0 to 1, or have % signs", "true": "Percentages"})
_FOLDS = InWords(
    {"corrected": "Allow for overlapping folds", "fixed": "Predictions taken as fixed"}
)

MOST_PREDICTORS = 50


def _task(named: Task | None, predictors: list[str] | None) -> Task:
    return named or ("fit" if predictors else "judge")


class ModelInputs(WithNames, WithConfidence, WithTruth):
    """A table with a row for each patient, and either `prediction` or `predictor`."""

    about_the_table = (*WithTruth.about_the_table, "task", "prediction", "in_percent", "predictor")
    naming_columns = ("truth", "prediction", "predictor")
    about_the_study = ("threshold_pct", "test_name", "condition_name")

    task: Annotated[Task | None, _TASKS] = optional(
        "What to do",
        "`judge` uses `prediction`, and `fit` uses `predictor`. Needed only with both.",
    )
    prediction: Name | None = optional(
        "Predicted probability",
        "The column that holds a model's probability of the condition, from 0 to 1.",
    )
    in_percent: Annotated[bool, _UNITS] = Field(
        default=False,
        title="The predictions are",
        description="Whether `prediction` runs from 0 to 100. Cells with a % sign always do.",
    )
    predictor: list[Name] = Field(
        default=[],
        max_length=MOST_PREDICTORS,
        title="Predictors",
        description="The columns to combine by logistic regression: numbers, or a few labels.",
    )
    threshold_pct: InnerPercentage | None = optional(
        "Risk at which you would act",
        "Adds the 2×2 table and net benefit of acting at this risk or above.",
    )
    folds: Annotated[Count, Within(ge=2, le=20)] = Field(
        default=10, title="Cross-validation folds", description="Used by `fit`."
    )
    seed: Count = Field(
        default=1, title="Seed", description="Another number deals people into other folds."
    )
    auc_method: AucMethodField = "logit"
    cv_method: Annotated[Literal["corrected", "fixed"], _FOLDS] = Field(
        default="corrected",
        title="Cross-validated intervals",
        description="`corrected` widens those of the AUC and slope, as the folds share their "
        "training rows. `fixed` takes the held-out predictions as given.",
    )

    @field_validator("folds", mode="wrap")
    @classmethod
    def _any_count_where_unused(
        cls, value: object, check: ValidatorFunctionWrapHandler, info: ValidationInfo
    ) -> object:
        """Saved inputs that judge predictions may hold any number of folds, and must still open."""
        task = _task(info.data.get("task"), info.data.get("predictor"))
        return check(value) if task == "fit" else to_count(value)

    def chosen_task(self) -> Task:
        if self.task is None and self.prediction and self.predictor:
            raise InputError(
                "prediction",
                "Give either a column of predicted probabilities to judge, or predictors to fit, "
                "but not both.",
            )
        if self.task is None and not (self.prediction or self.predictor):
            raise InputError(
                "prediction",
                "Choose a column of predicted probabilities to judge, or predictors to fit.",
                "missing",
            )
        return _task(self.task, self.predictor)
