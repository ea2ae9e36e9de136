"""One bad file is named and skipped, under a cap on memory, and the others are still compared."""
import json
import os
import random
import signal
import subprocess
import time
from pathlib import Path

import pytest

from documents import OWLS, names, reasons, report, shares, write
from support.programs import POSIX_ONLY, run, shell


def capped(megabytes, *arguments, threads=1):
    """The status and the report for the folder c, in so much address space."""
    write({"c/a": OWLS, "c/b": OWLS})
    command = f"dowse-overlap --json --threads={threads} c {' '.join(arguments)}"
    done = shell(f"ulimit -v {megabytes * 1024}; {command}", Path())
    assert done.stdout, done.errors
    found = json.loads(done.text)
    assert ("c/a", "c/b") in names(found)
    return done.status, found


def make(command):
    shell(f"mkdir -p c; {command}", Path()).expect()


@pytest.mark.parametrize("compressor", ["zstd -q", "gzip -9", "xz -1"])
def test_a_small_file_that_expands_hugely(compressor):
    make(f"yes a | head -c 16M | {compressor} >part; for n in {{1..200}}; do cat part; done >c/huge")
    status, found = capped(500)
    assert status == 2 and "expands to over 64 MB" in reasons(found)["c/huge"]


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("size", ["30M", "90M", "200M"])
def test_a_document_that_does_not_fit_in_memory(size, threads):
    make(f"yes a | head -c {size} >c/another; ln c/another c/huge")
    status, found = capped(500, threads=threads)
    assert status == 2 and list(reasons(found)) == ["c/another", "c/huge"]
    assert all("in the 500 MB of memory" in reason for reason in reasons(found).values())


def test_the_largest_document_that_is_let_in_is_compared():
    make(f"yes a | head -n {500 * 2**20 // 64} >c/huge")
    status, found = capped(500)
    assert (status, reasons(found)) == (0, {})


@pytest.mark.parametrize("letter", ["a", "é", "\u0301"])
def test_one_huge_word(letter):
    write({"c/word": f"{OWLS} x{letter * (60_000_000 // len(letter.encode()))}"})
    status, found = capped(300)
    assert status == 0 and ("c/a", "c/word") in names(found)


@pytest.mark.parametrize("size", [1023, 1024, 1025, 2048, 5000])
def test_long_words_are_compared_exactly(size):
    word = "".join(random.Random(size).choices("abcé", k=size))
    decomposed = word.replace("é", "e\u0301").upper()
    files = write({"a": f"one two {word}", "b": f"one two {decomposed}", "c": f"one two {word[:-1]}z",
                   "d": f"one two z{word[1:]}"})
    found = report(*files)
    assert (names(found), shares(found)) == ([("a", "b")], [(1, 1)])


@pytest.mark.parametrize("start, status, reason", [
    (b"\0\0\0\x18ftypmp42", 0, "not text"), (b"\x1a\x45\xdf\xa3", 0, "not text"), (b"", 0, "not text"),
    (b"PK\3\4", 2, "the archive"), (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", 2, "Office file")], ids=repr)
@pytest.mark.parametrize("megabytes", [600, 3000])
def test_a_large_file_that_is_no_document_is_not_read(start, status, reason, megabytes):
    write({"c/talk": start + random.Random(1).randbytes(100_000 if start else 0)})
    os.truncate("c/talk", megabytes << 20)
    actual, found = capped(100)
    assert actual == status and reason in reasons(found)["c/talk"]


def converter(script):
    """An environment in which this stands in for pdftotext."""
    write({"bin/pdftotext": f"#!/bin/sh\n{script}\n", "a": OWLS, "b": OWLS, "c.pdf": "%PDF-1.4"})
    os.chmod("bin/pdftotext", 0o755)
    return {"PATH": f"{os.path.abspath('bin')}:{os.environ['PATH']}"}


def test_a_converter_has_a_cap_on_memory():
    env = converter('echo "$(ulimit -d) KB" >&2; exit 1')
    assert reasons(report("a", "b", "c.pdf", env=env, status=2))["c.pdf"].endswith(f"{2 << 20} KB")


def test_a_converter_that_never_stops_writing():
    found = report("a", "b", "c.pdf", env=converter("exec yes"), status=2)
    assert names(found) == [("a", "b")] and "expands to over 64 MB" in reasons(found)["c.pdf"]


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_a_converter_ends_with_a_killed_run(ending):
    """Only Linux ends a child with its parent. Elsewhere the converter's time runs out."""
    env = converter("echo $$ >id; mv id pid; exec sleep 100")
    command = ["dowse-overlap", f"--timeout={2 if POSIX_ONLY else 99}", "a", "c.pdf"]
    with subprocess.Popen(command, env={**os.environ, **env}) as process:
        while not os.path.exists("pid"):
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(ending)
    deadline = time.monotonic() + 30
    while run("ps", "-o", "stat=", "-p", Path("pid").read_text().strip()).text.strip()[:1] not in ("", "Z"):
        assert time.monotonic() < deadline
        time.sleep(0.01)
