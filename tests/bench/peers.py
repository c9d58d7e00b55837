"""Runs HiGHS, SCIP, CP-SAT and CBC on the model that `dmclp export` writes, with a zero gap.

The first three come from conda-forge. DMCLP_PEERS names an environment that holds them; without it,
micromamba makes one in build-peers. CBC is Debian's coinor-cbc. As for dmclp, a peer's time is that
of solving, without reading the model. SCIP and CBC give theirs to a hundredth of a second.
"""

import json
import os
import random
import re
import shutil
import statistics
import subprocess
import sys
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Optional

import h5py
from cases import Case
from harness import ROOT, data_folder, dmclp, duration, run, scratch
from peer_modules import Answer

PEERS = ("HiGHS", "SCIP", "CP-SAT", "CBC")
PINS = {"highs": "1.15.1", "highspy": "1.15.1", "scip": "10.1.0", "ortools-python": "9.6"}
CBC_VERSION = "2.10.8"
VERSIONS = (
    f"HiGHS {PINS['highs']}, SCIP {PINS['scip']}, CP-SAT {PINS['ortools-python']}, "
    f"CBC {CBC_VERSION}"
)
ENVIRONMENT = Path(os.environ.get("DMCLP_PEERS", ROOT / "build-peers")).resolve()
CLOCK_TICK = 0.01


def install() -> None:
    """Makes the environment if there is none, and refuses other versions than the pinned ones."""
    if not shutil.which("cbc") or f"Version: {CBC_VERSION}" not in run(["cbc", "-quit"]).stdout:
        sys.exit(f"The benchmark needs CBC {CBC_VERSION}: install Debian 12's coinor-cbc.")
    if not (ENVIRONMENT / "conda-meta").exists():
        if not shutil.which("micromamba"):
            sys.exit(f"Install micromamba, or set DMCLP_PEERS to an environment with {PINS}.")
        print(f"Installing the peers in {ENVIRONMENT}", file=sys.stderr)
        packages = ["python=3.11", *(f"{name}=={version}" for name, version in PINS.items())]
        run(["micromamba", "create", "-y", "-p", ENVIRONMENT, "-c", "conda-forge", *packages])
    for name, version in PINS.items():
        if not any(ENVIRONMENT.glob(f"conda-meta/{name}-{version}-*.json")):
            sys.exit(f"{ENVIRONMENT} lacks {name} {version}; remove it or unset DMCLP_PEERS.")


def ones(solution: Path, pattern: str) -> list[str]:
    text = solution.read_text() if solution.exists() else ""
    return [name for name, value in re.findall(pattern, text, re.M) if float(value) > 0.5]


def figure_after(label: str, log: str) -> float:
    return float(re.findall(re.escape(label) + r"\s*:\s*([\d.]+)", log)[-1])


def scip(model: Path, solution: Path, threads: int, limit: float) -> Answer:
    commands = [
        f"set limits time {limit} set limits gap 0 set parallel maxnthreads {threads}",
        f"read {model} {'optimize' if threads == 1 else 'concurrentopt'}",
        f"write solution {solution} quit",
    ]
    log = run([ENVIRONMENT / "bin/scip", "-c", " ".join(commands)], timeout=2 * limit + 5).stdout
    seconds = max(figure_after("Solving Time (sec)", log), CLOCK_TICK)
    return seconds, "[optimal solution found]" in log, ones(solution, r"^(\w+) +(\S+)\s+\(obj")


def cbc(model: Path, solution: Path, threads: int, limit: float) -> Answer:
    settings = ["-ratioGap", 0, "-allowableGap", 0, "-timeMode", "elapsed", "-seconds", limit]
    settings += ["-threads", threads] if threads > 1 else []
    command = ["cbc", model, *settings, "-solve", "-solution", solution]
    log = run(command, timeout=2 * limit + 5).stdout
    seconds = max(figure_after("Time (Wallclock seconds)", log), CLOCK_TICK)
    found = "Objective value:" in log
    plan = ones(solution, r"^ *\d+ +(\w+) +(\S+)") if found else []
    return seconds, "Result - Optimal solution found" in log, plan


