#!/usr/bin/env python3
"""Times dowse-overlap on .docx files, which it reads itself.

The peer is the usual way with a tool for plain text: pandoc converts the files first, on every CPU.
"""
import io
import json
import os
import re
import subprocess
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

from harness import Job, option_parser, run_tables, script_output

CORPUS = script_output("corpus")
ESSAY_WORDS = 1500
PARAGRAPH_WORDS = 100
# Word starts a new run at each edit and each misspelling.
RUN_WORDS = 10
RUN = '<w:r><w:rPr><w:lang w:val="en-GB"/></w:rPr><w:t xml:space="preserve">{} </w:t></w:r>'


def pieces(words: list[str], size: int) -> list[list[str]]:
    return [words[at:at + size] for at in range(0, len(words), size)]


def write_essay(path: Path, blank: zipfile.ZipFile, words: list[str]) -> None:
    """The styles, settings and theme are those of `blank`."""
    body = "".join("<w:p>" + "".join(RUN.format(escape(" ".join(run)))
                                     for run in pieces(paragraph, RUN_WORDS))
                   + "</w:p>" for paragraph in pieces(words, PARAGRAPH_WORDS))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as essay:
        for name in blank.namelist():
            part = blank.read(name)
            if name == "word/document.xml":
                part = part.replace(b"<w:body>", f"<w:body>{body}".encode())
            essay.writestr(name, part)


def make_class(count: int) -> Path:
    """Cuts essays from a dictionary, once. Every tenth begins with half of the one before."""
    folder = Path("overlap", f"docx-{count}")
    if not (CORPUS / folder).exists():
        unfinished = CORPUS / folder.with_suffix(".part")
        unfinished.mkdir(parents=True, exist_ok=True)
        blank = zipfile.ZipFile(io.BytesIO(subprocess.check_output(["pandoc", "-t", "docx", "-o", "-"],
                                                                   input=b"")))
        words = re.findall("[A-Za-z]+[.,]?",
                           (CORPUS / "english.txt").read_text("latin-1")[:count * ESSAY_WORDS * 12])
        for number in range(count):
            begin = number * ESSAY_WORDS - (ESSAY_WORDS // 2 if number % 10 == 9 else 0)
            write_essay(unfinished / f"{number}.docx", blank, words[begin:begin + ESSAY_WORDS])
        unfinished.rename(CORPUS / folder)
    return folder


def pairs_and_shares(output: bytes) -> bytes:
    """Offsets differ, since pandoc lays the text out in its own way."""
    return repr([(*(Path(pair[side]).name.split(".")[0] for side in "ab"), pair["a_covered"],
                  pair["b_covered"])
                 for pair in json.loads(output)["pairs"]]).encode()


def job(count: int) -> Job:
    folder = make_class(count)
    texts = f"{folder}-pandoc"
    convert = f"pandoc --sandbox -t plain --wrap=none {folder}/@ -o {texts}/@.txt"
    cpus = len(os.sched_getaffinity(0))
    through_pandoc = (f"mkdir -p {texts} && ls {folder} | xargs -P {cpus} -I @ {convert}"
                      f" && dowse-overlap --json {texts}")
    return Job(f"{count:,} .docx files of {ESSAY_WORDS:,} words",
               {"dowse-overlap": f"dowse-overlap --json {folder}"},
               {"through pandoc": f"sh -c '{through_pandoc}'"}, normalise=pairs_and_shares)


parser = option_parser()
parser.add_argument("--files", type=int, default=1000, help="how many documents")
parser.set_defaults(limit=600)
options = parser.parse_args()
run_tables(options, [[job(options.files)]])
