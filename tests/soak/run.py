#!/usr/bin/python3
"""Looks for a false proof, for as long as it is told.

Small hostile instances are solved against enumeration, and mid-sized ones engine against engine.
Some of those also go to HiGHS. Schedules are solved by each approach.
It stops at the first disagreement, and prints how to repeat it.
"""

import argparse
import json
import math
import os
import subprocess
import sys
import time
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterator, Optional

ROOT = Path(__file__).resolve().parents[2]
THRESHOLD = 999_999_000

# The instances in one run of the worker, which then takes about a second.
CHUNKS = {"small": 20_000, "mid": 200, "schedule": 500}
CHUNKS_OF_ONE_ENGINE = {"small": 200, "mid": 10}
HIGHS_SECONDS = 2


@dataclass(frozen=True)
class Chunk:
    size: str
    first: int
    count: int


@dataclass
class Findings:
    instances: Counter[str] = field(default_factory=Counter)
    # By size and engine: solves, proofs and seconds.
    engines: dict[tuple[str, str], list[float]] = field(default_factory=dict)
    highs: Counter[str] = field(default_factory=Counter)
    disagreement: Optional[str] = None


def ask_highs(instance: dict[str, Any]) -> str:
    """HiGHS works within tolerances, so only the exact value of its plan counts against us."""
    import numpy as np
    from scipy import optimize, sparse

    degrees = np.minimum(np.array(instance["degrees"], dtype=np.int64), THRESHOLD)
    weights = np.array(instance["weights"], dtype=np.int64)
    sites, points = degrees.shape
    covering = sparse.hstack([sparse.csr_matrix(degrees.T / THRESHOLD), -sparse.identity(points)])
    counting = np.r_[np.ones(sites), np.zeros(points)]
    answer = optimize.milp(
        -np.r_[np.zeros(sites), weights],
        constraints=[(covering, 0, np.inf), (counting[None], 0, instance["k"])],
        integrality=np.ones(sites + points),
        bounds=optimize.Bounds(0, 1),
        options={"mip_rel_gap": 0, "time_limit": HIGHS_SECONDS},
    )
    if answer.x is None:
        return "unfinished"
    plan = np.flatnonzero(answer.x[:sites] > 0.5)
    value = weights[degrees[plan].sum(axis=0) >= THRESHOLD].sum()
    if len(plan) <= instance["k"] and value > instance["bound"]:
        return f"HiGHS covers {value} with sites {plan.tolist()}, above {instance['bound']}"
    if not answer.success or instance["value"] < instance["bound"]:
        return "unfinished"
    return "same optimum" if value == instance["value"] else "worse plan"


def run_chunk(chunk: Chunk, options: argparse.Namespace) -> Findings:
    command = [str(options.build / "tests" / "soak"), "--threads", str(options.threads)]
    command += ["--only", options.only] if options.only else []
    if chunk.size == "mid":
        command += ["--mid", "--work", str(options.work), "--print", str(options.highs)]
    elif chunk.size != "small":
        command += [f"--{chunk.size}"]
    seeds = ["--seed", str(chunk.first), "--count", str(chunk.count)]
    done = subprocess.run(command + seeds, capture_output=True, text=True)
    if done.returncode:
        return Findings(disagreement=f"{done.stderr}It came from: {' '.join(command + seeds)}")
    *instances, counts = map(json.loads, done.stdout.splitlines())
    engines = {(chunk.size, engine): figures for engine, figures in counts.items()}
    findings = Findings(Counter({chunk.size: chunk.count}), engines)
    for instance in instances:
        verdict = ask_highs(instance)
        if verdict.startswith("HiGHS"):
            repeat = " ".join([*command, "--seed", str(instance["seed"])])
            return Findings(disagreement=f"{verdict}\nTo repeat it: {repeat}")
        findings.highs[verdict] += 1
    return findings


def chunks(options: argparse.Namespace) -> Iterator[Chunk]:
    """The kinds take turns, so that a soak of any length has them all."""
    lengths = CHUNKS_OF_ONE_ENGINE if options.only else CHUNKS
    wanted = {size: getattr(options, size) for size in lengths}
    done: Counter[str] = Counter()
    deadline = time.monotonic() + options.seconds
    while time.monotonic() < deadline and any(done[size] < wanted[size] for size in wanted):
        for size, length in lengths.items():
            count = min(length, wanted[size] - done[size])
            if count > 0:
                yield Chunk(size, options.seed + done[size], count)
                done[size] += count


def results(options: argparse.Namespace) -> Iterator[Findings]:
    """In the order of the seeds, with only a few chunks started ahead."""
    with ProcessPoolExecutor(options.jobs) as pool:
        started = []
        for chunk in chunks(options):
            started.append(pool.submit(run_chunk, chunk, options))
            if len(started) > options.jobs:
                yield started.pop(0).result()
        yield from (future.result() for future in started)


def soak(options: argparse.Namespace) -> Findings:
    total = Findings(engines=defaultdict(lambda: [0, 0, 0]))
    for findings in results(options):
        total.instances += findings.instances
        total.highs += findings.highs
        for key, figures in findings.engines.items():
            total.engines[key] = [a + b for a, b in zip(total.engines[key], figures)]
        total.disagreement = findings.disagreement
        if total.disagreement:
            break
    return total


def report(total: Findings, seed: int) -> None:
    print("| Size | Engine | Solves | Proven | Seconds |\n|---|---|---|---|---|")
    for (size, engine), (solves, proofs, seconds) in total.engines.items():
        if solves:
            print(f"| {size} | {engine} | {solves:,} | {proofs:,} | {seconds:.1f} |")
    counts = ", ".join(f"{count:,} {size}" for size, count in total.instances.items())
    print(f"\nInstances, from seed {seed}: {counts}.")
    if total.highs:
        print("HiGHS: " + ", ".join(f"{count:,} {what}" for what, count in total.highs.items()))
    print(f"DISAGREEMENT\n{total.disagreement}" if total.disagreement else "No disagreement.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--seconds", type=float, help="start nothing after this (default: 30, without counts)")
    add("--small", type=int, help="how many small instances")
    add("--mid", type=int, help="how many mid-sized instances")
    add("--schedule", type=int, help="how many schedules")
    add("--seed", type=int, default=0, help="of the first instance of each size")
    add("--only", metavar="ENGINE", help="give every instance to this engine, or to `all`")
    add("--work", type=int, default=0, help="limit of a mid-sized solve (default: a million)")
    add("--highs", type=int, default=200, metavar="N", help="ask it of one in N; 0 for none")
    add("--jobs", type=int, default=len(os.sched_getaffinity(0)), help="workers side by side")
    add("--threads", type=int, default=1, help="of each solve")
    add("--build", type=Path, default=ROOT / "build", help="configured with -DDMCLP_TESTS=ON")
    options = parser.parse_args()
    counted = any(getattr(options, size) is not None for size in CHUNKS)
    options.seconds = options.seconds or (math.inf if counted else 30)
    for size in CHUNKS:
        setattr(options, size, (getattr(options, size) or 0) if counted else sys.maxsize)
    if not (options.build / "tests" / "soak").exists():
        parser.error(f"{options.build} has no tests/soak; build it with -DDMCLP_TESTS=ON")
    total = soak(options)
    report(total, options.seed)
    sys.exit(1 if total.disagreement else 0)


if __name__ == "__main__":
    main()
