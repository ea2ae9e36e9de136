"""--normalize, --ignore-accents and --spaced-words."""
import json
import random
import unicodedata

import pytest

from samples import CHUNK
from support.programs import run

MENU = "cr\xe8me\ncre\u0300me\ncreme\nCR\xc8ME\n\uff43r\xe8me\ncr\xe8me\u0301\n"


def numbers(*arguments, text=MENU, **options):
    result = run("dowse", "-sn", *arguments, stdin=text, **options)
    assert not result.stderr
    return [int(line.split(":")[0]) for line in result.text.splitlines()]


@pytest.mark.parametrize("flags, wanted", [
    ([], [1, 6]), (["--normalize"], [1, 2]), (["--normalize=canonical", "-i"], [1, 2, 4]),
    (["--normalize=compatible"], [1, 2, 5]), (["--ignore-accents"], [1, 2, 3, 5, 6]),
    (["--ignore-accents", "--normalize", "-x"], [1, 2, 3, 5, 6]), (["--normalize", "-v"], [3, 4, 5, 6]),
    (["--normalize", "--algorithm", "kmp"], [1, 2]), (["--ignore-accents", "--not", "C"], [1, 2, 3, 5, 6]),
    (["--normalize", "-x", "-e", "a", "-e", "b", "-e", "c", "-e", ""], [1, 2])])
def test_each_form_selects_its_lines(flags, wanted):
    assert numbers(*flags, "-e", "cr\xe8me") == wanted


def test_short_patterns_do_not_match_part_of_a_letter():
    assert numbers("--normalize", "e", text="e\u0301\ne\n") == [2]
    letters = [argument for letter in "abcdefghij" for argument in ("-e", letter)]
    assert numbers("--normalize", *letters, "-e", "xe\u0301", text="e\u0301\nx\xe9\n") == [2]


def test_the_flags_hold_in_the_c_locale():
    assert numbers("--normalize", "cr\xe8me", env={"LC_ALL": "C"}) == [1, 2]
    assert numbers("--spaced-words", "Go", text="\u7528Go\n\xe9Go\n", env={"LC_ALL": "C"}) == [1]


def test_output_has_the_texts_bytes_and_the_pattern_as_typed():
    run("dowse", "--normalize", "-sob", "cr\xe8me", stdin=MENU).expect("0:cr\xe8me\n7:cre\u0300me\n")
    run("dowse", "-s", "--normalize", "--count-by-pattern", "cre\u0300me", stdin=MENU).expect(
        "2\tcre\u0300me\n")


def test_spaced_words_imply_whole_words():
    text = "\u7528Go\u5199\nGopher\n\u53bb\u4e0a\u6d77\u73a9\n"
    assert numbers("--spaced-words", "-e", "Go", "-e", "\u4e0a\u6d77", text=text) == [1, 3]


@pytest.mark.parametrize("flag", ["--normalize", "--ignore-accents"])
def test_matches_across_chunks_are_exact(tmp_path, flag):
    rng = random.Random(1)
    forms = [unicodedata.normalize(form, "vi\u1ec7t\ud55c") for form in ("NFC", "NFD")]
    pieces, wanted, size = [], [], 0
    while size < 3 * CHUNK:
        piece = rng.choice([*forms, " ", "vi\u1ec7t\ud558", "\u0416" * 9]).encode()
        if piece.decode() in forms:
            wanted.append([size, size + len(piece)])
        pieces.append(piece)
        size += len(piece)
    (tmp_path / "text").write_bytes(b"".join(pieces))
    rows = run("dowse", flag, "--json", forms[1], tmp_path / "text").text.splitlines()
    assert [[row["begin"], row["end"]] for row in map(json.loads, rows)] == wanted
    assert run("dowse", flag, "-o", forms[0], stdin=b"".join(pieces)).text.count("\n") == len(wanted)


@pytest.mark.parametrize("flags, message", [
    (["--normalize=nfc"], "compatible"), (["--hex", "--normalize"], "cannot be combined")])
def test_wrong_uses_are_refused(flags, message):
    run("dowse", *flags, "00").expect("", 2, message)


def test_ignoring_accents_loses_no_match():
    text = "Acme™ rocks\n⚠\ufe0f disk full\nAcme²\nAcmes\n"
    for flags in [], ["--normalize"], ["--normalize=compatible"], ["--ignore-accents"]:
        assert numbers("-w", *flags, "-e", "Acme", "-e", "⚠", text=text) == [1, 2, 3]
