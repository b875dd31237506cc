"""Sets up and runs a checkout, with nothing but Python.

python3 dev.py demo [--port N]    a site with three stocks, on this machine
python3 dev.py test [ARGS]        the tests; ARGS go to pytest
python3 dev.py setup              everything that development needs, in .venv
"""

from __future__ import annotations

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PINS = ROOT / "constraints.txt"
OLDEST_PYTHON = (3, 11)


def install(developing: bool) -> None:
    """Bring .venv up to the pinned versions, unless it already is. The demo needs no test tools."""
    stamp = VENV / "installed.txt"
    wanted = hashlib.sha256(
        b"".join([bytes(ROOT), PINS.read_bytes(), (ROOT / "pyproject.toml").read_bytes()])
    )
    full, basic = f"{wanted.hexdigest()} dev", wanted.hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() in (full, full if developing else basic):
        return
    print("Installing into .venv. The first time takes a few minutes.", flush=True)
    has_pip = PYTHON.exists() and not subprocess.call([PYTHON, "-m", "pip", "-V"], stdout=subprocess.DEVNULL)
    if not has_pip and subprocess.call([sys.executable, "-m", "venv", "--clear", VENV]):
        sys.exit("Python could not make .venv. On Debian or Ubuntu, install python3-venv and try again.")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-c", PINS.name]
    if subprocess.call([*pip, "--editable", ".[dev]" if developing else "."], cwd=ROOT):
        sys.exit(
            "The packages could not be installed; pip says why above. Check the connection and try again."
        )
    stamp.write_text(full if developing else basic)


def hand_over(*arguments: str) -> int:
    """Run .venv's Python in place of this one, so that Ctrl+C and a request to stop reach it."""
    os.chdir(ROOT)
    command = [str(PYTHON), *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda number, frame: None)  # the console tells both processes
    return subprocess.call(command)


def main(arguments: list[str]) -> int:
    task, rest = (arguments[0], arguments[1:]) if arguments else ("", [])
    if task not in ("demo", "test", "setup"):
        print(__doc__)
        return 0 if task in ("-h", "--help") else 2
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(
            f"Shoal needs Python 3.11 or newer, and this is {sys.version.split()[0]}. Install a newer one."
        )
    install(developing=task != "demo")
    if task == "demo":
        # Its own folder keeps the demo's simulated fish out of real data.
        os.environ["SHOAL_HOME"] = str(Path(os.environ.get("SHOAL_HOME") or ROOT / ".demo").resolve())
        return hand_over("-m", "fisheries", "serve", "--demo", *rest)
    if task == "test":
        workers = min(os.cpu_count() or 1, 4)
        return hand_over("-m", "pytest", f"--numprocesses={workers}", "--dist=worksteal", *rest)
    print(f"Ready. The command is {PYTHON.parent.relative_to(ROOT) / 'shoal'}.")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
