// What the text around a CSV file's numbers says about them.
#pragma once

#include <optional>

#include "models/media/capture/csv_table.hpp"

namespace scope88::capture {

// From lines such as "Sample rate: 4 MHz", wherever they stand.
struct Preamble {
  explicit Preamble(const CsvTable& table);

  std::optional<double> interval;   // from one sample to the next, in seconds
  std::optional<double> start;      // of sample 0
  std::optional<double> time_unit;  // in seconds
  std::vector<double> volt_units;
  std::vector<std::string> channels;
};

struct ColumnHeading {
  enum Kind { Blank, Other, Time, Index };

  std::string text;  // as it is written
  std::string name;  // without its unit
  Kind kind = Blank;
  std::optional<double> seconds;  // in its unit, if that is one of time
  std::optional<double> volts;    // likewise
  bool logic = false;
  bool analogue = false;  // a row of units says so
};

// One for each column. A first row of numbers that names the channels is taken out of the table.
// Throws InputError.
std::vector<ColumnHeading> read_headings(CsvTable& table, const Preamble& preamble,
                                         const std::string& path);

}  // namespace scope88::capture
