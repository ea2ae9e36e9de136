"""A likely miss is named, with a cure that works; clean input gets no word."""
import random
import subprocess
import unicodedata
import zlib

import pytest

from support.packing import bgzf_block, gzipped, tarred
from support.programs import run

FILLER = "".join(f"line {number} of plain text\n" for number in range(30_000)).encode()
DENSE = "строка текста, 北京的天气，été: «déjà» テストです\n".encode() * 15_000
RUSSIAN = "Съешь же ещё этих мягких французских булок, да выпей чаю.\n"
JAPANESE = "吾輩は猫である。名前はまだ無い。どこで生れたかとんと見当がつかぬ。\n"


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def save(name, content):
    with open(name, "wb") as file:
        file.write(content.encode() if isinstance(content, str) else content)
    return name


def nfd(text):
    return unicodedata.normalize("NFD", text)


# The flags, the pattern, a line that hides it, and the flags that the hint names.
CURABLE = [
    ("", "Straße", "die Straße\n".encode("cp1252"), "--encoding windows-1252"),
    ("", "café", "café".encode("cp1252") + b"\n", "--fallback-encoding windows-1252"),
    ("", "булок", RUSSIAN.encode("koi8-r"), "--fallback-encoding koi8-r"),
    ("", "名前", JAPANESE.encode("cp932"), "--fallback-encoding shift_jis"),
    ("", "crème", nfd("la crème\n"), "--normalize"),
    ("", nfd("crème"), "la crème\n", "--normalize"),
    ("-i", "CRÈME", nfd("la crème\n"), "--normalize"),
    ("-x", "ёж", nfd("ёж\n"), "--normalize"),
    ("-x", "ёж", nfd("ёж\r\n"), "--normalize"),
    ("", "한국", nfd("대한국민\n"), "--normalize"),
    ("", "ガス", nfd("ガス\n"), "--normalize"),
    ("", "Việt", "Viê\u0323t\n", "--normalize"),
    ("", "5 Ω", "5 \u2126\n", "--normalize"),
    ("", "q\u0323\u0307", "q\u0307\u0323\n", "--normalize"),
    ("", "thé vert", "un thé\u00a0vert\n", "--normalize=compatible"),
    ("--normalize", "10 000 €", "10\u202f000 €\n", "--normalize=compatible"),
    ("-w", "fidèle", "un \ufb01dèle\n", "--normalize=compatible"),
    ("-w", "上海", "我在上海工作\n", "--spaced-words"),
    ("-w", "แมว", "ฉันมีแมวสองตัว\n", "--spaced-words"),
]


