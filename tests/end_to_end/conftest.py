"""Fixtures that run the real program. DMCLP names the binary, and DMCLP_DATA the reference data."""

import os
import subprocess
from pathlib import Path

import pytest
from planner import Planner

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("DMCLP", ROOT / "build" / "dmclp")).resolve()
MPI_SETTINGS = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl_tcp_if_include": "lo",
    "OMPI_MCA_oob_tcp_if_include": "lo",
}
SYNCHRONOUS_SENDS = {
    "LD_PRELOAD": str(PROGRAM.parent / "tests" / "libsynchronous_sends.so"),
    "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0",
}
if os.environ.get("DMCLP_SYNCHRONOUS_SENDS"):
    MPI_SETTINGS.update(SYNCHRONOUS_SENDS)


def mpirun(ranks):
    """These words suit Open MPI and MPICH alike."""
    return ["mpirun", "--bind-to", "none", "-n", str(ranks)]


def command_line(*arguments, ranks=None):
    return [str(word) for word in [*(mpirun(ranks) if ranks else []), PROGRAM, *arguments]]


@pytest.fixture
def dmclp(tmp_path):
    """Runs the program in the test's own folder, and checks its exit code."""

    def run(*arguments, code=0, ranks=None, cwd=tmp_path, env=None, timeout=300):
        done = subprocess.run(
            command_line(*arguments, ranks=ranks),
            cwd=cwd,
            env={**os.environ, **MPI_SETTINGS, **(env or {})},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=timeout,
        )
        assert done.returncode == code, done.stdout + done.stderr
        return done

    return run


@pytest.fixture
def data():
    """The folder of reference instances, which the project may not ship."""
    if not os.environ.get("DMCLP_DATA"):
        pytest.skip("DMCLP_DATA does not name the reference data")
    return Path(os.environ["DMCLP_DATA"]).resolve()


@pytest.fixture
def planner(dmclp, tmp_path):
    return Planner(dmclp, tmp_path)
