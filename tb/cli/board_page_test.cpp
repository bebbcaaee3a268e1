#include "sysc/checks/report/board_page.hpp"

#include <iostream>

#include "sysc/machines/machine_file.hpp"
#include "tb/support/mangling.hpp"

namespace scope88::test {
namespace {

void use_in_chromium(const Arguments& arguments) {
  constexpr int NoBrowser = 77;
  const Result result =
      run_tool(Arguments{"python3", source_path("tb/cli/board_page_test.py")} + arguments);
  const char* ci = std::getenv("CI");
  if (result.status == NoBrowser && (ci == nullptr || std::string(ci) != "true"))
    std::cout << "SKIPPED: " << result.err << std::endl;
  CAPTURE(result.out, result.err);
  CHECK(result.status == 0);
}

// No 8080 runs so slowly, so its pins take no time to survey.
Description unmeasurable(Arguments settings = {}) {
  setenv("XDG_CACHE_HOME", scratch("cache").c_str(), 1);
  settings.emplace_back("cpu.clock=400kHz");
  return describe_machine("poly88", settings);
}

}  // namespace

TEST_CASE("A click on a pin in Chromium gives the figures that the manuals lead to") {
  use_in_chromium({"report", SCOPE88_BUILD "/scope88", scratch("")});
}

TEST_CASE("A diagnosis opens in Chromium on its next probe, with its suspects marked") {
  const std::string hostile = "</script><!--<img src=x onerror=alert(1)>&amp;";
  const BoardMarks marks{{{hostile, 0.6, {"cpu.ic13"}, {"cpu.ic13.3"}},
                          {"the ready line", 0.3, {}, {"s100.72"}},
                          {"a stuck bit", 0.1, {}, {"vti.ic21.bit2"}}},
                         "cpu.ic13.4",
                         hostile,
                         {{"cpu.+12v", "11.9 V"}, {hostile, "\xFF"}},
                         {hostile}};
  use_in_chromium(
      {"diagnosis", write_scratch("d.html", board_page(unmeasurable(), hostile, marks))});
}

TEST_CASE("A diagnosis takes its figures from the cache only if they are of the same machine") {
  const std::string board = output_of({"board", "cpu"});
  const Description machine = unmeasurable({"cpu.board=" + write_scratch("cpu.toml", board)});
  const auto uses_cache = [&](const Description& other, const std::string& other_board) {
    write_scratch("cpu.toml", board);
    board_page(machine, "", {});
    const std::string kept = "cache/scope88/last-survey";
    write_scratch(kept, replaced(contents_of(scratch(kept)), "pictures", "kept-pictures"));
    write_scratch("cpu.toml", other_board);
    return board_page(other, "", {}).find("kept-pictures") != std::string::npos;
  };
  CHECK(uses_cache(machine, board));
  CHECK_FALSE(uses_cache(machine, board + "\n"));
  Description other = machine;
  other.cpu.roms[1].assign(RomSize, 0);
  CHECK_FALSE(uses_cache(other, board));
  other = machine;
  apply_setting(other, "cuts", "cpu.K", "");
  CHECK_FALSE(uses_cache(other, board));
}

}  // namespace scope88::test
