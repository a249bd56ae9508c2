import time

from fourfold import terminal_progress
from fourfold.inputs import progress


def test_quick_work_prints_nothing(capsys):
    with terminal_progress.showing_progress():
        progress.report("Reading")

    assert capsys.readouterr().err == ""


def test_long_work_says_what_it_is_doing(capsys, monkeypatch):
    monkeypatch.setattr(terminal_progress, "QUIET_SECONDS", 0.05)
    printed = ""
    with terminal_progress.showing_progress():
        progress.report("Resampling")
        for _ in range(1000):
            printed += capsys.readouterr().err
            if "Resampling" in printed:
                break
            time.sleep(0.01)

    assert "Resampling" in printed
