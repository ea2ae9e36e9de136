"""--field."""
import json
import os
import re
import subprocess
from random import Random

import pytest

from replacing import load, replace, save, save_pairs, sh, tree
from support.packing import gzipped
from support.programs import POSIX_ONLY, SANITIZED, peak_megabytes

GOOD = '{"t":"owl"}\n'
DONE = '{"t":"wren"}\n'


def in_t(*arguments, **options):
    return replace("--field", "t", *arguments, **options)


def test_only_the_match_changes_and_new_is_escaped():
    line = r'{"Anna": 1.0,  "text": "line\n%s\nancy \u00e9"}' + "\n"
    replace("--field", "text", "-w", "Anna", 'A "B"', stdin=line % "Anna").expect(line % r'A \"B\"')


@pytest.mark.parametrize("fields, wanted", [
    (["a"], '{"a":"X","b":{"a":"x","c":["x",1,["x"]]},"x":"x","a":["X"]}'),
    (["b.c"], '{"a":"x","b":{"a":"x","c":["X",1,["X"]]},"x":"x","a":["x"]}'),
    (["b.c", "a", "a"], '{"a":"X","b":{"a":"x","c":["X",1,["X"]]},"x":"x","a":["X"]}'),
])
def test_keys_and_other_fields_stay(fields, wanted):
    replace(*(f"--field={name}" for name in fields), "x", "X", stdin=wanted.lower()).expect(wanted)


def spelled(random, character):
    """One of the ways to write a character in a JSON string."""
    units = character.encode("utf-16-be").hex("u", 2).replace("u", "\\u")
    forms = [json.dumps(character, ensure_ascii=False)[1:-1], "\\u" + units]
    return random.choice(forms + ["\\/"] * (character == "/"))


@pytest.mark.parametrize("seed", range(8))
def test_random_records_agree_with_the_oracle(seed):
    random = Random(seed)
    letters = 'anu0"\\/\t\n\x01é😀'

    def word(shortest, longest):
        return "".join(random.choices(letters, k=random.randint(shortest, longest)))

    pairs = {word(1, 2): word(0, 3) for _ in range(6)}
    pattern = re.compile("|".join(map(re.escape, sorted(pairs, key=len, reverse=True))))
    before = after = ""
    for _ in range(300):
        text = word(0, 30)
        old = [spelled(random, character) for character in text]
        new = list(old)
        for match in reversed(list(pattern.finditer(text))):
            if pairs[match[0]] != match[0]:
                new[match.start():match.end()] = json.dumps(pairs[match[0]], ensure_ascii=False)[1:-1]
        old, new, end = "".join(old), "".join(new), random.choice(["\n", "\r\n", " \n\n"])
        assert json.loads(f'"{new}"') == pattern.sub(lambda match: pairs[match[0]], text)
        before += f'{{"k{old}":"{old}", "t":"{old}"}}{end}'
        after += f'{{"k{old}":"{old}", "t":"{new}"}}{end}'
    flags = save_pairs({old.encode(): new.encode() for old, new in pairs.items()})
    in_t(*flags, f"--threads={1 + seed % 3}", save("t", before * 20)).expect(after * 20)
    in_t(*flags, stdin=gzipped(before.encode(), 1)).expect(after)


def test_records_longer_than_a_chunk_and_a_last_one_without_its_end():
    long = '{"u":"%s","t":"%s"}' % ("owl " * 200_000, r"\u00e9 owl\n" * 100_000)
    text = GOOD * 30_000 + long + "\n" + GOOD + long
    wanted = text.replace(GOOD, DONE).replace(r"owl\n", r"wren\n")
    in_t("--threads=3", "owl", "wren", save("t", text)).expect(wanted)
    in_t("owl", "wren", stdin=text).expect(wanted)


def test_no_match_spans_two_strings_or_takes_part_of_an_escape():
    text = '{"t":["a","b"]}\n{"t":"\\u00e9\\n\\ud83d\\ude00"}\n'
    for old in "ab", '","', "n", "u00", "\\", "\ufffd":
        in_t(old, "X", stdin=text).expect(text)


def test_the_other_ways_to_match_apply_to_the_decoded_string():
    in_t("--keep-case", "été", "a\nb", stdin=r'{"t":"\u00c9T\u00c9 E\u0301te\u0301"}').expect(
        r'{"t":"A\nB A\nb"}')
    in_t("a\nb", "c\nd", stdin='{"t":"a\\nb a\\r\\nb"}\r\n').expect('{"t":"c\\nd c\\r\\nd"}\r\n')
    in_t(",", "\n", stdin='{"t":"a,b"}\r\n').expect('{"t":"a\\nb"}\r\n')


@pytest.mark.parametrize("pair", [(b"a", b"\xff"), (b"\xc3", b"a")])
def test_bytes_that_no_string_can_hold_are_refused_even_if_raw(pair):
    in_t("--raw", *pair, stdin='{"t":"aé"}').expect("", 2, "not UTF-8")
    in_t("--raw", *save_pairs(dict([pair])), stdin='{"t":"aé"}').expect("", 2, "not UTF-8")


