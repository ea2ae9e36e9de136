"""--keep-case."""
import re
import unicodedata
from random import Random

import pytest

from replacing import load, replace, save, save_pairs, sh


def test_new_takes_the_case_of_the_match():
    replace("--keep-case", "recieve", "receive", stdin="recieve Recieve RECIEVE\n").expect(
        "receive Receive RECEIVE\n")


@pytest.mark.parametrize("new, results", [
    ("Los Angeles", {"new york": "los angeles", "NEW YORK": "LOS ANGELES", "New york": "Los angeles"}),
    ("los angeles", {"New York": "Los Angeles", "new York": "los Angeles", "Paris": "Los angeles",
                     "Rio de Janeiro": "Los angeles", "L.A.": "Los Angeles", "O'Neil": "Los angeles"}),
    ("Isle of Man", {"Jersey": "Isle of Man", "Rio de Janeiro": "Isle of Man"}),
    ("don't go_on-line", {"Foo-Bar": "Don't Go_On-Line", "Foo_Bar": "Don't Go_On-Line"}),
    ("co\xadop l\u2019or", {"Foo Bar": "Co\xadop L\u2019or"}),
    ("COLOR", {"colour": "color", "Colour": "Color", "coLour": "color"}),
    ("GitHub", {"gitlab": "github", "Gitlab": "GitHub", "GitLab": "GitHub", "GITLAB": "GITHUB"}),
    ("iPhone", {"iPad": "iPhone", "ipad": "iphone", "IPAD": "IPHONE"}),
    ("lineItem", {"orderRow": "lineItem", "OrderRow": "LineItem", "Row": "LineItem", "_Row": "LineItem"}),
    ("we", {"i": "we", "I": "We", "A1": "We", "3D": "WE", "3d": "we", "(Us)": "We"}),
    ("2nd avenue", {"First": "2nd avenue", "1st Street": "2nd Avenue", "1ST": "2ND AVENUE"}),
    ("tEN", {"10": "tEN", "--": "tEN", "十": "tEN"}),
    ("", {"Word": "", "WORD": ""}),
    ("привет", {"Élan": "Привет", "ÉLAN": "ПРИВЕТ", "E\u0301lan": "Привет", "E\u0301": "Привет"}),
    ("straße", {"WEG": "STRASSE", "GRÖßE": "STRASSE", "GRÖẞE": "STRASSE", "Größe": "Straße"}),
    ("ǆep", {"ǅak": "ǅep", "ǄAK": "ǄEP", "ǅ": "ǅep"}),
    ("ΟΔΟΣ Σ ΣΑΣ.", {"δρόμος": "οδος σ σας.", "Δρόμος": "Οδος σ σας."}),
    ("ﬁne οδός", {"Good": "Fine οδός", "GOOD": "FINE ΟΔΌΣ"}),
])
def test_the_rule(new, results):
    pairs = {match.casefold().encode(): new.encode() for match in results}
    pairs |= {match.encode(): new.encode() for match in results}
    replace("--keep-case", *save_pairs(pairs), stdin="|".join(results)).expect("|".join(results.values()))


def test_every_letter_is_cased_as_python_does():
    """The letters are those of Unicode 3.2, with their capitals of that version."""
    letters = [chr(code) for code in range(0x11000) if unicodedata.ucd_3_2_0.category(chr(code)) == "Ll"]
    # Unicode gives other title cases to the deprecated "ŉ", and to Greek letters with an iota below.
    letters = [c for c in letters if c != "ŉ" and "\u0345" not in unicodedata.normalize("NFD", c)]
    # Later versions of Unicode give capitals to letters that had none, and Python may not know them.
    letters = [c for c in letters if unicodedata.ucd_3_2_0.category(c.upper()[0]) == "Lu"]
    new = " ".join(letter + "a" for letter in letters)
    title = " ".join(letter.title() + "a" for letter in letters)
    replace("--keep-case", "a b", new, stdin="a b\nA B\n").expect(f"{new}\n{title}\n")
    replace("--keep-case", "ab", new, stdin="AB").expect(new.upper())
    replace("--keep-case", "ab", new.upper(), stdin="ab").expect(new.upper().lower())


@pytest.mark.parametrize("threads", ["1", "3"])
def test_a_list_on_a_large_text_agrees_with_the_oracle(threads):
    random = Random(1)
    pairs = {"colour": "hue", "grey": "gray", "café": "bistro", "мир": "свет"}
    styles = str.lower, str.capitalize, str.upper
    results = {style(old): style(new) for old, new in pairs.items() for style in styles}
    text = "".join(random.choices([*results, " ", " ", "\n"], k=5000)) * 60
    wanted = re.sub("|".join(results), lambda match: results[match[0]], text)
    flags = save_pairs({old.encode(): new.encode() for old, new in pairs.items()})
    replace("--keep-case", "--threads", threads, *flags, save("t", text)).expect(wanted)


def test_rows_that_differ_only_as_the_flag_would_make_them_agree():
    save("pairs", "colour\tcolor\nColour\tColor\nCOLOUR\tCOLOR\n")
    replace("--keep-case", "--pairs=pairs", stdin="Colour colour").expect("Color color")
    replace("-i", "--pairs=pairs").expect("", 2, "line 2 gives another NEW")
    save("pairs", "colour\tcolor\nColour\tCOLOR\n")
    replace("--keep-case", "--pairs=pairs").expect("", 2, "line 2 gives another NEW")


def test_in_the_c_locale_only_ascii_has_case():
    replace("--keep-case", "word", "élan vital", stdin="word Word WORD", env={"LC_ALL": "C"}).expect(
        "élan vital élan vital éLAN VITAL")


def test_bytes_that_are_not_utf8_stay():
    replace("--keep-case", "--raw", b"a\xffb", b"\xfec\xc3d", stdin=b"A\xffB a\xffb").expect(
        b"\xfeC\xc3D \xfec\xc3d")


def test_the_diff_gives_what_is_written_in_place():
    save("a", "Grey\nGREY\n"), save("b", "Grey\nGREY\n")
    sh("dowse-replace --keep-case --diff grey gray a | patch -sp0").expect()
    replace("--keep-case", "--in-place", "grey", "gray", "b").expect()
    assert load("a") == load("b") == b"Gray\nGRAY\n"


def test_a_match_that_is_its_own_replacement_is_no_change():
    replace("--keep-case", "--diff", "grey", "grey", save("t", "Grey GREY\n")).expect()


@pytest.mark.parametrize("encoding", ["utf-16", "cp1251"])
def test_other_encodings(encoding):
    save("t", "Мир МИР".encode(encoding))
    replace("--keep-case", "--fallback-encoding=cp1251", "--in-place", "мир", "свет", "t").expect()
    assert load("t") == "Свет СВЕТ".encode(encoding)


def test_refusals_judge_new_as_it_is_written():
    flags = "--keep-case", "--in-place"
    replace(*flags, "--encoding=iso-8859-16", "x", "\xff", save("t", "X")).expect()
    replace(*flags, "--encoding=cp437", "x", "\xff", save("t", "X")).expect("", 2, "'Ÿ' (U+0178)")
    replace(*flags, "weg", "maß", save("t", b"\xff WEG")).expect()
    assert load("t") == b"\xff MASS"
    replace(*flags, "weg", "maß", save("t", b"\xff Weg")).expect("", 2, "a NEW that is not ASCII")
    replace(*flags, "abc", "aı", save("t", b"\0abc")).expect()
    replace(*flags, "abc", "aı", save("t", b"\0ABC")).expect("", 2, "another length")
