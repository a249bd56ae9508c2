"""Bad input of every kind. The runs are seeded, and small enough for every commit.

FOURFOLD_FUZZ=20 makes them twenty times as long, and FOURFOLD_FUZZ_SEED changes the cases.
"""

import os

EFFORT = int(os.environ.get("FOURFOLD_FUZZ", "1"))
SEED = int(os.environ.get("FOURFOLD_FUZZ_SEED", "1"))
