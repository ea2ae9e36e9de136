"""A spam filter. It prints a verdict, a score, the key and the subject of each message in a mailbox.

Usage: spam.py PHRASES MAILBOX

MAILBOX is an mbox file or a maildir. Each line of PHRASES, which is UTF-8, has a weight and then a phrase. A
message scores the weight of each phrase in its subject or its text, once, whatever the case, accents and
spacing. The verdict is "spam" from 5 points on, and otherwise "ham". A damaged message is scored as far as it
can be read, is named on standard error, and is "unsure" instead of "ham". The exit status is then 2.
"""
import email.errors
import email.header
import email.policy
import encodings.aliases
import mailbox
import re
import sys
from collections.abc import Iterator
from html.parser import HTMLParser
from pathlib import Path
from typing import Any

import dowse

THRESHOLD = 5
TRANSFER_ENCODINGS = {"7bit", "8bit", "binary", "base64", "quoted-printable", "uuencode", "x-uuencode"}
# Mail has names for charsets that Python lacks, and often names a charset where it means Windows' larger one.
CHARSETS = {"cp874": "windows_874 dos_874 tis_620 iso_8859_11", "cp932": "windows_31j shift_jis x_sjis",
            "cp949": "windows_949 x_windows_949 ks_c_5601_1987 euc_kr", "gb18030": "gb2312 gbk x_gbk",
            "iso8859_6": "iso_8859_6_i iso_8859_6_e", "iso8859_8": "iso_8859_8_i iso_8859_8_e",
            "euc_jp": "x_euc_jp", "mac_roman": "x_mac_roman", "mac_cyrillic": "x_mac_cyrillic"}
encodings.aliases.aliases.update({name: codec for codec, names in CHARSETS.items() for name in names.split()})
# A browser parts the text at these tags. Any other tag, even an unknown one, may stand inside a word.
BLOCKS = set("""address article aside blockquote br caption center dd details div dl dt fieldset figcaption
    figure footer form h1 h2 h3 h4 h5 h6 header hr legend li main nav ol option p pre section summary table td
    th title tr ul""".split())


class HtmlText(HTMLParser):
    """Collects the text of HTML. The parser itself decodes entities, and passes over comments."""

    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self.is_in_code = False

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self.handle_endtag(tag)
        self.is_in_code = tag in ("script", "style")

    def handle_endtag(self, tag: str) -> None:
        self.is_in_code = False
        if tag in BLOCKS:
            self.pieces.append(" ")

    def handle_data(self, data: str) -> None:
        if not self.is_in_code:
            self.pieces.append(data)


def subject_of(part: Any, faults: list[str]) -> str:
    # The parser reports no damage in a subject, so the subject is also decoded strictly.
    for stored in (value for name, value in part.raw_items() if name.lower() == "subject"):
        try:
            for data, charset in email.header.decode_header(stored.encode(errors="surrogateescape").decode()):
                if charset:
                    data.decode(charset.partition("*")[0])  # A language may follow the star.
        except (LookupError, ValueError, email.errors.HeaderParseError) as error:
            faults.append(f"subject: {error}")
    return str(part.get("Subject", ""))


def body_of(part: Any, faults: list[str]) -> str:
    if transfer := part["Content-Transfer-Encoding"]:
        # `get_payload` knows only the bare name, without the spaces or the comment that may follow it.
        part.replace_header("Content-Transfer-Encoding", transfer.cte)
        if transfer.cte not in TRANSFER_ENCODINGS:
            faults.append(f"unknown transfer encoding: {transfer.cte}")
    data: bytes = part.get_payload(decode=True)
    charset = part.get_content_charset() or "utf-8"
    try:
        text = data.decode(charset)
    except (LookupError, ValueError) as error:
        faults.append(str(error))
        text = data.decode(charset if isinstance(error, UnicodeDecodeError) else "utf-8", "replace")
    if part.get_content_subtype() != "html":
        return text
    html = HtmlText()
    html.feed(text.replace("<![", "<! ["))  # A browser takes <![...> for a comment, and the parser may raise.
    html.close()
    return "".join(html.pieces)


def texts_of(message: Any, faults: list[str]) -> Iterator[str]:
    """Yields the subject and then all other texts, and adds to `faults` whatever is damaged."""
    for part in message.walk():
        yield subject_of(part, faults)
        # A multipart whose boundary is missing has a body instead of parts.
        if not part.is_multipart() and part.get_content_maintype() in ("text", "multipart"):
            yield body_of(part, faults)
        faults += [type(defect).__name__ for defect in part.defects]


def read_phrases(path: str) -> dict[str, float]:
    weights = {}
    for number, line in enumerate(Path(path).read_text("utf-8-sig").split("\n"), 1):
        if rule := re.fullmatch(r"([-+]?\d*\.?\d+)\s+(.+)", line.strip()):
            weights[rule[2]] = float(rule[1])
        elif line.strip():
            raise ValueError(f"line {number} is not a weight and a phrase")
    return weights


def open_mailbox(path: str) -> "mailbox.Mailbox[Any]":
    if Path(path).is_dir():
        return mailbox.Maildir(path, create=False)
    with open(path, "rb") as file:
        if file.read(5) not in (b"From ", b""):  # The package would find no message in it, and say nothing.
            raise ValueError("an mbox file must begin with 'From '")
    return mailbox.mbox(path, create=False)


def main() -> int:
    if len(sys.argv) != 3:
        print("usage: spam.py PHRASES MAILBOX", file=sys.stderr)
        return 2
    try:
        weights = read_phrases(path := sys.argv[1])
        box = open_mailbox(path := sys.argv[2])
        keys = sorted(box.keys())
    except (OSError, ValueError) as error:
        print(f"spam: {path}: {getattr(error, 'strerror', None) or error}", file=sys.stderr)
        return 2
    phrases = dowse.Finder.any_of(weights, ignore_case=True, normalize="ignore_accents", ignore_spacing=True,
                                  whole_words=True, words="spaced")
    status = 0
    for key in keys:
        texts: list[str] = []
        faults: list[str] = []
        try:
            message = email.message_from_bytes(box.get_bytes(key), policy=email.policy.default)
            for text in texts_of(message, faults):
                texts.append(text)
        except Exception as error:  # The parsers raise errors of many kinds on malformed mail.
            faults.append(f"{type(error).__name__}: {error}")
        found = {index for text in texts for index in phrases.which(text)}
        score = round(sum(phrases.labels[index] for index in found), 6)
        verdict = "spam" if score >= THRESHOLD else "unsure" if faults else "ham"
        # `repr` escapes control characters, so a message cannot drive the terminal, or forge a line.
        print(f"{verdict}\t{score:g}\t{key!r}\t{texts[0] if texts else ''!r}")
        if faults:
            print(f"spam: {path}: message {key!r} is damaged: {'; '.join(faults)!r}", file=sys.stderr)
            status = 2
    return status


if __name__ == "__main__":
    sys.exit(main())
