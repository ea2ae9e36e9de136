"""Lists of pairs, as editors and spreadsheets save them."""

import pytest

from replacing import load, replace, save
from support.packing import gzipped, zipped

LIST = "cat\tdog\ndog\tcat\ncafé\t\n"


def test_pairs_apply_in_one_pass_and_the_longest_wins():
    replace("--pairs", save("p", "cat\tdog\ndog\tcat\n"), stdin="cat dog\n").expect("dog cat\n")
    replace("--pairs", save("p", "a\t1\nabc\t3\nbcd\t4\n"), stdin="abcd ab").expect("3d 1b")


@pytest.mark.parametrize("saved", [
    LIST.encode(),
    LIST[:-1].encode(),
    LIST.replace("\n", "\r\n").encode("utf-8-sig"),
    LIST.replace("\n", "\r").encode(),
    LIST.replace("\n", "\r\n").encode("utf-16"),
    ("\ufeff" + LIST).encode("utf-16-be"),
    ("\n" + LIST.replace("\n", "\t\t\r\n") + "\t\t\t\n  \n").encode(),
    (LIST + LIST).encode(),
    gzipped(LIST.encode()),
], ids=range(9))
def test_a_list_reads_the_same_however_it_was_saved(saved):
    replace("--pairs", save("p", saved), stdin="cat dog café.").expect("dog cat .")


def test_joined_lists_lose_their_marks_but_a_mark_can_be_an_old():
    joined = b"".join(rows.encode("utf-8-sig") for rows in ["a\t1\n", "b\t2\n", "\r\n", '"c"""\t3\n', ""])
    replace("--pairs", save("p", joined), stdin='a b c"').expect("1 2 3")
    replace("--pairs", save("p", "a\t1\n\ufeff\t\n"), stdin="a\ufeffb").expect("1b")


def test_lists_add_up_and_one_may_be_standard_input():
    replace("--pairs", save("p", "a\tb\n"), "--pairs", "-", save("t", "ab"), stdin="b\ta\n").expect("ba")
    replace("--pairs", save("empty", ""), "t").expect("ab", 0, "empty: warning: it has no pairs")


@pytest.mark.parametrize("rows, text, result", [
    ('"5"" disk"\tfloppy\r\n', 'a 5" disk', "a floppy"),
    ('"two\r\nlines"\t"a\ttab"\r\n"a, b"\tc\r\n', "two\nlines a, b", "a\ttab c"),
    ('5" disk\t"floppy"\n', 'a 5" disk', 'a "floppy"'),
    ('say("a")\tsay("")\n', 'say("a")', 'say("")'),
    ('“\t"\n”\t"\n', "“so”", '"so"'),
    ('"\t\'\n', '"so"', "'so'"),
])
def test_a_spreadsheets_quotes_are_told_from_text(rows, text, result):
    replace("--pairs", save("p", rows), stdin=text).expect(result)


def test_quotes_that_could_be_either_need_a_flag():
    save("p", 'x\ty\n"a"\t"b"\n')
    replace("--pairs", "p", stdin='a "a"').expect("", 2, "p: line 2 has quotes that could be")
    replace("--pairs", "p", "--quotes=literal", stdin='a "a"').expect('a "b"')
    replace("--pairs", "p", "--quotes=spreadsheet", stdin='a "a"').expect('b "b"')
    replace("--header", "--pairs", save("p", '"x"\t"y"\n"a"\t"b"\n'), stdin='a "a"').expect('b "b"')


