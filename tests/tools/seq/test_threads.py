"""Inputs of many batches: neither threads nor the way bytes arrive change the output."""
import gzip
import random
import re
import subprocess

import pytest
from seq_oracle import fasta, fastq, reverse_complement, seq
from support.packing import gzipped
from support.programs import shell


@pytest.fixture(scope="module")
def records():
    """The first record spans three chunks, and the short records fill more than one."""
    rng = random.Random(1)
    sizes = [550000, 0, *(rng.randrange(200) for _ in range(3000))]
    return [(f"r{number}", "".join(rng.choices("ACGT", k=size))) for number, size in enumerate(sizes)]


@pytest.mark.parametrize("flags, expression, threads_on_pipe", [
    ("-p GATTA", "(?=GATTA)", "1"), ("-cd -p GNTTR", "(?=G.TT[AG])", "3"), ("-G -p AAAAA", "AAAAA", "3")])
def test_rows_are_those_of_a_regular_expression(flags, expression, threads_on_pipe, records, tmp_path):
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
    seq("--bed", "-j5", *flags.split(), tmp_path / "genome").expect("".join(expected))
    seq("--bed", "-j", threads_on_pipe, *flags.split(), stdin=text).expect("".join(expected))


@pytest.mark.parametrize("threads, motif, huge_size", [
    ("5", "-p GATTA", 4500000), ("5", "--kmers=5 -p GATTANTAATC", 0), ("1", "-p GATTA", 0)])
def test_pairs_are_selected_and_counted_in_order(threads, motif, huge_size, records, tmp_path):
    """The huge record makes its batch so large that it must wait for its turn to grow."""
    first = [*records, ("huge", "C" * huge_size + "GATTAC"), *records[1:]]
    second = [(name, letters[:20][::-1]) for name, letters in first]
    (tmp_path / "1").write_text(fastq(first))
    (tmp_path / "2").write_bytes(gzipped(fasta(second).encode(), 1))
    held = [[bool(re.search("GATTA|TAATC", letters)) for _, letters in side] for side in (first, second)]
    flags = ["-j", threads, *motif.split()]
    seq("--records", *flags, "1", "--mates=2", "-o", "o1.gz", "--mates-out=o2", cwd=tmp_path).expect()
    one, two = ([record for record, *found in zip(side, *held) if any(found)] for side in (first, second))
    assert gzip.decompress((tmp_path / "o1.gz").read_bytes()).decode() == fastq(one)
    assert (tmp_path / "o2").read_text() == fasta(two)
    seq("--counts", *flags, "1", "2", cwd=tmp_path).expect(
        f"patternName\t1\t2\n{flags[-1]}\t{sum(held[0])}\t{sum(held[1])}\n")


@pytest.mark.parametrize("one, two, source", [
    ("/1", "/2", "-j5 reads"), (" 1:N:0", " 2:N:0", "-j1 reads"), (" 1:N:0", " 2:N:0", "-j5 < <(cat reads)")])
def test_no_batch_parts_interleaved_mates(one, two, source, records, tmp_path):
    pairs = [[(name + one, letters), (name + two, letters[::-1])] for name, letters in records + records[1:]]
    (tmp_path / "reads").write_text(fastq(read for pair in pairs for read in pair))
    clean = [pair for pair in pairs if not any(re.search("GATTA|TAATC", letters) for _, letters in pair)]
    shell(f"dowse-seq --records -v -p GATTA {source}", tmp_path).expect(
        fastq(read for pair in clean for read in pair))


def write_mates(folder, megabytes):
    """Makes the files 1 and 2, and the pipes a and b. A pipe's queue is full at 2 MB, and spills at 8 MB."""
    for mate, letters in ("1", "GATT"), ("2", "CCCC"):
        reads = ((f"r{n}/{mate}", letters + "C" * 2500) for n in range(200 * megabytes))
        (folder / mate).write_text(fastq(reads))
    shell("mkfifo a b", folder).expect()


@pytest.mark.parametrize("megabytes, writer", [
    (10, "cat 1 >a; cat 2 >b"), (3, "cat 2 >b; cat 1 >a"), (3, "exec 4>b 3>a; cat 1 >&3; cat 2 >&4"),
    (3, "exec 3>a 4>b; cat 2 >&4 & cat 1 >&3; wait")])
def test_mates_come_from_pipes_in_any_order(megabytes, writer, tmp_path):
    write_mates(tmp_path, megabytes)
    shell(f"timeout 60 bash -c '{writer}' & timeout 60 dowse-seq --records -p GATT a --mates b -o o1 "
          "--mates-out o2 && cmp 1 o1 && cmp 2 o2", tmp_path).expect()


@pytest.mark.parametrize("megabytes, first, reader", [
    (10, "a", "cat a >o1; cat b >o2"), (3, "a", "cat b >o2; cat a >o1"),
    (3, "a", "cat b >o2 & cat a >o1; wait"), (3, "a", "exec 4<b 3<a; cat <&3 >o1; cat <&4 >o2"),
    (3, "-", "cat >o1; cat b >o2"), (3, "-", "cat b >o2; cat >o1")])
def test_mates_go_to_pipes_in_any_order(megabytes, first, reader, tmp_path):
    write_mates(tmp_path, megabytes)
    shell(f"set -o pipefail; dowse-seq --records -p GATT 1 --mates 2 -o {first} --mates-out b |"
          f"timeout 60 bash -c '{reader}' && cmp 1 o1 && cmp 2 o2", tmp_path).expect()


def test_a_pipe_for_output_may_be_opened_after_that_for_input(tmp_path):
    (tmp_path / "1").write_text(fastq([("r", "GATT")]))
    shell("mkfifo a b; timeout 60 dowse-seq --records -p GATT 1 --mates a -o o1 --mates-out b &"
          "timeout 60 bash -c 'cat 1 >a; cat b'; wait $!", tmp_path).expect(fastq([("r", "GATT")]))


def test_mates_out_of_step_end_the_run_while_their_pipes_are_still_written(tmp_path):
    write_mates(tmp_path, 4)
    shell("timeout 60 tee a <1 | timeout 60 tail -n+5 >b & timeout 60 dowse-seq --records -p GATT a "
          "--mates b --mates-out o2", tmp_path).expect("", 2, "out of step")


def test_rows_that_outgrow_their_buffers_stay_in_order(tmp_path):
    (tmp_path / "genome").write_text(fasta([("c", ("A" * 20000 + "C" * 50000) * 5)]))
    expected = "".join(f"c\t{at}\t{at + 1}\tA\t0\t+\n" for at in range(350000) if at % 70000 < 20000)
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
