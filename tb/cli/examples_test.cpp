// Runs the examples of the README and docs/ as a reader would: pasted into a shell, page by page.
#include <fmt/format.h>

#include <regex>
#include <set>
#include <sstream>

#include "tb/support/diagnosis.hpp"
#include "tb/support/mangling.hpp"

namespace scope88::test {
namespace {

namespace fs = std::filesystem;
using Lines = std::vector<std::string>;

struct Example {
  std::string command;
  Lines shown;  // of its output
};

bool matches(const std::string& text, const char* pattern) {
  return std::regex_search(text, std::regex(pattern));
}

// Tapes and ROMs that only an owner has, and reference traces.
constexpr const char* NeedsPeriodFile =
    R"(=monitor(-4\.0)?\.hex|mtr-88\.hex|\.COM|traces/|cases\.jsonl|basic\.cas)";
// These build or install the project, or wait for a person. Other tests cover them.
constexpr const char* NotAnExample =
    R"(^(scripts/(test|try-system|run run$)|cmake|sudo)|^scope88 run --serial-pty$)";
// These show what a failure looks like.
constexpr const char* Fails =
    R"(jumper_k=false|phantom=ic12-6|key_interrupt=vi7|access_time=750|compare board\.\w+ .*--map|s100\.67=cpu\.ic12\.6|)"
    R"(compare dead|^scope88 verify phantom --machine mine\.toml$)";

struct Block {
  Lines lines;
  bool follows_block;  // with no sentence between
};

std::vector<Block> blocks_of(const std::string& page) {
  std::vector<Block> blocks;
  std::istringstream text(replaced(page, "\\\n", ""));
  bool in_block = false;
  bool after_block = false;
  for (std::string line; std::getline(text, line);) {
    const bool indented = line.rfind("    ", 0) == 0;
    if (indented && !in_block) blocks.push_back({{}, after_block});
    if (indented) blocks.back().lines.push_back(line.substr(4));
    in_block = indented;
    if (!line.empty()) after_block = indented;
  }
  return blocks;
}

bool is_command(const std::string& line) {
  return matches(line, R"(^(\$ )?(scope88 |scripts/|docs/example/|yosys |cmake |sudo ))");
}

std::string as_typed(const std::string& line) {
  return std::regex_replace(line, std::regex(R"(^\$ | +# .*)"), "");
}

// The first machine file on a page is the mine.toml of its commands, unless one of them makes it.
std::vector<Example> examples_in(const std::string& page, std::string& machine_file) {
  std::vector<Example> examples;
  enum { Other, Output, File } last = Other;
  for (const Block& block : blocks_of(page)) {
    if (!block.follows_block)
      last = block.lines[0] == "format = 1" && machine_file.empty() ? File : Other;
    for (const std::string& line : block.lines) {
      if (is_command(line)) {
        examples.push_back({as_typed(line), {}});
        last = Output;
      } else if (last == File) {
        machine_file += line + "\n";
      } else if (last == Output && line != "...") {
        examples.back().shown.push_back(line);
      }
    }
  }
  return examples;
}

std::string squeezed(const std::string& text) {
  return std::regex_replace(text, std::regex("\\s+"), " ");
}

// Gives how many it ran.
std::size_t run_page(const fs::path& page, bool diagnosis) {
  const fs::path folder = scratch(page.stem());
  fs::create_directories(folder);
  for (const char* linked : {"docs", "models", "rtl"})
    fs::create_directory_symlink(source_path(linked), folder / linked);
  std::string machine_file;
  const std::vector<Example> examples = examples_in(contents_of(page), machine_file);
  write_scratch(page.stem() / "mine.toml", machine_file);

  std::size_t count = 0;
  for (const auto& [command, shown] : examples) {
    if (matches(command, NeedsPeriodFile) || matches(command, NotAnExample)) continue;
    // The first diagnosis takes minutes, so those have a test of their own.
    const bool diagnoses = matches(command, " diagnose");
    if (diagnosis ? !diagnoses && !matches(command, "make_captures|found.json|dead.vcd")
                  : diagnoses)
      continue;
    const std::string pasted =
        command == "scripts/run" ? "scope88 verify" : replaced(command, "scripts/run", "scope88");
    const Result result = run_tool(
        {"bash", "-c",
         R"(cd "$1" && unset DISPLAY WAYLAND_DISPLAY && PATH="$2:$PATH" && eval "$3" 2>&1)", "bash",
         folder, SCOPE88_BUILD, pasted});
    CAPTURE(page, command,
            result.out.substr(result.out.size() - std::min<std::size_t>(result.out.size(), 1500)));
    CHECK(result.status == (matches(command, Fails) ? 1 : 0));
    for (const std::string& line : shown) {
      CAPTURE(line);
      CHECK(squeezed(result.out).find(squeezed(line)) != std::string::npos);
    }
    ++count;
  }
  return count;
}

std::size_t run_pages(bool diagnosis) {
  setenv("XDG_CACHE_HOME", diagnosis ? DiagnosisCache : scratch("cache").c_str(), 1);
  std::size_t count = run_page(source_path("README.md"), diagnosis);
  for (const auto& entry : fs::directory_iterator(source_path("docs"))) {
    if (entry.path().extension() == ".md") count += run_page(entry.path(), diagnosis);
  }
  return count;
}

}  // namespace

TEST_CASE("Every example in the manual works as pasted") { CHECK(run_pages(false) > 55); }

TEST_CASE("Every example of diagnosis in the manual works as pasted") {
  CHECK(run_pages(true) >= 5);
}

}  // namespace scope88::test
