"""Builds archives and word processors' files, and checks what dowse-overlap reads in them."""
import re

from documents import report, write
from support.packing import zipped

WORD = " ".join(f'xmlns:{prefix}="urn:{prefix}"' for prefix in ["w", "wp", "mc", "v", "pic", "a", "m"])
ODF = " ".join(f'xmlns:{prefix}="urn:{prefix}"'
               for prefix in ["office", "text", "style", "fo", "draw", "svg", "table", "dc"])


def run_of(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def paragraph(text, properties=""):
    return f"<w:p>{run_of(text, properties)}</w:p>"


def docx(body, **parts):
    """`parts` are the content of others, such as `styles` and `footnotes`."""
    files = {f"word/{name}.xml": f"<w:{name} {WORD}>{content}</w:{name}>"
             for name, content in {"document": f"<w:body>{body}</w:body>", **parts}.items()}
    return zipped({"[Content_Types].xml": "<Types/>", **files})


def odt_content(body, styles="", root="document-content"):
    return (f"<office:{root} {ODF}><office:automatic-styles>{styles}</office:automatic-styles>"
            f"<office:body><office:text>{body}</office:text></office:body></office:{root}>")


def odt(body, styles=""):
    return zipped({"mimetype": "application/vnd.oasis.opendocument.text",
                   "content.xml": odt_content(body, styles)})


def warnings(found):
    return [(entry["file"], entry["reason"]) for entry in found["warnings"]]


def assert_reads(name, content, expected, warning=None):
    """The file has exactly the words of `expected`, in order, and has just this warning."""
    count = len(re.findall(r"\w+", expected))
    found = report(f"--min-words={count}", *write({"expected": expected, name: content}))
    assert [(pair["a_covered"], pair["b_covered"], len(pair["passages"]))
            for pair in found["pairs"]] == [(1, 1, 1)]
    assert [(file, warning in reason if warning else reason) for file, reason in warnings(found)] == (
        [(name, True)] if warning else [])
