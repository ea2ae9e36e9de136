"""Kills, full disks, failed writes and the bound on memory, for real. strace delivers a signal or an error at
a chosen system call."""
import collections
import os
import re
import signal
import subprocess
import time

import pytest

from replacing import load, replace, save, sh, tree
from support.programs import POSIX_ONLY, peak_megabytes, run

OLD = b"an old line\n" * 50_000
NEW = OLD.replace(b"old", b"newer")
COMMAND = ["dowse-replace", "--threads=1", "--in-place", "old", "newer", "t"]

# Without /proc, as on a file system that has no nameless files, the new file has a name from the start.
named_or_not = pytest.mark.parametrize("named", [False, True], ids=["nameless", "named"])


def strace(named, *injections):
    if run("strace", "-o/dev/null", "true").status != 0:
        pytest.skip("processes cannot be traced here")
    injections += ("?access,?faccessat:error=ENOENT",) * named
    return ["strace", "-qq", "-o../trace", *(f"--inject={injection}" for injection in injections)]


@pytest.fixture(autouse=True)
def old_file(in_an_empty_folder):
    os.mkdir("work")
    os.chdir("work")
    save("t", OLD)


def each_call(named):
    """The name and number of each system call of a rewrite, from when it opens the file."""
    run(*strace(named), *COMMAND).expect()
    counts = collections.Counter()
    begun = False
    for name, rest in re.findall(r"^(\w+)\((.*)", load("../trace").decode(), re.MULTILINE):
        counts[name] += 1
        begun |= name == "openat" and '"t"' in rest
        if begun and name not in ("access", "faccessat", "exit_group", "mmap", "munmap", "brk"):
            save("t", OLD)
            yield name, counts[name]


@named_or_not
@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM])
def test_a_kill_at_any_system_call_leaves_the_file_wholly_old_or_wholly_new(named, ending):
    seen = set()
    for name, number in each_call(named):
        assert run(*strace(named, f"{name}:signal={ending.value}:when={number}"), *COMMAND).status == -ending
        seen.add(load("t"))
        for stray in set(os.listdir()) - {"t"}:
            # Nothing can clear up after SIGKILL. A file that began without a name is whole by then.
            assert ending == signal.SIGKILL and stray.startswith(".dowse-replace-"), (name, number)
            assert named or POSIX_ONLY or load(stray) in (OLD, NEW)
            os.remove(stray)
    assert seen == {OLD, NEW}


@named_or_not
def test_a_failure_of_any_call_on_a_file_is_reported_and_leaves_no_stray(named):
    vital = re.compile("p?read(64)?|write|fsync|linkat|renameat2?|fchmod|flistxattr")
    failed = set()
    for name, number in each_call(named):
        if vital.fullmatch(name):
            result = run(*strace(named, f"{name}:error=EIO:when={number}"), *COMMAND)
            result.expect("", 2, "Input/output error")
            assert result.errors.startswith("dowse-replace: t: ") and tree() == {"t": OLD}, (name, number)
            failed.add(name)
    assert {"write", "fsync"} <= failed


@pytest.mark.parametrize("trap", ["trap '' XFSZ", ":"])
def test_a_write_past_the_size_limit_keeps_the_file(trap):
    sh(f"{trap}; ulimit -f 8; {' '.join(COMMAND)}").expect("", 2, "t: File too large")
    assert tree() == {"t": OLD}


def test_a_full_disk_keeps_every_file_unless_the_run_is_to_keep_going():
    os.mkdir("disk")
    mount = "mount -t tmpfs -o size=1m none disk && cd disk"
    on_small_disk = ["unshare", "-rm", "bash", "-c", mount + ' && eval "$0"']
    if run(*on_small_disk, "true").status != 0:
        pytest.skip("no file system can be mounted here")
    for flag, small in ("", "old"), ("--keep-going", "newer"):
        script = f"cp ../t t; echo old | tee a >u; {' '.join(COMMAND)} a u {flag}; echo $?; cmp t ../t"
        run(*on_small_disk, script + "; ls -A; cat a u").expect(
            f"2\na\nt\nu\n{small}\n{small}\n", 0, "t: No space left on device")


def three_files():
    return {name: save(name, OLD) and OLD for name in ("t", "u", "v")}


@named_or_not
@pytest.mark.parametrize("call", ["fsync", "flock"])
def test_a_failure_at_the_last_file_leaves_all_as_they_were(named, call):
    before = three_files()
    result = run(*strace(named, f"{call}:error=ENOLCK:when=3"), *COMMAND, "u", "v")
    result.expect("", 2, "no file was changed")
    assert tree() == before


@named_or_not
def test_a_signal_leaves_all_files_old_or_all_new(named):
    before = three_files()
    result = run(*strace(named, "fsync:signal=TERM:when=3"), *COMMAND, "u", "v")
    assert result.status == -signal.SIGTERM and tree() == before
    result = run(*strace(named, "?renameat,renameat2:signal=TERM:when=1"), *COMMAND, "u", "v")
    assert result.status == -signal.SIGTERM and tree() == dict.fromkeys(before, NEW)


