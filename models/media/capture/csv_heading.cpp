#include "models/media/capture/csv_heading.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>

#include "models/base/input_error.hpp"
#include "models/base/quantities.hpp"
#include "models/media/capture/csv_cells.hpp"
#include "models/media/capture/readers.hpp"

namespace scope88::capture {
namespace {

using Fields = CsvTable::Fields;

bool is_among(std::string_view word, std::string_view list) {
  const std::vector<std::string_view> known = words(list);
  return std::count(known.begin(), known.end(), word) != 0;
}

// In lower case, without blanks or punctuation.
std::string letters_of(std::string_view text) {
  std::string letters;
  for (const char letter : lower_case(text)) {
    if (std::isalnum(static_cast<unsigned char>(letter)) != 0 || (letter & 0x80) != 0)
      letters += letter;
  }
  return letters;
}

std::optional<double> volt_unit_named(std::string_view name) {
  std::string unit = letters_of(name);
  if (starts_with(unit, "unit")) unit.erase(0, 4);
  if (is_among(unit, "v volt volts vdc")) return 1;
  if (is_among(unit, "mv millivolt millivolts")) return 1e-3;
  if (is_among(unit, "uv µv μv")) return 1e-6;
  return std::nullopt;
}

// "CH1 (mV)", "CH1/mV", "CH1_mV" and "CH1 in mV" are a name and a unit. Either may be empty.
std::pair<std::string, std::string> name_and_unit(std::string_view text) {
  const bool bracketed = ends_with(text, ")") || ends_with(text, "]");
  const std::size_t gap = text.find_last_of(bracketed ? "([" : " /_");
  const std::size_t start = gap == std::string_view::npos ? 0 : gap + 1;
  const std::string_view unit =
      trimmed(text.substr(start, text.size() - start - (bracketed && start > 0 ? 1 : 0)));
  if (!time_unit_named(unit) && !volt_unit_named(unit) &&
      !(bracketed && ends_with(lower_case(unit), "hz")))
    return {std::string(text), ""};
  std::string_view name = trimmed(text.substr(0, start == 0 ? 0 : gap));
  if (ends_with(name, "/")) name = trimmed(name.substr(0, name.size() - 1));
  if (name == "in" || ends_with(name, " in")) name = trimmed(name.substr(0, name.size() - 2));
  return {std::string(name), std::string(unit)};
}

ColumnHeading::Kind kind_of(const std::string& name) {
  const std::string letters = letters_of(name);
  const std::string first = letters_of(name.substr(0, name.find_first_of(" _(")));
  if (name == "#" || is_among(letters,
                              "index idx sequence sample samples samplenumber sampleno sampleindex "
                              "sampleinbuffer no n point points row"))
    return ColumnHeading::Index;
  if (is_among(letters, "t x xaxis") ||
      is_among(
          first,
          "time times timestamp zeit temps tiempo tempo tijd tid czas aika время Время 时间 時間"))
    return ColumnHeading::Time;
  return name.empty() ? ColumnHeading::Blank : ColumnHeading::Other;
}

ColumnHeading heading_of(const std::string& text) {
  ColumnHeading heading;
  heading.text = text;
  const auto [name, unit] = name_and_unit(text);
  heading.seconds = time_unit_named(unit);
  heading.volts = volt_unit_named(unit);
  heading.kind = heading.seconds && name.empty() ? ColumnHeading::Time : kind_of(name);
  heading.name = heading.volts ? name : text;
  if (name.empty() && heading.volts) heading.kind = ColumnHeading::Other;
  // Rigol's CH1V and Owon's CH1_Voltage.
  const std::string lower = lower_case(heading.name);
  if (lower.size() == 4 && starts_with(lower, "ch") && lower[3] == 'v') heading.name.resize(3);
  if (lower.size() > 8 && ends_with(lower, "_voltage")) heading.name.resize(lower.size() - 8);
  return heading;
}

// The first that is not empty, less a channel's name in front, as in Siglent's "CH1:2e-6".
std::string first_value(const Fields& values) {
  for (const std::string& value : values) {
    if (!value.empty()) return std::string(trimmed(value.substr(value.find(':') + 1)));
  }
  return "";
}

std::optional<double> seconds_of(const std::string& value, const std::string& unit) {
  if (const std::optional<double> seconds = seconds_in(value)) return seconds;
  const double number = sample_in(value).value_or(NAN);
  return std::isnan(number) ? std::nullopt
                            : std::optional(number * time_unit_named(unit).value_or(1));
}

// It may be a decimal comma too, so the user must say.
bool groups_digits(const std::string& value) {
  try {
    with_decimal_point(value);
    return false;
  } catch (const InputError&) {
    return true;
  }
}

void take_fact(Preamble& preamble, std::string_view label, const Fields& values) {
  label = trimmed(label.substr(0, label.find_last_not_of(":= \t") + 1));
  // The unit may be in the label's brackets, or in a cell of its own.
  const std::size_t open = label.find_first_of("([");
  const bool unit_follows = values.size() > 1 &&
                            (time_unit_named(values[1]) || rate_in("1" + values[1]) == 1e3 ||
                             rate_in("1" + values[1]) >= 1e6) &&
                            !sample_in(values[1]);
  const std::string unit =
      unit_follows ? values[1]
      : open == std::string_view::npos
          ? ""
          : std::string(label.substr(open + 1, label.find_first_of(")]", open) - open - 1));
  std::string key = letters_of(label.substr(0, label.find_first_of("([")));
  if (starts_with(key, "meta")) key.erase(0, 4);
  const std::string value = first_value(values);
  const auto keep = [](std::optional<double>& fact, std::optional<double> found) {
    if (!fact) fact = found;
  };

  if (is_among(key, "samplerate samplingrate samplefrequency samplingfrequency rate abtastrate")) {
    const std::optional<double> rate = rate_in(value + (sample_in(value) ? unit : ""));
    if (rate && !groups_digits(value)) keep(preamble.interval, 1 / *rate);
  } else if (is_among(
                 key,
                 "sampleinterval samplinginterval timeinterval interval increment xincrement xinc "
                 "tinc dt deltat sampleperiod samplingperiod timestep hresolution")) {
    if (const std::optional<double> seconds = seconds_of(value, unit); seconds > 0.0)
      keep(preamble.interval, seconds);
  } else if (is_among(key, "start t0 xorigin xorg xstart")) {
    keep(preamble.start, seconds_of(value, unit));
  } else if (is_among(key, "horizontalunits hunit xunit xunits timeunit timeunits")) {
    keep(preamble.time_unit, time_unit_named(value));
  } else if (is_among(key, "verticalunits vunit yunit yunits")) {
    for (const std::string& each : values) {
      if (!each.empty())
        preamble.volt_units.push_back(volt_unit_named(first_value({each})).value_or(1));
    }
  } else if (is_among(key, "source channel channels channeldata channelname tracename")) {
    std::copy_if(values.begin(), values.end(), std::back_inserter(preamble.channels),
                 [](const std::string& name) { return !name.empty(); });
  }
}

Fields fields_of(std::string_view row, char separator) {
  Cells cells;
  split_row(row, separator, cells);
  return {cells.begin(), cells.end()};
}

// "Samplerate: 4 MHz", "tInc = 1e-6", "Channels (2/8): D0, D1". False if it is no such thing.
bool take_remark(Preamble& preamble, std::string_view text) {
  text = text.substr(0, text.find_last_not_of(",;\t\" ") + 1);
  const std::size_t mark = text.find_first_of(":=");
  if (mark == std::string_view::npos || mark + 1 == text.size()) return false;
  std::string value(text.substr(mark + 1));
  const bool names = starts_with(lower_case(text), "channel");
  // A spreadsheet has taken the list for cells, and parted them in its own way.
  if (names)
    std::replace_if(
        value.begin(), value.end(),
        [](char letter) { return letter == ';' || letter == '\t' || letter == '"'; }, ',');
  value.erase(0, value.find_first_not_of(",;\t\" "));
  take_fact(preamble, text.substr(0, mark), names ? fields_of(value, ',') : Fields{value});
  return true;
}

// A label's values are in the cells that follow it, or else in the one below.
void take_row(Preamble& preamble, const Fields& row, const Fields& below) {
  for (std::size_t place = 0; place < row.size(); ++place) {
    // A comma in a figure has parted it.
    const bool parted = place + 1 < row.size() && row[place + 1].find_first_of("0123456789") == 0 &&
                        row[place + 1].find_first_of(":=") == std::string::npos &&
                        row[place].find_last_of("0123456789") + 1 == row[place].size();
    if (row[place].empty() ||
        take_remark(preamble, parted ? row[place] + "," + row[place + 1] : row[place]))
      continue;
    const auto next = row.begin() + static_cast<std::ptrdiff_t>(place) + 1;
    if (place == 0 || row[place - 1].empty())
      take_fact(preamble, row[place], {next, std::find(next, row.end(), "")});
    if (place > 0 && place < below.size() && sample_in(below[place]))
      take_fact(preamble, row[place], {below[place]});
  }
}

// Finds the row of names and the row of units among those above the numbers.
class HeadingReader {
 public:
  HeadingReader(CsvTable& table, const Preamble& preamble, const std::string& path)
      : table_(table), preamble_(preamble) {
    if (first_row_is_names()) table.take_first_row_as_heading();
    for (const Fields& row : table.headings) rows_.push_back(in_columns(row));
    while (rows_.size() > 1 && is_title(rows_.back()) &&
           heading_of(rows_.back()[0]).kind < ColumnHeading::Time)
      rows_.pop_back();
    if (rows_.empty() && !table.comments.empty()) take_commented_heading();
    refuse_spoilt_sample(path);
    if (!rows_.empty() && (is_units(rows_.back()) || ends_with_other_units())) {
      units_ = rows_.back();
      rows_.pop_back();
    }
    // Where the numbers start in the second cell, the first has labels, and no row is the heading.
    const bool labelled = table.places[0] == 1 && preamble.channels.size() == table.places.size();
    if (!rows_.empty() && !labelled && is_names(rows_.back())) names_ = rows_.back();
  }

