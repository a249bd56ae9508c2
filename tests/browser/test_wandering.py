"""A seeded, wandering user in every calculator. FOURFOLD_FUZZ=20 makes twenty walks of each."""

import httpx
import pytest

from browser.wandering.user import Wanderer
from fourfold.catalogue import CALCULATORS
from hardening import EFFORT, SEED

STEPS = 15


@pytest.mark.parametrize("walk", range(EFFORT))
@pytest.mark.parametrize("name", CALCULATORS)
def test_the_five_rules_hold_after_every_action(visit, site, watch, name, walk):
    watch.allow_error("ERR_INTERNET_DISCONNECTED|Failed to fetch|beforeunload")
    with httpx.Client(base_url=site, timeout=60, trust_env=False) as api:
        user = Wanderer(visit(f"/{name}").page, api, f"{name} {walk} {SEED}")
        try:
            for _ in range(STEPS):
                user.step()
        finally:
            print(*user.done, sep="\n")
