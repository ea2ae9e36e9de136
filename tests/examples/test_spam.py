"""Runs examples/spam.py."""
import base64
import re
import sys
from pathlib import Path

import pytest

from support.programs import run, shell

ROOT = Path(__file__).resolve().parents[2]
SPAM = ROOT / "examples/spam.py"
PHRASES = "\ufeff5 free gift\r\n\r\n2.5\tact now \r\n-1 minutes of the meeting\r\n6 выигрыш\n7 免费\n.5 gift\n"
HTML = b"Content-Type: text/html\n\n"


def multipart(*parts, end=b"--cut--\n"):
    return (b'Content-Type: multipart/mixed; boundary="cut"\n\n'
            + b"".join(b"--cut\n" + part + b"\n" for part in parts) + end)


def in_base64(text, charset="utf-8", subtype="plain"):
    head = f"Content-Type: text/{subtype}; charset={charset}\nContent-Transfer-Encoding: BASE64\n\n"
    return head.encode() + base64.encodebytes(text.encode(charset))


SOUND = [
    (5.5, b"\nA FREE\r\n   gift, a free gift"),
    (2.5, "\n\uff21c\u0301t\xa0n\u200b\xf6w".encode()),
    (0, b"\nThe contract now has gifts; actnow"),
    (4.5, b"\nfree gift: the minutes of\nthe meeting"),
    (8, in_base64("Act now for a free gift")),
    (6, in_base64("Ваш ВЫИГРЫШ", "koi8-r")),
    (7, in_base64("今天免费送", "gb18030")),
    (2.5, in_base64("<p>act<br>now</p>", "utf-16", "html")),
    (5.5, b"Content-Type: text/plain; charset=latin1\nContent-Transfer-Encoding: quoted-printable\n\n"
          b"fr=E9=\ne=A0gift"),
    *((2.5, b"Content-Transfer-Encoding: %b\n\nYWN0IG5vdw==" % name)
      for name in (b"base64 ", b"\n Base64\t", b"base64 (a comment)")),
    (2.5, b"Content-Transfer-Encoding: quoted-printable \n\nact=20now"),
    *((8, b"Subject: =?%b?q?%b_act_now?=\nContent-Type: text/plain; charset=%b\n\n%b free gift"
       % (name, b"".join(b"=%X" % byte for byte in letter), name, letter))
      for name, letter in [(b"windows-874", b"\xa1"), (b"ISO-8859-8-I", b"\xe0"), (b"x-sjis", b"\x87\x40"),
                           (b"gb2312", b"\x81\x40"), (b"ks_c_5601-1987", b"\x81\x41")]),
    (2.5, b"Subject: =?utf-8?b?YWN0IG4=?=\n =?latin1?q?=F3w?=\n\nhello"),
    (6, "Subject: выигрыш\n\nhello".encode()),
    (0, b"Subject: act\n\nnow"),
    (5.5, HTML + b"fr&#101;&eacute;&nbsp;&nbsp;gi&shy;&#x200B;ft"),
    (5.5, HTML + b"f<b>re</b><xyz>e g<!-- owl -->i<![if x]><![wren]>ft"),
    (2.5, HTML + b"a<style>p {free gift}</style>ct <script>'<b>free gift'</script>now"),
    (2.5, HTML + b"<table><tr><td>ok</td><td>act</td><td>now</td></table>so"),
    (0, HTML + b"<div>a</div>ct now <a title='free gift'>"),
    (2.5, multipart(b"\nact now", HTML + b"act now", b"Content-Type: image/png\n\nfree gift \xff")),
    (8, multipart(b"Content-Type: message/rfc822\n\nSubject: act now\n" + in_base64("free gift"))),
]
DAMAGED = [
    (5.5, "unknown encoding: owl", b"Content-Type: text/plain; charset=owl\n\nfree gift"),
    (2.5, "can't decode", b"Content-Type: text/plain; charset=utf-8\n\n\xff act now"),
    (2.5, "Base64", b"Content-Transfer-Encoding: base64\n\nYWN0*IG5vdw=="),
    (0, "Base64", b"Content-Transfer-Encoding: base64\n\nYWN0I"),
    (0, "transfer encoding: rot13", b"Content-Transfer-Encoding: rot13\n\nnpg abj"),
    (5.5, "CloseBoundary", multipart(b"\nfree gift", end=b"")),
    (2.5, "Boundary", b"Content-Type: multipart/mixed\n\nact now"),
    (2.5, "subject: 'utf-8' codec", b"Subject: \xff act now\n\n"),
    (2.5, "subject: unknown encoding", b"Subject: =?owl?q?act_now?=\n\n"),
    (2.5, "subject: Base64", b"Subject: =?utf-8?b?YWN0I?=\n\nact now"),
    (0, "RecursionError", b"Content-Type: message/rfc822\n\n" * 2000),
]


