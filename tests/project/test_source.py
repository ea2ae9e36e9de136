"""Builds the library alone from its source in other ways: shared, with Clang, and fetched."""
import re

import pytest

from outside import QUICK_BUILD, ROOT, build_with_cmake, build_with_pkg_config, make_repository, succeed


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    build, prefix = tmp_path_factory.mktemp("build"), tmp_path_factory.mktemp("prefix")
    succeed("cmake", "-S", ROOT, "-B", build, "-DCMAKE_CXX_COMPILER=clang++", "-DBUILD_SHARED_LIBS=ON",
            "-DDOWSE_BUILD_TOOLS=OFF", "-DBUILD_TESTING=OFF", "-DDOWSE_WERROR=ON", "-DCMAKE_BUILD_TYPE=None")
    succeed("cmake", "--build", build)
    succeed("cmake", "--install", build, "--prefix", prefix)
    return prefix


def test_the_shared_library_is_versioned_and_needs_only_the_runtime(shared):
    dynamic = succeed("readelf", "--dynamic", next(shared.rglob("libdowse.so")))
    assert "soname: [libdowse.so.3]" in dynamic
    # Under any other name, installing it could overwrite the file that programs with an older soname load.
    assert next(shared.rglob("libdowse.so")).resolve().name.startswith("libdowse.so.3.")
    needed = set(re.findall(r"Shared library: \[(.*?)\.so", dynamic))
    assert "libc" in needed and needed <= {"libc", "libm", "libstdc++", "libgcc_s", "ld-linux-x86-64"}


def test_the_shared_library_exports_only_the_api(shared):
    listing = succeed("nm", "--dynamic", "--defined-only", "--demangle", next(shared.rglob("libdowse.so")))
    names = set(re.findall(r"^\w+ [^A] ([^(\[@\n]+)", listing, re.M))
    headers = "".join(path.read_text() for path in (ROOT / "include/dowse").glob("*.h*"))
    inline_code_calls = {"dowse::detail::PatternList::add", "dowse::detail::PatternList::reserve",
                         "dowse::Matches::DeleteCursor::operator",
                         "dowse::detail::StreamState::Delete::operator"}
    assert {"dowse::find", "dowse_memmem"} | inline_code_calls <= names
    for name in names - inline_code_calls:
        assert re.fullmatch(r"dowse_\w+|dowse::(\w+|[A-Z]\w+::[~\w=]+)", name)
        assert name.split("::")[-1] + "(" in headers, name


@pytest.mark.parametrize("language, compiler", [("CXX", "g++"), ("C", "clang")])
def test_programs_link_to_the_shared_library(shared, language, compiler, tmp_path):
    build_with_pkg_config(tmp_path, language, compiler, shared)
    assert "libdowse.so.3" in succeed("readelf", "--dynamic", tmp_path / "user")


def test_find_package_finds_the_shared_library(shared, tmp_path):
    build_with_cmake(tmp_path, "C", "find_package(dowse REQUIRED)", f"-DCMAKE_PREFIX_PATH={shared}")


def test_fetch_content_builds_the_library_alone(tmp_path, tmp_path_factory):
    repository = make_repository(tmp_path_factory.mktemp("repository"))
    build_with_cmake(tmp_path, "CXX", f"""
        include(FetchContent)
        FetchContent_Declare(dowse GIT_REPOSITORY file://{repository} GIT_TAG main)
        FetchContent_MakeAvailable(dowse)
    """, *QUICK_BUILD, "-DBUILD_SHARED_LIBS=ON")
    cache = (tmp_path / "build/CMakeCache.txt").read_text()
    assert "hwy_DIR" in cache and not re.search("utf8proc|fmt_DIR|GTest", cache)
