"""--table, --hosts and wildcards: single behaviours, and mixed tables against a naive search."""
import collections
import gzip
import json
import random
import re

import pytest

from samples import CHUNK, seeds
from support.programs import run, shell

CASES = {
    "labels reach the output": (
        r"""printf 'Feed,\r\n,\r\nPattern,Label\r\n# a, "b\r\nbad.example,"phish, bank"\r\n' >t
        echo 192.0.2.1,scan >>t
        printf 'GET bad.example\nfrom 192.0.2.1 to bad.example\n' >log
        dowse --table t --count-by-pattern log; dowse --table t --json log | jq -r .label""",
        "2\tbad.example\tphish, bank\n1\t192.0.2.1\tscan\nphish, bank\nscan\nphish, bank\n"),
    "quotes keep a pattern from being a comment": (
        r"""printf '%s\n' pattern,label '"#include",c' '"# saved, by a sheet",' '#if,cpp' >t
        echo '#if #include # saved, by a sheet' | dowse --table t --matches""",
        "4:#include\tc\n"),
    "joined tables repeat their header in any case": (
        r"""printf 'pattern,labels\nz,1\nPattern,Labels\nb,2\n' >t
        echo 'Pattern b' | dowse --table t --matches""",
        "8:b\t2\n"),
    "what could be misread is refused": (
        r"""for t in 'pattern,flag\na,h' 'pattern,label\na,1\nlabel,pattern\n2,b' 'pattern\nalert(1);'; do
          printf "$t" >t; dowse --table t t 2>&1 | cut -c1-25; done
        echo a | dowse --hosts --spaced-words a 2>/dev/null; echo $?""",
        "dowse: t: line 1 has the \ndowse: t: line 3 is a sec\ndowse: t: line 2 has more\n2\n"),
    "a hex row hides no file in silence": (
        r"""printf 'pattern,flags\nsecret,\nffee,x\n' >t
        { seq 999; echo secret; } >f; zip -q f.zip f; iconv -t UTF-16 f >f16
        dowse --table t f.zip 2>&1 | grep -c -e --archives; dowse --table t f16 2>&1 | grep -c UTF-16""",
        "1\n1\n"),
    "an IPv6 address is not the end of another": (
        r"""printf '%s\n' 2001:db8:fe80::1 2001:fe80::1 src:fe80::1 interface:fe80::1 :fe80::1 |
        dowse --hosts fe80::1""",
        "src:fe80::1\ninterface:fe80::1\n:fe80::1\n"),
    "the hint on normal forms heeds a row's case": (
        r"""printf 'pattern,flags\nUS,\ncafe\314\201,i\n' >t
        echo CAFÉ | dowse --table t 2>&1 | grep -c -e --normalize""",
        "1\n"),
    "columns by number": (
        """echo 'dropper;9e10' >t
        echo 'sum 9e10' | dowse --table t --pattern-column 2 --label-column 1 --matches""",
        "4:9e10\tdropper\n"),
    "columns by heading": (
        r"""printf 'Kind,IOC\nc2,x\n' >t
        echo x | dowse --table t --pattern-column ioc --label-column kind --matches""",
        "0:x\tc2\n"),
    "each pattern has its own rules": (
        r"""printf 'pattern\tflags\nUS\tw\nfrance\ti\n' >t
        printf 'tell us\nthe US\nUSB\nFRANCE\n' | dowse --table t""",
        "the US\nFRANCE\n"),
    "equal patterns give every label": (
        r"""printf 'pattern,label\nParis,city\nParis,person\n' >t; echo 'in Paris' >text
        for flag in --matches -c -m1; do dowse --table t --matches $flag text; done
        dowse --table t -o text""",
        "3:Paris\tcity\n3:Paris\tperson\n2\n3:Paris\tcity\nParis\n"),
    "whole lines keep rules and labels": (
        r"""printf 'pattern,label,flags\na,1,i\na,2\nb,3\nc,4,h\n' >t
        printf 'A\na\nB\nC\nw.c\n' | dowse -x --table t --matches""",
        "0:a\t1\n2:a\t1\n2:a\t2\n6:c\t4\n"),
    "tables and lists combine": (
        r"""printf 'pattern,label\nb,B\n' >t; echo c >p
        echo abc | dowse -e a --table t -f p --table t --matches""",
        "0:a\t\n1:b\tB\n1:b\tB\n2:c\t\n"),
    "conditions do not take a row's flags": (
        r"""printf 'pattern,label,flags\ntea,T,i\n' >t; printf 'TEA pot\nTEA POT\n' >text
        dowse --table t --and pot text; dowse --table t --and pot --matches text""",
        "TEA pot\n0:tea\tT\n4:pot\t\n"),
    "a normal form keeps each row's case": (
        r"""printf 'pattern,flags\nÉa,i\nÉb\n' >t
        printf 'e\xcc\x81a e\xcc\x81b E\xcc\x81b' | dowse --table t --normalize --matches""",
        "0:Éa\n10:Éb\n"),
    "a label stays in its field": (
        r"""printf 'pattern,label\na,"x\ty\n\33"\n' >t; echo a | dowse --table t --matches --around 0""",
        "0:a:a\tx\\x09y\\x0a\\x1b\n"),
    "spaces count only in quotes": (
        """printf 'pattern\\n a \\n"b "\\n' >t; echo 'ab.b ' | dowse --table t --matches""", "0:a\n3:b \n"),
    "hosts match whole names and their subdomains": (
        r"""printf '%s\n' https://Bad.Example/a www.bad.example:443 'to bad.example.' not-bad.example \
        bad.example.org 192.0.2.1:80 192.0.2.1.5 9.192.0.2.1 192.0.2.15 |
        dowse --hosts -e bad.example -e 192.0.2.1""",
        "https://Bad.Example/a\nwww.bad.example:443\nto bad.example.\n192.0.2.1:80\n"),
    "hosts are replaced": (
        "echo 'www.Old.example old.example.org 9.10.0.0.1' | dowse-replace --hosts old.example new.example",
        "www.new.example old.example.org 9.10.0.0.1\n"),
    "wildcards": (
        r"""printf 'xxRIFF\x24\0\n\0WAVE RIFF\1\2\3\4AVI ' | dowse --hex '52 49 46 46 ?? ?? ?? ?? 57 41 56 45'
        printf '\xff\xd8\xff\xe1 \xff\xd8\xff\xdb' | dowse --hex 'ffd8ffe?'""",
        "2:52 49 46 46 ?? ?? ?? ?? 57 41 56 45\n0:ffd8ffe?\n"),
    "a wildcard needs a byte to match": ("printf aba | dowse --hex --overlapping -e '??61' -e '61??'",
                                         "0:61??\n1:??61\n"),
    "wildcards reach into holes": (
        """truncate -s 2M i; printf a >>i; truncate -s 4M i
        dowse --hex '00??61?0' i; dowse --hex -c '00??000?' i""",
        "2097150:00??61?0\n1048575\n"),
    "hex in compressed files and archives": (
        r"""printf '\xff\xfea' >m; gzip -k m; tar cf t.tar m
        dowse --hex --decompress 'ff??61' m.gz; dowse --hex --archives 'ff??61' t.tar""",
        "0:ff??61\nt.tar!m:0:ff??61\n"),
    "json has the surroundings and tells utf16": (
        r"printf 'elk.e\0l\0k\0!' | dowse --json --also-utf16 --around 1 elk | jq -c '[.utf16, .around]'",
        '[null,"elk."]\n[true,".e\\u0000l\\u0000k\\u0000!"]\n'),
}