def ask(peer: str, model: Path, threads: int, limit: float) -> Answer:
    """A peer that overstays its limit by far is ended, and has shown nothing."""
    solution = model.with_suffix(".sol")
    solution.unlink(missing_ok=True)
    try:
        if peer in ("SCIP", "CBC"):
            return (scip if peer == "SCIP" else cbc)(model, solution, threads, limit)
        script = Path(__file__).with_name("peer_modules.py")
        command = [ENVIRONMENT / "bin/python", script, peer, model, threads, limit]
        seconds, proven, plan = run(command, timeout=2 * limit + 5).objects()[-1]
        return float(seconds), bool(proven), list(plan)
    except subprocess.TimeoutExpired:
        return limit, False, []


def value_of(instance: Path, variables: list[str]) -> float:
    """What a peer's plan covers under our rule, whatever the peer believes."""
    positions = [int(name.rpartition("_")[2]) for name in variables if name.startswith("y_")]
    with h5py.File(instance) as file:
        if len(positions) != file["intervals/k"][0]:
            return 0
        ids = file["site_ids"].asstr() if "site_ids" in file else None
        plan = ",".join(ids[position - 1] if ids else str(position) for position in positions)
    return float(dmclp("evaluate", instance, "--open", plan, "--json").objects()[0]["integral"])


@dataclass(frozen=True)
class Attempt:
    """A peer on one case."""

    peer: str
    times: list[float]
    proven: bool  # by its own account
    value: float  # of its plan, under our coverage rule
    limit: float

    @property
    def seconds(self) -> float:
        """The time of a proof, or else a time that it exceeds."""
        return statistics.median(self.times) if self.proven else self.limit

    def __str__(self) -> str:
        if self.proven:
            return f"{self.peer} {duration(self.seconds)}"
        return f"{self.peer} stopped at {duration(self.limit)} with plan {self.value:,.0f}"


def attempt_once(peer: str, parts: list[Case], threads: int, limit: float) -> Attempt:
    """Intervals are independent, so a peer gets them as separate, easier models."""
    total = value = 0.0
    for part in parts:
        with scratch() as folder:
            instance, model = folder / "instance.h5", folder / "model.mps"
            dmclp("import", *part.arguments, "-o", instance, cwd=data_folder())
            dmclp("export", instance, "-o", model)
            seconds, proven, variables = ask(peer, model, threads, max(limit - total, CLOCK_TICK))
            value += value_of(instance, variables)
        total += seconds
        if not proven:
            break
    return Attempt(peer, [total], proven, value, limit)


class Timings:
    """The peers' attempts, saved as they come, so that a later run can time dmclp alone."""

    def __init__(self, path: Path, reuse: bool, seed: Optional[int]):
        self.path = path
        saved = json.loads(path.read_text()) if reuse else {"attempts": {}}
        self.seed: int = seed or saved.get("seed") or random.randrange(1, 10**6)
        self.attempts = {key: Attempt(**fields) for key, fields in saved["attempts"].items()}

    def attempt(
        self, peer: str, parts: list[Case], limit: float, patience: float, threads: int = 1
    ) -> Attempt:
        """Repeats a proof up to five times in all, while that has taken under `patience`.

        A saved attempt serves unless it was stopped too soon to show what is now asked.
        """
        key = f"{peer} on {parts[0].name}, threads {threads}"
        saved = self.attempts.get(key)
        if not saved or (not saved.proven and saved.limit < 0.8 * limit):
            first = attempt_once(peer, parts, threads, limit)
            while first.proven and len(first.times) < 5 and sum(first.times) < patience:
                first.times.extend(attempt_once(peer, parts, threads, 3 * limit).times)
            self.attempts[key] = first
            self.save()
        return self.attempts[key]

    def save(self) -> None:
        attempts = {key: asdict(attempt) for key, attempt in self.attempts.items()}
        self.path.parent.mkdir(parents=True, exist_ok=True)
        self.path.write_text(json.dumps({"seed": self.seed, "attempts": attempts}, indent=1))
