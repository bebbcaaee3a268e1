#include "models/media/output_file.hpp"

#include "tb/support/harness.hpp"

namespace scope88::test {

TEST_CASE("An output file replaces the old one only when it is whole") {
  const std::string path = write_scratch("result", "old");
  OutputFile(path).write("abandoned");
  CHECK(contents_of(path) == "old");
  OutputFile file(path);
  file.write("new");
  CHECK(contents_of(path) == "old");
  file.commit();
  CHECK(contents_of(path) == "new");
  file.start_again();
  file.write("newer");
  CHECK(contents_of(path) == "new");
  file.commit();
  CHECK(contents_of(path) == "newer");
  CHECK(std::distance(std::filesystem::directory_iterator(scratch("")), {}) == 1);
}

TEST_CASE("An unfinished output file goes beside those that exist") {
  const std::string path = write_scratch("tape.wav", "whole");
  for (const char* name : {"tape.partial.wav", "tape.partial2.wav"}) {
    OutputFile file(path);
    file.write(name);
    CHECK(file.commit_partial() == scratch(name));
    CHECK(contents_of(scratch(name)) == name);
  }
  CHECK(contents_of(path) == "whole");
  CHECK(OutputFile(scratch("new.wav")).commit_partial() == scratch("new.wav"));
}

}  // namespace scope88::test
