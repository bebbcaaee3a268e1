// Intel 8251 USART: the first part, not the 8251A.
//
//   D2 1, D3 2, RxD 3, D4-D7 5-8, TxC_n 9, WR_n 10, CS_n 11, C/D 12, RD_n 13, RxRDY 14, TxRDY 15,
//   SYNDET 16, CTS_n 17, TxEMPTY 18, TxD 19, CLK 20, RESET 21, DSR_n 22, RTS_n 23, DTR_n 24,
//   RxC_n 25, D0 27, D1 28
//
// TxD moves as TxC falls, and RxD is read as RxC rises. The next character enters the shifter in
// the middle of the last bit of the one before.
//
// Sources: the Intel 8251 datasheet; 8080 CPU Card, 2.2, whose programming hints give its quirks.
// Not modelled: the few CLK periods by which flags lag; the limits on TxC and RxC against CLK.
// Inferred: the width of TxEMPTY's stray pulse; when a command can spoil a filler character; and
// that a status read clears SYNDET.
#pragma once

#include <array>
#include <optional>

#include "models/base/serial_frame.hpp"
#include "models/base/time.hpp"

namespace scope88 {

class I8251 {
 public:
  struct Inputs {
    bool reset = false;
    bool cs_n = true;
    bool rd_n = true;
    bool wr_n = true;
    bool control = false;  // C/D
    std::uint8_t data = 0xFF;
    bool txc_n = true;
    bool rxc_n = true;
    bool rxd = true;
    bool cts_n = true;
    bool dsr_n = true;
    bool syndet = false;  // an input with external sync

    [[nodiscard]] bool reading() const { return !cs_n && !rd_n; }
    [[nodiscard]] bool writing() const { return !cs_n && !wr_n; }
  };

  struct Outputs {
    std::optional<std::uint8_t> data;
    bool txd;
    bool txrdy;
    bool txempty;
    bool rxrdy;
    std::optional<bool> syndet;
    bool rts_n;
    bool dtr_n;
  };

  struct Mode {
    SerialFrame frame;
    int clocks_per_bit = 1;
    bool synchronous = false;
    bool single_sync = false;
    bool external_sync = false;
  };

  explicit I8251(Time clk_period) : clk_period_(clk_period) {}

  // Call when an input changes, and at next_edge().
  void update(Time now, const Inputs& inputs);
  [[nodiscard]] Outputs pins() const;
  [[nodiscard]] Time next_edge() const { return state_.stray_empty_until; }

  // Nothing until a mode has been written.
  [[nodiscard]] const std::optional<Mode>& mode() const { return state_.mode; }

 private:
  struct Character {
    unsigned bits;
    int count;
  };

  struct State {
    std::optional<Mode> mode;
    std::array<std::uint8_t, 2> syncs{};
    std::size_t syncs_loaded = 0;
    std::uint8_t command = 0;
    std::uint8_t errors = 0;
    std::uint8_t being_read = 0;

    std::optional<std::uint8_t> tx_buffer;  // commands pass through it too
    std::optional<Character> tx_next;
    Character tx_shifter{0, 0};
    int tx_edges_left = 0;  // of TxC, in this bit
    bool tx_level = true;
    bool tx_carries_data = false;
    bool tx_has_begun = false;
    bool second_filler_due = false;
    Time stray_empty_until = Never;

    enum class Receiver { Idle, Hunting, AwaitingSecondSync, Assembling } receiver = Receiver::Idle;
    Character rx_shifter{0, 0};
    int rx_clocks_left = 0;
    std::uint8_t rx_buffer = 0;
    bool rx_full = false;
    bool sync_detected = false;
  };

  void write_control(std::uint8_t value);
  void write_mode(std::uint8_t value);
  void write_command(std::uint8_t value);
  [[nodiscard]] std::uint8_t status() const;
  [[nodiscard]] bool commanded(std::uint8_t bit) const { return (state_.command & bit) != 0; }
  [[nodiscard]] std::size_t sync_count() const;

  [[nodiscard]] bool may_transmit() const;
  [[nodiscard]] bool tx_buffer_free() const;
  [[nodiscard]] bool tx_empty() const;
  [[nodiscard]] bool txd() const;
  [[nodiscard]] Character framed(std::uint8_t value) const;
  void on_txc_edge(Time now);
  void load_transmitter(Time now);
  void shift_out();

  void receive_asynchronous(bool level);
  void receive_synchronous(bool level);
  void deliver(unsigned payload);

  Time clk_period_;
  Inputs in_;
  State state_;
};

}  // namespace scope88
