#include "os/file.hpp"

#include <pthread.h>

#include <csignal>

#include "io/scratch.hpp"

namespace dowse::io {
namespace {

using Files = InScratch;

TEST_F(Files, OfEverySizeAroundTheHeadAreReadWhole) {
  const std::string text = numbered_lines(600'000);
  for (const std::size_t size : {0, 1, 32767, 32768, 32769, 4'000'000}) {
    Input input(save("t", text.substr(0, size)));
    EXPECT_TRUE(text_of(input) == text.substr(0, size)) << size;
    EXPECT_TRUE(text.starts_with(input.head())) << size;
    EXPECT_GE(input.head().size(), std::min<std::size_t>(size, 32768));
    EXPECT_EQ(input.consumed(), size);
  }
}

TEST_F(Files, ErrorsNameTheFileAndTheCause) {
  EXPECT_EQ(error_of([] { text_of("nowhere"); }), "nowhere: No such file or directory");
  EXPECT_EQ(error_of([] { text_of("."); }), ".: Is a directory");
  const os::FileError error("a: b", EIO);
  EXPECT_EQ(error.file(), "a: b");
  EXPECT_EQ(error.cause(), "Input/output error");
  EXPECT_EQ(os::FileError("", "why").cause(), "why");
}

TEST_F(Files, OneThatShrinksIsAnError) {
  Input input(save("t", numbered_lines(50'000)));
  ASSERT_EQ(::truncate("t", 100'000), 0);
  EXPECT_EQ(error_of([&] { text_of(input); }), "t: the file was truncated while it was being read");
}

TEST_F(Files, OneThatGrowsIsReadToItsNewEnd) {
  const std::string text = numbered_lines(50'000);
  Input input(save("t", text));
  save("t", text, O_APPEND);
  EXPECT_TRUE(text_of(input) == text + text);
}

TEST_F(Files, OneThatVanishesIsStillReadWhole) {
  const std::string text = numbered_lines(50'000);
  Input input(save("t", text));
  ASSERT_EQ(::unlink("t"), 0);
  EXPECT_TRUE(text_of(input) == text);
}

TEST_F(Files, ThatMisstateTheirSizeAreReadWhole) {
  for (const std::string path : {"/proc/version", "/proc/filesystems", "/sys/devices/system/cpu/online"}) {
    EXPECT_EQ(text_of(path), filtered("cat " + path));
  }
}

TEST_F(Files, AFifoIsRead) {
  ASSERT_EQ(::mkfifo("fifo", 0600), 0);
  const std::string text = numbered_lines(600'000);
  const std::jthread writer([&] { save("fifo", text); });
  Input input("fifo");
  EXPECT_FALSE(input.seekable());
  EXPECT_TRUE(text_of(input) == text);
}

TEST_F(Files, ABlockDeviceIsPositionedAndKnowsItsSize) {
  const std::string text = numbered_lines(200'000).substr(0, 1 << 20);
  save("disk", text);
  std::string device = filtered("losetup --find --show --read-only disk 2>/dev/null || true");
  if (device.empty()) GTEST_SKIP() << "no loop device is to be had";
  device.pop_back();
  Input input(device);
  shell("losetup --detach " + device);  // takes effect when the device is closed
  EXPECT_TRUE(input.seekable());
  EXPECT_EQ(input.file().size(), text.size());
  std::string tail(100, ' ');
  tail.resize(input.read_at(text.size() - 10, tail));
  EXPECT_EQ(tail, text.substr(text.size() - 10));
  EXPECT_TRUE(text_of(input) == text);
}

TEST_F(Files, StandardInputBeginsWhereItStands) {
  const os::Descriptor kept(::dup(STDIN_FILENO));
  ::dup2(os::File(save("t", "skip\nthe rest\n")).fd(), STDIN_FILENO);
  ::lseek(STDIN_FILENO, 5, SEEK_SET);
  Input input("-");
  std::string word(4, ' ');
  EXPECT_EQ(input.read_at(4, word), 4U);
  EXPECT_EQ(word, "rest");
  EXPECT_EQ(text_of(input), "the rest\n");
  EXPECT_EQ(input.name(), "(standard input)");
  input.leave_at(4);
  EXPECT_EQ(::lseek(STDIN_FILENO, 0, SEEK_CUR), 9);
  ::dup2(kept.get(), STDIN_FILENO);
}

TEST(Pipes, YieldWhatHasArrivedEvenIfItIsShorterThanAMagicNumber) {
  for (const std::string first : {"a", "B\n", "BZh\n", "(\n", "P*\n", "\xef\xbb\xbfx"}) {
    const Pipe pipe;
    pipe.write(first);
    Input input(pipe.file());
    std::string got(100, ' ');
    got.resize(input.read(got));
    EXPECT_EQ(std::string(input.format().bom) + got, first);
  }
}

TEST(Pipes, OutlastSignalsAndNonBlockingMode) {
  struct sigaction interrupt {};  // without SA_RESTART
  interrupt.sa_handler = [](int) {};
  ASSERT_EQ(::sigaction(SIGUSR1, &interrupt, nullptr), 0);
  for (const int mode : {0, O_NONBLOCK}) {
    Pipe pipe;
    ::fcntl(pipe.reader.get(), F_SETFL, mode);
    const std::jthread writer([&pipe, reader = ::pthread_self()] {
      for (int i = 0; i < 20; ++i) {
        ::usleep(500);
        ::pthread_kill(reader, SIGUSR1);
        ::usleep(500);
        pipe.write("x");
      }
      pipe.close();
    });
    Input input(pipe.file());
    EXPECT_EQ(text_of(input), std::string(20, 'x'));
  }
}

}  // namespace
}  // namespace dowse::io
