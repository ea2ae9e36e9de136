#include <gtest/gtest.h>

#include <string>
#include <thread>
#include <vector>

#include <dowse/dowse.hpp>

namespace dowse::test {
namespace {

TEST(Sharing, ThreadsShareAFinderWhileItBuildsItsFallback) {
  const std::string text(100'000, 'a');
  for (int round = 0; round < 10; ++round) {
    const Finder finder = Finder::any_of({"a", std::string(2000, 'a') + "b"});
    std::vector<std::size_t> counts(4);
    {
      std::vector<std::jthread> threads;
      threads.reserve(counts.size());
      for (std::size_t& count : counts) threads.emplace_back([&] { count = finder.count(text); });
    }
    EXPECT_EQ(counts, std::vector(4, text.size()));
  }
}

}  // namespace
}  // namespace dowse::test
