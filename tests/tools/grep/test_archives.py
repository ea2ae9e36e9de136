"""--archives: every format, nesting, damage, and limits."""
import json
import random
import struct
import subprocess
import zipfile
from pathlib import Path

import pytest

from support.packing import gzipped, tarred, zipped
from support.programs import SANITIZED, on_terminal, peak_megabytes, run, shell


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def search(*arguments, **options):
    return run("dowse", "--archives", *arguments, **options)


def sh(script):
    result = shell(f"set -e; {script}", Path())
    assert result.status == 0, result.errors


@pytest.mark.parametrize("options", [
    *(f"--format={name}" for name in ["zip", "7zip", "pax", "gnutar", "v7tar", "newc", "odc", "bin"]),
    "--format=iso9660", "--format=xar",
    *(f"--{name}" for name in ["gzip", "bzip2", "xz", "zstd", "lz4", "lzma", "lzip", "compress"])])
def test_every_format_from_a_file_a_pipe_and_another_archive(options):
    sh("mkdir -p d/empty; printf 'x\\nan owl\\n' >d/é.txt; ln -s é.txt d/link;"
       "echo owl | iconv -t utf-16 | gzip >d/b.gz;"
       f"bsdtar {options} -cf packed d/b.gz d/link d/empty d/é.txt")
    Path("outer").write_bytes(zipped({"inner": Path("packed").read_bytes()}))
    for source, name in ("packed", "packed"), ("-", "(standard input)"), ("outer", "outer!inner"):
        result = search("-n", "owl", source, stdin=Path("packed").read_bytes(), env={"LC_ALL": "C"})
        assert sorted(result.text.splitlines()) == [f"{name}!d/b.gz:1:owl", f"{name}!d/é.txt:2:an owl"]
        assert (result.status, result.errors) == (0, "")


def test_a_debian_package():
    sh("mkdir -p p/DEBIAN; echo owl >p/a;"
       "printf 'Package: p\\nVersion: 1\\nArchitecture: all\\n' >p/DEBIAN/control;"
       "dpkg-deb -Zxz -b p p.deb")
    search("owl", "p.deb").expect("p.deb!data.tar.xz!./a:owl\n")


def big_endian_cpio(members):
    data = b""
    for number, (name, content) in enumerate({**members, "TRAILER!!!": b""}.items()):
        data += struct.pack(">8HI", 0o70707, 0, number, 0o100644, 0, 0, 1, 0, 0)
        data += struct.pack(">HI", len(name) + 1, len(content))
        for field in name.encode() + b"\0", content:
            data += field + bytes(len(field) % 2)
    return data


def test_archives_without_the_usual_magic_number():
    sh("echo owl | gzip >a.gz; tar --label=Monday -cf labelled a.gz; tar --format=v7 -cf old a.gz")
    Path("cpio").write_bytes(big_endian_cpio({"a.gz": gzipped(b"owl\n")}))
    for name in "labelled", "old", "cpio":
        search("owl", name).expect(f"{name}!a.gz:owl\n")
        run("dowse", "wren", name).expect("", 1, "--archives")


@pytest.mark.parametrize("before, after", [
    (b"#!/bin/sh\n", b""), (b"#!/bin/sh\n" + b"# long\n" * 30_000, b""),
    (b"MZ" + bytes(200_000), b"\1signature")], ids=len)
def test_a_zip_behind_a_script_or_a_program(before, after):
    Path("app").write_bytes(before + zipped({"a": "owl " * 99}) + after)
    search("-l", "owl", "app").expect("app!a\n")
    if not after:
        run("dowse", "-c", "wren", "app").expect("0\n", 1, "--archives")
    if b"long" not in before:  # A stream that begins with so much text is taken for text.
        sh("tar czf t app")
        search("-l", "owl", "t").expect("t!app!a\n")


def test_a_self_extracting_7z_archive():
    sh("seq -f 'owl %g' 999 >a; bsdtar --format=7zip -cf a.7z a;"
       "{ printf MZ; head -c 163838 /dev/zero; cat a.7z; head -c 300000 /dev/zero; } >setup; zip -q z setup")
    search("owl 500", "setup", "z.zip").expect("setup!a:owl 500\nz.zip!setup!a:owl 500\n")