  [[nodiscard]] ColumnHeading heading(std::size_t column) const {
    ColumnHeading found = heading_of(names_.empty() ? "" : names_[column]);
    if (units_.empty()) return found;
    const ColumnHeading unit = heading_of(units_[column]);
    if (unit.seconds) found.seconds = unit.seconds;
    if (unit.volts) found.volts = unit.volts;
    if (unit.kind == ColumnHeading::Time || unit.kind == ColumnHeading::Index)
      found.kind = unit.kind;
    found.logic = lower_case(unit.text) == "logic";
    found.analogue = unit.volts || lower_case(unit.text) == "value";
    return found;
  }

 private:
  [[nodiscard]] Fields in_columns(const Fields& row) const {
    Fields cells;
    for (const std::size_t place : table_.places)
      cells.push_back(place < row.size() ? row[place] : "");
    return cells;
  }

  static bool is_title(const Fields& row) {
    const auto is_blank = [](const std::string& cell) { return cell.empty(); };
    return row.size() > 1 && std::all_of(row.begin() + 1, row.end(), is_blank) && !is_unit(row[0]);
  }

  static bool is_unit(const std::string& cell) {
    const auto [name, unit] = name_and_unit(cell);
    return (name.empty() && !unit.empty()) || is_among(lower_case(cell), "logic value -");
  }

