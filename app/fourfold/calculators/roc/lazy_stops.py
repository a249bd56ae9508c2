"""A slider's stops, each built when it is first asked for: an export shows only one."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import overload

from fourfold.document.blocks import Stop


class LazyStops(Sequence[Stop]):
    """`build` makes the stop for one of the curve's `indexes`."""

    def __init__(self, indexes: Sequence[int], build: Callable[[int], Stop]) -> None:
        self._indexes = indexes
        self._build = cache(build)

    def __len__(self) -> int:
        return len(self._indexes)

    @overload
    def __getitem__(self, which: int) -> Stop: ...
    @overload
    def __getitem__(self, which: slice) -> list[Stop]: ...
    def __getitem__(self, which: int | slice) -> Stop | list[Stop]:
        if isinstance(which, slice):
            return [self._build(index) for index in self._indexes[which]]
        return self._build(self._indexes[which])

    def __iter__(self) -> Iterator[Stop]:
        # The inherited one would take an IndexError in `build` for the end.
        return map(self._build, self._indexes)
