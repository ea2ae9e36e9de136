"""Small projects of other people's, and what it takes to build them."""
import shlex
import shutil
from pathlib import Path

from support.packing import gzipped
from support.programs import run

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = ["dowse", "dowse-replace", "dowse-seq", "dowse-overlap", "dowse-explain"]

# Each calls every function that is not inline, and prints OUTPUT.
SOURCES = {"CXX": ("user.cpp", """
#include <dowse/classic.hpp>
#include <dowse/dowse.hpp>
#include <iostream>
bool rules_work() {
  const auto rules = dowse::Finder::any_of({{.text = "US", .ignore_case = dowse::Case::sensitive},
                                            {.text = "owl"}},
                                           {dowse::Mode::overlapping, dowse::Case::ascii});
  const std::string_view texts[] = {"us", "OWL"};
  bool found[2];
  rules.contains_each(texts, found);
  dowse::EagerStream flow(rules);
  const auto stop = [](dowse::Match) { return false; };
  return !found[0] && found[1] && rules.contains("the US") && rules.match_at("an owl", 3) &&
         rules.match_whole("Owl") && rules.rfind("US, us") == dowse::Match{0, 2, 0} &&
         rules.which("us, owl").size() == 1 && rules.memory_usage() > 0 &&
         flow.feed("an o", stop) && !flow.feed("wl", stop) && flow.finish(stop);
}
int main() {
  const auto finder = dowse::Finder::any_of({"a", "o"});
  std::cout << dowse::find("an owl", "owl") << finder.count("an owl");
  for (const dowse::Match match : finder.matches("an owl")) std::cout << match.begin;
  dowse::Stream stream(dowse::Finder("w"));
  stream.feed("an owl", [](dowse::Match match) { std::cout << match.begin; });
  stream.finish([](dowse::Match) {});
  dowse::ReplaceStream(finder, "-").finish([](std::string_view) {});
  return dowse::replace_all("owl", finder, {"e", "a"}) != "awl" || dowse::rfind("aa", "a") != 1 ||
         !finder.find("a") || finder.pattern_count() != 2 || stream.settled() != 0 ||
         dowse::version().empty() || dowse::instruction_set().empty() || !rules_work();
}
"""), "C": ("user.c", """
#include <dowse/dowse.h>
#include <stdio.h>
static int print(const dowse_match* match, void* file) { return fprintf(file, "%d", (int)match->begin) < 0; }
static int stop(const dowse_match* match, void* context) { return match != context; }
static int rules_work(void) {
  const char *patterns[] = {"US", "owl"}, *texts[] = {"us", "OWL"};
  const unsigned flags[] = {DOWSE_EXACT_CASE, 0};
  dowse_finder* rules = NULL;
  dowse_stream* flow = NULL;
  dowse_match match;
  size_t indices[2], count;
  unsigned char found[2];
  int any;
  const int work =
      !dowse_finder_with_rules(patterns, NULL, flags, 2, DOWSE_OVERLAPPING | DOWSE_IGNORE_CASE, &rules) &&
      !dowse_contains_each(rules, texts, NULL, 2, found) && !found[0] && found[1] &&
      !dowse_contains(rules, "the US", 6, &any) && any &&
      !dowse_finder_match_at(rules, "an owl", 6, 3, &match) && match.end == 6 &&
      dowse_finder_match_whole(rules, "owls", 4, &match) == DOWSE_NO_MATCH &&
      !dowse_finder_rfind(rules, "US, us", 6, 6, &match) && match.begin == 0 &&
      !dowse_finder_which(rules, "us, owl", 7, indices, 2, &count) && count == 1 && indices[0] == 1 &&
      dowse_finder_memory_usage(rules) > 0 &&
      !dowse_stream_new_eager(rules, &flow) && !dowse_stream_feed(flow, "an o", 4, stop, NULL) &&
      dowse_stream_feed(flow, "wl", 2, stop, NULL) == DOWSE_STOPPED;
  dowse_stream_free(flow);
  dowse_finder_free(rules);
  return work;
}
int main(void) {
  const char *text = "an owl", *patterns[] = {"a", "o"};
  dowse_finder *many, *one;
  dowse_stream* stream;
  dowse_match match;
  size_t count;
  if (dowse_finder_any_of(patterns, NULL, 2, 0, &many) || dowse_finder_count(many, text, 6, &count)) return 1;
  printf("%d%d", (int)((char*)dowse_memmem(text, 6, "owl", 3) - text), (int)count);
  if (dowse_finder_matches(many, text, 6, print, stdout) || dowse_finder_new("w", 1, 0, &one) ||
      dowse_stream_new(one, &stream) || dowse_stream_feed(stream, text, 6, print, stdout) ||
      dowse_stream_finish(stream, print, stdout) || dowse_finder_find(one, text, 6, 0, &match)) return 1;
  dowse_stream_free(stream);
  dowse_finder_free(one);
  dowse_finder_free(many);
  return !*dowse_version() || !*dowse_status_message(DOWSE_OK) || !rules_work();
}
""")}
OUTPUT = "32034"