@pytest.mark.parametrize("name", CASES)
def test_script(tmp_path, name):
    shell(CASES[name][0], tmp_path).expect(CASES[name][1])


def test_hex_on_a_compressed_image_is_no_silent_miss(tmp_path):
    shell("{ seq 999; echo %PDF-; } | gzip >image.gz; dowse --hex 25504446 image.gz",
          tmp_path).expect(status=1, stderr_has="image.gz: it is compressed with gzip")


CLEAN = "flags,pattern,label\ni,café,drink\n,tea,\n"


@pytest.mark.parametrize("table", [
    CLEAN.replace(",", ";").encode(), CLEAN.replace(",", "\t").encode("utf-16"), CLEAN.encode("utf-8-sig"),
    CLEAN.replace("\n", "\r\n\r\n").encode(), CLEAN.replace(",", " , ").encode(),
    gzip.compress(CLEAN.encode()),
    (CLEAN + CLEAN.split()[0]).encode(), ("Drinks; a, b\n\n" + CLEAN).encode(),
    '" Flags","PATTERN ","Label"\n"I","café","drink"\n"","tea",""'.encode()])
def test_a_table_may_be_saved_in_any_way(tmp_path, table):
    (tmp_path / "t").write_bytes(table)
    run("dowse", "--table=t", "--matches", cwd=tmp_path,
        stdin="CAFÉ TEA tea pattern").expect("0:café\tdrink\n10:tea\t\n")


