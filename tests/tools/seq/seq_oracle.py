"""A naive motif search that says what dowse-seq must print, and ways to run the program."""
from dataclasses import dataclass
from functools import cache
from operator import contains
from string import ascii_letters
from typing import Optional

from support.programs import run

HEADING = "seqID\tpatternName\tpattern\tstrand\tstart\tend\tmatched\n"
BASES = dict(A="A", C="C", G="G", T="T", U="T", R="AG", Y="CT", S="CG", W="AT", K="GT", M="AC",
             B="CGT", D="AGT", H="ACT", V="ACG", N="ACGT")
RESIDUES = dict(B="DN", Z="EQ", J="IL", X="ABCDEFGHIJKLMNOPQRSTUVWYZ")
U_AS_T = str.maketrans("Uu", "Tt")
CODE_FLAGS = ["", "", "-d", "--no-degenerate"]


@dataclass(frozen=True)
class Search:
    molecule: str = "dna"
    codes: str = ""  # or "-d" or "--no-degenerate"
    mismatches: int = 0
    circular: bool = False
    case_sensitive: bool = False
    plus_only: bool = False
    non_overlapping: bool = False
    match_unknown: bool = False
    best: bool = False
    region: Optional[tuple[int, int]] = None
    kmers: int = 0

    def flags(self):
        chosen = {self.codes: self.codes, "-c": self.circular, "--case-sensitive": self.case_sensitive,
                  "-P": self.plus_only, "-G": self.non_overlapping, "--match-unknown": self.match_unknown,
                  "--best": self.best, f"--kmers={self.kmers}": self.kmers,
                  "--region={}:{}".format(*self.region or "00"): self.region}
        return [flag for flag, on in chosen.items() if on] + ["-m", str(self.mismatches), "--literal-gaps"]

    def plain_letters(self):
        if self.molecule == "protein":
            return set("ACDEFGHIKLMNOPQRSTUVWY*")
        return set("ACGTU") - {"T" if self.molecule == "rna" else "U"} if self.literal() else set("ACGTU")

    def literal(self):
        return self.codes == "--no-degenerate"

    def reads_codes(self, motif):
        has_plain = not self.plain_letters().isdisjoint(motif.upper())
        return self.codes == "-d" or (has_plain and not self.codes and not self.kmers)

    def refuses(self, motif):
        """Whether the motif is ambiguous. It has none but the molecule's letters."""
        if self.codes:
            return False
        if self.kmers:
            return not self.searched([("", motif)]) and set(motif.upper()) != {"N"}
        codes = set(motif.upper()) - self.plain_letters() - {"-", "X" if self.molecule == "protein" else "N"}
        return bool(codes) and not self.reads_codes(motif)

    def fold(self, letters):
        letters = letters if self.case_sensitive else letters.upper()
        return letters if self.molecule == "protein" or self.literal() else letters.translate(U_AS_T)

    def accepts(self, code, letter, degenerate):
        if self.case_sensitive and code.islower() != letter.islower():
            return False
        code, letter = code.upper(), letter.upper()
        if self.match_unknown and self.molecule != "protein" and letter == "N" and code in BASES:
            return True
        meanings = {} if not degenerate else RESIDUES if self.molecule == "protein" else BASES
        return set(meanings.get(letter, letter)) <= set(meanings.get(code, code))

    @cache
    def accepted_by(self, code, degenerate):
        """The letters of a sequence that one letter of a motif matches."""
        return {letter for letter in ascii_letters + "*-.?"
                if self.accepts(self.fold(code), self.fold(letter), degenerate)}

    @cache
    def columns(self, motif):
        degenerate = self.reads_codes(motif)
        return [self.accepted_by(code, degenerate) for code in motif]

    def differences(self, motif, letters):
        return len(motif) - sum(map(contains, self.columns(motif), letters))

    def in_region(self, begin, size, length, strand):
        if not self.region:
            return True
        first, last = (at if at > 0 else length + 1 + at for at in self.region)
        before = begin if strand == "+" else length - begin - size
        return begin + size <= length and first <= before + 1 and before + size <= last

    def searched(self, motifs):
        """The motifs, or their distinct k-mers."""
        if not self.kmers:
            return motifs
        kmers = {}
        for name, motif in motifs:
            for kmer in (motif[at:at + self.kmers] for at in range(len(motif) - self.kmers + 1)):
                is_plain = self.molecule == "protein" or set(kmer.upper()) <= self.plain_letters()
                if self.codes == "-d" or is_plain:
                    kmers.setdefault((name, self.fold(kmer)), (name, kmer))
        return list(kmers.values())

    def starts(self, motif, letters, strand):
        """Yields each match's start from 0 and its letters, in the strand's own direction."""
        text = letters * 2 if self.circular else letters
        begins = range(min(len(letters), len(text) - len(motif) + 1))
        strand_letters = text if strand == "+" else reverse_complement(text, self.molecule)
        columns, size, last = self.columns(motif), len(motif), None
        for begin in begins if strand == "+" else reversed(begins):
            at = begin if strand == "+" else len(text) - begin - size
            seen = strand_letters[at:at + size]
            if size - sum(map(contains, columns, seen)) > self.mismatches:
                continue
            overlaps = last is not None and abs(begin - last) < size
            if self.in_region(begin, size, len(letters), strand) and not (self.non_overlapping and overlaps):
                last = begin
                yield begin, seen

    def rows(self, letters, motifs):
        """One record's matches in order, each as its name, motif, strand, start, end and letters."""
        return self.cached_rows(letters, tuple(motifs))

    @cache
    def cached_rows(self, letters, motifs):
        found = [(begin + 1, strand, begin + len(motif), number, name, motif, seen)
                 for strand in ("+" if self.plus_only or self.molecule == "protein" else "+-")
                 for number, (name, motif) in enumerate(self.searched(motifs))
                 for begin, seen in self.starts(motif, letters, strand)]
        rows = [(name, motif, strand, start, end, seen)
                for start, strand, end, _, name, motif, seen in sorted(found)]
        fewest = min((self.differences(row[1], row[5]) for row in rows), default=0)
        return [row for row in rows if not self.best or self.differences(row[1], row[5]) == fewest]

    def counts(self, records, motifs):
        """The table of --counts for standard input."""
        held = [self.places(letters, motifs) for _, letters in records] if self.best else []
        clear = [places[0] for places in held if len({place[0] for place in places}) == 1]
        for places in held:
            for part in 1, 2:
                seen = [place[part] for place in clear]
                usual = [place for place in places if 2 * seen.count(place[part]) > len(seen)]
                places[:] = usual or places
        names = [{place[0] for place in places} for places in held]
        names = [own for own in names if len(own) == 1] if self.best else [
            self.names_held(letters, motifs) for _, letters in records]
        return "patternName\t(standard input)\n" + "".join(
            f"{name}\t{sum(name in own for own in names)}\n" for name in dict(motifs))

    def names_held(self, letters, motifs):
        """The names of the matches that overlap none with fewer mismatches."""
        matches = [(name, self.differences(motif, seen), {at % len(letters) for at in range(start, end + 1)})
                   for name, motif, _, start, end, seen in self.rows(letters, motifs)]
        return {name for name, count, covered in matches
                if not any(fewer < count and covered & other for _, fewer, other in matches)}

    def places(self, letters, motifs):
        """The longest of the best matches, each as its name, the letters before it, and its position."""
        rows = self.rows(letters, motifs)
        longest = max((len(row[1]) for row in rows), default=0)
        searched = max(len(motif) for _, motif in self.searched(motifs))
        text = letters + letters[:searched - 1] if self.circular else letters
        places = []
        for name, motif, strand, start, end, _ in rows:
            flank = text[:start - 1][-4:] if strand == "+" else reverse_complement(text[end:end + 4])
            if len(motif) == longest:
                places.append((name, flank.upper().translate(U_AS_T), (start, strand)))
        return places

    def table(self, records, motifs):
        """Both are lists of names with letters."""
        return HEADING + "".join("\t".join(map(str, [record, *row])) + "\n"
                                 for record, letters in records for row in self.rows(letters, motifs))


def reverse_complement(letters, molecule="dna"):
    codes, pairs = "ACGTURYKMBDHV", ("U" if molecule == "rna" else "T") + "GCAAYRMKVHDB"
    return letters[::-1].translate(str.maketrans(codes + codes.lower(), pairs + pairs.lower()))


def fasta(records, width=60):
    lines = []
    for name, letters in records:
        lines += [f">{name}", *(letters[at:at + width] for at in range(0, len(letters), width))]
    return "\n".join(lines) + "\n"


def fastq(records):
    return "".join(f"@{name}\n{letters}\n+\n{'@' * len(letters)}\n" for name, letters in records)


def seq(*arguments, **options):
    return run("dowse-seq", *arguments, **options)


def places(*arguments, **options):
    """The rows of a run that succeeds, each as "+3-9"."""
    result = seq(*arguments, **options)
    assert result.status == 0 and result.text.startswith(HEADING), result
    return ["{3}{4}-{5}".format(*row.split("\t")) for row in result.text.splitlines()[1:]]