@pytest.mark.parametrize("flags, pattern, line, cure", CURABLE)
def test_a_hint_names_a_cure_that_works(flags, pattern, line, cure):
    line = line.encode() if isinstance(line, str) else line
    for text in b"", FILLER, DENSE[:len(DENSE) // 10]:
        arguments = [*flags.split(), "-c", pattern, save("t", text + line + FILLER[:999])]
        missed = run("dowse", *arguments)
        missed.expect("0\n", 1, cure.split()[0])
        assert missed.errors.startswith("dowse: t: ") and missed.errors.count("\n") == 1
        run("dowse", "-s", *arguments).expect("0\n", 1)
        run("dowse", "-s", *cure.split(), *arguments).expect("1\n")


def test_a_pattern_that_stands_for_ascii():
    run("dowse", "red\u00a0oak", stdin="a red oak\n").expect("", 1, "--normalize=compatible")


@pytest.mark.parametrize("flags", ["", "-c", "-n", "-l", "-v", "--matches", "--json", "--count-by-pattern",
                                   "--not zzz", "--per-file --and tea", "--per-file --and zzz"])
def test_a_hint_comes_beside_other_matches_in_every_mode(flags):
    arguments = [*flags.split(), "-e", "tea", "-e", "thé", save("t", nfd("tea\nthé\n"))]
    silent = run("dowse", "-s", *arguments)
    run("dowse", *arguments).expect(silent.stdout, silent.status, "--normalize")


def test_a_pattern_of_a_condition_counts_too():
    line = nfd("tea thé\n")
    run("dowse", "tea", "--not", "thé", stdin=line).expect(line, 0, "--normalize")


def test_each_cause_comes_once_for_the_first_file_whatever_the_threads():
    names = []
    for number in range(90):
        kinds = ["café\n".encode(), b"caf\xe9\n", nfd("café\n").encode()]
        names.append(save(f"f{number:02}", (FILLER if number < 6 else b"") + kinds[number % 3] * 2))
    results = {run("dowse", f"--threads={threads}", "café", *names) for threads in (1, 2, 7)}
    assert len(results) == 1
    first, second = results.pop().errors.splitlines()
    assert first.startswith("dowse: f01: this text is not UTF-8")
    assert second.startswith("dowse: f02: it has a pattern with its accents")


def test_lists():
    run("dowse", "-f", save("p", "ash \r\nfir\t\r\n"), stdin="ash\n").expect("", 1, "p: every pattern")
    run("dowse", "-f", save("p", "ash \nfir\n"), stdin="fir\n").expect("fir\n")
    save("p", b"ash\nr\xf6hre\n")
    run("dowse", "-f", "p", stdin="ash\nröhre\n").expect("ash\n", 0, "p: it is not UTF-8")
    run("dowse", b"r\xf6hre", stdin="röhre\n").expect("", 1, "the pattern: it is not UTF-8")
    run("dowse", "-f", "p", stdin=b"r\xf6hre\n").expect(b"r\xf6hre\n")
    run("dowse", "-f", "p", "--fallback-encoding=latin1", stdin="röhre\n").expect("röhre\n")


@pytest.mark.parametrize("name, content, words", [
    ("a.gz", gzipped(FILLER), "--decompress"),
    ("a.tar.gz", gzipped(tarred({"inner": FILLER})), "--archives"),
    ("a.tar", tarred({"inner": b""}), "--archives"),
    ("a.Z", b"\x1f\x9d\x90" + bytes(99), "compress")], ids=lambda value: str(value)[:9])
def test_what_is_searched_as_bytes_is_named(name, content, words):
    save(name, content)
    run("dowse", "-r", "line 777 of").expect("", 1, words)


def test_two_compressions_are_read_and_a_third_is_named():
    twice = gzipped(gzipped(FILLER))
    run("dowse", "-c", "line 777 of", stdin=twice).expect("1\n")
    run("dowse", "-c", "line 777 of", stdin=gzipped(twice)).expect("0\n", 1, "only two layers")


def test_bgzf_without_its_last_block():
    blocks = bgzf_block(b"ash\n") + bgzf_block(b"") + bgzf_block(b"fir\n")
    run("dowse", "fir", save("t", blocks)).expect("fir\n", 2, "t: the BGZF data is cut short")
    run("dowse", "-c", "fir", "t").expect("", 2, "lacks its last block")
    run("dowse", "-f", "t", stdin="ash\n").expect("", 2, "lacks its last block")
    run("dowse", "fir", save("t", blocks + bgzf_block(b""))).expect("fir\n")
    run("dowse", "fir", save("t", blocks + gzipped(b"elm\n"))).expect("fir\n")


@pytest.mark.parametrize("flags, pattern, text", [
    ("", "naïve", DENSE), ("-i", "two words", DENSE), ("-w", "absent", DENSE), ("-w", "北京", "去 北京，\n"),
    ("", "cafe", b"caf\xe9\n"), ("", "a b", "x\u00a0y a\u00a0c\n"), ("", "2", "m² ②\n"), ("", "TM", "™\n"),
    ("", ",", "好，\n"), ("-x", "é", nfd("thé\n")), ("-w", "thé", nfd("thés\n")), ("-i", "oil", "ılık İzmir\n"),
    ("", "é\n" + nfd("é"), nfd("é\n")), ("", "x", "10%\r50%\r100%\ndone\n"), ("", "x", "one line\r"),
    ("-xU", "é", nfd("é\r\n")), ("", "é", "größe\n北京".encode()[:-1] + b"\n"),
    ("", "red oak", "a red\u00a0oak\n"), ("", "heron", "a heron\n".encode("utf-16-le")),
    ("", "é", b"text\n\0\0\0\0\0\0\0\0more \xe9\n"),
    ("", "é", random.Random(2).randbytes(50_000)), ("-z", "x", b"a\0b\0c\0d\0"),
    ("", "é", "\x1b[1mbold\x1b[0m\n"),
    ("", "x", JAPANESE.encode("utf-16")), ("", "x", "晚上\n以上\nપ્રેમ ਪਿਆਰ\n上".encode("utf-16")),
    ("--encoding=cp1251", "ж", RUSSIAN.encode("cp1251")), ("--encoding=sjis", "犬", JAPANESE.encode("cp932")),
    ("--raw", "é", b"caf\xe9\n")], ids=lambda value: ascii(value)[:16])
def test_clean_input_gets_no_hint(flags, pattern, text):
    assert run("dowse", *flags.split(), pattern, save("t", text)).errors == ""


def test_git_objects_get_no_hint():
    rng = random.Random(3)
    for number in range(300):
        save(f"{number:x}", b"x\1" + rng.randbytes(2 * rng.randrange(30)) + b" \0" + rng.randbytes(40))
    save("3f", zlib.compress(FILLER))
    run("dowse", "-r", "é").expect("", 1)


def test_a_cut_between_chunks_is_no_fault():
    for padding in range(4):
        save("t", "x" * padding + "😀北é" * 50_000)
        for flags in ["-c"], ["--matches", "-c"], ["--matches", "-c", "--byte-range=1001:300002"]:
            run("dowse", *flags, "ü", "t").expect("0\n", 1)


def test_a_pipe_that_stays_open_gets_its_hint():
    with subprocess.Popen(["dowse", "café"], stdin=subprocess.PIPE, stderr=subprocess.PIPE,
                          bufsize=0) as process:
        process.stdin.write(b"caf\xe9\n")
        assert b"--encoding" in process.stderr.readline()
        process.stdin.close()
        assert process.stderr.read() == b""


def test_the_fallback_goes_line_by_line_however_the_text_comes():
    text = FILLER + "Mühle\n".encode() + "Mühle\n".encode("cp1252") + "Mühle\n".encode()
    search = ["dowse", "--fallback-encoding=windows-1252", "-hn", "Mühle"]
    found = "30001:Mühle\n30002:Mühle\n30003:Mühle\n"
    for content in text, gzipped(text):
        run(*search, save("t", content)).expect(found)
        run(*search, stdin=content).expect(found)
    run(*search, "--archives", save("t", tarred({"inner": text}))).expect(found)


def test_the_fallback_does_not_hold_up_a_pipe():
    with subprocess.Popen(["dowse", "--fallback-encoding=latin1", "M"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, bufsize=0) as process:
        for line in "Mill\n", "Mühle\n":
            process.stdin.write(line.encode("latin1"))
            assert process.stdout.readline() == line.encode()
        process.stdin.close()


@pytest.mark.parametrize("name", ["utf-16", "UTF-32BE", "iso-2022-jp", "iso-2022-kr", "IBM037", "utf-7"])
def test_a_fallback_that_could_never_apply_is_refused(name):
    run("dowse", "--fallback-encoding", name, "a").expect("", 2, "use --encoding")


def test_the_two_flags_exclude_each_other():
    run("dowse", "--encoding=latin1", "--fallback-encoding=latin1", "a").expect("", 2, "cannot be combined")
    run("dowse", "--fallback-encoding=klingon", "a").expect("", 2, "unknown encoding")


def test_one_byte_of_another_encoding_is_noticed_wherever_it_lies():
    for before in [*range(1017, 1024), len(FILLER)]:
        name = save("text", FILLER[:before] + b"caf\xe9s\n" + FILLER[:3000])
        assert "encoding" in run("dowse", "cafés", name).errors, before
