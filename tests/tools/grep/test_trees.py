"""--gitignore against git itself, -g, and --list-files."""
import random
from pathlib import Path

import pytest

from samples import seeds
from support.programs import run, shell

NAMES = ["a", "b", "ab", "a.o", "b.c", ".h", "a b", "a ", "#a", "!a", "é", "[a]", "A", "*"]
PARTS = ["a", "b", "ab", "*", "*", "**", "**", "*.o", "a*", "*b", "?", "??", "[ab]", "[!a]*", "[a-b].[co]",
         "a b", r"a\ ",
         r"\#a", r"\!a", "é", r"\[a]", r"\*", "[[:upper:]]", ".h", "[a", "***", "*a*b*"]


@pytest.fixture(autouse=True)
def work(tmp_path, monkeypatch):
    """The working folder, for a user with no settings."""
    for name, value in {"HOME": str(tmp_path), "XDG_CONFIG_HOME": "", "GIT_CONFIG_NOSYSTEM": "1"}.items():
        monkeypatch.setenv(name, value)
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")


def sh(script):
    result = shell(f"set -e; {script}", Path())
    assert result.status == 0, result.errors


def listed(*flags, program="dowse", **options):
    result = run(program, "--list-files", *flags, **options)
    assert result.status in (0, 1)
    assert not result.errors or (not result.stdout and "no file was read" in result.errors)
    return sorted(result.text.splitlines())


def by_git(folder="."):
    files = run("git", "ls-files", "-zco", "--exclude-standard", cwd=folder).text.split("\0")
    return sorted(filter(None, files))


def random_rules(rng):
    rules = [rng.choice(["", "", "", "!", "!", "#"]) + rng.choice(["", "", "/"]) +
             "/".join(rng.choices(PARTS, k=rng.choice([1, 1, 1, 2, 3]))) + rng.choice(["", "", "", "/", "  "])
             for _ in range(rng.randrange(6))]
    return (rng.choice(["", "\ufeff"]) + rng.choice(["\n", "\r\n", "\n\n"]).join(rules)).encode()


def grow(rng, folder, depth):
    for name in rng.sample(NAMES, 5):
        if depth > 0 and rng.random() < 0.5:
            (folder / name).mkdir()
            grow(rng, folder / name, depth - 1)
        else:
            (folder / name).touch()
    if rng.random() < 0.6:
        (folder / ".gitignore").write_bytes(random_rules(rng))


@pytest.mark.parametrize("seed", seeds(150))
def test_the_files_are_those_of_git(seed):
    rng = random.Random(seed)
    hashes = "sha256" if seed % 5 == 0 else "sha1"
    sh(f"git init -q --template= --object-format={hashes}; mkdir -p .git/info ~/.config/git")
    grow(rng, Path(), 3)
    for path in ".git/info/exclude", "../.config/git/ignore":
        Path(path).write_bytes(random_rules(rng) if rng.random() < 0.4 else b"")
    if seed % 3 == 0:
        files = sorted(str(path) for path in Path().rglob("*") if path.is_file() and path.parts[0] != ".git")
        intent = ["-N"] * (seed % 4 == 0)
        run("git", "--literal-pathspecs", "add", "-f", *intent, "--", *rng.sample(files, 3)).expect()
        sh(f"git update-index --index-version {rng.choice([3, 4])}")
    assert listed("--gitignore") == by_git()
    # From a folder that git does not ignore, the rules above it still hold.
    untracked = run("git", "ls-files", "-zo", "--exclude-standard").text.split("\0")
    for folder in sorted({str(Path(name).parent) for name in untracked})[1:3]:
        assert listed("--gitignore", cwd=folder) == by_git(folder)
        assert listed("--gitignore", f"./{folder}/") == [f"./{folder}/{name}" for name in by_git(folder)]


@pytest.mark.parametrize("setup", [
    "git config core.excludesFile ~/rules", "git config --global core.excludesfile '~/rules'",
    "git config core.excludesFile ../rules",
    "mv ~/rules ~/'my #rules';"
    r"""printf '[Core] ; note\r\n\texcludesFile = "~/my #rules"  # note\r\n' >~/.gitconfig""",
    "git config -f ~/more core.excludesFile ~/rules; git config --global include.path more",
    "git config -f ~/more core.excludesFile ~/rules; git config --global includeIf.gitdir:work/.path more",
    "git config -f ~/more core.excludesFile /dev/null; git config --global core.excludesFile ~/rules;"
    "git config --global includeIf.gitdir:elsewhere/.path more"])
