// `verify serial`: 8080 CPU Card, 2.2 and 2.3, and the cassette card's drawing.
#pragma once

#include "models/media/tape/tape.hpp"
#include "sysc/cards/serial/far_end.hpp"
#include "sysc/checks/outcomes.hpp"
#include "sysc/checks/panel_bench.hpp"

namespace scope88 {

std::vector<Experiment> serial_experiments(const Description& machine);

namespace serial_checks {

constexpr unsigned Rs232 = 0x10;
enum Command { TxEn = 1, Dtr = 2, RxE = 4, Break = 8, ErrorReset = 0x10, Rts = 0x20, Hunt = 0x80 };

// Bits are written in the order of the line. Blanks between them are for the reader.
class SerialBench : public PanelBench {
 public:
  struct AsDescribed {};

  // The CPU card alone, with both minicards set as they come.
  explicit SerialBench(const Description& machine);
  SerialBench(const Description& machine, AsDescribed /*tag*/, std::vector<std::string> probes);

  // Writes the baud latch, resets the 8251 as the manual advises, and writes each of `control`.
  // The first is the mode. A bit's length is then taken from TxC.
  void set_up(unsigned latch, const std::vector<unsigned>& control);
  void set_latch(unsigned value) { output(port_ + 4, value); }
  BusCycle command(unsigned value) { return output(port_ + 1, value); }
  // Waits for room in the buffer first.
  BusCycle send(unsigned value);
  unsigned status() { return input(port_ + 1).data.value_or(0xFF); }
  // "4B", followed by the error flags that are set. "nothing" if RxRDY is not.
  std::string receive();
  unsigned read_data() { return input(port_).data.value_or(0xFF); }

  [[nodiscard]] Time bit() const { return bit_; }
  void run_bits(double count);
  // Has the far end send these, each beginning as TxC falls, and runs until they have gone.
  void drive(std::string_view bits);
  // TxD in the middle of each bit from its first fall after `from`, spaced as `form` is.
  [[nodiscard]] std::string sent(Time from, std::string_view form) const;
  FarEnd& far_end() { return *machine().far_end(); }

 private:
  unsigned port_;
  Time bit_{};
  Time set_up_at_{};
};

// The monitor's settings.
constexpr unsigned ByteLatch = 0x06, ByteMode = 0xCE, PolyphaseLatch = 0x05, PolyphaseMode = 0x0C;

// Puts a tape of these bits in the player, and gives its length. It is drawn here from the two
// standards, and not by the modulator that `tape` uses.
Time insert_bits(SerialBench& bench, Encoding encoding, std::string_view bits);

void check_rates(const Description& machine, Findings& findings);
void check_transmitter(const Description& machine, Findings& findings);
void check_receiver(const Description& machine, Findings& findings);
void check_hints(const Description& machine, Findings& findings);
void check_interrupt(const Description& machine, Findings& findings);
void check_jumper_k(const Description& machine, Findings& findings);
void check_cassette(const Description& machine, Findings& findings);

}  // namespace serial_checks
}  // namespace scope88
