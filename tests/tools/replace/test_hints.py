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
    ("latin1", b"\x80\x93\xe9\xff"), ("latin1//", bytes(range(1, 256))),
    ("shift_jis", b"\\~\x87\x40\xb1"),
    ("gbk", b"\x81\x40"), ("euc-kr", b"\x8c\x63"), ("windows-1255", b"\xf9\xd1\xc8\xec\xe5\xc9")],
    ids=lambda value: ascii(value)[:12])
def test_bytes_outside_matches_stay(encoding, other_bytes):
    replace("--in-place", "--encoding", encoding, "old", "new", save("t", other_bytes + b" old")).expect()
    assert load("t") == other_bytes + b" new"


@pytest.mark.parametrize("flags", [[], ["--diff"], ["--in-place"], ["--in-place", "-r"]])
def test_what_is_not_replaced_is_named_once(flags):
    names = [save(name, "à b à\u00a0b\n") for name in "abc"]
    result = replace(*flags, "à b", "tea", *names)
    assert result.status == 0 and result.errors.count("\n") == 1
    assert result.errors.startswith("dowse-replace: a: ") and "--normalize" in result.errors
    assert replace("-s", *flags, "à b", "tea", *names).errors == ""


def test_a_script_without_spaces():
    replace("-w", "北京", "上海", stdin="去北京\n").expect("去北京\n", 0, "--spaced-words")


@pytest.mark.parametrize("flag", ["--encoding", "--fallback-encoding"])
@pytest.mark.parametrize("old, new", [("cat", "chât"), ("cat", "dog"), ("thé", "tea")])
def test_a_file_with_lines_in_two_encodings_is_refused(flag, old, new):
    text = "thé cat\n".encode() + "café\n".encode("cp1252") * 9
    for mode in [], ["--in-place"], ["--diff"]:
        replace(*mode, flag, "cp1252", old, new, save("t", text)).expect("", 2, "two encodings")
    assert load("t") == text


def test_a_match_that_was_appended_to_utf16_is_not_left_behind():
    text = "a secret\n".encode("utf-16") + b"a secret \n"
    replace("--in-place", "secret", "XXX", save("t", text)).expect("", 2, "two encodings")
    assert load("t") == text


@pytest.mark.parametrize("flag", ["--encoding", "--fallback-encoding"])
def test_a_line_that_is_utf8_by_chance_does_no_harm(flag):
    text = "一\n学\n我们在北京\n明天再说吧\n他来了吗\n"
    assert "学".encode("gbk").decode()
    replace("--in-place", flag, "gbk", "学", "校", save("t", text.encode("gbk"))).expect()
    assert load("t") == text.replace("学", "校").encode("gbk")
