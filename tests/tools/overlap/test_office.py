"""What is read of a .docx or .odt file."""
import shutil
from pathlib import Path

import pytest

from documents import OWLS, names, prose, reasons, report, write
from office import ODF, WORD, assert_reads, docx, odt, odt_content, paragraph, run_of, warnings
from support.packing import zipped

BOX = f"<w:txbxContent>{paragraph('in a box')}</w:txbxContent>"
HIDDEN = "hidden, white or tiny"


def between(middle):
    return f"<w:p>{run_of('one two ')}{middle}{run_of(' three')}</w:p>"


def picture(width, height):
    return (f'<w:p><w:r><w:drawing><wp:inline><wp:extent cx="{width * 914400}" cy="{height * 914400}"/>'
            "<a:graphic><pic:pic/></a:graphic></wp:inline></w:drawing></w:r></w:p>")


@pytest.mark.parametrize("body, expected", [
    (f"<w:p>{run_of('o')}{run_of('ne', '<w:b/>')}<w:r><w:tab/><w:t>t&amp;</w:t><w:br/><w:t>é</w:t>"
     "<w:softHyphen/><w:t>a</w:t><w:noBreakHyphen/><w:t>b</w:t></w:r></w:p>" + paragraph("c"),
     "one t éa b c"),
    (between(f"<w:r><w:pict><v:shape><v:textbox>{BOX}</v:textbox></v:shape></w:pict></w:r>") +
     paragraph("end"),
     "one two three in a box end"),
    (between(f"<w:r><mc:AlternateContent><mc:Choice><w:drawing>{BOX}</w:drawing></mc:Choice>"
             f"<mc:Fallback><w:pict>{BOX}</w:pict></mc:Fallback></mc:AlternateContent></w:r>"),
     "one two three in a box"),
    (between(f"<mc:AlternateContent><mc:Choice/><mc:Fallback>{run_of('old')}</mc:Fallback>"
             "</mc:AlternateContent>"),
     "one two old three"),
    ("".join(f'<w:p><w:pPr><w:pStyle w:val="{style}"/><w:framePr/></w:pPr>{run_of(style)}</w:p>'
             for style in ["Title", "Subtitle", "Abstract"]), "title subtitle abstract"),
    (f"<w:tbl><w:tr><w:tc>{paragraph('a')}</w:tc><w:tc><w:tbl><w:tr><w:tc>{paragraph('b')}</w:tc></w:tr>"
     "</w:tbl>"
     "</w:tc></w:tr></w:tbl>", "a b"),
    (f"<w:sdt><w:sdtPr><w:rPr><w:vanish/></w:rPr></w:sdtPr><w:sdtContent>{between('')}</w:sdtContent>"
     "</w:sdt>",
     "one two three"),
    (between('<w:r><w:fldChar/></w:r><w:r><w:instrText>REF x</w:instrText></w:r>' + run_of("field ")
             + f'<w:fldSimple w:instr="DATE">{run_of("today ")}</w:fldSimple><w:hyperlink>{run_of("link")}'
             '</w:hyperlink>'),
     "one two field today link three"),
    (between(f"<w:del><w:r><w:delText>gone</w:delText></w:r></w:del><w:moveFrom>{run_of('moved')}"
             "</w:moveFrom>"
             f"<w:ins>{run_of('new')}</w:ins>"), "one two new three"),
    (between(run_of("shown", '<w:vanish w:val="0"/><w:rPrChange><w:rPr><w:vanish/></w:rPr></w:rPrChange>')),
     "one two shown three"),
    (f"<w:p><w:pPr><w:rPr><w:vanish/></w:rPr></w:pPr>{run_of('only the mark')}</w:p>", "only the mark"),
], ids=["runs", "box", "box twice", "fallback", "styles", "tables", "control", "fields", "changes", "history",
        "mark"])
def test_the_parts_of_a_docx(body, expected):
    assert_reads("x.docx", docx(body), expected)


