"""Selecting records, keeping mates in step, and counting."""
import csv
import io
import random

import pytest
from seq_oracle import HEADING, Search, fasta, fastq, seq
from support.programs import on_terminal, run


@pytest.mark.parametrize("wanted, other", [
    (">a some words\r\nGAT\r\ntaca\r\n\r\n", ">b\r\nCCCC\r\n"), (">a\rGATTACA\r", ">empty\r"),
    ("@a 1:N\nTGTAATC\n+a 1:N\n@@@@@@@\n", "@b\nCC\n+\n@b\n"),
    ("@a\nGAT\nTACA\n+\n+II\n@III\n", "@e\n\n+\n\n")])
def test_records_come_out_as_they_stand(wanted, other):
    text = other + wanted + other + other + wanted
    seq("--records", "-p", "GATTACA", stdin=text).expect(wanted * 2)
    seq("--records", "-v", "-p", "GATTACA", stdin=text).expect(other * 3)


def test_a_last_line_without_an_end_gets_one_only_before_another_record(tmp_path):
    (tmp_path / "a").write_bytes(b"\xef\xbb\xbf>a\nACG")
    seq("--records", "-p", "ACG", "a", "a", cwd=tmp_path).expect(">a\nACG\n>a\nACG")


def test_a_truncated_record_is_neither_printed_nor_counted(tmp_path):
    whole = fastq([("a", "ACG")])
    (tmp_path / "cut").write_text(whole + "@b\nACG\n+\nI")
    (tmp_path / "whole").write_text(whole)
    seq("--records", "-p", "ACG", "cut", cwd=tmp_path).expect(whole, 2, "ends inside the record 'b'")
    seq("--counts", "-p", "ACG", "cut", "whole", cwd=tmp_path).expect("patternName\twhole\nACG\t1\n", 2,
                                                                      "cut: ")


def pair(tmp_path, first, second, *flags):
    (tmp_path / "1").write_text(fastq(first))
    (tmp_path / "2").write_text(fastq(second))
    return seq("--records", "-p", "GATT", "1", "--mates=2", "-o",
               "o1", "--mates-out=o2", *flags, cwd=tmp_path)


@pytest.mark.parametrize("one, two, flags, chosen", [
    ("", "", [], "bcd"), ("/1", "/2", ["-v"], "a"), (" 1:N:0", " 2:N:0", [], "bcd"),
    (".1", ".2", ["-v"], "a"), ("/1", "/3", [], "bcd")])
def test_a_match_in_either_mate_selects_both(tmp_path, one, two, flags, chosen):
    first = [(name + one, letters) for name, letters in zip("abcd", ["CC", "GATT", "", "AATC"])]
    second = [(name + two, letters) for name, letters in zip("abcd", ["GG", "CC", "TGATT", "GATT"])]
    pair(tmp_path, first, second, *flags).expect()
    for name, records in ("o1", first), ("o2", second):
        assert (tmp_path / name).read_text() == fastq(record for record in records if record[0][0] in chosen)


@pytest.mark.parametrize("first, second, message", [
    ("a/1 b/1 c/1", "a/2 c/2", "2: the mates are out of step: record 2 is 'c/2', but 'b/1' in 1"),
    ("r.1 r.2", "r.2 r.3", "record 2 is 'r.3', but 'r.2'"),
    ("a b", "a", "2: the mates are out of step: it ends before the mate of record 2, 'b', of 1"),
    ("a", "a b", "1: the mates are out of step: it ends before the mate of record 2, 'b', of 2"),
    ("a/1", "a/1", "record 1 is 'a/1', but 'a/1'"),
    ("", "a", "record 1, 'a'"), ("a", "", "record 1, 'a'")])
def test_mates_out_of_step_are_an_error_and_nothing_is_written(tmp_path, first, second, message):
    pair(tmp_path, *([(name, "GATT") for name in names.split()]
         for names in (first, second))).expect("", 2, message)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["1", "2"]


# A + joins the records of a pair, and a ~ stands for a space.
INTERLEAVINGS = [
    (fastq, "a/1+a/2 b/1+b/2 b/1+b/2"), (fasta, "a/1+a/2 b/1+b/2"), (fastq, "a+a b+b"), (fasta, "a+a b+b"),
    (fastq, "M:1:9~1:N:0+M:1:9~2:N:0 M:1:8~1:N:0+M:1:8~2:N:0"), (fastq, "SRR7.1+SRR7.1 SRR7.2+SRR7.2"),
    (fasta, "SRR7.1.1+SRR7.1.2 SRR7.2.1+SRR7.2.2"), (fastq, "a_1+a_2 b_1+b_2"),
    (fastq, "a/2 b/1+b/2 c/1 d/2 e/1 e/1"), (fastq, "a b+b c d+d"), (fastq, "SRR7.1 SRR7.2 SRR7.10"),
    (fastq, "r_0 r_1 r_2"), (fastq, "r r r r"), (fasta, "AT1G1.1 AT1G1.2 AT1G2.1 AT1G2.2")]


