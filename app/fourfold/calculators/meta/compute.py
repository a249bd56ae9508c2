"""From the inputs of `meta` to its numbers."""

from itertools import compress

from . import review_wording
from .funnel import asymmetry_notes
from .groups import review_of
from .inputs import MetaInputs
from .result import MetaNumbers, MetaResult
from .selection import gaps_note, left_out_names, select
from .sheet_notes import sheet_notes
from .studies import read_studies


def compute(inputs: MetaInputs) -> MetaResult:
    rows, notes = read_studies(inputs)
    # The last subtotal is not the sum of all the rows, and was left out all the same.
    is_left_out = any(note.code == "total_row" for note in notes)
    read = [
        note for note in inputs.table_notes() if not (is_left_out and note.code == "total_kept")
    ]
    kept = select(inputs, rows)
    used = list(compress(rows, kept))
    review, cautions = review_of(inputs, [row.study for row in used])
    numbers = MetaNumbers(
        **dict(review),
        left_out=left_out_names(rows, kept),
        all_studies=None if all(kept) else review_of(inputs, [row.study for row in rows])[0],
        leave_one_out=None if len(used) > 2 and review.pools_as_one else [],
    )
    return MetaResult(
        inputs=inputs.understood(),
        summary=review_wording.summary(inputs, numbers),
        notes=[
            *read,
            *notes,
            *sheet_notes(inputs, used, rows),
            *review_wording.selection_notes(inputs, numbers),
            *gaps_note(inputs, rows, kept),
            *cautions,
            *asymmetry_notes(numbers),
        ],
        paragraph=review_wording.paragraph(inputs, numbers),
        **dict(numbers),
    )
