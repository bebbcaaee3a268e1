#include "models/media/hex_records.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "models/base/input_error.hpp"
#include "models/base/warnings.hpp"
#include "models/media/input_file.hpp"

namespace scope88::hex_records {

bool ends_like_record(std::string_view line, std::size_t fewest_digits) {
  const std::size_t last_other = line.find_last_not_of("0123456789abcdefABCDEF");
  return line.size() - (last_other + 1) >= fewest_digits;
}

bool is_comment(std::string_view line) {
  return starts_with(line, ";") || starts_with(line, "#") || starts_with(line, "//");
}

bool any_line(std::string_view bytes, const std::function<bool(std::string_view)>& is_record) {
  const std::string text = decode_text(bytes);
  for (const Line& line : lines_of(text)) {
    const auto is_control = [](unsigned char letter) { return letter < ' ' && letter != '\t'; };
    if (is_record(line.text)) return true;
    if (std::any_of(line.text.begin(), line.text.end(), is_control)) return false;
  }
  return false;
}

void require_checksum(unsigned found, unsigned wanted, Checksums checksums) {
  if (found == wanted || checksums == Checksums::Ignore) return;
  throw InputError(fmt::format(
      "the checksum is {:02X} but the record's bytes need {:02X}; if you trust the data, use "
      "--ignore-checksums",
      found, wanted));
}

void store(MemoryImage& image, std::uint64_t address, std::uint8_t value) {
  if (address >= AddressSpace)
    throw InputError(fmt::format("address {:X} is beyond FFFF", address));
  const auto [cell, added] = image.emplace(static_cast<std::uint16_t>(address), value);
  if (!added && cell->second != value) {
    throw InputError(fmt::format("address {:04X} gets {:02X} here but {:02X} earlier", address,
                                 value, cell->second));
  }
}

void warn_of_no_end(const std::string& file, const MemoryImage& image) {
  warn_about(file,
             fmt::format("it has no end record, so it may be cut short; it holds {:04X}-{:04X}",
                         image.begin()->first, image.rbegin()->first));
}

}  // namespace scope88::hex_records
