"""-o never replaces a user's own file by a slip, nor an earlier result with a partial one."""

import pytest
from seq_oracle import fasta, seq
from support.packing import gzipped
from support.programs import shell

GENOME = ">a\nACGT\n"
ROW = "a\t0\t3\tACG\t0\t+\n"
SEARCH = ["-P", "--bed", "-p", "ACG"]


@pytest.mark.parametrize("command", ["-o genome genome", "-o ./genome <genome", "genome >>genome",
                                     "--force -o genome genome"])
def test_an_input_is_never_overwritten(command, tmp_path):
    (tmp_path / "genome").write_text(GENOME)
    shell(f"dowse-seq -p AC {command}", tmp_path).expect(status=2, stderr_has="cannot also be the output")
    assert (tmp_path / "genome").read_text() == GENOME


@pytest.mark.parametrize("content", [
    b">b\nAC\n", b"\r\n>b\tone\ttwo\t3\t4\t5\r\nAC\r\n", b"@r\nAC\n+\nII\n", b";comment\n>b\nAC\n",
    gzipped(b"@r\nAC\n+\nII\n"), ">b\nAC\n".encode("utf-16"), ">b\nAC\n".encode("utf-8-sig"),
    b"LOCUS       X 2 bp\n", gzipped(b"BAM\1\0\0\0\0"), b"PK\3\4\0\0",
    b"GAATTC\n", b"gaattc\r\nGANTC\r\n", b"PEPTIDE\nMKLV\n", b"id,sequence\ng1,GATTACA\n", b"g1\tGATTACA\n",
    b"patternName\tpattern\ng1\tGATTACA\n", b"chr1\t1\t9\tg1\tGATTACA\t+\n", b"Notes on the screen.\n",
    b"\t\n\nname\n", b"%PDF-1.4\n", b"\x1f\x8b\x08\0damaged from the start",
], ids=repr)
def test_a_users_file_is_not_overwritten(content, tmp_path):
    (tmp_path / "first").write_bytes(content)
    seq(*SEARCH, "-o", "first", cwd=tmp_path, stdin=GENOME).expect("", 2, "--force")
    assert (tmp_path / "first").read_bytes() == content


def test_force_overwrites_a_users_file(tmp_path):
    (tmp_path / "first").write_text(GENOME)
    seq(*SEARCH, "--force", "-o", "first", cwd=tmp_path, stdin=GENOME).expect()
    assert (tmp_path / "first").read_text() == ROW


@pytest.mark.parametrize("name, form, motif", [
    ("out.tsv", [], "ACG"), ("out.gz", ["-M"], "GGG"), ("out.fa", ["--bed"], "ACG"),
    ("out.gz", ["--bed"], "GGG"), ("out.gz", ["--bed", "--show-file"], "ACG"), ("out.tsv", ["--gtf"], "ACG"),
    ("out.fa", ["--counts"], "GGG")])
def test_an_earlier_result_needs_no_force(name, form, motif, tmp_path):
    for _ in range(2):
        seq("-p", motif, *form, "-o", name, cwd=tmp_path, stdin=">@odd\nACGT\n").expect()


@pytest.mark.parametrize("content", ["", "\n"])
def test_an_empty_file_needs_no_force(content, tmp_path):
    (tmp_path / "out").write_text(content)
    seq(*SEARCH, "-o", "out", cwd=tmp_path, stdin=GENOME).expect()
    assert (tmp_path / "out").read_text() == ROW


@pytest.mark.parametrize("second, message", [("missing", "No such file"), ("cut", "ends inside")])
def test_a_failed_run_keeps_the_earlier_result_and_says_so(second, message, tmp_path):
    before = {"genome": GENOME, "cut": "@r\nACG\n+\nI", "out": ROW}
    for name, content in before.items():
        (tmp_path / name).write_text(content)
    result = seq(*SEARCH, "-o", "out", "genome", second, cwd=tmp_path)
    result.expect("", 2, message)
    assert "out: not written" in result.errors
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("command", ["-o *.fa", "-o a.fa c.fa", "-o r.fa b.fa --mates c.fa --mates-out a.fa"])
def test_selected_records_replace_no_sequences(command, tmp_path):
    for name in "abc":
        (tmp_path / f"{name}.fa").write_text(GENOME)
    shell(f"dowse-seq --records -p GGG {command}", tmp_path).expect("", 2, "--force")
    assert [path.read_text() for path in tmp_path.iterdir()] == [GENOME] * 3


def test_reads_that_an_earlier_run_wrote_need_force_too(tmp_path):
    (tmp_path / "reads.fa").write_text(GENOME + ">b\nGGGG\n")
    command = ["--records", "-o", "clean.fa", "reads.fa"]
    seq(*command, "-p", "ACG", cwd=tmp_path).expect()
    seq(*command, "-p", "GGG", cwd=tmp_path).expect("", 2, "--force")
    seq(*command, "-p", "GGG", "--force", cwd=tmp_path).expect()
    assert (tmp_path / "clean.fa").read_text() == ">b\nGGGG\n"


@pytest.mark.parametrize("inputs", [
    "one --mates ./one", "one --mates hard", "soft --mates one", "- --mates one <one", "pipe --mates pipe",
    "one two --mates two --mates one"])
def test_one_file_is_not_its_own_mates(inputs, tmp_path):
    setup = "tee one >two; ln one hard; ln -s one soft; mkfifo pipe"
    shell(f"{setup}; dowse-seq --records -p AC --mates-out o {inputs}", tmp_path, stdin=GENOME).expect(
        "", 2, "cannot hold both")
    assert not (tmp_path / "o").exists()


@pytest.mark.parametrize("outputs, message", [
    ("-o o --mates-out one", "cannot also be"), ("-o two --mates-out o", "cannot also be"),
    ("-o o --mates-out ./o", "same file"), ("--mates-out -", "same file"), ("--mates-out o >o", "same file")])
def test_the_outputs_of_a_pair_are_checked_before_either_is_written(outputs, message, tmp_path):
    for name in "one", "two":
        (tmp_path / name).write_text(GENOME)
    shell(f"dowse-seq --records -p AC one --mates two {outputs}", tmp_path).expect("", 2, message)
    assert sorted(filter(None, (path.read_text() for path in tmp_path.iterdir()))) == [GENOME, GENOME]


def test_a_stream_gets_the_rows_of_a_failed_run():
    seq(*SEARCH, "-o", "/dev/stdout", "missing", "-", stdin=GENOME).expect(ROW, 2, "No such file")


@pytest.mark.parametrize("length", [1, 1000000])
def test_a_failed_write_of_compressed_rows_is_reported(length, tmp_path):
    (tmp_path / "out.gz").symlink_to("/dev/full")
    seq("-p", "A", "-o", "out.gz", cwd=tmp_path, stdin=fasta([("a", "A" * length)])).expect(
        status=2, stderr_has="out.gz: No space left")


@pytest.mark.parametrize("suffix, program", [("gz", "gzip"), ("xz", "xz"), ("zst", "zstd"), ("bz2", "bzip2")])
def test_compressing_needs_no_other_program(suffix, program, tmp_path):
    script = (f"seq=$(type -p dowse-seq); PATH=. $seq {' '.join(SEARCH)} -o o.{suffix};"
              f"{program} -dc o.{suffix}")
    shell(script, tmp_path, stdin=GENOME).expect(ROW)
