"""Each fault gives the right result, or a message that names its cause with status 2."""
import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import pytest

from support.programs import Result, run, shell

LINES = b"".join(b"%07d\n" % number for number in range(1_000_000))


def while_output_is_blocked(action, *arguments, cwd):
    """Runs `action` while dowse, which has begun to print, waits for its output to be read."""
    with subprocess.Popen(["dowse", "--threads=2", *arguments], cwd=cwd, bufsize=0, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE) as child:
        first = child.stdout.read(1)
        action(child)
        stdout, stderr = child.communicate(timeout=200)
    return Result(child.returncode, first + stdout, stderr)


@pytest.fixture
def big(tmp_path):
    (tmp_path / "big").write_bytes(LINES)
    return tmp_path / "big"


def test_a_file_that_shrinks_is_an_error(big):
    done = while_output_is_blocked(lambda _: os.truncate(big, 100), "", "big", cwd=big.parent)
    assert done.status == 2 and "big: the file was truncated" in done.errors
    assert LINES.startswith(done.stdout)


def test_a_file_that_shrinks_while_it_is_searched_in_place_is_an_error(big, monkeypatch):
    # ThreadSanitizer takes the mapping of a page of zeros for a write that races with the page's readers.
    # The kernel swaps the page in one step, and os/memory.hpp says how readers allow for either version.
    suppressions = big.with_name("suppressions")
    suppressions.write_text("race:replace_lost_page\n")
    monkeypatch.setenv("TSAN_OPTIONS", f"suppressions={suppressions}")
    # Each run of matches fills the pipe, and the lines after it are passed over without a copy.
    big.write_bytes((b"hit\n" * 300_000 + LINES) * 2)
    for size in 5_000_000, 3_000_001:
        done = while_output_is_blocked(lambda _: os.truncate(big, size), "hit", "big", cwd=big.parent)
        assert (done.status, done.stdout == b"hit\n" * 300_000) == (2, True)
        assert done.errors == "dowse: big: the file was truncated while it was being read\n"


def test_a_file_that_grows_is_read_to_its_new_end(big):
    done = while_output_is_blocked(lambda _: shell("echo more >>big", big.parent), "", "big", cwd=big.parent)
    assert (done.status, done.stdout == LINES + b"more\n", done.stderr) == (0, True, b"")


def test_an_open_file_that_vanishes_is_read_and_a_later_one_is_named(big):
    done = while_output_is_blocked(lambda _: big.unlink(), "-h", "", "big", "big", "big", cwd=big.parent)
    assert done.status == 2 and "big: No such file" in done.errors
    assert done.stdout in (LINES, LINES * 2)


def test_a_stopped_and_continued_write_loses_nothing(big):
    def interrupt(child):
        child.send_signal(signal.SIGSTOP)
        child.send_signal(signal.SIGCONT)
    done = while_output_is_blocked(interrupt, "", "big", cwd=big.parent)
    assert (done.status, done.stdout == LINES) == (0, True)


def test_short_reads_from_a_pipe_that_does_not_block():
    text = "\ufeffone\ncafé two\nthree café".encode("utf-16-le")
    reader, writer = os.pipe2(os.O_DIRECT)  # Each write is then read on its own.
    os.set_blocking(reader, False)
    with subprocess.Popen(["dowse", "-n", "café"], stdin=reader, stdout=subprocess.PIPE) as child:
        for byte in text:
            os.write(writer, bytes([byte]))
        os.close(writer)
        os.close(reader)
        assert child.stdout.read().decode() == "2:café two\n3:three café\n"


def test_unreadable_files_and_folders_are_named_and_the_rest_is_searched():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shell("chmod 755 .; mkdir -p top/shut; echo ivy | tee top/open >top/secret; chmod -R a+rX top;"
              "chmod 0 top/shut top/secret", folder).expect()
        program = shutil.copy(shutil.which("dowse"), folder)
        nobody = {"user": 65534} if os.geteuid() == 0 else {}
        done = run(program, "-r", "ivy", "top", cwd=folder, **nobody)
        assert (done.status, done.text) == (2, "top/open:ivy\n")
        assert sorted(done.errors.splitlines()) == ["dowse: top/secret: Permission denied",
                                                    "dowse: top/shut: Permission denied"]
        run(program, "-rs", "ivy", "top", cwd=folder, **nobody).expect("top/open:ivy\n", 2)


