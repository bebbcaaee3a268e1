// CSV from analysers and scopes. No maker is known by name: the table, the heading and the time
// base are each worked out from what the file shows.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "models/base/input_error.hpp"
#include "models/media/capture/csv_times.hpp"

namespace scope88::capture {
namespace {

using Names = std::vector<std::string>;

// No logic signal, nor RS-232's, comes near this.
constexpr double ImplausibleVolts = 200;

// Some scopes give every channel a time column of its own.
std::vector<std::size_t> channel_columns(const CsvTable& table,
                                         const std::vector<ColumnHeading>& headings,
                                         std::size_t first, const std::string& path) {
  std::vector<std::size_t> columns;
  for (std::size_t column = first; column < table.columns.size(); ++column) {
    const bool levels = is_logic(table.columns[column]);
    if (first > 0 && !levels && table.columns[column] == table.columns[first - 1]) continue;
    if (first > 0 && !levels && headings[column].kind == ColumnHeading::Time &&
        headings[column].text == headings[first - 1].text) {
      throw InputError(place_of(path, table.lines[0]),
                       "its time columns differ; save each channel to a file of its own");
    }
    columns.push_back(column);
  }
  return columns;
}

bool tells_apart(const Names& names) {
  const std::set<std::string> distinct(names.begin(), names.end());
  return distinct.size() == names.size() && distinct.count("") == 0;
}

Names names_of(const std::vector<std::size_t>& columns, const std::vector<ColumnHeading>& headings,
               const Preamble& preamble, Collector& collector) {
  Names names;
  names.reserve(columns.size());
  for (const std::size_t column : columns) names.push_back(headings[column].name);
  if (tells_apart(names)) return names;
  if (preamble.channels.size() == names.size() && tells_apart(preamble.channels))
    return preamble.channels;

  std::multiset<std::string> taken(names.begin(), names.end());
  Names given;
  for (std::size_t channel = 0; channel < names.size(); ++channel) {
    if (!names[channel].empty() && taken.count(names[channel]) == 1) continue;
    const std::string name = fmt::format("CH{}", channel + 1);
    names[channel] = taken.count(name) == 0 ? name : fmt::format("column {}", columns[channel] + 1);
    given.push_back(names[channel]);
  }
  collector.note(fmt::format("channels with no name of their own are called {}{}, by their place",
                             given.front(), given.size() > 1 ? " to " + given.back() : ""));
  return names;
}

}  // namespace

Capture parse_csv(std::string_view text, const std::string& path, const CaptureOptions& options) {
  CsvTable table(text, path);
  const Preamble preamble(table);
  const std::vector<ColumnHeading> headings = read_headings(table, preamble, path);
  Collector collector(options);
  const CsvTimes found = read_times(table, preamble, headings, options, collector, path);
  const auto time_of = [&](std::size_t row) { return found.times[row] - found.times[0]; };
  const std::vector<std::size_t> columns =
      channel_columns(table, headings, found.first_channel, path);
  const Names names = names_of(columns, headings, preamble, collector);

  const auto take = [&](std::size_t index, std::size_t channel) {
    const ColumnHeading& heading = headings[columns[index]];
    std::vector<float>& values = table.columns[columns[index]];
    if (!heading.analogue && is_logic(values)) {
      for (std::size_t row = 0; row < values.size(); ++row) {
        if (!std::isnan(values[row])) collector.set(channel, time_of(row), values[row] != 0);
      }
      return;
    }
    const bool stated = preamble.volt_units.size() == columns.size();
    const auto unit =
        static_cast<float>(heading.volts.value_or(stated ? preamble.volt_units[index] : 1));
    const auto implausible = [](float value) { return std::abs(value) > ImplausibleVolts; };
    if (!heading.volts && !stated && std::any_of(values.begin(), values.end(), implausible)) {
      collector.note(fmt::format(
          "{} has no unit, and is taken as volts; if it is not, head it {} or move --threshold",
          in_quotes(names[index]), in_quotes(names[index] + " (mV)")));
    }
    for (float& value : values) value *= unit;
    collector.set_volts(channel, values, time_of);
  };
  return at_place(path, [&] {
    for (std::size_t index = 0; index < columns.size(); ++index) {
      const std::optional<std::size_t> channel = collector.offer(names[index]);
      channel ? take(index, *channel) : collector.pass_over(names[index]);
    }
    return collector.finish(found.times[0], time_of(found.times.size() - 1), found.sample_period);
  });
}

}  // namespace scope88::capture
