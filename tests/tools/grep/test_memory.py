"""Memory stays bounded whatever the size of the input, of a line, or of the output."""
from support.programs import peak_megabytes, shell

BOUND = 64
GIB = 1 << 30


def check(script, stdout, folder):
    done, peak = peak_megabytes("bash", "-c", script, cwd=folder, env={"TMPDIR": str(folder)})
    done.expect(stdout)
    assert peak < BOUND


def test_a_line_of_two_gigabytes(tmp_path):
    check("{ head -c 2G /dev/zero; echo needle; } | dowse -ac needle", "1\n", tmp_path)


def test_a_large_file_that_is_searched_in_place(tmp_path):
    check("yes 'a b c' | head -c 150M >t; dowse --threads 2 -c b t", f"{25 << 20}\n", tmp_path)


def test_a_long_line_from_a_pipe_that_is_not_printed(tmp_path):
    check(r"{ head -c 150M /dev/zero; printf '\nneedle\n'; } | dowse -an needle", "2:needle\n", tmp_path)


def test_offsets_past_four_gigabytes(tmp_path):
    shell(rf"truncate -s {4 * GIB} t; printf '\nneedle\n' >>t", tmp_path).expect()
    check(f"for mode in -ab --matches; do dowse $mode --byte-range {4 * GIB - 9}: needle t; done",
          f"{4 * GIB + 1}:needle\n" * 2, tmp_path)


def test_a_long_line_is_printed_in_pieces(tmp_path):
    check("truncate -s 150M t; echo needle >>t; dowse -a needle t | cmp - t; dowse -aob needle t",
          f"{150 << 20}:needle\n", tmp_path)


def test_output_far_larger_than_the_input(tmp_path):
    check("yes '' | head -c 1M >t; dowse -n --color=always '' t t t | wc -l", f"{3 << 20}\n", tmp_path)


def test_many_threads(tmp_path):
    check("yes 'a b c' | head -c 30M >t; dowse --threads 500 -n a t | wc -l", f"{5 << 20}\n", tmp_path)


def test_many_matches_at_each_position(tmp_path):
    patterns = " ".join("-e " + "a" * length for length in range(1, 11))
    check(rf"head -c 600000 /dev/zero | tr '\0' a >t; dowse --matches --overlapping {patterns} t | wc -l",
          "5999955\n",
          tmp_path)


def test_a_long_run_of_spaces_and_a_long_pattern(tmp_path):
    text = r"{ printf a; head -c 150M /dev/zero | tr '\0' ' '; echo b a b; }"
    patterns = '--ignore-spacing --ignore-accents -e "a b" -e "$(seq -s " " 250)"'
    check(f"{text} | tee t | dowse {patterns} --matches -c; dowse {patterns} -o t", "1\na b\n", tmp_path)


def test_many_records(tmp_path):
    check("""yes '{"t":"a b"}' | head -c 72M | dowse --threads 2 --field t -c b""", f"{6 << 20}\n", tmp_path)


def test_a_line_that_is_too_long_for_conditions_is_refused_and_the_rest_is_searched(tmp_path):
    shell("truncate -s 20G image; echo pin | tee small >>image", tmp_path)
    for script in "dowse --threads 2 {} image small", "head -c 1G image | dowse {} - small":
        done, peak = peak_megabytes("bash", "-c", script.format("--matches pin --not zzz"), cwd=tmp_path)
        done.expect("small:0:pin\n", 2, "a line is longer than the limit of 64 MiB")
        assert peak < 3 * BOUND
    shell("{ head -c 60M image; echo pin; } >long; dowse --matches pin --not zzz long", tmp_path).expect(
        f"{60 << 20}:pin\n")
