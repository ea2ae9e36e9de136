"""On seeded reads, the same records are chosen as by seqkit grep and by BBDuk."""
import random

import pytest
from seq_oracle import fasta, fastq, reverse_complement, seq
from support.programs import run


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Paired reads, of which some hold a part of the bait, on either strand and with errors."""
    rng = random.Random(1)
    folder = tmp_path_factory.mktemp("reads")
    bait = "".join(rng.choices("ACGT", k=20000))

    def read():
        letters = rng.choices("ACGT", k=100)
        size, at, source = rng.randrange(15, 50), rng.randrange(50), rng.randrange(len(bait) - 50)
        if rng.random() < 0.3:
            letters[at:at + size] = bait[source:source + size]
        letters[rng.randrange(100)] = rng.choice("ACGTN")
        return rng.choice([str, reverse_complement])("".join(letters))

    (folder / "bait.fa").write_text(fasta([("one", bait[:9000]), ("two", bait[9000:].lower())]))
    (folder / "motifs.txt").write_text("".join(bait[at:at + 20] + "\n" for at in range(0, len(bait), 100)))
    for mate in "12":
        (folder / f"{mate}.fq").write_text(fastq((f"r{n}/{mate}", read()) for n in range(4000)))
    return folder


@pytest.mark.parametrize("flags", ["", "-v", "-P", "-m 1", "-R 1:40", "-R -45:-1", "-R 10:-30 -m 2", "-d"])
def test_seqkit_grep(folder, flags):
    motifs = ["-p", "GANTCRYA"] if flags == "-d" else ["-f", "motifs.txt"]
    # With mismatches, seqkit is slow, so it gets only the first 500 reads.
    reads = "".join((folder / "1.fq").read_text().splitlines(keepends=True)[:2000 if "-m" in flags else None])
    theirs = run("seqkit", "grep", "-s", "-j1", *flags.split(), *motifs, cwd=folder, stdin=reads)
    assert theirs.status == 0 and theirs.text.count("\n") > 8
    seq("--records", *flags.split(), *motifs, cwd=folder, stdin=reads).expect(theirs.text)


@pytest.mark.parametrize("k", [21, 31])
def test_bbduk(folder, tmp_path, k):
    outputs = [f"{flag}={tmp_path}/{flag}.fq" for flag in ["outm", "outm2", "out", "out2"]]
    assert run("bbduk.sh", "-Xmx400m", "in=1.fq", "in2=2.fq", "ref=bait.fa", f"k={k}", "mm=f", "ordered=t",
               "forbidn=t", "qin=33", "changequality=f", *outputs, cwd=folder).status == 0
    for flags, name in ([], "outm"), (["-v"], "out"):
        expected = (tmp_path / f"{name}.fq").read_text()
        assert expected.count("\n") > 1000
        seq("--records", *flags, f"--kmers={k}", "-f", "bait.fa", "1.fq", "--mates=2.fq", "--mates-out",
            tmp_path / "mates", "--force", cwd=folder).expect(expected)
        assert (tmp_path / "mates").read_text() == (tmp_path / f"{name}2.fq").read_text()
