"""What matches, and how rows look."""
import random

import pytest
from seq_oracle import HEADING, fasta, places, reverse_complement, seq

WRAPPED = ">chr1 test\nCCGAT\nTACACTGTAATCG\n"


@pytest.mark.parametrize("flags, output", [
    ([], HEADING + "chr1\tGATTACA\tGATTACA\t+\t3\t9\tGATTACA\nchr1\tGATTACA\tGATTACA\t-\t11\t17\tGATTACA\n"),
    (["-MP"], HEADING.replace("\tmatched", "") + "chr1\tGATTACA\tGATTACA\t+\t3\t9\n"),
    (["--bed"], "chr1\t2\t9\tGATTACA\t0\t+\nchr1\t10\t17\tGATTACA\t0\t-\n"),
    (["--gtf", "--bed", "-P"], 'chr1\tdowse\tlocation\t3\t9\t0\t+\t.\tgene_id "GATTACA"; \n'),
    (["--bed", "-F", "-i", "-I", "--threads=1", "--only-positive-strand"], "chr1\t2\t9\tGATTACA\t0\t+\n"),
])
def test_layouts(flags, output):
    seq("-p", "GATTACA", *flags, stdin=WRAPPED).expect(output)


@pytest.mark.parametrize("arguments, letters, expected", [
    pytest.param("-p CTC", "CTCTCTC", "+1-3 +3-5 +5-7", id="self-overlap"),
    pytest.param("-p GGATCC", "AAGGATCCAA", "+3-8 -3-8", id="palindrome"),
    pytest.param("-p GATTACA", "CCGAT\n>b\nTACAC", "", id="never across records"),
    pytest.param("-m 1 -p GATTACA", "CCGATTAC\n>b\nTACAC", "", id="a record's end is no mismatch"),
    pytest.param("-p GATTACA", "CCgattACAC", "+3-9", id="soft-masked"),
    pytest.param("--case-sensitive -p GAT,gat", "gatGAtATC", "+1-3 -7-9", id="case-sensitive"),
    pytest.param("-c -p GATTACA", "ACACCCCGATT", "+8-14", id="circular"),
    pytest.param("-c -m 1 -p TGTAATC", "ACACCCCGATT", "-8-14", id="circular, minus strand"),
    pytest.param("-cP -p ACGACG,ACGACGA", "ACG", "+1-6", id="twice round at most"),
    pytest.param("-m 1 -p GATTACC", "CCGATTACAC", "+3-9", id="mismatch"),
    pytest.param("-P -m 2 -p AC", "GGG", "+1-2 +2-3", id="every letter may mismatch"),
    pytest.param("-Pd -p GANT", "GGACTGGANT", "+2-5 +7-10", id="N matches N"),
    pytest.param("-Pd -p CDC", "CRCYCNC-C", "+1-3", id="a code matches the codes it covers"),
    pytest.param("-P -p GANT", "GGACTGGANT", "+2-5 +7-10", id="codes among bases need no -d"),
    pytest.param("-P --no-degenerate -p GANT", "GGACTGGANT", "+7-10", id="--no-degenerate"),
    pytest.param("-P -p NN,GN", "GANNC", "+1-2 +3-4", id="Ns alone find Ns, beside a motif with a code"),
    pytest.param("-Pd -p NN", "GAN", "+1-2 +2-3", id="and with -d any bases"),
    pytest.param("--case-sensitive -p GNU,anu", "GATGaTacu", "+1-3 +7-9 -7-9", id="codes keep case"),
    pytest.param("-p MAK", "MAKAAGLE", "+1-3", id="a peptide has no codes for bases"),
    pytest.param("-p CXXC,XX", "MCLECXX", "+2-5 +6-7", id="codes among residues need no -d"),
    pytest.param("-p CUC", "MCTCLECUC", "+7-9", id="selenocysteine is no threonine"),
    pytest.param("-P --kmers 4 -p GAUUNNNNACA", "CCGATTCNNNN", "+3-6", id="k-mers with an N are left out"),
    pytest.param("--literal-gaps -p GAATTC,GAA-T", "GAA-TTC", "+1-5 -3-7", id="--literal-gaps"),
    pytest.param("-P -p GAATTC", "--CCGAATTCAA-GG", "+5-10", id="gaps that hide no match"),
    pytest.param("-p GAATTC", "GAA-\n>d\n-TTC", "", id="gaps join no records"),
    pytest.param("-Pd -m 1 -p GRTTACC", "CCGATTACAC", "+3-9", id="codes with mismatches"),
    pytest.param("-p GAUUACA", "GAUUACACUGUAAUC", "+1-7 -9-15", id="RNA"),
    pytest.param("-p GATTACA", "GAUUACACUGUAAUC", "+1-7 -9-15", id="T is U"),
    pytest.param("-p GAUUACA", "GATTACACTGTAATC", "+1-7 -9-15", id="U is T"),
    pytest.param("--no-degenerate -p GAUUACA", "GATTACACTGTAATC", "", id="but not with --no-degenerate"),
    pytest.param("-p ACG", "MKLVEEQACGT", "+8-10", id="protein has one strand"),
    pytest.param("-t protein -p ACG", "ACGT", "+1-3", id="the type can be named"),
    pytest.param("-d -p JXZB", "MLKENIWQD*", "+2-5 +6-9", id="codes for residues"),
    pytest.param("-p GAT", "ATC" + "A" * 100 + "E" + "X" * 100, "-1-3", id="a stray letter makes no protein"),
    pytest.param("-p GAUUACA", "." * 300000 + "GGAUUACAGGUGUAAUCC", "+300002-300008 -300011-300017",
                 id="leading gaps do not make RNA DNA"),
    pytest.param("-p GAUU", "N" * 5000000 + "CAAUC", "-5000002-5000005", id="nor do leading Ns"),
    pytest.param("-p GAUU", "N\n>b\n" * 200 + "CAAUC", "-2-5", id="nor records of Ns"),
    pytest.param("-p ACG", "X" * 20000 + "-" * 20000 + "MEELCGT", "", id="leading Xs give protein no strand"),
    pytest.param("-p MEE", "X" * 400000 + "MEE", "+400001-400003", id="nor refuse a peptide"),
    pytest.param("-p GGATICTT", "AAGGATCCTTGAAGAATCC", "-1-8 +3-10 -12-19", id="inosine"),
    pytest.param("-P -V 0 -w 60 -p ACG", "ACGT", "+1-3", id="seqkit's needless flags"),
    pytest.param("-G -p AAA", "AAAAAAAGTTTTTTT", "+1-3 +4-6 -10-12 -13-15", id="-G follows each strand"),
    pytest.param("-G -p AAA", "AAAA\n>b\nAAA", "+1-3 +1-3", id="-G starts again in each record"),
    pytest.param("-G -m 1 -P -p AAA", "AAAA", "+1-3", id="-G with -m"),
    pytest.param("-p ACGT,AC,CG,A -p AC", "ACGT", "+1-1 +1-2 +1-4 -1-4 +2-3 -2-3 -3-4 -4-4", id="order"),
])
def test_places(arguments, letters, expected):
    assert places(*arguments.split(), stdin=f">a\n{letters}\n") == expected.split()


