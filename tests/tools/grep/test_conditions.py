"""--and, --not, --per-file, -S, --column and --max-columns, against a naive reading of each."""
import json
import random
import re
from pathlib import Path

import pytest

from samples import CHUNK, seeds
from support.packing import gzipped
from support.programs import run, shell

WORDS = ["owl", "wren", "Owl", "jay", "jays", "ёж", "x", "tern"]


def dowse(*arguments, **options):
    return run("dowse", *map(str, arguments), **options)


def sample(rng, large):
    """Lines of words. In a large text some are rare, and some lines span chunks."""
    weights = [rng.choice([1, 1, 300]) if large else 1 for _ in WORDS]
    lines = [" ".join(rng.choices(WORDS, weights, k=rng.randrange(5)))
             for _ in range(40_000 if large else 12)]
    for _ in range(3 * large):
        words = rng.choices(WORDS, k=3)
        gap = "." * rng.choice([9, CHUNK, 2 * CHUNK])
        lines.insert(rng.randrange(len(lines)), f" {gap} ".join(words))
    return [*lines, rng.choice(WORDS)]


def expression(patterns, flags):
    any_of = "|".join(sorted(patterns, key=len, reverse=True))
    form = "^(?:{})$" if "-x" in flags else r"\b(?:{})\b" if "-w" in flags else "{}"
    return re.compile(form.format(any_of), re.I if "-i" in flags else 0)


def selected_lines(lines, required, forbidden, flags):
    wanted = [expression(patterns, flags).search for patterns in required]
    unwanted = [expression([pattern], flags).search for pattern in forbidden]
    if "--per-file" in flags:
        passes = all(any(map(term, lines)) for term in wanted) and not any(
            any(map(term, lines)) for term in unwanted)
        chosen = [passes and any(term(line) for term in wanted) for line in lines]
    else:
        chosen = [all(term(line) for term in wanted) and not any(term(line)
                                                                 for term in unwanted) for line in lines]
    return [number for number, is_chosen in enumerate(chosen, 1) if is_chosen != ("-v" in flags)]


@pytest.mark.parametrize("seed", seeds(120))
def test_every_output_has_the_lines_that_the_terms_select(seed, tmp_path):
    rng = random.Random(seed)
    lines = sample(rng, large=seed % 8 == 0)
    required = [rng.sample(WORDS, rng.choice([1, 1, 2, 5])) for _ in range(rng.choice([1, 2, 2, 3]))]
    forbidden = rng.sample(WORDS, rng.choice([0, 1, 2]) if len(required) > 1 else 1)
    flags = [flag for flag in ["-i", "-w", "-v", "--per-file"] if rng.random() < 0.3]
    flags += ["-x"] * (seed % 10 == 1)
    (tmp_path / "list").write_text("\n".join(required[-1]))
    terms = ["\n".join(required[0]), *(f"--and={chr(10).join(patterns)}" for patterns in required[1:-1]),
             *[f"--and-file={tmp_path}/list"] * (len(required) > 1), *(f"--not={word}" for word in forbidden)]
    text = ("\n".join(lines) + rng.choice(["\n", ""])).encode()
    (tmp_path / "text").write_bytes(rng.choice([text, gzipped(text, 1)]))
    source = rng.choice([tmp_path / "text", "-"])
    numbers = selected_lines(lines, required, forbidden, flags)

    def output(*more):
        return dowse(f"--threads={rng.choice([1, 3])}", *flags, *more,
                     *terms, source, stdin=text if source == "-" else "")

    status = 0 if numbers else 1
    output("-n").expect("".join(f"{number}:{lines[number - 1]}\n" for number in numbers), status)
    output("-c").expect(f"{len(numbers)}\n", status)
    output("-q").expect("", status)
    near = sorted({line for number in numbers for line in (
        number - 1, number, number + 1)} - {0, len(lines) + 1})
    assert [int(number) for number in re.findall(r"^\d+", output("-nC1").text, re.M)] == near
    if "-v" in flags:
        return
    shown = expression(sum(required, []), flags)
    matches = [(number, len(lines[number - 1][:match.start()].encode()) + 1, match[0])
               for number in numbers for match in shown.finditer(lines[number - 1])]
    output("-o", "--column").expect("".join("{}:{}:{}\n".format(*match) for match in matches), status)
    rows = map(json.loads, output("--json", "--column").text.splitlines())
    assert [(row["line"], row["column"]) for row in rows] == [match[:2] for match in matches]
    firsts = {number: column for number, column, _ in reversed(matches)}
    output("--column").expect("".join(f"{n}:{firsts[n]}:{lines[n - 1]}\n" for n in numbers), status)


def test_colour_marks_the_patterns_and_those_of_and():
    dowse("--color=always", "a", "--and", "c", "--not", "d", stdin="a b c\na c d\n",
          env={"GREP_COLORS": "mt=1:ne"}).expect(
        "\033[1ma\033[m b \033[1mc\033[m\n")


