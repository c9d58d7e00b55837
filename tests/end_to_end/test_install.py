"""The build under test as others receive it: installed, packaged, archived and cloned."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from conftest import MPI_SETTINGS, PROGRAM, ROOT

BUILD = PROGRAM.parent
EXAMPLE = ROOT / "examples" / "solve.c"
CONSUMER = f"""
cmake_minimum_required(VERSION 3.18)
project(consumer C)
find_package(dmclp 0.1 REQUIRED)
add_executable(example "{EXAMPLE}")
target_link_libraries(example PRIVATE dmclp::dmclp)
"""
SOLVE_IN_PYTHON = f"""
import dmclp, importlib.resources
assert (importlib.resources.files(dmclp) / "py.typed").is_file()
result = dmclp.solve({str(ROOT / "datasets" / "example1.h5")!r})
print(result.status, result.integral, dmclp.__file__)
"""


def cached(name):
    cache = BUILD / "CMakeCache.txt"
    found = cache.exists() and re.search(rf"^{name}:\w+=(.*)$", cache.read_text(), re.M)
    return found and found[1]


pytestmark = pytest.mark.skipif(
    cached("DMCLP_SANITIZE") != "OFF", reason="needs the folder of a plain build"
)


def run(*command, cwd=None, **variables):
    """Runs a command with none of the settings that point at the build under test."""
    if not shutil.which(str(command[0])):
        pytest.skip(f"{command[0]} is not installed")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("DMCLP")}
    done = subprocess.run(
        [str(word) for word in command],
        cwd=cwd,
        env={**inherited, **MPI_SETTINGS, **variables},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def check_quick_start(tree, folder, program, **variables):
    output = run(tree / "jobs" / "quickstart.sh", cwd=folder, **variables)
    assert re.search(r"\b534\b", output) and re.search(r"\b267\b", output)
    table = run(program, "report", folder / "results" / "quickstart.h5", "--csv", "instances")
    assert table.count(",optimal,") == 1000


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """An installation that has been moved, so that it cannot rely on where it was made."""
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


@pytest.fixture(scope="module")
def libraries(prefix):
    return prefix / cached("CMAKE_INSTALL_LIBDIR")


def test_library_exports_the_header_and_nothing_else(prefix, libraries):
    declared = re.findall(r"\b(dmclp_\w+)\(", (prefix / "include" / "dmclp.h").read_text())
    exported = run("nm", "-D", "--defined-only", "--format=posix", libraries / "libdmclp.so")
    functions = {name for name in declared if not name.endswith("_fn")}
    assert {line.split()[0] for line in exported.splitlines()} == functions


def test_library_is_versioned_and_links_no_mpi(libraries):
    dynamic = run("readelf", "--dynamic", libraries / "libdmclp.so")
    assert "[libdmclp.so.0]" in dynamic and "[libmpi" not in dynamic


def test_example_builds_by_find_package(prefix, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(CONSUMER)
    run("cmake", "-S", tmp_path, "-B", tmp_path / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", tmp_path / "build")
    assert "optimal" in run(tmp_path / "build" / "example")


def test_example_builds_by_pkg_config(libraries, tmp_path):
    search = str(libraries / "pkgconfig")
    flags = run("pkg-config", "--cflags", "--libs", "dmclp", PKG_CONFIG_PATH=search).split()
    run("cc", EXAMPLE, "-o", tmp_path / "example", *flags)
    assert "optimal" in run(tmp_path / "example", LD_LIBRARY_PATH=str(libraries))


def check_python_package(python, place, **variables):
    output = run(python, "-c", SOLVE_IN_PYTHON, cwd="/", **variables)
    assert output.startswith(f"optimal 534.0 {place}")


def test_python_package_is_installed(prefix):
    packages = prefix / cached("DMCLP_PYTHON_DIR")
    check_python_package(sys.executable, packages, PYTHONPATH=str(packages))


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is no git checkout")
def test_pip_builds_a_wheel_from_a_git_url_without_mpi(tmp_path):
    builder = os.environ.get("DMCLP_WHEEL_PYTHON")
    if builder:
        assert shutil.which(builder)
    else:
        for module in "scikit_build_core", "pip":
            pytest.importorskip(module)
    pip, offline = ["-m", "pip"], ["--no-index", "--no-deps", "--no-cache-dir"]
    unoptimised = "-DCMAKE_C_FLAGS_RELEASE=-O0 -DDMCLP_VECTORS=OFF"
    run(
        *[builder or sys.executable, *pip, "wheel", *offline, "--no-build-isolation"],
        f"git+{ROOT.as_uri()}",
        cwd=tmp_path,
        CMAKE_ARGS=f"{unoptimised} -DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON",
    )
    (wheel,) = tmp_path.glob("dmclp-*-py3-none-*.whl")
    python = tmp_path / "new" / "bin" / "python"
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", tmp_path / "new")
    run(python, *pip, "install", *offline, "--ignore-installed", wheel)
    check_python_package(python, tmp_path / "new")


def test_without_mpi_the_program_is_left_out_unless_it_is_asked_for(tmp_path):
    configure = ["cmake", "-S", ROOT, "-B", tmp_path, "-DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON"]
    run(*configure)
    targets = run("cmake", "--build", tmp_path, "--target", "help")
    assert "dmclp_python" in targets and "dmclp_commands" not in targets
    done = subprocess.run([*configure, "-DDMCLP_PROGRAM=ON"], capture_output=True, text=True)
    assert done.returncode != 0 and "MPI was not found" in done.stderr


def test_man_page_has_every_word_of_the_help(prefix):
    program = prefix / "bin" / "dmclp"
    page = run("man", "--local-file", prefix / "share/man/man1/dmclp.1", MANWIDTH="1000").split()
    commands = re.findall(r"^  ([a-z]+) ", run(program, "--help"), re.M)
    assert "solve" in commands
    for command in commands:
        words = {word.rstrip(":") for word in run(program, command, "--help").split()[1:]}
        assert words <= {word.rstrip(":") for word in page}


def test_citation_names_this_version():
    version = run(PROGRAM, "--version").split()[1]
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text()


def test_a_conda_environment_on_the_path_is_passed_over(tmp_path):
    conda = tmp_path / "conda"
    for folder in ("bin", "conda-meta", "lib/cmake/hdf5"):
        (conda / folder).mkdir(parents=True)
    (conda / "lib/cmake/hdf5/hdf5-config.cmake").write_text('message(FATAL_ERROR "from conda")')
    for tool in ("h5cc", "mpicc", "mpiexec"):
        (conda / "bin" / tool).symlink_to(shutil.which("false"))
    run("cmake", "-S", ROOT, "-B", tmp_path / "build", PATH=f"{conda}/bin:{os.environ['PATH']}")
    assert str(conda) not in (tmp_path / "build" / "CMakeCache.txt").read_text()


def test_main_job_runs_twice_from_the_deb(tmp_path):
    run("dpkg-shlibdeps", "--version")
    run("file", "--version")
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    (package,) = tmp_path.glob("dmclp_*.deb")
    depends = run("dpkg-deb", "--field", package, "Depends")
    assert all(name in depends for name in ("openmpi-bin", "libhdf5", "libc6"))
    run("dpkg-deb", "--extract", package, tmp_path)
    for _ in range(2):
        check_quick_start(tmp_path / "usr/share/dmclp", tmp_path, tmp_path / "usr/bin/dmclp")
    packages = tmp_path / "usr/lib/python3/dist-packages"
    check_python_package(sys.executable, packages, PYTHONPATH=str(packages))


def test_main_job_runs_from_the_source_archive(tmp_path):
    run("cpack", "--config", BUILD / "CPackSourceConfig.cmake", "-B", tmp_path)
    (archive,) = tmp_path.glob("dmclp-*.tar.gz")
    assert not re.search(r"CMakeCache|/\.git/|__pycache__", run("tar", "-tf", archive))
    run("tar", "-xf", archive, cwd=tmp_path)
    tree = (tmp_path / archive.name.removesuffix(".tar.gz")).rename(tmp_path / "with a space")
    # Optimising takes most of a build's time, and the .deb has shown the optimised program.
    check_quick_start(tree, tmp_path, tree / "build" / "dmclp", CMAKE_BUILD_TYPE="None")


@pytest.mark.parametrize("script", ["jobs/quickstart.sh", "tests/run.sh"])
def test_a_failed_install_says_what_to_install_or_load(script, tmp_path):
    for tool in ("dpkg-query", "apt-get", "sudo", "cmake"):
        (tmp_path / tool).symlink_to(shutil.which("false"))
    settings = {"PATH": f"{tmp_path}:{os.environ['PATH']}", "DMCLP_BUILD": tmp_path / "build"}
    done = subprocess.run(
        [ROOT / script], env=settings, stdin=subprocess.DEVNULL, capture_output=True, text=True
    )
    assert done.returncode == 1
    assert re.search(r"apt-get install .*libhdf5-dev.*\n.*load modules", done.stderr)
