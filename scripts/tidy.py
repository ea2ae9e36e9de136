"""Runs clang-tidy, in parallel, on the translation units that cover some files.

Usage: tidy.py BUILD_DIR FILE...
"""
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def sources_of(unit: Path) -> set[Path]:
    """The unit itself, or the sources that a unity file includes."""
    if unit.suffix != ".cxx":
        return {unit}
    return {Path(name) for name in re.findall(r'#include "(.*)"', unit.read_text(encoding="utf-8"))}


def covers(unit: Path, files: set[Path]) -> bool:
    """A header is checked through the sources beside it."""
    folders = {file.parent for file in files if file.suffix == ".hpp"}
    return any(source in files or source.parent in folders for source in sources_of(unit))


def main() -> int:
    build = Path(sys.argv[1])
    files = {Path(name).resolve() for name in sys.argv[2:]}
    commands = json.loads((build / "compile_commands.json").read_text(encoding="utf-8"))
    units = {Path(command["file"]) for command in commands}
    # Unity files take longest, so they go first.
    chosen = sorted(unit for unit in units if covers(unit, files))
    chosen.sort(key=lambda unit: unit.suffix != ".cxx")

    def passes(unit: Path) -> bool:
        command = ["clang-tidy", "--quiet", "--config-file=.clang-tidy", "-p", str(build), str(unit),
                   "--extra-arg=-Wreserved-identifier", "--extra-arg=-Wno-unknown-warning-option",
                   "--extra-arg=-Wno-ignored-optimization-argument"]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            print(done.stdout + done.stderr, flush=True)
        return done.returncode == 0

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failed = list(pool.map(passes, chosen)).count(False)
    print(f"clang-tidy: {len(chosen)} translation units, {failed} with findings")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
