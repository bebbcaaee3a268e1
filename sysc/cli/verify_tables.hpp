// What `verify` prints.
#pragma once

#include "sysc/checks/report/results.hpp"

namespace scope88::cli {

// Every row of a suite, under its heading and over its notes.
void print_suite(const SuiteResult& result);
// The counts by suite, what was left out, then the failures and what to do.
void print_summary(const std::vector<SuiteResult>& results);
// A list of the rows that ran. What was left out goes to stderr.
void print_as_json(const std::vector<SuiteResult>& results);

}  // namespace scope88::cli
