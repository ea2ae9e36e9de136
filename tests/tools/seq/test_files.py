"""Sequences and motif lists give the same rows however they were saved."""
import bz2
import lzma

import pytest
from seq_oracle import HEADING, Search, fasta, fastq, places, seq
from support.packing import bgzf_block, gzipped, zipped
from support.programs import run

RECORDS = [("a", "CCGATTACACTGTAATCG"), ("empty", ""), ("b", "gattaca")]
TABLE = Search().table(RECORDS, [("GATTACA", "GATTACA")])

SAVINGS = {
    "plain": str.encode,
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "trailing blanks": lambda text: text.replace("\n", " \t\n").encode(),
    "no final newline": lambda text: text[:-1].encode(),
    "UTF-8 mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "gzip members": lambda text: gzipped(text[:9].encode()) + gzipped(text[9:].encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "lzma": lambda text: lzma.compress(text.encode(), lzma.FORMAT_ALONE),
    "gzip twice": lambda text: gzipped(gzipped(text.encode())),
    "bzip2": lambda text: bz2.compress(text.encode()),
}


def test_sequences_however_saved(tmp_path):
    for saving, save in SAVINGS.items():
        (tmp_path / f"{saving}.fa").write_bytes(save(fasta(RECORDS, 5)))
        (tmp_path / f"{saving}.fq").write_bytes(save(fastq(RECORDS)))
    files = sorted(path.name for path in tmp_path.iterdir())
    heading, *rows = TABLE.splitlines()
    seq("--show-file", "-p", "GATTACA", *files, cwd=tmp_path).expect(
        f"{heading}\tfile\n" + "".join(f"{row}\t{file}\n" for file in files for row in rows))


@pytest.mark.parametrize("saving", ["CR", "UTF-16", "gzip members"])
def test_sequences_from_a_pipe_however_saved(saving):
    seq("-p", "GATTACA", stdin=SAVINGS[saving](fasta(RECORDS, 5))).expect(TABLE)


def test_motif_lists_however_saved(tmp_path):
    """Each saving has a plain list and a FASTA file, with motifs of their own."""
    flags, expected = [], "patternName\t(standard input)\n"
    for number, (saving, save) in enumerate(SAVINGS.items()):
        absent = "GGGGGG" + "C" * number
        (tmp_path / f"{saving}.txt").write_bytes(save(f"{absent}\n{absent}A\n"))
        (tmp_path / f"{saving}.fa").write_bytes(save(f">{saving}\nGAT\nTACA\n>other {saving}\nGGGGGG\n"))
        flags += ["-f", f"{saving}.txt", "-f", f"{saving}.fa"]
        expected += f"{absent}\t0\n{absent}A\t0\n{saving}\t2\nother {saving}\t0\n"
    seq("--counts", *flags, cwd=tmp_path, stdin=fasta(RECORDS)).expect(expected)


@pytest.mark.parametrize("text, encoding", [
    (fasta(RECORDS), "utf-16le"), (fastq(RECORDS), "utf-16be"), ("\n" + fasta(RECORDS), "utf-32le")
], ids=["FASTA", "FASTQ", "a blank line first"])
def test_text_with_nul_bytes_is_refused_until_its_encoding_is_named(text, encoding):
    seq("-p", "GATTACA", stdin=text.encode(encoding)).expect(status=2, stderr_has="--encoding")
    seq("-p", "GATTACA", "--encoding", encoding, stdin=text.encode(encoding)).expect(TABLE)


def test_a_fallback_encoding_serves_mixed_files(tmp_path):
    for encoding in "cp1252", "utf-8":
        (tmp_path / encoding).write_bytes(">Köln\nGATTACA\n".encode(encoding))
    found = seq("-p", "GATTACA", "--bed", "--fallback-encoding=latin1", *tmp_path.iterdir())
    found.expect("Köln\t0\t7\tGATTACA\t0\t+\n" * 2)


def test_a_cut_bgzf_file_gives_no_counts():
    cut = bgzf_block(fasta(RECORDS).encode())
    seq("--counts", "-s", "-p", "GATTACA", stdin=cut).expect("", 2, "BGZF")
    seq("-p", "GATTACA", stdin=cut + bgzf_block(b"")).expect(TABLE)


def test_an_archive_is_refused(tmp_path):
    (tmp_path / "a.zip").write_bytes(zipped({"a.fa": fasta(RECORDS)}))
    seq("-p", "GATTACA", tmp_path / "a.zip").expect(status=2, stderr_has="line 1: not FASTA or FASTQ")


@pytest.mark.parametrize("text", [
    "@r\nGATTACA\n+\n@GATTAC\n", "@r\nGAT\nTACA\n+r\n@GAT\n+AC\n", "; old\n>r\nGAT\n; comment\nTAC\n"])
def test_only_sequence_lines_are_searched(text):
    assert places("-p", "GATTAC", stdin=text) == ["+1-6"]


def test_an_empty_file_gives_the_heading():
    seq("-p", "ACG").expect(HEADING)


def test_motifs_that_share_a_name_or_letters_are_all_searched(tmp_path):
    (tmp_path / "motifs").write_text(">m\nGGA\n>m\nACT\n>twin of m\nGGA\n>m\nGGA\n")
    seq("-P", "--bed", "-f", tmp_path / "motifs", "-p", "GGA", stdin=">c\nGGACT\n").expect(
        "c\t0\t3\tGGA\t0\t+\nc\t0\t3\tm\t0\t+\nc\t0\t3\ttwin of m\t0\t+\nc\t2\t5\tm\t0\t+\n")


def test_names_cannot_break_columns_or_attributes(tmp_path):
    (tmp_path / "motifs").write_text('>a\t"b"\nGGA\n')
    seq("--gtf", "-f", tmp_path / "motifs", stdin="> c\td\nGGA\n").expect(
        'c\tdowse\tlocation\t1\t3\t0\t+\t.\tgene_id "a %22b%22"; \n')


def test_several_files_share_one_heading_and_are_each_judged_alone(tmp_path):
    (tmp_path / "protein").write_text(">p\nEEACGT\n")
    assert places("-p", "ACG", tmp_path / "protein", "-", stdin=">d\nACGT\n") == ["+3-5", "+1-3", "-2-4"]


@pytest.mark.parametrize("name, reader", [
    ("out", "cat"), ("out.gz", "zcat"), ("out.xz", "xzcat"), ("out.zst", "zstd -dc"), ("out.bz2", "bzcat")])
def test_output_to_a_file_is_compressed_as_its_name_says(name, reader, tmp_path):
    seq("-p", "GATTACA", "-o", tmp_path / name, stdin=fasta(RECORDS)).expect()
    run(*reader.split(), tmp_path / name).expect(TABLE)
