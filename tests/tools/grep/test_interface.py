"""Help, manuals, completions, and what changes on a terminal."""
import os
import re
import subprocess

import pytest

from support.programs import on_terminal, run, shell


def test_version_names_the_instruction_set():
    assert re.fullmatch(r"dowse [\d.]+ \(scalar\)\n", run("dowse", "-V", env={"DOWSE_SIMD": "scalar"}).text)


def test_help_and_man_page_list_every_option_of_grep():
    regex_only = {"--extended-regexp", "--basic-regexp", "--perl-regexp"}
    names = set(re.findall(r"--[a-z-]+", run("grep", "--help").text)) - regex_only
    for document in run("dowse", "--help").text, run("dowse", "--generate", "man").text.replace("\\-", "-"):
        assert names <= set(re.findall(r"--[a-z-]+", document))


def test_the_man_page_is_valid_roff():
    run("groff", "-man", "-ww", "-z", stdin=run("dowse", "--generate", "man").stdout).expect()


@pytest.mark.parametrize("words, offered", [
    ("--count", "--count --count-by-pattern"), ("--algorithm km", "kmp kmp-dfa"),
    ("--color = a", "always auto"),
    ("-d ''", "read recurse skip"), ("--devices =", "read skip"), ("-f ''", ""), ("--color fi", ""),
])
def test_bash_completes(tmp_path, words, offered):
    shell(f"""source <(dowse --generate bash); COMP_WORDS=(dowse {words})
              COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); _dowse
              echo "${{COMPREPLY[*]}}" """, tmp_path).expect(offered + "\n")


@pytest.mark.parametrize("flags, env, coloured", [
    ([], {}, True), ([], {"NO_COLOR": "1"}, False), ([], {"TERM": "dumb"}, False),
    (["--color=never"], {}, False),
    (["--color=always"], {"NO_COLOR": "1"}, True),
])
def test_colour_on_a_terminal(flags, env, coloured):
    done = on_terminal("dowse", *flags, "b", stdin="abc\n", env={"GREP_COLORS": "", "GREP_COLOR": "", **env})
    done.expect("a\33[01;31m\33[Kb\33[m\33[Kc\n" if coloured else "abc\n")


def test_a_long_job_shows_progress_and_erases_it():
    done = on_terminal("bash", "-c", "{ echo a; sleep 1.5; echo a; } | dowse -c a", stream="stderr")
    assert done.text == "2\n"
    assert re.fullmatch(r"(dowse: [\d.]+ kB, [\d.]+ kB/s\r\x1b\[K)+", done.errors)


def test_a_short_job_shows_none():
    on_terminal("dowse", "-c", "a", stdin="a\n", stream="stderr").expect("1\n")


def test_stats_name_the_engines_of_conditions():
    done = run("dowse", "--stats", "ab", "--and", "c", stdin="abc\n")
    assert re.match(r"engine: .+, byte masks\n", done.errors)


def test_stats():
    done = run("dowse", "--stats", "--algorithm=horspool", "ab", stdin="abc\n")
    assert done.text == "abc\n"
    assert re.fullmatch(r"engine: horspool\ninstruction set: \w+\nthreads: \d+\n"
                        r"files: 1\nbytes: 4\ntime: .*\n",
                        done.errors)


@pytest.mark.parametrize("flags, first", [
    ([], b"a hit\n"), (["--line-buffered", "--threads=1"], b"a hit\n"), (["--matches"], b"2:hit\n"),
    (["-A5"], b"a hit\n"),
])
def test_a_live_pipe_prints_at_once(flags, first):
    with subprocess.Popen(["timeout", "100", "dowse", *flags, "hit"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as child:
        os.write(child.stdin.fileno(), b"a hit\n")
        assert child.stdout.readline() == first


@pytest.mark.parametrize("flags", ["-q", "-l", "-m1", "--matches -m1"])
def test_an_early_stop_does_not_wait_for_the_pipe_to_close(flags):
    with subprocess.Popen(["dowse", *flags.split(), "hit"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as child:
        child.stdin.write(b"miss\n" * 300_000 + b"hit\n")
        child.stdin.flush()
        assert child.wait(100) == 0


@pytest.mark.parametrize("flags", ["-r", "-rh", "-rl", "-rc", "-ro", "-r --matches", "-r --count-by-pattern",
                                   "-rh --color=never", "-r --color=always"])
def test_a_terminal_gets_no_control_codes_from_names_lines_or_patterns(tmp_path, flags):
    (tmp_path / "a\x1b]0;\x07").write_text("one\ntwo \x1b]0;\x07 \u009b\r over\nthree\n")
    shown = on_terminal("dowse", *flags.split(), "two \x1b]", cwd=tmp_path).text
    assert "\\x1b]" in shown and not re.search("\x1b]|[\x07\u009b\r]", shown)
    assert "\x1b]" in run("dowse", *flags.split(), "two \x1b]", cwd=tmp_path).text


def test_json_escapes_every_control_character():
    assert '"a\\u009b\\u007fé"' in run("dowse", "--json", "a\u009b\x7fé", stdin="a\u009b\x7fé").text


def test_a_terminal_gets_tabs_and_line_ends_and_under_raw_everything(tmp_path):
    (tmp_path / "a\n").write_text("a\tb\x07\r\n")
    on_terminal("dowse", "--color=never", "-r", "b", cwd=tmp_path).expect("a\\x0a:a\tb\\x07\r\n")
    on_terminal("dowse", "--color=never", "--list-files", cwd=tmp_path).expect("a\\x0a\n")
    on_terminal("dowse", "--color=never", "-r", "--raw", "b", cwd=tmp_path).expect("a\n:a\tb\x07\r\n")
