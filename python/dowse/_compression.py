"""Decompresses the files that the programs decompress, and refuses other formats whose bytes are not text.

A compressed file is a series of members, each a whole gzip, zstd, xz, lzma, bzip2 or lz4 file, with any
number of zeros after each. The standard library's file objects will not do, since they take a damaged
member after the first for the end of the file.
"""
import bz2
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

HEAD_BYTES = 512  # The number of bytes by which a format or a byte-order mark is recognised.
_MAX_LAYERS = 2
_MAX_WINDOW = 128 << 20  # The most history that a codec may be asked to keep.


class Lookahead:
    """Lets a reader look at the next bytes of a series of chunks before it takes them."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = filter(None, chunks)
        self._pending = b""
        self._taken = 0

    def peek(self, size: int) -> bytes:
        """The next `size` bytes. There are fewer only at the end."""
        while len(self._pending) - self._taken < size and (chunk := next(self._chunks, b"")):
            self._pending, self._taken = self._pending[self._taken:] + chunk, 0
        return self._pending[self._taken:self._taken + size]

    def take(self, size: int) -> None:
        self._taken += size

    def rest(self) -> Iterator[bytes]:
        yield self._pending[self._taken:]
        yield from self._chunks


def _zstd() -> Any:
    try:
        import zstandard
    except ImportError as error:
        raise ImportError("reading zstd needs the package zstandard (python3-zstandard)") from error
    return zstandard.ZstdDecompressor(max_window_size=_MAX_WINDOW).decompressobj()


def _lz4() -> Any:
    try:
        import lz4.frame
    except ImportError as error:
        raise ImportError("reading lz4 needs the package lz4 (python3-lz4)") from error
    return lz4.frame.LZ4FrameDecompressor()


def _xz_or_lzma() -> lzma.LZMADecompressor:
    return lzma.LZMADecompressor(memlimit=_MAX_WINDOW + (1 << 20))  # The rest is for its tables.


class _Codec(NamedTuple):
    name: str
    magic: bytes  # A regular expression. Where no text could begin so, it also matches a file that is cut.
    start: Callable[[], Any]  # Makes the decompressor of one member.
    step: int  # The bytes to feed at a time, which even at the highest ratio expand to less than 100 MB.


# lzma has no magic number. These bytes are the settings of every preset, and an unknown size.
_LZMA = _Codec("lzma", rb"\]\0...(\xff{8}\0|\xff{2,8}\Z)", _xz_or_lzma, 1 << 13)
_CODECS = [
    _Codec("gzip", rb"\x1f\x8b(\x08|\Z)", lambda: zlib.decompressobj(16 + zlib.MAX_WBITS), 1 << 16),
    # The second form is a skippable frame, which lz4 has too.
    _Codec("zstd", rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", _zstd, 1 << 11),
    _Codec("xz", rb"\xfd7z(XZ\0|(XZ?)?\Z)", _xz_or_lzma, 1 << 13),
    _Codec("bzip2", rb"BZh[1-9](1AY&SY....[\x00-\x06]|\x17(rE8P\x90|.{0,4}\Z))", bz2.BZ2Decompressor, 1 << 6),
    _Codec("lz4", rb"\x04\x22\x4d\x18", _lz4, 1 << 16),
    _LZMA,
]
# BGZF is gzip whose members have an extra field named BC (SAM specification, section 4.1).
_BGZF_MEMBER = re.compile(rb"\x1f\x8b\x08\x04.{8}BC\x02\0", re.DOTALL)


class _Container(NamedTuple):
    """A format that is refused, because its bytes are not its text and searching them would miss matches."""
    name: str
    magic: bytes
    advice: str = "unpack it first"


_AS_COLUMN = "read it as a dataframe, and give its column to Finder.count_each or matches_each"
# A text could begin with some magic numbers too, so those must be followed by a control character.
_THEN_BINARY = rb".*[\0-\x08\x0e-\x19]"
_CONTAINERS = [
    _Container("a Parquet file", rb"PAR1\x15|PAR[1E]" + _THEN_BINARY,
               f"use dowse.dask.filter, or {_AS_COLUMN}"),
    _Container("an ORC file", rb"ORC" + _THEN_BINARY, _AS_COLUMN),
    _Container("an Avro file", rb"Obj\x01", _AS_COLUMN),
    _Container("an Arrow or Feather file", rb"ARROW1\0|FEA1\0|\xff{4}..\0\0[\x04-\x20]\0\0\0", _AS_COLUMN),
    _Container("an HDF5 file", rb"\x89HDF\r\n", _AS_COLUMN),
    _Container("a NumPy file", rb"\x93NUMPY", _AS_COLUMN),
    _Container("a database", rb"SQLite format 3\0|.{8}DUCK.\0", _AS_COLUMN),
    _Container("a Hadoop sequence file", rb"SEQ\x06"),
    _Container("a BAM, BCF or CRAM file", rb"(BAM|BCF|CRAM)[\x01-\x04]", "convert it to text first"),
    _Container("a PDF file", rb"%PDF-\d", "convert it to text first"),
    _Container("an office document", rb"\xd0\xcf\x11\xe0\xa1\xb1", "convert it to text first"),
    _Container("a zip archive or an office document", rb"PK(\x03\x04|\x07\x08)",
               "name an archive's members, as in zip://**::FILE"),
    _Container("a tar archive", rb".{257}ustar(\0|  \0)", "name its members, as in tar://**::FILE"),
    _Container("a 7z, RAR, cabinet, ar, RPM or cpio archive",
               rb"7z\xbc\xaf|Rar!\x1a|MSCF\0|!<arch>\n|\xed\xab\xee\xdb|07070[127]" + _THEN_BINARY),
    _Container("compressed with Snappy", rb"\xff\x06\0\0sNaPpY|\x82SNAPPY\0"),
    _Container("compressed with zlib", rb"x[\x01\x9c]|x[\^\xda]" + _THEN_BINARY),
    _Container("compressed with lzip, lzop, compress, bzip3 or another form of lz4",
               rb"LZIP\x01|\x89LZO\0|\x1f\x9d|BZ3v1.{3}\0|\x02\x21\x4c\x18|mozLz40\0"),
]


def _is_lzma(head: bytes) -> bool:
    """Has liblzma judge a file with other settings than a preset's, by its header and its first data."""
    # The dictionary's size is a multiple of 256, and the data after the header begins with a zero.
    if not re.match(rb".\0.{11}\0.{4}", head, re.DOTALL):
        return False
    try:
        text = _xz_or_lzma().decompress(head, 4096)
    except lzma.LZMAError:
        return False
    # Zeros decode to zeros without a fault, so a file that begins with zeros must not pass on that alone.
    return head[5:13] == b"\xff" * 8 or any(text)


