"""Cut a line at its spaces, and keep each figure together with its sign, limits and brackets."""

import re
from collections.abc import Sequence

from fourfold.datasets import figures, spelling

_NUMBER = r"[-−–]?[.,]?\d[\d.,·]*%?"
_BRACKETS = r"\([^()]*\)|\[[^\[\]]*\]"
_LIMITS = rf"{_NUMBER}(?: ?[-–—−] |[-–—−]| to )[<≤]?{_NUMBER}(?!\S)"
_ATOM = re.compile(
    rf'"[^"]*"|\( ?[<>][^()]*\)|{_LIMITS}'
    rf"|(?:[<>≤≥⩽⩾]=? ?)?{_NUMBER}(?:/\d+)?(?: %)?(?: ?± ?{_NUMBER})?(?: ?(?:{_BRACKETS}))*\S*"
    rf"|not (?:estimable|reported|available|applicable|stated)\b|(?:{_BRACKETS})\S*|\S+",
    re.IGNORECASE,
)
_LONE_MARK = re.compile(r"(?<=[\d%)\]]) [*†‡§¶]+(?!\S)")
_LONE_DASH = re.compile(r" [-–—−] ")
_ARE_LIMITS = re.compile(_LIMITS)
_NO_FIGURE = re.compile(
    r"nr|n/r|n\.r\.?|ns|nd|nc|ne|not \w+|[-+−]?(inf|infinity|∞)( ?\(.*\))?|undefined"
)
_YEAR = re.compile(r"[(\[]?(19[4-9]|20[0-4])\d[a-z]?[)\]]?[,.]?( ?[(\[].*[)\]])?[*†‡§⁰¹²³⁴-⁹]*")
_COUNT = re.compile(r"\d+|[1-9]\d{0,2}([,.]\d{3})+")


def atoms_of(line: str) -> list[str]:
    atoms = _ATOM.findall(_LONE_MARK.sub("", line))
    return [atom[1:-1] if atom[0] == atom[-1] == '"' else atom for atom in atoms]


def with_limits_attached(atoms: list[str]) -> list[str]:
    """Limits without brackets belong to the figure before them."""
    joined: list[str] = []
    for atom in atoms:
        is_range = _ARE_LIMITS.fullmatch(atom)
        if is_range and joined and _LONE_DASH.search(atom) and not _surround(joined[-1], atom):
            # The dash is an empty cell between two others.
            joined += atom.split()
        elif is_range and len(joined) > 1 and spelling.is_number(joined[-1]):
            joined[-1] += f" ({atom})"
        else:
            joined.append(atom)
    return joined


def _surround(estimate: str, limits: str) -> bool:
    lower, _, upper = limits.split()
    readings = [spelling.read_cell(figures.with_points(each)) for each in (lower, estimate, upper)]
    values = [reading.value for reading in readings if reading]
    return len(values) == len(readings) and values == sorted(values)


def is_year(atom: str) -> bool:
    return _YEAR.fullmatch(atom) is not None


def stands_for_a_figure(atom: str) -> bool:
    return spelling.is_missing_number(atom) or bool(_NO_FIGURE.fullmatch(spelling.folded(atom)))


def is_value(atom: str) -> bool:
    return figures.is_figure(atom) or stands_for_a_figure(atom)


def is_count(atom: str) -> bool:
    """`80 (63–92)` is not, since a count has no limits."""
    has_limits = re.search(r"\d%? ?([-–—−;]|, |to) ?[.\d]", figures.figure_in(atom).aside)
    return not has_limits and _COUNT.fullmatch(figures.count_text(atom)) is not None


def longest_run(atoms: Sequence[str]) -> int:
    """Of figures side by side, apart from years."""
    marks = "".join(
        "x" if figures.is_figure(each) and not is_year(each) and each[-1] not in ",;" else " "
        for each in atoms
    )
    return max(map(len, marks.split()), default=0)
