#include "models/media/s_records.hpp"

#include <fmt/format.h>

#include <array>
#include <numeric>

#include "models/base/input_error.hpp"
#include "models/base/quantities.hpp"
#include "models/media/hex_records.hpp"
#include "models/media/input_file.hpp"

namespace scope88 {
namespace {

// The type, the length, a short address and the checksum.
constexpr std::size_t FewestDigits = 9;
// By type. S0 is a title, S1 to S3 are data, S5 and S6 count those, and S7 to S9 end the file.
constexpr std::array<std::size_t, 10> AddressBytes = {2, 2, 3, 4, 0, 2, 3, 4, 3, 2};

bool starts_like_record(std::string_view line) {
  return line.size() > 3 && (line[0] == 'S' || line[0] == 's') &&
         decimal_digits(line.substr(1, 1)) && hex_digits(line.substr(2, 2));
}

bool is_record(std::string_view line) {
  return starts_like_record(line) &&
         hex_records::ends_like_record(line, std::max(line.size() - 1, FewestDigits));
}

class Parser {
 public:
  explicit Parser(Checksums checksums) : checksums_(checksums) {}

  void take(std::string_view line) {
    if (hex_records::is_comment(line)) return;
    // A title may well start with S100.
    if (!open_ && !hex_records::ends_like_record(line, FewestDigits)) return;
    if (!starts_like_record(line))
      throw InputError("a record must start with S and a digit, and this is " + in_quotes(line));
    take_record(static_cast<std::size_t>(line[1] - '0'), parse_hex_bytes(line.substr(2)));
  }

  MemoryImage finish(const std::string& file) {
    if (image_.empty()) throw InputError(file, "it holds no S-record with data");
    if (open_) hex_records::warn_of_no_end(file, image_);
    return std::move(image_);
  }

 private:
  void take_record(std::size_t type, const std::vector<std::uint8_t>& record) {
    const std::size_t data = 1 + AddressBytes.at(type);
    if (data == 1) throw InputError("unknown record type S4");
    if (record.size() != record[0] + 1U) {
      throw InputError(
          fmt::format("the record says it has {} bytes, but has {}", record[0], record.size() - 1));
    }
    if (record.size() <= data) throw InputError("the record is cut short");
    hex_records::require_checksum(
        record.back(), ~std::accumulate(record.begin(), record.end() - 1, 0U) & 0xFF, checksums_);
    std::uint64_t address = 0;
    for (std::size_t at = 1; at < data; ++at) address = address << 8 | record[at];

    open_ = type <= 3;
    if (type == 0 || type >= 7) {
      count_ = 0;
    } else if (type <= 3) {
      ++count_;
      for (std::size_t at = data; at + 1 < record.size(); ++at)
        hex_records::store(image_, address++, record[at]);
    } else if (address != count_ && checksums_ == Checksums::Require) {
      throw InputError(
          fmt::format("it counts {} data records, but {} came before it; "
                      "--ignore-checksums loads what there is",
                      address, count_));
    }
  }

  Checksums checksums_;
  MemoryImage image_;
  std::size_t count_ = 0;
  bool open_ = false;  // records have begun, and none has closed them
};

}  // namespace

bool looks_like_s_records(std::string_view bytes) {
  return hex_records::any_line(bytes, is_record);
}

MemoryImage parse_s_records(std::string_view bytes, const std::string& file, Checksums checksums) {
  const std::string text = decode_text(bytes);
  Parser parser(checksums);
  for (const Line& line : lines_of(text)) {
    at_place(place_of(file, line.number), [&] { parser.take(line.text); });
  }
  return parser.finish(file);
}

}  // namespace scope88
