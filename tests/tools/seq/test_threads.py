"""Inputs of many batches: neither threads nor the way bytes arrive change the output."""
import gzip
import random
import re
import subprocess

import pytest
from seq_oracle import fasta, fastq, reverse_complement, seq
from support.programs import shell


@pytest.fixture(scope="module")
def records():
    rng = random.Random(1)
    sizes = [900000, 0, *(rng.randrange(200) for _ in range(3000)), 400000]
    return [(f"r{number}", "".join(rng.choices("ACGT", k=size))) for number, size in enumerate(sizes)]


@pytest.mark.parametrize("flags, expression", [
    ("-p GATTA", "(?=GATTA)"), ("-cd -p GNTTR", "(?=G.TT[AG])"), ("-G -p AAAAA", "AAAAA")])
def test_rows_are_those_of_a_regular_expression(flags, expression, records, tmp_path):
    motif = flags.split()[-1]
    expected = []
    for name, letters in records:
        text = letters + letters[:4] if "-cd" in flags else letters
        found = [(match.start(), "+") for match in re.finditer(expression, text)]
        other = reverse_complement(text)
        found += [(len(text) - 5 - match.start(), "-") for match in re.finditer(expression, other)]
        expected += [f"{name}\t{at}\t{at + 5}\t{motif}\t0\t{strand}\n" for at, strand in sorted(found)]
    text = fasta(records)
    (tmp_path / "genome").write_text(text)
    for threads in "1", "5":
        seq("--bed", "-j", threads, *flags.split(), tmp_path / "genome").expect("".join(expected))
    seq("--bed", "-j3", *flags.split(), stdin=text).expect("".join(expected))


@pytest.mark.parametrize("threads", ["1", "5"])
def test_pairs_are_selected_and_counted_in_order(threads, records, tmp_path):
    huge = ("huge", "C" * 9000000 + "GATTAC")
    first = [*records, huge, *records[1:-1] * 4]
    second = [(name, letters[:20][::-1]) for name, letters in first]
    (tmp_path / "1").write_text(fastq(first))
    (tmp_path / "2").write_bytes(gzip.compress(fasta(second).encode(), 1))
    held = [[bool(re.search("GATTA|TAATC", letters)) for _, letters in side] for side in (first, second)]
    for flags in ["-p", "GATTA"], ["--kmers=5", "-p", "GATTANTAATC"]:
        seq("--records", "-j", threads, *flags, "1", "--mates=2",
            "-o", "o1.gz", "--mates-out=o2", "--force", cwd=tmp_path).expect()
        one, two = ([record for record, *found in zip(side, *held) if any(found)] for side in (first, second))
        assert gzip.decompress((tmp_path / "o1.gz").read_bytes()).decode() == fastq(one)
        assert (tmp_path / "o2").read_text() == fasta(two)
        seq("--counts", "-j", threads, *flags, "1", "2", cwd=tmp_path).expect(
            f"patternName\t1\t2\n{flags[-1]}\t{sum(held[0])}\t{sum(held[1])}\n")


@pytest.mark.parametrize("threads", ["1", "5"])
@pytest.mark.parametrize("one, two", [("/1", "/2"), (" 1:N:0", " 2:N:0")])
def test_no_batch_parts_interleaved_mates(threads, one, two, records, tmp_path):
    pairs = [[(name + one, letters), (name + two, letters[::-1])] for name, letters in records * 3]
    (tmp_path / "reads").write_text(fastq(read for pair in pairs for read in pair))
    clean = [pair for pair in pairs if not any(re.search("GATTA|TAATC", letters) for _, letters in pair)]
    for source in "reads", "< <(cat reads)":
        shell(f"dowse-seq --records -v -j {threads} -p GATTA {source}", tmp_path).expect(
            fastq(read for pair in clean for read in pair))


@pytest.fixture(name="mates")
def mates_in_files(tmp_path):
    """Each file is larger than the memory that a pipe's queue has."""
    for mate, letters in ("1", "GATT"), ("2", "CCCC"):
        (tmp_path / mate).write_text(fastq((f"r{n}/{mate}", letters * 250) for n in range(6000)))
    shell("mkfifo a b", tmp_path).expect()
    return tmp_path


@pytest.mark.parametrize("writer", [
    "cat 1 >a; cat 2 >b", "cat 2 >b; cat 1 >a", "exec 4>b 3>a; cat 1 >&3; cat 2 >&4",
    "exec 3>a 4>b; cat 2 >&4 & cat 1 >&3; wait"])
def test_mates_come_from_pipes_in_any_order(writer, mates):
    shell(f"timeout 60 bash -c '{writer}' & timeout 60 dowse-seq --records -p GATT a --mates b -o o1 "
          "--mates-out o2 && cmp 1 o1 && cmp 2 o2", mates).expect()


@pytest.mark.parametrize("first, reader", [
    ("a", "cat a >o1; cat b >o2"), ("a", "cat b >o2; cat a >o1"), ("a", "cat b >o2 & cat a >o1; wait"),
    ("a", "exec 4<b 3<a; cat <&3 >o1; cat <&4 >o2"),
    ("-", "cat >o1; cat b >o2"), ("-", "cat b >o2; cat >o1")])
def test_mates_go_to_pipes_in_any_order(first, reader, mates):
    shell(f"set -o pipefail; dowse-seq --records -p GATT 1 --mates 2 -o {first} --mates-out b |"
          f"timeout 60 bash -c '{reader}' && cmp 1 o1 && cmp 2 o2", mates).expect()


def test_a_pipe_for_output_may_be_opened_after_that_for_input(tmp_path):
    (tmp_path / "1").write_text(fastq([("r", "GATT")]))
    shell("mkfifo a b; timeout 60 dowse-seq --records -p GATT 1 --mates a -o o1 --mates-out b &"
          "timeout 60 bash -c 'cat 1 >a; cat b'; wait $!", tmp_path).expect(fastq([("r", "GATT")]))


def test_mates_out_of_step_end_the_run_while_their_pipes_are_still_written(mates):
    shell("timeout 60 tee a <1 | timeout 60 tail -n+5 >b & timeout 60 dowse-seq --records -p GATT a "
          "--mates b --mates-out o2", mates).expect("", 2, "out of step")


def test_rows_that_outgrow_their_buffers_stay_in_order(tmp_path):
    (tmp_path / "genome").write_text(fasta([("c", ("A" * 50000 + "C" * 200000) * 5)]))
    expected = "".join(f"c\t{at}\t{at + 1}\tA\t0\t+\n" for at in range(1250000) if at % 250000 < 50000)
    seq("--bed", "-j16", "-p", "A", tmp_path / "genome").expect(expected)


def test_rows_appear_while_the_pipe_is_still_open():
    command = ["dowse-seq", "--bed", "-p", "GGG"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        child.stdin.write(fasta([("a", "GGG" + "A" * 20000)]).encode())
        child.stdin.flush()
        assert child.stdout.readline() == b"a\t0\t3\tGGG\t0\t+\n"


def test_a_closed_pipe_ends_an_endless_search_quietly(tmp_path):
    shell("{ echo '>c'; yes ACGT; } 2>/dev/null | dowse-seq --bed -p ACG | head -n1", tmp_path).expect(
        "c\t0\t3\tACG\t0\t+\n")
