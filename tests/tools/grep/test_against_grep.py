"""Random command lines must give the bytes and the status that the system's GNU grep gives."""
import os
import random

import pytest

from samples import CHUNK, large_text, pattern, seeds, small_text
from support.packing import gzipped
from support.programs import run, shell

MATCHING = ["-i", "-i", "-y", "--no-ignore-case", "-w", "-w", "-x", "-v", "-v", "-F"]
LAYOUT = ["-n", "-n", "-b", "-o", "-o", "-H", "-h", "-T", "-Z", "--label=in", "--color=always",
          "--colour=always",
          "--color=never", "--color", "--line-buffered", "-A1", "-A 3", "-A0", "-B1", "-B 4", "-C2", "-1",
          "-10",
          "--group-separator=::", "--group-separator=", "--no-group-separator", "-m1", "-m2", "-m 5"]
OTHER = ["-c", "-c", "-l", "-L", "-q", "-s", "-m0", "-a", "-I", "--binary-files=binary"]
TREE = ["--include=*.c", "--include=a*", "--exclude=*.h", "--exclude=b.c", "--exclude=sub/*",
        "--exclude-from=globs",
        "--exclude-dir=sub", "--exclude-dir=d*/", "-d skip", "-d rec", "-d read", "-D skip", "-R", "-R"]
COLOURS = ["", "", "sl=1:cx=2", "sl=1:cx=2:rv:ne", "mt=4:fn=:se=7", "ms=:mc=5:sl=3:ln=9:bn=8",
           "mc=:cx=1:xx=2:ms=a:fn=1",
           "ms=4:mt"]
ALGORITHMS = ["naive", "kmp", "kmp-dfa", "bad-character", "horspool", "boyer-moore", "rabin-karp",
              "rabin-karp-monte-carlo", "two-way", "aho-corasick"]


def some(rng, flags, most):
    return [word for flag in rng.choices(flags, k=rng.randint(0, most)) for word in flag.split(" ")]


def command_line(rng):
    flags = some(rng, MATCHING, 2) + some(rng, LAYOUT, 5) + (some(rng, OTHER, 2)
                                                             if rng.random() < 0.5 else [])
    patterns = [pattern(rng) for _ in range(rng.choice([1, 1, 2, 5, 12]))]
    if "-x" in flags:
        # With -w too, grep's -o prints the line's end as part of the match.
        flags = ["-U", *(flag for flag in flags if flag != "-w")]
    if "-w" in flags:
        # Straight after a match, grep's -o and --color forget that a word character came before.
        patterns = [each for each in patterns if each[:1].isalpha()] or patterns[:1]
    return flags + [word for each in patterns for word in (b"-e", each)]


def environment(rng):
    return {"LC_ALL": rng.choice(["C", "C.UTF-8"]), "GREP_COLORS": rng.choice(COLOURS), "GREP_COLOR": ""}


def compare(arguments, own=(), **options):
    theirs = run("grep", "-F", *arguments, **options)
    ours = run("dowse", *own, *arguments, **options)
    messages = theirs.stderr.replace(b"grep: ", b"dowse: ")
    if (ours.status, ours.stdout, ours.stderr) != (theirs.status, theirs.stdout, messages):
        at = max(0, len(os.path.commonprefix([ours.stdout, theirs.stdout])) - 60)
        pytest.fail(f"{[*own, *arguments]} with {options.get('env')}, from byte {at}:\n"
                    f"dowse {ours.status} {ours.stdout[at:at + 200]!r} {ours.stderr!r}\n"
                    f"grep  {theirs.status} {theirs.stdout[at:at + 200]!r} {theirs.stderr!r}", pytrace=False)


