"""Tabs of a form: other ways to give the same thing. A look at one loses nothing."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from fourfold.inputs.example_marks import boxes, marks_in, with_boxes, with_marks
from fourfold.inputs.kept import Kept, kept_in, with_kept
from fourfold.inputs.model import Edited, Fields, text_of


@dataclass(frozen=True)
class Tab:
    """`hides` are fields from the rest of the form that have no box while this tab shows.

    One that `holds_more` than the others is filled from them only while it is empty.
    """

    name: str
    label: str
    fields: Sequence[str]
    optional: Sequence[str] = ()
    hides: Sequence[str] = ()
    # What to say when one of those has a value.
    hiding: str = ""
    holds_more: bool = False


@dataclass(frozen=True)
class TabGroup:
    """`convert` says a form's values again for each tab that can take them, by the tab's name.

    It may mark them itself, as `example`.
    """

    title: str
    tabs: Sequence[Tab]
    convert: Callable[[Fields], Mapping[str, Fields]] = lambda _: {}
    shows_title: bool = False

    @property
    def fields(self) -> list[str]:
        return list(dict.fromkeys(name for tab in self.tabs for name in tab.fields))

    def current(self, fields: Fields) -> Tab:
        """Values decide, so that none counts unseen. The field `tab` settles what they leave."""

        def claim(tab: Tab) -> tuple[int, bool, int]:
            present = [name for name in tab.fields if name in fields]
            filled = sum(bool(text_of(fields, name)) for name in present)
            return filled, tab.name in fields.get("tab", ()), len(present)

        return max(self.tabs, key=claim)

    def showing(self, fields: Fields, tab: Tab) -> Fields:
        """Name the tab in the fields, and give it each of its boxes."""
        own = {each.name for each in self.tabs}
        others = [name for name in fields.get("tab", ()) if name not in own]
        return {name: [""] for name in tab.fields} | fields | {"tab": [*others, tab.name]}

    def switch(self, fields: Fields, to: Tab) -> Edited:
        here = self.current(fields)
        if here is to:
            return Edited(fields)
        kept, converted = kept_in(fields), self.convert(fields)
        self._leave(here, fields, kept, converted)
        earlier = kept.get(to.name)
        if earlier:
            arriving = earlier
        elif to.name in converted:
            arriving = _inheriting_marks(converted[to.name], to, kept[here.name])
        else:
            arriving = self._shared_with(to, here, kept)
        # Also for the tab that shows, so that leaving it can tell whether it was changed.
        kept[to.name] = boxes(arriving, to.fields)

        fields = with_boxes(fields, self.fields, arriving)
        fields = with_boxes(fields, (), kept.pop(f"{here.name}-hides", {}))
        if hidden := boxes(fields, to.hides):
            kept[f"{to.name}-hides"] = hidden
        fields = self.showing(with_kept(with_boxes(fields, to.hides, {}), kept), to)
        is_unrelated = earlier and not (to.name in converted and self._covers(here, to, earlier))
        said = ["This tab has its earlier numbers again."] if is_unrelated else []
        return Edited(fields, " ".join([*said, to.hiding if hidden else ""]).strip())

    def in_terms_of(self, tab: Tab, fields: Fields) -> Fields:
        """What these fields convert to in that tab, with what was typed there as typed."""
        own = boxes(fields, self.fields)
        converted = _inheriting_marks(self.convert(own).get(tab.name, {}), tab, own)
        return with_boxes(converted, (), boxes(own, converted))

    def _leave(self, tab: Tab, fields: Fields, kept: Kept, converted: Mapping[str, Fields]) -> None:
        """Keep this tab's boxes, and pass any change in them on to the other tabs."""
        arrived, now = kept.get(tab.name, {}), boxes(fields, tab.fields)
        changed = [name for name in tab.fields if boxes(arrived, [name]) != boxes(now, [name])]
        kept[tab.name] = now
        for other in self.tabs:
            if other is tab or other.name not in kept or not changed:
                continue
            if other.name in converted and self._covers(tab, other, kept[other.name]):
                del kept[other.name]
            else:
                shared = [name for name in changed if name in other.fields]
                updated = with_boxes(kept[other.name], shared, boxes(now, shared))
                kept[other.name] = boxes(updated, other.fields)

    def _covers(self, tab: Tab, other: Tab, its_boxes: Fields) -> bool:
        """Whether `tab` could say all that the other's boxes do."""
        return not other.holds_more and tab.name in self.convert(its_boxes)

    def _shared_with(self, to: Tab, here: Tab, kept: Kept) -> Fields:
        shared = Fields()
        for tab in [*self.tabs, here]:
            shared = with_boxes(shared, (), boxes(kept.get(tab.name, {}), to.fields))
        return shared


def is_from_example(name: str, source: Fields) -> bool:
    """A copied number keeps its own mark. One worked out from an example's is the example's too."""
    marks = marks_in(source)
    return name in marks if name in source else bool(marks)


def _inheriting_marks(converted: Fields, to: Tab, source: Fields) -> Fields:
    inherited = [name for name in converted if is_from_example(name, source)]
    return boxes(with_marks(converted, converted.get("example", inherited)), to.fields)
