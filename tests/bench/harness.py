"""What the benchmarks share: running and timing the program, the reference rows, and the table.

DMCLP names the binary (default: build/dmclp), and DMCLP_DATA the folder of reference instances.
With DMCLP_PUBLISH=1, each table also replaces its own in docs/benchmarks.md.
Peak memory comes from GNU time (Debian: time), since a child of Python inherits Python's own peak.

    table = Table("Reading tables")
    timing = repeat(lambda: dmclp("solve", "big.h5", "--json"))
    table.add("A big table", timing)
"""

import argparse
import csv
import json
import os
import re
import shlex
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Iterator, Mapping, Optional, Sequence

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("DMCLP", ROOT / "build" / "dmclp")).resolve()
MANUAL = ROOT / "docs" / "benchmarks.md"
MPI_AS_ROOT = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}


@dataclass(frozen=True)
class Run:
    wall: float  # seconds
    cpu: float  # seconds, over all threads and child processes
    peak: int  # bytes resident in the largest process
    stdout: str
    stderr: str

    def objects(self) -> list[dict[str, Any]]:
        """The lines that --json printed."""
        return [json.loads(line) for line in self.stdout.splitlines()]


@dataclass(frozen=True)
class Timing:
    """Repeats of one command: the median times, and the largest peak."""

    runs: Sequence[Run]

    @property
    def wall(self) -> float:
        return statistics.median(one.wall for one in self.runs)

    @property
    def cpu(self) -> float:
        return statistics.median(one.cpu for one in self.runs)

    @property
    def peak(self) -> int:
        return max(one.peak for one in self.runs)

    def __str__(self) -> str:
        return spread([one.wall for one in self.runs])


def run(
    command: Sequence[object],
    cwd: Optional[Path] = None,
    env: Optional[Mapping[str, str]] = None,
    codes: Sequence[int] = (0,),
    timeout: Optional[float] = None,
) -> Run:
    """Times a command. Any exit code but `codes` ends the benchmark, with the command's message."""
    words = [str(word) for word in command]
    with tempfile.NamedTemporaryFile("r") as usage:
        start = time.perf_counter()
        with subprocess.Popen(
            ["time", "--quiet", "--format=%U %S %M", "--output", usage.name, *words],
            cwd=cwd,
            env={**os.environ, **MPI_AS_ROOT, **(env or {})},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        ) as process:
            try:
                stdout, stderr = process.communicate(timeout=timeout)
            except (subprocess.TimeoutExpired, KeyboardInterrupt):
                os.killpg(process.pid, signal.SIGKILL)
                raise
        wall = time.perf_counter() - start
        if process.returncode not in codes:
            sys.exit(f"{shlex.join(words)} ended with {process.returncode}:\n{stderr}")
        user, system, kilobytes = usage.read().split()
    return Run(wall, float(user) + float(system), 1024 * int(kilobytes), stdout, stderr)


def dmclp(*arguments: object, ranks: int = 0, program: Path = PROGRAM, **settings: Any) -> Run:
    """Times the program, alone or on `ranks` MPI ranks. The settings are those of `run`."""
    launcher = ["mpirun", "--oversubscribe", "--bind-to", "none", "-n", ranks] if ranks else []
    return run([*launcher, program, *arguments], **settings)


def repeat(once: Callable[[], Run], times: int = 3) -> Timing:
    return Timing([once() for _ in range(times)])


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="dmclp-bench-") as folder:
        yield Path(folder)


def write_sweep(path: Path, **keys: object) -> Path:
    path.write_text("".join(f"{key} = {value}\n" for key, value in keys.items()))
    return path


def data_folder() -> Path:
    if not os.environ.get("DMCLP_DATA"):
        sys.exit("Set DMCLP_DATA to the folder that holds reference_values.csv.")
    return Path(os.environ["DMCLP_DATA"]).resolve()


@dataclass(frozen=True)
class Reference:
    arguments: Sequence[str]  # of `dmclp solve`, run in the data folder
    integral: float
    proven: bool  # or only the best known


def references() -> dict[str, Reference]:
    with open(data_folder() / "reference_values.csv", newline="") as table:
        return {
            row["name"]: Reference(
                shlex.split(row["arguments"]), float(row["integral"]), row["standing"] == "proven"
            )
            for row in csv.DictReader(table)
        }


def figure(value: float) -> str:
    """Three significant digits, or a whole number."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def duration(seconds: float) -> str:
    if seconds < 1e-3:
        return f"{figure(seconds * 1e6)} µs"
    return f"{figure(seconds * 1e3)} ms" if seconds < 1 else f"{figure(seconds)} s"


def percent(share: float) -> str:
    return f"{100 * share:.3g}%"


def spread(seconds: Sequence[float]) -> str:
    """The median of repeated timings, and their range."""
    median = duration(statistics.median(seconds))
    if len(seconds) == 1:
        return median
    return f"{median} ({duration(min(seconds))} to {duration(max(seconds))})"


def megabytes(size: float) -> str:
    return f"{figure(size / 1e6)} MB"


class Table:
    """A Markdown table, printed a row at a time so that a stopped benchmark loses nothing."""

    def __init__(self, title: str, columns: Sequence[str] = ("Measure", "Result")):
        self.title = title
        self.lines = ["| " + " | ".join(columns) + " |", "|---" * len(columns) + "|"]
        print(f"\n### {title}\n", *self.lines, sep="\n", flush=True)

    def add(self, *cells: object) -> None:
        self.lines.append("| " + " | ".join(map(str, cells)) + " |")
        print(self.lines[-1], flush=True)
        if os.environ.get("DMCLP_PUBLISH"):
            self.publish()

    def publish(self) -> None:
        """Replaces the first table under the manual's heading of the same title."""
        text = MANUAL.read_text()
        section = rf"^#+ {re.escape(self.title)}\n(?:(?![|#]).*\n)*((?:\|.*\n)+)"
        old = re.search(section, text, re.M)
        if not old:
            sys.exit(f"{MANUAL} has no table under a heading '{self.title}'.")
        table = "".join(line + "\n" for line in self.lines)
        MANUAL.write_text(text[: old.start(1)] + table + text[old.end(1):])


def run_parts(
    description: Optional[str],
    parts: Mapping[str, Callable[[argparse.Namespace, Path], None]],
    parser: Optional[argparse.ArgumentParser] = None,
) -> None:
    """The command line of a benchmark of several tables. Each part gets a scratch folder."""
    parser = parser or argparse.ArgumentParser()
    parser.description = description
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(parts)}; or all")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part {', '.join(unknown)}; choose from {', '.join(parts)}")
    for name in options.parts or parts:
        with scratch() as folder:
            parts[name](options, folder)