def test_the_parts_of_a_split_zip_are_named():
    Path("r").write_bytes(random.Random(1).randbytes(70_000))
    sh("{ seq 300; echo owl; } >a; zip -q -s 64k x.zip r a")
    search("owl", "x.zip").expect("", 2, "x.zip: the archive cannot be read")
    search("owl", "x.z01").expect("", 2, "x.z01!r: ")


@pytest.mark.parametrize("content", [
    b"#mtree\nowl type=file\n", b"070701 owl\n", b"WARC/1.0\r\nowl\n",
    bytes(2000) + b"owl\n", b"\1\0" + zipped({"a": ""}) + b"\nowl\n"], ids=len)
def test_what_only_resembles_an_archive_is_searched_as_it_is(content):
    Path("f").write_bytes(content)
    search("-c", "owl", "f").expect("1\n")
    search("-c", "owl", stdin=content).expect("1\n")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_pipe_of_text_is_not_waited_for(encoding):
    with subprocess.Popen(["dowse", "--archives", "-q", "owl"], stdin=subprocess.PIPE) as process:
        process.stdin.write("owl\n".encode(encoding))
        process.stdin.flush()
        assert process.wait(timeout=30) == 0


def test_text_does_not_load_libarchive():
    sh("seq 99999 >t; gzip -k t; tar cf t.tar t")
    for name, loads in ("t", False), ("t.gz", False), ("t.tar", True):
        assert ("libarchive" in search("owl", name, env={"LD_DEBUG": "libs"}).errors) == loads


def test_archives_that_are_joined():
    sh("echo owl | tee a >b; for f in a b; do tar czf $f.tgz $f; zip -q $f.zip $f;"
       "bsdtar --format=newc -cf $f.cpio $f; done; for k in tgz zip cpio; do cat a.$k b.$k >$k; done;"
       "cat a.zip b.tgz >mixed; cat a.tgz <(gzip <b) >tail")
    for name in "tgz", "zip", "mixed":
        search("owl", name).expect(f"{name}!a:owl\n{name}!b:owl\n")
    search("owl", "cpio").expect("cpio!a:owl\n", 2, "cpio: the archive is followed by other bytes")
    search("owl", "tail").expect("tail!a:owl\n", 2, "dowse: tail: ")
    Path("script").write_bytes(b"echo owl\n" + zipped({"a": "owl"}))
    search("owl", "script").expect("echo owl\nscript!a:owl\n")
    search("owl", stdin=b"echo owl\n" + zipped({})).expect("echo owl\n")


def test_a_hard_link_is_named_if_its_results_would_be_missing():
    sh("echo owl >a.txt; ln a.txt b.log; tar cf t a.txt b.log; bsdtar --format=newc -cf c a.txt b.log")
    search("owl", "t").expect("t!a.txt:owl\n", 0, "t!b.log: it is a hard link to a.txt")
    search("--include=*.log", "owl", "t").expect("", 2, "t!b.log: it is a hard link to a.txt")
    search("--include=*.txt", "owl", "t").expect("t!a.txt:owl\n")
    search("wren", "t").expect("", 1)
    search("--list-files", "t").expect("t!a.txt\nt!b.log\n")
    # cpio stores the content with the last of its names.
    search("--include=*.txt", "owl", "c").expect("c!b.log:owl\n")


@pytest.mark.parametrize("form", ["gnu", "pax"])
def test_a_hole_is_no_data_but_counts_in_offsets(form):
    sh("truncate -s 500G huge; echo owl >>huge; truncate -s 900G huge;"
       "truncate -s 5M small; echo owl >>small; truncate -s 9M small;"
       f"tar --format={form} -cSf t huge small; tar --format={form} -cSf u small")
    search("-c", "owl", "t", timeout=20).expect("t!huge:1\nt!small:1\n")
    search("--matches", "owl", "u").expect(f"u!small:{5 << 20}:owl\n")
    assert search("-hzvc", "owl", "u").text == run("dowse", "-zvc", "owl", "small").text


