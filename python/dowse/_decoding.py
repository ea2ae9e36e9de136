"""Decodes text to UTF-8. A byte-order mark or the caller names the encoding, and nothing is guessed."""
import codecs
import re
from collections.abc import Iterator

from ._compression import HEAD_BYTES, Lookahead

# UTF-32LE comes first, because its mark begins with that of UTF-16LE.
_MARKS = {codecs.BOM_UTF32_LE: "utf-32-le", codecs.BOM_UTF32_BE: "utf-32-be",
          codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
# The names to which the web (WHATWG's Encoding Standard) gives another meaning than Python does. Files that
# are called latin1, for example, have the curly quotes of cp1252.
_WEB_NAMES = {"iso8859-1": "cp1252", "ascii": "cp1252", "iso8859-9": "cp1254", "tis-620": "cp874",
              "iso8859-11": "cp874", "shift_jis": "cp932", "euc_kr": "cp949", "gbk": "gb18030",
              "gb2312": "gb18030", "big5": "big5hkscs", "utf-16": "utf-16-le", "utf-32": "utf-32-le"}
# As in the programs, a NUL byte ends a line too.
_LINE = re.compile(rb"[^\n\0]+[\n\0]*|[\n\0]+")
# A longer line is judged in pieces, so that memory is bounded.
_LONGEST_JUDGED_LINE = 1 << 20


def codec_name(encoding: str) -> str:
    """The codec that reads `encoding`. Raises `LookupError` unless that is an encoding of text."""
    "".encode(encoding)
    name = codecs.lookup(encoding).name
    return _WEB_NAMES.get(name, name)


def mark_of(head: bytes) -> bytes:
    """The byte-order mark of UTF-16 or UTF-32 that `head` begins with, or an empty string."""
    return next((mark for mark in _MARKS if head.startswith(mark)), b"")


def _utf8_size(text: bytes) -> int | None:
    """The size of `text` without a last character that is cut short, or None if it is not UTF-8."""
    try:
        return codecs.utf_8_decode(text, "strict", False)[1]
    except UnicodeDecodeError:
        return None


def _is_utf8_line(line: bytes) -> bool:
    """Loggers cut lines at a number of bytes, so a last character that is cut short does not count if a whole
    one beyond ASCII comes before it. Without that condition "caf\\xe9" would pass, since its last byte could
    begin a character."""
    line = line.rstrip(b"\r\n\0")
    size = _utf8_size(line)
    return size is not None and (size == len(line) or not line[:size].isascii())


def _decoded_lines(lines: bytes, encoding: str) -> bytes:
    if _utf8_size(lines) == len(lines):
        return lines
    return b"".join(line if _is_utf8_line(line) else line.decode(encoding, "replace").encode()
                    for line in _LINE.findall(lines))


def _decoded_piece(piece: bytes, encoding: str) -> tuple[bytes, bytes]:
    """Decodes the beginning of a long line, and also returns the bytes of the character that it cuts."""
    if (size := _utf8_size(piece)) is not None:
        return piece[:size], piece[size:]
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    return decoder.decode(piece).encode(), decoder.getstate()[0]


def _with_fallback(chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    """Decodes each line that is not UTF-8."""
    rest = b""
    for chunk in chunks:
        rest += chunk
        end = max(rest.rfind(b"\n"), rest.rfind(b"\0")) + 1
        yield _decoded_lines(rest[:end], encoding)
        rest = rest[end:]
        if len(rest) >= _LONGEST_JUDGED_LINE:
            text, rest = _decoded_piece(rest, encoding)
            yield text
    yield _decoded_lines(rest, encoding)


def decode(content: Lookahead, encoding: str | None, is_fallback: bool, errors: str) -> Iterator[bytes]:
    """The text in UTF-8. `errors` says, as in `codecs`, what becomes of bytes that cannot be decoded.

    A byte-order mark overrides `encoding`. The mark of UTF-8 stays in the text, since it counts in offsets.
    """
    head = content.peek(HEAD_BYTES)
    if mark := mark_of(head):
        content.take(len(mark))
        encoding, is_fallback = _MARKS[mark], False
    if encoding is None or encoding in ("utf-8", "utf-8-sig") or head.startswith(codecs.BOM_UTF8):
        return content.rest()
    if is_fallback:
        return _with_fallback(content.rest(), encoding)
    return (text.encode() for text in codecs.iterdecode(content.rest(), encoding, errors))
