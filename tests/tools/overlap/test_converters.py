"""PDFs, which go through pdftotext, and documents as a real converter writes them."""
import os
import shutil

import pytest

from documents import OWLS, TIDES, names, overlap, reasons, report, shares, write
from office import assert_reads
from support.programs import run

ESSAY = f"{OWLS} Déjà vu. {TIDES}"
RTF = rf"{{\rtf1\ansi {OWLS} D\'e9j\'e0  {{\b vu}}.\par {TIDES}}}"


def pdf(*pages):
    """A PDF with one line of text on each page."""
    kids = " ".join(f"{4 + 2 * n} 0 R" for n in range(len(pages)))
    objects = ["<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>",
               "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>"]
    for text in pages:
        stream = f"BT /F 8 Tf 20 700 Td ({text}) Tj ET"
        objects += [f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents {len(objects) + 2} 0 R"
                    "/Resources<</Font<</F 3 0 R>>>>>>",
                    f"<</Length {len(stream)}>>\nstream\n{stream}\nendstream"]
    body, table = "%PDF-1.4\n", "0000000000 65535 f \n"
    for number, content in enumerate(objects, 1):
        table += f"{len(body):010} 00000 n \n"
        body += f"{number} 0 obj\n{content}\nendobj\n"
    size = len(objects) + 1
    trailer = f"trailer\n<</Size {size}/Root 1 0 R>>\nstartxref\n{len(body)}\n%%EOF\n"
    return f"{body}xref\n0 {size}\n{table}{trailer}".encode("cp1252")


def from_pandoc(kind, markdown=ESSAY):
    return run("pandoc", "--standalone", "--quiet", "--to", kind, "--output", "-", stdin=markdown).stdout


def with_programs(**scripts):
    """An environment whose PATH has just these stand-ins."""
    os.mkdir("bin")
    os.symlink(shutil.which("dowse-overlap"), "bin/dowse-overlap")
    for name in write({f"bin/{name}": f"#!/bin/sh\n{script}\n" for name, script in scripts.items()}):
        os.chmod(name, 0o755)
    return {"PATH": os.path.abspath("bin")}


def test_every_kind_gives_the_same_words():
    page = f"<p class='x'>{ESSAY.replace('mice', '<b>mi</b>ce')}</p><script>var unseen</script>"
    files = write({
        "a.docx": from_pandoc("docx"), "b.ODT": from_pandoc("odt"), "c.rtf": RTF,
        "d.html": page.replace("é", "&eacute;"), "e.htm": page.encode("cp1252"),
        "f.html": page.encode("utf-16"),
        "g.html": f'<meta charset="macintosh">{page}'.encode("mac-roman"),
        "h.pdf": pdf(OWLS, f"Déjà vu. {TIDES}"),
        "renamed.txt": from_pandoc("docx"), "-o $(touch x); '.pdf": pdf(ESSAY),
        "no-ending": f"<!DOCTYPE html>{page}",
    })
    write({"plain": ESSAY})
    found = report("plain", *(f"--against={name}" for name in files))
    assert dict(zip(names(found), shares(found))) == {("plain", name): (1, 1) for name in files}


def test_a_book():
    assert_reads("x.epub", from_pandoc("epub"), ESSAY)


def test_a_page_cannot_bring_in_another_file():
    write({"a": OWLS, "other.html": f"<p>{OWLS}</p>",
           "b.html": f"<iframe src='other.html'></iframe><p>{TIDES}</p>"})
    assert report("a", "b.html") == {"pairs": [], "skipped": [], "warnings": []}


def test_scans_are_skipped():
    stamp = "Scanned with ScanApp"
    files = write({"a": OWLS, "b": TIDES, "blank.pdf": pdf("", ""), "stamped.pdf": pdf(stamp, stamp),
                   "covered.pdf": pdf(f"{OWLS} {TIDES}", "", "", ""),
                   "pictures.docx": from_pandoc("docx", "")})
    skipped = reasons(report(*files))
    assert list(skipped) == files[2:] and all("OCR" in reason for reason in skipped.values())


def test_damaged_documents_are_errors():
    files = write({"a": OWLS, "b": OWLS, "c.docx": from_pandoc("docx")[:600], "d.pdf": pdf(OWLS)[:60],
                   "e.odt": bytes(99)})
    assert [reason.split(":")[0] for reason in reasons(report(*files, status=2)).values()] == [
        "damaged or cut short; ask for another copy", "pdftotext could not read it",
        "damaged, or not the kind of document that its name says; ask for another copy"]


def test_a_missing_converter_is_named():
    files = write({"a": OWLS, "b": OWLS, "c.html": OWLS, "d.pdf": pdf(OWLS), "e.epub": from_pandoc("epub")})
    assert reasons(report(*files, env=with_programs(), status=2)) == {
        "d.pdf": "reading it needs pdftotext: install the package poppler-utils"}


@pytest.mark.parametrize("redirection", ["", ">&-"], ids=["output open", "output closed"])
def test_a_converter_that_hangs_is_stopped(redirection):
    env = with_programs(pdftotext=f"exec {shutil.which('sleep')} 200 {redirection}")
    assert reasons(report("--timeout=1", *write({"d.pdf": pdf(OWLS)}), env=env, status=2)) == {
        "d.pdf": "pdftotext took longer than 1 s; --timeout allows more"}


@pytest.mark.parametrize("script, cause", [("kill -9 $$", "signal 9"), ("exit 3", "status 3")])
def test_the_output_of_a_converter_that_fails_is_not_used(script, cause):
    done = overlap(*write({"a": OWLS, "b.pdf": OWLS}), env=with_programs(pdftotext=f"echo {OWLS}; {script}"))
    assert done.status == 2 and f"b.pdf: pdftotext could not read it: {cause}\n" in done.errors


PICTURE = b"\n%<</Subtype/Image/Width 1240/Height 1754>>\n"


@pytest.mark.parametrize("content, warning", [
    (pdf(OWLS, "", TIDES), "no text on 1 of its 3 pages"),
    (pdf(OWLS, TIDES, "page 3") + PICTURE, "no text on 1 of"),
    (pdf(f"{OWLS} {TIDES}") + PICTURE, "more of it is pictures"), (pdf(OWLS, TIDES, ""), None),
    (pdf("A title", OWLS, TIDES), None)], ids=["blank", "scan", "picture", "empty end", "title"])
def test_a_pdf_that_is_partly_scanned_gets_a_warning(content, warning):
    found = report(*write({"a": OWLS, "b.pdf": content}))
    assert names(found) == [("a", "b.pdf")]
    assert [warning in entry["reason"] for entry in found["warnings"]] == ([True] if warning else [])


@pytest.mark.parametrize("unseen, seen", [("1 g", "0 g"), ("/F 1 Tf", "/F 8 Tf")], ids=["white", "tiny"])
def test_unseen_letters_in_place_of_a_pdfs_spaces(unseen, seen):
    line = OWLS.replace(" ", f") Tj {unseen} (i) Tj {seen} (").replace("whole", "who) Tj 0 -10 Td (le")
    assert_reads("x.pdf", pdf(line, line), f"{OWLS} {OWLS}", "22 hidden, white or tiny")


def test_a_pdf_without_spaces_gets_a_warning():
    text = f"{OWLS} {OWLS.replace(' ', '')}"
    assert_reads("x.pdf", pdf(text), text, "run together")
