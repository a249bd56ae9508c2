"""Read a request into fields, apart from the few parameters that only steer the page."""

from dataclasses import dataclass, field

from starlette.exceptions import HTTPException
from starlette.requests import Request

from fourfold.inputs.decode import from_fields, from_json, group_fields
from fourfold.inputs.errors import InputError
from fourfold.inputs.model import Fields, Inputs

_FORM_TYPES = {"application/x-www-form-urlencoded", "multipart/form-data"}
_MOST_FIELDS = 1000


@dataclass
class Submission:
    """`opened` names the open folds; `edit` is the form button that was pressed, with `pasted`."""

    fields: Fields = field(default_factory=dict)
    json: bytes | None = None
    embed: bool = False
    opened: list[str] = field(default_factory=list)
    edit: str = ""
    pasted: str = ""

    def decode(self, model: type[Inputs]) -> Inputs:
        if self.json is None:
            return from_fields(model, self.fields)
        if self.fields:
            raise InputError(None, "Give the fields in the JSON body or in the address, not both.")
        return from_json(model, self.json)


def has_json_body(request: Request) -> bool:
    media_type = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    return request.method == "POST" and media_type not in _FORM_TYPES


async def read_submission(request: Request) -> Submission:
    pairs = list(request.query_params.multi_items())
    body = None
    if has_json_body(request):
        body = await request.body() or None
    elif request.method == "POST":
        pairs += await _form_pairs(request)
    fields = group_fields(pairs)
    return Submission(
        embed=fields.pop("embed", [""])[-1].lower() in {"1", "true", "yes"},
        opened=fields.pop("open", []),
        edit=fields.pop("edit", [""])[-1],
        pasted=fields.pop("pasted", [""])[-1],
        fields=fields,
        json=body,
    )


async def _form_pairs(request: Request) -> list[tuple[str, str]]:
    largest = request.app.state.settings.max_body_bytes
    try:
        async with request.form(
            max_files=1, max_fields=_MOST_FIELDS, max_part_size=largest
        ) as form:
            items = form.multi_items()
    except HTTPException as error:
        raise InputError(None, f"The form could not be read. {error.detail}") from None
    if any(name.lstrip().startswith("{") for name, _ in items):
        raise InputError(None, "To send JSON, set the header Content-Type: application/json.")
    pairs = [(name, value) for name, value in items if isinstance(value, str)]
    if len(pairs) < len(items):
        raise InputError(None, "This calculator takes no file.")
    return pairs
