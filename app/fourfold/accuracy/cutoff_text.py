"""A cut-off's value, as it is written in a sentence."""

from fourfold.document import rounding


def cutoff_text(value: float | str) -> str:
    """Rounding would move a cut-off, so one with a long run of zeros gets an exponent."""
    if isinstance(value, str):
        return value
    is_plain = not value or 1e-7 <= abs(value) < 1e16
    return rounding.exact(value) if is_plain else repr(value).replace("-", "−")
