#include "models/base/markup.hpp"

#include <algorithm>

#include "models/base/unicode.hpp"

namespace scope88 {

std::string escaped(std::string_view text) {
  constexpr std::string_view Special = "<>&\"'\n\t";
  std::string safe;
  while (!text.empty()) {
    const std::size_t length = utf8_length(text);
    const auto first = static_cast<unsigned char>(text.front());
    if (Special.find(text.front()) != std::string_view::npos) {
      safe += "&#" + std::to_string(first) + ";";
    } else {
      safe += length == 0 || first < ' ' ? "\uFFFD" : text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return safe;
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view Digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    unsigned bits = 0;
    for (std::size_t index = 0; index < 3; ++index) {
      bits = bits << 8 | (index < group.size() ? static_cast<unsigned char>(group[index]) : 0U);
    }
    for (std::size_t index = 0; index < 4; ++index) {
      text += index <= group.size() ? Digits[bits >> (18 - 6 * index) & 63] : '=';
    }
  }
  return text;
}

std::string png_uri(std::string_view png) { return "data:image/png;base64," + base64(png); }

}  // namespace scope88