def test_small_files(tmp_path):
    (tmp_path / "folder").mkdir()
    for seed in seeds(600):
        rng = random.Random(seed)
        null_data = ["-z"] if rng.random() < 0.1 else []
        texts = [small_text(rng, b"\0" if null_data else b"\n") for _ in range(3)]
        if rng.random() < 0.2:
            texts[0] = texts[0].replace(b"_", b"\n" if null_data else b"\0") + b"a-\0"[:rng.choice([0, 3])]
        (tmp_path / "one").write_bytes(b".." + texts[0])
        (tmp_path / "two").write_bytes(texts[1])
        files = rng.choice([["one"], ["two"], [], ["one", "two"], ["two", "-", "one"],
                            ["gone", "two", "folder"]])
        own = ["--algorithm", rng.choice(ALGORITHMS)] if rng.random() < 0.25 else []
        compare(command_line(rng) + null_data + files, ["--raw", *own], cwd=tmp_path, stdin=texts[2],
                env=environment(rng))


def test_lines_that_cross_chunks(tmp_path):
    for seed in seeds(80):
        rng = random.Random(seed)
        null_data = ["-z"] if rng.random() < 0.1 else []
        text = large_text(rng, b"\0" if null_data else b"\n")
        if rng.random() < 0.15 and not null_data:
            text = b"\0" + text.replace(b"_", b"\0")
        (tmp_path / "text").write_bytes(text)
        own = ["--raw", "--threads", str(rng.randint(1, 4))]
        own += ["--algorithm", rng.choice(["horspool", "aho-corasick"])] if rng.random() < 0.1 else []
        files = rng.choice([["text"], ["text"], ["text", "text"], []])
        compare(command_line(rng) + null_data + files, own, cwd=tmp_path, stdin=b"" if files else text,
                env=environment(rng))


def test_many_selected_lines(tmp_path):
    for seed in seeds(16):
        rng = random.Random(seed)
        text = b"".join(rng.choice([small_text(rng) * 300, large_text(rng)[:2 * CHUNK]]) for _ in range(6))
        (tmp_path / "text").write_bytes(text)
        compare([*some(rng, ["-n", "-n", "-b", "-o", "-v", "-H", "-T", "--color=always"], 3), "a", "text"],
                ["--raw", "--threads=3"], cwd=tmp_path, env={"LC_ALL": "C"})


def test_trees(tmp_path):
    rng = random.Random(0)
    for name in ["a.c", "b.c", "a.h", ".hidden", "sub/a.c", "sub/x.h", "sub/deep/b.c", "dir/sub/c.c",
                 "dir/a b"]:
        (tmp_path / "top" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "top" / name).write_bytes(small_text(rng) + b"ab\n")
    shell(r"""cd top; printf 'ab\0' >binary; printf '*.c \n\nx*\n' >globs
              ln -s a.c link.c; ln -s dir linked; ln -s gone broken; ln -s .. sub/up""", tmp_path).expect()
    for seed in seeds(120):
        rng = random.Random(seed)
        files = rng.choice([[], ["."], ["sub/", "a.c"], ["a.c"], ["linked"], ["dir//", "sub/x.h", "gone"],
                            ["../top"]])
        compare(["-r", *some(rng, TREE, 3), *command_line(rng), *files],
                ["--threads", str(rng.randint(1, 4))],
                cwd=tmp_path / "top", env=environment(rng))


@pytest.mark.parametrize("flags", ["-n", "-c", "-I", "-Ic", "-Il", "-IL", "-a", "-m3", "-vc"])
@pytest.mark.parametrize("nul_at", [90_000, 100_000, 3 * CHUNK + 100_000])
def test_a_late_nul_byte_makes_the_rest_binary(tmp_path, flags, nul_at):
    text = bytearray((b"hit".ljust(63) + b"\n" + b"miss".ljust(63) + b"\n") * 8000)
    text[nul_at] = 0
    (tmp_path / "text").write_bytes(text)
    compare([flags, "hit", "text"], cwd=tmp_path)


@pytest.mark.parametrize("threads", ["1", "2"])
@pytest.mark.parametrize("odd", [b"", b"hit\0", "é".encode(), b"-" * 3 * CHUNK],
                         ids=["plain", "NUL", "not ASCII", "long line"])
