"""Bad input gets status 2 and a message that says where the fault is."""

import pytest
from seq_oracle import HEADING, fasta, seq
from support.packing import gzipped

MALFORMED = [
    ("hello\n", "line 1: not FASTA or FASTQ"),
    ("\n\nACGT\n", "line 3: not FASTA or FASTQ"),
    (">a\nAC\nA1\n", "line 3: '1' in the sequence of 'a' is not a letter"),
    (">a\rAC\rA\0\r", "line 3: the byte 0x00 in the sequence of 'a'"),
    (">a\nAC>b\nAC\n", "line 2: '>' in the sequence of 'a' is not a letter; a header must begin its line"),
    ("@a\nAC\n+\nII\n@b\nAC\n+\nI", "line 8: the file ends inside the record 'b'"),
    ("@a\nAC\n+\nII\n@b\nAC\n", "line 6: the file ends inside the record 'b'"),
    ("@a\nAC\n+\nII\n@b", "line 5: the file ends inside the record 'b'"),
    ("@a\nAC\n@b\nAC\n+\nII\n", "line 3: the record 'a' has no '+' line"),
    ("@a\nAC\n+\nIII\n", "line 4: the quality of 'a' is not as long as its sequence of 2 letters"),
    ("@a\nAC\n+\nII\nAC\n", "line 5: expected the '@' of the record after 'a'"),
    (">" + "n" * 70000, "line 1: a name is longer than 65536 bytes"),
    (fasta([("a", "A" * 600000)]) + "%", "line 10002: '%'"),
]


def test_each_malformed_file_is_named_with_the_line(tmp_path):
    for number, (text, _) in enumerate(MALFORMED):
        (tmp_path / str(number)).write_text(text)
    result = seq("-p", "GGG", *map(str, range(len(MALFORMED))), cwd=tmp_path)
    errors = result.errors.splitlines()
    assert (result.status, len(errors)) == (2, len(MALFORMED))
    for number, (_, message) in enumerate(MALFORMED):
        assert errors[number].startswith(f"dowse-seq: {number}: {message}")


def test_rows_before_a_fault_and_from_other_files_are_kept(tmp_path):
    (tmp_path / "cut").write_text("@a\nGGG\n+\nIII\n@b\nAGGG\n+\nI")
    result = seq("--bed", "-p", "GGG", "cut", "missing", ".", "-", cwd=tmp_path, stdin=">c\nCCC\n")
    result.expect("a\t0\t3\tGGG\t0\t+\nb\t1\t4\tGGG\t0\t+\nc\t0\t3\tGGG\t0\t-\n", 2, "missing: No such file")
    assert len(result.errors.splitlines()) == 3


def test_a_truncated_compressed_file_is_an_error():
    packed = gzipped(b">a\nGGG\n")
    seq("-p", "TTA", stdin=packed[:-4]).expect(HEADING, 2, "(standard input): ")


@pytest.mark.parametrize("arguments, message", [
    ([], "no motif"),
    (["-p", ""], "the motif '' is empty"),
    (["-p", "AC1"], "the motif 'AC1' has '1'"),
    (["-p", "A.G"], "the motif 'A.G' has '.'"),
    (["-d", "-p", "ACZ"], "the motif 'ACZ' has 'Z', which is no IUPAC code for a base"),
    (["-p", "ACG,MKLEF"], "the motif 'MKLEF' has 'L', which is no IUPAC code for a base; a peptide needs -t"),
    (["-p", "GA*TC"], "the motif 'GA*TC' has '*'"),
    (["-p", "RRYY"], "the motif 'RRYY' has only IUPAC codes; give -d"),
    (["-d", "-p", "VIC-GATTACA-MGB"], "has '-'; remove it, with any dye's name"),
    (["--kmers", "4", "-p", "GANTC"], "the motif 'GANTC' has no 4 bases in a row; -d reads"),
    (["-m", "3", "-p", "AC"], "the motif 'AC' is shorter than the 3 mismatches allowed"),
    (["-m", "-1", "-p", "AC"], "-1"),
    (["-r", "-p", "AC"], "regular expressions are not supported"),
    (["-t", "peptide", "-p", "AC"], "protein"),
    (["--id-regexp", "x", "-p", "AC"], "--id-regexp: "),
    (["--alphabet-guess-seq-length", "9", "-p", "AC"], "--alphabet-guess-seq-length: "),
    (["-p", "AC", "-V"], "option '-V' needs a value"),
    (["-v", "-p", "AC"], "-v needs --records"),
    (["--records", "--counts", "-p", "AC"], "cannot be used together"),
    (["--records", "--bed", "-p", "AC"], "are for rows"),
    (["--records", "-w", "0", "-p", "AC"], "-w cannot"),
    (["--mates", "x", "--mates-out", "y", "-p", "AC"], "--mates needs --records"),
    (["--records", "--mates", "x", "-p", "AC"], "need each other"),
    (["--records", "--mates", "-", "--mates-out", "y", "-p", "AC"], "only once"),
    (["--kmers", "3", "-p", "ACGT,AC"], "the motif 'AC' has fewer than 3 letters"),
    (["--kmers", "0", "-p", "AC"], "less than 1"),
    *((["-R", region, "-p", "AC"], "-R: ") for region in ["5", "0:3", "4:2", "-3:4", "-1:-2", "a:b"]),
    (["-f", "-"], "standard input can be read only once"),
])
def test_a_search_that_makes_no_sense_prints_no_rows(arguments, message):
    seq(*arguments, stdin=">a\nACGT\n").expect(status=2, stderr_has=message)


@pytest.mark.parametrize("text, message", [
    ("\n", "motifs: holds no motif"),
    ("ACG\n\nA CG\n", "motifs: line 3: the motif 'A CG' has ' '"),
    (">a\nAC\n>b\n>c\nAC\n", "motifs: the motif 'b' is empty"),
    (">a\nAC\n>EcoRI\nG^AATTC\n", "motifs: line 4: '^' in the sequence of 'EcoRI'"),
    pytest.param("A" * 1000001, "is longer than 1000000 letters", id="too long"),
])
def test_a_faulty_motif_list(text, message, tmp_path):
    (tmp_path / "motifs").write_text(text)
    seq("-f", "motifs", cwd=tmp_path, stdin=">a\nACGT\n").expect(status=2, stderr_has=message)


@pytest.mark.parametrize("arguments, letters", [
    ("-p GAATTC", "CCGAA--TTCAA\n>d\nGAATTC"), ("-s --records -v -p GATTACA", "TGT..AATC"),
    ("--counts -m 1 -p GATTACA", "GAT----TACC")])
def test_gaps_that_hide_a_match_are_an_error(arguments, letters):
    seq(*arguments.split(), stdin=f">c\n{letters}\n").expect("", 2, "--literal-gaps")


def test_a_failed_write_is_reported():
    seq("-p", "AC", "-o", "/dev/full", stdin=">a\nACGT\n").expect(status=2, stderr_has="No space left")
