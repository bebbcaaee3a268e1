// The cells of a CSV file, and the values in them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace scope88::capture {

using Cells = std::vector<std::string_view>;

// Without their quotes and outer blanks. A space as `separator` stands for any run of blanks.
void split_row(std::string_view row, char separator, Cells& cells);

// A number, with a decimal point or comma. A missing sample, such as an empty cell or X, is NaN.
std::optional<double> sample_in(std::string_view cell);

// A time that carries its own unit, as "4.6 ms" does, or a time of day, with or without an ISO
// date.
struct Stamp {
  std::int64_t whole_seconds;  // apart, since a double would lose a date's nanoseconds
  double rest;
  bool of_day;
};
std::optional<Stamp> stamp_in(std::string_view cell);

}  // namespace scope88::capture
