"""Seeded random searches, against the naive oracle, seqkit and bedtools."""
import random
from dataclasses import replace

import pytest
from seq_oracle import CODE_FLAGS, Search, fasta, fastq, reverse_complement, seq
from support.programs import run

LETTERS = {"dna": ["AT", "ACGT", "ACGTacgt", "ACGTACGTACGTNRYKMSWBDHVn-"], "rna": ["AU", "ACGUacguN"],
           "protein": ["EQLIDN", "ACDEFGHIKLMNPQRSTVWYBZJX*elq"]}
CODES = {"dna": "NNRYSWKMBDHVUT", "rna": "NNRYSWKMBDHVUT", "protein": "XXBZJ"}


def random_records(rng, alphabet, sizes):
    return [(f"r{number}", "".join(rng.choices(alphabet, k=size))) for number, size in enumerate(sizes)]


def random_motifs(rng, records, changes, shortest, count):
    """Cuts motifs from the records, and changes some of their letters to those of `changes`."""
    text = "".join(letters for _, letters in records)
    motifs = []
    for number in range(count):
        size = shortest + rng.randrange(rng.choice([3, 8, 30]))
        begin = rng.randrange(len(text) - size)
        letters = (rng.choice(changes) if rng.random() < 0.1 else old for old in text[begin:begin + size])
        motifs.append((f"m{number}", "".join(letters)))
    return motifs


@pytest.mark.parametrize("seed", range(200))
def test_the_table_is_the_oracles(seed, tmp_path):
    rng = random.Random(seed)
    molecule = rng.choice(["dna", "dna", "rna", "protein"])
    mismatches = rng.choice([0, 0, 0, 1, 2, 4])
    search = Search(molecule, codes=rng.choice(CODE_FLAGS), mismatches=mismatches,
                    circular=rng.random() < 0.3, case_sensitive=rng.random() < 0.2,
                    plus_only=rng.random() < 0.2, non_overlapping=rng.random() < 0.4)
    alphabet = rng.choice(LETTERS[molecule])
    records = random_records(rng, alphabet, [120, *(rng.choice([0, 1, 4, 15, 70]) for _ in range(4))])
    count = rng.choice([1, 3, 25])
    motifs = random_motifs(rng, records, alphabet + CODES[molecule], max(1, mismatches), count)
    motifs = [motif for motif in motifs if not search.refuses(motif[1])] or [("m", "ACAC")]
    (tmp_path / "motifs").write_text(fasta(motifs, 9))
    text = fastq(records) if rng.random() < 0.3 else fasta(records, rng.randrange(1, 80))
    result = seq("--quiet", *search.flags(), "-f", tmp_path / "motifs", stdin=text)
    result.expect(search.table(records, motifs))


@pytest.mark.parametrize("seed", range(90))
def test_rows_records_and_counts_are_the_oracles(seed, tmp_path):
    rng = random.Random(seed)
    molecule = rng.choice(["dna", "dna", "dna", "rna", "protein"])
    plain = seed % 3 == 0  # so that the k-mers are packed
    search = Search(molecule, circular=rng.random() < 0.2, plus_only=rng.random() < 0.2,
                    best=rng.random() < 0.4,
                    region=rng.choice([None, None, None, (1, 30), (-40, -3), (5, -5), (3, 500), (-500, -1)]),
                    kmers=rng.choice([1, 4, 9, 16, 31, 32, 33]) if plain or rng.random() < 0.2 else 0)
    if not plain:
        search = replace(search, mismatches=rng.choice([0, 1, 1, 2][:1 if search.kmers == 1 else 4]),
                         codes=rng.choice(CODE_FLAGS), match_unknown=rng.random() < 0.4,
                         case_sensitive=rng.random() < 0.1)
    alphabet = rng.choice({"dna": ["AT", "ACGT" * 9 + "Nacgt"],
                          "rna": ["ACGU" * 9 + "N"]}.get(molecule, LETTERS[molecule]))
    records = random_records(rng, alphabet, [120, *(rng.choice([0, 4, 40, 70]) for _ in range(3))])
    motifs = random_motifs(rng, records, alphabet + "TU" * 9, max(6, search.kmers), 4 if search.kmers else 40)
    motifs = list(dict.fromkeys((f"m{rng.randrange(len(motifs))}", letters) for _, letters in motifs
                                if not search.refuses(letters))) or [("m", "ACGT" * 10)]
    if molecule != "protein":
        records.append(("reversed", reverse_complement(records[0][1][:90], molecule)))
    (tmp_path / "motifs").write_text(fasta(motifs))
    save = rng.choice([fasta, fastq])

    def output(*flags):
        return seq("--quiet", *search.flags(), *flags, "-f", tmp_path / "motifs", stdin=save(records))

    output().expect(search.table(records, motifs))
    held = [{row[0] for row in search.rows(letters, motifs)} for _, letters in records]
    for invert in [], ["-v"]:
        chosen = [record for record, names in zip(records, held) if bool(names) != bool(invert)]
        output("--records", *invert).expect(save(chosen) if chosen else "")
    if not search.best:
        output("--counts").expect(search.counts(records, motifs))


