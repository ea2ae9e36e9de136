"""Motifs in tables, and seqkit's ways to name files and records."""
import pytest
from seq_oracle import seq

GENOME = ">s\nAAGAATTCGGATCCAA\n"
SITES = [("EcoRI", "GAATTC"), ("BamHI", "GGATCC")]


def found(tmp_path, table, *flags, stdin=GENOME):
    (tmp_path / "table").write_bytes(table if isinstance(table, bytes) else table.encode())
    result = seq("-P", "-f", "table", *flags, cwd=tmp_path, stdin=stdin)
    assert (result.status, result.errors) == (0, "")
    return [tuple(row.split("\t")[1:3]) for row in result.text.splitlines()[1:]]


@pytest.mark.parametrize("header, row", [
    ("", "{0}|{1}"), ("", "{1}|{0}"), ("name|sequence", "{0}|{1}"), ("Site (5'-3')|Enzyme", "{1}|{0}"),
    ("id|seq|gene|price", "{0}|{1}|ABC1|1.5"), ('"name"|"dna"', '"{0}"|"{1}"'), ("", "{0}| {1} ||"),
    ("|name|site", "7|{0}|{1}"), ("# from the catalogue", "{0}|{1}"), ("ID|TARGET|GENE", "{0}|{1}|EGFR"),
    ("", '{0}|{1}|"cuts, 5; then\n""more"""'), ("Name|Oligo", "{0}|5'-{1}-3'"), ("sep=|", "{0}|{1}"),
    ("Our enzymes|\n|\nname|sequence", "{0}|{1}"), ("Order 7\nMay\nSequence|Name", "{1}|{0}"),
    ("Our enzymes|\n|", "{0}|{1}"), ("Our enzymes", "{0}|{1}"), ("V1|V2", "{0}|{1}"),
    ("Cut by GAATTC|\nid|Mutant guide", "{0}|{1}"), ("gene|id|seq", "K|{0}|{1}"),
    ("NAME|TARGET CONTEXT SEQUENCE", "{0}|{1}"), ("Enzym|Sequenz (5'-3')", "{0}|{1}"), ("", "|{0}|{1}"),
])
def test_a_table_however_laid_out(tmp_path, header, row):
    """There is a table for each separator. Its names end differently, so that no motif repeats another."""
    for ending, separator in ("", "\t"), ("comma", ","), ("semicolon", ";"):
        first = "" if header == "sep=|" and separator == "\t" else header
        lines = [first, *(row.format(name + ending, site) for name, site in SITES), "||"]
        (tmp_path / f"table{ending}").write_text("\n".join(filter(None, lines)).replace("|", separator))
    rows = found(tmp_path, (tmp_path / "table").read_bytes(), "-f", "tablecomma", "-f", "tablesemicolon")
    assert rows == [(name + ending, site) for name, site in SITES for ending in ["", "comma", "semicolon"]]


@pytest.mark.parametrize("encoding, end", [("utf-8-sig", "\r\n"), ("utf-16", "\r")])
def test_a_table_however_saved(tmp_path, encoding, end):
    table = f"Name;Séquence;Preis{end}EcoRI;GAATTC;1,5{end}BamHI;GGA TCC;2,5{end}"
    assert found(tmp_path, table.encode(encoding)) == SITES


@pytest.mark.parametrize("table, expected", [
    ("EcoRI,GAATTC\n", SITES[:1]), ("name,seq\nEcoRI,GAATTC\n", SITES[:1]),
    ("A,GAATTC\nC,GGATCC\n", [("A", "GAATTC"), ("C", "GGATCC")]),
    ("sequence\nGAATTC\n", [("GAATTC", "GAATTC")]), ('"x"\n"GAATTC"\n', [("GAATTC", "GAATTC")]),
    ("Our sites\n\nsequence\n5'-GAATTC-3'\n# old\n", [("GAATTC", "GAATTC")]),
    ("K,GAATTC\nK,GGATCC\n", [("K", "GAATTC"), ("K", "GGATCC")]),
    (",GAATTC\n\nb2,GGATCC\n", [("GAATTC", "GAATTC"), ("b2", "GGATCC")]),
    (",GAATTC\n", [("GAATTC", "GAATTC")]), ("1\tgaattc\n2\tGGATCC\n", [("1", "gaattc"), ("2", "GGATCC")]),
])
def test_small_tables(tmp_path, table, expected):
    assert found(tmp_path, table) == expected


def test_peptides_and_degenerate_sites(tmp_path):
    assert found(tmp_path, "name,epitope\np1,SIINFEKL\n", stdin=">p\nMSIINFEKLE\n") == [("p1", "SIINFEKL")]
    assert found(tmp_path, "ML\nSIINF\n", stdin=">p\nMLSIINFE\n") == [("ML", "ML"), ("SIINF", "SIINF")]
    for first, motifs in ("mklef", ["mklef"]), ("mKLef", ["mKLef"]), ("Antigen", []):
        rows = found(tmp_path, f"{first}\nPQQIL\n", stdin=">p\nMKLEFPQQILANTIGEN\n")
        assert [name for name, _ in rows if name != "PQQIL"] == motifs
    assert found(tmp_path, "BstYI,RGATCY\nApoI,RAATTY\n") == [("ApoI", "RAATTY"), ("BstYI", "RGATCY")]


