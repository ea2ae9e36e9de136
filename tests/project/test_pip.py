"""Installs the Python package with pip, outside the checkout and without a package index.

The builds share a compiler cache, to be quick.
"""
import sys

import pytest

from outside import QUICK_BUILD, make_repository, succeed
from support.programs import run

SEARCH = "import dowse; print(dowse.Finder.any_of(['owl', 'wren']).find('\u044f wren').begin, dowse.__file__)"
# An isolated build takes setuptools from Debian's wheels, and the other from Debian's installed packages.
ISOLATION = {"isolated": ["--find-links=/usr/share/python-wheels"],
             "on Debian's packages": ["--no-build-isolation"]}


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    return make_repository(tmp_path_factory.mktemp("repository"))


@pytest.fixture(scope="module")
def pip(tmp_path_factory):
    scratch = tmp_path_factory.mktemp("pip")
    env = {"PYTHONPATH": "", "PIP_NO_CACHE_DIR": "1",
           "TMPDIR": str(scratch), "CCACHE_DIR": str(scratch / "cache"),
           "CCACHE_BASEDIR": str(tmp_path_factory.getbasetemp()),
           "CMAKE_ARGS": " ".join([*QUICK_BUILD, "-DCMAKE_CXX_COMPILER_LAUNCHER=ccache"])}
    return lambda python, *arguments: succeed(python, "-m", "pip", *arguments, "--no-index", env=env)


@pytest.fixture
def python(tmp_path):
    succeed(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", tmp_path / "venv")
    return tmp_path / "venv/bin/python"


def check_installed(python, tmp_path):
    assert succeed(python, "-I", "-c", SEARCH).startswith(f"2 {tmp_path}/venv/")
    (tmp_path / "text").write_text("owl owl")
    script = "import dowse.dask; print(dowse.dask.count('text', 'owl'))"
    run(python, "-I", "-c", script, cwd=tmp_path).expect("2\n")


@pytest.mark.parametrize("isolation", ISOLATION)
def test_it_installs_from_git(pip, python, repository, isolation, tmp_path):
    pip(python, "install", f"git+file://{repository}", *ISOLATION[isolation])
    check_installed(python, tmp_path)


def test_it_installs_from_a_wheel_with_its_types(pip, python, repository, tmp_path):
    pip(python, "wheel", f"git+file://{repository}", "--no-build-isolation", "--wheel-dir", tmp_path)
    pip(python, "install", next(tmp_path.glob("dowse-*.whl")))
    check_installed(python, tmp_path)
    script = "import dowse\nreveal_type(next(dowse.Finder('a', mode='all').matches('a')).begin)"
    report = run("mypy", "--python-executable", python, "-c", script, cwd=tmp_path,
                 env={"PYTHONPATH": ""}).text
    assert '"builtins.int"' in report and 'Argument "mode"' in report and "Found 1 error" in report
