"""What the tests of dowse-replace share. Each test runs in an empty folder."""
import os
import re
from pathlib import Path

from support.programs import run, shell


def replace(*arguments, **options):
    return run("dowse-replace", *arguments, **options)


def sh(script, **options):
    return shell(script, Path.cwd(), **options)


def save(name, content):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def load(name):
    return Path(name).read_bytes()


def tree():
    """The content of each file below the working folder."""
    return {str(path): path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def save_pairs(pairs, name="pairs"):
    """Returns the flags that apply `pairs`, whose strings may hold any bytes."""
    def cell(text):
        return b'"' + text.replace(b'"', b'""') + b'"'
    save(name, b"sep=\t\n" + b"".join(cell(old) + b"\t" + cell(new) + b"\n" for old, new in pairs.items()))
    return ["--quotes=spreadsheet", "--no-header", "--pairs", name]


def oracle(text, pairs, ignore_case=False, whole_words=False):
    """The result for ASCII text. Under `ignore_case` the keys of `pairs` are in lower case."""
    choice = b"|".join(re.escape(old) for old in sorted(pairs, key=len, reverse=True))
    pattern = rb"(?<!\w)(?:%b)(?!\w)" % choice if whole_words else choice
    if ignore_case:
        return re.sub(pattern, lambda match: pairs[match[0].lower()], text, flags=re.IGNORECASE)
    return re.sub(pattern, lambda match: pairs[match[0]], text)


def random_bytes(random, letters, shortest, longest):
    return bytes(random.choices(letters, k=random.randint(shortest, longest)))


def unprivileged():
    """What to put before a command so that permissions bind it, even if it is root's."""
    return ["setpriv", "--bounding-set=-all", "--inh-caps=-all"] if os.geteuid() == 0 else []
