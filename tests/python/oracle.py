"""The contract for `str`, written plainly: try every pattern at every position, then apply the mode."""
import itertools
import random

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


def matches(text, patterns, start=0, *, mode, ignore_case, whole_words, words):
    def is_word(at):
        only_ascii = words == "ascii" and ignore_case is not True
        return whole_words and 0 <= at < len(text) and text[at].isalnum() and (
            text[at].isascii() or not only_ascii)

    folded, wanted = fold(text, ignore_case), [fold(pattern, ignore_case) for pattern in patterns]
    found = []
    for at in range(start, len(text) + 1):
        here = sorted({(at, at + len(each), wanted.index(each)) for each in wanted
                       if folded.startswith(each, at)
                       and not is_word(at - 1) and not is_word(at + len(each))})
        if mode == "overlapping":
            found += here
        elif here and (not found or at >= found[-1][1]):
            found.append(here[-1] if mode == "leftmost_longest" else min(here, key=lambda match: match[2]))
    return found


def cases(seed, count, longest):
    """Texts and lists. Some patterns are cut from the text, and some texts have long runs."""
    dice = random.Random(seed)
    for _ in range(count):
        letters = dice.choice(ALPHABETS)
        runs = dice.choice([1, 1, 70])
        picked = dice.choices(letters, k=dice.randint(0, longest // runs))
        text = "".join(letter * dice.randint(1, runs) for letter in picked)

        def pattern():
            if dice.random() < 0.3:
                return text[dice.randint(0, len(text)):][:dice.choice([5, 150])]
            return "".join(dice.choices(letters, k=dice.choice([0, 1, 1, 2, 2, 2, 3, 3])))

        yield dice, text, [pattern() for _ in range(dice.choice([1, 1, 2, 5]))]
