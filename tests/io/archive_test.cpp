#include "io/archive.hpp"

#include "io/scratch.hpp"

namespace dowse::io {
namespace {

using Names = std::vector<std::string>;

class ArchiveWalks : public InScratch {
 protected:
  static void shell(const std::string& script) {
    ASSERT_EQ(filtered(script + " && echo done", ""), "done\n");
  }

  // Enters every archive, and gives each file with its text, each link with its target, and each fault.
  static Names listing(ArchiveWalk& walk) {
    Names names;
    while (walk.next()) {
      const Member& member = walk.member();
      if (member.kind != Member::Kind::file) {
        names.push_back(member.name + " -> " + member.link_target + member.fault);
      } else if (Input& content = walk.open({.archives = true}); content.format().packing != Packing::none) {
        walk.enter();
      } else {
        names.push_back(member.name + ": " + text_of(content));
      }
    }
    return names;
  }
};

TEST_F(ArchiveWalks, GiveFilesAndLinksButNoFolders) {
  shell(
      "(mkdir d; printf owl >d/a; ln d/a b; ln -s b c; tar cf in.tar d b c; printf wren >e; zip -q z.zip "
      "in.tar e)");
  Input input("z.zip", {.archives = true});
  ArchiveWalk walk(input, "z");
  EXPECT_EQ(listing(walk), (Names{"z!in.tar!d/a: owl", "z!in.tar!b -> d/a", "z!in.tar!c -> b", "z!e: wren"}));
}

TEST_F(ArchiveWalks, MayLeaveANestedArchiveEarly) {
  shell("(printf owl | tee a b >c; tar cf in.tar a b; tar czf out.tgz in.tar c)");
  Input input("out.tgz", {.archives = true});
  ArchiveWalk walk(input, "out");
  ASSERT_TRUE(walk.next());
  walk.open({.archives = true});
  walk.enter();
  ASSERT_TRUE(walk.next());
  EXPECT_EQ(walk.member().paths, (Names{"in.tar", "a"}));
  walk.leave();
  EXPECT_EQ(listing(walk), Names{"out!c: owl"});
}

TEST_F(ArchiveWalks, ShareOutAZipFileInMemory) {
  shell("(printf owl | tee a b c >d; zip -q z.zip a b c d)");
  const std::string bytes = filtered("cat z.zip", "");
  const ArchiveWalk whole(bytes);
  const std::unique_ptr<ArchiveWalk> fork = whole.fork();
  fork->restrict_to(1, 2);
  EXPECT_EQ(listing(*fork), Names{"!b: owl"});
  EXPECT_EQ(fork->depth(), 1);
  fork->restrict_to(3, 9);
  EXPECT_EQ(listing(*fork), Names{"!d: owl"});
  EXPECT_EQ(fork->depth(), 0);
}

TEST_F(ArchiveWalks, ChargeWhatMustBeDecompressedToBeSkipped) {
  shell("(seq 99999 >large; echo >small; tar czf t.tgz large small)");
  Input input("t.tgz", {.archives = true});
  ArchiveWalk walk(input, "t", {.limit = {.min_bytes = 100'000, .max_ratio = 1, .refusal = "too large"}});
  ASSERT_TRUE(walk.next());
  EXPECT_EQ(listing(walk), Names{"t -> too large"});
}

}  // namespace
}  // namespace dowse::io
