"""Running R."""

import json
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = ("epiR", "PropCIs", "pROC", "lme4", "survey", "vcd", "irr", "jsonlite")


class RError(RuntimeError):
    """R stopped, most often for want of a package."""


def run(*arguments: str | Path) -> str:
    done = subprocess.run(
        ["Rscript", *arguments], cwd=ROOT, capture_output=True, text=True, check=False
    )
    if done.returncode:
        raise RError(f"R failed on {arguments[-1]}:\n{done.stderr}")
    return done.stdout


def versions() -> list[str]:
    """Name R and each package with its version, or fail on the first that is missing."""
    each = ", ".join(f'paste("{name}", packageVersion("{name}"))' for name in PACKAGES)
    return run("-e", f'writeLines(c(paste("R", getRversion()), {each}))').splitlines()


def ask(script: str, question: object) -> Any:
    """Hand JSON to a script in this folder, which writes JSON back."""
    with TemporaryDirectory() as folder:
        asked, answered = Path(folder, "question.json"), Path(folder, "answer.json")
        asked.write_text(json.dumps(question))
        run(Path(__file__).with_name(script), asked, answered)
        # jsonlite writes what JSON has no number for as a string.
        text = answered.read_text().replace('"Inf"', "Infinity").replace('"-Inf"', "-Infinity")
        return json.loads(text.replace('"NaN"', "null").replace('"NA"', "null"))
