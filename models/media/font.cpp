#include "models/media/font.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bitset>

#include "models/base/embedded.hpp"
#include "models/base/input_error.hpp"
#include "models/base/quantities.hpp"
#include "models/base/strings.hpp"
#include "models/media/input_file.hpp"
#include "models/media/program_file.hpp"
#include "models/media/s_records.hpp"
#include "models/media/text_or_binary.hpp"

namespace scope88 {
namespace {

constexpr std::size_t GlyphRows = 9;
constexpr std::size_t GlyphDots = 7;
constexpr std::size_t Descent = 3;
constexpr std::size_t LargestFontFile = 256 * Kibibyte;
// MCM6571 datasheet: beta, gamma, eta, mu, rho, psi, comma, semicolon, g, j, p, q and y. That the
// MCM6574 and 6575 lower only the last seven is from MAME's Sol-20.
constexpr std::array<std::size_t, 13> LoweredCodes = {0x01, 0x02, 0x06, 0x0B, 0x10, 0x16, 0x2C,
                                                      0x3B, 0x67, 0x6A, 0x70, 0x71, 0x79};
constexpr std::size_t ControlCodes = 0x20;
// Alpha, epsilon, iota and omicron, which leave their top row dark.
constexpr std::array<std::size_t, 4> ShortGreek = {0x00, 0x04, 0x08, 0x0E};

bool has_greek(CharacterRom chip) { return chip <= CharacterRom::Mcm6571; }

std::size_t top_of(std::size_t code, CharacterRom chip) {
  const bool lowered = std::count(LoweredCodes.begin(), LoweredCodes.end(), code) > 0 &&
                       (code >= ControlCodes || has_greek(chip));
  return code * FontRows + (lowered ? Descent : 0);
}

// A drawing is blocks of a line of codes and nine lines of dots, one column for each code.
class DrawingParser {
 public:
  explicit DrawingParser(CharacterRom chip) : chip_(chip) {}

  void take(std::string_view text) {
    const std::vector<std::string_view> fields = words(text);
    if (row_ == GlyphRows) {
      take_codes(fields);
      return;
    }
    if (fields.size() != codes_.size()) {
      throw InputError(fmt::format("expected {} glyphs, found {}", codes_.size(), fields.size()));
    }
    for (std::size_t column = 0; column < fields.size(); ++column) {
      const std::string_view dots = fields[column];
      if (dots.size() != GlyphDots || dots.find_first_not_of(".@") != std::string_view::npos) {
        throw InputError(in_quotes(dots) + " is not seven dots, each . or @");
      }
      const std::bitset<GlyphDots> bits(dots.data(), dots.size(), '.', '@');
      font_[top_of(codes_[column], chip_) + row_] = static_cast<std::uint8_t>(bits.to_ulong());
    }
    ++row_;
  }

  [[nodiscard]] Font finish() const {
    if (row_ != GlyphRows) throw InputError("the last glyphs have fewer than nine rows");
    for (std::size_t code = 0; code < FontCodes; ++code) {
      if (!drawn_[code]) throw InputError(fmt::format("code {:02X} is not drawn", code));
    }
    return font_;
  }

 private:
  void take_codes(const std::vector<std::string_view>& fields) {
    codes_.clear();
    for (const std::string_view field : fields) {
      const std::size_t code = parse_hex(field, FontCodes - 1);
      if (drawn_[code]) throw InputError(fmt::format("code {:02X} is drawn twice", code));
      drawn_.set(code);
      codes_.push_back(code);
    }
    row_ = 0;
  }

  CharacterRom chip_;
  Font font_{};
  std::bitset<FontCodes> drawn_;
  std::vector<std::size_t> codes_;
  std::size_t row_ = GlyphRows;
};

}  // namespace

Font own_font(CharacterRom chip) {
  Font font = parse_font_drawing(embedded_files().at("firmware/font.txt"), "font.txt", chip);
  for (std::size_t code = 0; code < ControlCodes && !has_greek(chip); ++code) {
    for (std::size_t row = 0; row < GlyphRows; ++row)
      font[code * FontRows + row] = row == 2 || row == 6 ? 0x3E : row > 2 && row < 6 ? 0x22 : 0;
  }
  return font;
}

Font parse_font_drawing(std::string_view bytes, const std::string& file, CharacterRom chip) {
  const std::string text = decode_text(bytes);
  DrawingParser parser(chip);
  for (const Line& line : lines_of(text)) {
    if (line.text.front() == '#') continue;
    at_place(place_of(file, line.number), [&] { parser.take(line.text); });
  }
  return at_place(file, [&] { return parser.finish(); });
}

Font parse_font_dump(std::string_view bytes, const std::string& file, CharacterRom chip) {
  if (bytes.size() != FontCodes * FontRows && bytes.size() != FontCodes * GlyphRows) {
    throw InputError(
        file, fmt::format("a character ROM dump has 2048 or 1152 bytes, not {}", bytes.size()));
  }
  const std::size_t pitch = bytes.size() / FontCodes;
  unsigned ever_set = 0;
  unsigned always_set = 0xFF;
  for (const char value : bytes) {
    ever_set |= static_cast<unsigned char>(value);
    always_set &= static_cast<unsigned char>(value);
  }
  // The bit that is no dot never changes. It is bit 7, unless the dots are packed to the left.
  const unsigned varying = ever_set & ~always_set;
  if ((varying & 0x81) == 0x81) throw InputError(file, "its glyphs are eight dots wide, not seven");
  const int shift = (varying & 0x80) != 0 ? 1 : 0;
  const auto dots = [&](std::size_t code, std::size_t row) {
    return static_cast<std::uint8_t>(
        static_cast<unsigned char>(bytes[code * pitch + row]) >> shift & 0x7F);
  };

  // A dump read from the pins has dots below row 8, since the chip has lowered them already.
  bool from_pins = false;
  for (const std::size_t code : LoweredCodes) {
    for (std::size_t row = GlyphRows; row < pitch; ++row) from_pins |= dots(code, row) != 0;
  }
  const auto tall = [&](std::size_t code) { return dots(code, 0) != 0; };
  if (chip == CharacterRom::Auto && std::all_of(ShortGreek.begin(), ShortGreek.end(), tall))
    chip = CharacterRom::Mcm6574;
  Font font{};
  for (std::size_t code = 0; code < FontCodes; ++code) {
    const std::size_t top = from_pins ? code * FontRows : top_of(code, chip);
    for (std::size_t row = 0; row < (from_pins ? pitch : GlyphRows); ++row) {
      font[top + row] = dots(code, row);
    }
  }
  return font;
}

Font read_font(const std::string& path, CharacterRom chip) {
  const std::string bytes = read_file(path, LargestFontFile);
  if (looks_like_intel_hex(bytes) || looks_like_s_records(bytes)) {
    const MemoryImage image = parse_addressed(bytes, path).value();
    std::string dump(image.rbegin()->first - image.begin()->first + 1U, '\0');
    for (const auto& [at, value] : image)
      dump[at - image.begin()->first] = static_cast<char>(value);
    return parse_font_dump(dump, path, chip);
  }
  const bool drawing = decode_text(bytes).find("....... ") != std::string::npos;
  if (drawing || ends_with(lower_case(path), ".txt")) return parse_font_drawing(bytes, path, chip);
  require_binary(bytes, path);
  return parse_font_dump(bytes, path, chip);
}

}  // namespace scope88
