"""The network as a chart. Its y axis is in pixels, so that arrows clear the text at any width."""

from collections.abc import Mapping
from itertools import accumulate

from fourfold.document import text_size
from fourfold.document.charts import MARGIN, Axis, Chart, Label, Line, Mark, Points, Symbol, Tone
from fourfold.document.rounding import percent
from .layout import Placement, lay_out
from .result import NetworkResult
from .wording import STATES

_LINE = 16
_GAP = 50
_HEAD = 15
_MARGINS = 16
_LEAST_EMS, _MOST_EMS, _BETWEEN_NAMES = 26, 31, 0.4
# An S-bend, as shares of the way across and of the way down.
_BEND = ((0, 0), (0.03, 0.13), (0.12, 0.26), (0.5, 0.5), (0.88, 0.74), (0.97, 0.87), (1, 1))
_KINDS: dict[bool | None, tuple[str, Symbol, Tone]] = {
    True: ("Present", "square", "second"),
    False: ("Absent", "square-open", "second"),
    None: ("Unknown", "circle", "first"),
}


def diagram(result: NetworkResult, known: Mapping[str, bool]) -> Chart:
    layout = lay_out(result.parents)
    layer = layout.layer
    ems = _ems_across(layout)
    shown = {
        name: STATES[known[name]] if name in known else percent(chance)
        for name, chance in result.probabilities.items()
    }
    room = {name: (ems - 2 * MARGIN) * layout.share[name] - _BETWEEN_NAMES + 0.01 for name in shown}
    texts = {
        name: [*text_size.wrapped(name, room[name]).split("\n"), shown[name]] for name in shown
    }
    depths = [
        _LINE * (1 + max(len(texts[name]) for name in texts if layer[name] == at))
        for at in range(max(layer.values()) + 1)
    ]
    tops = [-top for top in accumulate((depth + _GAP for depth in depths), initial=0)]
    x = {name: layout.across[name, layer[name]] for name in shown}
    y = {name: tops[layer[name]] for name in shown}

    feet = {name: y[name] - _LINE * (len(texts[name]) + 1) for name in shown}
    marks = _arrows(result, layout, tops, feet)
    for state, (title, symbol, tone) in _KINDS.items():
        if names := [name for name in shown if known.get(name) is state]:
            marks.append(
                Points(
                    x=[x[name] for name in names],
                    y=[y[name] for name in names],
                    name=title,
                    symbol=symbol,
                    tone=tone,
                    large=True,
                    hover=[f"{name}: {shown[name]}" for name in names],
                )
            )
    marks += [
        Label(x=x[name], y=y[name] - _LINE * line - 3, text=text)
        for name in shown
        for line, text in enumerate(texts[name], 1)
    ]
    bottom = tops[-1] + _GAP
    return Chart(
        key="network",
        title="The network, with each node's chance given the findings",
        description=(
            "A diagram of the network, with an arrow from each node down to those that depend on "
            "it. The tables give the same chances and links."
        ),
        x=Axis(range=(0, 1), visible=False),
        y=Axis(range=(bottom, _HEAD), visible=False),
        marks=marks,
        height=_HEAD - bottom + _MARGINS,
        ems=ems,
    )


def _ems_across(layout: Placement) -> float:
    """Wide enough that no ordinary word is broken, within what a phone can still show."""
    longest = (
        (max(map(text_size.width, name.split())) + _BETWEEN_NAMES) / layout.share[name]
        for name in layout.layer
    )
    return min(max(_LEAST_EMS, *longest), _MOST_EMS) + 2 * MARGIN


def _arrows(
    result: NetworkResult, layout: Placement, tops: list[int], feet: Mapping[str, int]
) -> list[Mark]:
    """Every arrow arrives from straight above, so one head serves all of a node's parents."""
    layer, across = layout.layer, layout.across
    # A step down from one slot to the next. Arrows from one parent share their lane.
    steps = dict.fromkeys(
        (parent, at, name if at + 1 == layer[name] else parent)
        for name, parents in result.parents.items()
        for parent in parents
        for at in range(layer[parent], layer[name])
    )
    if not steps:
        return []
    x: list[float | None] = []
    y: list[float | None] = []
    for source, at, target in steps:
        left, right = round(across[source, at], 3), round(across[target, at + 1], 3)
        start = feet[source] if layer[source] == at else tops[at] + _HEAD
        high, low = tops[at + 1] + _GAP, tops[at + 1] + _HEAD
        x += [left, *(round(left + (right - left) * share, 3) for share, _ in _BEND), None]
        y += [start, *(round(high + (low - high) * share) for _, share in _BEND), None]
    children = [name for name, parents in result.parents.items() if parents]
    heads = Points(
        x=[across[name, layer[name]] for name in children],
        y=[tops[layer[name]] + _HEAD - 1 for name in children],
        symbol="triangle-down",
        tone="muted",
    )
    return [Line(x=x, y=y, tone="muted", thin=True), heads]