@pytest.mark.parametrize("flags, rows, message", [
    ([], b"a\tb\n\nc d\n", "p: line 3 has no tab"),
    ([], b"a\tb\nc\td\te\n", "p: line 2 has more than two columns"),
    ([], b"a\tb\n\td\n", "p: line 2 has an empty OLD"),
    ([], b"a\tb\nc\td\na\te\n", "p: line 3 gives another NEW for the OLD of line 1\n"),
    (["-i"], "é\tb\nÉ\tB\n".encode(), "p: line 2 gives another NEW for the OLD of line 1, as -i"),
    (["--pairs", "first"], b"z\tx\n", "p: line 1 gives another NEW for the OLD of line 1 of first"),
    ([], b"a\tb\nc\tcaf\xe9\n", "p: line 2 is not UTF-8"),
    (["--quotes=spreadsheet"], b'"a\nb"\tc\nd\t"e\n', "p: line 3 has a quote that is never closed"),
    (["--quotes=spreadsheet"], b'"a"b\tc\n', "p: line 1 has text after a closing quote"),
])
def test_a_bad_row_is_named_before_any_file_is_touched(flags, rows, message):
    save("first", "z\ty\n")
    replace("--in-place", *flags, "--pairs", save("p", rows), save("t", "a\n")).expect("", 2, message)
    assert load("t") == b"a\n"


def test_a_list_may_share_the_texts_encoding_or_be_raw():
    save("p", b"caf\xe9\tth\xe9\r\n")
    replace("--encoding", "latin1", "--pairs", "p", stdin=b"caf\xe9").expect(b"th\xe9")
    replace("--raw", "--pairs", "p", stdin=b"caf\xe9").expect(b"th\xe9\r")


def test_a_hundred_thousand_pairs_rotate():
    count = 100_000
    save("p", "".join(f"<{i}>\t<{(i + 1) % count}>\n" for i in range(count)))
    names = [f"<{i}>" for i in range(count)]
    replace("--pairs", "p", stdin=" ".join(names)).expect(" ".join(names[1:] + names[:1]))


@pytest.mark.parametrize("rows, text, result", [
    ("colour,color\r\ngrey,gray\r\n", "grey colour", "gray color"),
    ('"1,5";"1.5"\ngrey;gray;\n', "1,5 grey", "1.5 gray"),
    ("1,5;1.5\n2,5;2,50\n", "1,5 2,5", "1.5 2,50"),
    ('"a ""b""",c\n"two\nlines",one\n', 'a "b" two\nlines', "c one"),
    ("sep=;\r\n1,5;1.5\r\n", "1,5", "1.5"),
    ("a,b\tc;d\n", "a,b", "c;d"),
])
def test_commas_and_semicolons_are_read_as_a_spreadsheet_saves_them(rows, text, result):
    replace("--pairs", save("p", rows), stdin=text).expect(result)


@pytest.mark.parametrize("rows, message", [
    ("1,5;1.5\n", "by commas or by semicolons"), ("grey, gray\n", "begin with a space"),
    ("a,b\nc,d,e\n", "line 2 has more than two columns"), ("sep=,\na,b\nc\n", "line 3 has no comma")])
def test_a_doubtful_csv_is_refused(rows, message):
    replace("--pairs", save("p", rows), stdin="a").expect("", 2, message)


@pytest.mark.parametrize("header", [
    "old\tnew", "Find\tReplace with", "FROM\tTO", "oldName\tnew_name", "Было\tСтало", "old gene\tnew gene",
    "British\tAmerican", "Column1\tColumn2", "Name\tAlias", "oldname\tnewname", "Zip\tPostcode"])
def test_a_header_is_asked_about(header):
    first, second = header.split("\t")
    save("p", f"{header}\ngrey\tgray\nmould\tmold\n")
    save("t", f"{first} grey")
    for mode in [], ["--diff"], ["--in-place"]:
        replace(*mode, "--pairs", "p", "t").expect("", 2, "line 1 could be a header")
    replace("--no-header", "--pairs", "p", "t").expect(f"{second} gray")
    replace("--in-place", "--header", "--pairs", "p", "t").expect()
    replace("--pairs", save("alone", header), "t").expect(f"{second} gray")


@pytest.mark.parametrize("rows", [
    "Grey,Gray\ngrey,gray\nmould,mold\n", "old.example,new.example\ngrey,gray\n", "grey,gray\nold,new\na,b\n",
    "grey,gray\nvery ,\n"])
def test_a_plain_first_row_is_a_pair(rows):
    replace("--pairs", save("p", rows), stdin="grey").expect("gray")


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("top", [
    "Style guide|\n|\nFind|Replace", "Style guide\nFind|Replace", "Style guide||\nMay\n\nUK|US|",
    "\nStyle guide|\nUK|US", "Style guide|v2\n|\nFind|Replace", "Style guide, v2; draft\n\nFind|Replace"])
