"""The contract for `str`, written plainly: try every pattern at every position, then apply the mode."""
import dataclasses
import functools
import itertools
import math
import random
import re

from dowse import Pattern

MODES = ["leftmost_longest", "leftmost_first", "overlapping"]
OPTIONS = [{"mode": mode, "ignore_case": case, "whole_words": whole, "words": words}
           for mode, case, (whole, words) in itertools.product(
               MODES, [False, "ascii", True], [(False, "unicode"), (True, "unicode"), (True, "ascii")])]

# One for each way that Python stores a str. The Kelvin sign folds to a shorter letter, and the bytes of
# U+0100 and U+0001 also occur across two characters.
ALPHABETS = ["kK ", "k\xe9\xc9 ", "k\u212a\u044f\u042f ", "\u0100\x01\u0101", "k\ud83d\ude00",
             "k\U00010400\U00010428\u044f ", "\U00010000\u0100\x01"]

# Unicode's White_Space, which unlike `str.isspace` leaves out U+001C to U+001F, and some that are invisible.
WHITE = "\t\n\v\f\r \x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000"
INVISIBLE = "\xad\u200b\u2060\ufeff\U000e0001"
# In UTF-8 a lone surrogate is invalid, and an invisible character directly after one stays.
RUN = f"(?:[{WHITE}]|(?<![\ud800-\udfff])[{INVISIBLE}])+"
LONGEST_RUN = 4096  # In bytes.


def fold(text, case):
    """Right for the letters above."""
    return "".join(c.lower() if case is True or (case and c.isascii()) else c for c in text)


def is_whole_host(text, begin, end, pattern):
    def is_label(at):
        return 0 <= at < len(text) and (text[at].isalnum() or text[at] == "-")

    is_ipv6 = re.fullmatch("[0-9a-fA-F.:]*", pattern) and pattern.count(":") >= 2 and len(pattern) <= 45
    if is_ipv6 or re.fullmatch("[0-9.]+", pattern):
        can_begin = not is_label(begin - 1) and not (text[:begin].endswith(".") and is_label(begin - 2))
        if is_ipv6 and re.search(r"(:|(?<![\w\x80-\U0010ffff])[0-9a-fA-F]{1,4}):\Z", text[:begin]):
            return False
    else:
        can_begin = not is_label(begin - 1) or text.startswith(".", begin)
    goes_on = is_label(end) or (text.startswith((".", ":") if is_ipv6 else ".", end) and is_label(end + 1))
    return can_begin and not goes_on and not (is_ipv6 and text.startswith("::", end))


@functools.lru_cache(maxsize=64)
def collapsed(text, longest_run=LONGEST_RUN):
    """The text as `ignore_spacing` sees it, and the span in `text` of each character of that."""
    pieces = []
    for piece in re.finditer(f"({RUN})|.", text, re.DOTALL):
        white = re.search(f"[{WHITE}]", piece[0])
        if not piece[1]:
            pieces.append((piece[0], piece.span()))
        elif len(piece[0].encode()) > longest_run:
            pieces.append(("\n", piece.span()))
        elif white:
            pieces.append((" ", (piece.start() + white.start(), piece.end())))
    return "".join(char for char, _ in pieces), [span for _, span in pieces]


def is_empty(entry, ignore_spacing=False):
    pattern = getattr(entry, "text", entry)
    return not (collapsed(pattern, math.inf)[0] if ignore_spacing else pattern)


def whole_span(text, ignore_spacing=False):
    """The span of a match that is the whole text, which leaves out invisible characters at the edges."""
    spans = collapsed(text)[1] if ignore_spacing else [(0, len(text))]
    return (spans[0][0], spans[-1][1]) if spans else (len(text), len(text))


def occurrences(original, patterns, ignore_spacing=False, **options):
    """Every occurrence of every pattern, each under its own rules, in order."""
    def is_word(at):
        only_ascii = words == "ascii" and case is not True
        return 0 <= at < len(text) and text[at].isalnum() and (text[at].isascii() or not only_ascii)

    found = []
    for index, entry in enumerate(patterns):
        case, whole, words = (options[name] if getattr(entry, name, None) is None else getattr(entry, name)
                              for name in ("ignore_case", "whole_words", "words"))
        whole = whole or ("host" in (words, options["words"]) and getattr(entry, "whole_words", None) is None)
        pattern = getattr(entry, "text", entry)
        pattern = collapsed(pattern, math.inf)[0] if ignore_spacing else pattern
        # The empty pattern matches as it does where spacing counts.
        text, spans = collapsed(original) if ignore_spacing and pattern else (original, None)
        folded, wanted = fold(text, case), fold(pattern, case)
        for begin in (at for at in range(len(text) + 1) if folded.startswith(wanted, at)):
            end = begin + len(pattern)
            if not whole or (is_whole_host(text, begin, end, pattern) if words == "host"
                             else not is_word(begin - 1) and not is_word(end)):
                found.append((spans[begin][0], spans[end - 1][1], index) if spans else (begin, end, index))
    return sorted(found)


