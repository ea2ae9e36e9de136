"""Turns a file's bytes into its text, as the programs do: decompressed, and decoded if it has a mark."""
import bz2
import codecs
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any, NamedTuple

HEAD = 16  # This many bytes tell a file's kind.
_LARGEST_WINDOW = 128 << 20


def _zstd() -> Any:
    try:
        import zstandard
    except ImportError as error:
        raise ImportError("reading zstd needs the package zstandard (python3-zstandard)") from error
    return zstandard.ZstdDecompressor(max_window_size=_LARGEST_WINDOW).decompressobj()


class _Codec(NamedTuple):
    name: str
    magic: bytes
    start: Callable[[], Any]
    step: int  # So few bytes are fed at a time that even the densest archive yields under 100 MB for them.


_CODECS = [
    _Codec("gzip", rb"\x1f\x8b\x08", lambda: zlib.decompressobj(16 + zlib.MAX_WBITS), 1 << 16),
    _Codec("zstd", rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", _zstd, 1 << 11),
    _Codec("xz", rb"\xfd7zXZ\x00", lambda: lzma.LZMADecompressor(memlimit=_LARGEST_WINDOW * 9 // 8),
           1 << 13),
    _Codec("bzip2", rb"BZh[1-9](1AY&SY....[\x00-\x06]|\x17\x72\x45\x38\x50\x90)", bz2.BZ2Decompressor,
           1 << 6),
]
# UTF-32LE's mark begins with that of UTF-16LE.
_MARKS = {"utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
          "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)}


def _codec_of(head: bytes) -> _Codec | None:
    return next((codec for codec in _CODECS if re.match(codec.magic, head, re.DOTALL)), None)


def _encoding_of(head: bytes) -> str | None:
    return next((name for name, marks in _MARKS.items() if head.startswith(marks)), None)


def is_plain(head: bytes) -> bool:
    """Whether the file that begins so is its own text."""
    return not _codec_of(head) and not _encoding_of(head)


def _decompress(chunks: Iterator[bytes], codec: _Codec, name: str) -> Iterator[bytes]:
    # The standard library's readers take a damaged member after the first for the end of the file.
    member = None
    for piece in (chunk[at:at + codec.step] for chunk in chunks for at in range(0, len(chunk), codec.step)):
        while piece := piece if member else piece.lstrip(b"\0"):
            member = member or codec.start()
            try:
                text = member.decompress(piece)
            except MemoryError:
                raise
            except Exception as error:  # Each library has a class of its own.
                raise OSError(f"{name}: the {codec.name} data cannot be read: {error}") from error
            if text:
                yield text
            piece = b""
            if member.eof:
                piece, member = member.unused_data, None
    if member:
        raise OSError(f"{name}: the {codec.name} data is cut short")


def _peek(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    head = b""
    while len(head) < HEAD and (chunk := next(chunks, b"")):
        head += chunk
    return head, chain([head], chunks)


def decode(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """Damage raises `OSError`."""
    head, chunks = _peek(chunks)
    if codec := _codec_of(head):
        head, chunks = _peek(_decompress(chunks, codec, name))
    if encoding := _encoding_of(head):
        return (text.encode() for text in codecs.iterdecode(chunks, encoding, "replace"))
    return chunks
