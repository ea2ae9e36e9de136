"""Installs the build outside the checkout, and uses it as another project would."""
import os
import shlex

import pytest

from support.programs import run

PROGRAM = """
#include <dowse/classic.hpp>
#include <dowse/dowse.hpp>
#include <iostream>
int main() { std::cout << dowse::find("an owl", "owl") << dowse::Finder::any_of({"a", "o"}).count("an owl"); }
"""
PROJECT = """
cmake_minimum_required(VERSION 3.22)
project(user CXX)
find_package(dowse 1.0 REQUIRED)
add_executable(user user.cpp)
target_link_libraries(user dowse::dowse)
"""


def succeed(*command, **options):
    result = run(*command, **options)
    assert result.status == 0, result.text + result.errors
    return result.text


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    succeed("cmake", "--install", os.environ["DOWSE_BUILD"], "--prefix", folder)
    return folder


def test_find_package_builds_a_program(prefix, tmp_path):
    (tmp_path / "user.cpp").write_text(PROGRAM)
    (tmp_path / "CMakeLists.txt").write_text(PROJECT)
    succeed("cmake", "-S", tmp_path, "-B", tmp_path / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    succeed("cmake", "--build", tmp_path / "build")
    run(tmp_path / "build/user").expect("32")


def test_pkg_config_builds_a_program(prefix, tmp_path):
    folder = next(prefix.rglob("dowse.pc")).parent
    search_path = {"PKG_CONFIG_PATH": str(folder)}
    flags = shlex.split(succeed("pkg-config", "--cflags", "--libs", "dowse", env=search_path))
    succeed(os.environ["CXX"], "-std=c++20", "-xc++", "-", "-o", tmp_path / "user", *flags, stdin=PROGRAM)
    run(tmp_path / "user", env={"LD_LIBRARY_PATH": str(folder.parent)}).expect("32")


def test_every_program_is_installed_with_its_manual(prefix):
    for name in ("dowse", "dowse-replace", "dowse-seq", "dowse-overlap", "dowse-explain"):
        assert succeed(prefix / "bin" / name, "--version").startswith(name)
        assert (prefix / f"share/man/man1/{name}.1").is_file()


def test_the_environment_caps_the_instruction_set(prefix):
    assert "scalar" in succeed(prefix / "bin/dowse", "--version", env={"DOWSE_SIMD": "scalar"})
    assert "avx512" not in succeed(prefix / "bin/dowse", "--version", env={"DOWSE_SIMD": "avx2"})
