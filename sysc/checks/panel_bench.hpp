// A bench on which instructions are forced on the CPU, so that it works whatever memory there is.
#pragma once

#include "sysc/checks/bench.hpp"

namespace scope88 {

using Code = std::vector<std::uint8_t>;

// An instruction with a word for its operand.
Code with_word(std::uint8_t opcode, unsigned word);
Code operator+(Code first, const Code& second);

namespace opcode {
constexpr std::uint8_t Nop = 0x00, LxiB = 0x01, LxiD = 0x11, LxiH = 0x21, LxiSp = 0x31, Sta = 0x32,
                       Lda = 0x3A, MviA = 0x3E, Hlt = 0x76, Jmp = 0xC3, Out = 0xD3, In = 0xDB,
                       Pchl = 0xE9, PopPsw = 0xF1, Di = 0xF3, Ei = 0xFB;
}  // namespace opcode

// Fills each socket with its own byte, an instruction that does nothing: 40, 49 and 52.
Description with_marked_roms(Description machine);
constexpr std::array<std::uint8_t, RomSockets> RomMarks = {0x40, 0x49, 0x52};

// With a ROM in which the CPU loops wherever it enters, once it has run idle_code().
Description with_idle_roms(Description machine);
Code idle_code(const Description& machine);

class PanelBench : public Bench {
 public:
  PanelBench(Description machine, const std::vector<std::string>& probes);

  // Runs `code` and gives its last bus cycle. The CPU is left inside a NOP that follows it.
  BusCycle execute(const Code& code);
  // Forces `code` and lets the CPU go on by itself from there.
  void release(const Code& code);

  // The machine must have idle ROMs.
  void idle() { release(idle_code(description())); }

  BusCycle read(unsigned address) { return execute(with_word(opcode::Lda, address)); }
  BusCycle write(unsigned address, unsigned value);
  BusCycle input(unsigned port);
  BusCycle output(unsigned port, unsigned value);
  // Writes the baud latch with or without the bit that this revision has for it.
  void disable_onboard(bool disabled);

  // Enables interrupts, grounds `lines` and gives the place of the acknowledge, if one comes.
  std::optional<std::size_t> interrupt(Word lines);
  // The same, and says where it led: "traps to 0028", or "is ignored".
  std::string trap_for(Word lines);

  // A signal in the middle of a cycle's third state: "low", "high" or "floats".
  [[nodiscard]] std::string level_in(const BusCycle& cycle, std::string_view signal) const;
  // With delays, that is after WAIT has risen and before DBIN has fallen.
  [[nodiscard]] Time t3_of(const BusCycle& cycle) const {
    return cycle.span.start + clocks(2) + clocks(1) / 9 + (has_delays() ? 80ns : 0ns);
  }
};

}  // namespace scope88
