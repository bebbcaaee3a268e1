#include "sysc/machines/setting_tables.hpp"

#include <algorithm>
#include <array>

#include "models/base/lists.hpp"
#include "models/media/memory_image.hpp"

namespace scope88 {
namespace {

constexpr std::uint32_t Page = 0x100;
constexpr std::uint32_t Kilobyte = 0x400;
constexpr std::uint32_t MostWaitStates = 255;
constexpr std::array<std::string_view, 5> Kilobytes = {"k", "kb", "kib", "kbyte", "kbytes"};

std::uint32_t parse_ram_size(std::string_view text) {
  const std::string lower = lower_case(text);
  std::uint64_t size = 0;
  if (const std::size_t unit = lower.find('k'); unit == std::string::npos) {
    size = parse_hex(text, AddressSpace);
  } else if (std::count(Kilobytes.begin(), Kilobytes.end(), lower.substr(unit)) != 0) {
    size = std::uint64_t{decimal_digits(trimmed(lower.substr(0, unit))).value_or(0)} * Kilobyte;
  }
  if (size == 0 || size > AddressSpace || size % Page != 0) {
    throw InputError(in_quotes(text) + " is not a size: give 1K to 64K, or a hex multiple of 100");
  }
  return static_cast<std::uint32_t>(size);
}

std::string show_ram_size(std::uint32_t size) {
  return size % Kilobyte == 0 ? fmt::format("{}K", size / Kilobyte) : fmt::format("{:04X}", size);
}

int parse_wait_states(std::string_view text) {
  const std::optional<std::uint32_t> count = decimal_digits(text);
  if (!count || *count > MostWaitStates) {
    throw InputError(
        fmt::format("{} is not a count from 0 to {}", in_quotes(text), MostWaitStates));
  }
  return static_cast<int>(*count);
}

std::optional<Frequency> parse_baud(std::string_view text) {
  std::string number = lower_case(with_decimal_point(text));
  if (number == "auto") return std::nullopt;
  if (ends_with(number, "baud")) number.resize(number.size() - 4);
  if (number.find_first_not_of("0123456789. ") == std::string::npos) number += "Hz";
  try {
    return rate_between(hertz(1), hertz(1'000'000))(number);
  } catch (const InputError&) {
    throw InputError(in_quotes(text) + " is not auto, or a rate from 1 to 1000000");
  }
}

std::optional<SerialFrame> parse_frame(std::string_view text) {
  std::string wanted = lower_case(text);
  if (wanted == "auto") return std::nullopt;
  if (ends_with(wanted, "1,5")) wanted[wanted.size() - 2] = '.';
  const auto is_separator = [](char letter) {
    return std::string_view("-/, ").find(letter) != std::string_view::npos;
  };
  wanted.erase(std::remove_if(wanted.begin(), wanted.end(), is_separator), wanted.end());
  for (const int bits : {5, 6, 7, 8}) {
    for (const Parity parity : {Parity::None, Parity::Odd, Parity::Even}) {
      for (const int halves : {2, 3, 4}) {
        const SerialFrame frame{bits, parity, halves};
        if (lower_case(frame.name()) == wanted) return frame;
      }
    }
  }
  throw InputError(in_quotes(text) + " is not auto, or a frame such as 8N1, 7E2 or 5O1.5");
}

// "all", "none", or lines as in "vi2 vi5", "2,5" or "2+5".
std::uint8_t parse_vi_jumpers(std::string_view text) {
  std::string list = lower_case(text);
  if (list == "all" || list == "none") return list == "all" ? 0xFF : 0;
  std::replace_if(
      list.begin(), list.end(), [](char each) { return each == ',' || each == '+'; }, ' ');
  unsigned jumpers = 0;
  bool understood = !words(list).empty();
  for (std::string_view word : words(list)) {
    if (starts_with(word, "s100.")) word.remove_prefix(5);
    if (starts_with(word, "vi")) word.remove_prefix(2);
    if (ends_with(word, "_n")) word.remove_suffix(2);
    const std::uint32_t line = decimal_digits(word).value_or(8);
    understood = understood && line < 8;
    jumpers |= 1U << line % 8;
  }
  if (understood) return static_cast<std::uint8_t>(jumpers);
  throw InputError(in_quotes(text) + " is not all, none, or lines from vi0 to vi7, as in vi2,vi5");
}

std::string show_vi_jumpers(std::uint8_t jumpers) {
  std::string list;
  for (unsigned line = 0; line < 8; ++line) {
    if ((jumpers >> line & 1U) != 0) list += fmt::format("{}vi{}", list.empty() ? "" : ",", line);
  }
  return jumpers == 0xFF ? "all" : jumpers == 0 ? "none" : list;
}

Choices<InterruptLine> interrupt_lines() {
  Choices<InterruptLine> lines;
  for (const char* form : {"vi{}", "{}", "vi{}_n", "s100.vi{}_n"}) {
    for (int level = 0; level < 8; ++level) {
      lines.emplace_back(fmt::format(fmt::runtime(form), level), static_cast<InterruptLine>(level));
    }
  }
  lines.emplace_back("pint", InterruptLine::Pint);
  lines.emplace_back("none", InterruptLine::None);
  return lines;
}

}  // namespace

std::vector<Setting<CpuSettings>> settings_of(const CpuSettings& /*card*/) {
  using Table = CpuSettings;
  return {
      setting("clock", &Table::clock, "The bus clock: the crystal divided by 9", true,
              rate_between(hertz(1), hertz(100'000'000)), exact_rate),
      choice(
          "mains", &Table::mains, "What the real-time clock counts",
          {{"60Hz", hertz(60)}, {"50Hz", hertz(50)}, {"60 Hz", hertz(60)}, {"50 Hz", hertz(50)}}),
      choice("revision", &Table::revision, "Memory disable is latch bit 5, or bit 6 on revision F",
             {{"0", CpuRevision::Zero}, {"F", CpuRevision::F}}),
      choice<Table, std::uint16_t>("base", &Table::base, "Where on-board memory and ports sit",
                                   {{"0000", 0x0000},
                                    {"8000", 0x8000},
                                    {"E000", 0xE000},
                                    {"0", 0x0000},
                                    {"0x0000", 0x0000},
                                    {"0x8000", 0x8000},
                                    {"0xE000", 0xE000}}),
      jumper("memory_disable", &Table::memory_disable, "Trace HH is cut and jumpered to pad H"),
      choice("phantom", &Table::phantom, "What drives bus pin 67",
             {{"none", PhantomWiring::None},
              {"pad-j", PhantomWiring::PadJ},
              {"ic12-6", PhantomWiring::Ic12Pin6}}),
      jumper("jumper_k", &Table::jumper_k, "Jumper K: the USART interrupts on VI3"),
      jumper("rtc", &Table::rtc, "The clock jumper: the real-time clock interrupts on VI1"),
      jumper("sinta", &Table::sinta, "SINTA is on the bus, in place of WAIT"),
      jumper("pint", &Table::pint, "PINT interrupts the CPU, in place of the vectored lines"),
      setting("vi_jumpers", &Table::vi_jumpers,
              "The bus's VI lines that reach the 74148: all, none, or a list. A new card has vi2",
              true, parse_vi_jumpers, show_vi_jumpers),
      jumper("monitor", &Table::monitor,
             "At 0000, verify holds the machine to what Monitor 4.0 needs"),
      jumper("free_run", &Table::free_run, "A test fixture gives the 8080 a NOP at every read"),
      board_setting(&Table::board),
  };
}

std::vector<Setting<VtiSettings>> settings_of(const VtiSettings& /*card*/) {
  using Table = VtiSettings;
  return {
      address("base", &Table::base, "Video RAM; its high byte is the keyboard port", Table::Size),
      choice("columns", &Table::columns, "Symbols in a line", {{"32", 32}, {"64", 64}}, false),
      choice("divide", &Table::divide, "JMP1: a sweep is 9 times this many clocks",
             {{"13", 13}, {"14", 14}}, false),
      duration("pos", &Table::pos, "The POS trimmer: from horizontal sync to the dot clock's start",
               100ns, 1ms),
      setting("dot_clock", &Table::dot_clock,
              "The WIDTH trimmer. Left out, 14MHz for 64 columns and 7MHz for 32", true,
              rate_between(hertz(1'000'000), hertz(85'000'000)),
              [](std::optional<Frequency> rate) { return rate ? exact_rate(*rate) : ""; }),
      choice("key_interrupt", &Table::key_interrupt, "JMP2: the line that a key pulls low",
             interrupt_lines()),
      choice("key_strobe", &Table::strobe_positive, "JMP7, and the keyboard's strobe",
             {{"negative", false},
              {"positive", true},
              {"low", false},
              {"high", true},
              {"-", false},
              {"+", true}}),
      setting("font", &Table::font, "A character ROM dump or drawing. Left out, our own font", true,
              as_written, as_written),
      choice("character_rom", &Table::character_rom,
             "The MCM type of IC37, which decides the characters that are lowered",
             {{"auto", CharacterRom::Auto},
              {"6571", CharacterRom::Mcm6571},
              {"6574", CharacterRom::Mcm6574},
              {"6575", CharacterRom::Mcm6575},
              {"MCM6571", CharacterRom::Mcm6571},
              {"MCM6571A", CharacterRom::Mcm6571},
              {"MCM6574", CharacterRom::Mcm6574},
              {"MCM6575", CharacterRom::Mcm6575}}),
      choice("errata", &Table::errata, "The jumpers of the errata sheet that have been fitted",
             {{"all", VtiErrata::All},
              {"ic19", VtiErrata::Ic19},
              {"ic29", VtiErrata::Ic29},
              {"none", VtiErrata::None}}),
      choice("power_on", &Table::power_on, "Where in a frame the counters start",
             {{"auto", VtiPowerOn::Auto},
              {"blanking", VtiPowerOn::Blanking},
              {"picture", VtiPowerOn::Picture}}),
      board_setting(&Table::board),
  };
}

std::vector<Setting<RamSettings>> settings_of(const RamSettings& /*card*/) {
  using Table = RamSettings;
  return {
      address("base", &Table::base, "The first address", Page),
      setting("size", &Table::size, "In K, or in hex", true, parse_ram_size, show_ram_size),
      setting("wait_states", &Table::wait_states, "Added to each read and write", false,
              parse_wait_states, [](int count) { return std::to_string(count); }),
      choice("ready_line", &Table::ready_line, "The line that asks for them",
             {{"prdy", ReadyLine::Prdy}, {"xrdy", ReadyLine::Xrdy}}),
      choice(
          "phantom", &Table::phantom, "The level on bus pin 67 that disables the card",
          {{"none", PhantomInput::None}, {"low", PhantomInput::Low}, {"high", PhantomInput::High}}),
      jumper("phantom_writes", &Table::phantom_writes, "That level blocks writes as well as reads"),
      setting("access_time", &Table::access_time,
              "Of its chips. It counts with delays, and in verify timing", true,
              time_between(1ns, 100us),
              [](Time time) { return exact_decimal(time.count(), Time{1ns}.count()) + "ns"; }),
  };
}

std::vector<Setting<CassetteSettings>> settings_of(const CassetteSettings& /*card*/) {
  using Table = CassetteSettings;
  return {
      choice("format", &Table::format, "The card's switch",
             {{"auto", CassetteFormat::Auto},
              {"byte", CassetteFormat::Byte},
              {"polyphase", CassetteFormat::Polyphase}}),
      jumper("invert", &Table::invert, "JMP2 inverts Polyphase as it is read"),
      jumper("invert_write", &Table::invert_write, "JMP3 inverts Polyphase as it is written"),
      duration("byte_trimmer", &Table::byte_trimmer, "R27: the pulse at TP1", 80us, 2ms),
      duration("polyphase_trimmer", &Table::polyphase_trimmer, "R26: the pulse at TP3", 70us, 2ms),
      board_setting(&Table::board),
  };
}

std::vector<Setting<SerialSettings>> settings_of(const SerialSettings& /*card*/) {
  using Table = SerialSettings;
  return {
      setting("baud", &Table::baud, "The far end's rate; auto follows the computer", true,
              parse_baud,
              [](std::optional<Frequency> baud) {
                return baud ? exact_decimal(baud->millihertz, 1000) : "auto";
              }),
      setting("frame", &Table::frame, "Its frame, as in 8N1; auto follows the computer", true,
              parse_frame,
              [](std::optional<SerialFrame> frame) { return frame ? frame->name() : "auto"; }),
      duration("char_delay", &Table::char_delay, "It pauses after each character", 0s, 60s),
      duration("line_delay", &Table::line_delay, "And longer after each line", 0s, 60s),
  };
}

std::vector<Setting<UserCardSettings>> settings_of(const UserCardSettings& /*card*/) {
  using Table = UserCardSettings;
  const auto text = [](const char* key, std::string Table::*member, const char* help) {
    return setting(key, member, help, true, as_written, as_written);
  };
  const auto pairs = [](const char* key, std::string Table::*member, const std::string& help,
                        const std::string& example) {
    const auto parse = [example](std::string_view list) {
      named_items(list, example);
      return std::string(list);
    };
    return setting(key, member, help + ", as in " + example, true, parse, as_written);
  };
  return {text("board", &Table::board, "A board file, or KiCad's .kicad_pcb or .net"),
          text("omit", &Table::omit, "The references of parts to leave out, with commas"),
          pairs("parts", &Table::parts, "Parts that are not what the board says", "U3=74LS244"),
          pairs("roms", &Table::roms, "What its ROMs hold", "U5=FILE"),
          text("verilog", &Table::verilog, "In place of a board: Verilog files, with commas"),
          text("top", &Table::top, "Their top module, if there is a choice"),
          pairs("clocks", &Table::clocks, "Inputs that get a clock", "dot_clock_i=14MHz"),
          pairs("inputs", &Table::inputs, "Inputs that are held at a value in hex", "base_i=3E"),
          jumper("tv", &Table::tv, "The TV is on this card, if it has sync_no and video_o")};
}

std::vector<Setting<H88CpuSettings>> settings_of(const H88CpuSettings& /*card*/) {
  using Table = H88CpuSettings;
  return {
      setting("clock", &Table::clock, "The Z80's clock; a tick is 4096 of these", true,
              rate_between(hertz(1000), hertz(100'000'000)), exact_rate),
      setting(
          "sw501", &Table::sw501,
          "In hex. 20, 60, A0 and E0 have MTR-88 run at 9600, 19200, 38400 and 57600 baud", true,
          [](std::string_view text) { return static_cast<std::uint8_t>(parse_hex(text, 0xFF)); },
          [](std::uint8_t value) { return fmt::format("{:02X}", value); }),
  };
}

std::vector<Setting<H88RamSettings>> settings_of(const H88RamSettings& /*card*/) {
  const auto parse = [](std::string_view text) {
    const std::uint32_t size = parse_ram_size(text);
    if (size % (16 * Kilobyte) == 0 && size < AddressSpace) return size;
    if (size == AddressSpace - H88RamSettings::Base) return size;
    throw InputError(in_quotes(text) + " is not 16K, 32K, 48K or 56K");
  };
  return {setting("size", &H88RamSettings::size, "From 2000: 16K, 32K, 48K, or 56K to reach FFFF",
                  true, parse, show_ram_size)};
}

std::vector<Setting<H88CassetteSettings>> settings_of(const H88CassetteSettings& /*card*/) {
  return {duration("hold", &H88CassetteSettings::hold,
                   "The recorder runs on for this long after a byte", 10ms, 60s)};
}

}  // namespace scope88
