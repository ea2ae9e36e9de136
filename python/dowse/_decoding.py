"""Turns a file's bytes into its text, as the programs do: decompressed, and decoded to UTF-8."""
import bz2
import codecs
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any, NamedTuple

HEAD_BYTES = 512  # Enough to recognise a file's compression or encoding, and most binary files.
_MAX_WINDOW = 128 << 20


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


class _Codec(NamedTuple):
    name: str
    magic: bytes
    start: Callable[[], Any]
    step: int  # Bytes fed at a time: so few that even at the highest ratio they expand to under 100 MB.


_CODECS = [
    _Codec("gzip", rb"\x1f\x8b\x08", lambda: zlib.decompressobj(16 + zlib.MAX_WBITS), 1 << 16),
    _Codec("zstd", rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", _zstd, 1 << 11),
    _Codec("xz", rb"\xfd7zXZ\x00", lambda: lzma.LZMADecompressor(memlimit=_MAX_WINDOW * 9 // 8),
           1 << 13),
    _Codec("bzip2", rb"BZh[1-9](1AY&SY....[\x00-\x06]|\x17\x72\x45\x38\x50\x90)", bz2.BZ2Decompressor,
           1 << 6),
    _Codec("lz4", rb"\x04\x22\x4d\x18", _lz4, 1 << 16),
    # lzma has no magic number: these are every preset's settings, an unknown size, and the data's first byte.
    _Codec("lzma", rb"\]\0\0..\xff{8}\0", lambda: lzma.LZMADecompressor(memlimit=_MAX_WINDOW * 9 // 8),
           1 << 13),
]
_BGZF_MEMBER = re.compile(rb"\x1f\x8b\x08\x04.{8}BC", re.DOTALL)
_BGZF_HEAD_BYTES = 14


class _Packing(NamedTuple):
    """A format that is not read, and whose bytes are not its text: searching them would miss matches."""
    name: str
    magic: bytes
    cure: str = "unpack it first"


_AS_COLUMN = "read it as a dataframe, and give its column to Finder.count_each or matches_each"
# Follows a magic number that a text could begin with too.
_THEN_BINARY = rb".*[\0-\x08\x0e-\x19]"
_PACKINGS = [
    _Packing("a Parquet file", rb"PAR1\x15|PAR[1E]" + _THEN_BINARY, _AS_COLUMN),
    _Packing("an ORC file", rb"ORC" + _THEN_BINARY, _AS_COLUMN),
    _Packing("an Avro file", rb"Obj\x01", _AS_COLUMN),
    _Packing("an Arrow or Feather file", rb"ARROW1\0|FEA1\0|\xff{4}..\0\0[\x04-\x20]\0\0\0", _AS_COLUMN),
    _Packing("an HDF5 file", rb"\x89HDF\r\n", _AS_COLUMN),
    _Packing("a NumPy file", rb"\x93NUMPY", _AS_COLUMN),
    _Packing("a database", rb"SQLite format 3\0|.{8}DUCK.\0", _AS_COLUMN),
    _Packing("a Hadoop sequence file", rb"SEQ\x06"),
    _Packing("a BAM, BCF or CRAM file", rb"(BAM|BCF|CRAM)[\x01-\x04]", "convert it to text first"),
    _Packing("a PDF file", rb"%PDF-\d", "convert it to text first"),
    _Packing("an office document", rb"\xd0\xcf\x11\xe0\xa1\xb1", "convert it to text first"),
    _Packing("a zip archive or an office document", rb"PK(\x03\x04|\x07\x08)",
             "name an archive's members, as in zip://**::FILE"),
    _Packing("a tar archive", rb".{257}ustar(\0|  \0)", "name its members, as in tar://**::FILE"),
    _Packing("a 7z, RAR, cabinet, ar, RPM or cpio archive",
             rb"7z\xbc\xaf|Rar!\x1a|MSCF\0|!<arch>\n|\xed\xab\xee\xdb|07070[127]" + _THEN_BINARY),
    _Packing("compressed with Snappy", rb"\xff\x06\0\0sNaPpY|\x82SNAPPY\0"),
    _Packing("compressed with zlib", rb"x[\x01\x9c]|x[\^\xda]" + _THEN_BINARY),
    _Packing("compressed with lzip, lzop, compress, bzip3 or another form of lz4",
             rb"LZIP\x01|\x89LZO\0|\x1f\x9d|BZ3v1.{3}\0|\x02\x21\x4c\x18|mozLz40\0"),
]
# UTF-32LE's byte-order mark (BOM) begins with that of UTF-16LE.
_BOMS = {"utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
         "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)}
_MAX_LAYERS = 3
# Where the web reads a name as a wider encoding than Python does, the web's holds.
_WIDER = {"iso8859-1": "cp1252", "ascii": "cp1252", "iso8859-9": "cp1254", "tis-620": "cp874",
          "iso8859-11": "cp874", "shift_jis": "cp932", "euc_kr": "cp949", "gbk": "gb18030",
          "gb2312": "gb18030", "big5": "big5hkscs"}


def codec_name(encoding: str) -> str:
    """Raises `LookupError` unless it is an encoding of text."""
    "".encode(encoding)
    name = codecs.lookup(encoding).name
    return _WIDER.get(name, name)


def _codec_of(head: bytes) -> _Codec | None:
    return next((codec for codec in _CODECS if re.match(codec.magic, head, re.DOTALL)), None)


def _packing_of(head: bytes) -> _Packing | None:
    return next((each for each in _PACKINGS if re.match(each.magic, head[:HEAD_BYTES], re.DOTALL)), None)


def _encoding_of(head: bytes) -> str | None:
    return next((name for name, boms in _BOMS.items() if head.startswith(boms)), None)


def is_plain(head: bytes) -> bool:
    """Whether a file with these first bytes is its own text."""
    return not _codec_of(head) and not _packing_of(head) and not _encoding_of(head)


def _decompress(chunks: Iterator[bytes], codec: _Codec, name: str) -> Iterator[bytes]:
    # The standard library's readers take a damaged member after the first for the end of the file.
    member = None
    head, has_text = b"", False  # Of the latest member.
    for data in (chunk[at:at + codec.step] for chunk in chunks for at in range(0, len(chunk), codec.step)):
        while data := data if member else data.lstrip(b"\0"):
            if not member:
                member, head, has_text = codec.start(), b"", False
            head += data[:_BGZF_HEAD_BYTES - len(head)]
            try:
                text = member.decompress(data)
            except MemoryError:
                raise
            except Exception as error:  # Each library has a class of its own.
                raise OSError(f"{name}: the {codec.name} data cannot be read: {error}") from error
            if text:
                has_text = True
                yield text
            data = b""
            if member.eof:
                data, member = member.unused_data or b"", None
    if member:
        raise OSError(f"{name}: the {codec.name} data is cut short")
    if has_text and _BGZF_MEMBER.match(head):
        raise OSError(f"{name}: the BGZF data is cut short: the empty block that ends it is missing")


def _peek(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    head = b""
    while len(head) < HEAD_BYTES and (chunk := next(chunks, b"")):
        head += chunk
    return head, chain([head], chunks)


def decompress(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """The file's bytes without their compression. Damage, or a packed format, raises `OSError`."""
    for _ in range(_MAX_LAYERS + 1):
        head, chunks = _peek(chunks)
        if not (codec := _codec_of(head)):
            if packing := _packing_of(head):
                raise OSError(f"{name}: it is {packing.name}, whose bytes are not its text; {packing.cure}, "
                              "leave it out of the paths, or give raw=True to search its bytes")
            return chunks
        chunks = _decompress(chunks, codec, name)
    raise OSError(f"{name}: it is compressed more than {_MAX_LAYERS} times")


def is_utf8(chunks: Iterator[bytes]) -> bool:
    try:
        for _ in codecs.iterdecode(chunks, "utf-8"):
            pass
    except UnicodeDecodeError:
        return False
    return True


def decode(chunks: Iterator[bytes], encoding: str | None,
           doubt: Callable[[str, str], None]) -> Iterator[bytes]:
    """The text in UTF-8. A byte-order mark overrides `encoding`. `doubt` gets a hint's cause and message."""
    head, chunks = _peek(chunks)
    if marked := _encoding_of(head):
        encoding = marked
    elif head.startswith(codecs.BOM_UTF8):
        encoding = None
    elif encoding in _BOMS:  # The high bytes of Latin letters, spaces and digits are NUL.
        encoding += "-be" if head[0::2].count(0) > head[1::2].count(0) or head[:2] == b"\0\0" else "-le"
    if encoding is None or encoding == "utf-8":
        yield from chunks
        return
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    for chunk, final in chain(((chunk, False) for chunk in chunks), [(b"", True)]):
        text = decoder.decode(chunk, final)
        if "\ufffd" in text:
            doubt("invalid", f"some bytes are not {encoding}, and were read as U+FFFD")
        if not encoding.startswith("utf") and not chunk.isascii() and is_utf8(iter([chunk])):
            doubt("utf-8", f"it looks like UTF-8, but was read as {encoding}; try fallback_encoding=")
        yield text.encode()