@pytest.fixture
def spam(tmp_path):
    def check(messages, kind="mbox", phrases=PHRASES):
        (tmp_path / "phrases").write_bytes(phrases.encode())
        if kind == "mbox":
            (tmp_path / kind).write_bytes(b"".join(b"From nobody\n" + each + b"\n\n" for each in messages))
        elif kind == "maildir":
            for folder in "new", "cur", "tmp":
                (tmp_path / kind / folder).mkdir(parents=True)
            for index, message in enumerate(messages):
                (tmp_path / kind / (f"new/{index:02}" if index % 2 else f"cur/{index:02}:2,S")
                 ).write_bytes(message)
        return run(sys.executable, SPAM, "phrases", kind, cwd=tmp_path)
    return check


def verdicts(result):
    return [(verdict, float(score)) for verdict, score, *_ in map(str.split, result.text.splitlines())]


@pytest.mark.parametrize("kind", ["mbox", "maildir"])
def test_messages_are_scored_as_they_read(spam, kind):
    result = spam([message for _, message in SOUND], kind)
    assert verdicts(result) == [("spam" if score >= 5 else "ham", score) for score, _ in SOUND]
    result.expect(result.text)


def test_a_damaged_message_is_scored_and_named_and_the_run_goes_on(spam):
    result = spam([message for *_, message in DAMAGED] + [b"\nhello"])
    assert verdicts(result) == [*(("spam" if score >= 5 else "unsure", score) for score, *_ in DAMAGED),
                                ("ham", 0)]
    for key, (line, (_, cause, _)) in enumerate(zip(result.errors.splitlines(), DAMAGED, strict=True)):
        assert line.startswith(f"spam: mbox: message {key} is damaged: ") and cause in line
    assert result.status == 2


def test_control_characters_stay_text(spam):
    result = spam([b"Subject: =?utf-8?q?a=1B[2J=09b=0Aspam=E2=80=AE=C2=9B_=C3=A9?=\n"
                   b'Content-Type: text/plain; charset="\x1b[2J"\n\nhello'])
    assert result.text == "unsure\t0\t0\t'a\\x1b[2J\\tb\\nspam\\u202e\\x9b é'\n"
    assert result.stderr and b"\x1b" not in result.stderr


def test_input_that_cannot_be_read_is_named(spam, tmp_path):
    spam([]).expect()
    spam([], phrases="1 owl\nfree gift\n").expect("", 2, "spam: phrases: line 2 is not a weight and a phrase")
    spam([], "absent").expect("", 2, "spam: absent: No such file")
    spam([], ".").expect("", 2, "spam: .: No such file")
    (tmp_path / "one.eml").write_bytes(b"Subject: free gift\n\n")
    spam([], "one.eml").expect("", 2, "spam: one.eml: an mbox file must begin with 'From '")
    run(sys.executable, SPAM).expect("", 2, "usage")


def test_the_manual_shows_what_it_prints(tmp_path):
    page = (ROOT / "docs/recipes.md").read_text()
    script, output = re.search(r"```sh\n([^`]*spam\.py[^`]*)```\n\n```text\n([^`]*)```", page).groups()
    shell(script.replace("python3 examples", f"{sys.executable} {SPAM.parent}"), tmp_path).expect(output)