@pytest.mark.parametrize("pack", [bytes, gzipped])
def test_the_members_after_a_damaged_tar_header_are_searched(pack):
    data = bytearray(tarred({"a": b"owl", "b": b"owl\n" * 999, "c": b"owl"}))
    data[1030] ^= 1
    Path("t").write_bytes(pack(data))
    result = search("-l", "owl", "t")
    result.expect("t!a\nt!c\n", 2, "t: the archive cannot be read")
    assert result.errors.count("\n") == 1


def test_a_zip_name_that_is_not_utf8_is_in_code_page_437():
    data = zipped({"MXller": "owl", "caYY": "owl", "Ñu": "owl"})
    Path("z").write_bytes(data.replace(b"MXller", b"M\x81ller").replace(b"caYY", "caé".encode()))
    search("-l", "owl", "z").expect("z!Müller\nz!caé\nz!Ñu\n")


@pytest.mark.skipif(SANITIZED, reason="a sanitizer takes memory for each thread")
def test_memory_does_not_grow_as_threads_times_members():
    Path("z").write_bytes(zipped({f"f{n}.txt": "x" for n in range(50_000)}, zipfile.ZIP_STORED))
    one, many = (peak_megabytes("dowse", "--archives", f"--threads={n}", "owl", "z")[1] for n in (1, 8))
    assert many - one < 15


def test_members_are_files_under_every_flag():
    Path("a.zip").write_bytes(
        zipped({"one": "owl\nwren\n", "two": "owl\n", "bin": "\0owl", "l1": b"caf\xe9"}))
    Path("plain").write_text("owl\n")
    search("-c", "wren", "a.zip").expect("a.zip!one:1\na.zip!two:0\na.zip!bin:0\na.zip!l1:0\n")
    search("-h", "owl", "a.zip").expect("owl\nowl\n", 0, "a.zip!bin: binary file matches")
    search("-l", "--per-file", "owl", "--and=wren", "a.zip").expect("a.zip!one\n")
    search("--encoding=latin1", "café", "a.zip").expect("a.zip!l1:café\n")
    search("--list-files", "plain", "a.zip", "-g", "!*o*").expect("plain\na.zip!bin\na.zip!l1\n")
    search("owl", "plain").expect("owl\n")
    assert json.loads(search("--json", "wren", "a.zip").text)["file"] == "a.zip!one"


@pytest.mark.parametrize("flags, expected", [
    (["--include=*.log"], ["d/a.zip!in.tar!c.log", "d/a.zip!x/a.log", "d/e.log"]),
    (["-g", "*.log", "-g", "!x/"], ["d/a.zip!in.tar!c.log", "d/e.log"]),
    (["--exclude=*.zip"], ["d/e.log", "d/f.txt"]),
    (["--include=*.zip", "--exclude=b.*"], ["d/a.zip!in.tar!c.log", "d/a.zip!x/a.log"]),
    (["-g", "*.tar"], ["d/a.zip!in.tar!c.log"]),
    (["--exclude=*.tar", "--exclude-dir=x", "--exclude=[ef].*"], ["d/a.zip!b.txt"])])
def test_globs_apply_to_members(flags, expected):
    sh("mkdir d; echo owl | tee d/e.log >d/f.txt")
    Path("d/a.zip").write_bytes(zipped({"x/a.log": "owl",
                                        "b.txt": "owl", "in.tar": tarred({"c.log": b"owl"})}))
    assert sorted(search("-rl", *flags, "owl", "d").text.split()) == expected


