#include "tools/seq/input/reader.hpp"

#include <unistd.h>

#include <string>
#include <vector>

#include "os/file.hpp"
#include "tools/seq/random_letters.hpp"

namespace dowse::seq {
namespace {

os::File file_holding(const std::string& bytes) {
  os::Descriptor descriptor = os::open_memory_file();
  EXPECT_EQ(::pwrite(descriptor.get(), bytes.data(), bytes.size(), 0), static_cast<ssize_t>(bytes.size()));
  return {std::move(descriptor), "file"};
}

std::string window(std::string_view name, std::size_t position, std::string_view letters) {
  return std::string(name) + ":" + std::to_string(position) + ":" + std::string(letters);
}

TEST(SeqReader, GivesEachPositionOnceWithAllThatAMotifCanReach) {
  RandomLetters random;
  for (std::size_t round = 0; round < 160 / thinning; ++round) {
    const ReaderOptions options{1 + random.below(40), random.below(2) == 0, 1 + random.below(100)};
    std::string bytes;
    std::vector<std::string> expected;
    // The first batch holds the hundred records by which the molecule is judged.
    for (std::size_t record = 0; record < 130; ++record) {
      const std::string name = "r" + std::to_string(record);
      const std::string letters = random.of("ACGT", record < 100 ? 1 : random.below(2 << random.below(8)));
      bytes.append(">").append(name).append("\n").append(letters).append("\n");
      const std::string all = options.circular ? letters + letters : letters;
      for (std::size_t at = 0; at < letters.size(); ++at) {
        expected.push_back(window(name, at, all.substr(at, options.longest_motif)));
      }
    }

    io::Input input(file_holding(bytes));
    Reader reader(input, options);
    std::vector<std::string> actual;
    for (RecordBatch batch; reader.next(batch, 0, {});) {
      for (const Segment& segment : batch.segments) {
        const std::string_view letters = batch.letters.view().substr(0, segment.end);
        for (std::size_t at = segment.begin; at < segment.limit; ++at) {
          actual.push_back(window(batch.name_of(segment), segment.position + at - segment.begin,
                                  letters.substr(at, options.longest_motif)));
        }
      }
    }
    ASSERT_EQ(actual, expected) << "round " << round;
  }
}

TEST(SeqReader, RepeatsNoMoreLettersThanItReadsEvenFromTinyChunks) {
  constexpr std::size_t length = 100000;
  io::Input input(file_holding(">c\n" + std::string(length, 'T')));
  Reader reader(input, {.longest_motif = 3000, .chunk_size = 7});
  std::size_t given = 0;
  for (RecordBatch batch; reader.next(batch, 0, {});) given += batch.letters.size();
  EXPECT_GE(given, length);
  EXPECT_LE(given, 2 * length);
}

TEST(SeqReader, GivesEachRecordWholeWithItsBytesHoweverTheChunksFall) {
  RandomLetters random;
  for (std::size_t round = 0; round < 200 / thinning; ++round) {
    const bool fastq = random.below(2) == 0;
    const std::string end = std::array{"\n", "\r\n", " \n\n"}[random.below(3)];
    std::string bytes = "\n";
    std::vector<std::string> expected;
    for (std::size_t record = 0; record < 130; ++record) {
      const std::string name = random.of("r1>@", random.below(12));
      const std::string letters = random.of("ACGT", random.below(2 << random.below(7)));
      std::string own = std::string(fastq ? "@" : ">").append(name).append(end).append(letters).append(end);
      if (fastq) own.append("+").append(end).append(random.of("@+I", letters.size())).append(end);
      bytes += own;
      expected.push_back(window(name, record + 1, letters + own));
    }
    io::Input input(file_holding(bytes));
    Reader reader(input, {.chunk_size = 1 + random.below(100), .whole_records = true, .keeps_bytes = true});
    std::vector<std::string> actual;
    const std::size_t count = random.below(4);
    for (RecordBatch batch; reader.next(batch, count, [] {});) {
      EXPECT_TRUE(count == 0 || batch.segments.size() == std::min(count, expected.size() - actual.size()));
      for (std::size_t i = 0; i < batch.segments.size(); ++i) {
        const Segment& segment = batch.segments[i];
        const std::string letters(batch.letters_of(segment));
        actual.push_back(
            window(batch.name_of(segment), segment.record, letters + std::string(batch.bytes_of(i))));
      }
    }
    ASSERT_EQ(actual, expected) << "round " << round;
  }
}

}  // namespace
}  // namespace dowse::seq
