"""Which job runs next, so that a short one never waits behind a long one."""

from dataclasses import dataclass
from enum import IntEnum
from operator import attrgetter

TURNS = 2
PLACES = 256
# A job lets cheaper ones pass for this many times its own cost, up to so many seconds.
_PATIENCE, _MOST_PATIENCE = 20, 30.0


class Length(IntEnum):
    SHORT = 1
    MEDIUM = 2
    LONG = 3


MOST_RUNNING = TURNS * len(Length)
# The most seconds that a job is expected to take, and those for which it may in fact run.
_BOUNDS = {Length.SHORT: (0.2, 1.0), Length.MEDIUM: (2.0, 6.0)}


@dataclass(eq=False)
class Ticket:
    """`cost` is in seconds, as expected. The times are on any one clock."""

    cost: float
    arrived: float
    started: float | None = None

    @property
    def due(self) -> float:
        return self.arrived + min(_PATIENCE * self.cost, _MOST_PATIENCE)

    def length(self, now: float) -> Length:
        """A job that overruns counts as a longer one, and so gives up its turn to its like."""
        taken = 0 if self.started is None else now - self.started
        for length, (expected, allowed) in _BOUNDS.items():
            if self.cost <= expected and taken <= allowed:
                return length
        return Length.LONG


class JobQueue:
    """Each length of job has its own `TURNS`, and its own `PLACES` to wait for them."""

    def __init__(self) -> None:
        self.tickets: list[Ticket] = []

    def has_room_for(self, ticket: Ticket) -> bool:
        now = ticket.arrived
        return [each.length(now) for each in self.tickets].count(ticket.length(now)) < PLACES

    def startable(self, now: float) -> list[Ticket]:
        """Those that have a turn, given those that run. The most pressing is first."""
        running = self._running(now)
        waiting = [each for each in self.tickets if each.started is None]
        shortest = min((each.length(now) for each in waiting), default=Length.LONG)

        def has_turn(length: Length) -> bool:
            # While shorter jobs wait, longer ones leave them most of the processor.
            turns = TURNS if length <= shortest else 1
            return running.count(length) < turns and _leaves_room(length, running)

        lengths = set(filter(has_turn, Length))
        neglected = self._neglected(now) if len(running) < MOST_RUNNING else set()
        startable = (each for each in waiting if each.length(now) in lengths or each in neglected)
        return sorted(startable, key=attrgetter("due"))

    def next_to_start(self, idle_workers: int, now: float) -> Ticket | None:
        """The last worker is kept for short jobs, unless one of them is about to free another."""
        spare = idle_workers - (0 if Length.SHORT in self._running(now) else 1)
        neglected = self._neglected(now)
        for ticket in self.startable(now):
            is_short = ticket.length(now) is Length.SHORT
            if (idle_workers if is_short or ticket in neglected else spare) > 0:
                return ticket
        return None

    def _neglected(self, now: float) -> set[Ticket]:
        """Overdue, with none of their like running. Jobs that overrun must not keep these out."""
        served = {each.length(each.started) for each in self.tickets if each.started is not None}
        overdue = (each for each in self.tickets if each.started is None and each.due <= now)
        return {each for each in overdue if each.length(now) not in served}

    def _running(self, now: float) -> list[Length]:
        return [each.length(now) for each in self.tickets if each.started is not None]


def _leaves_room(length: Length, running: list[Length]) -> bool:
    """Overruns can crowd a length, but no job starts on a worker that is kept for shorter ones."""
    return all(
        sum(each >= least for each in running) < MOST_RUNNING - TURNS * (least - 1)
        for least in Length
        if least <= length
    )
