#include "models/media/intel_hex.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "models/base/input_error.hpp"
#include "models/base/quantities.hpp"
#include "models/base/strings.hpp"
#include "models/media/hex_records.hpp"
#include "models/media/input_file.hpp"

namespace scope88 {
namespace {

enum RecordType { Data, End, SegmentBase, SegmentStart, LinearBase, LinearStart };

// Length, address (2), type and checksum.
constexpr std::size_t FramingBytes = 5;
constexpr std::size_t HeaderBytes = 4;

bool ends_like_record(std::string_view text) {
  return hex_records::ends_like_record(text, 2 * FramingBytes);
}

class HexParser {
 public:
  explicit HexParser(Checksums checksums) : checksums_(checksums) {}

  void take(std::string_view text) {
    if (hex_records::is_comment(text)) return;
    if (text.front() == ':') {
      take_record(checked(parse_hex_bytes(text.substr(1))));
    } else if (among_records_ || ends_like_record(text)) {
      throw InputError("a record must start with ':', and this is " + in_quotes(text));
    }
  }

  MemoryImage finish(const std::string& file) {
    if (image_.empty()) throw InputError(file, "it holds no Intel HEX data records");
    if (among_records_) hex_records::warn_of_no_end(file, image_);
    return std::move(image_);
  }

 private:
  [[nodiscard]] std::vector<std::uint8_t> checked(std::vector<std::uint8_t> record) const {
    // Some old tools end the file with a bare :00 or :00000001.
    if (!record.empty() && record.size() < FramingBytes && record[0] == 0) return {0, 0, 0, End, 0};
    if (record.size() < FramingBytes) throw InputError("the record is cut short");
    if (record.size() != record[0] + FramingBytes) {
      throw InputError(fmt::format("the record says it has {} data bytes, but has {}", record[0],
                                   record.size() - FramingBytes));
    }
    const unsigned wanted = -std::accumulate(record.begin(), record.end() - 1, 0U) & 0xFF;
    hex_records::require_checksum(record.back(), wanted, checksums_);
    return record;
  }

  void take_record(const std::vector<std::uint8_t>& record) {
    const std::size_t length = record[0];
    const auto word_at = [&](std::size_t at) {
      return std::uint32_t{record[at]} << 8 | record[at + 1];
    };
    const int type = record[3];
    among_records_ = type != End && (type != Data || length > 0);
    if (type == Data) {
      for (std::size_t index = 0; index < length; ++index) {
        hex_records::store(image_, base_ + word_at(1) + index, record[HeaderBytes + index]);
      }
    } else if (type == SegmentBase || type == LinearBase) {
      if (length != 2) throw InputError("an extended address record must have 2 data bytes");
      base_ = std::uint64_t{word_at(HeaderBytes)} << (type == SegmentBase ? 4 : 16);
    } else if (type == End) {
      if (length != 0) throw InputError("an end record must have no data");
      base_ = 0;
    } else if (type != SegmentStart && type != LinearStart) {
      throw InputError(fmt::format("unknown record type {:02X}", type));
    }
  }

  Checksums checksums_;
  MemoryImage image_;
  std::uint64_t base_ = 0;
  bool among_records_ = false;
};

std::string hex_line(RecordType type, unsigned address, const std::vector<std::uint8_t>& data) {
  std::vector<unsigned> fields = {static_cast<unsigned>(data.size()), address >> 8, address & 0xFF,
                                  type};
  fields.insert(fields.end(), data.begin(), data.end());
  fields.push_back(-std::accumulate(fields.begin(), fields.end(), 0U) & 0xFF);
  return fmt::format(":{:02X}\n", fmt::join(fields, ""));
}

}  // namespace

bool looks_like_intel_hex(std::string_view bytes) {
  return hex_records::any_line(
      bytes, [](std::string_view line) { return line.front() == ':' && ends_like_record(line); });
}

MemoryImage parse_intel_hex(std::string_view bytes, const std::string& file, Checksums checksums) {
  const std::string text = decode_text(bytes);
  HexParser parser(checksums);
  for (const Line& line : lines_of(text)) {
    at_place(place_of(file, line.number), [&] { parser.take(line.text); });
  }
  return parser.finish(file);
}

std::string intel_hex_of(const MemoryImage& image, std::uint16_t start) {
  constexpr std::size_t BytesPerLine = 16;
  std::string text;
  for (auto cell = image.begin(); cell != image.end();) {
    const unsigned address = cell->first;
    std::vector<std::uint8_t> data;
    while (cell != image.end() && cell->first == address + data.size() &&
           data.size() < BytesPerLine) {
      data.push_back(cell++->second);
    }
    text += hex_line(Data, address, data);
  }
  return text + hex_line(End, start, {});
}

}  // namespace scope88
