"""The contract for `str`, written plainly: try every pattern at every position, then apply the mode."""
import dataclasses
import itertools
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


def occurrences(text, patterns, **options):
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
        folded, wanted = fold(text, case), fold(pattern, case)
        for begin in (at for at in range(len(text) + 1) if folded.startswith(wanted, at)):
            end = begin + len(pattern)
            if not whole or (is_whole_host(text, begin, end, pattern) if words == "host"
                             else not is_word(begin - 1) and not is_word(end)):
                found.append((begin, end, index))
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


def cases_with_rules(seed, count, longest):
    """As `cases`, with options, with patterns that have rules of their own, and with equal patterns."""
    hosts = ["kK.- ", "1.: ", "a1::. ", "k\xe9\xc9..\u2014", "1.\U00010400\U00010428 "]
    for dice, text, texts in cases(seed, count, longest, ALPHABETS + hosts * 2):
        rules = {"ignore_case": [False, "ascii", True], "whole_words": [False, True, True],
                 "words": ["unicode", "ascii", "host", "host"]}
        options = {"mode": dice.choice(MODES), "duplicates": dice.choice(["first", "all"]),
                   **{name: dice.choice(values) for name, values in rules.items()}}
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
