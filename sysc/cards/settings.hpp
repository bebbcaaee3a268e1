// Each card's jumpers, trimmers and socketed parts. docs/machines.md describes them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "models/base/serial_frame.hpp"
#include "models/base/time.hpp"
#include "models/media/font.hpp"

namespace scope88 {

constexpr std::size_t RomSockets = 3;
constexpr std::size_t RomSize = 0x400;  // on a Poly-88

// A socket is empty or full.
using Roms = std::array<std::vector<std::uint8_t>, RomSockets>;

enum class CpuRevision { Zero, F };
enum class PhantomWiring { None, PadJ, Ic12Pin6 };

struct CpuSettings {
  Frequency clock = hertz(1'843'200);
  Frequency mains = hertz(60);
  CpuRevision revision = CpuRevision::Zero;
  std::uint16_t base = 0x0000;
  bool memory_disable = false;
  PhantomWiring phantom = PhantomWiring::None;
  bool jumper_k = true;
  bool rtc = true;
  bool sinta = false;
  bool pint = false;
  Roms roms;
  std::uint8_t vi_jumpers = 0xFF;  // bit n joins the bus's VIn to the 74148
  std::string board = {};          // a file; empty for our own
  bool monitor = true;             // at 0000, it is meant to run Monitor 4.0
  bool free_run = false;  // a test fixture gives the 8080 a NOP for every byte that it reads
};

// VIn has the value n.
enum class InterruptLine { Vi0, Vi1, Vi2, Vi3, Vi4, Vi5, Vi6, Vi7, Pint, None };

// A card that may be broken runs chip by chip from the start, whenever the fault is to come.
enum class Breakable { No, AtPowerOn, AtAnyTime };

// The two artwork errors of the errata sheet: those that have been mended.
enum class VtiErrata { All, Ic19, Ic29, None };

// Where in a frame the card wakes. Auto is Blanking, unless a command finds that it would stay
// there.
enum class VtiPowerOn { Auto, Blanking, Picture };

struct VtiSettings {
  static constexpr std::uint32_t Size = 0x400;

  std::string name = "vti";
  std::uint16_t base = 0xF800;
  int columns = 64;
  int divide = 13;
  Time pos = 9400ns;
  std::optional<Frequency> dot_clock;
  InterruptLine key_interrupt = InterruptLine::Vi2;
  bool strobe_positive = false;
  std::string font;  // a file; empty for our own
  Breakable breakable = Breakable::No;
  std::string board = {};  // a file; empty for our own
  CharacterRom character_rom = CharacterRom::Auto;
  VtiErrata errata = VtiErrata::All;
  VtiPowerOn power_on = VtiPowerOn::Auto;

  [[nodiscard]] Font glyphs() const { return font_at(font, character_rom); }
  [[nodiscard]] bool mends(VtiErrata error) const {
    return errata == VtiErrata::All || errata == error;
  }
  // Left alone, the WIDTH trimmer is where a line of either length fills the screen.
  [[nodiscard]] Frequency dot_rate() const {
    return dot_clock.value_or(hertz(columns == 64 ? 14'000'000 : 7'000'000));
  }
};

enum class PhantomInput { None, Low, High };
enum class ReadyLine { Prdy, Xrdy };

struct RamSettings {
  std::string name = "ram";
  std::uint16_t base = 0x2000;
  std::uint32_t size = 0x8000;
  int wait_states = 0;
  ReadyLine ready_line = ReadyLine::Prdy;
  PhantomInput phantom = PhantomInput::None;
  bool phantom_writes = true;
  Time access_time = 450ns;  // of its chips; it counts only with delays
};

enum class CassetteFormat { Auto, Byte, Polyphase };

struct CassetteSettings {
  CassetteFormat format = CassetteFormat::Auto;
  bool invert = false;
  bool invert_write = false;
  Time byte_trimmer = 312us;
  Time polyphase_trimmer = 312us;
  std::string board = {};
};

// The far end of the RS-232 cable. What is left open follows the computer.
struct SerialSettings {
  std::optional<Frequency> baud;
  std::optional<SerialFrame> frame;
  Time char_delay{};
  Time line_delay{};
  std::string board = {};  // of a Poly-88's RS-232 card
};

// A card of the user's own, from `board` or from `verilog`. Lists have commas between their items.
struct UserCardSettings {
  std::string name = "card";
  std::string board = {};
  std::string omit = {};
  std::string parts = {};
  std::string roms = {};
  std::string verilog = {};
  std::string top = {};
  std::string clocks = {};
  std::string inputs = {};
  bool tv = true;
};

struct H88CpuSettings {
  static constexpr std::array<std::uint16_t, RomSockets> RomBases = {0x0000, 0x0800, 0x1800};
  static constexpr std::size_t RomSize = 0x800;

  Frequency clock = hertz(2'048'000);
  std::uint8_t sw501 = 0x20;
  Roms roms;
};

struct H88RamSettings {
  static constexpr unsigned Base = 0x2000;

  std::uint32_t size = 0xC000;
};

struct H88CassetteSettings {
  Time hold = 100ms;
};

struct H88Settings {
  H88CpuSettings cpu;
  H88RamSettings ram;
  std::optional<H88CassetteSettings> cassette;
};

}  // namespace scope88