def test_two_columns_of_sequences_need_a_choice(tmp_path):
    table = "pair,forward,reverse\np,GAATTC,GGATCC\n"
    for flag in "3", "Reverse":
        assert found(tmp_path, table, "--motif-column", flag) == [("p", "GGATCC")]
    assert found(tmp_path, table, "--motif-column=2", "--motif-column=3") == [
        ("p forward", "GAATTC"), ("p reverse", "GGATCC")]
    seq("-f", "table", cwd=tmp_path, stdin=GENOME).expect("", 2,
                                                          "both look like sequences; "
                                                          "choose with --motif-column")
    seq("-f", "table", "--motif-column=4", cwd=tmp_path, stdin=GENOME).expect("", 2, "no column '4'")


def test_names_that_repeat_need_a_choice(tmp_path):
    table = "gene,exon,seq\nK,1,GAATTC\nK,1,GGATCC\n"
    assert found(tmp_path, table, "--name-column=Gene") == [("K", "GAATTC"), ("K", "GGATCC")]
    assert found(tmp_path, table, "--name-column=3") == [("GAATTC", "GAATTC"), ("GGATCC", "GGATCC")]
    seq("-f", "table", cwd=tmp_path, stdin=GENOME).expect("", 2, "choose one with --name-column")


def test_a_name_that_repeats_only_far_down_rules_its_column_out(tmp_path):
    table = "".join(f"gene{n % 3000},id{n},{'GAATTC' if n == 0 else 'CCCCCC'}\n" for n in range(3001))
    assert found(tmp_path, table) == [("id0", "GAATTC")]


@pytest.mark.parametrize("name, first, others", [
    *(("probe1,", first, "GGATCC") for first in [
        "FAM-GATTACA-TAMRA", "/5Phos/GATT", "6FAM GAT TAC A", "+G+A+T+T", "probe: GATTACA"]),
    *(("", first, "GGATCC") for first in [
        "VIC-GATC-MGB", "[6FAM]GATTACA[BHQ1]", "G^AATTC", "GGTCTC(1/5)", "Biotin-gattaca"]),
    ("probe1,", "Ac-SIINFEKL-NH2", "GILGFVFTL"), ("", "FITC-Ahx-KLM", "GILGFVFTL")])
def test_a_first_motif_with_a_modification_is_no_header(tmp_path, name, first, others):
    (tmp_path / "table").write_text(f"{name}{first}\n" + f"{name}{others}\n" * 2)
    seq("-f", "table", cwd=tmp_path, stdin=GENOME).expect("", 2, "line 1: the motif")


@pytest.mark.parametrize("table, message", [
    ("a1,GAAT1C\nb2,GGATCC\nc3,GGATCC\n", "line 1: the motif 'a1' has '1'"),
    ("name,seq\na1,GAATTC\nb2,\n", "line 3: the motif 'b2' is empty"),
    ("a1,\nb2,GGATCC\nc3,GGATCC\n", "line 1: the motif 'a1' is empty"),
    ("name,seq\na1,GAATTC\nb2,NA\n", "line 3: the motif 'b2' is empty"),
    ("MKLEF\nGAATTC\nGGATCC\n", "the motif 'MKLEF' has 'L'"), ("PK\3\4\0\0", "zip"),
    ("EcoRI;GAATTC;1,5\nBamHI;GGATCC;2,5\n", "commas or by semicolons"),
    ("a1,1\nb2,2\n", "no column looks like sequences"), ('a1,GAATTC\nb2,"GGATCC\n', "line 2 has a quote"),
])
def test_a_faulty_row_is_never_dropped(tmp_path, table, message):
    (tmp_path / "table").write_text(table)
    seq("-f", "table", cwd=tmp_path, stdin=GENOME).expect("", 2, message)


def test_a_list_of_files_follows_the_operands(tmp_path):
    for name in "a", "b c", "d":
        (tmp_path / name).write_text(">r\nACG\n")
    (tmp_path / "list").write_bytes(b"\xef\xbb\xbfb c\r\n\r\nd\r\n")
    seq("-P", "--bed", "--show-file", "-p", "ACG", "--infile-list", "list", "a", cwd=tmp_path).expect(
        "".join(f"r\t0\t3\tACG\t0\t+\t{name}\n" for name in ["a", "b c", "d"]))
    seq("-p", "ACG", "--infile-list", "/dev/null").expect("", 2, "names no file")


@pytest.mark.parametrize("header, name", [
    ("gi|12|ref|NC_1.1| a phage", "NC_1.1"), ("sp|P1|X_Y foo\tbar", "sp|P1|X_Y foo bar"), ("a|b|", "a|b|")])
def test_ncbi_ids(header, name):
    seq("-P", "--bed", "--id-ncbi", "-p", "ACG",
        stdin=f">{header}\nACG\n").expect(f"{name}\t0\t3\tACG\t0\t+\n")
