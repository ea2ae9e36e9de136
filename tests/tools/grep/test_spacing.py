"""--ignore-spacing, against a regular expression."""
import gzip
import json
import random
import re

import pytest

from samples import CHUNK, seeds
from support.programs import run, shell
from test_cases import case

INVISIBLE = ["\u200b", "\xad"]
WHITE = [" ", "\t", "\r", "\xa0"]


def expression(patterns, white):
    """The patterns begin with different letters, so at most one matches at a position."""
    hidden, space = ("(?:%s)" % "|".join(each) for each in (INVISIBLE, white))
    gap = f"{hidden}*{space}(?:{space}|{hidden})*"
    return re.compile("|".join(gap.join(f"{hidden}*".join(word) for word in pattern.split())
                               for pattern in patterns).encode())


def make_text(rng, patterns, white):
    """Filler with a pattern across each seam of the chunks. Its runs may be far longer than it is."""
    text = b""
    for seam in range(CHUNK, 6 * CHUNK, CHUNK):
        def spelling(letter):
            if letter != " ":
                return letter + rng.choice(["", "", "", *INVISIBLE])
            return rng.choice(white) * rng.choice([1, 1, 2, 2000]) + rng.choice(["", *white, *INVISIBLE])
        piece = "".join(map(spelling, rng.choice(patterns)[:rng.choice([None, None, None, -1])])).encode()
        line = b"." * rng.choice([70, CHUNK, CHUNK]) + b"\n"
        text += (line * (CHUNK // len(line) + 1))[:seam - len(text) - rng.randint(0, len(piece))] + piece
    return text + rng.choice([b"", b"\n"])


@pytest.mark.parametrize("seed", seeds(24))
def test_matches_across_chunks_are_exact(tmp_path, seed):
    rng = random.Random(seed)
    patterns = [first + " ".join(rng.choices(["a", "é", "ab"], k=rng.randint(2, 20)))
                for first in "xyz"[:rng.randint(1, 3)]]
    patterns += ["w" * 600] * (seed % 4 == 1)  # With a long pattern, even a file is read in order.
    text = make_text(rng, patterns, WHITE + ["\n"] * rng.choice([0, 1]))
    (tmp_path / "t").write_bytes(gzip.compress(text, 1) if seed % 3 == 2 else text)
    flags = ["--ignore-spacing", f"--threads={rng.randint(1, 3)}", *(f"-e{each}" for each in patterns),
             *rng.choice([[], [], ["-i"], ["--normalize"], ["--algorithm=two-way"]])]

    def dowse(*more):
        done = run("dowse", *flags, *more, "t" if seed % 3 else "-", stdin=text, cwd=tmp_path)
        assert not done.stderr
        return done.stdout

    found = list(expression(patterns, WHITE + ["\n"]).finditer(text))
    rows = map(json.loads, dowse("--json", "--around=300").splitlines())
    assert [(row["line"], row["begin"], row["end"], row["around"].encode(errors="surrogateescape"))
            for row in rows] == [(text.count(b"\n", 0, each.start()) + 1, *each.span(),
                                  text[each.start() - 300:each.end() + 300]) for each in found]
    cut = rng.randint(1, 5) * CHUNK + rng.choice([-3000, -9, 0, 9])
    rows = dowse("--matches", f"--byte-range=:{cut}") + dowse("--matches", f"--byte-range={cut}:")
    assert [int(row.split(b":")[0]) for row in rows.splitlines()] == [each.start() for each in found]

    in_lines = list(expression(patterns, WHITE).finditer(text))
    assert dowse("-ob") == b"".join(b"%d:%s\n" % (each.start(), each[0]) for each in in_lines)
    assert int(dowse("-c")) == len({text.count(b"\n", 0, each.start()) for each in in_lines})


ZWSP = r"\xe2\x80\x8b"
CASES = [
    case("a phrase across a line break",
         r"printf 'Do pay\r\n  up, pay\xc2\xa0up' | dowse --ignore-spacing --matches 'pay up'",
         "3:pay up\n14:pay up\n"),
    case("invisible characters hide nothing",
         rf"printf 'a pri{ZWSP}ze  dr\xc2\xadaw\nprizedraw\nprize\ndraw\n' | "
         "dowse -c --ignore-spacing 'prize draw'", "1\n"),
    case("one letter", rf"printf 'a\nb\n' | dowse --ignore-spacing $'{ZWSP}a'", "a\n"),
    case("one space", r"printf 'a\tb\nc\n' | dowse --ignore-spacing -c ' '", "1\n"),
    case("whole lines",
         rf"printf 'a\t b\r\n{ZWSP}a b{ZWSP}\n a b\na b c\na\nb\n{ZWSP}a b' >t; seq 9 >p; echo a b >>p; "
         "for f in -n '-n --matches'; do dowse --ignore-spacing -x $f -f p t | cut -c1; done",
         "1\n2\n7\n" * 2),
    case("an empty line", rf"printf 'a\n{ZWSP}\n \n\n' | dowse --ignore-spacing -cx ''", "2\n"),
    case("lines that end in nul", r"printf 'a\nb\0a\0b\0' | dowse --ignore-spacing -zc 'a b'", "1\n"),
    case("a run that is too long",
         "printf 'a%4096sb a%4097sb' '' '' | dowse --ignore-spacing --matches 'a b'", "0:a b\n"),
    case("an invisible line of a list is blank",
         rf"printf 'x\n{ZWSP}\n' >p; for f in -c --matches; do echo a | dowse --ignore-spacing $f -f p; done",
         "1\n", 1, "line 2 is blank"),
    case("and no pattern of a table", rf"printf 'pattern\n{ZWSP}\n' | dowse --ignore-spacing --table - t",
         "", 2, "has no pattern"),
    case("a table may wrap a pattern",
         r"""printf 'pattern\n"a\nb"\n' >p; echo a b | dowse --ignore-spacing --table p --count-by-pattern""",
         "1\ta b\n"),
    case("conditions on lines", r"printf 'a  b c\td\na b c\nd\n' | dowse --ignore-spacing 'a b' --not 'c d'",
         "a b c\n"),
    case("conditions on a file cross lines as its occurrences do",
         r"printf 'a\nb c\nd' | dowse --ignore-spacing --per-file --matches 'a b' --and $'c d\nx'",
         "0:a b\n4:c d\n"),
    case("occurrences have no one line", "dowse --ignore-spacing --json a --not b", "", 2, "--per-file"),
    case("hex", "dowse --ignore-spacing --hex 20", "", 2, "cannot be combined"),
    case("a field is crossed but not left",
         r"""printf '%s\n' '{"t":["a","b"]}' '{"t":"a\n b"}' '{"t":"a"}' '{"t":"b"}' | """
         "dowse --field t --ignore-spacing -n 'a b' --not c", '2:{"t":"a\\n b"}\n'),
    case("a string that begins with an invisible character",
         r"""printf '%s\n' '{"t":"a"}' '{"t":"\ufe0fa\nb"}' >d; for f in --matches -ob --color=always; do """
         "GREP_COLORS=ne dowse --field t --ignore-spacing -x $f 'a b' d; done",
         '3:a b\n3:a\nb\n{"t":"\\ufe0f\33[01;31ma\\nb\33[m"}\n'),
]


@pytest.mark.parametrize("script, stdout, status, stderr_has", CASES)
def test_case(tmp_path, script, stdout, status, stderr_has):
    shell(script, tmp_path).expect(stdout, status, stderr_has)
