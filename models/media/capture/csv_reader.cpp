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

// No logic signal comes near 200 V, and a scope's volts are not all whole.
bool is_implausible(const std::vector<float>& volts) {
  const auto above = [&](float limit) {
    return std::any_of(volts.begin(), volts.end(),
                       [&](float value) { return std::abs(value) > limit; });
  };
  const auto fractional = [](float value) { return value > std::floor(value); };
  return above(200) || (above(15) && std::none_of(volts.begin(), volts.end(), fractional));
}

// One that is headed as the time, or holds dates, or else the first.
std::size_t time_column_of(const CsvTable& table, const std::vector<ColumnHeading>& headings) {
  for (std::size_t column = 0; column < headings.size(); ++column) {
    const bool headed = headings[column].kind == ColumnHeading::Time || headings[column].seconds;
    const std::vector<float>& values = table.columns[column];
    if (headed && (column == 0 || (!is_logic(values) && values.back() > values.front())))
      return column;
  }
  return table.stamped == std::string::npos ? 0 : table.stamped;
}

// The sample's number is then of no use.
void put_first(std::size_t time, CsvTable& table, std::vector<ColumnHeading>& headings) {
  const bool numbered = headings[0].kind == ColumnHeading::Index ||
                        (headings[0].kind == ColumnHeading::Blank && !is_logic(table.columns[0]));
  const auto rearrange = [&](auto& list) {
    const auto moved = list.begin() + static_cast<std::ptrdiff_t>(time);
    std::rotate(list.begin(), moved, moved + 1);
    if (numbered) list.erase(list.begin() + 1);
  };
  rearrange(table.columns);
  rearrange(table.places);
  rearrange(headings);
  if (table.stamped == time) table.stamped = 0;
}

// As volts, every 1 in it would read low.
void refuse_stray_among_levels(const CsvTable& table, const std::vector<float>& values,
                               const std::string& path) {
  const auto zeros = static_cast<std::size_t>(std::count(values.begin(), values.end(), 0.0F));
  const auto ones = static_cast<std::size_t>(std::count(values.begin(), values.end(), 1.0F));
  const auto stray =
      std::find_if(values.begin(), values.end(), [](float value) { return !is_logic({value}); });
  if (stray == values.end() || zeros == 0 || ones < 2 ||
      (values.size() - zeros - ones) * 4 > ones + 2)
    return;
  throw InputError(place_of(path, table.lines[static_cast<std::size_t>(stray - values.begin())]),
                   "this value is not 0 or 1, as the rest of its column is");
}

// Some scopes give every channel a time column of its own.
std::vector<std::size_t> channel_columns(const CsvTable& table,
                                         const std::vector<ColumnHeading>& headings,
                                         std::size_t first, const std::string& path) {
  std::vector<std::size_t> columns;
  for (std::size_t column = first; column < table.columns.size(); ++column) {
    const bool levels = is_logic(table.columns[column]);
    if (!levels && !headings[column].volts)
      refuse_stray_among_levels(table, table.columns[column], path);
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
  std::vector<ColumnHeading> headings = read_headings(table, preamble, path);
  if (const std::size_t time = time_column_of(table, headings); time > 0) {
    table = CsvTable(text, path, time);
    headings = read_headings(table, preamble, path);
    put_first(time, table, headings);
  }
  // A_V is no voltage if it is only ever 0 or 1.
  for (std::size_t column = 0; column < headings.size(); ++column) {
    if (ends_with(lower_case(headings[column].text), "_v") && is_logic(table.columns[column]))
      headings[column].name = headings[column].text;
  }
  Collector collector(options);
  if (table.has_text_columns) collector.note("its columns of text are left out");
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

    if (!heading.volts && unit == 1 && is_implausible(values)) {
      collector.note(fmt::format(
          "{} has no unit, and is taken as volts; if it is not, head it {} or move --threshold",
          in_quotes(names[index]), in_quotes(names[index] + " (mV)")));
    }
    for (float& value : values) value *= unit;
    if (!found.only_changes) return collector.set_volts(channel, values, time_of);
    for (std::size_t row = 0; row < values.size(); ++row)
      collector.set(channel, time_of(row), values[row] > options.threshold);
  };
  return at_place(path, [&] {
    for (std::size_t index = 0; index < columns.size(); ++index) {
      const std::string& written = headings[columns[index]].text;
      // Saleae can write all of its channels as one number.
      if (starts_with(written, "Data[") && !is_logic(table.columns[columns[index]])) {
        collector.has_no_level(written);
        continue;
      }
      const std::optional<std::size_t> channel = collector.offer(names[index], {}, written);
      channel ? take(index, *channel) : collector.pass_over(names[index]);
    }
    return collector.finish(found.times[0], time_of(found.times.size() - 1), found.sample_period);
  });
}

}  // namespace scope88::capture
