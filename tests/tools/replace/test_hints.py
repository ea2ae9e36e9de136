"""Hints on what is not replaced, and folders of mixed encodings."""
import pytest

from replacing import load, replace, save


def test_each_file_is_written_back_in_its_own_encoding():
    filler = "plain\n" * 50_000
    texts = {"d/old": "cp1252", "d/new": "utf-8", "d/marked": "utf-8-sig", "d/wide": "utf-16"}
    for name, encoding in texts.items():
        save(name, (filler + "“Maß” ok\r\n").encode(encoding))
    save("d/ascii", "Mass ok\n")
    save("p", "Maß\tGröße\nok\tgrün\n")
    replace("-r", "--in-place", "--fallback-encoding=windows-1252", "--pairs", "p", "d").expect()
    for name, encoding in texts.items():
        assert load(name) == (filler + "“Größe” grün\r\n").encode(encoding)
    assert load("d/ascii") == "Mass grün\n".encode()


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8"])
def test_a_pipe_is_judged_whole_before_anything_is_put_in(encoding):
    text = "ok\n" + "plain\n" * 300_000 + "Maß\n"
    replace("--fallback-encoding=latin1", "ok", "grün", stdin=text.encode(encoding)).expect(
        text.replace("ok", "grün").encode(encoding))


@pytest.mark.parametrize("encoding, other_bytes", [
    ("latin1", bytes(range(1, 256))), ("iso-8859-9", bytes(range(1, 256))), ("shift_jis", b"\\~\x87\x40\xb1"),
    ("gbk", b"\x80\x81\x40"), ("euc-kr", b"\x8c\x63"), ("windows-1255", b"\xf9\xd1\xc8\xec\xe5\xc9")],
    ids=lambda value: ascii(value)[:12])
def test_bytes_outside_matches_stay(encoding, other_bytes):
    replace("--in-place", "--encoding", encoding, "old", "new", save("t", other_bytes + b" old")).expect()
    assert load("t") == other_bytes + b" new"


@pytest.mark.parametrize("flags", [[], ["--diff"], ["--in-place"], ["--in-place", "-r"]])
def test_what_is_not_replaced_is_named_once(flags):
    names = [save(name, "a b a\u00a0b\n") for name in "abc"]
    result = replace(*flags, "a b", "tea", *names)
    assert result.status == 0 and result.errors.count("\n") == 1
    assert "a (and 2 others): " in result.errors and "--normalize" in result.errors
    assert replace("-s", *flags, "a b", "tea", *names).errors == ""


def test_other_causes():
    replace("-w", "北京", "上海", stdin="去北京\n").expect("去北京\n", 0, "--spaced-words")
    replace("a\nb", "c", stdin="a\rb\r").expect("a\rb\r", 0, "CR")
    replace("a", "c", stdin="a\rb\r").expect("c\rb\r")
