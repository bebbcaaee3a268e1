// Settings that hold several items, with commas between them.
#pragma once

#include <utility>

#include "models/base/input_error.hpp"
#include "models/base/strings.hpp"

namespace scope88 {

inline std::vector<std::string> list_items(std::string_view text) {
  std::vector<std::string> items;
  for (const std::string_view item : split(text, ',')) {
    if (!trimmed(item).empty()) items.emplace_back(trimmed(item));
  }
  return items;
}

// Each is NAME=VALUE, as `example` is. Throws InputError.
inline std::vector<std::pair<std::string, std::string>> named_items(std::string_view text,
                                                                    const std::string& example) {
  std::vector<std::pair<std::string, std::string>> items;
  for (const std::string& item : list_items(text)) {
    const std::size_t equals = item.find('=');
    const bool fraction = !items.empty() && item[0] >= '0' && item[0] <= '9';
    if (equals == 0 || equals >= item.size() - 1) {
      throw InputError(in_quotes(item) + " is not in the form " + example +
                       (fraction ? "; commas part the items, so write a decimal point" : ""));
    }
    items.emplace_back(trimmed(std::string_view(item).substr(0, equals)),
                       trimmed(std::string_view(item).substr(equals + 1)));
  }
  return items;
}

}  // namespace scope88
