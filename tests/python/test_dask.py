"""dowse.dask on the local scheduler, against one finder that is given each whole text."""
import contextlib
import os
import random
import shutil
import sqlite3
import zlib
from pathlib import Path

import dask
import fsspec
import pytest

import dowse
import dowse.dask
import oracle
from dowse import _parts, _secrets, _tasks
from support.packing import gzipped

TEXT = b"".join(b"%d owls, " % number for number in range(3000))


def alone(path, text, patterns, **options):
    return [(str(path), *match) for match in dowse.Finder.any_of(patterns, **options).matches(text)]


@pytest.mark.parametrize("lead_in", [0, _tasks._LEAD_IN])
@pytest.mark.parametrize("seed, options", enumerate(oracle.OPTIONS), ids=str)
def test_no_match_is_lost_or_doubled_at_a_cut(seed, options, lead_in, tmp_path, monkeypatch):
    monkeypatch.setattr(_tasks, "_LEAD_IN", lead_in)
    monkeypatch.setattr(dowse.dask, "_RANGES_PER_CHECK", 3)
    for dice, *strings in oracle.cases(seed, 5, 80):
        text, *patterns = (each.encode(errors="surrogatepass") for each in [strings[0], *strings[1]])
        (tmp_path / "text").write_bytes(text)
        wanted = alone(tmp_path / "text", text, patterns, **options)
        block = max(len(text) // 40, dice.choice([1, 3, 16]))
        bag = dowse.dask.search(tmp_path / "text", patterns, blocksize=block, **options)
        with dask.config.set(scheduler="sync"):
            assert bag.compute() == wanted
            assert dowse.dask.count(tmp_path / "text", patterns, blocksize=block, **options) == len(wanted)


@pytest.mark.parametrize("seed", range(13))
def test_own_rules_hosts_duplicates_and_spacing_hold_at_a_cut(seed, tmp_path, monkeypatch):
    monkeypatch.setattr(_tasks, "_LEAD_IN", 0)
    for dice, text, patterns, options in oracle.cases_with_rules(seed, 12, 60, ignore_spacing=seed >= 8):
        text, patterns = oracle.encode(text), list(map(oracle.encode, patterns))
        (tmp_path / "text").write_bytes(text)
        wanted = alone(tmp_path / "text", text, patterns, **options)
        options["blocksize"] = dice.choice([None, len(text) // 30 + 1, max(7, len(text) // 60)])
        with dask.config.set(scheduler="sync"):
            assert dowse.dask.search(tmp_path / "text", patterns, **options).compute() == wanted
            assert dowse.dask.count(tmp_path / "text", patterns, **options) == len(wanted)


@pytest.mark.parametrize("mode", ["leftmost_longest", "overlapping"])
def test_a_range_reads_on_through_long_runs_of_spacing(mode, tmp_path, monkeypatch):
    monkeypatch.setattr(_tasks, "_LEAD_IN", 0)
    space, nothing = "\u3000" * 1365, "\u200b" * 1365
    text = (f"b{nothing}an owl, an{space}ow{nothing}l, an owl{nothing}s, "
            f"an{space}  owl{nothing * 2}an owl").encode()
    (tmp_path / "text").write_bytes(text)
    options = {"mode": mode, "whole_words": True, "ignore_spacing": True}
    wanted = alone(tmp_path / "text", text, [b"an owl"], **options)
    assert len(wanted) == 2
    with dask.config.set(scheduler="sync"):
        for blocksize in 1000, 1025, 4096, 4107:
            bag = dowse.dask.search(tmp_path / "text", "an owl", blocksize=blocksize, **options)
            assert bag.compute() == wanted


@pytest.mark.parametrize("blocksize", [None, 3])
def test_labels_reach_the_matches(blocksize, tmp_path):
    (tmp_path / "text").write_text("us US Z\xfcrich", "utf-8")
    patterns = {dowse.Pattern("US", ignore_case=False): "country", "us": "pronoun", "z\xfcrich": 8001}
    options = {"ignore_case": True, "blocksize": blocksize}
    found = dowse.dask.search(tmp_path, patterns, **options).compute()
    assert [(match.begin, match.label) for match in found] == [
        (0, "pronoun"), (3, "country"), (3, "pronoun"), (6, 8001)]
    assert dowse.dask.count(tmp_path, patterns, **options) == 4
    assert dowse.dask.count(tmp_path, patterns, duplicates="first", **options) == 3
    assert dowse.dask.count(tmp_path, dowse.Pattern("US", ignore_case=False), **options) == 1


@pytest.mark.parametrize("text, most_reads", [(b"\0" * 1_000_000, 28), (TEXT * 31, 10)], ids=["run", "words"])
def test_only_a_long_run_of_overlaps_makes_a_range_be_read_again(text, most_reads, tmp_path, monkeypatch):
    (tmp_path / "text").write_bytes(text)
    reads, read = [], _parts.File.read
    monkeypatch.setattr(_parts.File, "read", lambda *arguments: reads.append(1) or read(*arguments))
    patterns = [b"\0" * 101, b"owls, 1", b"s, ", b"1", b"11"]
    bag = dowse.dask.search(tmp_path / "text", patterns, blocksize=len(text) // 10 + 1, raw=True)
    assert bag.npartitions == 10
    assert bag.compute() == alone(tmp_path / "text", text, patterns)
    assert most_reads - 10 < len(reads) <= most_reads


@pytest.mark.parametrize("blocksize", [None, 100])
@pytest.mark.parametrize("kind, cause", [
    ("zip", "zip://"), ("tar", "tar://"), ("gztar", "tar://"), ("zlib", "zlib"), ("sqlite", "database")])
def test_a_packed_file_is_refused_unless_it_is_read_raw(kind, cause, blocksize, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/text").write_bytes(TEXT)
    path = tmp_path / "packed"
    if kind == "zlib":
        path.write_bytes(zlib.compress(TEXT))
    elif kind == "sqlite":
        sqlite3.connect(path).execute("create table owls (name)").connection.close()
    else:
        path = Path(shutil.make_archive(path, kind, tmp_path, "in"))
        assert dowse.dask.count(f"{cause}**::{path}", "owl") == 3000
    for options in {}, {"hints": False}, {"encoding": "latin1"}, {"fallback_encoding": "latin1"}:
        with pytest.raises(OSError, match=f"{path.name}: it is .*{cause}.*raw=True"):
            dowse.dask.count(path, "owl", blocksize=blocksize, **options)
    assert dowse.dask.count(path, "owl", blocksize=blocksize, raw=True) == path.read_bytes().count(b"owl")


@pytest.mark.parametrize("start", ["ORCHID", "PARENT", "PAR1", "x^2", "x\u0680", "070701", "BAM", "PK"])
def test_a_text_may_begin_like_a_packed_file(start, tmp_path):
    (tmp_path / "text").write_text(f"{start}\t\x1b[1mowl\r\n")
    assert dowse.dask.count(tmp_path, "owl") == 1


def test_raw_takes_bytes_as_they_are(tmp_path):
    (tmp_path / "text").write_bytes(gzipped(b"owl") * 2)
    for block in (5, "1 MB"):
        assert dowse.dask.count(tmp_path / "text", b"\x1f\x8b\x08", raw=True, blocksize=block) == 2


def test_paths_are_files_folders_globs_or_urls(tmp_path):
    for name in ("a/1.log", "a/deep/2.log", "b[1].txt", "c.txt"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("owl")
    (tmp_path / "link.txt").symlink_to("c.txt")
    (tmp_path / "a/empty").touch()

    def names(paths):
        bag = dowse.dask.search(paths, "owl", blocksize=2)
        return [match.path.removeprefix(f"{tmp_path}/") for match in bag]

    assert names(tmp_path / "a") == ["a/1.log", "a/deep/2.log"]
    assert names(f"file://{tmp_path}/*.txt") == ["b[1].txt", "c.txt", "link.txt"]
    assert names([tmp_path / "c.txt", f"{tmp_path}/b[1].txt"]) == ["c.txt", "b[1].txt"]
    assert names([]) == [] and dowse.dask.count([], "owl") == 0


@pytest.mark.parametrize("glob, names", [
    ("*/*.log", "far/2.log near/1.log"), ("f?r/deep/*", "far/deep/3.log"), ("*/deep", "far/deep/3.log"),
    ("**/*.log", "0.log far/2.log far/deep/3.log near/1.log"),
    ("**.log", "0.log far/2.log far/deep/3.log near/1.log"),
    ("**/deep/**", "far/deep/3.log"), ("[f]ar", "far/2.log far/deep/3.log"), ("", "0.log near/1.log"),
    ("*/", "far/2.log far/deep/3.log near/1.log")])
def test_a_glob_follows_links_to_folders_but_no_loop(glob, names, tmp_path):
    for name in "logs/0.log", "logs/near/1.log", "disk/2.log", "disk/deep/3.log":
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("owl")
    (tmp_path / "logs/far").symlink_to("../disk")
    (tmp_path / "logs/near/loop").symlink_to("..")
    found = dowse.dask.search(f"{tmp_path}/logs/{glob}", "owl").compute()
    assert [match.path.removeprefix(f"{tmp_path}/logs/") for match in found] == names.split()


@pytest.mark.parametrize("glob", ["", "*", "*/*.log", "*/1.log", "**", "**/*.log"])
def test_a_folder_that_cannot_be_read_is_an_error(glob, tmp_path, monkeypatch):
    for name in "open", "shut":
        (tmp_path / name).mkdir()
        (tmp_path / name / "1.log").write_text("owl")

    def scandir(path, real=os.scandir):  # Permissions would not stop root.
        if str(path).rstrip("/").endswith("shut"):
            raise PermissionError(13, "Permission denied", path)
        return real(path)

    monkeypatch.setattr(os, "scandir", scandir)
    with pytest.raises(PermissionError, match="shut"):
        dowse.dask.count(f"{tmp_path}/{glob}", "owl")
    assert dowse.dask.count(f"{tmp_path}/o*/*.log", "owl") == 1


@pytest.mark.parametrize("url, shown", [
    ("ftp://ann:pass@host:21/a@b", "ftp://host:21/a@b"), ("https://token@host/a?sig=x#y", "https://host/a"),
    ("http://ann:p@ss@host/a", "http://host/a"), ("http://ann:p/s#s@host/a", "http://host/a"),
    ("http://host:80/a@b?token", "http://host:80/a@b"), ("abfs://c/a?sv=1&sig=x", "abfs://c/a"),
    ("zip://*::simplecache::sftp://ann:pass@host/a.zip", "zip://*::simplecache::sftp://host/a.zip"),
    ("s3://logs/202?/day=1", "s3://logs/202?/day=1"), ("page?id=1", "page?id=1")])
def test_a_url_is_shown_without_its_secrets(url, shown):
    assert _secrets.without_secrets(url) == shown


def test_another_file_system_is_split_too():
    text = random.Random(1).randbytes(50_000)
    fsspec.filesystem("memory").pipe("/bucket/text", text)
    bag = dowse.dask.search("memory://bucket/*", [b"a", b"\0"], blocksize="10 kB")
    assert bag.npartitions == 5
    assert bag.compute() == alone("memory:///bucket/text", text, [b"a", b"\0"])


@pytest.mark.parametrize("name", ["missing", "*.missing"])
def test_a_path_that_names_nothing_is_an_error(name, tmp_path):
    with pytest.raises(FileNotFoundError, match="missing"):
        dowse.dask.search(tmp_path / name, "owl")


def test_threads_may_read_one_file_in_memory():
    fsspec.filesystem("memory").pipe("/shared", TEXT * 200)
    assert dowse.dask.count(["memory://shared"] * 4, "owl") == 4 * 200 * 3000


@pytest.mark.parametrize("kind", ["zip", "tar", "gztar"])
def test_each_member_of_an_archive_goes_whole(kind, tmp_path):
    members = {"a": TEXT, "b": b"", "c": TEXT[:999]}
    (tmp_path / "in").mkdir()
    for name, text in members.items():
        (tmp_path / "in" / name).write_bytes(text)
    archive = shutil.make_archive(tmp_path / "archive", kind, tmp_path, "in")
    bag = dowse.dask.search(f"{kind[-3:]}://in/*::{archive}", "owl", blocksize=500)
    assert bag.npartitions == 3
    assert bag.compute() == [match for name, text in members.items()
                             for match in alone(f"{kind[-3:]}://in/{name}::{archive}", text, [b"owl"])]


def test_an_empty_path_is_not_the_current_folder():
    with pytest.raises(FileNotFoundError):
        dowse.dask.search("", "owl")


@pytest.mark.parametrize("block", [10_000, None])
def test_a_file_that_shrinks_is_an_error(block, tmp_path):
    (tmp_path / "text").write_bytes(TEXT)
    bag = dowse.dask.search(tmp_path / "text", "owl", blocksize=block)
    (tmp_path / "text").write_bytes(TEXT[:-1])
    with pytest.raises(OSError, match="shrunk"):
        bag.compute()


@pytest.mark.parametrize("error, arguments", [
    (TypeError, {"patterns": [1]}), (ValueError, {"mode": "all"}), (ValueError, {"blocksize": 0}),
    (LookupError, {"encoding": "zlib"}), (ValueError, {"raw": True, "encoding": "cp1252"})])
def test_wrong_arguments_are_refused_at_once(error, arguments):
    with pytest.raises(error):
        dowse.dask.search([], **{"patterns": "owl", **arguments})


@pytest.mark.parametrize("path", ["/proc/version", "/sys/devices/system/cpu/online"])
@pytest.mark.parametrize("blocksize", [2, None])
def test_a_file_that_states_no_size_or_a_wrong_one(path, blocksize):
    for location in path, path[:-1] + "?":
        assert dowse.dask.count(location, "\n", blocksize=blocksize) == 1


def test_a_dangling_link_under_a_glob_is_skipped(tmp_path):
    (tmp_path / "a").write_text("owl")
    (tmp_path / "b").symlink_to("nowhere")
    assert dowse.dask.count(f"{tmp_path}/*", "owl") == dowse.dask.count(tmp_path, "owl") == 1
    with pytest.raises(FileNotFoundError):
        dowse.dask.count(tmp_path / "b", "owl")


@pytest.mark.parametrize("ending", ["", "/*", "/*.log", "/**/*.log"])
def test_a_file_that_vanishes_while_its_folder_is_listed_is_skipped(ending, tmp_path, monkeypatch):
    for name in "a.log", "b.tmp", "c.log":
        (tmp_path / name).write_text("owl")
    scandir = os.scandir

    def list_and_remove(folder):
        entries = list(scandir(folder))
        (tmp_path / "b.tmp").unlink(missing_ok=True)
        return contextlib.nullcontext(entries)

    monkeypatch.setattr(os, "scandir", list_and_remove)
    assert dowse.dask.count(f"{tmp_path}{ending}", "owl") == 2
    assert not (tmp_path / "b.tmp").exists()


def test_a_local_name_with_two_colons(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "Foo::Bar.3pm", "zip::x":
        (tmp_path / name).write_text("owl")
        assert dowse.dask.count([name, f"{tmp_path}/{name}", tmp_path / name], "owl") == 3
    assert dowse.dask.count("Foo::*", "owl") == 1