@pytest.mark.parametrize("flags", [[], ["-v"]])
def test_a_match_selects_its_pair_in_an_interleaved_file(flags, tmp_path):
    """There is a file for each record of each interleaving, in which only that record matches."""
    files, expected = [], ""
    for save, groups in INTERLEAVINGS:
        names = [(number, name.replace("~", " ")) for number, group in enumerate(groups.split())
                 for name in group.split("+")]
        for matching, (pair, _) in enumerate(names):
            records = [(name, "GATT" if at == matching else "CC") for at, (_, name) in enumerate(names)]
            files.append(tmp_path / str(len(files)))
            files[-1].write_text(save(records))
            chosen = [record for record, (own, _) in zip(records, names) if (own == pair) != bool(flags)]
            expected += save(chosen)
    seq("--records", *flags, "-p", "GATT", *files).expect(expected)


def test_a_tie_counts_for_no_name_and_is_reported(tmp_path):
    (tmp_path / "guides").write_text(">g1\nGATTACA\n>g2\nGATTACC\n>g1\nGATTAGA\n")
    reads = fastq(enumerate(["GATTACA", "GATTACG", "GATTATA", "GATTACT", "GGTAATC"]))
    seq("--counts", "--best", "-m1", "-f", tmp_path / "guides", stdin=reads).expect(
        "patternName\t(standard input)\ng1\t2\ng2\t1\n", 0, "2 records counted for no motif")


SHIFTED = [("g1", "GATTACAGGCATCGATCCAT"), ("g2", "ATTACAGGCATCGATCCATC"), ("g3", "TTGACCATGCAAGGCTAGCA")]
G1, G2, G3 = (letters for _, letters in SHIFTED)


@pytest.mark.parametrize("flags, motifs, reads, counts", [
    pytest.param("-m1", "GATTACAGGC GATTACAGTC", "GATTACAGGC", [1, 0], id="a neighbour is outmatched"),
    pytest.param("-m1", "GATTACAGGC GATTACAGTC", "GATTACAGGCGATTACAGTA", [1, 1], id="but not elsewhere"),
    pytest.param("-m1", "GATTACAGGC GATTACAGTC", "GATTACAGAC", [1, 1], id="equal matches all count"),
    pytest.param("-Pcm1", "CCGGGATT ATTACC", "ATTACACCGGG", [1, 0], id="an overlap across the origin"),
    pytest.param("--best", "GATTACAGG GATTACAGGC", "GATTACAGGC GATTACAGGT", [1, 1], id="the longer motif"),
    pytest.param("--best -m1", "GATTACAGG GATTACAGGC", "GATTACAGGT", [1, 0], id="mismatches come first"),
    pytest.param("--best", f"{G1} {G2} {G3}", f"CACCG{G2}G CACCG{G3}G", [0, 1, 1], id="the usual place"),
    pytest.param("--best", f"{G1} {G2} {G3}", f"CACCG{G2}G", [0, 0, 0], id="no other read"),
    pytest.param("--best", f"{G1} {G2} {G3}", f"TCACCG{G2} CACCG{G3} CACCG{G3}", [0, 1, 2], id="staggered"),
    pytest.param("--best", f"{G1} {G2} {G3}", f"CCG{G2} AAA{G3} TTT{G3}", [0, 1, 2], id="by position alone"),
    pytest.param("--best", "GATTACA TGTAATC CCCGGGA", "TGTAATC CCCGGGA", [0, 1, 1], id="by strand alone"),
    pytest.param("--kmers=6", "GGATCATTT GGATCACCC", "GGATCA GGATCATTT CACCCT TCACCC", [2, 3],
                 id="shared k-mers"),
    pytest.param("--kmers=6 --best", "GGATCATTT GGATCACCC", "GGATCA ATCATTT", [1, 0], id="are ties"),
])
def test_counts(flags, motifs, reads, counts):
    text = fasta(enumerate(reads.split()))
    table = seq("--counts", *flags.split(), "-p", motifs.replace(" ", ","), stdin=text)
    assert [int(row.split("\t")[1]) for row in table.text.splitlines()[1:]] == counts


