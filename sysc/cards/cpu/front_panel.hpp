// Forces 8080 instructions on a CPU as a front panel does, whatever memory holds. Their own reads
// and writes go to the bus as usual. Neither machine has such a panel; --start and the checks use
// this one.
#pragma once

#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include "models/chips/i8080_disassembler.hpp"
#include "models/chips/i8080_microcode.hpp"

namespace scope88 {

class FrontPanel {
 public:
  // Whole instructions, which replace any that wait. They begin at the next fetch.
  void jam(const std::vector<std::uint8_t>& code) {
    waiting_.assign(code.begin(), code.end());
    operands_ = 0;
    yields_ = false;
    patience_ = 0;
  }
  // The same, but if an interrupt comes first, they wait until its handler has returned.
  void jam_between_interrupts(const std::vector<std::uint8_t>& code) {
    jam(code);
    yields_ = true;
  }
  // From now on every read that is not jammed gives a NOP, so the CPU counts through its addresses.
  void run_free() { runs_free_ = true; }
  [[nodiscard]] bool busy() const { return !waiting_.empty(); }

  // Call as each read begins. Gives the byte that the panel supplies, if it supplies this one.
  std::optional<std::uint8_t> on_read(bool fetch) {
    if (waiting_.empty() || (!fetch && operands_ == 0)) return std::nullopt;
    const std::uint8_t value = waiting_.front();
    waiting_.pop_front();
    operands_ = (fetch ? i8080::length_of(value) : operands_) - 1;
    return value;
  }
  // The same, from an 8080's status and its INTE pin. A handler ends with EI and one more
  // instruction.
  std::optional<std::uint8_t> on_read(std::uint8_t status, bool inte) {
    if (waiting_.empty()) return runs_free_ ? std::optional(Nop) : std::nullopt;
    const bool fetch = (status & i8080::StatusM1) != 0;
    if ((status & i8080::StatusInta) != 0) {
      patience_ = std::exchange(yields_, false) ? LongestHandler : patience_;
      return std::nullopt;
    }
    if (patience_ == 0) return on_read(fetch);
    if (fetch) patience_ = inte ? 0 : patience_ - 1;
    return std::nullopt;
  }

 private:
  static constexpr int LongestHandler = 200;  // instructions
  static constexpr std::uint8_t Nop = 0x00;

  std::deque<std::uint8_t> waiting_;
  std::size_t operands_ = 0;
  bool yields_ = false;
  bool runs_free_ = false;
  int patience_ = 0;
};

}  // namespace scope88