def test_lone_surrogates_stay_and_are_never_joined():
    line = r'{"t":"\ud83d%s\ude00"}'
    in_t("x", "y", stdin=line % "x").expect(line % "y")
    in_t("x", "", stdin=line % "x-x").expect(line % "-")
    in_t("x", "", stdin=r'{"t":"\\ud83dx\ude00"}').expect(r'{"t":"\\ud83d\ude00"}')
    in_t(*save_pairs({b"x": b"", b"y": b"z"}), stdin=line % "xyx").expect(line % "z")
    for between in "x", "xxx":
        in_t("x", "", stdin=line % between).expect(line % "x", 2, "line 1 has a match between two lone")


FAULTS = {
    "line 2 is not valid JSON": GOOD + '{"t":"owl\n' + GOOD + "owl\n",
    "line 2 is not valid JSON, since it is not UTF-8": GOOD + '{"t":"\udce9owl "}\n' + GOOD,
    "line 60002 is not valid JSON": GOOD * 60_000 + '\n{"t":"owl",}\n' + GOOD,
    "line 2 is nested deeper": GOOD + '{"t":%s"owl"%s}\n' % ("[" * 1001, "]" * 1001),
    "no record has the field 't'": '{"T":"owl"}\n',
    "no record has a string in the field 't'": '{"t":{"u":"owl"}}\n',
}


@pytest.mark.parametrize("message", FAULTS)
def test_a_stream_with_a_fault_is_passed_on_whole(message):
    text = FAULTS[message]
    result = in_t("--threads=3", "owl", "wren", stdin=text.encode(errors="surrogateescape"))
    result.expect(text.replace(GOOD, DONE), 2, message)


@pytest.mark.parametrize("message", FAULTS)
def test_a_file_with_a_fault_keeps_all_from_being_touched(message):
    save("good", GOOD), save("bad", FAULTS[message].encode(errors="surrogateescape"))
    before = tree()
    in_t("-r", "--in-place", "owl", "wren").expect("", 2, f"bad: {message}")
    assert tree() == before
    in_t("-r", "--in-place", "--keep-going", "owl", "wren").expect("", 2, f"bad: {message}")
    assert tree() == {**before, "good": DONE.encode()}


@pytest.mark.parametrize("text", ['[{"t":"owl"}]\n', '{\n  "t": "owl"\n}\n'])
def test_json_that_is_not_in_lines_is_named(text):
    in_t("owl", "wren", stdin=text).expect("", 2, "jq -c")


def test_empty_files_and_binary_ones_that_are_passed_over_are_no_faults():
    save("empty", ""), save("binary", b"owl\0"), save("good", GOOD)
    in_t("-rI", "--in-place", "owl", "wren").expect()
    assert tree() == {"empty": b"", "binary": b"owl\0", "good": DONE.encode()}


def test_a_compressed_file_is_refused_only_for_a_match_in_the_field():
    in_t("--in-place", "owl", "wren", save("a.gz", gzipped(b'{"t":"","owl":1}\n', 1))).expect()
    in_t("--in-place", "owl", "wren", save("a.gz", gzipped(b'{"t":"\\u006fwl"}\n', 1))).expect(
        "", 2, "holds a match")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_in_place_keeps_the_encoding(encoding):
    save("t", '{"é":"été","t":"été \\u00e9t\\u00e9"}\n'.encode(encoding))
    in_t("--fallback-encoding=cp1252", "--in-place", "été", "août", "t").expect()
    assert load("t") == '{"é":"été","t":"août août"}\n'.encode(encoding)


def test_the_diff_applies():
    text = (GOOD + '{"u":"owl"}\n' * 9) * 2
    save("t", text)
    sh("dowse-replace --field t --diff owl wren t | patch -sp0").expect()
    assert load("t").decode() == text.replace(GOOD, DONE)


def test_each_record_of_a_live_pipe_is_printed_as_it_arrives():
    command = ["dowse-replace", "--field=t", "a\nb", "c"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        os.write(process.stdin.fileno(), b'{"t":"a\\nb"}\n')
        assert process.stdout.readline() == b'{"t":"c"}\n'
        process.stdin.close()


def test_a_line_past_the_limit_is_passed_on_in_bounded_memory():
    size = 400 << 20
    script = f"(head -c {size} /dev/zero; echo; echo '{GOOD}') | dowse-replace --field t owl wren | wc -c"
    result, megabytes = peak_megabytes("bash", "-c", script)
    result.expect(f"{size + len(DONE) + 2}\n", 0, "line 1 is longer than the limit")
    # With POSIX calls alone, a buffer that grows is copied.
    assert SANITIZED or megabytes < (256 + 128 + 12 if POSIX_ONLY else 256 + 64)
