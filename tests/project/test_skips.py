"""In CI no test skips itself in silence, whichever framework runs it."""
import sys

import pytest

from outside import ROOT, succeed
from support.programs import run

EXPECTED, UNEXPECTED = "this CPU lacks wings", "needs a tool"


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    """A small project on the real harness, whose tests all skip for the reason that REASON gives."""
    folder = tmp_path_factory.mktemp("skips")
    (folder / "test_a.py").write_text("import os, pytest\ndef test_a(): pytest.skip(os.environ['REASON'])")
    (folder / "a.test.js").write_text("require('node:test')('a', {skip: process.env.REASON}, () => {});")
    (folder / "a_test.cpp").write_text(
        '#include <gtest/gtest.h>\nTEST(A, B) { GTEST_SKIP() << std::getenv("REASON"); }')
    (folder / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.22)
        project(skips CXX)
        enable_testing()
        find_package(GTest CONFIG REQUIRED)
        add_library(dep::gtest ALIAS GTest::gtest_main)
        add_library(dowse_internal INTERFACE)
        include({ROOT}/tests/harness.cmake)
        dowse_gtest(in_gtest SOURCES a_test.cpp)
        dowse_pytest(in_pytest FILES test_a.py PROGRAMS in_gtest)
        dowse_node_test(in_node a.test.js)
    """)
    succeed("cmake", "-S", folder, "-B", folder / "build", "-DCMAKE_CXX_COMPILER=c++")
    succeed("cmake", "--build", folder / "build")
    return folder / "build"


@pytest.mark.parametrize("reason, heading, status_in_ci", [
    (EXPECTED, "Skipped", 0), (UNEXPECTED, "Skipped unexpectedly", 1)])
def test_each_skip_is_named_and_an_unexpected_one_fails_ci(build, reason, heading, status_in_ci):
    succeed("ctest", "--test-dir", build, env={"REASON": reason})
    command = sys.executable, ROOT / "scripts/check_skips.py", build / "Testing/Temporary/LastTest.log"
    checked = run(*command, env={"CI": "true"})
    assert checked.status == status_in_ci
    lines = [line.split(": ") for line in checked.text.splitlines()]
    assert [(first, place.split()[0], last) for first, place, last in lines] == [
        (heading, test, reason) for test in ("in_gtest", "in_pytest", "in_node")]
    run(*command, env={"CI": ""}).expect(checked.text)