def test_a_style_without_an_id_applies_to_nothing():
    styles = '<w:style><w:rPr><w:vanish/></w:rPr></w:style><w:style w:styleId="Plain"/>'
    assert_reads("x.docx", docx(paragraph(OWLS, '<w:rStyle w:val="Plain"/>'), styles=styles), OWLS)


@pytest.mark.parametrize("style", [
    '<w:docDefaults><w:rPrDefault><w:rPr><w:vanish/></w:rPr></w:rPrDefault></w:docDefaults>',
    '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:rPr><w:vanish/></w:rPr></w:style>',
], ids=["runs", "paragraphs"])
def test_the_default_formatting_applies(style):
    body = paragraph(OWLS, '<w:vanish w:val="0"/>') + paragraph("no")
    assert_reads("x.docx", docx(body, styles=style), OWLS, f"2 {HIDDEN}")


def test_notes_follow_the_text_and_comments_and_headers_are_left_out():
    content = docx(between("<w:r><w:footnoteReference/></w:r>"), endnotes=paragraph("last"),
                   footnotes=f"<w:footnote>{paragraph('a note')}</w:footnote>", comments=paragraph("good"),
                   header1=paragraph("course"))
    assert_reads("x.docx", content, "one two three a note last")


STYLES = ('<w:style w:styleId="Base"><w:rPr><w:vanish/></w:rPr></w:style>'
          '<w:style w:styleId="Derived"><w:basedOn w:val="Base"/></w:style>'
          '<w:style w:styleId="Loop"><w:basedOn w:val="Loop"/><w:rPr><w:sz w:val="2"/></w:rPr></w:style>'
          '<w:style w:type="table" w:styleId="Dark"><w:tblStylePr><w:tcPr><w:shd w:fill="000080"/></w:tcPr>'
          "</w:tblStylePr></w:style>")
WHITE = '<w:color w:val="FFFFFF"/>'


@pytest.mark.parametrize("properties", [
    WHITE, "<w:vanish/>",
    '<w:sz w:val="2"/>', '<w:w w:val="1"/>', '<w:rStyle w:val="Derived"/>',
    '<w:rStyle w:val="Loop"/>'])
def test_unseen_letters_inside_words_are_left_out(properties):
    body = (f"<w:p>{run_of('he')}{run_of('x', properties)}{run_of('rons ')}"
            f"{run_of('yz', properties)}{run_of('wade')}</w:p>")
    assert_reads("x.docx", docx(body, styles=STYLES), "herons wade", f"3 {HIDDEN}")


@pytest.mark.parametrize("properties", [
    WHITE, '<w:color w:val="FDFEFD"/>', '<w:color w:val="FF0000"/><w:shd w:val="clear" w:fill="FF0000"/>',
    "<w:vanish/>", '<w:color w:val="auto" w:themeColor="background1"/>',
    "<w:textFill><w:noFill/></w:textFill>"])
def test_unseen_letters_in_place_of_spaces_part_words(properties):
    assert_reads("x.docx", docx(f"<w:p>{run_of('i', properties).join(map(run_of, OWLS.split()))}</w:p>"),
                 OWLS, HIDDEN)


@pytest.mark.parametrize("body", [
    paragraph(OWLS, WHITE + '<w:highlight w:val="black"/>'),
    f'<w:p><w:pPr><w:shd w:fill="202020"/></w:pPr>{run_of(OWLS, WHITE)}</w:p>',
    f'<w:tbl><w:tr><w:tc><w:tcPr><w:shd w:fill="4472C4"/></w:tcPr>{paragraph(OWLS, WHITE)}</w:tc></w:tr>'
    '</w:tbl>',
    f'<w:tbl><w:tblPr><w:tblStyle w:val="Dark"/></w:tblPr><w:tr><w:tc>{paragraph(OWLS, WHITE)}</w:tc></w:tr>'
    '</w:tbl>',
    f"<w:p><w:r><w:txbxContent>{paragraph(OWLS, WHITE)}</w:txbxContent></w:r></w:p>",
    f'<w:p><w:r><wp:anchor behindDoc="1"/></w:r></w:p>{paragraph(OWLS, WHITE)}',
], ids=["highlight", "paragraph", "cell", "table style", "box", "cover"])
def test_white_letters_on_a_dark_ground_are_read(body):
    assert_reads("x.docx", docx(body, styles=STYLES), OWLS)


