#include "models/boards/part_values.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/base/quantities.hpp"

namespace scope88 {
namespace {

using Nature = PartType::Nature;

constexpr std::uint32_t MostRomSockets = 3;
constexpr Frequency FastestOscillator = hertz(85'000'000);

Word flip_flop_output(const PartType& type, const std::string& word) {
  const std::uint32_t number = decimal_digits(word).value_or(0);
  if (number >= 1 && number <= type.pins.size() && type.make) {
    const PartPin& pin = type.pins[number - 1];
    if (pin.drives() && ends_with(pin.name, "Q")) return Lines{pin.bit}.mask();
  }
  throw InputError(fmt::format("{} is not a Q pin of the {}", in_quotes(word), type.name));
}

Timing timing_of(const std::string& word, Nature nature) {
  Timing timing;
  if (std::isalpha(static_cast<unsigned char>(word.front())) != 0) {
    timing.trimmer = lower_case(word);
  } else if (nature == Nature::OneShot) {
    timing.width = parse_time(word);
    if (timing.width < 1ns) throw InputError(in_quotes(word) + " is less than 1 ns");
  } else {
    timing.rate = parse_frequency(word);
    if (timing.rate.millihertz < 1000 || timing.rate.millihertz > FastestOscillator.millihertz) {
      throw InputError(in_quotes(word) + " is outside 1 Hz to " +
                       format_frequency(FastestOscillator));
    }
  }
  return timing;
}

}  // namespace

double parse_component_value(std::string_view text) {
  std::string rest = with_decimal_point(text);
  for (const char* unit : {"ohms", "ohm", "Ω", "Ω", "f"}) {
    if (ends_with(lower_case(rest), unit)) rest.resize(rest.size() - std::string_view(unit).size());
  }
  double scale = 1;
  const std::vector<std::pair<std::string, double>> prefixes = {
      {"p", 1e-12}, {"P", 1e-12}, {"n", 1e-9}, {"N", 1e-9}, {"u", 1e-6}, {"U", 1e-6}, {"µ", 1e-6},
      {"μ", 1e-6},  {"r", 1},     {"R", 1},    {"k", 1e3},  {"K", 1e3},  {"M", 1e6}};
  for (const auto& [prefix, factor] : prefixes) {
    const std::size_t at = rest.find(prefix);
    if (at == std::string::npos) continue;
    rest.replace(at, prefix.size(), at + prefix.size() < rest.size() ? "." : "");
    scale = factor;
    break;
  }
  const std::size_t dot = std::min(rest.find('.'), rest.size());
  for (std::size_t place = dot + 1; place < rest.size(); ++place) scale /= 10;
  const std::uint32_t digits = decimal_digits(rest.erase(dot, 1)).value_or(0);
  if (digits == 0) throw InputError(in_quotes(text) + " is not a value such as 2.2K or 470pF");
  return digits * scale;
}

void set_part_value(BoardPart& part, const std::string& field,
                    const std::vector<std::string>& words) {
  const Nature nature = part.type->nature;
  const std::string text = fmt::format("{}", fmt::join(words, " "));
  if (field == "value" && (nature == Nature::Resistor || nature == Nature::Capacitor)) {
    // A decimal comma has become a blank.
    const bool comma = words.size() > 1 && decimal_digits(words[1].substr(0, 1));
    part.value = parse_component_value(fmt::format("{}", fmt::join(words, comma ? "." : "")));
    if (nature == Nature::Capacitor ? part.value > 1 : part.value < 1 || part.value > 1e9) {
      throw InputError(in_quotes(text) + " is no value for a " + part.type->name +
                       "; write it as in 2.2K or 470pF");
    }
  } else if (field == "socket" && nature == Nature::Rom) {
    const std::uint32_t socket = decimal_digits(text).value_or(0);
    if (socket < 1 || socket > MostRomSockets) {
      throw InputError(in_quotes(text) + " is not socket 1, 2 or 3");
    }
    part.socket = socket - 1;
  } else if ((field == "pulses" && nature == Nature::OneShot) ||
             (field == "rates" && nature == Nature::Oscillator)) {
    for (const std::string& word : words) part.timings.push_back(timing_of(word, nature));
  } else if (field == "starts_high") {
    for (const std::string& word : words) part.starts_high |= flip_flop_output(*part.type, word);
  } else {
    throw InputError(fmt::format("a {} takes no '{}'", part.type->name, field));
  }
}

void check_part_values(const BoardPart& part) {
  const std::size_t sections = part.type->timed_sections;
  if (part.type->nature == Nature::OneShot && part.timings.size() != sections) {
    throw InputError(fmt::format(R"(a {} needs the width of each one-shot, as in pulses = "2us{}")",
                                 part.type->name, sections > 1 ? " 40ns" : ""));
  }
  if (part.timings.size() > sections) {
    throw InputError(fmt::format("a {} has only {} oscillators", part.type->name, sections));
  }
}

}  // namespace scope88
