"""Lists the names that users' scripts rely on: flags, and the fields of every kind of output.

    python3 interface.py PROGRAM > names.json      # keeps those of a release
"""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import h5py

ROOT = Path(__file__).resolve().parents[2]
SWEEP = """family = uniform
sites = 6, 8
points = 20
k = 2
intervals = 2
density = 0.5
replicates = 2
method = exact, separation
"""
TABLES = [
    *("--points", ROOT / "datasets/villages.csv", "--sites", ROOT / "datasets/stations.csv"),
    *"--weight day,night --radius 3000 --outer-radius 6000 -k 3".split(),
]
WRITERS = [
    "solve valley.h5 -o plan.h5",
    "generate study.sweep -o ensemble.h5",
    "sweep study.sweep -o study.h5",
    "solve ensemble.h5 -o members.h5",
    "report plan.h5 --geojson plan.geojson",
]
JSON = [
    "solve valley.h5 --json",
    "solve valley.h5 --method separation --json",
    "solve ensemble.h5 --json",
    "sweep study.sweep --json",
    "evaluate valley.h5 --open North,East --compare --json",
    "curve valley.h5 -k 3 --json",
    "curve valley.h5 --target 50 --json",
    "solve ensemble.h5 --instance 0,1 --common --json",
]
CSV = [
    *(f"report study.h5 --csv {name}" for name in ("instances", "intervals", "summary")),
    *(f"report plan.h5 --csv {name}" for name in ("sites", "points", "service", "moves")),
    "report members.h5 --csv frequencies",
    "compare study.h5 --csv",
    "curve valley.h5 -k 3 --csv",
    "scaling study.h5 --csv",
]


def json_fields(value, path=""):
    if isinstance(value, list):
        return {field for item in value for field in json_fields(item, path)}
    if isinstance(value, dict):
        return {field for key in value for field in json_fields(value[key], f"{path}/{key}")}
    return {path}


def hdf5_fields(path):
    with h5py.File(path) as file:
        names = ["/"]
        file.visit(names.append)
        return {*names, *(f"{name}@{key}" for name in names for key in file[name].attrs)}


def names_of(program, folder):
    """For each command line or file, its names. CSV columns are in their order."""

    def run(*words):
        command = [program, *map(str, words)]
        return subprocess.run(command, cwd=folder, check=True, capture_output=True).stdout.decode()

    (folder / "study.sweep").write_text(SWEEP)
    run("import", *TABLES, "-o", "valley.h5")
    for line in WRITERS:
        run(*line.split())
    names = {path.name: hdf5_fields(path) for path in folder.glob("*.h5")}
    names["plan.geojson"] = json_fields(json.loads((folder / "plan.geojson").read_text()))
    for line in JSON:
        names[line] = json_fields([json.loads(text) for text in run(*line.split()).splitlines()])
    for command in re.findall(r"^  ([a-z]+) ", run("--help"), re.M):
        flags = re.findall(r"^  (?:(-\w), )?(--?[\w-]+)", run(command, "--help"), re.M)
        names[f"{command} --help"] = {flag for pair in flags for flag in pair if flag}
    listed = {key: sorted(found) for key, found in sorted(names.items())}
    return listed | {line: run(*line.split()).splitlines()[0].split(",") for line in CSV}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        found = names_of(Path(sys.argv[1]).resolve(), Path(scratch))
    print(json.dumps({key: " ".join(names) for key, names in found.items()}, indent=2))
