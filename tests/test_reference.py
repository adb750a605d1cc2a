"""The reference cases, which hold other people's decks and so are not part of the project."""

import os
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

from output_samples import SHARED, needs_reference

ROOT = Path(__file__).resolve().parent.parent
REFERENCE = SHARED / "reference"


@needs_reference
def test_every_reference_case_passes():
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])
    done = subprocess.run(
        [sys.executable, REFERENCE / "conform.py"],
        env=os.environ | {"PATH": path, "PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    cases = len(list(REFERENCE.glob("cases/*/case.toml")))
    assert re.findall(r"(\d+) passed, (\d+) failed", done.stdout)[-1:] == [(str(cases), "0")], done.stdout + done.stderr
