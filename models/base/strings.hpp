#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace scope88 {

std::string lower_case(std::string_view text);
std::string_view trimmed(std::string_view text);
bool starts_with(std::string_view text, std::string_view prefix);
bool ends_with(std::string_view text, std::string_view suffix);

// The pieces between separators, empty ones included.
std::vector<std::string_view> split(std::string_view text, char separator);
// The runs of non-blank characters.
std::vector<std::string_view> words(std::string_view text);

// A user's text in quotes for a message: shortened, with control characters spelt out.
std::string in_quotes(std::string_view text);

// The whole of a user's text, with control characters spelt out.
std::string shown_safely(std::string_view text);
// The same for a message or a page of results, which keeps its line ends and tabs.
std::string lines_shown_safely(std::string_view text);

// "a, b or c"
std::string alternatives(const std::vector<std::string>& items);

// The closest few of `known` by edit distance, as "did you mean a or b?".
std::string did_you_mean(std::string_view unknown, const std::vector<std::string>& known);

// Replaces \r, \n, \e, \xNN and \\. Throws InputError on any other backslash.
std::string unescaped(std::string_view text);
// The same for key codes, which must be ASCII or escaped.
std::string parse_keys(std::string_view text);

}  // namespace scope88
