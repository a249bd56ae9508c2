"""A user who acts at random, and the five rules that must hold whatever they do."""

import pytest

pytest.register_assert_rewrite(f"{__name__}.rules", f"{__name__}.user")