def test_hundreds_of_named_new_files_are_removed_on_a_signal():
    before = {f"f{n}": save(f"f{n}", "old") and b"old" for n in range(300)}
    result = run(*strace(True, "fsync:signal=TERM:when=290"), *COMMAND[:-1], *before)
    assert result.status == -signal.SIGTERM and tree() == {"t": OLD, **before}


@pytest.mark.parametrize("descriptors", [24, 100])
def test_more_files_than_descriptors_are_all_rewritten(descriptors):
    names = [save(f"d{n}/f", "old") for n in range(200)]
    sh(f"ulimit -n {descriptors}; dowse-replace --threads=1 -r --in-place old newer").expect()
    assert tree() == {"t": NEW, **dict.fromkeys(names, b"newer")}


def test_the_lock_is_taken_as_nfs_needs_it_and_can_be_done_without():
    run(*strace(False, "flock:error=ENOLCK"), *COMMAND).expect("", 2, "t: cannot lock it: No locks available")
    assert tree() == {"t": OLD}
    assert re.search(rb'"t", O_RDWR.* = (\d+)\nflock\(\1, LOCK_EX', load("../trace"))
    run(*strace(False, "flock:error=ENOLCK"), *COMMAND, "--no-lock").expect()
    assert tree() == {"t": NEW}


@pytest.mark.parametrize("meddle", ["echo more >>t", "printf X | dd of=t conv=notrunc status=none",
                                    "cp t u; mv u t", "chmod 600 t", "rm t"])
def test_a_file_that_changes_meanwhile_is_left_as_it_then_is(meddle):
    with subprocess.Popen([*strace(False, "fsync:signal=STOP"), *COMMAND], stderr=subprocess.PIPE) as tracer:
        while not os.path.exists("../trace") or b"stopped by SIGSTOP" not in load("../trace"):
            assert tracer.poll() is None
            time.sleep(0.01)
        sh(meddle).expect()
        meddled = {name: content for name, content in tree().items() if not name.startswith(".dowse-")}
        os.kill(int(run("pgrep", "-P", str(tracer.pid)).stdout), signal.SIGCONT)
        assert b"t: it changed while it was being rewritten" in tracer.communicate()[1]
    assert tracer.returncode == 2 and tree() == meddled


def held_at_the_rename(command):
    """Starts `command`, and returns once it is about to rename, which it then puts off for a second."""
    process = subprocess.Popen([*strace(False, "?renameat,renameat2:delay_enter=1000000:when=1"), *command],
                               stderr=subprocess.PIPE)
    while len(os.listdir()) < 2:
        assert process.poll() is None
        time.sleep(0.01)
    time.sleep(0.1)
    return process


def test_a_run_that_meets_another_waits_and_adds_its_edit():
    with held_at_the_rename(COMMAND) as first:
        replace("--in-place", "line", "row", "t").expect()
    assert first.returncode == 0 and tree() == {"t": NEW.replace(b"line", b"row")}


def test_a_write_between_the_last_check_and_the_rename_is_kept():
    with held_at_the_rename(COMMAND) as first:
        sh("echo more >>t").expect()
        errors = first.communicate()[1]
    if b"RENAME_EXCHANGE) = 0" not in load("../trace"):
        pytest.skip("names cannot be swapped here")
    assert b"it changed while" in errors and tree() == {"t": OLD + b"more\n"}


def test_many_runs_on_one_file_lose_no_edit():
    save("t", " ".join(f"a{n}." for n in range(24)))
    sh("for n in {0..23}; do dowse-replace --in-place a$n. b$n. t & done; wait").expect()
    assert tree() == {"t": " ".join(f"b{n}." for n in range(24)).encode()}


def test_many_runs_on_one_tree_lose_no_edit_whatever_their_order():
    names = [save(f"d/{n}", " ".join(f"a{n}." for n in range(8))) for n in range(20)]
    runs = (f"dowse-replace --in-place a{n}. b{n}. {' '.join(names[::1 if n % 2 else -1])}" for n in range(8))
    sh(" & ".join(runs) + " & wait").expect()
    assert {load(name) for name in names} == {" ".join(f"b{n}." for n in range(8)).encode()}


def test_a_lock_that_is_held_on_our_behalf_is_no_obstacle():
    run("flock", "t", *COMMAND).expect()
    assert tree() == {"t": NEW}


@pytest.mark.parametrize("mode", [[], ["--diff"], ["--in-place"]])
def test_memory_is_bounded_on_one_huge_line(mode):
    save("t", (b"x" * 997 + b"old") * 90_000)
    result, megabytes = peak_megabytes("dowse-replace", "--threads=64", *mode, "old", "new", "t",
                                       stdout=subprocess.DEVNULL)
    result.expect()
    assert megabytes < 64
    os.remove("t")


def test_memory_is_bounded_when_the_result_is_far_larger_than_the_text():
    script = f"dowse-replace --threads=64 old {'n' * 10_000} t | wc -c"
    result, megabytes = peak_megabytes("bash", "-c", script)
    result.expect(f"{len(OLD) + 50_000 * 9997}\n")
    assert megabytes < 64


def test_a_temporary_file_that_a_kill_left_behind_is_not_taken_for_a_file():
    stray = save(".dowse-replace-0000000100000000", "old")
    replace("-r", "--in-place", "old", "newer").expect()
    assert tree() == {"t": NEW, stray: b"old"}