def _codec_of(head: bytes) -> _Codec | None:
    codec = next((codec for codec in _CODECS if re.match(codec.magic, head, re.DOTALL)), None)
    return codec or (_LZMA if _is_lzma(head) else None)


def _container_of(head: bytes) -> _Container | None:
    return next((each for each in _CONTAINERS if re.match(each.magic, head, re.DOTALL)), None)


def is_packed(head: bytes) -> bool:
    """Whether a file with these first bytes is compressed, or is in a format that is refused."""
    return bool(_codec_of(head) or _container_of(head))


def _member_text(packed: Lookahead, codec: _Codec, name: str) -> Iterator[bytes]:
    """Takes one member from `packed`, and yields its text in chunks that are not empty."""
    member = codec.start()
    while not member.eof:
        if not (data := packed.peek(codec.step)):
            raise OSError(f"{name}: the {codec.name} data is cut short")
        try:
            text = member.decompress(data)
        except MemoryError:
            raise
        except Exception as error:  # Each library has an exception class of its own.
            raise OSError(f"{name}: the {codec.name} data cannot be read: {error}") from error
        packed.take(len(data) - len(member.unused_data or b""))
        if text:
            yield text


def _text(packed: Lookahead, codec: _Codec, name: str) -> Iterator[bytes]:
    """Undoes one layer of compression. `codec` is that of the first member."""
    lacks_last_block = False
    while head := packed.peek(HEAD_BYTES):
        if next_codec := _codec_of(head):
            codec, lacks_last_block = next_codec, False
            is_bgzf = bool(_BGZF_MEMBER.match(head))
            for text in _member_text(packed, codec, name):
                lacks_last_block = is_bgzf  # A whole BGZF file ends with a member that has no text.
                yield text
        elif padding := len(head) - len(head.lstrip(b"\0")):
            packed.take(padding)
        else:
            raise OSError(f"{name}: the {codec.name} data is followed by other bytes")
    if lacks_last_block:
        raise OSError(f"{name}: the BGZF data is cut short: it lacks its last block")


def decompress(chunks: Iterator[bytes], name: str) -> Lookahead:
    """The file's bytes without their compression. Damage, or a format that is refused, raises `OSError`."""
    for _ in range(_MAX_LAYERS + 1):
        content = Lookahead(chunks)
        head = content.peek(HEAD_BYTES)
        if codec := _codec_of(head):
            chunks = _text(content, codec, name)
        elif container := _container_of(head):
            raise OSError(f"{name}: it is {container.name}, whose bytes are not its text; "
                          f"{container.advice}, leave it out of the paths, "
                          "or give raw=True to search its bytes")
        else:
            return content
    raise OSError(f"{name}: it is compressed more than {_MAX_LAYERS} times")
