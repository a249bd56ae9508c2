"""Split a query string, or a form's body in that spelling, into its fields."""

import re
from binascii import a2b_qp

from fourfold.inputs.errors import InputError

_MOST_FIELDS = 5000
_BARE_PERCENT = re.compile(rb"%(?![0-9A-Fa-f]{2})")


def unreadable_form(cause: str) -> InputError:
    return InputError(None, f"The form could not be read: {cause}.")


def check_field_count(count: int) -> None:
    if count > _MOST_FIELDS:
        raise unreadable_form(f"it has over {_MOST_FIELDS:,} fields")


def urlencoded_fields(content: bytes) -> list[tuple[str, str]]:
    check_field_count(content.count(b"&") + 1)
    pairs = (pair.partition(b"=") for pair in content.replace(b"+", b" ").split(b"&") if pair)
    return [(_unescaped(name), _unescaped(value)) for name, _, value in pairs]


def _unescaped(content: bytes) -> str:
    """urllib makes objects for each %2C, which for a large table take gigabytes.

    Quoted-printable spells the same byte =2C, and its decoder makes none.
    """
    if b"%" in content:
        escaped = _BARE_PERCENT.sub(b"%25", content).replace(b"=", b"%3D")
        content = a2b_qp(escaped.replace(b"%", b"="))
    return content.decode(errors="replace")
