#include "cli/output.hpp"

#include <fcntl.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <thread>

#include "cli/progress.hpp"

namespace dowse::cli {
namespace {

TEST(Output, KeepsOrderThroughAPipeThatWouldBlock) {
  int ends[2];
  ASSERT_EQ(pipe(ends), 0);
  fcntl(ends[1], F_SETFL, O_NONBLOCK);
  std::string received;
  std::thread reader([&] {
    char piece[999];
    for (ssize_t size = 0; (size = read(ends[0], piece, sizeof piece)) > 0;) received.append(piece, size);
  });
  std::string sent;
  Output output(ends[1], "pipe");
  for (const std::size_t size : {1, 30000, 30000, 30000, 300000, 0, 7}) {
    const std::string piece(size, static_cast<char>('a' + sent.size() % 23));
    output.write(piece);
    sent += piece;
  }
  output.flush();
  close(ends[1]);
  reader.join();
  close(ends[0]);
  EXPECT_TRUE(received == sent);
}

TEST(Output, NamesTheFileAndTheCause) {
  Output output("/dev/full");
  output.write("x");
  try {
    output.close();
    FAIL();
  } catch (const WriteError& error) {
    EXPECT_STREQ(error.what(), "/dev/full: No space left on device");
    EXPECT_FALSE(error.closed_pipe());
  }
  EXPECT_THROW(Output("/dev/full/below"), WriteError);
}

TEST(Progress, GivesTheShareOnlyWhenTheTotalIsKnown) {
  EXPECT_EQ(progress_text(1'500'000'000, 6'000'000'000, 2), "1.5 GB of 6.0 GB (25%), 750.0 MB/s");
  EXPECT_EQ(progress_text(2500, 0, 1), "2.5 kB, 2.5 kB/s");
  EXPECT_EQ(progress_text(2500, 2000, 1), "2.5 kB, 2.5 kB/s");
}

}  // namespace
}  // namespace dowse::cli
