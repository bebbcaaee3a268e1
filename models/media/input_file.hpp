// The one place where users' files are read and their text is decoded.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace scope88 {

constexpr std::size_t Kibibyte = 1024;
constexpr std::size_t Mebibyte = 1024 * Kibibyte;

// The whole file, or all that a pipe gives; "-" is stdin. Throws InputError if it cannot be read or
// is longer than `limit` bytes.
std::string read_file(const std::string& path, std::size_t limit);

// In lower case, without the dot.
std::string extension_of(const std::string& path);

// UTF-8 with LF line ends, from UTF-8 or UTF-16 with or without a mark and with any line ends.
// NUL padding at either end goes, and so does everything from CP/M's Ctrl-Z on. A no-break
// space becomes a space, and a byte of some other code page becomes U+FFFD.
std::string decode_text(std::string_view bytes);

// A line of decoded text, without the blanks around it.
struct Line {
  std::size_t number;
  std::string_view text;
};

// The lines that are not blank. They point into `text`.
std::vector<Line> lines_of(std::string_view text);

// "file:12"
std::string place_of(const std::string& file, std::size_t line);

}  // namespace scope88