def test_each_file_has_its_own_usual_place(tmp_path):
    (tmp_path / "guides").write_text(fasta(SHIFTED))
    for name, flank in ("a", "CACCG"), ("b", "CACC"):
        (tmp_path / name).write_text(fasta([("tie", f"CACCG{G2}"), ("clear", flank + G3)]))
    seq("--counts", "--best", "-f", "guides", "a", "b", cwd=tmp_path).expect(
        "patternName\ta\tb\ng1\t0\t1\ng2\t1\t0\ng3\t1\t1\n")


def test_the_best_matches_of_a_long_list_are_the_oracles(tmp_path):
    rng = random.Random(1)
    guides = [(f"g{n}", "".join(rng.choices("ACGT", k=20))) for n in range(300)]
    guides += [(f"near {name}", letters[:9] + "A" + letters[10:]) for name, letters in guides[:10]]
    reads = [(f"r{n}", "C" + "".join(rng.choice("ACGT") if rng.random() < 0.06 else letter
                                     for letter in rng.choice(guides[:12])[1]) + "T") for n in range(60)]
    (tmp_path / "guides").write_text(fasta(guides))
    search = Search(mismatches=2, best=True)
    seq(*search.flags(), "-f", tmp_path / "guides", stdin=fastq(reads)).expect(search.table(reads, guides))


def test_names_stay_text_in_the_table_of_counts(tmp_path):
    names = ['a "b', "=1+1", "-35 box", "5' end #2", "+cmd|x"]
    (tmp_path / "motifs").write_text("".join(f">{name}\nACG\n" for name in names))
    (tmp_path / "x\ty").write_text(">r\nACG\n")
    table = seq("--counts", "-f", "motifs", "x\ty", cwd=tmp_path).text
    assert list(csv.reader(io.StringIO(table), delimiter="\t")) == [["patternName", "x\ty"], *(
        [name, "1"] for name in ['a "b', "'=1+1", "'-35 box", "5' end #2", "'+cmd|x"])]


def test_names_stay_text_in_the_table_of_rows_and_stay_themselves_in_bed(tmp_path):
    (tmp_path / "motifs").write_text('>+Dox\nACG\n>"=1"\nACG\n')
    (tmp_path / "@in").write_text(">=A1\nACG\n")
    table = seq("-P", "--show-file", "-f", "motifs", "@in", cwd=tmp_path).text
    assert [(row[0], row[1], row[-1]) for row in csv.reader(io.StringIO(table), delimiter="\t")][1:] == [
        ("'=A1", "'+Dox", "'@in"), ("'=A1", '"=1"', "'@in")]
    assert seq("-P", "--bed", "-f", "motifs", "@in", cwd=tmp_path).text.startswith("=A1\t0\t3\t+Dox\t")


@pytest.mark.parametrize("form", [[], ["--bed"], ["--gtf"], ["--counts"], ["--records"], ["-o/dev/stdout"]])
def test_control_characters_are_escaped_on_a_terminal_only(form, tmp_path):
    (tmp_path / "motifs").write_text(">m\x1b[2J\nACG\n")
    (tmp_path / "in").write_bytes(">é\x1b]0;x\x07\x9b a\tb\r\nACG\r\n".encode())
    command = ["dowse-seq", *form, "-f", "motifs", "in"]
    piped = run(*command, cwd=tmp_path).text
    assert "\x1b" in piped
    escapes = {0x1b: r"\x1b", 0x07: r"\x07", 0x9b: r"\xc2\x9b"}
    on_terminal(*command, cwd=tmp_path).expect(piped.translate(escapes))


@pytest.mark.parametrize("flags, output", [
    ([], HEADING[:-1] + "\tmismatches\tfile\nr\tGATC\tGATC\t+\t1\t4\tGATT\t1\tin\n"),
    (["--bed"], "r\t0\t4\tGATC\t0\t+\t1\tin\n"),
    (["--gtf"], 'r\tdowse\tlocation\t1\t4\t0\t+\t.\tgene_id "GATC"; mismatches "1"; file "in"; \n')])
def test_further_columns(tmp_path, flags, output):
    (tmp_path / "in").write_text(">r\nGATT\n")
    seq("-P", "-m1", "-p", "GATC", "--show-file", "--show-mismatches", *flags, "in",
        cwd=tmp_path).expect(output)
