"""Includes point one way, down the table in docs/design.md, and only src/os/ calls the system."""
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = sorted(path for path in (ROOT / "src").rglob("*") if path.suffix in (".cpp", ".hpp"))
# A folder may include itself and the rows above its own.
ROWS = [["os"], ["containers"], ["simd"], ["text"], ["engine/core"],
        ["engine/single", "engine/sparse"], ["engine/dense"], ["engine/planner"], ["engine/search"],
        ["engine/textbook"], ["engine", "."], ["replace", "c"], ["io"], ["cli"],
        [f"tools/{path.name}" for path in (ROOT / "src/tools").iterdir() if path.is_dir()]]
ROW_OF = {folder: row for row, folders in enumerate(ROWS) for folder in folders}
SYSTEM_HEADER = re.compile(r"<(sys/.*|linux/.*|(unistd|fcntl|dirent|dlfcn|poll|sched|spawn|signal|"
                           r"fnmatch|termios|langinfo|pthread|strings)\.h|csignal)>")


def layer_of(path):
    return next(str(folder) for folder in Path(path).parents if str(folder) in ROW_OF)


def includes(path):
    return re.findall(r"^#include (\S+)", path.read_text(), re.M)


def test_includes_point_one_way():
    pairs = {(layer_of(path.relative_to(ROOT / "src")), layer_of(name.strip('"')))
             for path in SOURCES for name in includes(path) if name.endswith('.hpp"')}
    assert len(pairs) > 40
    assert [(user, used) for user, used in pairs if user != used and ROW_OF[used] >= ROW_OF[user]] == []


def test_public_headers_include_nothing_private():
    headers = list((ROOT / "include").rglob("*.h*"))
    assert headers
    assert [path for path in headers if any(name.startswith('"') for name in includes(path))] == []


def test_only_the_os_folder_includes_system_headers():
    users = {path.parent.name for path in SOURCES if any(map(SYSTEM_HEADER.fullmatch, includes(path)))}
    assert users == {"os"}
