// Text and pictures, made safe to put in HTML, SVG or XML.
#pragma once

#include <string>
#include <string_view>

namespace scope88 {

// Good in an element or in a quoted attribute. What XML cannot hold becomes U+FFFD.
std::string escaped(std::string_view text);

std::string base64(std::string_view bytes);

// data:image/png;base64,...
std::string png_uri(std::string_view png);

}  // namespace scope88
