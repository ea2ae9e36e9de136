"""The types of the arguments, and the checks of the options."""
from mmap import mmap
from typing import Literal, NamedTuple, Union, get_args

Bytes = Union[bytes, bytearray, memoryview, mmap]
Text = Union[str, Bytes]

# The names are in the order of the library's enumerations.
Mode = Literal["leftmost_longest", "leftmost_first", "overlapping"]
Case = Literal["sensitive", "ascii", "unicode"]
Words = Literal["unicode", "ascii"]


def is_text(value: object) -> bool:
    try:
        return isinstance(value, str) or memoryview(value) is not None  # type: ignore[arg-type]
    except TypeError:
        return False


def _number(option: str, value: object, literal: object) -> int:
    names = get_args(literal)
    if value in names:
        return names.index(value)
    error = ValueError if isinstance(value, str) else TypeError
    raise error(f"{option} must be one of {', '.join(map(repr, names))}, not {value!r}")


class Options(NamedTuple):
    mode: Mode
    ignore_case: bool | Case
    whole_words: bool
    words: Words

    def for_core(self) -> tuple[int, int, bool, int]:
        """Raises `TypeError` or `ValueError` for a wrong option."""
        case = self.ignore_case
        if isinstance(case, bool):
            case = "unicode" if case else "sensitive"
        if not isinstance(self.whole_words, bool):
            raise TypeError(f"whole_words must be True or False, not {self.whole_words!r}")
        return (_number("mode", self.mode, Mode), _number("ignore_case, if not True or False,", case, Case),
                self.whole_words, _number("words", self.words, Words))
