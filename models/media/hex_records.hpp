// What Intel HEX and S-records have in common. These throw InputError.
#pragma once

#include <functional>

#include "models/media/intel_hex.hpp"

namespace scope88::hex_records {

// Such a line is never passed over as a title: it is a record, or a record with damage in front.
bool ends_like_record(std::string_view line, std::size_t fewest_digits);
bool is_comment(std::string_view line);
// Whether a line passes `is_record` before any shows that the file is not text.
bool any_line(std::string_view bytes, const std::function<bool(std::string_view)>& is_record);

void require_checksum(unsigned found, unsigned wanted, Checksums checksums);
void store(MemoryImage& image, std::uint64_t address, std::uint8_t value);
void warn_of_no_end(const std::string& file, const MemoryImage& image);

}  // namespace scope88::hex_records
