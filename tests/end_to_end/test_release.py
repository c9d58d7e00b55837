"""What was written against a release keeps working."""

import json
import re
import subprocess

import pytest
from conftest import PROGRAM, ROOT
from interface import names_of
from test_install import cached

RELEASES = sorted((ROOT / "tests" / "formats").glob("release-*"))
EACH_RELEASE = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


@EACH_RELEASE
def test_every_flag_and_field_is_still_there(tmp_path, release):
    present = names_of(PROGRAM, tmp_path)
    released = json.loads((release / "names.json").read_text())
    assert len(released) > 25
    for output, text in released.items():
        names = text.split()
        assert set(names) <= set(present[output]), output
        if "--csv" in output:
            assert present[output][: len(names)] == names, "new columns go at the end"


@pytest.mark.skipif(cached("DMCLP_SANITIZE") != "OFF", reason="needs the folder of a plain build")
@pytest.mark.parametrize("headers", [*RELEASES, ROOT / "include"], ids=lambda path: path.name)
def test_its_example_runs_on_the_new_library(tmp_path, headers):
    library = PROGRAM.parent / "libdmclp.so.0"
    example = RELEASES[0] / "solve.c"  # which 0.2.0 kept as it was
    compiler = ["cc", "-std=c11", "-Wall", "-Werror", f"-I{headers}", example, library]
    subprocess.run([*compiler, f"-Wl,-rpath,{library.parent}", "-o", tmp_path / "old"], check=True)
    done = subprocess.run([tmp_path / "old"], capture_output=True, text=True, check=True)
    assert done.stdout == "optimal, objective 10\nfrom 0 to 8, open: 3\nfrom 8 to 24, open: 0 1\n"
    assert done.stderr.endswith("so far: 10, and at most 10\n")


@EACH_RELEASE
def test_its_declarations_agree_with_the_new_header(tmp_path, release):
    """C refuses a second declaration of a function that differs from the first."""
    old = re.sub(r"/\*.*?\*/", "", (release / "dmclp.h").read_text(), flags=re.S)
    functions = re.findall(r"^(?!typedef)(\w[\w *]*?\b(dmclp_\w+)\([^;]*;)", old, re.M)
    assert len(functions) > 15
    uses = "".join(f"(void){name};" for _, name in functions)
    again = "\n".join(declaration for declaration, _ in functions)
    (tmp_path / "again.c").write_text(f"#include <dmclp.h>\nvoid use(void) {{{uses}}}\n{again}\n")
    subprocess.run(["cc", "-fsyntax-only", f"-I{ROOT}/include", tmp_path / "again.c"], check=True)


def structs(header):
    text = " ".join(re.sub(r"/\*.*?\*/", "", header.read_text(), flags=re.S).split())
    return set(re.findall(r"typedef struct \{.*?\} \w+;", text))


def test_the_structs_that_callers_allocate_keep_their_size():
    assert set() < structs(RELEASES[-1] / "dmclp.h") <= structs(ROOT / "include" / "dmclp.h")
