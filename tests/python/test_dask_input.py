"""dowse.dask and the program dowse read one set of compressed and encoded files, and must agree."""
import bz2
import codecs
import json
import lzma
import struct

import lz4.frame
import pytest
import zstandard

import dowse.dask
from support.packing import bgzf_block, gzipped
from support.programs import run

TEXT = b"".join(b"%d owls\n" % (number * number) for number in range(3000))
PATTERNS = ["owl", "caf\xe9", "\u044f", "\u201c", "\u8868", "\ufffd"]


def lzma_with(**settings):
    filters = [{"id": lzma.FILTER_LZMA1, **settings}]
    return lambda text: lzma.compress(text, lzma.FORMAT_ALONE, filters=filters)


def with_size(packed, size):
    """The LZMA SDK writes the text's size into the header, where xz leaves it unknown."""
    return packed[:5] + struct.pack("<Q", size) + packed[13:]


def flipped(data, at):
    return data[:at] + bytes([data[at] ^ 0x55]) + data[at + 1:]


PACKERS = {
    "gzip": gzipped, "bzip2": bz2.compress, "xz": lambda text: lzma.compress(text, preset=0),
    "zstd": zstandard.ZstdCompressor(write_checksum=True).compress,
    "lz4": lambda text: lz4.frame.compress(text, content_checksum=True),
    "lzma": lzma_with(preset=0), "lzma pb=0": lzma_with(preset=0, pb=0),
    "lzma lc=0": lzma_with(dict_size=4096, lc=0, lp=0, pb=0)}
SKIPPABLE = b"\x53\x2a\x4d\x18\x03\0\0\0owl"
BGZF = bgzf_block(TEXT[:4]) + bgzf_block(TEXT[4:])