def test_a_large_file_with_few_matches(tmp_path, threads, odd):
    filler = b"nothing to be found in this line\n" * 50_000
    parts = [b"hit\n", b"hit\nhit hit\n\nhit\n", odd + b" hit, hat\n", b"a hat\n", b"hit"]
    (tmp_path / "text").write_bytes(filler.join(parts))
    for flags in ["", "-n", "-c", "-vc", "-bo", "-m2", "-a", "-an", "-Ic", "-x", "-nw -e hat", "-c -e hat",
                  "-nC1", "--color=always"]:
        compare([*flags.split(), "-e", "hit", "text"], ["--threads", threads], cwd=tmp_path)


@pytest.mark.parametrize("clean_lines", [0, 5, 3000])
def test_a_nul_byte_parts_the_lines_that_a_list_matches(tmp_path, clean_lines):
    (tmp_path / "text").write_bytes(b"hit hat hit hat\n" * clean_lines + b"-\0hit\0hat\0-\0hit\nhat\n" * 3)
    for flags in "-c", "-vc":
        compare([flags, "-e", "hit", "-e", "hat", "text"], cwd=tmp_path)


def test_a_file_with_a_hole_is_binary(tmp_path):
    shell("seq 90000 >text; truncate -s 9M text", tmp_path).expect()
    compare(["77", "text"], cwd=tmp_path)


@pytest.mark.parametrize("flags", ["-n -B30000", "-o -b", "--color=always -C1"])
def test_text_that_cannot_be_read_twice_is_kept_until_printed(tmp_path, flags):
    text = b"hit\n" + b"-" * 9_000_000 + b"hit\r\n" + b"." * 5_000_000 + b"\n" + (b"x" * 300
                                                                                  + b"\n") * 20000 + b"hit"
    expected = run("grep", *flags.split(), "hit", stdin=text).stdout
    packed = gzipped(text, 1)
    for folder in tmp_path, tmp_path / "missing":
        same = run("dowse", *flags.split(), "hit", stdin=packed,
                   env={"TMPDIR": str(folder)}).stdout == expected
        assert same and not list(tmp_path.iterdir())


@pytest.mark.parametrize("script", [
    "{ X -m2 7; echo then; X -m1 -A2 -nb 3; head -1; } <numbers",
    "{ X -c -m 40000 1; head -1; X -vm1 1; head -1; } <numbers",
    "{ X -c 7; wc -c; } <numbers; X -c 7 - - <numbers",
    "set -o pipefail; cat numbers | X 1 >/dev/null",
    "yes | X -q y; yes | X -l y; yes | X -m2 y",
    "X -c 1 gone numbers >/dev/null; echo $?; X -q 1 gone numbers; echo $?; X -q 1 numbers gone",
    "X 99999 numbers >>numbers; X -c 1 numbers >>numbers; X -m1 5 numbers >>numbers; tail -2 numbers",
    "X -c -f /dev/null numbers; X -L -f /dev/null numbers; X -cvx -f /dev/null numbers; X -cv '' numbers",
    "echo 99999 | X -f - numbers; X $'88888\\n77777' numbers; X -e 1234 -m +2 -A ' 1' numbers",
    "X --cou --by --fixed-r --inv --reg=1 numbers; X -A 99999999999999999999 -m1 199998 numbers",
    r"printf '1\n1\0' >t; X 1 t; X -I 1 t; cat t | X 1; { seq 30000; printf '\0'; } >t; X -c 1 t; X 2999 t",
    "POSIXLY_CORRECT=1 X 199999 numbers -c",
    "GREP_COLOR=4 X --color=always 199999 numbers",
    "GREP_COLOR=4 GREP_COLORS=mt=5 X --color=YES -u 199999 numbers",
    "mkfifo pipe; X -r --exclude=numbers 1 .; X -D skip 1 /dev/zero; echo 1 >pipe & X 1 pipe",
])
def test_scripts(tmp_path, script):
    results = []
    for program in "grep -F", "dowse":
        done = shell(f"rm -f pipe; seq 200000 >numbers; {script.replace('X ', program + ' ')}", tmp_path)
        results.append((done.status, done.stdout, done.stderr.replace(b"grep: ", b"dowse: ")))
    assert results[1] == results[0]
