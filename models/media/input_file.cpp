#include "models/media/input_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>

#include "models/base/input_error.hpp"
#include "models/base/strings.hpp"
#include "models/base/unicode.hpp"
#include "models/media/piped_input.hpp"

namespace scope88 {
namespace {

// Characters outside the basic plane can only be in comments and titles; they become U+FFFD.
std::string from_utf16(std::string_view bytes, bool big_endian) {
  std::string text;
  for (std::size_t index = 0; index + 1 < bytes.size(); index += 2) {
    const auto first = static_cast<unsigned char>(bytes[index]);
    const auto second = static_cast<unsigned char>(bytes[index + 1]);
    const auto unit = static_cast<char32_t>(big_endian ? first << 8 | second : second << 8 | first);
    text += utf8(unit >= 0xD800 && unit < 0xE000 ? U'\uFFFD' : unit);
  }
  return text;
}

// Unmarked UTF-16 shows as ASCII characters that alternate with NULs.
bool alternates_with_nul(std::string_view bytes, std::size_t first_nul) {
  constexpr std::size_t Sampled = 4;
  if (bytes.size() < Sampled) return false;
  for (std::size_t index = 0; index < Sampled; ++index) {
    if ((bytes[index] == '\0') != (index % 2 == first_nul)) return false;
  }
  return true;
}

std::string to_utf8(std::string_view bytes) {
  if (starts_with(bytes, "\xFF\xFE") || alternates_with_nul(bytes, 1)) {
    return from_utf16(bytes, false);
  }
  if (starts_with(bytes, "\xFE\xFF") || alternates_with_nul(bytes, 0)) {
    return from_utf16(bytes, true);
  }
  return std::string(bytes);
}

}  // namespace

std::string read_file(const std::string& path, std::size_t limit) {
  const std::string stored = stored_path(path, [limit](std::string_view) { return limit; });
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(stored.c_str(), "rb"),
                                                             &std::fclose);
  if (!file) throw InputError(path, std::string("cannot read it: ") + std::strerror(errno));
  std::string bytes;
  std::array<char, 64 * Kibibyte> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    bytes.append(block.data(), count);
    if (bytes.size() > limit) refuse_size(path, limit);
  }
  if (std::ferror(file.get()) != 0) {
    throw InputError(path, std::string("cannot read it: ") + std::strerror(errno));
  }
  return bytes;
}

std::string extension_of(const std::string& path) {
  const std::string dotted = std::filesystem::path(path).extension().string();
  return lower_case(dotted.empty() ? dotted : dotted.substr(1));
}

std::string decode_text(std::string_view bytes) {
  constexpr std::string_view Mark = "\xEF\xBB\xBF";
  const std::string decoded = to_utf8(bytes);
  std::string_view rest = decoded;
  rest = rest.substr(0, rest.find('\x1A'));

  std::string text;
  text.reserve(rest.size());
  while (!rest.empty()) {
    // Files joined with cat have a mark at the head of each part, and paper tape pads each line.
    const bool at_line_start = text.empty() || text.back() == '\n';
    if (at_line_start && starts_with(rest, Mark)) {
      rest.remove_prefix(Mark.size());
    } else if (at_line_start && rest.front() == '\0') {
      rest.remove_prefix(1);
    } else if (rest.front() == '\r') {
      text += '\n';
      rest.remove_prefix(starts_with(rest, "\r\r\n") ? 3 : starts_with(rest, "\r\n") ? 2 : 1);
    } else {
      const std::size_t length = utf8_length(rest);
      const std::string_view letter = rest.substr(0, std::max<std::size_t>(length, 1));
      text += letter == "\u00A0" || letter == "\xA0" ? " " : length == 0 ? "\uFFFD" : letter;
      rest.remove_prefix(letter.size());
    }
  }
  text.erase(text.find_last_not_of('\0') + 1);
  return text;
}

std::vector<Line> lines_of(std::string_view text) {
  std::vector<Line> lines;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::size_t length = std::min(text.find('\n'), text.size());
    const std::string_view content = trimmed(text.substr(0, length));
    if (!content.empty()) lines.push_back({number, content});
    text.remove_prefix(std::min(length + 1, text.size()));
  }
  return lines;
}

std::string place_of(const std::string& file, std::size_t line) {
  return fmt::format("{}:{}", file, line);
}

}  // namespace scope88
