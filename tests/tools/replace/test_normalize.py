"""--normalize, --ignore-accents and --spaced-words."""
from pathlib import Path

from support.programs import run


def test_every_form_is_replaced_and_other_bytes_stay():
    Path("menu").write_text("cr\xe8me, cre\u0300me, cre\u0300me\u0301, pure\u0301e \ufb01ne\n")
    run("dowse-replace", "--normalize", "--in-place", "cr\xe8me", "lait", "menu")
    assert Path("menu").read_text() == "lait, lait, cre\u0300me\u0301, pure\u0301e \ufb01ne\n"


def test_a_letter_goes_with_its_accents_and_a_ligature_stays_whole():
    run("dowse-replace", "--ignore-accents", "cafe", "bar", stdin="cafe\u0301 caf\xe9\n").expect("bar bar\n")
    run("dowse-replace", "--normalize=compatible", "f", "x", stdin="\ufb01 \uff46\n").expect("\ufb01 x\n")


def test_spaced_words():
    run("dowse-replace", "--spaced-words", "Go", "C", stdin="\u7528Go Gopher\n").expect("\u7528C Gopher\n")


def test_pairs_that_normalise_alike_must_agree():
    Path("pairs").write_text("caf\xe9\tbar\ncafe\tpub\n")
    run("dowse-replace", "--ignore-accents", "--pairs", "pairs").expect("", 2, "once both are normalised")


def test_an_old_that_is_not_ascii_matches_its_canonical_equivalents():
    text = "M\xfcller Mu\u0308ller \ufb01\n"
    for old in "M\xfcller", "Mu\u0308ller":
        run("dowse-replace", old, "ANON", stdin=text).expect("ANON ANON \ufb01\n")
    run("dowse-replace", "--raw", "M\xfcller", "ANON", stdin=text).expect("ANON Mu\u0308ller \ufb01\n")
    run("dowse-replace", "\u26a0", "!", stdin="\u26a0\ufe0f").expect("!\ufe0f")


def test_a_mark_can_be_replaced_by_itself():
    run("dowse-replace", "\u0301", "", stdin="\u0437\u0430\u0301\u043c").expect("\u0437\u0430\u043c")


def test_a_look_alike_that_normalises_to_ascii_matches_only_itself():
    run("dowse-replace", "-s", "\u037e", "?", stdin="a; b\u037e").expect("a; b?")


def test_pairs_about_marks_and_pairs_with_accents_are_refused_together():
    Path("pairs").write_text("M\xfcller\tANON\n\u0301\t\n")
    run("dowse-replace", "--pairs", "pairs", stdin="Mu\u0308ller").expect("", 2, "two runs")