def test_a_title_is_asked_about_and_then_skipped(top, separator):
    save("p", (top + "\ngrey|gray\n|\nvery |\n").replace("|", separator).replace("\n", "\r\n"))
    text = "Style guide: Find UK very grey"
    replace("--pairs", "p", stdin=text).expect("", 2, "--header or --no-header")
    replace("--header", "--pairs", "p", stdin=text).expect("Style guide: Find UK gray")


def test_a_first_row_may_delete_once_that_is_said():
    replace("--no-header", "--pairs", save("p", "very ,\ngrey,gray\n"), stdin="very grey").expect("gray")
    replace("--pairs", save("p", "Find,\nquite,\n"), stdin="a").expect("", 2, "could be a header")
    replace("--pairs", save("p", "very ,\nquite ,\n"), stdin="very quite grey").expect("grey")


@pytest.mark.parametrize("rows", [
    "Drop,\nvery ,\ngrey,gray\n", "Drop,\nvery ,\n\ngrey,gray\n", "Old,\ngrey,gray\na,b\n",
    "Guide,v2\nFind,Replace\ngrey,gray\n", "Guide,v2\nnew,old\ngray,grey\n"])
def test_a_header_that_cannot_be_told_from_a_pair_is_refused(rows):
    replace("--header", "--pairs", save("p", rows), stdin="a").expect("", 2, "could be the header, or a pair")


@pytest.mark.parametrize("header", ["new,old", "To,From", "Replace,Find", "NEWID,OLDID",
                                    "new.name,old.name", "Replace with,Find", "Correct spelling,Wrong"])
def test_a_header_that_puts_new_first_is_followed(header):
    save("p", f"{header}\ngray,grey\n,very \n")
    replace("--pairs", "p", stdin="grey").expect("", 2, "--header")
    replace("--header", "--pairs", "p", stdin="very grey gray").expect("gray gray")


@pytest.mark.parametrize("header", ["Symbol,Previous symbol", "Current,Old", "Preferred,Variant"])
def test_a_header_that_may_put_new_first_is_refused(header):
    save("p", f"{header}\ngray,grey\n")
    replace("--header", "--pairs", "p", stdin="a").expect("", 2, "NEW before OLD")


def test_padded_columns_are_refused_unless_the_separator_is_named():
    rows = "oak \telm\nfir \tyew\n"
    replace("--pairs", save("p", rows), stdin="oak tree").expect("", 2, "line 1 has an OLD that would end")
    replace("--pairs", save("p", "sep=\t\n" + rows), stdin="oak tree").expect("elmtree")


@pytest.mark.parametrize("rows, message", [
    ("grey,gray\n ,\n", "line 2 deletes every space"), ("grey\tgray\n \t\n", "line 2 deletes every space"),
    ("colour,color\ngrey, gray\n", "line 2 has a NEW that would begin"),
    ("colour;color\ngrey ;gray\n", "line 2 has an OLD that would end"),
    ("grey,\tgray\ncolour,\tcolor\n", "as well as a tab"),
    ("grey,gray\t\ncolour,color\t\n", "as well as a tab")])
def test_a_slip_in_typing_is_refused(rows, message):
    replace("--pairs", save("p", rows), stdin="a grey b").expect("", 2, message)


def test_spaces_beside_signs_and_a_lone_pair_are_meant():
    replace("--pairs", save("p", "—, - \n  , \n"), stdin="a—b  c").expect("a - b c")
    replace("--pairs", save("p", " \t\n"), stdin="a b").expect("ab")


def test_joined_lists_with_headers_are_refused():
    rows = "old,new\ngrey,gray\nold,new\na,b\n"
    replace("--header", "--pairs", save("p", rows), stdin="old").expect("", 2, "line 3 repeats the header")


def test_a_workbook_is_refused_as_one():
    save("p.xlsx", zipped({"xl/workbook.xml": "<workbook/>"}))
    replace("--pairs", "p.xlsx", stdin="a").expect("", 2, "save a workbook as CSV")
