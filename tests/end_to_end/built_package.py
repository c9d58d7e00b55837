"""The Python package under test. A module that imports this is skipped if there is none."""

import importlib
import os
import subprocess
import sys

import pytest
from conftest import MPI_SETTINGS, PROGRAM

PACKAGES = PROGRAM.parent / "python"
LIBRARY = PACKAGES / "dmclp" / "libdmclp_python.so"
if not LIBRARY.exists() or b"libasan" in LIBRARY.read_bytes():
    pytest.skip("needs the folder of a plain build", allow_module_level=True)
sys.path.insert(0, str(PACKAGES))
package = importlib.import_module("dmclp")


def python(*arguments, cwd=None):
    done = subprocess.run(
        [sys.executable, *arguments],
        cwd=cwd,
        env={**os.environ, **MPI_SETTINGS, "PYTHONPATH": str(PACKAGES)},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout
