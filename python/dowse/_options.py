"""The types of the arguments, and their checks."""
import sys
from array import array
from collections.abc import KeysView, Sequence, Set
from io import IOBase
from mmap import mmap
from typing import Any, Literal, NamedTuple, Protocol, Union, get_args


class _Buffer(Protocol):
    def __buffer__(self, flags: int, /) -> memoryview: ...


# Older type checkers do not know that the named types are buffers.
Bytes = Union[bytes, bytearray, memoryview, mmap, "array[Any]", _Buffer]
Text = Union[str, Bytes]

# The names are in the order of the library's enumerations.
Mode = Literal["leftmost_longest", "leftmost_first", "overlapping"]
Case = Literal["sensitive", "ascii", "unicode"]
Words = Literal["unicode", "ascii", "spaced"]
Normalize = Literal["none", "canonical", "compatible", "ignore_accents"]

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


def in_order_of(patterns: tuple[Any, ...], replacements: Any) -> tuple[Any, ...]:
    """The replacements as a tuple. Raises `TypeError` if their order need not be that of the patterns."""
    listed = as_tuple(replacements, "replacements")
    advice = None
    if is_instance(replacements, "pandas", "Series"):
        labels = replacements.index
        if labels.dtype.kind in "OSU" and tuple(labels.tolist()) != patterns:
            advice = "give series.loc[list(finder.patterns)] to go by its labels, or series.tolist()"
    elif hasattr(replacements, "keys"):
        advice = "give [mapping[pattern] for pattern in finder.patterns]"
    elif isinstance(replacements, Set) and not isinstance(replacements, (KeysView, Sequence)):
        advice = "a set has no order"
    if advice:
        raise TypeError("the replacements must be a list in the order of the patterns, "
                        f"not a {type(replacements).__name__}: {advice}")
    return listed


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
    normalize: Normalize = "none"

    def for_core(self) -> tuple[int, int, bool, int, int]:
        """Raises `TypeError` or `ValueError` for a wrong option."""
        case = self.ignore_case
        if isinstance(case, bool):
            case = "unicode" if case else "sensitive"
        if not isinstance(self.whole_words, bool):
            raise TypeError(f"whole_words must be True or False, not {self.whole_words!r}")
        return (_number("mode", self.mode, Mode), _number("ignore_case, if not True or False,", case, Case),
                self.whole_words, _number("words", self.words, Words),
                _number("normalize", self.normalize, Normalize))