@pytest.mark.parametrize("table, arguments, cause", [
    ("a;b\n", "", "--pattern-column"), ("a\n" * 30 + "pattern\nb\n", "", "no header"),
    ("pattern\na\n", "--pattern-column=1", "t: line 1 is a header"),
    ("a\n", "--pattern-column=2", "no pattern"),
    ("pattern\na\n", "--label-column=name", "no column 'name'"), ("pattern,Pattern\n", "", "twice"),
    ("pattern,label\na,b\n,c\n", "", "t: line 3 has no pattern"),
    ("pattern\na,b\n", "", "line 2 has more cells"),
    ('pattern\n"a\nb"\n', "", "line break"), ('pattern\na\n"b\n', "", "line 3 has a quote"),
    ("pattern,flags\na,nocase\n", "", "line 2 cannot be used: 'nocase'"),
    ("pattern,flags\n00,xu\n", "", "UTF-16"),
    ("pattern,flags\n4g,x\n", "", "line 2 cannot be used: '4g'"), ("pattern\nzz\n", "--hex", "line 2"),
    ("pattern,flags\n?? 4?,x\n", "", "one byte without"), (f"pattern,flags\n{'00' * 256}??,x\n", "", "256"),
    ("pattern,flags\n00,x\n", "-v", "flag x or u cannot be combined with -v"),
    ("pattern,flags\na,u\n", "--and=b", "--and"), ("pattern,flags\n0A,x\n", "-S", "-S")])
def test_a_bad_table_names_its_fault(tmp_path, table, arguments, cause):
    (tmp_path / "t").write_text(table)
    run("dowse", "--table=t", *arguments.split(), cwd=tmp_path,
        stdin="a\n").expect(status=2, stderr_has=cause)


def expression(pattern, flags, encoding):
    """A regular expression for one form of a row, whose texts are ASCII."""
    def unit(letters):
        return b"[" + re.escape(bytes(letters)) + b"]" + (b"\0" if encoding == "utf-16-le" else b"")

    def either_case(byte):
        return {byte, *(bytes([byte]).swapcase() if {"i", "h"} & set(flags) else b"")}

    if "x" in flags:
        body = [[byte for byte in range(256) if re.fullmatch(pair.replace("?", "."), f"{byte:02x}")]
                if "?" in pair else either_case(int(pair, 16)) for pair in pattern.split()]
    else:
        body = [either_case(byte) for byte in pattern.encode()]
    letter = unit(b"abAB-" if "h" in flags else b"abAB")
    before = b"(?<!%b)" % letter if {"w", "h"} & set(flags) else b""
    after = b"(?!(?:%b)?%b)" % (unit(b"."), letter) if "h" in flags else b"(?!%b)" % letter if before else b""
    return b"(?=%b(%b)%b)" % (before, b"".join(map(unit, body)), after)


def naive_matches(text, rows, overlapping):
    """(begin, end, row, whether UTF-16) of each match."""
    found = sorted((*match.span(1), index, encoding != "ascii") for index, (pattern, flags) in enumerate(rows)
                   for encoding in ["ascii", "utf-16-le"][:1 + ("u" in flags)]
                   for match in re.finditer(expression(pattern, flags, encoding), text))
    longest = {begin: end for begin, end, _, _ in found}
    kept = []
    for match in found:
        follows = not kept or match[0] >= kept[-1][1] or match[:2] == kept[-1][:2]
        if overlapping or (follows and match[1] == longest[match[0]]):
            kept.append(match)
    return kept


def random_row(rng, kinds):
    kind = rng.choice(kinds)
    rules = rng.choice(["", "", "i", "w", "iw", "h"])
    if kind != "x":
        return rng.choice("abAB") + "".join(rng.choices("abAB.-", k=rng.randint(0, 2))), rules + kind
    pairs = rng.choices(["61", "62", "41", "00", "00", "??", "??", "6?", "?2", "0?"], k=rng.randint(0, 5))
    pairs.insert(rng.randint(0, len(pairs)), rng.choice(["61", "42", "00", "61 " + "?? " * 40 + "00"]))
    return " ".join(pairs), rules.replace("h", "") + kind


def random_text(rng, large, encodings):
    """Islands of letters, among runs of one byte. The large texts have them where blocks and chunks meet."""
    def island():
        words = ["".join(rng.choices("aabbAB .-\n", k=rng.randint(0, 12))) for _ in range(4)]
        return b"".join(each.encode(rng.choice(encodings)) + bytes(rng.choice([0, 0, 1, 150]))
                        for each in words)

    text = island()
    for seam in [32 << 10, CHUNK, 2 * CHUNK] if large else [len(text)]:
        text = text.ljust(seam - rng.randint(0, 20), b" ") + island()
    return text


