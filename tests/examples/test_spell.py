"""Runs examples/spell.py."""
import sys
from pathlib import Path
from unicodedata import normalize

import pytest

from support.programs import run

SPELL = Path(__file__).resolve().parents[2] / "examples/spell.py"


@pytest.fixture
def spell(tmp_path):
    def check(dictionary, text, *more):
        for name, content in ("words", dictionary), ("text", text):
            (tmp_path / name).write_bytes(content.encode(errors="surrogateescape"))
        return run(sys.executable, SPELL, "words", "text", *more, cwd=tmp_path)
    return check


def test_unknown_words_come_with_their_places(spell):
    spell("a\nbrown\nfox\nquick\nthe\n", "The quikc brown fox,\n\né, a fo-foxes").expect(
        "text:1:5: quikc\ntext:3:1: é\ntext:3:6: fo\ntext:3:9: foxes\n", 1)


@pytest.mark.parametrize("listed", ["NFC", "NFD"])
@pytest.mark.parametrize("written", ["NFC", "NFD"])
def test_an_accented_word_is_one_word_in_any_form_and_case(spell, listed, written):
    dictionary = normalize(listed, "naïve\nCafé\nλόγος\nहिन्दी\nna\nve\n")
    spell(dictionary, normalize(written, "naïve NAÏVE Naïve café ΛΌΓΟΣ हिन्दी")).expect()
    spell(dictionary, normalize(written, "naive\ncafe\nnaïvé")).expect(
        normalize(written, "text:1:1: naive\ntext:2:1: cafe\ntext:3:1: naïvé\n"), 1)


def test_an_apostrophe_counts_only_between_letters(spell):
    spell("don't\nl’été\ndogs\n", "don’t DON'T l'été 'dogs' ‘dogs’ dogs' won’t don").expect(
        "text:1:39: won’t\ntext:1:45: don\n", 1)


def test_soft_hyphens_numbers_and_emoji_are_no_errors(spell):
    spell("spelling\n", "spel\u00adling 42 3rd mp3 \u2764\ufe0f").expect()


def test_files_from_windows_read_the_same(spell):
    spell("\ufeffowl\r\n\r\nwren \r\n", "\ufeffowk owl\r\nwren wrn\r\n").expect(
        "text:1:1: owk\ntext:2:6: wrn\n", 1)


def test_a_file_that_cannot_be_read_is_named(spell):
    spell("caf\udce9\n", "owl").expect("", 2, "spell: words: 'utf-8' codec can't decode")
    spell("owl\n", "owl", "absent").expect("", 2, "spell: absent: No such file")
    run(sys.executable, SPELL).expect("", 2, "usage")
