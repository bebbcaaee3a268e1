// What `verify` found, and the files that it can write of it.
#pragma once

#include "sysc/checks/suites.hpp"

namespace scope88 {

// Rows that did not fail are counted apart if they depart from the manual or rest on our inference.
struct Verdicts {
  std::size_t passed = 0;
  std::size_t departing = 0;
  std::size_t inferred = 0;
  std::size_t failed = 0;

  void count(const std::vector<Check>& checks);
};

struct SuiteResult {
  const Suite* suite;
  std::string machine_name;
  Description machine;
  std::vector<Check> checks;  // none if the whole suite was left out
  std::vector<Check> left_out = {};

  [[nodiscard]] std::size_t failures() const;
  // Sentences on what it changed or replaced.
  [[nodiscard]] std::vector<std::string> heading() const;
  // Each different line of its notes, and the numbers, from 1, of those that a check has.
  [[nodiscard]] std::vector<std::string> notes() const;
  [[nodiscard]] std::vector<std::size_t> notes_of(const Check& check) const;
};

// A row for each suite that ran, under a row of titles.
std::vector<std::vector<std::string>> summary_table(const std::vector<SuiteResult>& results);
// A line for each suite, and each group of rows, that did not run.
std::vector<std::string> omissions(const std::vector<SuiteResult>& results);
// Each different line of advice.
std::vector<std::string> advice_in(const std::vector<SuiteResult>& results);

std::string junit_xml(const std::vector<SuiteResult>& results);

// One page that needs no other file. It runs the first suite's machine again, to survey its VTI.
std::string html_report(const std::vector<SuiteResult>& results);

}  // namespace scope88
