"""The types of the arguments, and their checks."""
import sys
from array import array
from functools import lru_cache
from io import IOBase
from mmap import mmap
from numbers import Number
from typing import Any, Literal, NamedTuple, Protocol, Union, get_args


class _Buffer(Protocol):
    def __buffer__(self, flags: int, /) -> memoryview: ...


# Older type checkers do not know that the named types are buffers.
Bytes = Union[bytes, bytearray, memoryview, mmap, "array[Any]", _Buffer]
Text = Union[str, Bytes]

# The names are in the order of the library's enumerations.
Mode = Literal["leftmost_longest", "leftmost_first", "overlapping"]
Case = Literal["sensitive", "ascii", "unicode"]
Words = Literal["unicode", "ascii", "spaced", "host"]
Normalize = Literal["none", "canonical", "compatible", "ignore_accents"]
Duplicates = Literal["first", "all"]

_TEXT_TYPES = (str, bytes, array)


def is_instance(value: object, module: str, *names: str) -> bool:
    """As `isinstance`, but without importing the module. If it is not imported, no object has its types."""
    return isinstance(value, tuple(getattr(sys.modules.get(module), name, ()) for name in names))


def is_text(value: object) -> bool:
    """Whether `value` is one text. A NumPy array of strings or of records has a buffer too, but is a list."""
    if isinstance(value, _TEXT_TYPES):
        return True
    try:
        with memoryview(value) as view:  # type: ignore[arg-type]
            return view.ndim == 0 or view.format[-1] not in "Osw}"
    except (TypeError, ValueError):
        return False


def is_bytes_like(value: object) -> bool:
    return is_text(value) and not isinstance(value, (str, Number))  # NumPy's numbers have buffers.


def as_bytes(pattern: Any) -> bytes:
    """A copy of a pattern that is not a `str`."""
    if not is_bytes_like(pattern):
        raise TypeError(f"a pattern must be str or bytes-like, not {type(pattern).__name__}")
    return bytes(pattern)


def refuse_table(values: object, role: str) -> None:
    """Raises `TypeError` for a dataframe or a record array, whose items are headings, columns or records."""
    if hasattr(type(values), "columns") or getattr(getattr(values, "dtype", None), "names", None):
        raise TypeError(f"the {role} must be one column, not a table: give table['name']")


def as_tuple(values: Any, role: str) -> tuple[Any, ...]:
    """The items of a list of patterns or replacements, of any kind."""
    refuse_table(values, role)
    if getattr(values, "ndim", 1) > 1:
        raise TypeError(f"the {role} must have one dimension, not {values.ndim}: "
                        "give one column, as in array[:, 0]")
    if isinstance(values, IOBase):
        raise TypeError(f"the {role} must not be a file, whose lines keep their line ends: "
                        "give file.read().splitlines()")
    # The items of a pyarrow array would be its own scalars.
    return tuple(values.to_pylist() if hasattr(values, "to_pylist") else values)


_MODES, _CASES, _WORDS, _FORMS, _DUPLICATES = map(get_args, (Mode, Case, Words, Normalize, Duplicates))


def _number(option: str, value: object, names: tuple[str, ...]) -> int:
    if value in names:
        return names.index(value)
    error = ValueError if isinstance(value, str) else TypeError
    raise error(f"{option} must be one of {', '.join(map(repr, names))}, not {value!r}")


def _case_number(case: object) -> int:
    if isinstance(case, bool):
        case = "unicode" if case else "sensitive"
    return _number("ignore_case, if not True or False,", case, _CASES)


def checked_flag(option: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise TypeError(f"{option} must be True or False, not {value!r}")
    return value


@lru_cache(maxsize=None, typed=True)
def rules_for_core(ignore_case: bool | Case | None, whole_words: bool | None, words: Words | None) -> bytes:
    """A byte for each of a pattern's own rules: 0 if it is not set, and otherwise its number plus 1."""
    return bytes((0 if ignore_case is None else _case_number(ignore_case) + 1,
                  0 if whole_words is None else checked_flag("whole_words", whole_words) + 1,
                  0 if words is None else _number("words", words, _WORDS) + 1))


def duplicates_for(given: Duplicates | None, is_labelled: bool) -> Duplicates:
    """By default, equal patterns each give a match if there are labels, so that no label is lost."""
    return ("all" if is_labelled else "first") if given is None else given


class Options(NamedTuple):
    mode: Mode
    ignore_case: bool | Case
    whole_words: bool
    words: Words
    normalize: Normalize = "none"
    duplicates: Duplicates = "first"
    ignore_spacing: bool = False

    def for_core(self) -> tuple[int, int, bool, int, int, int, bool]:
        """Raises `TypeError` or `ValueError` for a wrong option."""
        return (_number("mode", self.mode, _MODES), _case_number(self.ignore_case),
                checked_flag("whole_words", self.whole_words), _number("words", self.words, _WORDS),
                _number("normalize", self.normalize, _FORMS),
                _number("duplicates", self.duplicates, _DUPLICATES),
                checked_flag("ignore_spacing", self.ignore_spacing))