ODT_STYLES = "".join(
    f'<style:style style:name="{name}" style:family="{family}" {parent}>'
    f'<style:text-properties {text}/>{more}</style:style>'
    for name, family, parent, text, more in [
        ("hidden", "text", "", 'text:display="none"', ""), ("tiny", "text", "", 'fo:font-size="1pt"', ""),
        ("child", "text", 'style:parent-style-name="hidden"', "", ""),
        ("white", "text", "", 'fo:color="#ffffff"', ""),
        ("hidden", "paragraph", "", 'fo:color="#ffffff"',
         '<style:paragraph-properties fo:background-color="#000080"/>')])


@pytest.mark.parametrize("middle, expected, warning", [
    ('a<text:s text:c="999999999"/>b<text:tab/>c<text:line-break/>d<text:span>e</text:span>',
     "a b c de three", None),
    ("<draw:frame><svg:title>alt</svg:title><draw:text-box><text:p>box</text:p></draw:text-box></draw:frame>",
     "three box", None),
    ("<draw:custom-shape><text:p>shape</text:p></draw:custom-shape>", "three shape", None),
    ("<text:note><text:note-citation>1</text:note-citation><text:note-body><text:p>note</text:p>"
     "</text:note-body>"
     "</text:note>", "three note", None),
    ("<text:title>field</text:title> <text:a>link</text:a>", "field link three", None),
    ("<office:annotation><dc:creator>me</dc:creator><text:p>good</text:p></office:annotation>", "three",
     None),
    *((f'a<text:span text:style-name="{name}">x</text:span>b', "ab three", HIDDEN)
      for name in ["hidden", "tiny", "child"]),
    ('herons<text:span text:style-name="white">x</text:span>wade', "herons wade three", HIDDEN),
])
def test_the_parts_of_an_odt_paragraph(middle, expected, warning):
    assert_reads("x.odt", odt(f"<text:p>one two {middle} three</text:p>", ODT_STYLES), f"one two {expected}",
                 warning)


@pytest.mark.parametrize("name", ["x.odt", "x.fodt"])
def test_the_blocks_of_an_odt(name):
    body = ("<text:tracked-changes><text:deletion><text:p>gone</text:p></text:deletion>"
            "</text:tracked-changes>"
            '<text:h>title</text:h><text:section><text:p text:style-name="hidden">section</text:p>'
            '</text:section>'
            '<text:section text:display="none"><text:p>secret</text:p></text:section>'
            "<table:table><table:table-row><table:table-cell><text:p>cell</text:p></table:table-cell>"
            "</table:table-row>"
            "</table:table><text:list><text:list-item><text:p>item</text:p></text:list-item></text:list>")
    content = odt(body, ODT_STYLES) if name == "x.odt" else odt_content(body, ODT_STYLES, "document")
    assert_reads(name, content, "title section cell item", f"6 {HIDDEN}")


@pytest.mark.parametrize("encoding", ["utf-16", "windows-1251"])
def test_a_part_may_have_any_encoding(encoding):
    xml = (f'<?xml version="1.0" encoding="{encoding}"?>'
           f'<w:document {WORD}>{paragraph("совы ловят мышей")}</w:document>')
    assert_reads("x.docx", zipped({"word/document2.xml": xml.encode(encoding)}), "совы ловят мышей")


