#include "sysc/cli/captures.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "models/base/input_error.hpp"
#include "models/base/quantities.hpp"
#include "models/media/capture/readers.hpp"
#include "sysc/cli/output.hpp"
#include "sysc/instruments/meter.hpp"

namespace scope88::cli {
namespace {

using Channel = Capture::Channel;

double parse_threshold(const std::string& text) {
  std::string digits = lower_case(with_decimal_point(trimmed(text)));
  const bool milli = ends_with(digits, "mv");
  if (ends_with(digits, "v")) digits.resize(digits.size() - (milli ? 2 : 1));
  if (const std::optional<double> volts = capture::number_in(trimmed(digits)))
    return *volts / (milli ? 1000 : 1);
  throw InputError(in_quotes(text) + " is not a voltage such as 1.4V");
}

double parse_timescale(const std::string& text) {
  const std::optional<double> unit = capture::time_unit_named(text);
  const double seconds =
      unit ? *unit : capture::seconds_in(with_decimal_point(trimmed(text))).value_or(0);
  if (seconds < 1e-15 || seconds > 100)
    throw InputError(in_quotes(text) + " is not a time from 1fs to 100s");
  return seconds;
}

// A period is kept to the picosecond, so 24 MHz would come back as 23.9998.
double rounded_rate(Time period) {
  const double rate = 1 / in_seconds(std::max(period, Time{1}));
  for (int digits = 1; digits < 6; ++digits) {
    const double round = capture::number_in(fmt::format("{:.{}g}", rate, digits)).value();
    if (capture::from_seconds(1 / round) == period) return round;
  }
  return rate;
}

std::size_t edges_of(const Channel& channel) {
  return channel.wave.edges.size() + channel.edges_not_kept;
}

void print_as_json(const Capture& found) {
  using Json = nlohmann::ordered_json;
  Json channels = Json::array();
  for (const Channel& channel : found.channels) {
    channels.push_back({{"channel", channel.name},
                        {"first_level", channel.wave.first ? 1 : 0},
                        {"edges", edges_of(channel)},
                        {"volts", channel.volts ? Json(*channel.volts) : nullptr}});
  }
  const auto seconds = [&](Time time) { return found.timed ? Json(in_seconds(time)) : nullptr; };
  print_json({{"channels", channels},
              {"without_level", found.levelless},
              {"rate_hz", found.sample_period ? Json(rounded_rate(*found.sample_period)) : nullptr},
              {"start_s", seconds(found.origin)},
              {"length_s", seconds(found.length)},
              {"notes", found.notes}});
}

// The bits of a vector share a row.
std::vector<Row> rows_of(const Capture& found) {
  std::vector<Row> rows = {{"Channel", "Kind", "Starts", "Edges"}};
  for (auto first = found.channels.begin(); first != found.channels.end();) {
    auto last = first;
    std::size_t edges = edges_of(*first);
    while (last + 1 != found.channels.end() && last->place && last[1].place == *last->place + 1 &&
           starts_with(last[1].name, first->name.substr(0, first->name.rfind('[') + 1)))
      edges += edges_of(*++last);
    if (last != first) {
      rows.push_back({last->name.substr(0, last->name.size() - 1) + ":" +
                          first->name.substr(first->name.rfind('[') + 1),
                      fmt::format("{} bits", last - first + 1), "", std::to_string(edges)});
    } else {
      rows.push_back({first->name,
                      first->volts ? fmt::format("{:.3g} to {:.3g} V", first->volts->first,
                                                 first->volts->second)
                                   : "logic",
                      first->wave.first ? "high" : "low", std::to_string(edges)});
    }
    rows.back()[0] = shown_safely(rows.back()[0]);
    first = last + 1;
  }
  return rows;
}

void print_as_text(const Capture& found) {
  constexpr std::size_t MostNamed = 8;
  print_table(rows_of(found));
  print("\n");
  if (found.timed) {
    print(fmt::format("It lasts {}, from {}. ", format_time(found.length),
                      signed_time(found.origin)));
    print(found.sample_period ? fmt::format("Its sample rate is {}.\n",
                                            format_hertz(rounded_rate(*found.sample_period)))
                              : "It shows no sample rate.\n");
  } else {
    print(fmt::format("It lasts {} steps of unknown length.\n", found.length / 1ns));
  }
  Texts names;
  for (const std::string& name : found.levelless) {
    if (names.size() < MostNamed) names.push_back(shown_safely(name));
  }
  const std::size_t more = found.levelless.size() - names.size();
  if (!names.empty())
    print(fmt::format("These never have a logic level: {}{}.\n", fmt::join(names, ", "),
                      more > 0 ? fmt::format(" and {} more", more) : ""));
}

}  // namespace

double in_seconds(Time time) { return std::chrono::duration<double>(time).count(); }

std::string signed_time(Time time) {
  return (time < Time::zero() ? "-" : "") + format_time(std::chrono::abs(time));
}

CaptureOptions capture_options(const CompareOptions& options) {
  CaptureOptions reading;
  if (options.threshold)
    reading.threshold =
        at_place("--threshold", [&] { return parse_threshold(*options.threshold); });
  if (options.rate)
    reading.rate = at_place("--rate", [&] { return capture::parse_sample_rate(*options.rate); });
  if (options.timescale)
    reading.timescale =
        at_place("--timescale", [&] { return parse_timescale(*options.timescale); });
  if (options.skip) reading.skip = at_place("--skip", [&] { return parse_time(*options.skip); });
  if (options.length)
    reading.length = at_place("--length", [&] { return parse_time(*options.length); });
  if (reading.length == Time::zero()) throw InputError("--length", "the time must be more than 0");
  return reading;
}

Capture read_capture(const std::string& path, const CaptureOptions& reading) {
  Capture found = parse_capture(read_file(path, LargestCapture), path, reading);
  for (const std::string& note : found.notes) inform(fmt::format("{}: {}", path, note));
  return found;
}

ExitStatus list_capture(const CompareOptions& options) {
  if (options.output) throw InputError("--list draws nothing, so leave out -o");
  CaptureOptions reading = capture_options(options);
  reading.survey = true;
  const Capture found = read_capture(options.capture, reading);
  options.json ? print_as_json(found) : print_as_text(found);
  return Success;
}

}  // namespace scope88::cli
