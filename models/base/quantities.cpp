#include "models/base/quantities.hpp"

#include <fmt/format.h>

#include <charconv>
#include <vector>

#include "models/base/input_error.hpp"
#include "models/base/strings.hpp"

namespace scope88 {
namespace {

struct Unit {
  std::string_view name;
  std::int64_t scale;
};

std::optional<std::uint32_t> digits_in_base(std::string_view text, int base) {
  std::uint32_t value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value, base);
  if (error != std::errc{} || stop != end) return std::nullopt;
  return value;
}

// Each byte has its own three digits. The first byte's may be fewer.
std::optional<std::uint32_t> split_octal_digits(std::string_view high, std::string_view low) {
  const std::uint32_t page = digits_in_base(high, 8).value_or(0x100);
  const std::uint32_t offset = digits_in_base(low, 8).value_or(0x100);
  if (page > 0xFF || offset > 0xFF || high.size() > 3 || low.size() != 3) return std::nullopt;
  return page << 8 | offset;
}

std::uint32_t parse_octal(std::string_view text, std::uint32_t largest) {
  const std::string_view digits = trimmed(text);
  const std::size_t dot = digits.find('.');
  const bool split = dot != std::string_view::npos;
  const std::optional<std::uint32_t> value =
      split ? split_octal_digits(digits.substr(0, dot), digits.substr(dot + 1))
            : digits_in_base(digits.substr(0, digits.size() - 1), 8);
  // Above a byte, Q could mean true octal or split.
  const std::uint32_t most = std::min(largest, split ? 0xFFFFU : 0xFFU);
  if (value && *value <= most) return *value;
  throw InputError(in_quotes(text) + (split ? " is not split octal from 000.000 to " +
                                                  split_octal(static_cast<std::uint16_t>(most))
                                            : fmt::format(" is not octal from 0Q to {:o}Q", most)));
}

// For an address typed as MTR-88 takes it.
std::string octal_hint(std::string_view digits) {
  if (digits.size() < 5) return "";
  const auto value =
      split_octal_digits(digits.substr(0, digits.size() - 3), digits.substr(digits.size() - 3));
  return value ? "; split octal needs its dot: " + split_octal(static_cast<std::uint16_t>(*value))
               : "";
}

// A decimal number followed by one of `units`, in integer arithmetic.
std::optional<WideInt> scaled_number(std::string_view written, const std::vector<Unit>& units) {
  constexpr std::size_t MostDigits = 19;
  const std::string pointed = with_decimal_point(trimmed(written));
  const std::string_view text = pointed;
  const std::string_view number = text.substr(0, text.find_first_not_of("0123456789."));
  const std::vector<std::string_view> parts = split(number, '.');
  if (parts.size() > 2 || number.size() < parts.size() || number.size() > MostDigits) {
    return std::nullopt;
  }
  WideInt digits = 0;
  for (const char digit : number) {
    if (digit != '.') digits = digits * 10 + (digit - '0');
  }
  WideInt divisor = 1;
  for (std::size_t place = 0; parts.size() == 2 && place < parts[1].size(); ++place) divisor *= 10;

  const std::string name = lower_case(trimmed(text.substr(number.size())));
  for (const Unit& unit : units) {
    if (unit.name == name) return digits * unit.scale / divisor;
  }
  return std::nullopt;
}

// `units` runs from the largest down.
std::string in_best_unit(std::int64_t value, const std::vector<Unit>& units, int digits) {
  Unit best = units.back();
  for (const Unit& unit : units) {
    if (std::abs(value) >= unit.scale) {
      best = unit;
      break;
    }
  }
  // The nudge makes a figure that ends in 5 round up, as it does on paper.
  const double number = static_cast<double>(value) / static_cast<double>(best.scale) * (1 + 1e-12);
  return fmt::format("{:.{}g} {}", number, digits, best.name);
}

const std::vector<Unit>& time_units() {
  static const std::vector<Unit> units = {
      {"s", 1'000'000'000'000}, {"ms", 1'000'000'000}, {"us", 1'000'000}, {"ns", 1'000}, {"ps", 1}};
  return units;
}

}  // namespace

std::optional<std::uint32_t> hex_digits(std::string_view text) { return digits_in_base(text, 16); }

std::optional<std::uint32_t> decimal_digits(std::string_view text) {
  return digits_in_base(text, 10);
}

