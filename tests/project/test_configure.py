"""How the build finds its dependencies, and what it says if one is missing."""
import re
import shutil
from pathlib import Path

import pytest

from outside import ROOT, succeed
from support.programs import run


def configure(folder, *options, source=ROOT):
    return run("cmake", "-S", source, "-B", folder / "build", "-G", "Ninja", "-DBUILD_TESTING=OFF",
               *options, timeout=300)


def hiding_all_packages(empty_folder):
    """CMake's options for a machine that has a compiler and no libraries."""
    return [f"-DCMAKE_FIND_ROOT_PATH={empty_folder}", "-DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON",
            *(f"-DCMAKE_FIND_ROOT_PATH_MODE_{kind}=ONLY" for kind in ("INCLUDE", "LIBRARY", "PACKAGE"))]


def programs(folder):
    targets = succeed("ninja", "-C", folder / "build", "-t", "targets", "all")
    return {line.split(":")[0].removeprefix("bin/") for line in targets.splitlines() if line[:4] == "bin/"}


def test_every_missing_dependency_is_named_at_once_with_its_package(tmp_path):
    result = configure(tmp_path, *hiding_all_packages(tmp_path))
    assert result.status != 0
    for name, package in ("highway", "libhwy-dev"), ("zstd", "libzstd-dev"), ("gumbo", "libgumbo-dev"):
        assert f"{name} is missing: install the package {package} with apt-get" in result.errors


def test_googletest_is_required_only_if_the_tests_are_asked_for(tmp_path):
    library_alone = ["cmake", "-S", ROOT, "-B", tmp_path, "-DDOWSE_BUILD_TOOLS=OFF",
                     "-DDOWSE_highway_INCLUDE=/usr/include", *hiding_all_packages(tmp_path)]
    result = run(*library_alone)
    assert result.status == 0 and "the tests are not built, since GoogleTest is missing" in result.errors
    result = run(*library_alone, "-DBUILD_TESTING=ON")
    assert result.status != 0 and "gtest is missing: install the package libgtest-dev" in result.errors


def test_programs_and_install_rules_can_be_switched_off(tmp_path):
    off = [f"-DDOWSE_{name}=OFF" for name in ("BUILD_SEQ", "BUILD_OVERLAP", "BUILD_EXPLAIN", "INSTALL")]
    result = configure(tmp_path, *off)
    assert result.status == 0 and not re.search("httplib|gumbo|uchardet", result.text)
    assert programs(tmp_path) == {"dowse", "dowse-replace"}
    succeed("cmake", "--install", tmp_path / "build", "--prefix", tmp_path / "prefix")
    assert not (tmp_path / "prefix").exists()


def test_a_dependency_that_is_too_old_is_named(tmp_path):
    (tmp_path / "hwy-config.cmake").write_text("add_library(hwy::hwy INTERFACE IMPORTED)\n")
    (tmp_path / "hwy-config-version.cmake").write_text("set(PACKAGE_VERSION 0.17.0)\n")
    result = configure(tmp_path, "-DDOWSE_BUILD_TOOLS=OFF", f"-Dhwy_DIR={tmp_path}")
    assert result.status != 0 and "highway 0.17.0 is too old: 1.0.3 or later is needed" in result.errors


def test_an_enclosing_projects_targets_are_taken(tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.22)
        project(user CXX)
        add_library(hwy INTERFACE)
        find_library(archive libzstd.a REQUIRED)
        add_library(libzstd_static STATIC IMPORTED)
        set_target_properties(libzstd_static PROPERTIES IMPORTED_LOCATION ${{archive}})
        add_subdirectory({ROOT} dowse)
    """)
    result = configure(tmp_path, "-DDOWSE_BUILD_TOOLS=ON", source=tmp_path)
    assert result.status == 0
    assert "highway, from the enclosing project" in result.text
    assert "zstd, from the enclosing project" in result.text
    assert "libzstd.a" in succeed("ninja", "-C", tmp_path / "build", "-t", "commands", "dowse-grep")


@pytest.mark.parametrize("tools, message", [
    (["dnf", "make"], "setup: cmake is missing: install the package cmake with dnf\n"
                      "setup: c++ is missing: install the package gcc-c++ with dnf\n"),
    (["cmake", "c++"], "setup: make is missing: install it, and put it on PATH\n"),
    (["cmake", "clang++", "gmake"], "")])
def test_without_apt_setup_names_what_is_missing(tmp_path, tools, message):
    (tmp_path / "dirname").symlink_to(shutil.which("dirname"))
    for name in tools:
        (tmp_path / name).touch(mode=0o755)
    result = run(Path(shutil.which("bash")), ROOT / "scripts/setup", env={"PATH": str(tmp_path), "CXX": ""})
    assert (result.status, result.errors) == (1 if message else 0, message)
