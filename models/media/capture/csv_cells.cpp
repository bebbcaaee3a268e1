#include "models/media/capture/csv_cells.hpp"

#include <algorithm>
#include <cmath>
#include <ctime>
#include <map>

#include "models/base/quantities.hpp"
#include "models/base/strings.hpp"
#include "models/media/capture/readers.hpp"

namespace scope88::capture {
namespace {

// What a scope writes for a sample beyond its range is taken as this many volts.
constexpr double OffScale = 100;
// SCPI's infinity. Its "not a number" is 9.91e37.
constexpr double Infinite = 9.9e37;

std::optional<double> named_sample(std::string_view cell) {
  static const std::map<std::string, double, std::less<>> names = {{"", NAN},
                                                                   {"x", NAN},
                                                                   {"nan", NAN},
                                                                   {"z", 1},
                                                                   {"true", 1},
                                                                   {"false", 0},
                                                                   {"high", 1},
                                                                   {"low", 0},
                                                                   {"∞", OffScale},
                                                                   {"-∞", -OffScale},
                                                                   {"inf", OffScale},
                                                                   {"-inf", -OffScale},
                                                                   {"infinity", OffScale},
                                                                   {"-infinity", -OffScale}};
  const auto found = names.find(lower_case(cell));
  return found == names.end() ? std::nullopt : std::optional(found->second);
}

// Of 2001-02-03, from 1970 on.
std::optional<std::int64_t> seconds_to_date(std::string_view date) {
  const auto year = decimal_digits(date.substr(0, 4));
  const auto month = decimal_digits(date.substr(5, 2));
  const auto day = decimal_digits(date.substr(8, 2));
  if (!year || !month || !day) return std::nullopt;
  std::tm parts{};
  parts.tm_year = static_cast<int>(*year) - 1900;
  parts.tm_mon = static_cast<int>(*month) - 1;
  parts.tm_mday = static_cast<int>(*day);
  return timegm(&parts);
}

// Its zone is taken to stay the same throughout.
std::optional<Stamp> time_of_day(std::string_view cell) {
  constexpr std::size_t DateSize = 10;
  std::optional<std::int64_t> date = 0;
  if (cell.size() > DateSize && (cell[4] == '-' || cell[4] == '/')) {
    date = seconds_to_date(cell);
    cell.remove_prefix(DateSize + 1);
  }
  const std::vector<std::string_view> parts =
      split(trimmed(cell.substr(0, cell.find_first_of("Zz+-"))), ':');
  if (!date || parts.size() != 3 || parts[2].empty()) return std::nullopt;
  const auto hours = decimal_digits(parts[0]);
  const auto minutes = decimal_digits(parts[1]);
  const std::optional<double> seconds = sample_in(parts[2]);
  if (!hours || !minutes || !seconds || !(*seconds >= 0 && *seconds < 61)) return std::nullopt;
  return Stamp{*date + (std::int64_t{*hours} * 60 + *minutes) * 60, *seconds, true};
}

}  // namespace

void split_row(std::string_view row, char separator, Cells& cells) {
  cells.clear();
  bool quoted = false;
  for (std::size_t start = 0, at = 0; at <= row.size(); ++at) {
    if (at < row.size() && row[at] == '"') quoted = !quoted;
    if (at < row.size() && (quoted || row[at] != separator)) continue;
    std::string_view cell = trimmed(row.substr(start, at - start));
    start = at + 1;
    if (separator == ' ' && cell.empty()) continue;
    if (cell.size() >= 2 && cell.front() == '"' && cell.back() == '"')
      cell = trimmed(cell.substr(1, cell.size() - 2));
    cells.push_back(cell);
  }
}

std::optional<double> sample_in(std::string_view cell) {
  constexpr std::string_view Minus = "−";
  std::optional<double> number = number_in(cell);
  if (!number) {
    std::string plain(cell);
    if (starts_with(plain, Minus)) plain.replace(0, Minus.size(), "-");
    std::replace(plain.begin(), plain.end(), ',', '.');
    number = number_in(plain);
  }
  if (!number) return named_sample(cell);
  if (std::abs(*number) == Infinite) return std::copysign(OffScale, *number);
  return std::abs(*number) > Infinite ? NAN : *number;
}

std::optional<Stamp> stamp_in(std::string_view cell) {
  if (cell.find(':') != std::string_view::npos) return time_of_day(cell);
  const std::optional<double> seconds = seconds_in(cell);
  return seconds ? std::optional(Stamp{0, *seconds, false}) : std::nullopt;
}

}  // namespace scope88::capture
