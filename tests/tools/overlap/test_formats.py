"""RTF, notebooks, declared and guessed encodings, and the kinds of files that are not read."""
import json

import pytest

from documents import OWLS, TIDES, names, reasons, report, shares, write
from office import assert_reads, docx, run_of, warnings
from support.packing import zipped

RUSSIAN = "Совы охотятся на мышей ночью"
HIDDEN = "hidden, white or tiny"
COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)


def escaped(text, encoding):
    return "".join(f"\\'{byte:02x}" for byte in text.encode(encoding))


@pytest.mark.parametrize("body, expected", [
    (rf"\ansicpg1251 {escaped(RUSSIAN, 'cp1251')}", RUSSIAN),
    (rf"\ansicpg1252\deff1{{\fonttbl{{\f0\fcharset0 A;}}{{\f1\fcharset161 B;}}{{\f2\fcharset238 C;}}}}"
     rf"{escaped('νύχτα', 'cp1253')} {{\f0 d\'e9j\'e0}} \f2 {escaped('płoć', 'cp1250')}", "νύχτα déjà płoć"),
    (r"\ansicpg932 \'83e owl", "テ owl"),
    (r"\mac caf\'8e noir", "café noir"),
    (r"\u1089?\u1086\'ee{\uc0\u1074 }\uc2\u1072 ??, \uc1\u-10187?\u-9216?b", "сова ab"),
    ("déjà vu", "déjà vu"),
    ("o\r\nne\\\ntwo\\tab a\\-b\\~c\\rquote d\\{e\\}\\cell f", "one two ab c d e f"),
    (r"{\info{\title no}}{\header no}{\*\generator no}{\stylesheet{\s1 no;}}one {\pict\bin3 }}}}two",
     "one two"),
    (r"one{\footnote\chftn note} two{\shp{\*\shpinst{\sp{\sn no}{\sv 1}}{\shptxt box}}"
     r"{\shprslt box}} three\par end",
     "one two three box end note"),
    (r"{\field{\*\fldinst HYPERLINK no}{\fldrslt link}} {\deleted gone }kept", "link kept"),
    (r"{\colortbl;\red255\green255\blue255;\red0\green0\blue99;}\cbpat2\cf1 on blue", "on blue"),
])
def test_rtf(body, expected):
    assert_reads("x.doc", rf"{{\rtf1{'' if body[0] in '{' + chr(92) else ' '}{body}}}", expected)


@pytest.mark.parametrize("body, expected, warning", [
    (r"he{\v x}rons \fs2 y\plain wade}", "herons wade", f"2 {HIDDEN}"),
    (r"{\colortbl;\red255\green255\blue255;}herons\cf1 i\cf0 wade}", "herons wade", f"1 {HIDDEN}"),
    (r"one two three four five{\*\shppict{\pict\picwgoal8640\pichgoal11520 00ff}}}",
     "one two three four five", "pictures"),
    (r"herons {\b wade", "herons wade", "cut short"),
    (r"\ansicpg932 herons \'83 wade}", "herons wade", "1 character could not be decoded"),
])
def test_rtf_with_a_warning(body, expected, warning):
    assert_reads("x.rtf", rf"{{\rtf1 {body}", expected, warning)


@pytest.mark.parametrize("name, head, encoding, words", [
    ("x", '<?xml version="1.0" encoding="KOI8-R"?>\n<html><body>', "koi8-r", ""),
    ("x.htm", f'<!-- {"x" * 2000} charset=no -->'
     '<META http-equiv=Content-Type content="text/html; charset = windows-1251">',
     "cp1251", ""),
    ("x.xml", "<?xml version='1.0' encoding='iso-8859-5'?>", "iso-8859-5",
     "xml version 1 0 encoding iso 8859 5 "),
])
def test_a_declared_encoding_is_heeded(name, head, encoding, words):
    assert_reads(name, (head + RUSSIAN).encode(encoding), words + RUSSIAN)


@pytest.mark.parametrize("encoding, text, warned", [
    ("cp1250", "Sowy łowią myszy późną nocą", True),
    ("cp1250", "Sovy loví myši především v noci, téměř vždy", True),
    ("cp1254", "Baykuşlar çoğunlukla geceleri avlanır", True),
    ("cp1251", "Совы охотятся на мышей ночью, в основном на слух.", True),
    ("shift_jis", "フクロウは夜に主に耳でネズミを狩ります。", True),
    ("cp1252", "Eulen jagen Mäuse, größtenteils „über“ Nacht", False),
    ("cp1252", "The naïve señor’s café—£5, 20°, 3 m²—in Zürich", False),
])
def test_an_undeclared_encoding_is_guessed_with_a_warning_unless_it_is_western(encoding, text, warned):
    files = write({"a": text, "b": text.encode(encoding)})
    found = report(*files)
    assert shares(found) == [(1, 1)]
    assert [(file, "guessed" in reason) for file, reason in warnings(found)] == [("b", True)] * warned
    assert warnings(report(f"--encoding={encoding}", *files)) == []


def test_a_wrong_guess_is_not_silent():
    text = "Les élèves préfèrent l’été"
    found = report(*write({"a": text, "b": text.encode("mac-roman")}))
    assert shares(found) == [(1, 1)] or "--encoding" in dict(warnings(found))["b"]


