#include "models/base/strings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "models/base/input_error.hpp"
#include "models/base/quantities.hpp"
#include "models/base/unicode.hpp"

namespace scope88 {
namespace {

constexpr std::string_view Blanks = " \t";
constexpr std::size_t LongestQuote = 60;

// Two letters that have changed places count as one edit.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::vector<std::size_t>> cost(from.size() + 1,
                                             std::vector<std::size_t>(to.size() + 1));
  for (std::size_t i = 0; i <= from.size(); ++i) {
    for (std::size_t j = 0; j <= to.size(); ++j) {
      cost[i][j] = i + j;
      if (i == 0 || j == 0) continue;
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                             cost[i - 1][j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost.back().back();
}

// Terminals obey U+0080 to U+009F too, and some take a stray byte for one of those.
std::string spelt_out(std::string_view text, std::string_view kept) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = utf8_length(text);
    const std::string_view letter = text.substr(0, std::max<std::size_t>(length, 1));
    const auto last = static_cast<unsigned char>(letter.back());
    const bool control = length == 1 ? last < 0x20 || last == 0x7F
                                     : length == 0 || (letter[0] == '\xC2' && last < 0xA0);
    for (const char byte : letter) {
      if (control && kept.find(byte) == std::string_view::npos) {
        result += fmt::format("\\x{:02X}", static_cast<unsigned char>(byte));
      } else {
        result += byte;
      }
    }
    text.remove_prefix(letter.size());
  }
  return result;
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return result;
}

std::string_view trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(Blanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(Blanks) - first + 1);
}

bool starts_with(std::string_view text, std::string_view prefix) {
  return text.substr(0, prefix.size()) == prefix;
}

bool ends_with(std::string_view text, std::string_view suffix) {
  return text.size() >= suffix.size() && text.substr(text.size() - suffix.size()) == suffix;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (;;) {
    const std::size_t end = text.find(separator);
    pieces.push_back(text.substr(0, end));
    if (end == std::string_view::npos) return pieces;
    text.remove_prefix(end + 1);
  }
}

std::vector<std::string_view> words(std::string_view text) {
  std::vector<std::string_view> found;
  for (text = trimmed(text); !text.empty(); text = trimmed(text.substr(found.back().size()))) {
    found.push_back(text.substr(0, text.find_first_of(Blanks)));
  }
  return found;
}

std::string in_quotes(std::string_view text) {
  std::string result = "'";
  while (!text.empty()) {
    if (result.size() > LongestQuote) return result + "...'";
    const std::string_view letter = text.substr(0, std::max<std::size_t>(utf8_length(text), 1));
    result += shown_safely(letter);
    text.remove_prefix(letter.size());
  }
  return result + "'";
}

std::string shown_safely(std::string_view text) { return spelt_out(text, ""); }

std::string lines_shown_safely(std::string_view text) { return spelt_out(text, "\n\t"); }

std::string alternatives(const std::vector<std::string>& items) {
  std::string result;
  for (std::size_t index = 0; index < items.size(); ++index) {
    if (index > 0) result += index + 1 == items.size() ? " or " : ", ";
    result += items[index];
  }
  return result;
}

std::string did_you_mean(std::string_view unknown, const std::vector<std::string>& known) {
  constexpr std::size_t MostSuggestions = 3;
  const std::string wanted = lower_case(unknown.substr(0, LongestQuote));
  std::size_t best = std::string::npos;
  std::vector<std::string> nearest;
  for (const std::string& name : known) {
    // A name given without its card, its table or its _n is as good as spelt right.
    const bool shortened = ends_with(name, "." + wanted) || ends_with(name, "." + wanted + "_n");
    const std::size_t distance = shortened ? 0 : edit_distance(wanted, lower_case(name));
    if (distance < best) nearest.clear();
    best = std::min(best, distance);
    if (distance == best && nearest.size() < MostSuggestions) nearest.push_back(name);
  }
  return "did you mean " + alternatives(nearest) + "?";
}

std::string parse_keys(std::string_view text) {
  for (std::size_t index = 0; index < text.size(); ++index) {
    if ((text[index] & 0x80) == 0) continue;
    throw InputError(fmt::format(R"(character {} is not ASCII; give its code as \xNN)", index + 1));
  }
  return unescaped(text);
}

std::string unescaped(std::string_view text) {
  std::string result;
  for (std::size_t index = 0; index < text.size(); ++index) {
    if (text[index] != '\\') {
      result += text[index];
      continue;
    }
    const std::string_view rest = text.substr(index + 1);
    const std::size_t simple =
        rest.empty() ? std::string_view::npos : std::string_view("rne\\").find(rest.front());
    const auto code =
        starts_with(rest, "x") && rest.size() >= 3 ? hex_digits(rest.substr(1, 2)) : std::nullopt;
    if (simple != std::string_view::npos) {
      result += "\r\n\x1B\\"[simple];
      index += 1;
    } else if (code) {
      result += static_cast<char>(*code);
      index += 3;
    } else {
      throw InputError(fmt::format(R"(bad escape {} at character {}; use \r, \n, \e, \xNN or \\)",
                                   in_quotes(text.substr(index, starts_with(rest, "x") ? 4 : 2)),
                                   index + 1));
    }
  }
  return result;
}

}  // namespace scope88
