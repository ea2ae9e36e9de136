#!/usr/bin/python3
"""Writes src/tools/overlap/words/look_alikes.inc from the confusables of ICU (Debian: python3-icu).

Two characters are confusable if they have the same skeleton (Unicode Technical Standard #39). The result is
committed, so dowse-overlap does not need ICU.
"""
import collections
import string
import sys
from pathlib import Path

import icu  # type: ignore

TABLE = Path(__file__).resolve().parents[1] / "src/tools/overlap/words/look_alikes.inc"
# Letters of other scripts are written from right to left, or join their neighbours, and so disguise nothing.
SCRIPTS = {"Latn", "Grek", "Cyrl", "Armn", "Cher", "Copt", "Lisu"}
GREEK = [chr(code) for code in [*range(0x391, 0x3AA), *range(0x3B1, 0x3CA)] if code != 0x3A2]
CYRILLIC = [chr(code) for code in [*range(0x410, 0x450), 0x406, 0x408, 0x456, 0x458]]
ALPHABETS = [list(string.ascii_letters), GREEK, CYRILLIC]
LUNATE_SIGMAS = "\u03f2\u03f9"
SINGLE_STOREY_A_AND_G = "\u0251\u0261"
PHONETIC_EXTENSIONS = "\u1d00"
# Unicode does not pair ka, kappa, chi and the small palochka with these, but they often pass for them.
ALSO_LIKE = {"\u043a": "k", "\u03ba": "k", "\u03c7": "x", "\u04cf": "l"}


def is_candidate(letter: str) -> bool:
    script = icu.Script.getScript(ord(letter)).getShortName()
    if not icu.Char.isalpha(letter) or script not in SCRIPTS:
        return False
    if script == "Latn" and not letter.isascii() and letter < PHONETIC_EXTENSIONS:
        return letter in SINGLE_STOREY_A_AND_G  # Other Latin letters are in honest use, as the dotless i is.
    # Normalisation deals with the rest, but would turn these two, which look like c, into sigmas.
    return icu.Normalizer2.getNFKDInstance().isNormalized(letter) or letter in LUNATE_SIGMAS


def nearest(letter: str, alike: list[str], alphabet: list[str]) -> int:
    """The letter of `alphabet` that looks like `letter`, or 0. I and l look alike, so case decides."""
    found = [each for each in alike if each in alphabet]
    return ord(min(found, key=lambda each: (each != letter,
                                            each.isupper() != letter.isupper()))) if found else 0


def main() -> None:
    checker = icu.SpoofChecker()
    by_skeleton = collections.defaultdict(list)
    for code in [*range(0xD800), *range(0xE000, sys.maxunicode + 1)]:
        if is_candidate(chr(code)):
            by_skeleton[checker.getSkeleton(0, ALSO_LIKE.get(chr(code), chr(code)))].append(chr(code))
    rows = []
    for alike in by_skeleton.values():
        for letter in alike:
            row = [ord(letter), *(nearest(letter, alike, alphabet) for alphabet in ALPHABETS)]
            if set(row[1:]) - {0, row[0]}:
                rows.append(row)
    cells = ["{" + ", ".join(f"0x{code:04X}" for code in row) + "}," for row in sorted(rows)]
    TABLE.write_text(
        f"// Written by scripts/make_look_alikes.py from the confusables of Unicode {icu.UNICODE_VERSION}, "
        "which are\n"
        "// copyright Unicode, Inc., under the Unicode licence. Each row is a `LookAlike`.\n"
        + "".join(" ".join(cells[at:at + 3]) + "\n" for at in range(0, len(cells), 3)))


main()
