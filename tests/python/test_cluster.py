"""dowse.dask on a real cluster of processes, on loopback."""
import json
import os
import signal
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

import dowse
import dowse.dask
import test_filter as records
from dowse import _parts
from support.packing import gzipped

PATTERNS = [b"aaa", b"owls, 1", b"s, ", b"99"]
TEXT = b"".join(b"%d owls, " % number for number in range(20_000)) + b"a" * 200_000
BLOCK = 20_000


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with LocalCluster(n_workers=2, threads_per_worker=2, host="127.0.0.1", dashboard_address=None,
                      local_directory=str(tmp_path_factory.mktemp("scratch"))) as started:
        yield started


@pytest.fixture
def client(cluster):
    with Client(cluster) as connected:
        connected.wait_for_workers(2)
        yield connected


@pytest.fixture
def files(tmp_path):
    (tmp_path / "plain").write_bytes(TEXT)
    (tmp_path / "packed").write_bytes(gzipped(TEXT))
    return [str(tmp_path / "plain"), str(tmp_path / "packed")]


def alone(files, mode):
    finder = dowse.Finder.any_of(PATTERNS, mode=mode)
    return [(path, *match) for path in files for match in finder.matches(TEXT)]


def log_builds(log):
    build = dowse.Finder._of

    def logged(*state):
        with open(log, "a") as file:
            print(os.getpid(), file=file)
        return build(*state)

    dowse.Finder._of = logged


def die_once_in_the_middle(mark):
    read = _parts.File.read

    def fatal(file, begin, end):
        if end > 10 * BLOCK and not os.path.exists(mark):
            Path(mark).write_text(str(os.getpid()))
            os.kill(os.getpid(), signal.SIGKILL)
        return read(file, begin, end)

    _parts.File.read = fatal


@pytest.mark.parametrize("mode", ["leftmost_first", "overlapping"])
def test_each_worker_builds_the_finder_once(client, files, mode, tmp_path):
    client.run(log_builds, tmp_path / "builds")
    assert dowse.dask.count(files, PATTERNS, mode=mode, blocksize=BLOCK) == len(alone(files, mode))
    builders = list(map(int, (tmp_path / "builds").read_text().split()))
    assert len(builders) == len(set(builders)) and set(builders) <= set(client.run(os.getpid).values())


def test_filter_agrees_with_one_process_and_each_worker_builds_the_finder_once(client, tmp_path):
    client.run(log_builds, tmp_path / "builds")
    first, second = ([record | {"doc": {"id": [record["id"]]}} for record in records.corpus(seed)]
                     for seed in (1, 2))
    for kind, options in ("jsonl", {}), ("parquet", {}), ("jsonl", {"as_lines": True}), ("csv", {}):
        if kind == "csv":
            first, second = records.corpus(1), records.corpus(2)
        records.write(f"{tmp_path}/{kind}/a.{kind}", first)
        records.write(f"{tmp_path}/{kind}/b.{kind}",
                      second if kind == "parquet" else gzipped(records.WRITERS[kind](second)))
        (tmp_path / "builds").write_text("")
        kept = dowse.dask.filter(tmp_path / kind, records.PATTERNS, "text", True, blocksize=3000,
                                 **records.OPTIONS, **options)
        found = list(map(json.loads, kept)) if options else records.rows(kept)
        assert found == records.alone(first + second, ["text"], True)
        builders = list(map(int, (tmp_path / "builds").read_text().split()))
        assert 0 < len(builders) == len(set(builders)) < kept.npartitions and os.getpid() not in builders


def test_a_killed_worker_changes_nothing(client, files, tmp_path):
    workers = client.run(os.getpid).values()
    client.run(die_once_in_the_middle, tmp_path / "killed")
    assert dowse.dask.search(files, PATTERNS, blocksize=BLOCK).compute() == alone(files, "leftmost_longest")
    assert int((tmp_path / "killed").read_text()) in workers
