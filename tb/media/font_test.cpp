#include "models/media/font.hpp"

#include <set>

#include "tb/support/mangling.hpp"

namespace scope88::test {

TEST_CASE("Our font has 128 different glyphs and lowers the MCM6571's thirteen") {
  const Font font = own_font();
  std::set<std::string> glyphs;
  std::vector<int> lowered;
  for (std::size_t code = 0; code < FontCodes; ++code) {
    const std::string rows(&font[code * FontRows], &font[code * FontRows] + FontRows);
    glyphs.insert(rows);
    if (rows.find_first_not_of('\0', 9) != std::string::npos)
      lowered.push_back(static_cast<int>(code));
  }
  CHECK(glyphs.size() == 128);
  CHECK(bytes_of(lowered) == "\x01\x02\x06\x0B\x10\x16,;gjpqy");
}

TEST_CASE("A font reads the same as a drawing and as each kind of dump") {
  const Font font = own_font();
  for (const std::string& bytes :
       saved_forms(contents_of(source_path("models/firmware/font.txt")))) {
    REQUIRE(read_font(write_scratch("font", bytes)) == font);
  }
  const std::string from_pins(font.begin(), font.end());
  std::string nine_rows_packed_left;
  for (std::size_t code = 0; code < FontCodes; ++code) {
    const bool lowered = (font[code * FontRows + 9] | font[code * FontRows + 10]) != 0;
    for (const char dots : from_pins.substr(code * FontRows + (lowered ? 3 : 0), 9)) {
      nine_rows_packed_left += static_cast<char>(dots << 1);
    }
  }
  CHECK(read_font(write_scratch("a.bin", from_pins)) == font);
  CHECK(read_font(write_scratch("b.bin", nine_rows_packed_left)) == font);
}

TEST_CASE("A damaged font is refused by name") {
  const Font font = own_font();
  const auto read = [](const std::string& bytes) { read_font(write_scratch("glyphs", bytes)); };
  require_survives_damage(contents_of(source_path("models/firmware/font.txt")), "glyphs", read,
                          100);
  require_survives_damage({font.begin(), font.end()}, "glyphs", read, 100);
}

TEST_CASE("An MCM6574 or 6575 lowers no control code, and its dump is known by them") {
  // Every glyph is a full block of nine rows.
  const std::string dump = write_scratch("blocks.bin", std::string(FontCodes * 9, '\x7F'));
  const auto lowered = [](const Font& font) {
    std::string codes;
    for (std::size_t code = 0; code < FontCodes; ++code) {
      if ((font[code * FontRows + 9] | font[code * FontRows + 10]) != 0)
        codes += static_cast<char>(code);
    }
    return codes;
  };
  CHECK(lowered(read_font(dump)) == ",;gjpqy");
  CHECK(lowered(read_font(dump, CharacterRom::Mcm6571)).size() == 13);
  CHECK(lowered(own_font(CharacterRom::Mcm6575)) == ",;gjpqy");
}

}  // namespace scope88::test