  // "Time,V" has a name and a unit, and passes.
  static bool is_units(const Fields& row) {
    const ColumnHeading::Kind first = heading_of(row[0]).kind;
    if (first == ColumnHeading::Other && !is_unit(row[0])) return false;
    const auto other = [](const std::string& cell) { return !cell.empty() && !is_unit(cell); };
    return std::any_of(row.begin(), row.end(), is_unit) &&
           std::none_of(row.begin() + 1, row.end(), other);
  }

  // A current probe's "Ampere" does not make a row of units one of names.
  [[nodiscard]] bool ends_with_other_units() const {
    if (rows_.size() < 2 || is_title(rows_[rows_.size() - 2])) return false;
    const Fields& row = rows_.back();
    const ColumnHeading above = heading_of(rows_[rows_.size() - 2][0]);
    const ColumnHeading first = heading_of(row[0]);
    if (above.kind == ColumnHeading::Time || above.kind == ColumnHeading::Blank)
      return is_unit(row[0]) || lower_case(first.text) == "sequence";
    return first.seconds && is_unit(row[0]) && std::any_of(row.begin() + 1, row.end(), is_unit);
  }

  // As against the last line of a preamble, or a title.
  [[nodiscard]] bool is_names(const Fields& row) const {
    const ColumnHeading::Kind first = heading_of(row[0]).kind;
    const auto is_figure = [](const std::string& cell) {
      return cell.find_first_of("0123456789") == 0;
    };
    if (is_title(row) && first != ColumnHeading::Time) return false;
    if (first != ColumnHeading::Other || row == preamble_.channels) return true;
    if (row[0].find_first_of(":=") < row[0].find('(')) return false;
    const bool above_units = !units_.empty();
    const bool a_fact = row.size() == 2 && is_figure(row[1]) && !decimal_digits(row[1]);
    return !a_fact &&
           !(above_units && !preamble_.channels.empty() && preamble_.channels.size() < row.size());
  }

