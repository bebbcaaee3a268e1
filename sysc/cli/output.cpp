#include "sysc/cli/output.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <nlohmann/json.hpp>
#include <numeric>
#include <set>
#include <utility>

#include "models/base/input_error.hpp"
#include "models/base/strings.hpp"
#include "sysc/cli/progress.hpp"

namespace scope88::cli {
namespace {

constexpr std::size_t Gap = 2;
constexpr std::size_t NarrowestColumn = 16;
constexpr std::size_t ParagraphWidth = 100;

std::optional<std::vector<std::string>> held_messages;

std::size_t line_width() {
  winsize terminal{};
  const bool known = ioctl(STDOUT_FILENO, TIOCGWINSZ, &terminal) == 0 && terminal.ws_col > 0;
  return known ? terminal.ws_col : std::string::npos;
}

std::vector<std::string> wrapped(const std::string& text, std::size_t width) {
  if (text.size() <= width) return {text};
  std::vector<std::string> lines;
  for (const std::string_view word : words(text)) {
    if (lines.empty() || lines.back().size() + 1 + word.size() > width) {
      lines.emplace_back(word);
    } else {
      lines.back().append(" ").append(word);
    }
  }
  return lines;
}

void print_row(const Row& row, const std::vector<std::size_t>& widths) {
  std::vector<std::string> lines;
  std::size_t start = 0;
  for (std::size_t column = 0; column < row.size(); ++column) {
    const std::vector<std::string> cell = wrapped(row[column], widths[column]);
    lines.resize(std::max(lines.size(), cell.size()));
    for (std::size_t line = 0; line < cell.size(); ++line) {
      lines[line].resize(std::max(start, lines[line].size()), ' ');
      lines[line] += cell[line];
    }
    start += widths[column] + Gap;
  }
  for (const std::string& line : lines)
    print(line.substr(0, line.find_last_not_of(' ') + 1) + "\n");
}

}  // namespace

void print(const std::string& text) { print_unaltered(lines_shown_safely(text)); }

void print_unaltered(const std::string& text) {
  static_cast<void>(std::fwrite(text.data(), 1, text.size(), stdout));
}

void print_json(const nlohmann::ordered_json& value) {
  const auto text = [&](bool in_ascii) {
    return value.dump(2, ' ', in_ascii, nlohmann::json::error_handler_t::replace) + "\n";
  };
  // JSON itself escapes only the controls below a space.
  const std::string usual = text(false);
  print_unaltered(lines_shown_safely(usual) == usual ? usual : text(true));
}

void inform(const std::string& message) {
  if (held_messages) return held_messages->push_back(message);
  Progress::clear();
  static_cast<void>(std::fputs(("scope88: " + shown_safely(message) + "\n").c_str(), stderr));
}

void hold_messages(bool hold) {
  const auto held = std::exchange(held_messages, std::nullopt);
  for (const std::string& message : held.value_or(std::vector<std::string>{})) inform(message);
  if (hold && isatty(STDERR_FILENO) != 0) held_messages.emplace();
}

std::string last_message() {
  return held_messages && !held_messages->empty() ? shown_safely(held_messages->back()) : "";
}

void warn(const std::string& message) { inform("warning: " + message); }

void warn_once(const std::string& message) {
  static std::set<std::string> told;
  if (told.insert(message).second) warn(message);
}

void finish_stdout() {
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) throw InputError("cannot write stdout");
}

void save(OutputFile& file, bool unfinished) {
  if (!unfinished && !interrupted()) return file.commit();
  const std::string wanted = file.path();
  const std::string used = file.commit_partial();
  if (used != wanted) inform("kept " + wanted + " as it was; the unfinished result is " + used);
}

void print_table(const std::vector<Row>& rows) {
  std::vector<std::size_t> widths;
  for (const Row& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t column = 0; column < row.size(); ++column) {
      widths[column] = std::max(widths[column], row[column].size());
    }
  }
  const std::size_t available = line_width();
  while (std::accumulate(widths.begin(), widths.end(), Gap * widths.size()) > available) {
    std::size_t& widest = *std::max_element(widths.begin(), widths.end());
    if (widest <= NarrowestColumn) break;
    --widest;
  }
  for (const Row& row : rows) print_row(row, widths);
}

void print_wrapped(const std::string& text) {
  const bool on_terminal = line_width() != std::string::npos;
  const std::size_t width = std::clamp(line_width(), 2 * NarrowestColumn, ParagraphWidth);
  for (const std::string& line : wrapped(text, on_terminal ? width : text.size()))
    print(line + "\n");
}

void print_paragraph(const std::string& label, const std::string& text) {
  const std::size_t width = std::clamp(line_width(), 2 * NarrowestColumn, ParagraphWidth);
  print_row({label, text}, {label.size(), width - label.size() - Gap});
}

}  // namespace scope88::cli
