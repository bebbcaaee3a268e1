// Does a tape load, through the machine's own trimmers and jumpers?
#include <fmt/format.h>

#include "sysc/cards/serial/tape_deck.hpp"
#include "sysc/checks/machine/machine_checks.hpp"
#include "sysc/checks/serial/serial_checks.hpp"

namespace scope88::machine_checks {
namespace {

using namespace serial_checks;

// Each is the worst case for something: all long crossings, all short ones, and both kinds of mix.
constexpr std::array<std::uint8_t, 4> Payload = {0x00, 0xFF, 0x55, 0x4B};
constexpr const char* PayloadText = "00 FF 55 4B";

std::string bits_of(std::uint8_t value, Encoding encoding) {
  std::string bits = fmt::format("{:08b}", value);
  std::reverse(bits.begin(), bits.end());
  return encoding == Encoding::Byte ? "0" + bits + "11" : bits;
}

std::string tape_for(Encoding encoding) {
  std::string bits = encoding == Encoding::Byte ? std::string(12, '1') : "";
  for (int sync = 0; sync < (encoding == Encoding::Byte ? 0 : 6); ++sync)
    bits += bits_of(Record::Sync, encoding);
  for (const std::uint8_t value : Payload) bits += bits_of(value, encoding);
  return bits + "11";
}

// As the monitor does, it takes each byte by interrupt. Other software may poll.
Outcome load(SerialBench& bench, Encoding encoding) {
  const unsigned command = Hunt | ErrorReset | RxE | Dtr;
  encoding == Encoding::Byte
      ? bench.set_up(ByteLatch, {ByteMode, command})
      : bench.set_up(PolyphaseLatch, {PolyphaseMode, Record::Sync, Record::Sync, command});
  const Time from = bench.now();
  const Time end = from + insert_bits(bench, encoding, tape_for(encoding));
  if (!bench.machine().deck()->playing()) throw Unmeasurable("the player's motor does not run");
  std::string bytes;
  for (bench.idle(); bench.now() < end; bench.machine().run_for(200us)) {
    const Trace::Aside aside;
    if (bench["cpu.rxrdy"].at(bench.now()) == 0) continue;
    if (is_for_monitor(bench.description()) && bench.trap_for(0) != "traps to 0020")
      throw Unmeasurable("the 8251 has a byte, but its interrupt does not come");
    bytes += fmt::format(" {:02X}", bench.read_data());
    bench.idle();
  }
  bench.show({"cassette.mon", "cpu.rxd", "cpu.rxc_n"}, {end - 12 * bench.bit(), end});
  const bool loaded = bytes.find(PayloadText) != std::string::npos;
  return {loaded, fmt::format("{} reads as{}", PayloadText,
                              loaded          ? std::string(" ") + PayloadText
                              : bytes.empty() ? " nothing"
                                              : bytes.substr(0, 24))};
}

void check_tape(const Description& machine, Encoding encoding, Findings& findings) {
  SerialBench bench(machine, SerialBench::AsDescribed(), {});
  const bool byte = encoding == Encoding::Byte;
  findings.check(byte ? "tape-byte" : "tape-polyphase", Result,
                 byte ? "A Byte tape loads" : "A Polyphase tape loads",
                 [&] { return load(bench, encoding); });
  if (is_for_monitor(machine)) {
    if (!machine.cpu.jumper_k) findings.advise(FitJumperK);
    findings.advise(advice_on_vectors(machine));
  }
  // The pulse must outlast a half cycle of 2400 Hz, and end before one of 1200 Hz does.
  const CassetteSettings& card = machine.cassette.value();
  const Time pulse = byte ? card.byte_trimmer : card.polyphase_trimmer;
  if (pulse < 215us || pulse > 410us) {
    findings.advise(
        fmt::format("Turn {} on the cassette card until the pulse at {} is 312 us "
                    "(cassette.{}_trimmer=312us). It "
                    "must lie well between 208 and 417 us.",
                    byte ? "R27" : "R26", byte ? "TP1" : "TP3", byte ? "byte" : "polyphase"));
  }
  if (!byte && card.invert) {
    findings.advise(
        "The cassette card's JMP2 inverts Polyphase as it is read, which suits only a player "
        "that inverts too. For any other, move it back (cassette.invert=false).");
  }
}

}  // namespace

void check_byte_tape(const Description& machine, Findings& findings) {
  check_tape(machine, Encoding::Byte, findings);
}

void check_polyphase_tape(const Description& machine, Findings& findings) {
  check_tape(machine, Encoding::Polyphase, findings);
}

}  // namespace scope88::machine_checks
