#include "sysc/cli/verify_tables.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "models/base/strings.hpp"
#include "sysc/cli/output.hpp"

namespace scope88::cli {
namespace {

// A dead machine fails most rows, and the first few say as much.
constexpr std::size_t MostFailuresOfSuite = 8;

void print_paragraphs(const std::string& label, const std::vector<std::string>& lines) {
  for (const std::string& line : lines) print_paragraph(label, line);
  if (!lines.empty()) print("\n");
}

Row titles_for(const SuiteResult& result) {
  if (result.suite->name == "timing")
    return {"Verdict", "Limit from", "The part needs", "With maximum delays"};
  const auto is_manuals = [](const Check& check) { return check.basis() == Check::Basis::Manual; };
  const bool only_manuals = std::all_of(result.checks.begin(), result.checks.end(), is_manuals);
  return {"Verdict", "Rests on", only_manuals ? "The manual says" : "Statement",
          "Measured on the pins"};
}

void print_failures(const std::vector<SuiteResult>& results) {
  for (const SuiteResult& result : results) {
    std::size_t count = 0;
    for (const Check& check : result.checks) {
      if (check.passed || ++count > MostFailuresOfSuite) continue;
      print_paragraph(
          "Failed:",
          fmt::format("{}, {}. {}.{} Measured: {}.", result.suite->name, check.name, check.says,
                      check.hardware.empty() ? "" : " " + check.hardware, check.measured));
    }
    if (count > MostFailuresOfSuite)
      print_paragraph("Failed:", fmt::format("{} more rows of {}.", count - MostFailuresOfSuite,
                                             result.suite->name));
  }
  print("\n");
}

}  // namespace

void print_suite(const SuiteResult& result) {
  if (result.checks.empty()) return;
  print(fmt::format("{} on {}\n\n", result.suite->name, shown_safely(result.machine_name)));
  print_paragraphs("", result.heading());

  std::vector<Row> rows = {titles_for(result)};
  for (const Check& check : result.checks) {
    std::string measured = check.measured;
    for (const std::size_t number : result.notes_of(check))
      measured += fmt::format(" [{}]", number);
    rows.push_back({check.verdict(), check.section, check.says, measured});
    if (!check.hardware.empty()) rows.push_back({"", "the hardware", check.hardware});
  }
  print_table(rows);
  print("\n");
  std::size_t number = 0;
  for (const std::string& note : result.notes())
    print_paragraph(fmt::format("[{}]", ++number), note);
  if (number > 0) print("\n");
  for (const Check& check : result.checks) {
    if (check.table.empty()) continue;
    print_table(check.table);
    print("\n");
  }
}

void print_summary(const std::vector<SuiteResult>& results) {
  print_table(summary_table(results));
  print("\n");
  print_paragraphs("Left out:", omissions(results));
  Verdicts total;
  for (const SuiteResult& result : results) total.count(result.checks);
  if (total.failed > 0) print_failures(results);
  print_paragraphs("To fix:", advice_in(results));
  if (total.departing + total.inferred > 0) {
    print(
        fmt::format("Counted apart: {} where the hardware departs from the manual, and {} resting "
                    "only on our inference\n",
                    total.departing, total.inferred));
  }
  print(fmt::format("{} passed, {} failed\n", total.passed, total.failed));
}

void print_as_json(const std::vector<SuiteResult>& results) {
  constexpr std::array<const char*, 4> Bases = {"manual", "datasheet", "result", "inference"};
  nlohmann::ordered_json rows = nlohmann::ordered_json::array();
  for (const SuiteResult& result : results) {
    for (const Check& check : result.checks) {
      rows.push_back({{"suite", result.suite->name},
                      {"name", check.name},
                      {"section", check.section},
                      {"says", check.says},
                      {"measured", check.measured},
                      {"passed", check.passed},
                      {"note", check.note},
                      {"advice", check.advice},
                      {"table", check.table},
                      {"verdict", check.verdict()},
                      {"basis", Bases.at(static_cast<std::size_t>(check.basis()))},
                      {"hardware", check.hardware},
                      {"changed", check.changed}});
      if (check.margin_ns) rows.back()["margin_ns"] = *check.margin_ns;
    }
  }
  print_json(rows);
  for (const std::string& line : omissions(results)) inform("left out: " + line);
}

}  // namespace scope88::cli
