// Tells a text file from the bytes of a program.
#pragma once

#include <string>
#include <string_view>

namespace scope88 {

enum class Content {
  Binary,
  Text,
  Listing,  // text that is mostly numbers, as a hex dump is
};

Content content_of(std::string_view bytes);

// Throws InputError, with advice, if it is text or an archive. A file named .bin gets a warning.
void require_binary(std::string_view bytes, const std::string& path);

}  // namespace scope88
