"""The statistical methods, as `/methods` and the exports tell them."""

from fourfold.catalogue import CALCULATORS


def methods_of(calculator: str) -> list[str]:
    """Plain paragraphs on how this calculator works, for an export."""
    return [CALCULATORS[calculator].description]