def test_the_excludes_file_is_found_as_git_finds_it(setup):
    sh(f"git init -q; touch a b; echo a >~/rules; {setup}")
    assert listed("--gitignore") == by_git() == ["b"]


def test_a_second_work_tree_shares_the_excludes_and_has_its_own_index():
    sh("git init -q; echo '*.o' >.git/info/exclude;"
       "git -c user.name=n -c user.email=e commit -qm m --allow-empty;"
       "git worktree add -q ../second; cd ../second; touch a a.o b.o; git add -f b.o")
    assert listed("--gitignore", cwd="../second") == by_git("../second") == ["a", "b.o"]


def test_a_nested_repository_has_only_its_own_rules():
    sh("git init -q; printf '*.o\nskipped\n' >.git/info/exclude; for r in inner skipped; do git init -q $r;"
       "echo '*.c' >$r/.git/info/exclude; touch $r/a.o $r/a.c; done; touch a.o a.c")
    assert listed("--gitignore") == ["a.c", "inner/a.o"]


def test_without_a_repository_only_the_rules_in_the_tree_hold():
    sh("echo a >../.gitignore; printf 'b\nc\n' >.gitignore; printf '!c\nd\n.*\n' >.ignore;"
       "mkdir .hg CVS; touch a b c d CVS/x")
    assert listed("--gitignore") == ["a", "c"]


def test_what_is_named_is_searched():
    sh("git init -q; printf 'out/\n*.o\n' >.git/info/exclude; mkdir out; touch a.o out/b out/c.o")
    assert listed("--gitignore", "-g", "!a.o", "a.o", "out") == ["a.o", "out/b"]


@pytest.mark.parametrize("globs, expected", [
    (["*.c"], "a.c s/b.c s/g/d.c"), (["!*.c"], "s/c.h"), (["/*.c"], "a.c"), (["s/*"], "s/b.c s/c.h"),
    (["s/**"], "s/b.c s/c.h s/g/d.c"), (["**/g/*.c"], "s/g/d.c"), (["*.{c,h}", "!g/"], "a.c s/b.c s/c.h"),
    (["{a,{c,d}}.?"], "a.c s/c.h s/g/d.c"), (["!*.c", "b.c"], "s/b.c"), (["b.c", "!*.c"], ""),
    (["{,?}" * 60 + ".h"], "s/c.h"), (["**/" * 60 + "*" * 60 + "x"], "")])
def test_globs(globs, expected):
    sh("mkdir -p s/g; touch a.c s/b.c s/c.h s/g/d.c")
    flags = [f"--glob={glob}" for glob in globs]
    assert listed(*flags) == expected.split()
    for root in ".", str(Path.cwd()):
        assert listed(*flags, root) == [f"{root}/{name}" for name in expected.split()]


@pytest.mark.parametrize("glob", ["[", "![a", "*.{c,h", "a}", "a\\", "", "!", "[z-a]", "[[:digits:]]"])
def test_a_malformed_glob_is_refused(glob):
    run("dowse", "-r", "-g", glob, "x").expect("", 2, "is not a glob")


@pytest.mark.parametrize("flags", [["--gitignore"], ["-r", "--include=*.c"], ["-r", "-g", "*.c"],
                                   ["-r", "--archives", "-g", "*.c"], ["-r", "-g", "!*"]])
def test_a_filter_that_leaves_no_file_is_named(flags):
    sh("git init -q; echo '/**' >.gitignore; mkdir notes; echo maple >notes/a")
    run("dowse", *flags, "maple", cwd="notes").expect("", 1, "no file was read")
    run("dowse", "-s", *flags, "maple", cwd="notes").expect("", 1)


def test_a_glob_overrides_the_ignore_files_as_in_ripgrep():
    sh("printf 'a.c\nout\n' >.gitignore; mkdir out; touch a.c out/b.c")
    assert listed("--gitignore", "-g", "*.c") == ["a.c"]


def test_a_list_of_files_takes_no_pattern_and_names_what_is_missing():
    sh("touch a")
    run("dowse", "--list-files", "-Z", "a", "b").expect("a\0", 2, "b: No such file")
    run("dowse", "--list-files", "-e", "x").expect("", 2, "cannot be combined")