# For tests of packaging: no optimiser and no vector kernels.
QUICK_BUILD = ["-DCMAKE_BUILD_TYPE=Debug", "-DCMAKE_CXX_FLAGS_DEBUG=-DHWY_COMPILE_ONLY_SCALAR"]


def succeed(*command, **options):
    result = run(*command, timeout=800, **options)
    assert result.status == 0, result.text + result.errors
    return result.text


def check_main_jobs(programs, folder):
    """Runs each program of the folder `programs` in another, empty folder."""
    def output(name, *arguments, **options):
        return succeed(programs / name, *arguments, cwd=folder, **options)

    assert output("dowse", "-n", "owl", stdin=gzipped(b"wren\nowl\n")) == "2:owl\n"
    assert output("dowse-replace", "owl", "wren", stdin=b"an owl\n") == "an wren\n"
    (folder / "genome.fa").write_text(">one\nTTGAATTCAA\n")
    assert "+\t3\t8" in output("dowse-seq", "-p", "GAATTC", "genome.fa")
    for name in "a.txt", "b.txt":
        (folder / name).write_text("The owl and the wren sat on one branch all through the long night.\n")
    assert "100" in output("dowse-overlap", "a.txt", "b.txt")
    assert "match" in output("dowse-explain", "owl", "an owl").lower()


def build_with_cmake(folder, language, getting_dowse, *options):
    name, code = SOURCES[language]
    (folder / name).write_text(code)
    (folder / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.22)
        project(user {language})
        {getting_dowse}
        add_executable(user {name})
        target_link_libraries(user dowse::dowse)
    """)
    succeed("cmake", "-S", folder, "-B", folder / "build", *options)
    succeed("cmake", "--build", folder / "build")
    run(folder / "build/user").expect(OUTPUT)


def build_with_pkg_config(folder, language, compiler, prefix, *options):
    name, code = SOURCES[language]
    (folder / name).write_text(code)
    found = next(prefix.rglob("dowse.pc")).parent
    flags = succeed("pkg-config", "--cflags", "--libs", "dowse", env={"PKG_CONFIG_PATH": str(found)})
    standard = "-std=c99" if language == "C" else "-std=c++20"
    succeed(compiler, standard, "-pedantic", "-Wall", "-Wextra", "-Werror", *options, name, "-o", "user",
            *shlex.split(flags), cwd=folder)
    run(folder / "user", env={"LD_LIBRARY_PATH": str(found.parent)}).expect(OUTPUT)


def make_repository(folder):
    """Commits the checkout's files, as they stand now, to a new repository."""
    listed = succeed("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in listed.split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgSign=false"]
    for command in ["init", "--initial-branch=main"], ["add", "."], ["commit", "--message=Copy"]:
        succeed(*git, *command, cwd=folder)
    return folder
