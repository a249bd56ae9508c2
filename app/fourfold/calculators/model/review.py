"""The choices that the form offers for the table that was read."""

from dataclasses import dataclass

from fourfold.calculators.model.columns import MOST_LABELS
from fourfold.calculators.model.inputs import ModelInputs, Task
from fourfold.common.patient_rows import OutcomeReview, column_names, review_outcome


@dataclass(frozen=True)
class Review:
    """`predictors` says of each column that could be one whether it is chosen."""

    outcome: OutcomeReview
    task: Task
    prediction: str | None
    prediction_options: list[str]
    predictors: dict[str, bool]


def review(inputs: ModelInputs) -> Review:
    dataset, outcome = inputs.dataset, review_outcome(inputs)
    others = [column for column in dataset.columns if column.name != outcome.truth]
    used = column_names(dataset, inputs.predictor)
    named = column_names(dataset, [inputs.prediction] if inputs.prediction else [])
    return Review(
        outcome=outcome,
        task=inputs.task or ("fit" if used and not named else "judge"),
        prediction=next(iter(named), None),
        prediction_options=[
            column.name for column in others if column.name in named or column.kind == "numbers"
        ],
        predictors={
            column.name: column.name in used
            for column in others
            if column.name in used or column.kind == "numbers" or column.few_labels(MOST_LABELS)
        },
    )
