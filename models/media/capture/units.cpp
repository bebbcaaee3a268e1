// Numbers, rates and times as instruments write them.
#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <map>

#include "models/base/input_error.hpp"
#include "models/base/quantities.hpp"
#include "models/media/capture/readers.hpp"

namespace scope88::capture {
namespace {

using Units = std::map<std::string_view, double>;

Units units_of(const std::vector<std::pair<std::string_view, double>>& spellings) {
  Units units;
  for (const auto& [names, factor] : spellings) {
    for (const std::string_view name : words(names)) units[name] = factor;
  }
  return units;
}

// The number at the front, and what follows in lower case. Blanks may group the digits.
std::pair<std::optional<double>, std::string> number_and_unit(std::string_view text) {
  std::string packed;
  for (const char letter : lower_case(text)) {
    if (letter != ' ' && letter != '\t') packed += letter == ',' ? '.' : letter;
  }
  const std::size_t end = std::min(packed.find_first_not_of("0123456789.+-e"), packed.size());
  return {number_in(std::string_view(packed).substr(0, end)), packed.substr(end)};
}

}  // namespace

std::optional<double> number_in(std::string_view text) {
  if (starts_with(text, "+")) text.remove_prefix(1);
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  const bool whole = error == std::errc() && end == text.data() + text.size();
  return whole && std::isfinite(number) ? std::optional(number) : std::nullopt;
}

Time from_seconds(double seconds) {
  // Time itself reaches to 106 days, and must hold the difference of any two.
  constexpr double Day = 86'400;
  if (!(seconds >= -Day && seconds <= 100 * Day)) {
    throw InputError(
        fmt::format("{:g} s is {}; if the unit is wrong, give --timescale", seconds,
                    seconds < 0 ? "more than a day before 0" : "more than the limit of 100 days"));
  }
  return Time{std::llround(seconds * 1e12)};
}

std::optional<double> rate_in(std::string_view text) {
  auto [number, unit] = number_and_unit(text);
  for (const std::string_view name : {"hz", "samples/s", "sa/s", "s/s", "sps", "sa"}) {
    if (!ends_with(unit, name)) continue;
    unit.resize(unit.size() - name.size());
    break;
  }
  // Some of sigrok's files have mHz for MHz.
  const double factor = unit.empty()  ? 1
                        : unit == "k" ? 1e3
                        : unit == "m" ? 1e6
                        : unit == "g" ? 1e9
                                      : 0;
  const double rate = number.value_or(0) * factor;
  return rate >= 1 && rate <= 1e12 ? std::optional(rate) : std::nullopt;
}

double parse_sample_rate(std::string_view text) {
  if (const std::optional<double> rate = rate_in(with_decimal_point(trimmed(text)))) return *rate;
  throw InputError(in_quotes(trimmed(text)) + " is not a sample rate");
}

std::optional<double> time_unit_named(std::string_view name) {
  // A Windows code page's micro sign has become U+FFFD.
  static const Units units =
      units_of({{"s sec secs second seconds", 1},
                {"ms msec millisecond milliseconds", 1e-3},
                {"us µs μs \uFFFDs usec µsec microsecond microseconds", 1e-6},
                {"ns nsec nanosecond nanoseconds", 1e-9},
                {"ps psec picosecond picoseconds", 1e-12},
                {"fs femtoseconds", 1e-15}});
  name = trimmed(name);
  if (name.size() > 2 && (name[0] == '(' || name[0] == '[')) name = name.substr(1, name.size() - 2);
  const auto unit = units.find(lower_case(name));
  return unit == units.end() ? std::nullopt : std::optional(unit->second);
}

std::optional<double> seconds_in(std::string_view text) {
  const auto [number, name] = number_and_unit(text);
  const std::optional<double> unit = time_unit_named(name);
  return number && unit ? std::optional(*number * *unit) : std::nullopt;
}

std::string format_seconds(double seconds) {
  return seconds < 1e-12 || seconds > 1000 ? fmt::format("{:g} s", seconds)
                                           : format_time(from_seconds(seconds));
}

}  // namespace scope88::capture
