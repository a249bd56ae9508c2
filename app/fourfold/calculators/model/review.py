"""The choices that the form offers for the table that was read."""

from dataclasses import dataclass

from fourfold.tables.patient_rows import (
    TruthReview,
    column_name,
    column_names,
    lost_columns,
    review_truth,
)
from .columns import MOST_LABELS
from .inputs import ModelInputs, Task


@dataclass(frozen=True)
class ModelReview:
    """`predictors` says of each column that could be one whether it is chosen."""

    truth: TruthReview
    task: Task
    prediction: str | None
    prediction_options: list[str]
    predictors: dict[str, bool]


def review(inputs: ModelInputs) -> ModelReview:
    dataset = inputs.dataset
    lost = lost_columns(inputs)
    truth = review_truth(inputs, lost)
    others = [column for column in dataset.columns if column.name != truth.column]
    used = column_names(dataset, inputs.predictor)
    named = column_name(dataset, inputs.prediction, lost)
    return ModelReview(
        truth=truth,
        task=inputs.task or ("fit" if used and not named else "judge"),
        prediction=named,
        prediction_options=[
            column.name for column in others if column.name == named or column.kind == "numbers"
        ]
        + [name for name in lost if name == named],
        predictors={
            column.name: column.name in used
            for column in others
            if column.name in used
            or column.kind == "numbers"
            or column.hides_numbers
            or column.few_labels(MOST_LABELS)
        }
        | {name: True for name in lost if name in inputs.predictor},
    )
