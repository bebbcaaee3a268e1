#include "models/chips/i8251.hpp"

#include <algorithm>
#include <utility>

namespace scope88 {
namespace {

enum Command : std::uint8_t {
  TxEnable = 0x01,
  Dtr = 0x02,
  RxEnable = 0x04,
  SendBreak = 0x08,
  ErrorReset = 0x10,
  Rts = 0x20,
  InternalReset = 0x40,
  EnterHunt = 0x80,
};

enum Error : std::uint8_t { ParityError = 0x08, OverrunError = 0x10, FramingError = 0x20 };

}  // namespace

void I8251::update(Time now, const Inputs& inputs) {
  const Inputs before = std::exchange(in_, inputs);
  if (inputs.reset) {
    state_ = {};
    return;
  }
  if (now >= state_.stray_empty_until) state_.stray_empty_until = Never;

  if (before.writing() && !inputs.writing()) {
    if (before.control) {
      write_control(before.data);
    } else {
      state_.tx_buffer = before.data;
    }
  }
  if (inputs.reading() && !before.reading()) {
    state_.being_read = inputs.control ? status() : state_.rx_buffer;
    (inputs.control ? state_.sync_detected : state_.rx_full) = false;
  }

  if (!state_.mode || state_.syncs_loaded < sync_count()) return;
  if (inputs.txc_n != before.txc_n) on_txc_edge(now);
  if (inputs.rxc_n && !before.rxc_n) {
    state_.mode->synchronous ? receive_synchronous(before.rxd) : receive_asynchronous(before.rxd);
  }
}

I8251::Outputs I8251::pins() const {
  Outputs out{};
  if (in_.reading()) out.data = state_.being_read;
  out.txd = txd();
  out.txrdy = tx_buffer_free() && may_transmit();
  out.txempty = tx_empty();
  // Hint 2: the receiver always runs, and RxE only masks this pin.
  out.rxrdy = state_.rx_full && commanded(RxEnable);
  if (!state_.mode || !state_.mode->external_sync) out.syndet = state_.sync_detected;
  out.rts_n = !commanded(Rts);
  out.dtr_n = !commanded(Dtr);
  return out;
}

// Unlike the pin, the TxRDY bit takes no notice of TxEN or CTS.
std::uint8_t I8251::status() const {
  return static_cast<std::uint8_t>((tx_buffer_free() ? 0x01 : 0) | (pins().rxrdy ? 0x02 : 0) |
                                   (tx_empty() ? 0x04 : 0) | state_.errors |
                                   (state_.sync_detected ? 0x40 : 0) | (in_.dsr_n ? 0 : 0x80));
}

std::size_t I8251::sync_count() const {
  return !state_.mode->synchronous ? 0 : state_.mode->single_sync ? 1 : 2;
}

void I8251::write_control(std::uint8_t value) {
  if (!state_.mode) {
    write_mode(value);
  } else if (state_.syncs_loaded < sync_count()) {
    state_.syncs.at(state_.syncs_loaded++) = value;
  } else {
    write_command(value);
  }
}

void I8251::write_mode(std::uint8_t value) {
  constexpr std::array<int, 4> Factors = {1, 1, 16, 64};
  Mode& mode = state_.mode.emplace(Mode{});
  mode.synchronous = (value & 3) == 0;
  mode.clocks_per_bit = Factors.at(value & 3);
  mode.frame.data_bits = 5 + (value >> 2 & 3);
  mode.frame.parity = (value & 0x10) == 0   ? Parity::None
                      : (value & 0x20) == 0 ? Parity::Odd
                                            : Parity::Even;
  // Stop code 00 is not valid, and is taken as one bit.
  mode.frame.stop_halves = std::max(2, 1 + (value >> 6));
  mode.external_sync = mode.synchronous && (value & 0x40) != 0;
  mode.single_sync = mode.synchronous && (value & 0x80) != 0;
  if (mode.synchronous) state_.receiver = State::Receiver::Hunting;
}

void I8251::write_command(std::uint8_t value) {
  if ((value & InternalReset) != 0) {
    state_ = {};
    return;
  }
  state_.command = value;
  // Hint 1: a character that waits in the buffer is overwritten, and so is a filler on its way to
  // the shifter.
  if (state_.tx_buffer) state_.tx_buffer = value;
  if (state_.tx_next && !state_.tx_carries_data) state_.tx_next = framed(value);
  if (commanded(ErrorReset)) state_.errors = 0;
  if (commanded(EnterHunt) && state_.mode->synchronous) state_.receiver = State::Receiver::Hunting;
}

bool I8251::may_transmit() const { return commanded(TxEnable) && !in_.cts_n; }

// The flag drops as WR falls, though the data is taken as it rises.
bool I8251::tx_buffer_free() const { return !state_.tx_buffer && !(in_.writing() && !in_.control); }

// Hint 4: for a moment after a character moves to the shifter, the flag is wrong.
bool I8251::tx_empty() const {
  return (tx_buffer_free() && !state_.tx_carries_data) != (state_.stray_empty_until != Never);
}

// Hint 3: the line is clamped at once, and in synchronous mode losing TxEN clamps it to a space.
bool I8251::txd() const {
  if (commanded(SendBreak)) return false;
  if (may_transmit()) return state_.tx_level;
  return commanded(TxEnable) || !state_.mode || !state_.mode->synchronous;
}

// The divider runs all the time, so a character waits for the next bit to begin.
void I8251::on_txc_edge(Time now) {
  if (state_.tx_edges_left > 0) --state_.tx_edges_left;
  if (state_.tx_edges_left == 0) {
    if (!in_.txc_n) shift_out();
  } else if (state_.tx_edges_left == state_.mode->clocks_per_bit && state_.tx_shifter.count == 0) {
    load_transmitter(now);
  }
}

I8251::Character I8251::framed(std::uint8_t value) const {
  const Mode& mode = *state_.mode;
  const unsigned payload = mode.frame.payload_of(value);
  const int count = mode.frame.payload_bits();
  if (mode.synchronous) return {payload, count};
  return {(payload | 1U << count) << 1, count + 2};
}

void I8251::load_transmitter(Time now) {
  const Mode& mode = *state_.mode;
  state_.tx_carries_data = false;
  if (!may_transmit()) {
    state_.tx_has_begun = state_.second_filler_due = false;
  } else if (state_.tx_buffer && !state_.second_filler_due) {
    state_.tx_next = framed(*std::exchange(state_.tx_buffer, std::nullopt));
    state_.tx_carries_data = state_.tx_has_begun = true;
  } else if (mode.synchronous && state_.tx_has_begun) {
    state_.tx_next = framed(state_.syncs.at(state_.second_filler_due ? 1 : 0));
    state_.second_filler_due = !state_.second_filler_due && !mode.single_sync;
  }
  if (state_.tx_next) state_.stray_empty_until = now + clk_period_;
}

void I8251::shift_out() {
  const Mode& mode = *state_.mode;
  Character& shifter = state_.tx_shifter;
  if (state_.tx_next) shifter = *std::exchange(state_.tx_next, std::nullopt);
  const bool stop_bit = !mode.synchronous && shifter.count == 1;
  state_.tx_level = shifter.count == 0 || (shifter.bits & 1) != 0;
  shifter = {shifter.bits >> 1, std::max(0, shifter.count - 1)};
  // TxD moves only on a falling edge, so at x1 one and a half stop bits come out as two.
  const int edges = mode.clocks_per_bit * (stop_bit ? mode.frame.stop_halves : 2);
  state_.tx_edges_left = edges + edges % 2;
}

// A low level is a start, without need of an edge. So a break gives character after character,
// each with a framing error: hint 5.
void I8251::receive_asynchronous(bool level) {
  const Mode& mode = *state_.mode;
  Character& shifter = state_.rx_shifter;
  if (state_.receiver == State::Receiver::Idle) {
    if (level) return;
    state_.receiver = State::Receiver::Assembling;
    shifter = {0, 0};
    state_.rx_clocks_left = mode.clocks_per_bit / 2;
  } else {
    --state_.rx_clocks_left;
  }
  if (state_.rx_clocks_left > 0) return;

  state_.rx_clocks_left = mode.clocks_per_bit;
  if (shifter.count == 0 && level) {
    state_.receiver = State::Receiver::Idle;
  } else if (shifter.count <= mode.frame.payload_bits()) {
    shifter.bits |= (level ? 1U : 0U) << shifter.count++;
  } else {
    if (!level) state_.errors |= FramingError;
    deliver(shifter.bits >> 1);
    state_.receiver = State::Receiver::Idle;
  }
}

void I8251::receive_synchronous(bool level) {
  using Receiver = State::Receiver;
  const Mode& mode = *state_.mode;
  const int length = mode.frame.payload_bits();
  Character& shifter = state_.rx_shifter;
  shifter.bits = shifter.bits >> 1 | (level ? 1U << (length - 1) : 0);
  const auto holds = [&](std::size_t sync) {
    return mode.frame.data_of(shifter.bits) == mode.frame.data_of(state_.syncs.at(sync));
  };
  const auto go_on = [&](Receiver next) {
    state_.receiver = next;
    state_.sync_detected = state_.sync_detected || next == Receiver::Assembling;
    shifter.count = 0;
  };

  if (state_.receiver == Receiver::Hunting) {
    if (mode.external_sync && in_.syndet) {
      go_on(Receiver::Assembling);
      shifter.count = 1;
    } else if (!mode.external_sync && holds(0)) {
      go_on(mode.single_sync ? Receiver::Assembling : Receiver::AwaitingSecondSync);
    }
  } else if (++shifter.count < length) {
    return;
  } else if (state_.receiver == Receiver::AwaitingSecondSync) {
    go_on(holds(1) ? Receiver::Assembling : holds(0) ? state_.receiver : Receiver::Hunting);
  } else {
    shifter.count = 0;
    deliver(shifter.bits);
  }
}

void I8251::deliver(unsigned payload) {
  const SerialFrame& frame = state_.mode->frame;
  if (payload != frame.payload_of(payload)) state_.errors |= ParityError;
  if (state_.rx_full) state_.errors |= OverrunError;
  state_.rx_buffer = frame.data_of(payload);
  state_.rx_full = true;
}

}  // namespace scope88
