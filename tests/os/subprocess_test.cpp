#include "os/subprocess.hpp"

#include "io/scratch.hpp"

namespace dowse::io {
namespace {

using Ending = os::Subprocess::Ending;

os::Subprocess::Result result_of(const std::string& script, const os::SubprocessOptions& options = {}) {
  return os::Subprocess({"sh", "-c", script}, options).wait();
}

TEST(Subprocess, PassesMoreBytesThanAPipeHolds) {
  const std::string text = numbered_lines(100'000);
  const auto result = result_of("cat", {.input = text, .max_output = text.size()});
  EXPECT_EQ(result.ending, Ending::succeeded);
  EXPECT_TRUE(result.output == text);
}

TEST(Subprocess, ChangesTheEnvironment) {
  EXPECT_EQ(result_of("echo ${HOME-none} $TREE ${PATH:+path}", {.environment = {"HOME", "TREE=a=b"}}).output,
            "none a=b path\n");
}

TEST(Subprocess, SaysHowAProgramFailed) {
  EXPECT_EQ(result_of("echo one >&2; echo two >&2; exit 127").error_line, "one");
  EXPECT_EQ(result_of("exit 3").error_line, "status 3");
  EXPECT_EQ(result_of("kill -9 $$").error_line, "signal 9");
  EXPECT_EQ(result_of("exit 3").ending, Ending::failed);
  EXPECT_EQ(os::Subprocess({"no-such-program"}, {}).wait().ending, Ending::not_installed);
}

TEST(Subprocess, EndsAProgramAtEitherLimit) {
  EXPECT_EQ(result_of("exec yes", {.max_output = 100'000}).ending, Ending::too_much_output);
  EXPECT_EQ(result_of("exec sleep 60", {.timeout = std::chrono::seconds(1)}).ending, Ending::timed_out);
}

TEST(Subprocess, EndsAProgramThatNobodyWaitsFor) {
  const auto start = std::chrono::steady_clock::now();
  { const os::Subprocess sleeper({"sleep", "60"}, {}); }
  EXPECT_LT(std::chrono::steady_clock::now() - start, std::chrono::seconds(30));
}

}  // namespace
}  // namespace dowse::io