def test_damaged_utf8_gets_a_warning():
    assert_reads("x", RUSSIAN.encode() + b" \xff", RUSSIAN, "1 character could not be decoded")


CELLS = [{"cell_type": "markdown", "source": ["# Déjà\n", "vu"]},
         {"cell_type": "code", "source": "print(x)", "outputs": [{"text": ["shown"]}]}]


@pytest.mark.parametrize("name, notebook", [
    ("x.ipynb", {"cells": CELLS}), ("x.ipynb.txt", {"cells": CELLS, "nbformat": 4}),
    ("x.ipynb", {"worksheets": [{"cells": [CELLS[0], 7, {"cell_type": "code", "input": ["print(x)"]}]}]}),
])
def test_a_notebook_is_its_cells(name, notebook):
    assert_reads(name, json.dumps(notebook), "déjà vu print x")


@pytest.mark.parametrize("name, content, status, reason", [
    ("x.gdoc", '{"doc_id": "some words of JSON"}', 2, "download that"),
    ("x.url", "[InternetShortcut]\nURL=elsewhere", 2, "only a link"),
    ("x.ann_1_link.html", '<meta http-equiv="Refresh" content="0; url=elsewhere">This was a link', 2,
     "only a link"),
    (".x.docx.icloud", b"bplist00\0", 2, "only a link"),
    ("x.doc", COMPOUND_FILE, 2, "old Office file"),
    ("x.docx", COMPOUND_FILE + "EncryptedPackage".encode("utf-16-le"), 2, "with a password"),
    ("x.pages", zipped({"Index/Document.iwa": OWLS}), 2, "Apple Pages; export"),
    ("x.pptx", zipped({"a": OWLS}), 2, "a presentation; export"),
    ("x.rtf", r"{\rtf1\ansicpg9999 herons \'e9 wade}", 2, "CP9999"),
    ("x.ipynb", '{"cells": [', 2, "a damaged notebook"),
    ("x.rtf", "{\\rtf1" + "{" * 1001, 2, "nested over 1,000 deep"),
    ("x.heic", b"\0\0\0\x18ftypheic" + bytes(9000), 0, "a picture; if it shows text, it needs OCR"),
    ("x.mp4", b"\0\0\0\x18ftypmp42" + bytes(9000), 0, "not text"),
], ids=lambda value: value if str(value).startswith(("x.", ".x")) else "")
def test_a_file_that_is_not_read_has_its_reason(name, content, status, reason):
    write({"c/a": OWLS, "c/b": OWLS, f"c/{name}": content})
    assert reason in reasons(report("c", status=status))[f"c/{name}"]


def test_litter_is_no_essay():
    litter = ["desktop.ini", "Thumbs.db", "~WRL0001.tmp", "essay.txt:Zone.Identifier", "$RECYCLE.BIN/x"]
    write({"c/1/essay": OWLS, "c/2/essay": TIDES, **{f"c/{n}/{name}": OWLS for n in "12" for name in litter}})
    found = report("c")
    assert (names(found), reasons(found)) == ([], {})
    found = report("c/1/essay", "c/2/essay", "c/1/desktop.ini")
    assert (names(found), list(reasons(found))) == ([], ["c/1/desktop.ini"])


def test_under_code_only_code_cells_count_and_a_builds_files_are_litter():
    code = {"cell_type": "code", "source": "for x in xs:\n    if x > 0:\n        total += x\n"}
    for who, remark in ("a", OWLS), ("b", f"{TIDES} {TIDES}"):
        write({f"c/{who}/x.ipynb": json.dumps({"cells": [{"cell_type": "markdown", "source": remark}, code]}),
               f"c/{who}/node_modules/x.py": code["source"], f"c/{who}/A.class": b"\xca\xfe\xba\xbe\0"})
    found = report("--code", "c")
    assert (names(found), shares(found), reasons(found)) == ([("c/a/x.ipynb", "c/b/x.ipynb")], [(1, 1)], {})


def test_blank_lines_may_precede_rtf():
    assert_reads("x.rtf", "\r\n" + r"{\rtf1{\fonttbl{\f0 Arial;}}" + OWLS + "}", OWLS)


def test_a_picture_in_a_notebooks_cell_is_not_text():
    cell = {"cell_type": "markdown", "source": f"![](data:image/png;base64,{'iVB/Ow+' * 99}=) {OWLS}"}
    assert_reads("x.ipynb", json.dumps({"cells": [cell]}), f"data image png {OWLS}")


def test_a_web_archive_gets_a_warning():
    assert_reads("x.mht", OWLS, OWLS, "encoded parts")


def test_white_letters_in_a_text_box_are_hidden_only_among_dark_ones():
    def box(runs):
        return docx(f"<w:p><w:r><w:txbxContent><w:p>{runs}</w:p></w:txbxContent></w:r></w:p>")

    white = '<w:color w:val="FFFFFF"/>'
    assert_reads("x.docx", box(run_of("i", white).join(map(run_of, OWLS.split()))), OWLS, HIDDEN)
    assert_reads("x.docx", box("".join(run_of(letter, white) for letter in OWLS)), OWLS)


def test_litter_is_known_in_any_case():
    write({"c/a": OWLS, "c/b": TIDES, "c/Desktop.INI": OWLS, "c/THUMBS.DB": OWLS, "c/desktop (1).ini": OWLS})
    found = report("c")
    assert (names(found), reasons(found)) == ([], {})
