"""--gitignore against git itself, -g, and --list-files."""
import os
import random
import shutil
from pathlib import Path

import pytest

from samples import seeds
from support.programs import run, shell

NAMES = ["a", "b", "ab", "a.o", "b.c", ".h", "a b", "a ", "#a", "!a", "é", "[a]", "A", "*"]
PARTS = ["a", "b", "ab", "*", "*", "**", "**", "*.o", "a*", "*b", "?", "??", "[ab]", "[!a]*", "[a-b].[co]",
         "a b", r"a\ ",
         r"\#a", r"\!a", "é", r"\[a]", r"\*", "[[:upper:]]", ".h", "[a", "***", "*a*b*",
         "A*", "*.O", "[A]", r"\A", "[A-B]*", "[!A]", "[b-a]", "[a[:alfa:]]", "[![:alfa:]]*", "[[:a]",
         "[[:]a]"]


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


@pytest.mark.parametrize("seed", seeds(100))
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
        sh(f"git update-index {rng.choice(['--index-version=4', '--split-index'])}")
    elif seed % 2 == 0:
        sh("git config core.ignoreCase true")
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
    "git config --global includeIf.gitdir:elsewhere/.path more",
    "git config -f ~/more core.excludesFile ~/rules; git checkout -qb oak;"
    "git config --global includeIf.onbranch:oak.path more"])
def test_the_excludes_file_is_found_as_git_finds_it(setup):
    sh(f"git init -q; touch a b; echo a >~/rules; {setup}")
    assert listed("--gitignore") == by_git() == ["b"]


def test_a_second_work_tree_shares_the_excludes_and_has_its_own_index():
    sh("git init -q; echo '*.o' >.git/info/exclude;"
       "git -c user.name=n -c user.email=e commit -qm m --allow-empty;"
       "git worktree add -q ../second; cd ../second; touch a a.o b.o; git add -f b.o")
    assert listed("--gitignore", cwd="../second") == by_git("../second") == ["a", "b.o"]


@pytest.mark.parametrize("setup, expected", [
    ("git add a.log; git update-index --split-index; git add out", ["a.log", "keys.ENV", "out/b", "plain"]),
    ("git add a.log; git config core.ignoreCase true; mv a.log A.log", ["A.log", "plain"]),
    ("git add out; git -c user.name=n -c user.email=e commit -qm m;"
     "git sparse-checkout set --cone --sparse-index other; mkdir -p out; touch out/b out/c",
     ["keys.ENV", "out/b", "plain"])], ids=["split index", "ignoreCase", "sparse index"])
def test_the_tracked_files_and_the_settings_are_those_of_git(setup, expected):
    sh(f"git init -q; mkdir out; touch a.log keys.ENV out/b plain; {setup};"
       r"printf '*.log\n*.env\nout/\n' >.git/info/exclude")
    assert listed("--gitignore") == expected
    assert [name.lower() for name in by_git()] == [name.lower() for name in expected]


@pytest.mark.parametrize("folder, operand, prefix", [("home", ".", "./"), ("home/sub", "..", "../"),
                                                     (".", "home", "home/"), (".", ".", "./home/")])
def test_the_environment_names_a_repository_but_not_the_nested_ones(folder, operand, prefix, monkeypatch):
    sh("git init -q --bare ../store; mkdir -p home/sub; cd home; git init -q inner;"
       "echo junk >~/store/info/exclude; echo '*.rc' | tee .gitignore >inner/.gitignore;"
       "touch junk sub/{a,b}.rc inner/{junk,c.rc,d.rc}; git -C inner add -f c.rc;"
       "git --git-dir ~/store --work-tree . add -f sub/a.rc")
    monkeypatch.setenv("GIT_DIR", os.path.relpath("../store", folder))
    monkeypatch.setenv("GIT_WORK_TREE", os.path.relpath("home", folder))
    if folder == "home":
        assert by_git(folder) == [".gitignore", "inner/", "sub/a.rc"]
    assert listed("--gitignore", operand, cwd=folder) == [
        prefix + name for name in [".gitignore", "inner/.gitignore", "inner/c.rc", "inner/junk", "sub/a.rc"]]


