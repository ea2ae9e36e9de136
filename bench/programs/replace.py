#!/usr/bin/env python3
"""Times dowse-replace beside sed, sd, Perl and jq, and many pairs beside counting their matches."""
import json
import shlex
import tempfile
from pathlib import Path

from harness import Job, main, script_output


def in_shell(command: str) -> str:
    return f"sh -c {shlex.quote(command)}"


def ours(arguments: str) -> dict[str, str]:
    commands = "dowse-replace", "dowse-replace --threads 1"
    return {command: in_shell(f"exec {command} {arguments}") for command in commands}


def one_pair(old: str, new: str, text: str) -> Job:
    # The C locale spares sed the decoding of characters; sd prints only what it reads from standard input.
    peers = {"sed": f"env LC_ALL=C sed s/{old}/{new}/g {text}",
             "sd": in_shell(f"exec sd -s {old} {new} <{text}")}
    return Job(f"`{old} {new} {text}`", ours(f"{old} {new} {text}"), peers, baselines={"cat": f"cat {text}"},
               in_mean=False)


def many_pairs(pairs: Path, text: str) -> Job:
    return Job(f"10,000 pairs, `{text}`, output discarded", ours(f"--pairs {pairs} {text} >/dev/null"),
               {"counting": in_shell(f"exec dowse --matches -c -f words.10000 {text}")}, normalise=None,
               in_mean=False)


def keeping_case(old: str, new: str, text: str) -> Job:
    # sed gets one command for each case.
    styles = str.lower, str.capitalize, str.upper
    script = ";".join(f"s/{style(old)}/{style(new)}/g" for style in styles)
    perl = f's/{old}/$& eq "{old}" ? "{new}" : $& eq uc $& ? uc "{new}" : ucfirst "{new}"/gie'
    peers = {"Perl": f"perl -0777 -pe '{perl}' {text}", "sed": f"env LC_ALL=C sed '{script}' {text}"}
    return Job(f"`--keep-case {old} {new} {text}`", ours(f"--keep-case {old} {new} {text}"), peers,
               in_mean=False)


def ignoring_spacing(phrase: str, text: str) -> Job:
    pattern = r"\s+".join(phrase.split())
    peers = {"Perl": f"perl -0777 -pe 's/{pattern}/X/g' {text}",
             "sd": in_shell(f"exec sd '{pattern}' X <{text}")}
    arguments = f"--ignore-spacing '{phrase}' X {text}"
    return Job(f"`{arguments}`", ours(arguments), peers, in_mean=False)


def in_field(old: str, new: str, records: Path) -> Job:
    jq = f"""jq -c '.text |= (split("{old}") | join("{new}"))' {records}"""
    return Job(f"`--field text {old} {new}`, English records", ours(f"--field text {old} {new} {records}"),
               {"jq": jq}, in_mean=False)


def write_records(text: Path, records: Path) -> None:
    """One record for each 2,000 characters, written as jq writes it, so that the results can be compared."""
    english = text.read_text(errors="replace")
    with records.open("w") as file:
        for at in range(0, len(english), 2000):
            record = {"id": at, "text": english[at:at + 2000]}
            print(json.dumps(record, ensure_ascii=False, separators=(",", ":")), file=file)


with tempfile.TemporaryDirectory() as scratch:
    words = (script_output("corpus") / "words.10000").read_bytes().splitlines()
    capitals = Path(scratch) / "pairs"
    capitals.write_bytes(b"".join(word + b"\t" + word.upper() + b"\n" for word in words))
    english_records = Path(scratch) / "english.jsonl"
    write_records(script_output("corpus") / "english.txt", english_records)
    main([one_pair("return", "RETURN", "source.txt"), one_pair("the", "a", "english.txt"),
          many_pairs(capitals, "english.txt"), many_pairs(capitals, "source.txt"),
          keeping_case("which", "that", "english.txt"), ignoring_spacing("of the", "english.txt"),
          ignoring_spacing("in the same manner", "english.txt"), in_field("which", "that", english_records)])
