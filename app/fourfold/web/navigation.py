"""The calculators by the question that each answers, and the site's menus."""

from dataclasses import dataclass
from typing import get_args

from fourfold.calculator import Topic
from fourfold.catalogue import CALCULATORS, HOME


@dataclass(frozen=True)
class MenuEntry:
    path: str
    title: str
    known_as: str = ""
    use_when: str = ""


def _questions() -> dict[str, list[MenuEntry]]:
    topics: dict[str, list[MenuEntry]] = {topic: [] for topic in get_args(Topic)}
    for each in CALCULATORS.values():
        entry = MenuEntry(f"/{each.name}", each.title, each.known_as, each.use_when)
        topics[each.topic].append(entry)
    for each in CALCULATORS.values():
        if listing := each.also_listed:
            path = "/" if each is HOME else f"/{each.name}"
            path += f"?tab={listing.tab}&draft=1"
            entry = MenuEntry(path, listing.title, listing.known_as, listing.use_when)
            topics[listing.topic].append(entry)
    return topics


QUESTIONS = _questions()
MENUS = QUESTIONS | {
    "Learn": [
        MenuEntry("/calculators", "Which calculator do I need?"),
        MenuEntry("/guide", "Guide"),
        MenuEntry("/cases", "Case studies"),
        MenuEntry("/faq", "Questions and answers"),
        MenuEntry("/methods", "Methods"),
        MenuEntry("/docs", "API for programs"),
    ]
}
