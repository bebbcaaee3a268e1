#include <algorithm>
#include <cmath>
#include <map>

#include "models/base/quantities.hpp"
#include "sysc/repair/diagnosis/diagnosis.hpp"

namespace scope88 {
namespace {

// Four digits alone are a frequency, unless they follow sig:.
std::optional<unsigned> signature_in(std::string_view text) {
  constexpr std::string_view Digits = "0123456789acfhpu";
  const bool marked = starts_with(text, "sig:");
  if (marked) text.remove_prefix(4);
  if (text.size() != 4 || text.find_first_not_of(Digits) != std::string_view::npos)
    return std::nullopt;
  if (!marked && text.find_first_of(Digits.substr(10)) == std::string_view::npos)
    return std::nullopt;
  unsigned bits = 0;
  for (const char digit : text) bits = bits << 4 | static_cast<unsigned>(Digits.find(digit));
  return bits;
}

std::optional<double> hertz_in(const std::string& text) {
  const std::map<std::string_view, double> units = {{"", 1},      {"hz", 1},  {"k", 1e3},
                                                    {"khz", 1e3}, {"m", 1e6}, {"mhz", 1e6}};
  char* end = nullptr;
  const double number = std::strtod(text.c_str(), &end);
  if (end == text.c_str() || units.count(trimmed(end)) == 0 || !std::isfinite(number) || number < 0)
    return std::nullopt;
  return number * units.at(trimmed(end));
}

}  // namespace

Observation Observation::parse(std::string_view text, const FaultList& list) {
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos)
    throw InputError(in_quotes(text) + " is not SIGNAL=READING");
  const std::string value = lower_case(trimmed(text.substr(equals + 1)));
  if (lower_case(trimmed(text.substr(0, equals))) == "screen") {
    const auto* found = std::find(SymptomNames.begin(), SymptomNames.end(), value);
    if (found != SymptomNames.end())
      return {Screen, 0, static_cast<double>(found - SymptomNames.begin())};
    throw InputError(in_quotes(value) + " is not " +
                     alternatives({SymptomNames.begin(), SymptomNames.end()}));
  }
  const std::size_t pin = list.find(text.substr(0, equals));
  if (value == "low" || value == "high") return {value == "low" ? Low : High, pin};
  if (value == "wrong") {
    if (list.pins[pin].wire.in_sweep_chain()) return {Misshapen, pin};
    throw InputError(list.name_of(pin) +
                     " is outside the sweep chain, so it has no one right shape");
  }
  if (value == "toggling") return {Toggling, pin};
  if (const std::optional<unsigned> bits = signature_in(value))
    return {Signature, pin, static_cast<double>(*bits)};
  if (const std::optional<double> hertz = hertz_in(with_decimal_point(value)))
    return {*hertz == 0 ? Still : Frequency, pin, *hertz};
  throw InputError(
      in_quotes(value) +
      " is not high, low, toggling, wrong, a frequency, or sig: and four of 0-9ACFHPU");
}

}  // namespace scope88