def test_a_very_deep_tree_with_few_descriptors(tmp_path):
    here = os.open(tmp_path, os.O_RDONLY)
    for _ in range(1000):
        os.mkdir("down", dir_fd=here)
        below = os.open("down", os.O_RDONLY, dir_fd=here)
        os.close(here)
        here = below
    with open(os.open("t", os.O_WRONLY | os.O_CREAT, dir_fd=here), "w") as file:
        file.write("ivy\n")
    os.close(here)
    shell("(ulimit -n 256; dowse -r ivy); rm -r down", tmp_path).expect("down/" * 1000 + "t:ivy\n")


def test_many_files_come_in_order_whatever_the_threads(tmp_path):
    for number in range(300):
        (tmp_path / f"d{number % 7}").mkdir(exist_ok=True)
        (tmp_path / f"d{number % 7}" / str(number)).write_bytes(LINES[:8 * (number ** 5 % 977
                                                                            if number % 50 else 60_000)])
    outputs = {run("dowse", "-rn", "-A1", "1", f"--threads={threads}", cwd=tmp_path).stdout
               for threads in (1, 2, 9)}
    assert len(outputs) == 1 and len(outputs.pop()) > 1_000_000


@pytest.mark.parametrize("script, stdout, status, stderr_has", [
    ("echo ivy >t; dowse ivy gone t", "t:ivy\n", 2, "dowse: gone: No such file"),
    ("echo ivy >t; dowse ivy t >>t; s=$?; cat t; exit $s", "ivy\n", 2, "t: input file is also the output"),
    ("echo ivy | dowse ivy >/dev/full", "", 2, "No space"),
    ("seq 600000 >t; dowse 1 t t t >/dev/full", "", 2, "No space"),
    ("echo ivy | dowse ivy >&-", "", 2, "Bad file descriptor"),
    ("dowse ivy <&-", "", 2, "Bad file descriptor"),
    ("seq 600000 >t; dowse '' t | head -1", "1\n", 0, ""),
    ("trap '' PIPE; seq 600000 >t; dowse '' t t | head -1", "t:1\n", 0, ""),
    ("dowse -c MemTotal /proc/meminfo", "1\n", 0, ""),
    ("dowse -c ivy /proc/self/mem", "0\n", 2, "Input/output error"),
    ("mkfifo a b; (echo ivy >a; echo ivy >b) & dowse ivy a b", "a:ivy\nb:ivy\n", 0, ""),
    ("mkfifo never; echo ivy >t; dowse -q ivy t never && dowse -r ivy", "t:ivy\n", 0, ""),
    ("mkdir d; echo ivy >d/t; ln -s . d/loop; dowse -R ivy d", "d/t:ivy\n", 0,
     "d/loop: warning: recursive directory loop"),
    ("ln -s self self; dowse ivy self", "", 2, "self: Too many levels"),
    ("seq 2000 | gzip | head -c 2000 >cut.gz; dowse zzz cut.gz", "", 2, "cut.gz: "),
    ("seq 2000 | gzip | head -c 2000 >cut.gz; dowse -c 1 cut.gz", "", 2, "cut.gz: "),
    ("seq 2000 | gzip | head -c 2000 >cut.gz; dowse 1 cut.gz >/dev/null", "", 2, "cut.gz: "),
    ("seq 2000 | gzip | head -c 2000 >cut.gz; echo 1 >t; dowse -x 1 cut.gz t", "cut.gz:1\nt:1\n", 2,
     "cut.gz: "),
    *((f"seq 90000 | {packer} >t; printf XXXX | dd of=t bs=1 seek=5000 conv=notrunc status=none;"
       "dowse -L ivy-ivy t", "", 2, "dowse: t: ") for packer in ("gzip", "zstd", "xz -1", "bzip2")),
    (r"printf '\x28\xb5\x2f\xfd\x00\xa8\x09\x00\x00a' >huge.zst; dowse a huge.zst", "", 2, "window"),
])
def test_script(tmp_path, script, stdout, status, stderr_has):
    shell(script, tmp_path).expect(stdout, status, stderr_has)


def test_a_limit_on_file_size_leaves_a_long_line_in_memory(tmp_path):
    script = "{ head -c 12M /dev/zero | tr '\\0' a; echo owl; } | { ulimit -f 5000; dowse owl; } | wc -c"
    shell(script, tmp_path).expect(f"{(12 << 20) + 4}\n")


def test_a_glob_counts_characters_unless_the_locale_is_c(tmp_path):
    (tmp_path / "É.txt").write_text("owl\n")
    script = "dowse -rl --include '?.txt' owl; LC_ALL=C dowse -rl --include '??.txt' owl"
    shell(script, tmp_path).expect("É.txt\n" * 2)
