"""The CSV of `meta`."""

from dataclasses import replace

from fourfold.document.blocks import Sheet
from fourfold.result import named_numbers
from .inputs import MetaInputs
from .result import MetaResult, PooledStudies

_AS_ONE = PooledStudies.model_fields.keys() - {"studies"}


def sheet(inputs: MetaInputs, result: MetaResult) -> Sheet:
    """Groups that should not be pooled as one would otherwise open with that very figure."""
    whole = named_numbers(inputs, result)
    unsound = tuple(
        f"{path}{name}."
        for path, review in [("", result), ("all_studies.", result.all_studies)]
        if review and not review.pools_as_one
        for name in _AS_ONE
    )
    return replace(whole, rows=[row for row in whole.rows if not f"{row[0]}.".startswith(unsound)])
