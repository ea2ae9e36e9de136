"""Every abbreviation of a long flag that GNU grep takes means the same to dowse."""
import re

from support.programs import run


def grep_meaning(name):
    """The flag that GNU grep takes `name` for, or None. Its message names the flag in full."""
    for argument in f"--{name}=", f"--{name}":
        errors = run("grep", argument, env={"LC_ALL": "C"}).errors
        if found := re.match(r"\S+ option '--([\w-]+)' (?:doesn't allow|requires)", errors):
            return found[1]
    return None


def dowse_meaning(name):
    for argument in f"--{name}=\1", f"--{name}":
        errors = run("dowse", argument).errors
        if found := re.match(r"\S+ (?:option '--([\w-]+)' (?:takes|needs)|--([\w-]+): )", errors):
            return found[1] or found[2]
    return errors


def test_greps_abbreviations_keep_their_meaning():
    names = set(re.findall(r"--([a-z][a-z-]+)", run("grep", "--help").text))
    prefixes = {name[:size] for name in names for size in range(1, len(name))}
    meanings = {prefix: name for prefix in prefixes if (name := grep_meaning(prefix))}
    assert len(meanings) > 200
    wanted = {name: dowse_meaning(name) for name in set(meanings.values())}
    assert [prefix for prefix, name in meanings.items() if dowse_meaning(prefix) != wanted[name]] == []
    assert dowse_meaning("col") == "color"