def test_a_repository_behind_a_link_has_its_rules():
    sh("git init -q ../far; echo '*.o' >../far/.git/info/exclude; touch ../far/{a,b}.o;"
       "git -C ../far add -f b.o; ln -s ../far near")
    assert listed("--gitignore", "-R") == listed("--gitignore", "near") == ["near/b.o"]


@pytest.mark.parametrize("setup", ["mkdir sub/.git", "echo 'gitdir: ../gone' >sub/.git"])
def test_a_dot_git_that_is_no_repository_changes_nothing(setup):
    sh(f"git init -q; echo '*.o' >.git/info/exclude; mkdir sub; touch sub/a sub/a.o; {setup}")
    assert listed("--gitignore") == listed("--gitignore", "sub") == by_git() == ["sub/a"]


def test_the_work_trees_beside_a_bare_repository_are_searched():
    sh("git init -q ../origin; git -C ../origin -c user.name=n -c user.email=e commit -qm m --allow-empty;"
       "git clone -q --bare ../origin .git; git worktree add -q oak; echo '*.o' >.git/info/exclude;"
       "touch oak/a oak/a.o")
    assert listed("--gitignore") == ["oak/a"]


@pytest.mark.parametrize("setup, env, cause", [
    ("echo damage >inner/.git/index", {}, "index"),
    ("echo '[core' >>inner/.git/config", {}, "bad config"),
    ("git -C inner config core.ignoreCase perhaps", {}, "bad boolean"),
    ("true", {"GIT_TEST_ASSUME_DIFFERENT_OWNER": "1"}, "dubious ownership")])
def test_a_repository_that_git_refuses_is_an_error(setup, env, cause):
    sh("git init -q inner; echo oak | tee a inner/b.log >inner/c.log; git -C inner add b.log;"
       f"echo '*.log' >inner/.git/info/exclude; {setup}")
    result = run("dowse", "--gitignore", "-l", "oak", env=env)
    result.expect("a\n", 2, "dowse: inner/: git cannot say what it ignores")
    assert cause in result.errors and result.errors.count("\n") == 1
    run("dowse", "--gitignore", "oak", env=env, cwd="inner").expect("", 2, cause)
    run("dowse-replace", "--gitignore", "--in-place", "oak", "elm", env=env).expect("", 2, cause)
    assert Path("a").read_text() == "oak\n"


# The second setup is a partial clone that lacks the tree of a folder, which git needs to expand its index.
@pytest.mark.parametrize("setup", [
    "git config core.fsmonitor ~/program",
    "git sparse-checkout set --cone --sparse-index other; tree=$(git rev-parse HEAD:out);"
    "rm -f .git/objects/${tree:0:2}/${tree:2}; git config remote.origin.url ~/nowhere;"
    "git config remote.origin.promisor true; git config remote.origin.uploadpack ~/program"])
def test_the_settings_of_a_repository_run_no_program(setup):
    sh(r"printf '#!/bin/sh\ntouch ~/ran; exit 1\n' >~/program; chmod +x ~/program; git init -q; mkdir out;"
       "touch out/a a.o; git add out; git -c user.name=n -c user.email=e commit -qm m;"
       f"echo '*.o' >.git/info/exclude; {setup}")
    run("dowse", "--gitignore", "--list-files")
    assert not Path("../ran").exists()
    run("git", "ls-files", env={"GIT_NO_LAZY_FETCH": "0"})
    assert Path("../ran").exists()


def test_the_walk_does_not_wait_for_tracked_files_that_it_does_not_need():
    sh("git init -q; echo '*.o' >.git/info/exclude; touch a; mkfifo .git/index")
    assert listed("--gitignore", timeout=30) == ["a"]


def test_without_git_the_ignore_files_alone_apply():
    sh("git init -q; mkdir -p sub ~/.config/git; touch sub/{a,b,c,d}; git add sub/a; echo a >.gitignore;"
       "echo b >.git/info/exclude; echo c >~/.config/git/ignore")
    assert listed("--gitignore", "sub", program=shutil.which("dowse"), env={"PATH": "/nowhere"}) == ["sub/d"]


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