def test_empty_terms_hold_in_every_line():
    dowse("", "--not", "b", stdin="a\n\nb\n").expect("a\n\n")
    dowse("a", "--and", "", stdin="a\nb\n").expect("a\n")
    dowse("a", "--not-file", "/dev/null", stdin="a\nb\n").expect("a\n")
    dowse("a", "--and-file", "/dev/null", stdin="a\nb\n").expect("", 1)


def test_files_are_listed_and_counted_by_all_of_their_text(tmp_path):
    shell("printf 'lock\\nfree\\n' >a; echo lock >b; printf 'lock\\nfree\\ntest\\n' >c", tmp_path).expect()
    terms = ["--per-file", "lock", "--and=free", "--not=test", *"abc"]
    for flag, expected in ("-l", "a\n"), ("-L", "b\nc\n"), ("-c", "a:2\nb:0\nc:0\n"), ("-m1", "a:lock\n"):
        dowse(flag, *terms, cwd=tmp_path).expect(expected)
    dowse("-b", *terms[:-3], stdin="\ufefflock\nfree\n").expect("3:lock\n8:free\n")


def test_ranges_of_occurrences_add_up():
    text = "a b a\nb\na a b\n"
    parts = [
        dowse(
            "--matches",
            "a",
            "--and=b",
            f"--byte-range={part}",
            stdin=text).text for part in (
            ":3",
            "3:9",
            "9:")]
    assert parts == ["0:a\n2:b\n", "4:a\n8:a\n", "10:a\n12:b\n"]


@pytest.mark.parametrize("arguments, count", [
    ("-S owl", 2), ("-S Owl", 1), ("-S ёж", 2), ("-S Ёж", 1), ("-S -e owl -e Ёж", 2), ("-S owl --not Z", 1),
    ("-i -S Owl", 1), ("-S -i Owl", 2), ("-S --no-ignore-case owl", 1), ("-S σοφός", 1)])
def test_smart_case(arguments, count):
    dowse("-c", *arguments.split(), stdin="Owl\nowl\nЁж\nёж\nΣΟΦΌΣ\n").expect(f"{count}\n")


@pytest.mark.parametrize("line, columns, expected", [
    ("0123owl456", 10, "0123owl456"), ("0123owl456", 7, "...23owl45..."), ("owl3456789", 5, "owl34..."),
    ("0123456owl", 5, "...56owl"), ("жжжжowlжжжж", 5, "...жowlж..."), ("01owl5", 2, "...ow..."),
    ("owl owl owl", 6, "owl ow..."), ("0123owl456\r", 7, "...23owl45...\r"), ("owl4\r", 4, "owl4\r"),
    ("0123owl456", 0, "0123owl456"),
    pytest.param("ж" * CHUNK * 2 + "owl" + "." * 9, 7, "...жжowl.....", id="at the end of many chunks"),
    pytest.param("0owl" + "ж" * CHUNK * 3 + "owl\r", 6, "0owlжж...\r", id="at their start")])
def test_a_long_line_is_cut_around_its_first_match(line, columns, expected, tmp_path):
    (tmp_path / "text").write_bytes(f"{line}\n".encode())
    column = line.encode().index(b"owl") + 1
    dowse("--max-columns", columns, "owl", tmp_path / "text").expect(expected + "\n")
    dowse("--max-columns", columns, "--column", "owl", stdin=line + "\n").expect(f"1:{column}:{expected}\n")
    coloured = dowse("--max-columns", columns, "--color=always", "owl", tmp_path / "text").text
    assert re.sub("\033\\[[0-9;]*[mK]", "", coloured) == expected + "\n"


def test_lines_without_a_match_are_cut_at_their_start_and_have_no_column():
    dowse("--column", "--max-columns=4", "-A1", "owl", stdin="owl\nabcdef\n").expect("1:1:owl\n2-abcd...\n")
    dowse("--column", "--max-columns=4", "-v", "owl", stdin="owl\nabcdef\n").expect("2:abcd...\n")


def test_vim_jumps_to_the_match_with_the_manuals_settings(tmp_path):
    manual = (Path(__file__).resolve().parents[3] / "docs/recipes.md").read_text()
    (tmp_path / "settings.vim").write_text(re.search(r"```vim\n(.*?)```", manual, re.S)[1])
    (tmp_path / "project").mkdir()
    (tmp_path / "project/a.txt").write_text("x\nà l'Owl\n")
    report = "call writefile([expand('%'), line('.'), strpart(getline('.'), col('.') - 1)], '../out')"
    run("vim", "-N", "-u", "../settings.vim", "-i", "NONE", "-n", "-es", "-c", "silent grep owl", "-c",
        report, "-c", "qa!",
        cwd=tmp_path / "project")
    assert (tmp_path / "out").read_text() == "a.txt\n2\nOwl\n"
