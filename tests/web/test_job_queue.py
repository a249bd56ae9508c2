"""The order of jobs. The expected orders follow from the rules in docs/architecture.md."""

import random

import pytest

from fourfold.web.job_queue import MOST_RUNNING, PLACES, JobQueue, Length, Ticket

SUM, OPTION, WORD, HUGE = 0.02, 0.06, 0.6, 30.0


def queue_of(running=(), waiting=()):
    queue = JobQueue()
    queue.tickets += [Ticket(cost, arrived=0, started=0) for cost in running]
    queue.tickets += [Ticket(cost, arrived=0) for cost in waiting]
    return queue


def started(queue, idle, now=0):
    costs = []
    while ticket := queue.next_to_start(idle - len(costs), now):
        ticket.started = now
        costs.append(ticket.cost)
    return costs


def test_the_cheapest_of_those_that_came_together_go_first():
    assert started(queue_of(waiting=[OPTION, OPTION, OPTION, SUM]), idle=2) == [SUM, OPTION]


def test_cheap_jobs_cannot_pass_a_dearer_one_for_ever():
    queue = queue_of(running=[SUM], waiting=[OPTION])
    queue.tickets.append(Ticket(SUM, arrived=0.9))

    assert started(queue, idle=1, now=0.9) == [OPTION]


def test_short_jobs_have_their_turns_however_many_long_ones_wait():
    queue = queue_of(waiting=[HUGE] * 9 + [WORD] * 9)
    assert started(queue, idle=MOST_RUNNING) == [WORD, WORD, HUGE]

    queue.tickets += [Ticket(OPTION, arrived=0) for _ in range(3)]
    assert started(queue, idle=3) == [OPTION, OPTION]


def test_a_long_job_leaves_the_last_worker_to_short_ones():
    queue = queue_of(waiting=[WORD, WORD])

    assert started(queue, idle=2) == [WORD]
    # This is what makes the pool start another.
    assert queue.startable(now=0)


def test_a_job_that_overruns_gives_up_its_turn():
    queue = queue_of(running=[OPTION, OPTION], waiting=[OPTION])

    assert started(queue, idle=1, now=0.5) == []
    assert started(queue, idle=1, now=1.5) == [OPTION]


def test_a_full_queue_of_one_length_has_room_for_the_others():
    queue = queue_of(waiting=[WORD] * PLACES)

    assert [queue.has_room_for(Ticket(cost, 0)) for cost in (SUM, WORD, HUGE)] == [
        True,
        False,
        True,
    ]


def test_in_any_crowd_every_job_runs_and_the_limits_hold():
    chance, queue, ends, done = random.Random(1), JobQueue(), {}, 0
    for step in range(100_000):
        now = step / 10
        if step < 300:
            queue.tickets.append(Ticket(chance.choice([SUM, OPTION, WORD, HUGE]), arrived=now))
        for ticket in [ticket for ticket, end in ends.items() if end <= now]:
            del ends[ticket]
            queue.tickets.remove(ticket)
            done += 1
        # More workers than the queue may use.
        while ticket := queue.next_to_start(99, now):
            as_long = sum(each.length(now) >= Length.MEDIUM for each in ends)
            assert ticket.length(now) is Length.SHORT or as_long < 4 or ticket.due <= now
            ticket.started, ends[ticket] = now, now + chance.choice([0.1, 0.5, 2, 8])
        assert len(ends) <= MOST_RUNNING
        if not queue.tickets:
            break

    assert done == 300


@pytest.mark.parametrize("cost", [WORD, HUGE])
@pytest.mark.parametrize(("tenths_apart", "really"), [(7, 2.5), (7, 5), (12, 8), (20, 13)])
def test_an_endless_stream_of_jobs_that_overrun_keeps_no_job_out(cost, tenths_apart, really):
    queue, ends, kept_out = JobQueue(), {}, Ticket(cost, arrived=20)
    for step in range(1500):
        now = step / 10
        if step % tenths_apart == 0:
            queue.tickets.append(Ticket(OPTION, arrived=now))
        if now == kept_out.arrived:
            queue.tickets.append(kept_out)
        for ticket in [ticket for ticket, end in ends.items() if end <= now]:
            del ends[ticket]
            queue.tickets.remove(ticket)
        while ticket := queue.next_to_start(MOST_RUNNING - len(ends), now):
            ticket.started, ends[ticket] = now, now + really

    assert kept_out.started is not None
