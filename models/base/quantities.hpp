// Numbers as users write and read them. The parse functions throw InputError.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "models/base/time.hpp"

namespace scope88 {

// The value of bare digits, or nothing if `text` holds anything else or overflows.
std::optional<std::uint32_t> hex_digits(std::string_view text);
std::optional<std::uint32_t> decimal_digits(std::string_view text);

// Two hex digits for each byte.
std::vector<std::uint8_t> parse_hex_bytes(std::string_view text);

// "1,5 ms" becomes "1.5 ms". It refuses "1,500", which has two meanings.
std::string with_decimal_point(std::string_view text);

// Hex, also as 0xF800, $F800 or F800H. Or as Heath writes numbers: split octal, 040.100, and octal,
// 362Q.
std::uint32_t parse_hex(std::string_view text, std::uint32_t largest);
std::uint16_t parse_address(std::string_view text);
std::string split_octal(std::uint16_t address);

// "20ms", "4.5 us". Where a frame has a length, "3frames" too. At most a day.
Time parse_time(std::string_view text, std::optional<Time> frame = std::nullopt);
// "60Hz", "1.8432MHz". At most 1 GHz.
Frequency parse_frequency(std::string_view text);

// To five or six significant digits, in the unit that suits: "63.477 us".
std::string format_time(Time time);
std::string format_frequency(Frequency rate);

}  // namespace scope88
