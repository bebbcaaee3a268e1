#include "sysc/checks/report/results.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "models/base/strings.hpp"

namespace scope88 {
namespace {

using Sentences = std::vector<std::string>;

bool has(const Sentences& lines, std::string_view line) {
  return std::count(lines.begin(), lines.end(), line) > 0;
}

void add_new(Sentences& lines, std::string_view text) {
  for (const std::string_view line : split(text, '\n')) {
    if (!line.empty() && !has(lines, line)) lines.emplace_back(line);
  }
}

// A setting that takes more than four values is named once.
std::string listed(const Sentences& changes) {
  Sentences shown;
  for (const std::string& change : changes) {
    const std::string key = change.substr(0, change.find('='));
    const auto values =
        std::count_if(changes.begin(), changes.end(),
                      [&](const std::string& other) { return starts_with(other, key + "="); });
    add_new(shown, shown_safely(values > 4 ? "several values of " + key : change));
  }
  std::sort(shown.begin(), shown.end());
  return fmt::format("{}", fmt::join(shown, ", "));
}

}  // namespace

void Verdicts::count(const std::vector<Check>& checks) {
  for (const Check& check : checks) {
    ++(!check.passed                              ? failed
       : !check.hardware.empty()                  ? departing
       : check.basis() == Check::Basis::Inference ? inferred
                                                  : passed);
  }
}

std::size_t SuiteResult::failures() const {
  Verdicts verdicts;
  verdicts.count(checks);
  return verdicts.failed;
}

Sentences SuiteResult::heading() const {
  Sentences always;
  Sentences sometimes;
  for (const Check& check : checks) {
    for (const std::string& change : check.changed) {
      const auto has_it = [&](const Check& other) { return has(other.changed, change); };
      add_new(std::all_of(checks.begin(), checks.end(), has_it) ? always : sometimes, change);
    }
  }
  Sentences lines = {suite->method};
  if (!always.empty()) lines.push_back("Changed for every row: " + listed(always) + ".");
  if (!sometimes.empty()) lines.push_back("Changed for some rows: " + listed(sometimes) + ".");
  return lines;
}

Sentences SuiteResult::notes() const {
  Sentences lines;
  for (const Check& check : checks) add_new(lines, check.note);
  return lines;
}

std::vector<std::size_t> SuiteResult::notes_of(const Check& check) const {
  Sentences own;
  add_new(own, check.note);
  const Sentences all = notes();
  std::vector<std::size_t> numbers;
  for (std::size_t index = 0; index < all.size(); ++index) {
    if (has(own, all[index])) numbers.push_back(index + 1);
  }
  return numbers;
}

std::vector<Sentences> summary_table(const std::vector<SuiteResult>& results) {
  std::vector<Sentences> table = {{"Suite", "Machine", "Passed", "Departs", "Inferred", "Failed"}};
  for (const SuiteResult& result : results) {
    if (result.checks.empty()) continue;
    Verdicts verdicts;
    verdicts.count(result.checks);
    table.push_back({result.suite->name, shown_safely(result.machine_name)});
    for (const std::size_t count :
         {verdicts.passed, verdicts.departing, verdicts.inferred, verdicts.failed})
      table.back().push_back(std::to_string(count));
  }
  return table;
}

Sentences omissions(const std::vector<SuiteResult>& results) {
  // What is left out for one reason shares a line.
  std::vector<std::pair<std::string, Sentences>> by_reason;
  for (const SuiteResult& result : results) {
    for (const Check& check : result.left_out) {
      auto entry = std::find_if(by_reason.begin(), by_reason.end(),
                                [&](const auto& each) { return each.first == check.measured; });
      if (entry == by_reason.end()) entry = by_reason.insert(entry, {check.measured, {}});
      add_new(entry->second, result.checks.empty()
                                 ? result.suite->name
                                 : fmt::format("{} ({})", check.says, result.suite->name));
    }
  }
  Sentences lines;
  for (const auto& [reason, rows] : by_reason)
    lines.push_back(fmt::format("{}: {}.", fmt::join(rows, ", "), reason));
  return lines;
}

Sentences advice_in(const std::vector<SuiteResult>& results) {
  Sentences lines;
  for (const SuiteResult& result : results) {
    for (const Check& check : result.checks) add_new(lines, check.advice);
  }
  return lines;
}

}  // namespace scope88
