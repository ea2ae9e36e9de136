#!/usr/bin/env python3
"""Times `dowse --field` beside Polars, DuckDB and jq, and `dowse --ignore-spacing` beside the plain search.

Polars and DuckDB get the schema, and only count the records. Their times include the start of Python, which
has a column of its own. The results of --ignore-spacing are compared with those of tr and GNU grep.
"""
import itertools
import json
import random
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import Job, option_parser, run_tables, script_output

SIZE = 400_000_000
# The language, the characters in a text, and whether those beyond ASCII are escaped.
CORPORA = [("English", 200, False), ("English", 5000, False), ("English", 500_000, False),
           ("Russian", 200, False), ("Russian", 5000, False), ("Russian", 200, True), ("Russian", 5000, True)]
POLARS = """import sys, polars as pl
found = pl.col("text").str.contains_any(open(sys.argv[1]).read().split())
records = pl.scan_ndjson(sys.argv[2], schema={"text": pl.String})
print(records.select(found.sum()).collect(engine="streaming").item())"""
DUCKDB = """import sys, duckdb
query = '''select count(*) from read_ndjson($path, columns={text: 'varchar'})
           where regexp_matches(text, $words)'''
words = "|".join(open(sys.argv[1]).read().split())
duckdb.execute("set enable_progress_bar = false")
print(duckdb.execute(query, {"path": sys.argv[2], "words": words}).fetchone()[0])"""


def install_peers() -> tuple[str, str]:
    """Returns a Python with the latest Polars and DuckDB, and conda-forge's jq, or else the system's."""
    folder = script_output("peers")
    python, jq = folder / "dataframes/bin/python", folder / "jq-env/bin/jq"
    subprocess.run([sys.executable, "-m", "venv", folder / "dataframes"], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", "--upgrade", "polars", "duckdb"], check=True)
    if not jq.exists() and shutil.which("micromamba"):
        subprocess.run(["micromamba", "create", "--quiet", "--yes", "--prefix", folder / "jq-env",
                        "--channel", "conda-forge", "jq"], stdout=sys.stderr, check=True)
    return str(python), str(jq) if jq.exists() else "jq"


def write_corpus(path: Path, text: str, length: int, escaped: bool) -> None:
    """Records as a crawl has them, whose texts have `length` characters on average."""
    rng = random.Random(length)
    with path.open("wb") as file:
        for number in itertools.takewhile(lambda _: file.tell() < SIZE, itertools.count()):
            at = rng.randrange(len(text))
            record = {"id": number, "text": text[at:at + rng.randint(length // 4, 7 * length // 4)],
                      "meta": {"url": f"https://example.org/{at}", "score": round(rng.random(), 3)}}
            file.write(json.dumps(record, ensure_ascii=escaped).encode() + b"\n")


def write_list(path: Path, patterns: list[str]) -> Path:
    path.write_text("".join(pattern + "\n" for pattern in patterns))
    return path


def ids(output: bytes) -> bytes:
    return b" ".join(re.findall(rb'^{"id": ?(\d+)', output, re.M))


def field_jobs(folder: Path, texts: dict[str, str], only: list[str]) -> list[list[Job]]:
    python, jq = install_peers()
    lists, singles = [], []
    for language, length, escaped in CORPORA:
        kind = f"{language}, {length:,} characters{', escaped' if escaped else ''}"
        titles = f"--field, 1,000 words: {kind}", f"--field, one word: {kind}"
        if not any(word in title for word in only or [""] for title in titles):
            continue
        corpus = folder / f"{language}-{length}-{escaped}.jsonl"
        write_corpus(corpus, texts[language], length, escaped)
        words = random.Random(0).sample(sorted(set(re.findall(r"[^\W\d_]{5,}", texts[language]))), 1000)
        files = f"{write_list(folder / language, words)} {corpus}"
        lists.append(Job(titles[0], {"dowse": f"dowse --field text -c -f {files}"},
                         {"Polars": f"{python} -c {shlex.quote(POLARS)} {files}",
                          "DuckDB": f"{python} -c {shlex.quote(DUCKDB)} {files}"},
                         baselines={"import polars": f"{python} -c 'import polars'",
                                    "import duckdb": f"{python} -c 'import duckdb'"}))
        selection = f"""-c 'select(.text | contains("{words[0]}"))' {corpus}"""
        singles.append(Job(titles[1], {"dowse": f"dowse --field text {words[0]} {corpus}"},
                           {"jq": f"{jq} {selection}"}, ids, {"the system's jq": f"jq {selection}"}))
    return [lists, singles]


def spacing_jobs(folder: Path, english: str) -> list[Job]:
    prose, spaces = folder / "prose", folder / "spaces"
    prose.write_bytes(english.encode("ascii", "ignore") * (SIZE // len(english)))
    with spaces.open("wb") as file:
        file.writelines(itertools.repeat(b" " * 10**6, 1000))
    words, rng = english.encode("ascii", "ignore").decode().split(), random.Random(0)

    def phrases(count: int, shortest: int, longest: int) -> Path:
        starts = rng.sample(range(len(words) - longest), count)
        return write_list(folder / f"phrases-{count}",
                          [" ".join(words[at:at + rng.randint(shortest, longest)]) for at in starts])

    def job(title: str, patterns: Path, text: Path, more: str = "") -> list[Job]:
        units = {"lines": ("-c", r"'[:blank:]\r\f\v'", "-c"),
                 "occurrences": ("--matches -c", "'[:space:]'", "-o")}
        jobs = []
        for unit, (flags, squeezed, grep_flag) in units.items():
            plain = f"dowse {flags} {more} -f {patterns} {text}"
            peer = f"tr -s {squeezed} ' ' <{text} | grep -aF {grep_flag} -f {patterns}"
            peer += " | wc -l" if grep_flag == "-o" else ""
            jobs.append(Job(f"--ignore-spacing, {unit}: {title}", {"dowse": f"{plain} --ignore-spacing"},
                            {"tr and GNU grep": f"env LC_ALL=C sh -c {shlex.quote(peer)}"},
                            baselines={"dowse without the flag": plain}))
        return jobs

    one, questions = write_list(folder / "phrase", ["in the manner of"]), phrases(1319, 15, 140)
    return [*job("one phrase", one, prose), *job("1,000 phrases", phrases(1000, 3, 5), prose),
            *job("1,319 passages", questions, prose),
            *job("1,319 passages, --ignore-accents", questions, prose, "--ignore-accents"),
            *job("a gigabyte of spaces", one, spaces)]


def main() -> None:
    options = option_parser().parse_args()
    corpus = script_output("corpus")
    texts = {name: (corpus / f"{name.lower()}.txt").read_text(errors="ignore")
             for name in ("English", "Russian")}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        tables = field_jobs(folder, texts, options.only)
        run_tables(options, [*tables, spacing_jobs(folder, texts["English"])])


if __name__ == "__main__":
    main()