def check(seed, folder, kinds, large):
    rng = random.Random(seed)
    rows = [random_row(rng, kinds) for _ in range(rng.randint(1, 8))]
    (folder / "table").write_text("pattern,flags,label\n" + "".join(
        f"{pattern},{flags},L{index}\n" for index, (pattern, flags) in enumerate(rows)))
    options = [flag for flag in ["-i", "-w", "--overlapping", "--algorithm=kmp"] if rng.random() < 0.2]
    rows = [(pattern, flags + "i" * ("-i" in options) + "w" * ("-w" in options)) for pattern, flags in rows]
    text = random_text(rng, large, ["ascii", "utf-16-le"] if "u" in kinds else ["ascii"])
    # Two bytes of ASCII may be one letter in UTF-16, so there only texts in one alignment have known words.
    if any("u" in flags and {"w", "h"} & set(flags) for _, flags in rows):
        text = b" " * rng.randint(0, 1) + random_text(rng, large, ["ascii"]).decode().encode("utf-16-le")
    (folder / "text").write_bytes(text)
    matches = naive_matches(text, rows, "--overlapping" in options)
    if rng.random() < 0.3:
        start = rng.choice(matches or [(0,)])[0] + rng.randint(0, 1)
        options.append(f"--byte-range={start}:")
        matches = [match for match in matches if match[0] >= start]

    def dowse(*arguments):
        piped = rng.random() < 0.3
        done = run("dowse", "--table=table", f"--threads={rng.randint(1, 4)}", *options, *arguments,
                   "-" if piped else "text", cwd=folder, stdin=text if piped else b"")
        assert (done.status, done.errors) == (0 if matches else 1, ""), seed
        return done.text.splitlines()

    objects = map(json.loads, dowse("--json"))
    assert [(each["begin"], each["end"], int(each["label"][1:]), "utf16" in each)
            for each in objects] == matches, seed
    counts = collections.Counter(match[2] for match in matches)
    assert dowse("--count-by-pattern") == [f"{counts[row]}\t{rows[row][0]}\tL{row}"
                                           for row in sorted(counts)], seed
    assert dowse("--matches", "-c") == [str(len(matches))], seed


@pytest.mark.parametrize("kinds", [[""], ["x"], ["", "x", "u"]], ids=["text", "hex", "mixed"])
@pytest.mark.parametrize("large", [False, True], ids=["small", "across_chunks"])
def test_tables_match_as_a_naive_search_does(tmp_path, kinds, large):
    for seed in seeds(12 if large else 80):
        check(seed, tmp_path, kinds, large)


def test_lines_are_selected_by_each_rows_rules(tmp_path):
    for seed in seeds(60):
        rng = random.Random(seed)
        rows = [random_row(rng, [""]) for _ in range(rng.randint(1, 8))]
        (tmp_path / "t").write_text("pattern,flags\n" + "".join(f"{row[0]},{row[1]}\n" for row in rows))
        lines = ["".join(rng.choices("abAB .-", k=rng.randint(0, 6))).encode() + b"\n" for _ in range(60)]
        text = b"".join(lines)
        outputs = [run("dowse", "--table=t", flag, cwd=tmp_path, stdin=text).stdout
                   for flag in ["-F", "-v", "-o"]]
        spans = dict.fromkeys(match[:2] for match in naive_matches(text, rows, False))
        assert outputs == [b"".join(line for line in lines if naive_matches(line, rows, False)),
                           b"".join(line for line in lines if not naive_matches(line, rows, False)),
                           b"".join(text[begin:end] + b"\n" for begin, end in spans)], seed


def test_signatures_are_found_at_both_ends_of_padding():
    for size in [*range(250, 290, 3), 511, 512, 513, 5000, 40_000]:
        text = b"\x11" + bytes(size) + b"\x22" + bytes(size)
        run("dowse", "--hex", "-e", "1? ?? 00 00", "-e", "00 00 ?? 2?",
            stdin=text).expect(f"0:1? ?? 00 00\n{size - 2}:00 00 ?? 2?\n")


def test_many_signatures_that_match_at_every_position():
    signatures = "\n".join(f"00 {'?? ' * gap}00" for gap in range(1, 41))
    text = bytes(4200)
    run("dowse", "--hex", "-c", signatures, stdin=text).expect("100\n")
    total = sum(len(text) - gap - 1 for gap in range(1, 41))
    run("dowse", "--hex", "-c", "--overlapping", signatures, stdin=text).expect(f"{total}\n")
