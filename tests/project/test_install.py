"""Installs the build outside the checkout, and uses it as another project would."""
import os
import re
from pathlib import Path

import pytest

from outside import PROGRAMS, SOURCES, build_with_cmake, build_with_pkg_config, check_main_jobs, succeed


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    succeed("cmake", "--install", os.environ["DOWSE_BUILD"], "--prefix", folder)
    return folder


@pytest.mark.parametrize("language, release", [("CXX", "1.0"), ("C", "2.0")])
def test_find_package_builds_a_program_written_for_any_release(prefix, language, release, tmp_path):
    build_with_cmake(tmp_path, language, f"find_package(dowse {release} REQUIRED)",
                     f"-DCMAKE_PREFIX_PATH={prefix}")


def test_pkg_config_builds_a_program_in_c99(prefix, tmp_path):
    build_with_pkg_config(tmp_path, "C", "cc", prefix)


def test_pkg_config_builds_a_program_without_exceptions(prefix, tmp_path):
    build_with_pkg_config(tmp_path, "CXX", os.environ["CXX"], prefix, "-fno-exceptions")


def test_the_c_program_calls_every_function_of_the_header(prefix):
    """The same program is linked to the shared library, so no function can be left out of its exports."""
    call = re.compile(r"\b(dowse_\w+)\(")
    header = (prefix / "include/dowse/dowse.h").read_text()
    assert set(call.findall(header)) == set(call.findall(SOURCES["C"][1]))


def test_every_program_is_installed_with_its_manual(prefix):
    for name in PROGRAMS:
        assert succeed(prefix / "bin" / name, "--version").startswith(name)
        assert (prefix / f"share/man/man1/{name}.1").is_file()


def test_the_programs_do_their_main_jobs(prefix, tmp_path):
    check_main_jobs(prefix / "bin", tmp_path)


def test_the_environment_caps_the_instruction_set(prefix):
    assert "scalar" in succeed(prefix / "bin/dowse", "--version", env={"DOWSE_SIMD": "scalar"})
    assert "avx512" not in succeed(prefix / "bin/dowse", "--version", env={"DOWSE_SIMD": "avx2"})


def test_avx512_is_used_where_the_cpu_has_it(prefix):
    """The kernels' tests run only the instruction sets that the CPU has, so this skip is their notice too."""
    if "avx512bw" not in Path("/proc/cpuinfo").read_text():
        pytest.skip("this CPU lacks AVX-512, so no kernel's AVX-512 version was tested")
    assert "avx512" in succeed(prefix / "bin/dowse", "--version", env={"DOWSE_SIMD": "avx512"})
