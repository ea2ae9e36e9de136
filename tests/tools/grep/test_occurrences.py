"""--matches, --json, --count-by-pattern, --also-utf16 and --byte-range against a naive search."""
import collections
import json
import os
import random

from samples import CHUNK, large_text, pattern, seeds, small_text, word
from support.programs import run


def is_word(data, encoding, last):
    """Whether the last or the first character of `data` is a word character."""
    characters = data.decode(encoding, errors="replace")
    character = characters[-1:] if last else characters[:1]
    return character.isalnum() or character == "_"


def occurrences(text, patterns, flags):
    """(begin, end, index) of each match. The samples' letters keep their length in either case."""
    found = {}
    for encoding in ["utf-8", "utf-16-le"] if "--also-utf16" in flags else ["utf-8"]:
        haystack = text
        if "-i" in flags:
            for capital in "ABÉЯ":
                haystack = haystack.replace(capital.encode(encoding), capital.lower().encode(encoding))
        for index, each in enumerate(patterns):
            needle = (each.decode().lower() if "-i" in flags else each.decode()).encode(encoding)
            begin = -1
            while needle and (begin := haystack.find(needle, begin + 1)) >= 0:
                end = begin + len(needle)
                width = 4 if encoding == "utf-8" else 2
                if "-w" not in flags or not (is_word(text[max(begin - width, 0):begin], encoding, True)
                                             or is_word(text[end:end + width], encoding, False)):
                    found[begin, end] = min(index, found.get((begin, end), index))
    if "--overlapping" in flags:
        return [(*span, found[span]) for span in sorted(found)]
    kept = []
    for begin, end in sorted(found, key=lambda span: (span[0], -span[1])):
        if not kept or begin >= kept[-1][1]:
            kept.append((begin, end, found[begin, end]))
    return kept


def expected_output(mode, text, patterns, matches):
    if mode == "-c":
        return b"%d\n" % len(matches)
    if mode == "--count-by-pattern":
        counts = collections.Counter(index for _, _, index in matches)
        return b"".join(b"%d\t%s\n" % (counts[index], patterns[index]) for index in sorted(counts))
    if mode == "--matches":
        return b"".join(b"%d:%s\n" % (begin, patterns[index]) for begin, _, index in matches)
    rows, line, counted = [], 1, 0
    for begin, end, index in matches:
        is_utf8 = text[begin:end].decode(errors="replace").lower() == patterns[index].decode().lower()
        utf16 = "" if is_utf8 else ',"utf16":true'
        line, counted = line + text.count(b"\n", counted, begin), begin
        rows.append(f'{{"file":"text","line":{line},"begin":{begin},"end":{end},'
                    f'"pattern":"{patterns[index].decode()}"{utf16}}}\n')
    return "".join(rows).encode()


def check(rng, folder, text, patterns, flags, matches=None):
    matches = matches or occurrences(text, patterns, flags)
    mode = rng.choice(["--matches", "-c", "--json", "--count-by-pattern"])
    if rng.random() < 0.4:
        edges = [rng.randint(0, len(text) + 2), rng.choice(matches or [(0,)])[0] + rng.randint(0, 1)]
        flags.append(f"--byte-range={min(edges)}:{max(edges)}")
        matches = [match for match in matches if min(edges) <= match[0] < max(edges)]
    if rng.random() < 0.15:
        flags.append("-m7")
        matches = matches[:7]
    (folder / "text").write_bytes(text)
    piped = rng.random() < 0.3
    arguments = [mode, "--matches", "--raw", "--label=text", f"--threads={rng.randint(1, 4)}", *flags,
                 b"\n".join(patterns).join([b"-e", b"\n"]), "-" if piped else "text"]
    done = run("dowse", *arguments, cwd=folder, stdin=text if piped else b"")
    expected = expected_output(mode, text, patterns, matches)
    at = max(0, len(os.path.commonprefix([done.stdout, expected])) - 40)
    assert (done.stdout[at:at + 99], done.stderr) == (expected[at:at + 99], b""), arguments
    assert done.status == (0 if matches else 1)


def random_flags(rng):
    flags = [flag for flag in ["-i", "-w", "--overlapping"] if rng.random() < 0.35]
    return flags + ([f"--algorithm={rng.choice(['kmp', 'rabin-karp', 'aho-corasick'])}"]
                    if rng.random() < 0.2 else [])


def test_small_texts(tmp_path):
    for seed in seeds(200):
        rng = random.Random(seed)
        check(rng, tmp_path, small_text(rng), [pattern(rng) for _ in range(rng.randint(1, 5))],
              random_flags(rng))


def test_utf16_at_either_alignment(tmp_path):
    for seed in seeds(120):
        rng = random.Random(seed)
        pieces = [word(rng, 0, 12).decode().encode(rng.choice(["utf-8", "utf-16-le"])) for _ in range(12)]
        text = b"".join(b"\0" * rng.randint(2, 3) + piece for piece in pieces)
        check(rng, tmp_path, text, [pattern(rng) for _ in range(3)], [*random_flags(rng), "--also-utf16"])


def test_matches_that_cross_chunks(tmp_path):
    for seed in seeds(40):
        rng = random.Random(seed)
        check(rng, tmp_path, large_text(rng), [pattern(rng) for _ in range(8)], random_flags(rng))


def test_a_match_in_one_chunk_shifts_all_those_in_the_next(tmp_path):
    for seed in seeds(24):
        rng = random.Random(seed)
        lead, length = rng.randint(0, 9), rng.choice([5, 67, 67, 1001, 1001])
        text = b"." * lead + b"a" * (CHUNK + 999 if length == 5 else 4 * CHUNK)
        matches = [(begin, begin + length, 0) for begin in range(lead, len(text) - length + 1, length)]
        check(rng, tmp_path, text, [b"a" * length], [], matches)


def test_adjoining_ranges_of_lines_add_up(tmp_path):
    for seed in seeds(24):
        rng = random.Random(seed)
        text = rng.choice([small_text, large_text])(rng)
        (tmp_path / "text").write_bytes(text)
        line_start = text.find(b"\n", rng.randint(0, len(text))) + 1
        edges = ["", *sorted([rng.randint(0, len(text)), line_start, rng.choice([CHUNK, 2 * CHUNK])]), ""]
        arguments = [rng.choice(["-b", "-n", "-nv", "-on"]), "-e", pattern(rng), rng.choice(["text", "-"])]
        options = {"cwd": tmp_path, "stdin": text if "-" == arguments[-1] else b""}
        parts = [run("dowse", f"--byte-range={a}:{b}", *arguments, **options).stdout for a,
                 b in zip(edges, edges[1:])]
        same = b"".join(parts) == run("dowse", *arguments, **options).stdout
        assert same, (seed, edges, arguments)


def test_json_keeps_every_byte_of_names_and_patterns(tmp_path):
    name, needle = b'caf\xe9 "\\\n', b'\xff\t"\xc3\xa9'
    (tmp_path / os.fsdecode(name)).write_bytes(b"x" + needle)
    row = json.loads(run("dowse", "--json", needle, name, cwd=tmp_path).stdout.decode("utf-8"))
    assert [row[key].encode(errors="surrogateescape") for key in ("file", "pattern")] == [name, needle]