std::vector<std::uint8_t> parse_hex_bytes(std::string_view text) {
  std::vector<std::uint8_t> bytes;
  for (std::size_t index = 0; index < text.size(); index += 2) {
    const std::string_view pair = text.substr(index, 2);
    const std::optional<std::uint32_t> value = hex_digits(pair);
    if (!value) throw InputError(in_quotes(pair) + " is not a pair of hex digits");
    if (pair.size() < 2) throw InputError("an odd number of hex digits");
    bytes.push_back(static_cast<std::uint8_t>(*value));
  }
  return bytes;
}

std::string with_decimal_point(std::string_view text) {
  constexpr std::string_view Digits = "0123456789";
  std::string pointed(text);
  const std::size_t comma = text.find_first_not_of(Digits);
  if (comma == std::string_view::npos || text[comma] != ',') return pointed;
  pointed[comma] = '.';
  const std::size_t end = std::min(text.find_first_not_of(Digits, comma + 1), text.size());
  if (end - comma != 4 || comma == 0 || comma > 3 || text[0] == '0') return pointed;
  throw InputError(
      fmt::format("in {}, the comma may be a decimal comma or may mark thousands; "
                  "write a point, or leave it out",
                  in_quotes(text)));
}

std::uint32_t parse_hex(std::string_view text, std::uint32_t largest) {
  std::string digits = lower_case(trimmed(text));
  if (digits.find('.') != std::string::npos || ends_with(digits, "q"))
    return parse_octal(text, largest);
  if (starts_with(digits, "0x")) {
    digits.erase(0, 2);
  } else if (starts_with(digits, "$")) {
    digits.erase(0, 1);
  } else if (ends_with(digits, "h")) {
    digits.pop_back();
  }
  const std::optional<std::uint32_t> value = hex_digits(digits);
  if (!value || *value > largest) {
    throw InputError(fmt::format("{} is not a hex number from 0 to {:X}{}", in_quotes(text),
                                 largest, largest >= 0xFFFF ? octal_hint(digits) : ""));
  }
  return *value;
}

std::uint16_t parse_address(std::string_view text) {
  return static_cast<std::uint16_t>(parse_hex(text, 0xFFFF));
}

std::string split_octal(std::uint16_t address) {
  return fmt::format("{:03o}.{:03o}", address >> 8, address & 0xFF);
}

Time parse_time(std::string_view text, std::optional<Time> frame) {
  std::vector<Unit> units = time_units();
  for (const auto& [names, length] : std::vector<std::pair<std::string_view, Time>>{
           {"psec", Time{1}},
           {"nsec nsecs nanosecond nanoseconds", 1ns},
           {"µs μs usec usecs µsec μsec microsecond microseconds", 1us},
           {"msec msecs millisecond milliseconds", 1ms},
           {"sec secs second seconds", 1s},
           {"min mins minute minutes", 60s}}) {
    for (const std::string_view name : words(names)) units.push_back({name, length.count()});
  }
  if (frame) units.insert(units.end(), {{"frame", frame->count()}, {"frames", frame->count()}});
  const std::optional<WideInt> picoseconds = scaled_number(text, units);
  if (!picoseconds) {
    throw InputError(fmt::format("{} is not a time; give a number and a unit: ns, us, ms, s{}",
                                 in_quotes(text), frame ? " or frames" : ""));
  }
  if (*picoseconds > Time{std::chrono::hours{24}}.count()) {
    throw InputError(in_quotes(text) + " is longer than the limit of 24 hours");
  }
  return Time{static_cast<std::int64_t>(*picoseconds)};
}

Frequency parse_frequency(std::string_view text) {
  const std::optional<WideInt> millihertz =
      scaled_number(text, {{"hz", 1'000}, {"khz", 1'000'000}, {"mhz", 1'000'000'000}});
  if (!millihertz || *millihertz == 0 || *millihertz > hertz(1'000'000'000).millihertz) {
    throw InputError(in_quotes(text) +
                     " is not a rate; give a number above 0 and a unit: Hz, kHz or MHz");
  }
  return {static_cast<std::int64_t>(*millihertz)};
}

std::string format_time(Time time) {
  return time == Time::zero() ? "0 ns" : in_best_unit(time.count(), time_units(), 5);
}

std::string format_frequency(Frequency rate) {
  return in_best_unit(rate.millihertz, {{"MHz", 1'000'000'000}, {"kHz", 1'000'000}, {"Hz", 1'000}},
                      6);
}

}  // namespace scope88
