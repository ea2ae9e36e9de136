"""A spelling checker. It prints FILE:LINE:COLUMN: WORD for each word that a dictionary lacks.

Usage: spell.py DICTIONARY FILE...

The files are UTF-8, and the dictionary has one word on each line. Neither letter case nor the way in which an
accent is encoded (NFC or NFD) matters, but the accent itself does. Words with digits are not checked. Columns
count code points, from 1. The exit status is 0 if all words are known, 1 if not, and 2 after an error.
"""
import re
import sys
import unicodedata
from collections.abc import Iterator

import dowse

# Between two letters, these are part of the word: both apostrophes, the soft hyphen, and the zero-width
# non-joiner and joiner.
JOINERS = "'\u2019\u00ad\u200c\u200d"
# A word is looked up with plain apostrophes, and without soft hyphens.
PLAIN = str.maketrans({"\u2019": "'", "\u00ad": ""})


def read_lines(path: str) -> list[str]:
    """Reads a file, without its byte-order mark. Lines may end in LF or CRLF."""
    try:
        with open(path, encoding="utf-8-sig") as file:
            return list(file)
    except (OSError, UnicodeError) as error:
        print(f"spell: {path}: {getattr(error, 'strerror', error)}", file=sys.stderr)
        sys.exit(2)


def words(line: str) -> Iterator[tuple[int, str]]:
    """Gives each word's column and text."""
    # The \w of `re` leaves out combining marks, and would cut "naïve" in NFD in two. So the expression runs
    # on the characters' categories: L is a letter, M a mark, and N a number.
    categories = "".join("'" if char in JOINERS else unicodedata.category(char)[0] for char in line)
    for word in re.finditer("[LN][LMN]*(?:'[LMN]+)*", categories):
        if "N" not in word[0]:
            yield word.start() + 1, line[word.start():word.end()]


def main() -> int:
    if len(sys.argv) < 3:
        print("usage: spell.py DICTIONARY FILE...", file=sys.stderr)
        return 2
    entries = [line.strip().translate(PLAIN) for line in read_lines(sys.argv[1])]
    dictionary = dowse.Finder.any_of(entries, ignore_case="unicode", normalize="canonical")
    status = 0
    for path in sys.argv[2:]:
        for number, line in enumerate(read_lines(path), 1):
            for column, word in words(line):
                if dictionary.match_whole(word.translate(PLAIN)) is None:
                    print(f"{path}:{number}:{column}: {word}")
                    status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
