#include "models/media/capture/csv_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "models/base/input_error.hpp"
#include "models/media/capture/csv_cells.hpp"
#include "models/media/capture/readers.hpp"

namespace scope88::capture {
namespace {

// The block's shape is judged from these, so they must reach well past any preamble.
constexpr std::size_t OpeningLines = 1200;
constexpr std::size_t MostHeadings = 1000;
constexpr std::size_t MostAsides = 100;
constexpr std::size_t MostColumns = 65'536;
constexpr std::size_t MostFields = 128'000'000;

// Gives each line that has more than separators, until `take` says no.
template <typename Take>
void for_each_row(std::string_view text, Take take) {
  for (std::size_t line = 1; !text.empty(); ++line) {
    const std::string_view row = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(row.size() + 1, text.size()));
    if (row.find_first_not_of(",;|\t \"") != std::string_view::npos && !take(row, line)) return;
  }
}

bool is_number(std::string_view cell) {
  const bool figure = cell.find_first_of("0123456789") != std::string_view::npos;
  return figure && (sample_in(cell) || stamp_in(cell));
}

bool is_values(const Cells& cells) {
  const auto is_value = [](std::string_view cell) { return sample_in(cell) || stamp_in(cell); };
  return std::all_of(cells.begin(), cells.end(), is_value) &&
         std::any_of(cells.begin(), cells.end(), is_number);
}

// Its text. A spreadsheet's #REF! is none, and nor is a row that starts with empty cells.
std::optional<std::string_view> comment_in(std::string_view row) {
  row = trimmed(row);
  if (row[0] == '"') row.remove_prefix(1);
  const std::string_view word = row.substr(0, row.find_first_of(",;\t\" "));
  const bool formula =
      word.size() > 3 && (word.back() == '!' || word.back() == '?' || word == "#N/A");
  if (starts_with(row, "//")) return trimmed(row.substr(2));
  if (formula || row.find_first_of(";#%") != 0) return std::nullopt;
  return trimmed(row.substr(1));
}

// Which cells hold numbers, as the rows that hold nothing else show.
struct Shape {
  char separator = ',';
  std::size_t rows = 0;
  std::vector<std::size_t> places;
  bool has_text = false;
};

Shape shape_with(char separator, std::string_view text) {
  Shape shape{separator, 0, {}};
  std::set<std::size_t> places;
  Cells cells;
  std::size_t seen = 0;
  for_each_row(text, [&](std::string_view row, std::size_t) {
    split_row(row, separator, cells);
    if (cells.size() > 1 && cells.size() <= MostColumns && is_values(cells)) {
      ++shape.rows;
      for (std::size_t place = 0; place < cells.size(); ++place) {
        if (!cells[place].empty()) places.insert(place);
      }
    }
    return ++seen < OpeningLines;
  });
  shape.places.assign(places.begin(), places.end());
  return shape;
}

// Where every row has text, the last few show which cells hold numbers.
Shape shape_among_text(char separator, std::string_view text) {
  constexpr std::size_t Judged = 3;
  std::vector<std::string_view> rows;
  for_each_row(text, [&](std::string_view row, std::size_t) {
    rows.push_back(row);
    return rows.size() < OpeningLines;
  });
  std::map<std::size_t, std::size_t> numbers;
  Cells cells;
  for (std::size_t back = 1; back <= std::min(Judged, rows.size()); ++back) {
    split_row(rows[rows.size() - back], separator, cells);
    for (std::size_t place = 0; place < std::min(cells.size(), MostColumns); ++place)
      numbers[place] += is_number(cells[place]) ? 1 : 0;
  }
  Shape shape{separator, 0, {}, true};
  for (const auto& [place, count] : numbers) {
    if (count == Judged) shape.places.push_back(place);
  }
  return shape;
}

// A file that parts its cells with tabs or semicolons may have decimal commas, so those come first.
Shape shape_of(std::string_view text) {
  Shape best{',', 0, {0}};
  for (const char separator : {'\t', ';', ',', '|', ' '}) {
    if (Shape shape = shape_with(separator, text); shape.rows > best.rows) best = std::move(shape);
  }
  for (const char separator : {'\t', ';', ','}) {
    if (best.rows > 1) break;
    if (Shape shape = shape_among_text(separator, text); shape.places.size() > 1) return shape;
  }
  return best;
}

class TableReader {
 public:
  TableReader(CsvTable& table, Shape shape, std::size_t precise)
      : table_(table), shape_(std::move(shape)), precise_(precise) {
    table.has_text_columns = shape_.has_text;
    table.separator = shape_.separator;
    table.places = shape_.places;
    table.columns.resize(shape_.places.size());
  }

  void take(std::string_view row, std::size_t line) {
    split_row(row, shape_.separator, cells_);
    const bool above = table_.lines.empty();
    // A preamble beside the numbers takes two cells, so text in just one is above them.
    const bool labelled = shape_.places[0] == 1 && !shape_.has_text && !cell(0).empty();
    if (starts_with_number() && !(above && (is_title() || labelled))) return add_row(line);
    if (const std::optional<std::string_view> comment = comment_in(row);
        comment && !is_names(row)) {
      if (above) table_.comments.emplace_back(*comment);
      return;
    }
    if (!above) return add_row(line);
    table_.headings.emplace_back(cells_.begin(), cells_.end());
    table_.heading_lines.push_back(line);
  }