@pytest.mark.parametrize("mismatches", [0, 1])
def test_unknown_bases_alone_and_in_runs_match_a_long_list(mismatches, tmp_path):
    """The list has seeds. Lone Ns are substituted, and runs are scanned, also where two blocks meet."""
    rng = random.Random(mismatches)
    guides = [(f"g{number}", "".join(rng.choices("ACGT", k=rng.choice([18, 20])))) for number in range(100)]
    letters = "".join("N" if rng.random() < 0.08 else letter
                      for _, guide in rng.sample(guides, 25) for letter in guide + "C" * rng.randrange(25))
    (tmp_path / "guides").write_text(fasta(guides))
    search = Search(mismatches=mismatches, match_unknown=True)
    padding = "*" * (65536 - len(letters) // 2)
    heading, *rows = search.table([("r", letters)], guides).splitlines(keepends=True)
    assert len(rows) >= 25
    seq("-t", "dna", *search.flags(), "-f", tmp_path / "guides",
        stdin=fasta([("padding", padding), ("r", letters)])).expect(heading + "".join(rows))


@pytest.mark.parametrize("seed", range(60))
def test_the_counts_of_a_library_are_the_oracles(seed, tmp_path):
    """Its guides are shifted, reversed, shortened and mutated copies of each other."""
    rng = random.Random(seed)
    source = "".join(rng.choices("ACGT", k=30))
    left, right, stagger = rng.choice(["CACCG", "", None]), rng.choice(["GTTT", ""]), rng.choice([1, 4])

    def mutated(letters, chance):
        return "".join(rng.choice("ACGT") if rng.random() < chance else letter for letter in letters)

    guides = []
    for number in range(12):
        begin = rng.randrange(20)
        guide = mutated(source[begin:begin + rng.choice([9, 10, 10, 10])], 0.1)
        guides.append((f"g{number % 11}", rng.choice([str, str, reverse_complement])(guide)))
    reads = []
    for number in range(40):
        read = "A" * rng.randrange(stagger) + (mutated("AAAA", 1) if left is None else left)
        inserts = rng.sample(guides, rng.choice([1, 1, 1, 2]))
        read += "".join(mutated(guide, 0.03) for _, guide in inserts) + right
        reads.append((f"r{number}", reverse_complement(read) if rng.random() < seed % 3 / 3 else read))
    (tmp_path / "guides").write_text(fasta(guides))
    for best in False, True:
        search = Search(mismatches=rng.randrange(3), circular=rng.random() < 0.2, best=best,
                        kmers=0 if best else rng.choice([0, 0, 8]))
        seq("--counts", "--quiet", *search.flags(), "-f", tmp_path / "guides", stdin=fasta(reads)).expect(
            search.counts(reads, guides))


@pytest.mark.parametrize("seed", range(40))
def test_the_rows_are_seqkits(seed, tmp_path):
    """Within what the manual does not list as a difference."""
    rng = random.Random(seed)
    flags = ["", "-c", "-d", "-d -c", "-m 1", "-m 2", "-F", "-P -c -m 1"][seed % 8].split()
    flags += rng.choice([[], [], ["-P"], ["-M"], ["--bed"], ["--gtf"]])
    alphabet = rng.choice(["ACGT", "ACGU"] if "-d" in flags else ["ACGT", "ACGU", "ACGTNRY"])
    if seed % 16 == 8:
        alphabet = "ACGTELQ"
    records = random_records(rng, alphabet, [2000, 50, 300])
    motifs = random_motifs(rng, records, "NRYSWKMBDHV" if "-d" in flags else alphabet, 4, 12)
    (tmp_path / "motifs").write_text(fasta(motifs))
    (tmp_path / "input").write_text(rng.choice([fasta, fastq])(records))
    ours = seq(*([] if "-d" in flags else ["--no-degenerate"]), *flags, "-f", "motifs", "input", cwd=tmp_path)
    flags += ["-P"] if "E" in alphabet else []
    theirs = run("seqkit", "locate", *flags, "-f", "motifs", "input", cwd=tmp_path)
    assert (ours.status, theirs.status) == (0, 0) and ours.text.count("\n") > 1
    expected = theirs.text.replace("\tSeqKit\t", "\tdowse\t")
    assert sorted(ours.text.splitlines()) == sorted(expected.splitlines())


@pytest.mark.parametrize("layout", ["bed", "gtf"])
def test_bedtools_cuts_the_motif_out_of_every_row(layout, tmp_path):
    records = random_records(random.Random(1), "ACGTacgt", [30000, 500, 9000])
    (tmp_path / "genome.fa").write_text(fasta(records))
    seq(f"--{layout}", "-p", "GATTA", "-o", f"sites.{layout}", "genome.fa", cwd=tmp_path).expect()
    cut = run("bedtools", "getfasta", "-s", "-tab", "-fi", "genome.fa", "-bed", f"sites.{layout}",
              cwd=tmp_path)
    rows = [row.split("\t") for row in cut.text.splitlines()]
    assert len(rows) == (tmp_path / f"sites.{layout}").read_text().count("\n")
    assert {(place[-3:], letters.upper()) for place, letters in rows} == {("(+)", "GATTA"), ("(-)", "GATTA")}
