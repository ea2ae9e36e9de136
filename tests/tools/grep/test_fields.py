"""--field, against Python's reading of the same records."""
import gzip
import json
import random
import re

import pytest

from samples import CHUNK, seeds
from support.programs import run, shell
from test_cases import case

LETTERS = ["a", "a", "b", "B", " ", "\n", '"', "\\", "é", "Я", "😀", "\0", "t"]
FIELDS = ["t", "m.c"]


def make_record(rng):
    def text():
        return "".join(rng.choices(LETTERS, k=rng.choice([0, 1, 2, 9])))
    values = {"t": rng.choice([text(), text(), [text(), 7, text()], None, {"t": text()}]),
              "m": [{"c": text(), "t": text()} for _ in range(rng.randint(0, 2))], text() + "x": text(),
              "pad": "a b" * rng.choice([0, 0, 0, 0, 0, 0, 9, CHUNK // 40, CHUNK // 2])}
    chosen = rng.sample(list(values.items()), rng.randint(1, len(values)))
    return json.dumps(dict(chosen), ensure_ascii=rng.random() < 0.5) + rng.choice(["\n", "\n", " \r\n"])


def strings_of(value, path=(), indices=()):
    if isinstance(value, str) and ".".join(path) in FIELDS:
        yield ".".join(path), list(indices), value.encode()
    elif isinstance(value, dict):
        for key, member in value.items():
            yield from strings_of(member, (*path, key), indices)
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from strings_of(item, path, (*indices, index))


def matches(patterns, text, flags):
    alternatives = "|".join(map(re.escape, sorted(patterns, key=len, reverse=True)))
    form = r"\A(?:{})\Z" if "-x" in flags else r"(?<!\w)(?:{})(?!\w)" if "-w" in flags else "{}"
    text = text.decode()
    return [(len(text[:found.start()].encode()), found[0].encode())
            for found in re.finditer(form.format(alternatives), text, re.I if "-i" in flags else 0)]


@pytest.mark.parametrize("seed", seeds(36))
def test_every_output_is_pythons(tmp_path, seed):
    rng = random.Random(seed)
    lines = ['{"t":"","m":{"c":""}}\n'] + [rng.choice([make_record(rng)] * 9 + ["\n"]) for _ in range(40)]
    content = "".join(lines).encode()
    (tmp_path / "d").write_bytes(gzip.compress(content, 1) if seed % 4 == 3 else content)

    def pattern():
        return "".join(rng.choices([each for each in LETTERS if each not in "\n\0"], k=rng.randint(1, 2)))
    patterns = [pattern() for _ in range(rng.choice([1, 2, 6]))]
    needed, banned = rng.choice([[], [], [pattern()]]), rng.choice([[], [], [pattern()]])
    flags = rng.choice([[], [], ["-i"], ["-w"], ["-x"], ["-i", "-w"], ["--algorithm=kmp"]])
    flags += [f"--field={name}" for name in FIELDS] + [f"--threads={rng.randint(1, 3)}", "-s"]
    flags += [f"--regexp={each}" for each in patterns]
    flags += [f"--and={each}" for each in needed] + [f"--not={each}" for each in banned]

    def dowse(*more):
        done = run("dowse", *flags, *more, "d" if seed % 4 else "-", stdin=b"" if seed % 4 else content,
                   cwd=tmp_path)
        assert done.status < 2
        return done.stdout

    kept, dropped, found = [], [], []
    for number, line in enumerate(lines, 1):
        strings = list(strings_of(json.loads(line))) if line.strip() else None

        def holds(some):
            return any(matches(some, text, flags) for _, _, text in strings)
        if strings is not None:
            passes = holds(patterns) and (not needed or holds(needed)) and not (banned and holds(banned))
            (kept if passes else dropped).append(f"{number}:{line}".encode())
            found += [(number, field, indices, *match) for field, indices, text in strings if passes
                      for match in matches(patterns + needed, text, flags)]

    assert dowse("-n") == b"".join(kept)
    assert dowse("-vn") == b"".join(dropped)
    assert dowse("-cm3") == b"%d\n" % min(3, len(kept))
    assert dowse("-onb") == b"".join(b"%d:%d:%s\n" % (number, at, text) for number, _, _, at, text in found)
    assert dowse("--matches", "-c") == b"%d\n" % len(found)
    coloured = re.findall(rb"\x1b\[01;31m\x1b\[K(.*?)\x1b\[m", dowse("--color=always"))
    assert [json.loads(b'"%s"' % each).encode() for each in coloured] == [each[-1] for each in found]

    cut = rng.randrange(len(lines[0]), len(content))
    ranges = [f"--byte-range=:{cut}", f"--byte-range={cut}:"] if seed % 4 else ["--byte-range=:"]
    rows = map(json.loads, b"".join(dowse("--json", each) for each in ranges).splitlines())
    assert [(row["line"], row["field"], row.get("indices", []), row["begin"], row["end"])
            for row in rows] == [(*place, at, at + len(text)) for *place, at, text in found]
    assert sum(int(dowse("--matches", "-c", each)) for each in ranges) == len(found)
    assert sum(int(dowse("-vc", each)) for each in ranges) == len(dropped)


def lines(*records):
    return "printf '%s\\n' " + " ".join(f"'{record}'" for record in records)


OWL, WREN, BAD = '{"t":"owl"}', '{"t":"wren"}', '{"t":"owl'
CASES = [
    case("a field is searched as it reads",
         lines(r'{"t":"hi\nAda"}', r'{"t":"\u0410da","by":"Ada"}', r'{"t":"th\u00e9"}', '{"t":null}',
               "{}", "7")
         + " | dowse --field t -wn -e Ada -e thé", '1:{"t":"hi\\nAda"}\n3:{"t":"th\\u00e9"}\n'),
    case("records without a match are kept",
         lines(r'{"a":{"b":["x","\"owl\""]}}', '{"a":{"b":["y"]},"owl":1}')
         + """ | dowse --field a.b -v '"owl"'""",
         '{"a":{"b":["y"]},"owl":1}\n'),
    *(case(f"a misspelt field is an error after {flags}",
           lines(OWL, OWL) + f" >d; dowse --field t --field T {flags} owl d", stdout, 2, "'T'")
      for flags, stdout in [("-m1 --not x", OWL + "\n"), ("-m1 --matches", "0:owl\n")]),
    case("a pipe's range may lack the field", lines(OWL, "{}") + " | dowse --field t --byte-range 9: owl",
         "", 2, "in the range"),
    case("no match spans two strings", lines('{"t":["o","wl"],"u":"s"}', '{"t":"ow"}', '{"t":"l"}')
         + " | dowse --field t --field u -c -e owl -e wls", "0\n", 1),
    case("a mark a cut emoji and no last newline",
         r"""printf '\xef\xbb\xbf{"t":"owl\\ud83d","n":99999999999999999999999}' | dowse --field t -w owl""",
         '{"t":"owl\\ud83d","n":99999999999999999999999}\n'),
    case("the empty pattern selects the records with a string",
         lines('{"t":""}', OWL, "{}") + " >d; for f in -n -nv -nx; do dowse --field t $f '' d; done",
         f'1:{{"t":""}}\n2:{OWL}\n3:{{}}\n1:{{"t":""}}\n'),
    case("each string begins a text",
         lines(*[r'{"t":"\u0301a"}'] * 2) + r" | dowse --field t --normalize -cw $'\xcc\x81a'", "2\n"),
    case("control characters are text",
         lines(r'{"t":"a\u001fa"}', r'{"t":["a","\u001ea"]}') + " >d; dowse --field t -cx a d; "
         r"dowse --field t -c $'a\x1f' d; dowse --field t -cx -e $'\x1ea' -e b -e c -e d d", "1\n1\n1\n"),
    case("context", lines(WREN, WREN, OWL, "", WREN) + " | dowse --field t -nC1 owl",
         f"2-{WREN}\n3:{OWL}\n4-\n"),
    case("surroundings stay inside the string",
         lines(r'{"t":["x","a\nowl"]}', WREN) + " | dowse --field t --matches -n --around 9 owl",
         "1:2:owl:a\\x0aowl\n"),
    case("a table",
         lines("pattern,label,flags", "OWL,bird,iw", "ren,part,w") + " >p; " + lines(OWL, WREN, OWL)
         + " | dowse --field t --table p --count-by-pattern", "2\tOWL\tbird\n"),
    case("conditions on a file", lines(OWL, WREN) + " >a; " + lines(OWL, '{"wren":"wren"}')
         + " >b; cat a | dowse --field t --per-file -c owl --and wren a b -",
         "a:2\nb:0\n(standard input):2\n"),
    case("an archive", lines(WREN, OWL) + " >d; tar czf a.tgz d; dowse --archives --field t -n owl a.tgz",
         f"a.tgz!d:2:{OWL}\n"),
    case("hints read the decoded text", lines(r'{"t":"the\u0301"}') + " | dowse --field t thé", "", 1,
         "--normalize"),

    case("a line that is not json is named", lines(OWL, BAD, OWL) + " | dowse --field t -n owl",
         f"1:{OWL}\n3:{OWL}\n", 2, "line 2 is not valid JSON"),
    case("and is never selected", lines(BAD, OWL) + " | dowse --field t -v wren", OWL + "\n", 2, "line 1 is"),
    case("even far into a file",
         f"{{ yes '{OWL}' | head -99999; echo '{BAD}'; }} >d; dowse --field t owl d >/dev/null",
         "", 2, "line 100000 is"),
    case("but not after the last line that is wanted", lines(OWL, BAD) + " | dowse --field t -m1 owl",
         OWL + "\n"),
    case("once under per file", lines(OWL, BAD) + " | dowse --field t --per-file -c owl --not x 2>&1",
         "dowse: (standard input): line 2 is not valid JSON\n1\n", 2),
    case("a range names its offset", lines(OWL, OWL, BAD) + " >d; dowse --field t --byte-range 1: -c owl d",
         "1\n", 2, "the line at offset 24 is"),
    case("plain text brings few messages", "seq -f 'a %g' 99999 | dowse --field t a 2>&1 | wc -l", "11\n"),
    case("an array brings one", lines(OWL, OWL) + " | jq -s . | dowse --field t -v x 2>&1 | wc -l",
         "1\n"),
    case("indented json", lines(OWL) + " | jq . | dowse --field t owl", "", 2, "jq -c ."),
    case("binary files may be passed over", r"printf 'a\0' | dowse -I --field t a", "", 1),
    case("a field that no record has", lines(OWL) + " | dowse --field t --field Text -c owl", "", 2,
         "no record has the field 'Text'"),
    case("is no answer for an inverted list", lines(OWL, OWL) + " | dowse --field T -qv owl", "", 2, "'T'"),
    case("nor for conditions on a file", lines(OWL) + " | dowse --field T --per-file owl --not x",
         "", 2, "'T'"),
    case("a field without text", lines('{"t":5}') + " | dowse --field t --json 5",
         "", 2, "no record has a string"),
    case("a range need not have the field",
         lines("{}", OWL) + " >d; dowse --field t --byte-range :1 -vc owl d", "1\n"),
    case("an empty file has no error", "dowse --field t -c owl </dev/null", "0\n", 1),
    case("a record that is too long", "truncate -s 20G d; dowse --threads 2 --field t owl d",
         "", 2, "limit of 256 MiB"),
    case("a pattern that is not utf8", r"dowse --field t $'\xff' </dev/null", "", 2, "--fallback-encoding"),
    case("hex", "dowse --field t --hex 00", "", 2, "cannot be combined"),
    case("nul as line end", "dowse --field t -z a", "", 2, "cannot be combined"),
]


@pytest.mark.parametrize("script, stdout, status, stderr_has", CASES)
def test_case(tmp_path, script, stdout, status, stderr_has):
    shell(script, tmp_path).expect(stdout, status, stderr_has)
