"""A request's rough cost in seconds, from what shows without doing any of its work.

It only orders the queue, which copes with a job that overruns.
"""

import re

from fastapi import Request

from fourfold.calculator import AnyCalculator
from fourfold.catalogue import CALCULATORS, HOME
from fourfold.datasets.workbook import WORKBOOK_SIGNATURE
from fourfold.formats.exports import EXPORTS
from fourfold.tables.table_inputs import WithPatientRows, WithTable
from fourfold.web import guide_routes
from fourfold.web.request_facts import root_of
from fourfold.web.submission import Submission, read_submission, wants_it_quick

# Room for any form of numbers, and for one that is quick to read here.
_INLINE_REQUEST, _READ_HERE = 4 * 1024, 16 * 1024
_LOOKED_AT = 128 * 1024
_NUMBERS, _TABLE, _SLOW_PART, _DRAWING = 0.02, 0.06, 0.2, 0.5
# Each of a small table's rows is a study or a test, with intervals of its own.
_A_BYTE_OF_PATIENTS, _A_BYTE_OF_COUNTS = 2e-7, 2e-5
_A_BYTE_OF_A_WORKBOOK = 1e-6
_UPLOADED_WORKBOOK = re.compile(rb"\r\n\r\n(?:" + WORKBOOK_SIGNATURE + rb")")


def cost_of(request: Request, body: bytes) -> float | None:
    """None for a few numbers to a quick calculator, which need no worker."""
    path = request.scope["path"].removeprefix(root_of(request)).removeprefix("/")
    name, _, suffix = path.partition(".")
    calculator = CALCULATORS.get(name.partition("/")[0] or HOME.name)
    size = len(body) + len(request.scope["query_string"])
    if calculator is None:
        return _TABLE if guide_routes.runs_calculators(path) or len(body) > _LOOKED_AT else None
    drawing = _DRAWING if suffix in EXPORTS and EXPORTS[suffix].heavy else 0
    if size > _READ_HERE:
        # The page's script puts these after the table.
        tail = body[-_READ_HERE:]
        sent = Submission(finish=b'name="finish"' in tail, opened=_opened_in(tail))
        has_table, table_size = True, size
    else:
        sent = read_submission(request, body)
        has_table, table_size = _has_table(calculator, sent), _table_size(sent, size)
    if not (has_table or drawing or calculator.heavy or size > _INLINE_REQUEST):
        return None
    is_slow = calculator.finish and (suffix or not wants_it_quick(calculator, request, sent))
    return (
        (_TABLE if has_table else _NUMBERS)
        + (table_size * _cost_of_a_byte(calculator, body) if has_table else 0)
        + (_SLOW_PART if is_slow else 0)
        + drawing
    )


def _opened_in(multipart: bytes) -> list[str]:
    return [key.decode() for key in re.findall(rb'name="open"\r\n\r\n([\w-]+)', multipart)]


def _has_table(calculator: AnyCalculator, sent: Submission) -> bool:
    model = calculator.inputs
    needs_table = issubclass(model, WithTable) and not model.table_is_optional
    has_table = sent.uploads or sent.saved or "data" in {*sent.fields, *(sent.json or ())}
    # A button may bring a table back from another tab.
    may_get_table = sent.edit and "kept" in sent.fields and issubclass(model, WithTable)
    return bool(needs_table or has_table or may_get_table)


def _table_size(sent: Submission, whole: int) -> int:
    """A form's other fields can outweigh a small table."""
    if sent.json or sent.saved:
        return whole
    texts = [*sent.fields.get("data", ()), sent.pasted]
    return sum(map(len, texts)) + sum(len(each.content) for each in sent.uploads.values())


def _cost_of_a_byte(calculator: AnyCalculator, body: bytes) -> float:
    if _UPLOADED_WORKBOOK.search(body, 0, _LOOKED_AT):
        return _A_BYTE_OF_A_WORKBOOK
    has_patients = issubclass(calculator.inputs, WithPatientRows)
    return _A_BYTE_OF_PATIENTS if has_patients else _A_BYTE_OF_COUNTS
