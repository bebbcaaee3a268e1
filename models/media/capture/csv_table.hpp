// A CSV file as a block of numbers, and the text above and beside it. It gives no column a meaning.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace scope88::capture {

struct CsvTable {
  using Fields = std::vector<std::string>;

  // A float cannot hold a time, so the column `precise` is kept in first_column too. Throws
  // InputError.
  CsvTable(std::string_view text, const std::string& path, std::size_t precise = 0);

  // Makes the first row of numbers the last of the headings.
  void take_first_row_as_heading();

  std::vector<std::string> comments;  // the lines that start with ; # % or //, without that
  std::vector<Fields> headings;       // the other rows above the numbers
  std::vector<std::size_t> heading_lines;
  std::vector<Fields> asides;      // the text beside the first rows of numbers
  std::vector<std::size_t> lines;  // of each row of numbers
  // An empty field, or X, is not a number. Z is 1.
  std::vector<double> first_column;
  std::vector<std::vector<float>> columns;  // the first among them
  std::vector<std::size_t> places;          // of each column in its row
  Fields first_row;
  char separator = ',';
  bool has_text_columns = false;  // they are left out
  // The column whose cells carry their own unit or date. It is in seconds.
  std::size_t stamped = std::string::npos;
};

}  // namespace scope88::capture
