// Character ROM contents. The parse and read functions throw InputError.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace scope88 {

constexpr std::size_t FontCodes = 128;
constexpr std::size_t FontRows = 16;

// What the ROM's outputs give for each code and row select, bit 6 leftmost. A glyph is in rows
// 0 to 8, or 3 to 11 if the chip lowers that code.
using Font = std::array<std::uint8_t, FontCodes * FontRows>;

// The MCM6571 has Greek letters at 00 to 1F, and lowers six of them. The other two have symbols or
// names for the control codes there, and lower none. Auto tells them apart in a dump, and is
// otherwise the MCM6571.
enum class CharacterRom { Auto, Mcm6571, Mcm6574, Mcm6575 };

// models/firmware/font.txt. For an MCM6574 or 6575, an empty frame stands in for each control code.
Font own_font(CharacterRom chip = CharacterRom::Auto);

// A drawing in the form of font.txt.
Font parse_font_drawing(std::string_view bytes, const std::string& file,
                        CharacterRom chip = CharacterRom::Auto);

// A dump of 9 or 16 bytes for each code, with the descenders lowered or not.
Font parse_font_dump(std::string_view bytes, const std::string& file,
                     CharacterRom chip = CharacterRom::Auto);

// Either of those, or a dump as Intel HEX.
Font read_font(const std::string& path, CharacterRom chip = CharacterRom::Auto);
// With no path, ours.
inline Font font_at(const std::string& path, CharacterRom chip = CharacterRom::Auto) {
  return path.empty() ? own_font(chip) : read_font(path, chip);
}

}  // namespace scope88
