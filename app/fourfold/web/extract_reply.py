"""The page's side of `datasets/extract.py`: what follows a result, and what asks for more.

The reply is the result, an index in JSON, the head, and then the other parts. So the result
shows while the rest is still arriving. `static/js/extract.js` reads it.
"""

import json

from fastapi import HTTPException, Request, Response

from fourfold.datasets.dataset import Dataset
from fourfold.datasets.extract import extract_of
from fourfold.datasets.extract_grid import ExtractLacksError
from fourfold.inputs.model import Inputs
from fourfold.tables.table_inputs import WithPatientRows
from fourfold.web.errors import on_http_error

# Too much of it is compressed already for another pass to pay.
MOSTLY_COLUMNS = "application/vnd.fourfold.columns"
_HEADER = "Fourfold-Extract"


def with_extract(request: Request, inputs: Inputs | None, page: Response) -> Response:
    """`inputs` have a table that could be read."""
    if not (_HEADER in request.headers and isinstance(inputs, WithPatientRows) and inputs.file):
        return page
    dataset = inputs.dataset
    extract = extract_of(dataset, inputs.reading)
    names = {position: name for name, position in dataset.layout.columns.items()}
    wanted = _likely_wanted(dataset, inputs) if extract.rest else set()
    keys = sorted(
        extract.rest,
        key=lambda key: (key in names and names[key] not in wanted, len(extract.rest[key])),
    )
    parts = [{"key": key, "name": names.get(key), "size": len(extract.rest[key])} for key in keys]
    index = json.dumps({"naming": inputs.naming_columns, "parts": parts}).encode()
    opening = [bytes(page.body), index, extract.head]
    content = b"".join([*opening, *(extract.rest[key] for key in keys)])
    is_mostly_columns = len(content) > 4 * len(page.body)
    headers = {name: text for name, text in page.headers.items() if name.startswith("hx-")}
    return Response(
        content,
        page.status_code,
        headers | {_HEADER: ",".join(str(len(each)) for each in opening)},
        MOSTLY_COLUMNS if is_mostly_columns else "application/octet-stream",
    )


def _likely_wanted(dataset: Dataset, inputs: WithPatientRows) -> set[str]:
    """These go first, since the next request may be waiting for them."""
    identifiers = (column.name for column in dataset.columns if column.looks_like_identifier)
    return {*inputs.named_columns(), *identifiers}


async def on_extract_lacks(request: Request, error: ExtractLacksError) -> Response:
    headers = {"Fourfold-Needs": str(error.needs)}
    return await on_http_error(request, HTTPException(409, "Send the file itself.", headers))
