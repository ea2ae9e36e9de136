"""Writes documents to the working folder, and reads dowse-overlap's report on them."""
import itertools
import json
import random
from pathlib import Path

from support.programs import run

OWLS = "Owls hunt mice at night, mostly by ear, and swallow them whole."
TIDES = "Tides follow the moon around our planet twice in every single day."

VOCABULARY = [f"w{number}" for number in range(20_000)]
ZIPF = list(itertools.accumulate(1 / rank for rank in range(1, len(VOCABULARY) + 1)))


def write(files):
    for name, content in files.items():
        path = Path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return list(files)


def overlap(*arguments, **options):
    return run("dowse-overlap", *map(str, arguments), **options)


def report(*arguments, status=0, **options):
    done = overlap("--json", *arguments, **options)
    assert done.status == status, done.errors
    return json.loads(done.text)


def names(found):
    return [(pair["a"], pair["b"]) for pair in found["pairs"]]


def shares(found):
    return [(pair["a_covered"], pair["b_covered"]) for pair in found["pairs"]]


def reasons(found):
    return {entry["file"]: entry["reason"] for entry in found["skipped"]}


def prose(seed, words):
    """Words as common and as rare as a language's."""
    return " ".join(random.Random(seed).choices(VOCABULARY, cum_weights=ZIPF, k=words))


def unique(prefix, words):
    return " ".join(f"{prefix}x{number}" for number in range(words))