def test_letters_print_as_they_stand():
    seq("-d", "-p", "gAyN", stdin=">c\nGatRCRaTc\n").expect(
        HEADING + "c\tgAyN\tgAyN\t+\t1\t4\tGatR\nc\tgAyN\tgAyN\t-\t6\t9\tgAtY\n")


def test_a_whole_gene_is_found_on_both_strands_and_across_batches(tmp_path):
    rng = random.Random(1)
    gene, filler = ("".join(rng.choices("ACGT", k=size)) for size in (30000, 240000))
    changed = gene[:15000] + "N" + gene[15001:]
    genome = gene[100:] + filler + reverse_complement(changed) + gene[:100]
    (tmp_path / "genome").write_text(fasta([("c", genome)]))
    assert places("-c", "-p", gene, tmp_path / "genome") == ["+299901-329900"]
    assert places("-m", "1", "-p", gene, tmp_path / "genome") == ["-269901-299900"]
    assert places("-cd", "-p", changed, tmp_path / "genome") == ["-269901-299900", "+299901-329900"]


@pytest.mark.parametrize("middle, expected", [("C", ["+50001-70006"]), ("N", ["+50001-70006"]), ("-", [])])
def test_a_motif_of_many_ns(middle, expected):
    text = fasta([("c", "C" * 50000 + "GAT" + "C" * 9999 + middle + "C" * 10000 + "TTA" + "C" * 50000)])
    assert places("-d", "-p", "GAT" + "N" * 20000 + "TTA", stdin=text) == expected