def best(here, mode):
    """The match that the mode takes of those that begin together; in the overlapping mode, the longest."""
    return min(here, key=lambda match: (0 if mode == "leftmost_first" else -match[1], match[2]), default=None)


def matches(text, patterns, start=0, *, mode, duplicates="first", **rules):
    found = []
    for at, group in itertools.groupby(occurrences(text, patterns, **rules), lambda match: match[0]):
        here = list(group)
        if at < start or (mode != "overlapping" and found and at < found[-1][1]):
            continue
        for end, equal in itertools.groupby(here, lambda match: match[1]):
            if mode == "overlapping" or end == best(here, mode)[1]:
                found += list(equal)[:None if duplicates == "all" else 1]
    return found


def replaced(text, found, replacements):
    """Of the matches that share a span, the first decides."""
    firsts = [next(group) for _, group in itertools.groupby(found, lambda match: match[0])]
    ends = [0] + [end for _, end, _ in firsts]
    pieces = [text[done:begin] + replacements[index] for done, (begin, _, index) in zip(ends, firsts)]
    return text[:0].join(pieces) + text[ends[-1]:]


def cases(seed, count, longest, alphabets=ALPHABETS):
    """Texts and lists. Some patterns are cut from the text, and some texts have long runs."""
    dice = random.Random(seed)
    for _ in range(count):
        letters = dice.choice(alphabets)
        runs = dice.choice([1, 1, 70])
        picked = dice.choices(letters, k=dice.randint(0, longest // runs))
        text = "".join(letter * dice.randint(1, runs) for letter in picked)

        def pattern():
            if dice.random() < 0.3:
                return text[dice.randint(0, len(text)):][:dice.choice([5, 150])]
            return "".join(dice.choices(letters, k=dice.choice([0, 1, 1, 2, 2, 2, 3, 3])))

        yield dice, text, [pattern() for _ in range(dice.choice([1, 1, 2, 5]))]


def spaced_cases(seed, count, longest):
    """As `cases`, but half as many, with much spacing. Some runs are about as long as a match may cross."""
    alphabets = ["kK \n\x1c", "k\xe9\xa0\xad \x85", "k\u044f\u042f\u200b\u3000\t", "kK\u200b\ufeff",
                 "k\ud83d\u2060 \x1f", "k\U00010400\U00010428\U000e0001\u2028", "k1.. \xad"]
    for dice, text, patterns in cases(seed, count // 2, longest, alphabets):
        for _ in range(dice.choice([0, 0, 0, 0, 1, 3])):
            at, char = dice.randint(0, len(text)), dice.choice(" \xa0\u200b\U000e0001")
            size = dice.choice([300, LONGEST_RUN - 1, LONGEST_RUN, LONGEST_RUN + 4])
            text = text[:at] + char * (size // len(char.encode())) + text[at:]
            # Thousands of matches of the empty pattern would only make the tests slow.
            patterns = [each for each in patterns if not is_empty(each, True)] or ["k k"]
        yield dice, text, patterns


def cases_with_rules(seed, count, longest, ignore_spacing=False):
    """As `cases`, with options, with patterns that have rules of their own, and with equal patterns."""
    hosts = ["kK.- ", "1.: ", "a1::. ", "k\xe9\xc9..\u2014", "1.\U00010400\U00010428 "]
    for dice, text, texts in (spaced_cases(seed, count, longest) if ignore_spacing
                              else cases(seed, count, longest, ALPHABETS + hosts * 2)):
        rules = {"ignore_case": [False, "ascii", True], "whole_words": [False, True, True],
                 "words": ["unicode", "ascii", "host", "host"]}
        options = {"mode": dice.choice(MODES), "duplicates": dice.choice(["first", "all"]),
                   **{name: dice.choice(values) for name, values in rules.items()},
                   "ignore_spacing": ignore_spacing}
        texts += dice.choices(texts, k=dice.choice([0, 1, 3]))
        patterns = [each if dice.random() < 0.4 else
                    Pattern(each, **{name: dice.choice([None, *values]) for name, values in rules.items()})
                    for each in texts]
        yield dice, text, patterns, options


def encode(entry):
    """A text or a `Pattern` in UTF-8."""
    if isinstance(entry, Pattern):
        return dataclasses.replace(entry, text=encode(entry.text))
    return entry.encode(errors="surrogatepass")