def test_no_converter_is_needed():
    files = write({"a.docx": docx(paragraph(OWLS)), "b.odt": odt(f"<text:p>{OWLS}</text:p>"),
                   "c.rtf": f"{{\\rtf1 {OWLS}}}"})
    assert len(names(report(*files, env={"PATH": str(Path(shutil.which("dowse-overlap")).parent)}))) == 3


@pytest.mark.parametrize("words, pictures, warning", [
    (8, picture(6, 8), "more of it is pictures"), (900, picture(6, 9), "page-sized"),
    (300, picture(6, 4) * 3, "more of it is pictures"), (600, picture(6, 4), None),
    (8, picture(1, 1) * 9, None),
    (8, '<w:p><v:shape style="width:400pt;height:8in"><v:imagedata/></v:shape></w:p>', "pictures"),
    (8, "<w:altChunk/>", "embeds another document"),
])
def test_a_document_that_is_partly_pictures_gets_a_warning(words, pictures, warning):
    assert_reads("x.docx", docx(paragraph(prose(1, words)) + pictures), prose(1, words), warning)


def test_a_picture_in_an_odt_counts_too():
    frame = '<draw:frame svg:width="16cm" svg:height="24cm"><draw:image/></draw:frame>'
    assert_reads("x.odt", odt(f"<text:p>{OWLS}{frame}</text:p>"), OWLS, "pictures")


def test_what_is_whole_of_a_truncated_document_is_compared():
    whole = docx(paragraph(OWLS), footnotes=paragraph(prose(1, 3000)))
    assert_reads("x.docx", whole[:len(whole) // 2], OWLS, "cut short")


ENTITIES = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
BAD = {
    "malformed": (docx("<w:p>"), 2, "damaged (XML: mismatched tag)"),
    "entities": (zipped({"word/document.xml": f'<!DOCTYPE d [<!ENTITY e0 "ha">{ENTITIES}]><t>&e9;</t>'}), 2,
                 "declares entities"),
    "deep": (docx("<w:p>" * 1000 + "</w:p>" * 1000), 2, "nested over 1,000 deep"),
    "archive": (zipped({"essay.txt": OWLS}), 2, "rename it to .zip"),
    "slides": (zipped({"[Content_Types].xml": "", "ppt/presentation.xml": ""}), 2, "a presentation"),
    "sheet": (zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet",
                      "content.xml": f"<x {ODF}/>"}), 2,
              "a spreadsheet"),
    "locked": (zipped({"content.xml": "\1\2", "META-INF/manifest.xml": "<manifest:encryption-data/>"}), 2,
               "password"),
    "white": (docx(paragraph(OWLS, WHITE)), 0, "all of its text is hidden"),
    "scan": (docx(paragraph("Essay one") + picture(6, 8)), 0, "needs OCR"),
}


@pytest.mark.parametrize("kind", BAD)
def test_a_document_that_is_not_compared_has_its_reason(kind):
    content, status, reason = BAD[kind]
    found = report(*write({"a": OWLS, "b": OWLS, "x.docx": content}), status=status)
    assert reason in reasons(found)["x.docx"] and warnings(found) == []


def test_xml_that_expands_hugely_is_refused():
    write({"x.docx": zipped({"word/document.xml": b"<w:p/>" * 12_000_000})})
    assert "expands to over 64 MB" in reasons(report(*write({"a": OWLS, "b": OWLS}), "x.docx",
                                                     status=2))["x.docx"]


def test_text_that_was_renamed_is_read_with_a_warning():
    assert_reads("x.docx", OWLS, OWLS, "read as plain text")


def test_one_documents_styles_do_not_carry_over_to_the_next():
    body = paragraph(OWLS) + paragraph("x", '<w:rStyle w:val="Base"/>')
    write({f"c/{n}.docx": docx(body, styles=styles) for n, styles in enumerate([STYLES, STYLES, "", STYLES])})
    assert [file for file, _ in warnings(report("--threads=1", "c"))] == ["c/0.docx", "c/1.docx", "c/3.docx"]
