import json

import pytest

from fourfold.catalogue import CALCULATORS
from fourfold.cli import main

FIRST = ["calculate", "--tp", "30", "--fp", "5", "--fn", "10", "--tn", "95"]


def test_the_default_output_is_readable_text(capsys):
    assert main(FIRST) == 0
    assert "75.0% (59.8–85.8)" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("more", "message"),
    [
        (["--pretest-pct", "-5"], "--pretest-pct: Pre-test probability"),
        (["--pretest", "5"], "Did you mean --pretest-pct?"),
        (["--tp", "31"], "given twice"),
    ],
)
def test_bad_input_is_a_message_on_stderr_and_exit_2(capsys, more, message):
    assert main(FIRST + more) == 2

    printed = capsys.readouterr()
    assert message in printed.err
    assert printed.out == ""


def test_the_output_file_chooses_the_format(tmp_path):
    assert main([*FIRST, "--output", str(tmp_path / "result.json")]) == 0
    assert json.loads((tmp_path / "result.json").read_text("utf-8"))["table"]["tn"] == 95


@pytest.mark.parametrize("command", ["serve", *CALCULATORS])
def test_every_command_has_help(capsys, command):
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"])

    assert f"fourfold {command}" in capsys.readouterr().out


def test_saved_inputs_load_and_flags_override_them(tmp_path, capsys):
    saved = str(tmp_path / "study.fourfold")
    main([*FIRST, "--output", saved])

    assert main(["calculate", "--load", saved, "--tn", "45", "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["table"] == {"tp": 30, "fp": 5, "fn": 10, "tn": 45}
