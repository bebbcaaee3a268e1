// Motorola S-records.
#pragma once

#include "models/media/intel_hex.hpp"

namespace scope88 {

// True if `bytes` is text with at least one line in the shape of a record.
bool looks_like_s_records(std::string_view bytes);

// `file` names the source in error messages. Throws InputError.
MemoryImage parse_s_records(std::string_view bytes, const std::string& file,
                            Checksums checksums = Checksums::Require);

}  // namespace scope88
