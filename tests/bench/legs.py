"""Hard proofs that are stopped and resumed: the work repeated, and what saving a search costs."""

import argparse
import json
import shutil
import signal
import subprocess
import time
from pathlib import Path
from typing import Any, Optional

from cases import Case, named
from harness import PROGRAM, Table, data_folder, duration, megabytes, run_parts

# A schedule, beside the instances that cases.py names.
ONE_MOVE = Case("gradual-50x6-one-move", ["synthetic/gradual-50x6.h5", "--max-moves", 1])

# None is proven in minutes. The second leaves so many large nodes that its tree fills.
# Each has its engine, and its seconds.
OPEN = (("sparse-100", "auto", 30), ("gradual-1000", "scores", 150))


def start(case: Case, output: Path, *options: object) -> "subprocess.Popen[str]":
    command = [PROGRAM, "solve", *case.arguments, "-o", output, "--resume", "--json", *options]
    return subprocess.Popen(
        [*map(str, command), "--threads", "1"],
        cwd=data_folder(),
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
    )


def cpu_seconds(process: "subprocess.Popen[str]") -> float:
    """Of all its threads. Legs are measured in this, so that a busy machine does not cut them."""
    threads = Path(f"/proc/{process.pid}/task").glob("*/schedstat")
    try:
        return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9
    except (FileNotFoundError, ProcessLookupError):
        return 0


def run_leg(process: "subprocess.Popen[str]", seconds: float, number: int) -> tuple[float, Any]:
    """Sends the signal after so much CPU time. Gives the time used, and the result if it ended."""
    used, is_sent = 0.0, False
    while process.poll() is None:
        used = max(used, cpu_seconds(process))
        if used >= seconds and not is_sent:
            process.send_signal(number)
            is_sent = True
        time.sleep(0.003)
    printed = process.communicate()[0]
    return used, json.loads(printed) if process.returncode == 0 else None


def in_legs(
    case: Case, output: Path, seconds: float, number: int, most: int = 1
) -> tuple[int, float, Any]:
    """Gives the legs, their CPU time, and the result. A leg that is killed has saved ten times."""
    period = seconds / 10 if number == signal.SIGKILL else 5
    legs, total = 0, 0.0
    result: Optional[dict[str, Any]] = None
    while not result:
        legs += 1
        limit = seconds if legs < most else float("inf")
        used, result = run_leg(start(case, output, "--checkpoint", period), limit, number)
        total += used
    output.unlink()
    return legs, total, result


def cost_of_a_start(case: Case, output: Path) -> float:
    """The CPU time to load the program, read the input, presolve, and write the result."""
    used = run_leg(start(case, output, "--work-limit", 1), float("inf"), signal.SIGUSR1)[0]
    output.unlink()
    return used


def legs(options: argparse.Namespace, folder: Path) -> None:
    columns = ["Instance", "Unbroken", "Ended by", "Legs", "CPU time", "Less the starts"]
    table = Table("A proof in legs", columns)
    for name in options.instances.split(","):
        case = ONE_MOVE if name == ONE_MOVE.name else named(name, folder)
        output = folder / "legs.h5"
        _, seconds, whole = in_legs(case, output, float("inf"), signal.SIGUSR1)
        starting = min(cost_of_a_start(case, output) for _ in range(3))
        for number in signal.SIGUSR1, signal.SIGKILL:
            leg = seconds / options.legs
            count, total, result = in_legs(case, output, leg, number, options.legs)
            assert (result["status"], result["integral"]) == ("optimal", whole["integral"])
            net = (total - count * starting) / (seconds - starting)
            ratios = (f"{ratio:.2f} times" for ratio in (total / seconds, net))
            table.add(name, duration(seconds), number.name, count, *ratios)


def time_save(folder: Path) -> Optional[float]:
    """How long the draft of a search lasts, if there is one now."""
    began = time.perf_counter()
    if not any(folder.glob("draft-tree-*")):
        return None
    while any(folder.glob("draft-tree-*")):
        time.sleep(0.0005)
    return time.perf_counter() - began


def saving(options: argparse.Namespace, folder: Path) -> None:
    columns = ["Instance", "Run", "Saved search", "Saves", "Time in them", "From USR1 to exit"]
    table = Table("Saving a search", columns)
    for name, engine, length in OPEN:
        saved, saves = folder / "open.h5.unfinished", []
        process = start(named(name, folder), folder / "open.h5", "--engine", engine)
        end = time.perf_counter() + length
        while time.perf_counter() < end:
            if (seconds := time_save(saved)) is not None:
                saves.append(seconds)
            time.sleep(0.001)
        signalled = time.perf_counter()
        process.send_signal(signal.SIGUSR1)
        process.communicate()
        delay = time.perf_counter() - signalled
        assert process.returncode == 75, f"{name} was proven too soon"
        size = megabytes(sum(tree.stat().st_size for tree in saved.glob("tree-*")))
        share = f"{sum(saves) / length:.2%}"
        label = f"{name}, `--engine {engine}`"
        table.add(label, duration(length), size, len(saves), share, duration(delay))
        shutil.rmtree(saved)


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("--instances", default="uniform-80,gradual-200,bronx-50", help="for legs")
    parser.add_argument("--legs", type=int, default=12, help="into which a proof is cut")
    run_parts(__doc__, {"legs": legs, "saving": saving}, parser)
