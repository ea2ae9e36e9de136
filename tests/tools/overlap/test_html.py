"""Web pages and EPUB books, which Gumbo parses."""
import json

import pytest

from documents import OWLS, TIDES, names, overlap, reasons, report, unique, write
from office import assert_reads
from support.packing import zipped

HIDDEN = "hidden, white or tiny"
XHTML = '<?xml version="1.0"?><html xmlns="http://www.w3.org/1999/xhtml"><head><title/></head><body>'


@pytest.mark.parametrize("page, expected", [
    ("<table><tr><td>a<br>b<td><p>c<p>d<tr><th>e<td><table><td>f</table>g</table>", "a b c d e f g"),
    (f"<table><tr><td><p>{OWLS}<p>end{'<td>x' * 9}</table>", f"{OWLS} end {'x ' * 9}"),
    ("<table>stray<tr><td>cell</table>", "stray cell"),
    ("<h1>a</h1>b<ul><li>c<li>d</ul>e<div>f</div>g<hr>h<dl><dt>i<dd>j</dl>", "a b c d e f g h i j"),
    ("o<b>n<i>e</b> t</i>w<o:p>o</o:p> <a href=x>th</a>r<!-- no -->ee", "one two three"),
    ("<b>one</b>\n<b>two</b> &eacute;&#x74;&#233; a&nbsp;b", "one two été a b"),
    ("<title>no</title><script>no</script><style>no</style><template>no</template>one two", "one two"),
    (f'{XHTML}<script src="x"/>one<br/>two<textarea/> <b hidden=""/>three</body></html>', "one two three"),
    (f"{XHTML}<![CDATA[one <b> &lt;]]> <![CDATA[two]]></body></html>", "one b lt two"),
    ("<div>" * 900 + "one two", "one two"),
], ids=["cells", "wide table", "stray", "blocks", "inline", "spaces", "not shown", "XHTML", "CDATA", "deep"])
def test_a_page_is_read_as_a_browser_shows_it(page, expected):
    assert_reads("x.html", page, expected)


def test_what_a_page_hides_is_left_out():
    page = ('<style>.w{color:#FFF} @media print{.p{display:none}} .tab{display:none}</style>'
            '<p title="a>b">one t<span style="display: none">x<b>y</b>'
            '</span>wo<font color=white>i</font>three'
            '<span class="a w">i</span>'
            '<span class=p>four</span> fi<i style="font-size:0">z</i>ve<p hidden>no<p>six'
            '<div class=tab style="background:navy"><span class=w>seven</span></div>')
    assert_reads("x.html", page, "one two three four five six seven", f"7 {HIDDEN}")


@pytest.mark.parametrize("before", ["/* a.b */ ", "<!--\n", "<!-- /* x */ p{} /* y *//* z */"])
def test_a_comment_before_a_rule_does_not_disable_it(before):
    page = f"<style>{before}.w{{color:white}}</style>three<span class=w>x</span>white<i class=w>x</i>spaces"
    assert_reads("x.html", page, "three white spaces", f"2 {HIDDEN}")


@pytest.mark.parametrize("picture, warning", [
    ('width="800" height="1100"', "OCR"), ('width="80" height="80"', None),
    (f'src="data:image/png;base64,{"A" * 60_000}"', "OCR")], ids=["large", "small", "stored"])
def test_a_web_page_that_is_mostly_a_picture_gets_a_warning(picture, warning):
    assert_reads("x.html", f"<p>{OWLS}<img {picture}>", OWLS, warning)


def test_what_was_typed_into_a_form_is_read():
    assert_reads("x.html", f"<p>{TIDES}</p><form><textarea>{OWLS}</textarea></form>", f"{TIDES} {OWLS}")


@pytest.mark.parametrize("page", [
    "<div>" * 1001, "<span>" * 100_000, "<div>" * 30_000,
    "<p>" + "".join(f"<b id={n}>" for n in range(900)) + "</p>" + "<p>x</p>" * 9000,
], ids=["deep", "very deep", "quadratic time", "quadratic tree"])
def test_a_hostile_page_is_refused_and_the_others_are_compared(page):
    found = report(*write({"a": OWLS, "x.html": page, "b.html": OWLS}), status=2)
    assert names(found) == [("a", "b.html")] and "its markup is" in reasons(found)["x.html"]


@pytest.mark.parametrize("threads", [1, 2])
def test_pages_that_fail_an_assertion_in_gumbo_do_not_end_the_run(threads):
    pages = ["<table><math><td><mi><select></table>", "<table><svg><desc><![CDATA[x]]>y"] * 2
    write({"c/a": OWLS, "c/z.html": OWLS, **{f"c/{n}.html": page for n, page in enumerate(pages)}})
    # A later Gumbo reads these pages, which are then too short.
    found = json.loads(overlap("--json", f"--threads={threads}", "c").text)
    assert names(found) == [("c/a", "c/z.html")] and len(reasons(found)) == len(pages)


def epub(chapters, spine):
    """`chapters` has the link in the manifest, the name in the zip file and the content of each."""
    items = "".join(f'<item id="c{n}" href="{link}"/>' for n, (link, _, _) in enumerate(chapters))
    order = "".join(f'<itemref idref="c{n}"/>' for n in spine)
    return zipped({"mimetype": "application/epub+zip",
                   "META-INF/container.xml": '<container><rootfile full-path="book/all.opf"/></container>',
                   "book/all.opf": f"<package><manifest>{items}</manifest><spine>{order}</spine></package>",
                   **{name: content for _, name, content in chapters}})


def test_a_book_is_read_in_the_order_of_its_spine():
    chapters = [("a.xhtml", "book/a.xhtml", f"{XHTML}{TIDES[:-1]}</body></html>".encode("utf-16")),
                ("../t%C3%A9xt/b%20c.xml", "téxt/b c.xml", f"{XHTML}{OWLS[:-1]}</body></html>"),
                ("unused.xhtml", "book/unused.xhtml", XHTML + unique("no", 9))]
    assert_reads("x.epub", epub(chapters, [1, 0, 1]), f"{OWLS} {TIDES}")


@pytest.mark.parametrize("other", ["<style>.c{color:white}</style>", "<body hidden>", "<html hidden>",
                                   "<i hidden>", "<!--"])
@pytest.mark.parametrize("spine", [[0, 1], [1, 0]])
def test_one_chapter_cannot_hide_another(other, spine):
    chapters = [("a", "book/a", f'{XHTML}<p class="c">{OWLS}</p></body></html>'), ("b", "book/b", other)]
    assert_reads("x.epub", epub(chapters, spine), OWLS)


@pytest.mark.parametrize("start, encoding", [('<?xml version="1.0" encoding="ISO-8859-1"?>', "latin-1"),
                                             ('<meta charset="latin1">', "utf-8"), ("", "utf-8-sig"),
                                             ('<!--<meta charset=koi8-r>--><meta charset=l1>', "latin-1")])
def test_a_chapter_is_read_in_its_encoding(start, encoding):
    chapter = f"{start}<p>déjà très âgé</p>".encode(encoding)
    assert_reads("x.epub", epub([("a", "book/a", chapter)], [0]), "déjà très âgé")


@pytest.mark.parametrize("name, content", [("book/other", OWLS), ("book/a", bytes(range(256)))],
                         ids=["missing", "encrypted"])
def test_a_book_with_a_chapter_that_cannot_be_read_is_refused(name, content):
    book = epub([("b", "book/b", OWLS), ("a", name, content)], [0, 1])
    assert "a chapter" in reasons(report(*write({"a": OWLS, "b": OWLS, "x.epub": book}), status=2))["x.epub"]
