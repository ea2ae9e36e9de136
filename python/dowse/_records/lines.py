"""Cuts a part of a file into lines."""
import codecs
import io
from collections.abc import Iterator

from .._parts import Range, WholeFile

Part = WholeFile | Range
NOT_UTF8 = "is not UTF-8; give the file's encoding"

_TAIL_BYTES = 1 << 18  # A range's last line is read on in steps of this size.


def _lines(chunks: Iterator[bytes]) -> Iterator[bytes]:
    pending: list[bytes] = []
    for chunk in chunks:
        if end := chunk.rfind(b"\n") + 1:
            yield from io.BytesIO(b"".join([*pending, chunk[:end]]))
            pending = []
        pending.append(chunk[end:])
    if last := b"".join(pending):
        yield last


def _to_line_end(part: Range, data: bytes) -> Iterator[bytes]:
    """Yields `data`, which reaches the range's end, and then the rest of its last line."""
    yield data
    for at in range(part.end, part.file.size or 0, _TAIL_BYTES):
        if not data or data.endswith(b"\n"):
            return
        data = b"".join(part.file.read(at, at + _TAIL_BYTES).partition(b"\n")[:2])
        yield data


def _text(part: Part) -> tuple[int, Iterator[bytes]]:
    """The offset of the first line that begins in the part, and the chunks of all such lines."""
    if isinstance(part, WholeFile):
        return 0, part.text()
    if part.begin == 0:
        return 0, _to_line_end(part, part.file.read(0, part.end))
    earlier, _, data = part.file.read(part.begin - 1, part.end).partition(b"\n")
    return part.begin + len(earlier), _to_line_end(part, data)


def lines_of(part: Part) -> Iterator[tuple[int, bytes]]:
    """The offset and the bytes of each line that begins in the part, with its line end and without a mark."""
    offset, chunks = _text(part)
    try:
        for line in _lines(chunks):
            yield offset, line if offset else line.removeprefix(codecs.BOM_UTF8)
            offset += len(line)
    except UnicodeDecodeError as error:
        raise ValueError(f"{part.file.name}: it is not valid {error.encoding}: {error.reason}") from None


def line_error(part: Part, number: int, offset: int, fault: str) -> ValueError:
    """`number` counts the part's lines from 1. A later range does not know how many came before it."""
    is_later = isinstance(part, Range) and part.begin > 0
    place = f"the line at offset {offset}" if is_later else f"line {number}"
    return ValueError(f"{part.file.name}: {place} {fault}")