@pytest.mark.parametrize("flags", [["-n"], ["-A1"], ["-c"]])
def test_threads_change_nothing(flags):
    rng = random.Random(1)
    members = {f"m{n}": "".join(rng.choices(["owl\n", "wren\n", "x\n"], k=rng.choice([0, 1, 9, 9, 40_000])))
               for n in range(60)}
    Path("a.zip").write_bytes(zipped(members))
    for name, content in members.items():
        Path(f"a.zip!{name}").write_text(content)
    expected = run("dowse", *flags, "owl", *[f"a.zip!{name}" for name in members] * 2).text
    for threads in "14":
        assert search(f"--threads={threads}", *flags, "owl", "a.zip", "a.zip").text == expected
        assert expected.startswith(search(f"--threads={threads}", *flags, "owl", "a.zip").text)


@pytest.mark.parametrize("threads", ["--threads=1", "--threads=3"])
@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED])
@pytest.mark.parametrize("nested", [False, True])
def test_a_damaged_member_is_named_and_the_others_are_searched(method, threads, nested):
    data = bytearray(zipped({"a": "owl", "bad": "".join(
        map(str, range(3000))), **{n: "owl" for n in "cdefg"}}, method))
    at = data.index(b"bad") + 3
    data[at:at + 40] = b"\xff" * 40
    Path("z").write_bytes(tarred({"in": data}) if nested else data)
    name = "z!in" if nested else "z"
    result = search(threads, "owl", "z")
    result.expect("".join(f"{name}!{member}:owl\n" for member in "acdefg"), 2, f"{name}!bad: ")
    assert result.errors.count("\n") == 1


def test_an_encrypted_member_is_named_and_the_others_are_searched():
    sh("echo owl | tee a >b; zip -qP secret z.zip a; zip -q z.zip b")
    search("owl", "z.zip").expect("z.zip!b:owl\n", 2, "z.zip!a: it is encrypted")


@pytest.mark.parametrize("kind", ["zip", "tar", "tgz"])
def test_a_cut_anywhere_in_the_members_is_an_error(kind):
    members = {name: random.Random(name).randbytes(700).hex().encode() for name in "abc"}
    data = zipped(members) if kind == "zip" else tarred(members)
    end = data.index(b"PK\1\2") if kind == "zip" else 3 * 2048 + 1
    if kind == "tgz":
        data = gzipped(data)
        end = len(data)
    for size in [*range(512, end, 512), end - 1]:
        Path("cut").write_bytes(data[:size])
        for flags in [], ["--include=none"]:
            search(*flags, "owl", "cut").expect("", 2, "dowse: cut")


def test_nesting_has_a_limit():
    data = b"owl"
    for depth in range(1, 10):
        data = zipped({"z": data})
        Path(str(depth)).write_bytes(data)
    search("owl", "8").expect("8" + "!z" * 8 + ":owl\n")
    search("owl", "9").expect("", 2, "within 8 archives")


@pytest.mark.skipif(SANITIZED, reason="a sanitizer needs more address space")
@pytest.mark.parametrize("leaf", [b"", b"a\n" * 5_000_000, gzipped(bytes(10_000_000))], ids=len)
def test_an_archive_that_expands_without_end_is_refused_in_little_memory(leaf):
    for _ in range(7):
        leaf = zipped({f"{n:x}": leaf for n in range(16)})
    Path("bomb").write_bytes(leaf)
    result = shell("ulimit -v 400000; echo owl | dowse --archives --threads=2 owl bomb -", Path())
    result.expect("(standard input):owl\n", 2, "expands to over 1 GiB")
    assert result.errors.count("\n") == 1


def test_a_members_name_cannot_drive_the_terminal():
    Path("z").write_bytes(zipped({"\033[2Ja": "owl"}))
    on_terminal("dowse", "--archives", "--color=never", "owl", "z").expect("z!\\x1b[2Ja:owl\n")
    search("-l", "owl", "z").expect("z!\033[2Ja\n")


def test_without_the_flag_an_archive_is_named_once():
    for name in "ab":
        Path(name).write_bytes(zipped({"t": "owl " * 99}))
    run("dowse", "-h", "owl", "a", "b", "-", stdin="owl\n").expect("owl\n", 0, "dowse: a: ")
    run("dowse", "owl", "a").expect("", 1, "--archives")
    for flag in "-s", "--raw":
        run("dowse", flag, "owl", "a").expect("", 1)
