"""However a file was saved, dowse.dask finds its matches, or warns and names the cure."""
import gzip
import lzma
import unicodedata
import warnings

import lz4.frame
import pytest

import dowse.dask

TEXT = "tea\n" * 100 + "un caf\xe9 cr\xe8me\n" + "tea\n" * 100
PATTERNS = ["caf\xe9 cr\xe8me", "tea"]


def counted(path, patterns=PATTERNS, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        total = dowse.dask.count(path, patterns, **options)
    return total, [str(each.message) for each in caught if each.category is dowse.dask.Hint]


@pytest.mark.parametrize("blocksize", [None, 7])
@pytest.mark.parametrize("data, named, cure", [
    (TEXT.encode("cp1252"), "fallback_encoding=", {"fallback_encoding": "latin1"}),
    (TEXT.encode("gb18030"), "encoding=", {"encoding": "gbk"}),
    (TEXT.encode("utf-16-le"), "UTF-16", {"encoding": "utf-16"}),
    (TEXT.encode("utf-32-be"), "UTF-32", {"encoding": "utf-32"}),
    (unicodedata.normalize("NFD", TEXT).encode(), "normalize=", {"normalize": "canonical"}),
    (TEXT.replace(" ", "\xa0").encode(), "no-break", {"normalize": "compatible"})],
    ids=["cp1252", "gbk", "utf-16", "utf-32", "nfd", "nbsp"])
def test_a_miss_is_named_once_and_its_cure_works(data, named, cure, blocksize, tmp_path):
    (tmp_path / "menu").write_bytes(data)
    total, hints = counted(tmp_path, blocksize=blocksize and len(data) // blocksize)
    assert total < 201 and len(hints) == 1 and named in hints[0] and "menu: " in hints[0]
    assert counted(tmp_path, blocksize=blocksize and len(data) // blocksize, **cure) == (201, [])
    assert counted(tmp_path, hints=False) == (total, []) == counted(tmp_path, raw=True)


@pytest.mark.parametrize("data", [
    TEXT.encode(), TEXT.encode("utf-8-sig"), TEXT.encode("utf-16"), lz4.frame.compress(TEXT.encode()),
    lzma.compress(TEXT.encode(), lzma.FORMAT_ALONE), gzip.compress(lzma.compress(TEXT.encode())),
    (TEXT + "\ufb01n\xa0e\u0301 \u4e2d").encode(), b"\x7fELF\0\0\0\xe9" + TEXT.encode()],
    ids=["utf-8", "bom", "utf-16", "lz4", "lzma", "twice", "other forms", "binary"])
def test_what_is_read_rightly_gets_no_hint(data, tmp_path):
    (tmp_path / "menu").write_bytes(data)
    assert counted(tmp_path, ignore_case=True) == (201, []) == counted(tmp_path, blocksize=101)


def test_a_mixed_folder_takes_one_search(tmp_path):
    (tmp_path / "old").write_bytes(TEXT.encode("cp1252"))
    (tmp_path / "new").write_bytes(TEXT.encode())
    assert counted(tmp_path, fallback_encoding="cp1252") == (402, [])
    total, [hint] = counted(tmp_path, encoding="cp1252")
    assert total == 401 and "new: it looks like UTF-8" in hint


@pytest.mark.parametrize("data, options, named", [
    ("\u559dtea\u5427".encode(), {"whole_words": True}, "words='spaced'"),
    ("\u0130NCE".encode(), {"ignore_case": True}, "Turkish"),
    (b"start\n" * 99 + "tea is served".encode("utf-16-le"), {}, "UTF-16"),
    (b"\x81", {"encoding": "cp1252"}, "U+FFFD")], ids=["script", "turkish", "mixed", "invalid"])
def test_other_causes_are_named(data, options, named, tmp_path):
    (tmp_path / "menu").write_bytes(data)
    total, [hint] = counted(tmp_path, ["tea\u5427", "ince", "tea is"], **options)
    assert total == 0 and named in hint


def test_wrong_encodings_are_refused_at_once(tmp_path):
    with pytest.raises(LookupError):
        dowse.dask.search(tmp_path, "a", encoding="zlib")
    with pytest.raises(ValueError, match="only one of"):
        dowse.dask.search(tmp_path, "a", raw=True, encoding="cp1252")
