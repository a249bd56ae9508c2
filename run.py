#!/usr/bin/env python3
"""Install Fourfold into .venv if need be, and run it. Needs only Python 3.11 or later.

python3 run.py serve [options]       start the server
python3 run.py test [pytest options] run the tests, on all cores
python3 run.py quick [the same]      run only the quick ones
python3 run.py lint                  check style, types and imports

Any other command goes to `fourfold`, as in: python3 run.py calculate --help
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

# This comes first, and the file avoids new syntax, so that Python 3.6 gets this far.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(f"Fourfold needs Python 3.11 or later, and this is {sys.version.split()[0]}.")

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(PROGRAMS / ("python.exe" if os.name == "nt" else "python"))

# A change to any of these calls for a new install.
INSTALL_INPUTS = ["pyproject.toml", "constraints.txt", "package-lock.json", "hatch_build.py"]
# Git ignores these, so cleaning a checkout can remove them and leave .venv.
INSTALL_OUTPUTS = ["static/vendor/versions.json", "node_modules/axe-core/axe.min.js"]

PARALLEL = ["-n", "auto", "--dist", "worksteal"]
QUICK = ["-m", "not slow", "--ignore=tests/browser", "--ignore=tests/hardening"]
# The fuzzer's plugin is not used, and takes seconds to load.
PYTEST_OPTIONS = {"test": PARALLEL, "quick": [*PARALLEL, *QUICK, "-q", "-p", "no:schemathesis"]}

LINTERS = [
    ["ruff", "check", "."],
    ["ruff", "format", "--check", "."],
    ["mypy", "--strict"],
    # Its cache misses a module that has been deleted.
    ["lint-imports", "--no-cache"],
]


def main(arguments: list[str]) -> int:
    if not arguments or arguments[0] in ("-h", "--help"):
        print(__doc__)
        return 0 if arguments else 2

    command, *options = arguments
    if command in PYTEST_OPTIONS:
        install("test")
        os.chdir(ROOT)
        return hand_over([PYTHON, "-m", "pytest", *PYTEST_OPTIONS[command], *options])
    if command == "lint":
        install("lint")
        return lint()
    install()
    return hand_over([str(PROGRAMS / "fourfold"), *arguments])


def install(extra: str = "") -> None:
    """Install the project and one of its extras, unless that is done and nothing has changed."""
    stamp = VENV / f"fourfold-{extra or 'base'}.stamp"
    wanted = fingerprint()
    if (
        stamp.is_file()
        and stamp.read_text() == wanted
        and all(Path(ROOT, path).exists() for path in [PYTHON, *INSTALL_OUTPUTS])
    ):
        return

    print(f"Installing Fourfold into {VENV} ...", file=sys.stderr, flush=True)
    if not has_pip():
        run_or_exit(
            [sys.executable, "-m", "venv", "--clear", str(VENV)],
            "Could not create .venv. On Debian and Ubuntu, install python3-venv first.",
        )
    # Other stamps may describe versions that this install is about to replace.
    for other in VENV.glob("fourfold-*.stamp"):
        if other.read_text() != wanted:
            other.unlink()
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    run_or_exit(
        [*pip, "--constraint", "constraints.txt", "--editable", f".[{extra}]" if extra else "."],
        "The install failed; pip's message is above. docs/deployment.md has other ways to install.",
    )
    # Every extra includes the base install.
    for done in (stamp, VENV / "fourfold-base.stamp"):
        done.write_text(wanted)


def fingerprint() -> str:
    # An editable install records the checkout's path, so a moved checkout needs a new one.
    digest = hashlib.sha256(os.fsencode(ROOT))
    for name in INSTALL_INPUTS:
        digest.update((ROOT / name).read_bytes())
    return digest.hexdigest()


def has_pip() -> bool:
    """Tell a working .venv from a missing or half-made one, or one whose Python has gone."""
    try:
        probe = subprocess.run([PYTHON, "-m", "pip", "--version"], capture_output=True, check=False)
    except OSError:
        return False
    return probe.returncode == 0


def run_or_exit(command: list[str], advice: str) -> None:
    # Standard output is kept for the command that the user asked for.
    if subprocess.run(command, cwd=ROOT, stdout=sys.stderr, check=False).returncode:
        sys.exit(advice)


def lint() -> int:
    """Run every linter, even after one has failed."""
    failed = False
    for program, *options in LINTERS:
        print("$", program, *options, flush=True)
        if subprocess.run([PROGRAMS / program, *options], cwd=ROOT, check=False).returncode:
            failed = True
    return int(failed)


def hand_over(command: list[str]) -> int:
    """Become the command, so that signals reach it. Windows can only wait for it instead."""
    if os.name != "nt":
        os.execv(command[0], command)
    return subprocess.run(command, check=False).returncode


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