# Each of these files holds TEXT.
GOOD = {
    "bgzf": BGZF + bgzf_block(b""),
    "bgzf and gzip": bgzf_block(TEXT[:4]) + bgzf_block(b"") + gzipped(TEXT[4:]),
    "zstd with skippable frames": SKIPPABLE + zstandard.compress(TEXT) + SKIPPABLE,
    "lz4 with skippable frames": SKIPPABLE + lz4.frame.compress(TEXT) + SKIPPABLE,
    "lzma with a size": with_size(PACKERS["lzma"](TEXT), len(TEXT)),
    "all formats joined": b"".join(pack(TEXT[at * 5000:][:5000]) for at, pack in enumerate(PACKERS.values())),
}
DAMAGED = {
    "bgzf without its last block": BGZF, "bgzf with zeros for its last block": BGZF + bytes(28),
    "a whole bgzf and a cut one": GOOD["bgzf"] + BGZF,
    "a cut skippable frame": zstandard.compress(TEXT) + SKIPPABLE[:-1],
    "only gzip's magic number": b"\x1f\x8b", "half of xz's magic number": b"\xfd7z",
    "zstd with a huge window": b"\x28\xb5\x2f\xfd\0\xa0\x19\0\0owl",
    "lzma with a huge window": b"]\0\0\0\x40" + PACKERS["lzma"](TEXT)[5:],
}
for name, pack in PACKERS.items():
    packed = pack(TEXT)
    GOOD |= {name: packed, f"{name} joined": pack(TEXT[:4]) + pack(b"") + pack(TEXT[4:]),
             f"{name} padded": packed + bytes(1000), f"{name} in gzip": gzipped(packed),
             f"gzip in {name}": pack(gzipped(TEXT))}
    DAMAGED |= {f"{name} cut at its end": packed[:-3], f"{name} cut in the middle": packed[:len(packed) // 2],
                f"{name} with a wrong byte": flipped(packed, len(packed) * 3 // 4),
                f"{name} before other bytes": packed + b"owls after its end",
                f"{name} with a cut second member": packed + packed[:30],
                f"{name} with a stump of a second member": packed + packed[:4],
                f"cut {name} in gzip": gzipped(packed[:-3])}


def by_program(path, **options):
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    result = run("dowse", "-s", "--json", *flags, *(f"-e{pattern}" for pattern in PATTERNS), path)
    assert result.status in (0, 1), result.errors
    return [(row["begin"], row["end"]) for row in map(json.loads, result.stdout.splitlines())]


def by_dask(path, **options):
    bag = dowse.dask.search(path, PATTERNS, blocksize=max(path.stat().st_size // 3, 1), **options)
    return [(match.begin, match.end) for match in bag.compute(scheduler="sync")]


def matches_in(text):
    finder = dowse.Finder.any_of([pattern.encode() for pattern in PATTERNS])
    return [(match.begin, match.end) for match in finder.matches(text)]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "notes"


@pytest.mark.parametrize("name", GOOD)
def test_both_read_a_compressed_file(name, path):
    path.write_bytes(GOOD[name])
    assert by_dask(path) == by_program(path) == matches_in(TEXT)


@pytest.mark.parametrize("name", DAMAGED)
def test_both_refuse_a_damaged_file(name, path):
    path.write_bytes(DAMAGED[name])
    with pytest.raises(OSError, match="notes: the .* data"):
        by_dask(path)
    result = run("dowse", "-c", "owl", path)
    assert result.status == 2 and "notes: the " in result.errors


def test_neither_reads_a_third_layer_and_both_say_so(path):
    path.write_bytes(gzipped(gzipped(gzipped(TEXT))))
    with pytest.raises(OSError, match="compressed more than 2 times"):
        by_dask(path)
    run("dowse", "owl", path).expect("", 1, "compress")


@pytest.mark.parametrize("start", [b"BZh91AY&SY", b"]", b"\x1f", bytes(100), b"\x01\0\0\x01" + bytes(100)])
def test_both_search_a_file_that_only_resembles_a_compressed_one(start, path):
    path.write_bytes(start + TEXT)
    assert by_dask(path) == by_program(path) == matches_in(start + TEXT)


LINE = "\u201ccaf\xe9\u201d owl\n"
CUT_LINE = "\u044f owl \u044f".encode()[:-1] + b"\r\n"
LONG_LINE = "." + "\u3042" * 1_200_000 + "owl"
# The file's bytes, the options, and the text that results.
ENCODED = {
    **{f"a mark of {name}": (f"\ufeff{LINE}".encode(name), {"encoding": "latin1"}, LINE.encode())
       for name in ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]},
    "a mark and no option": (LINE.encode("utf-16"), {}, LINE.encode()),
    "a mark and a fallback": (LINE.encode("utf-16"), {"fallback_encoding": "latin1"}, LINE.encode()),
    "a mark of utf-8": (LINE.encode("utf-8-sig"), {"encoding": "latin1"}, codecs.BOM_UTF8 + LINE.encode()),
    "no mark and no option": (LINE.encode("utf-16-le"), {}, LINE.encode("utf-16-le")),
    "utf-16 is little-endian": (LINE.encode("utf-16-le"), {"encoding": "utf-16"}, LINE.encode()),
    "its order is not guessed": ("owl".encode("utf-16-be"), {"encoding": "utf-16"}, b""),
    "the web's latin1": (LINE.encode("cp1252"), {"encoding": "latin1"}, LINE.encode()),
    "the web's shift_jis": ("\u2460\u8868".encode("cp932"), {"encoding": "shift_jis"},
                            "\u2460\u8868".encode()),
    "an invalid byte": (b"\x81owl", {"encoding": "cp1252"}, "\ufffdowl".encode()),
    "lines in two encodings": ((LINE.encode() + LINE.encode("cp1252")) * 3 + b"caf\xe9",
                               {"fallback_encoding": "latin1"}, (LINE * 6 + "caf\xe9").encode()),
    "a line that is cut short": (CUT_LINE + b"caf\xe9\n", {"fallback_encoding": "latin1"},
                                 CUT_LINE + "caf\xe9\n".encode()),
    "a long line of utf-8": (LONG_LINE.encode(), {"fallback_encoding": "latin1"}, LONG_LINE.encode()),
    "a long line of shift_jis": (LONG_LINE.encode("cp932"), {"fallback_encoding": "sjis"},
                                 LONG_LINE.encode()),
}


@pytest.mark.parametrize("pack", [bytes, gzipped])
@pytest.mark.parametrize("name", ENCODED)
def test_both_decode_by_the_same_rule(name, pack, path):
    data, options, text = ENCODED[name]
    path.write_bytes(pack(data))
    assert by_dask(path, **options) == matches_in(text)
    assert by_program(path, **options) == matches_in(text)


@pytest.mark.parametrize("encoding", ["utf-16", "utf-32be", "iso-2022-jp", "iso-2022-kr", "utf-7", "cp500"])
def test_both_refuse_a_fallback_that_does_not_extend_ascii(encoding, path):
    path.write_bytes("an owl".encode(encoding))
    with pytest.raises(ValueError, match="extends ASCII"):
        dowse.dask.count(path, "owl", fallback_encoding=encoding)
    run("dowse", f"--fallback-encoding={encoding}", "owl", path).expect("", 2, "extends ASCII")
