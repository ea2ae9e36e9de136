"""An output file is wholly old or wholly new, whichever write, sync or rename fails or is killed. strace
injects the fault."""
import collections
import re
import signal

import pytest

from support.programs import run

OWLS = "Owls hunt mice at night, mostly by ear."
INPUTS = {"genome": ">a\n" + "ACGT" * 20_000 + "\n", "a": OWLS, "b": OWLS, "c": OWLS}
# The output's name, a command that writes the old one, and one that writes the new one.
JOBS = {
    "seq": ("out", "dowse-seq -p CGTA -o out genome", "dowse-seq -p ACGT -o out genome"),
    "seq compressed": ("o.gz", "dowse-seq -p CGTA -o o.gz genome", "dowse-seq -p ACGT -o o.gz genome"),
    "overlap": ("out", "dowse-overlap --html out a b", "dowse-overlap --html out a b c"),
    "explain": ("out", "dowse-explain --html out old text", "dowse-explain --html out new text"),
}
STRACE = ["strace", "-qq", "-o../trace", "--trace=write,fsync,linkat,?rename,?renameat,renameat2"]


def without_timings(content):
    """Removes the numbers from a page, since that of dowse-explain holds timings."""
    return re.sub(rb"[\d.e-]+", b"", content) if content.startswith(b"<!doctype") else content


def each_fault(tmp_path, job, fault):
    """Yields the run's result, whether the output is then "old" or "new", and the stray files."""
    run("strace", "-o/dev/null", "true").expect()
    folder = tmp_path / "work"
    folder.mkdir()
    for name, content in INPUTS.items():
        (folder / name).write_text(content)
    name, write_old, write_new = JOBS[job]
    # strace follows only the first thread.
    write_new = write_new.split() + ([] if job == "explain" else ["--threads=1"])
    assert run(*write_old.split(), cwd=folder).status == 0
    old = (folder / name).read_bytes()
    assert run(*STRACE, *write_new, cwd=folder).status == 0
    versions = {without_timings(old): "old", without_timings((folder / name).read_bytes()): "new"}
    # Writes to standard output do not count.
    calls = re.findall(r"^(\w+)\((?!1,)", (tmp_path / "trace").read_text(), re.M)
    assert len(versions) == 2 and {"write", "fsync"} <= set(calls) and any("rename" in call for call in calls)
    for call, count in collections.Counter(calls).items():
        for number in range(1, count + 1):
            (folder / name).write_bytes(old)
            result = run(*STRACE, f"--inject={call}:{fault}:when={number}", *write_new, cwd=folder)
            strays = [path for path in folder.iterdir() if path.name not in [*INPUTS, name]]
            yield result, versions.get(without_timings((folder / name).read_bytes())), strays
            for path in strays:
                path.unlink()


@pytest.mark.parametrize("job", JOBS)
@pytest.mark.parametrize("error, message", [("EIO", "Input/output error"), ("ENOSPC", "No space left")])
def test_a_failure_is_reported_and_keeps_the_earlier_file(tmp_path, job, error, message):
    for result, version, strays in each_fault(tmp_path, job, f"error={error}"):
        result.expect("", 2, message)
        assert f" {JOBS[job][0]}: " in result.errors
        assert (version, strays) == ("old", [])


@pytest.mark.parametrize("job", JOBS)
@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM])
def test_a_kill_leaves_a_whole_file(tmp_path, job, ending):
    for result, version, strays in each_fault(tmp_path, job, f"signal={ending.value}"):
        assert result.status == -ending and version in ("old", "new")
        # Nothing can clear up after SIGKILL, once the new file has a temporary name.
        assert ending == signal.SIGKILL or not strays