  // sigrok numbers the channels of some analysers, and a heading of 0,1,2 looks like a sample.
  [[nodiscard]] bool first_row_is_names() const {
    const Fields row = in_columns(table_.first_row);
    const bool headed =
        std::any_of(table_.headings.begin(), table_.headings.end(), [&](const Fields& above) {
          const Fields cells = in_columns(above);
          return std::count(cells.begin(), cells.end(), "") == 0 &&
                 (is_units(cells) || is_names(cells));
        });
    if (headed || table_.lines.size() < 2) return false;
    const auto same = [](const std::string& cell, const std::string& name) {
      return cell == name || (sample_in(cell) && sample_in(cell) == sample_in(name));
    };
    if (std::equal(row.begin(), row.end(), preamble_.channels.begin(), preamble_.channels.end(),
                   same))
      return true;
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::vector<float>& values = table_.columns[column];
      const auto is_level = [](float value) { return value == 0 || value == 1; };
      if (!decimal_digits(row[column]) ||
          (column > 0 && values[0] <= table_.columns[column - 1][0]) ||
          !std::all_of(values.begin() + 1, values.end(), is_level))
        return false;
    }
    return table_.columns.back()[0] > 1;
  }

  // NumPy and MATLAB write the heading as a comment.
  void take_commented_heading() {
    for (const char separator : {table_.separator, ','}) {
      const Fields row = fields_of(table_.comments.back(), separator);
      if (rows_.empty() && row.size() == table_.places.size() &&
          heading_of(row[0]).kind == ColumnHeading::Time)
        rows_.push_back(row);
    }
  }

  // A first sample whose time is not a number would otherwise be taken for the names.
  void refuse_spoilt_sample(const std::string& path) const {
    if (rows_.size() < 2) return;
    const Fields& row = rows_.back();
    const auto is_sample = [](const std::string& cell) { return !cell.empty() && sample_in(cell); };
    const Fields& above = rows_[rows_.size() - 2];
    const bool under_heading =
        std::count(above.begin() + 1, above.end(), "") == 0 &&
        (heading_of(above[0]).kind >= ColumnHeading::Time || is_units(above));
    if (under_heading && row.size() > 1 && std::all_of(row.begin() + 1, row.end(), is_sample))
      throw InputError(place_of(path, table_.heading_lines.back()),
                       in_quotes(row[0]) + " is not a time or its unit");
  }

  const CsvTable& table_;
  const Preamble& preamble_;
  std::vector<Fields> rows_;
  Fields names_, units_;
};

}  // namespace

Preamble::Preamble(const CsvTable& table) {
  for (const std::string& comment : table.comments) {
    if (!take_remark(*this, comment)) take_row(*this, fields_of(comment, table.separator), {});
  }
  for (std::size_t row = 0; row < table.headings.size(); ++row)
    take_row(*this, table.headings[row],
             row + 1 < table.headings.size() ? table.headings[row + 1] : Fields{});
  for (const Fields& row : table.asides) take_row(*this, row, {});
}

std::vector<ColumnHeading> read_headings(CsvTable& table, const Preamble& preamble,
                                         const std::string& path) {
  const HeadingReader reader(table, preamble, path);
  std::vector<ColumnHeading> headings;
  for (std::size_t column = 0; column < table.columns.size(); ++column)
    headings.push_back(reader.heading(column));
  return headings;
}

}  // namespace scope88::capture