 private:
  [[nodiscard]] std::string_view cell(std::size_t place) const {
    return place < cells_.size() ? cells_[place] : "";
  }
  [[nodiscard]] bool starts_with_number() const { return is_number(cell(shape_.places[0])); }
  // As against a comment, where semicolons part the cells and the time has no heading.
  [[nodiscard]] bool is_names(std::string_view row) const {
    return shape_.separator == ';' && row[0] == ';' &&
           row.find_first_of(":=") == std::string_view::npos && !starts_with(row, "; ") &&
           !cell(shape_.places.back()).empty();
  }
  // A lone number or date above a wider table.
  [[nodiscard]] bool is_title() const {
    const auto filled = [](std::string_view text) { return !text.empty(); };
    return shape_.places.size() > 1 && std::count_if(cells_.begin(), cells_.end(), filled) == 1 &&
           (cells_.size() == 1 || cells_[0].find(':') != std::string_view::npos);
  }

  void add_row(std::size_t line) {
    if (table_.lines.empty()) table_.first_row.assign(cells_.begin(), cells_.end());
    if (table_.lines.size() * shape_.places.size() > MostFields)
      throw InputError(fmt::format("more than the limit of {} fields", MostFields));
    if (cells_.size() <= shape_.places.back()) refuse_width();
    for (std::size_t column = 0; column < shape_.places.size(); ++column) {
      const double value = value_at(column);
      if (column == precise_) table_.first_column.push_back(value);
      table_.columns[column].push_back(static_cast<float>(value));
      cells_[shape_.places[column]] = {};
    }
    keep_aside();
    table_.lines.push_back(line);
  }

  void keep_aside() {
    const auto last = std::find_if(cells_.rbegin(), cells_.rend(),
                                   [](std::string_view text) { return !text.empty(); });
    if (last == cells_.rend() || (shape_.has_text && table_.lines.size() > MostAsides)) return;
    // Only a table that starts further in has a preamble beside it.
    if (!shape_.has_text && (shape_.places[0] == 0 || table_.lines.size() > MostAsides)) {
      if (last.base() - cells_.begin() > static_cast<std::ptrdiff_t>(shape_.places.back()))
        refuse_width();
      throw InputError(in_quotes(*last) + " is not a number");
    }
    table_.asides.emplace_back(cells_.begin(), cells_.end());
  }

  [[noreturn]] void refuse_width() const {
    throw InputError(fmt::format(
        "this row has {} fields, and the others have {}; mend it, or delete it if it is no sample",
        cells_.size(), shape_.places.back() + 1));
  }

  double value_at(std::size_t column) {
    const std::string_view text = cells_[shape_.places[column]];
    const std::optional<double> number = sample_in(text);
    if (table_.lines.empty() && !number) table_.stamped = std::min(table_.stamped, column);
    if (column == table_.stamped) return seconds_at(text);
    if (!number) throw InputError(in_quotes(text) + " is not a number");
    // Where both are in use, one of them marks thousands.
    if (const std::size_t mark = text.find_first_of(".,"); mark != std::string_view::npos) {
      if (decimal_mark_ != 0 && text[mark] != decimal_mark_)
        throw InputError(in_quotes(text) +
                         fmt::format(" has a '{}', but the decimal mark has been '{}'; use only "
                                     "one, and do not group the digits",
                                     text[mark], decimal_mark_));
      decimal_mark_ = text[mark];
    }
    return *number;
  }

  double seconds_at(std::string_view text) {
    const std::optional<Stamp> stamp = stamp_in(text);
    if (!stamp)
      throw InputError(in_quotes(text) + (table_.lines.empty()
                                              ? " is not a number"
                                              : " is not a time like those above it"));
    if (!stamp->of_day) return stamp->rest;
    if (!first_stamp_) first_stamp_ = stamp;
    return static_cast<double>(stamp->whole_seconds - first_stamp_->whole_seconds) +
           (stamp->rest - first_stamp_->rest);
  }

  CsvTable& table_;
  Shape shape_;
  std::size_t precise_;
  Cells cells_;
  std::optional<Stamp> first_stamp_;
  char decimal_mark_ = 0;
};

}  // namespace

CsvTable::CsvTable(std::string_view text, const std::string& path, std::size_t precise) {
  TableReader reader(*this, shape_of(text), precise);
  for_each_row(text, [&](std::string_view row, std::size_t line) {
    try {
      reader.take(row, line);
    } catch (const InputError& error) {
      throw InputError(place_of(path, line), error.what());
    }
    return comments.size() + headings.size() <= MostHeadings;
  });
  if (lines.empty()) {
    throw InputError(path,
                     "it is not a VCD, a sigrok session or a CSV file with rows of numbers; export "
                     "the capture as one of those");
  }
}

void CsvTable::take_first_row_as_heading() {
  headings.push_back(first_row);
  heading_lines.push_back(lines.front());
  lines.erase(lines.begin());
  first_column.erase(first_column.begin());
  for (std::vector<float>& column : columns) column.erase(column.begin());
}

}  // namespace scope88::capture
