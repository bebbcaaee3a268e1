// The ways that people write a chip's pin.
#pragma once

#include <string>
#include <string_view>

namespace scope88 {

// "IC15 pin 3" and "U15-3" become IC15-3, and "cpu IC35 pin 5" becomes cpu.IC35-5. Any other text
// stays as it is. A U stays a U on a card that is named, or that is `implied`.
std::string respelt_pin(std::string_view text, bool implied = false);

// "cpu.u35.5" as "cpu.ic35.5", for a card that has no U35. `name` is in lower case.
std::string with_ic_for_u(const std::string& name);

}  // namespace scope88
