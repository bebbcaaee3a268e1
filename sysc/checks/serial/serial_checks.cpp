#include "sysc/checks/serial/serial_checks.hpp"

#include <fmt/format.h>

namespace scope88 {
namespace serial_checks {
namespace {

// Both minicards, wired as the user has them but set as they come.
Description serial_machine(Description machine) {
  machine = without_ram_cards(machine);
  machine.keep_vtis(0);
  machine.cpu.rtc = false;
  const auto refit = [](auto& card) {
    const std::string board = card ? card->board : "";
    card.emplace().board = board;
  };
  refit(machine.cassette);
  refit(machine.serial);
  return machine;
}

std::vector<std::string> with_serial_pins(const Description& machine,
                                          std::vector<std::string> probes) {
  probes.insert(probes.begin(), {"cpu.tx*", "cpu.rx*", "cpu.syndet", "cpu.?t[sr]_n", "cpu.dsr_n",
                                 "cpu.usart_request_n", "s100.vi3_n", "s100.pwr_n"});
  if (machine.serial) probes.emplace_back("serial.*");
  if (machine.cassette) probes.emplace_back("cassette.[mrw]*");
  return probes;
}

}  // namespace

SerialBench::SerialBench(const Description& machine)
    : SerialBench(serial_machine(machine), AsDescribed(), {}) {}

SerialBench::SerialBench(const Description& machine, AsDescribed /*tag*/,
                         std::vector<std::string> probes)
    : PanelBench(with_idle_roms(machine), with_serial_pins(machine, std::move(probes))),
      port_(machine.cpu.base >> 8U) {
  idle();
}

void SerialBench::set_up(unsigned latch, const std::vector<unsigned>& control) {
  const Trace::Aside aside;
  set_latch(latch);
  for (const unsigned value : {0x00U, 0x00U, 0x00U, 0x40U}) command(value);
  const Time from = now();
  while ((*this)["cpu.txc_n"].falls({from}).size() < 2) {
    if (now() > from + clocks(5000)) throw Unmeasurable("TxC does not run");
    run_clocks(20);
  }
  constexpr std::array<int, 4> Factors = {1, 1, 16, 64};
  bit_ = between((*this)["cpu.txc_n"].falls({from})).front().length() * Factors.at(control[0] & 3);
  for (const unsigned value : control) command(value);
  set_up_at_ = now();
}

BusCycle SerialBench::send(unsigned value) {
  const Trace::Aside aside;
  const Time deadline = now() + 30 * bit_;
  while ((*this)["cpu.txrdy"].at(now()) == 0) {
    if (now() > deadline) throw Unmeasurable("TxRDY stays low");
    run_bits(0.1);
  }
  return output(port_, value);
}

std::string SerialBench::receive() {
  const unsigned flags = status();
  show({"cpu.rxd", "cpu.rxrdy", "cpu.syndet"}, {set_up_at_, now()});
  if ((flags & 0x02) == 0) return "nothing";
  return fmt::format("{:02X}{}{}{}", read_data(), (flags & 0x08) != 0 ? " PE" : "",
                     (flags & 0x10) != 0 ? " OE" : "", (flags & 0x20) != 0 ? " FE" : "");
}

void SerialBench::run_bits(double count) {
  machine().run_for(std::chrono::duration_cast<Time>(bit_ * count));
}

void SerialBench::drive(std::string_view bits) {
  const Trace::Aside aside;
  const Time from = now();
  while ((*this)["cpu.txc_n"].falls({from}).empty() && now() < from + 2 * bit_) run_clocks(2);
  Time length{};
  for (const char level : bits) {
    if (level == ' ') continue;
    far_end().send_level(level == '1', bit_);
    length += bit_;
  }
  machine().run_for(length);
}

std::string SerialBench::sent(Time from, std::string_view form) const {
  const Trace& txd = (*this)["cpu.txd"];
  Time middle = nth(txd.falls({from}), 0, "TxD does not move") - bit_ / 2;
  std::string bits;
  for (const char place : form) bits += place == ' ' ? ' ' : "01"[txd.at(middle += bit_)];
  return bits;
}

}  // namespace serial_checks

std::vector<Experiment> serial_experiments(const Description& machine) {
  using namespace serial_checks;
  std::vector<Experiment> experiments;
  for (const auto checks : {check_rates, check_transmitter, check_receiver, check_hints,
                            check_interrupt, check_cassette}) {
    experiments.push_back(experiment(with_movable_jumpers(machine), checks));
  }
  return experiments;
}

}  // namespace scope88
