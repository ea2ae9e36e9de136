"""Runs the examples of the README and the manual, and follows their links.

In a `console` block, a line that starts with `$ ` is a bash command (`> ` continues it), and the other lines
are what it prints. A page's blocks run in order in one empty folder. A `cpp`, `c` or `python` block is a
whole program, which is run; it prints the `text` block that follows it at once, or else nothing.
"""
import os
import re
import sys
from pathlib import Path

import pytest

from support.programs import run, shell

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", ROOT / "CONTRIBUTING.md",
         *sorted((ROOT / "docs").glob("*.md"))]
CONSOLE = re.compile(r"^```console\n(.*?)^```$", re.M | re.S)
PROGRAM = re.compile(r"^```(cpp|c|python)\n((?:(?!^```).)*)^```\n(?:\n```text\n(.*?)^```$)?", re.M | re.S)
HAS_PYTHON = (Path(os.environ["DOWSE_BUILD"]) / "python").exists()
MARK = "--- end of block ---\n"


def pages_with(pattern):
    return [pytest.param(page, id=page.name) for page in PAGES if pattern.search(page.read_text())]


def split_block(block):
    """The script of a console block, and its output."""
    script, output, in_command = "", "", False
    for line in block.splitlines(keepends=True):
        in_command = line.startswith("$ ") or (in_command and line.startswith("> "))
        if in_command:
            script += line[2:]
        else:
            output += line
    return script, output


@pytest.mark.parametrize("page", pages_with(CONSOLE))
def test_commands_print_what_the_page_shows(page, tmp_path):
    blocks = [split_block(block) for block in CONSOLE.findall(page.read_text())]
    script = "exec 2>&1\n" + "".join(f"{commands}printf -- '{MARK}'\n" for commands, _ in blocks)
    assert shell(script, tmp_path).text.split(MARK) == [output for _, output in blocks] + [""]


def command_for(language, code, folder):
    source = folder / f"example.{language}"
    source.write_text(code)
    if language == "python":
        needs_pip = re.search(r"^import (pandas|polars|duckdb)", code, re.M)
        return [ROOT / "build-venv/bin/python" if needs_pip else sys.executable, source]
    library = Path(os.environ["DOWSE_BUILD"]) / "src"
    cxx = [os.environ["CXX"], *os.environ["DOWSE_CXX_FLAGS"].split()]
    compiler = [*cxx, "-std=c++20"] if language == "cpp" else ["cc", "-std=c99", "-pedantic"]
    run(*compiler, "-Wall", "-Werror", f"-I{ROOT}/include", "-c", source, "-o", folder / "example.o").expect()
    run(*cxx, folder / "example.o", f"-L{library}", f"-Wl,-rpath,{library}", "-ldowse",
        "-o", folder / "example").expect()
    return [folder / "example"]


@pytest.mark.parametrize("page", pages_with(PROGRAM))
def test_programs_print_what_the_page_shows(page, tmp_path):
    programs = PROGRAM.findall(page.read_text())
    runnable = [program for program in programs if program[0] != "python" or HAS_PYTHON]
    for language, code, output in runnable:
        run(*command_for(language, code, tmp_path), cwd=tmp_path).expect(output)
    if runnable != programs:
        pytest.skip("this build has no Python package")


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"^```.*?^```$|`[^`\n]*`", "", page.read_text(), flags=re.M | re.S)
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_chart_shows_the_published_figures():
    run(sys.executable, ROOT / "bench/chart.py").expect((ROOT / "docs/images/speed.svg").read_text())
