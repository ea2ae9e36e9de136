"""Memory stays bounded on huge records, dense matches and long lists."""
import random

import pytest
from seq_oracle import fasta
from support.programs import peak_megabytes

BOUND = 100


def test_a_chromosome_of_more_than_four_billion_bases_on_one_line(tmp_path):
    (tmp_path / "part").write_text("ACGT" * 2**22)
    script = "{ printf '>c\\nTACA'; cat $(yes part | head -n 257); echo GAT; } | dowse-seq -c --bed -pGATTACA"
    result, megabytes = peak_megabytes("bash", "-c", script, cwd=tmp_path)
    begin = 4 + 257 * 2**24
    result.expect(f"c\t{begin}\t{begin + 7}\tGATTACA\t0\t+\n")
    assert megabytes < BOUND


@pytest.mark.parametrize("flags, record, records, least, most", [
    ("-d -p N,NN", "T" * 3000000, 1, 11999998, 11999998),
    # A run this long is decided in parts, and each may leave out one letter.
    ("-G -p A,AA", "T" * 3000000, 1, 4499900, 4500000),
    ("-cG -p A", "A", 3000000, 3000000, 3000000),
], ids=["codes", "one endless run", "tiny records"])
def test_a_match_at_every_position_with_many_threads(flags, record, records, least, most, tmp_path):
    (tmp_path / "genome").write_text(fasta([("c", record)]) * records)
    script = f"dowse-seq -j 64 --bed {flags} genome | wc -l"
    result, megabytes = peak_megabytes("bash", "-c", script, cwd=tmp_path)
    assert least <= int(result.text) <= most
    assert megabytes < BOUND


def test_millions_of_ties_from_a_pipe_wait_for_the_one_read_that_settles_them(tmp_path):
    """Held in memory, the ties would take 72 MB."""
    script = (r"{ yes $'>r\nCACCGATTACAC' | head -n 6000000; printf '>r\nCACCGTTTGGGG\n'; } |"
              "dowse-seq --counts --best -j4 -p GATTACA,ATTACAC,TTTGGGG")
    result, megabytes = peak_megabytes("bash", "-c", script, cwd=tmp_path)
    result.expect("patternName\t(standard input)\nGATTACA\t0\nATTACAC\t3000000\nTTTGGGG\t1\n")
    assert megabytes < BOUND / 2


def test_a_million_motifs(tmp_path):
    text = "".join(random.Random(1).choices("ACGT", k=1000030))
    (tmp_path / "motifs").write_text("".join(text[at:at + 31] + "\n" for at in range(1000000)))
    result, megabytes = peak_megabytes("dowse-seq", "--bed", "-f", "motifs", cwd=tmp_path,
                                       stdin=fasta([("c", text[500000:500100])]))
    result.expect("".join(f"c\t{at}\t{at + 31}\t{text[500000 + at:500031 + at]}\t0\t+\n" for at in range(70)))
    assert megabytes < BOUND + 300


def test_a_bait_of_twenty_million_bases(tmp_path):
    size = 20_000_000
    bait = random.Random(1).randbytes(size).translate(b"ACGT" * 64).decode()
    (tmp_path / "bait").write_text(f">b\n{bait}\n")
    reads = [("in", bait[-31:]), ("out", bait[-30:] + "N")]
    result, megabytes = peak_megabytes("dowse-seq", "--records", "--kmers=31", "-f", "bait", cwd=tmp_path,
                                       stdin=fasta(reads))
    result.expect(fasta(reads[:1]))
    assert megabytes < 16 * size / 2**20
