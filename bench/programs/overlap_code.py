#!/usr/bin/env python3
"""Scores and times dowse-overlap --code beside Dolos and sim_java, on generated classes of Java programs."""
import json
import os
import re
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from class_programs import LEVELS, generate
from harness import ROOT, Job, option_parser, print_row, run_tables

DOLOS_PACKAGE = "@dodona/dolos-lib@3.5.1"
DOLOS_FOLDER = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"), "dowse-peers", "dolos")
DOLOS = ["node", str(ROOT / "bench" / "dolos.js"), str(DOLOS_FOLDER)]
# Each class has an original, 15 independent solutions and four copies at each level.
CLASSES = 12

# Each file's score against its folder's original.
Scorer = Callable[[Path], dict[str, float]]


def install_dolos() -> None:
    """Installing compiles Dolos's parsers, which takes some minutes. Node's own headers serve, if any."""
    if (DOLOS_FOLDER / "node_modules" / "@dodona" / "dolos-lib").exists():
        return
    prefix = Path(shutil.which("node") or sys.exit("Dolos needs Node.js")).resolve().parents[1]
    headers = {"npm_config_nodedir": str(prefix)} if (prefix / "include" / "node").exists() else {}
    subprocess.run(["npm", "install", "--prefix", DOLOS_FOLDER, DOLOS_PACKAGE], env=os.environ | headers,
                   stdout=sys.stderr, check=True)


def write_class(folder: Path, files: Iterable[tuple[str, str]]) -> Path:
    folder.mkdir()
    for name, text in files:
        (folder / name).write_text(text)
    return folder


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def against_original(rows: Iterable[Sequence[str | float]]) -> dict[str, float]:
    scores: dict[str, float] = {}
    for a, b, score in rows:
        names = {Path(str(a)).name, Path(str(b)).name}
        if "original.java" in names:
            [other] = names - {"original.java"}
            scores[other] = max(scores.get(other, 0), float(score))
    return scores


def scorers(program: Path, with_peers: bool) -> dict[str, Scorer]:
    def ours(*arguments: str | Path) -> dict[str, float]:
        pairs = json.loads(output_of(program, "--json", "--min-covered=0", *arguments))["pairs"]
        return against_original((p["a"], p["b"], max(p["a_covered"], p["b_covered"])) for p in pairs)

    def single_pairs(folder: Path) -> dict[str, float]:
        original = folder / "original.java"
        return {path.name: ours("--code", original, path).get(path.name, 0)
                for path in folder.iterdir() if path != original}

    def sim_java(run: int) -> Scorer:
        # -e compares each file with each other one, and not with all at once.
        return lambda folder: against_original(
            (a, b, share) for a, share, b in re.findall(
                r"(\S+) consists for (\d+) % of (\S+) material",
                output_of("sim_java", "-p", "-e", "-s", "-a", "-T", "-t1", f"-r{run}",
                          *sorted(folder.iterdir()))))

    def dolos(folder: Path) -> dict[str, float]:
        return against_original(row.split("\t") for row in output_of(*DOLOS, folder).splitlines())

    peers = {"Dolos": dolos, "sim_java": sim_java(24), "sim_java -r12": sim_java(12)} if with_peers else {}
    return {**peers, "without `--code`": ours, "`--code`, single pairs": single_pairs,
            "`--code`": lambda folder: ours("--code", folder)}


def area_under_curve(copies: Sequence[float], others: Sequence[float]) -> float:
    """The chance that a copy scores above an independent solution; a tie counts half."""
    return statistics.fmean((copy > other) + (copy == other) / 2 for copy in copies for other in others)


def print_accuracy(folders: Sequence[Path], tools: dict[str, Scorer]) -> None:
    """The scores of all classes are pooled. Level 0 holds the independent solutions."""
    by_level: dict[str, dict[int, list[float]]] = {name: defaultdict(list) for name in tools}
    for name, score in tools.items():
        for folder in folders:
            scores = score(folder)
            for path in folder.glob("*-*"):
                level = int(path.name.split("-")[1]) if path.name.startswith("copy") else 0
                by_level[name][level].append(scores.get(path.name, 0))
    print_row(["area under the ROC curve", *tools])
    print_row(["---"] * (len(tools) + 1))
    rows = {f"{'and ' if level > 1 else ''}{title}": [level] for level, title in enumerate(LEVELS, 1)}
    for title, levels in {**rows, "all copies": list(range(1, len(LEVELS) + 1))}.items():
        print_row([title, *(f"{area_under_curve([s for level in levels for s in own[level]], own[0]):.3f}"
                            for own in by_level.values())])
    print()


def speed_job(scratch: Path, programs: int) -> Job:
    """One in eight is a copy. Dolos prints every pair's score, and we the best pairs with their passages."""
    per_level = programs // 50
    files = generate(0, 6, programs - 1 - per_level * len(LEVELS), per_level)
    folder = str(write_class(scratch / f"speed-{programs}", files))
    ours = f"sh -c {shlex.quote(f'exec dowse-overlap --code --json {shlex.quote(folder)} 2>/dev/null')}"
    return Job(f"{programs:,} programs", {"dowse-overlap": ours}, {"Dolos": shlex.join([*DOLOS, folder])},
               normalise=None)


def main() -> None:
    parser = option_parser()
    parser.add_argument("--accuracy", action="store_true", help="leave out the timings")
    parser.add_argument("--seed", type=int, default=1000, help="of the first class")
    options = parser.parse_args()
    if options.bin is None:
        subprocess.run([ROOT / "scripts" / "build"], stdout=sys.stderr, check=True)
        options.bin = ROOT / "build" / "bin"
    if not options.no_peers:
        install_dolos()
        if not shutil.which("sim_java"):
            subprocess.run([ROOT / "scripts" / "setup", "bench"], stdout=sys.stderr, check=True)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        if not options.only:
            folders = [write_class(scratch / str(n), generate(options.seed + n, 1 + n % 3, 15, 4))
                       for n in range(CLASSES)]
            print_accuracy(folders, scorers(options.bin / "dowse-overlap", not options.no_peers))
        if not options.accuracy:
            run_tables(options, [[speed_job(scratch, programs) for programs in (100, 300, 1000)]])


main()
