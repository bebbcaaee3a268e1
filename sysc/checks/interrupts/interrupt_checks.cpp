#include "sysc/checks/interrupts/interrupt_checks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sysc/bus/s100_lines.hpp"

namespace scope88 {

std::vector<Experiment> interrupt_experiments(const Description& machine) {
  // The clock would interrupt the other checks, so only its own has the jumper.
  Description quiet = with_movable_jumpers(without_ram_cards(machine));
  quiet.cpu.rtc = false;
  quiet.cpu.jumper_k = false;

  std::vector<Experiment> experiments = {experiment(quiet, interrupts::check_acknowledge),
                                         experiment(quiet, interrupts::check_vectors),
                                         experiment(quiet, interrupts::check_enable_and_halt),
                                         experiment(quiet, interrupts::check_clock),
                                         experiment(quiet, interrupts::check_single_step)};
  // A key must get through the user's own jumpers.
  quiet.cpu.vi_jumpers = machine.cpu.vi_jumpers;
  experiments.push_back(machine.vtis.empty()
                            ? leaving_out("the keyboard's rows", "the machine has no VTI")
                            : experiment(quiet, interrupts::check_keyboard));
  return experiments;
}

namespace interrupts {
namespace {

OwnProgram program_for(const Description& machine) {
  const unsigned ports = machine.cpu.base >> 8U;
  return OwnProgram("interrupt_checks")
      .set_word("set_stack", machine.cpu.base + 0x1000U)
      .set_byte("set_clock_port", ports + 0x08)
      .set_byte("set_step_port", ports + 0x0C)
      .set_byte("set_key_port", machine.vtis.empty() ? 0 : machine.vtis[0].base >> 8U);
}

std::vector<std::string> probes_for(const Description& machine) {
  std::vector<std::string> probes = {"s100.*", "cpu.d", "cpu.int*"};
  if (!machine.vtis.empty()) probes.push_back(machine.vtis[0].name + ".key_strobe");
  return probes;
}

}  // namespace

InterruptBench::InterruptBench(const Description& machine)
    : Bench(machine, program_for(machine), probes_for(machine)) {}

void InterruptBench::request(std::initializer_list<int> lines) {
  Word wires = 0;
  for (const int line : lines) wires |= s100::ViN.bit(line).mask();
  machine().ground(wires);
}

std::size_t InterruptBench::run_to_acknowledge(std::int64_t patience_in_clocks) {
  return run_to_cycle([](const BusCycle& cycle) { return cycle.is_acknowledge(); },
                      "no acknowledge cycle comes", patience_in_clocks);
}

Taken InterruptBench::finish_acknowledge(std::size_t index) {
  run_clocks(17);
  const BusCycle& high = cycle(index + 1);
  const BusCycle& low = cycle(index + 2);
  if (!high.is(i8080::Cycle::StackWrite) || !low.is(i8080::Cycle::StackWrite)) {
    throw Unmeasurable(
        fmt::format("the CPU read {:02X}, which is no RST", cycle(index).data.value_or(0)));
  }
  const unsigned pushed = high.data.value_or(0) * 0x100U + low.data.value_or(0);
  return {index, cycle(index), pushed, cycle(index + 3).address};
}

std::size_t InterruptBench::acknowledges_in(std::int64_t clocks) {
  const auto from = static_cast<std::ptrdiff_t>(cycles().size());
  run_clocks(clocks);
  return static_cast<std::size_t>(
      std::count_if(cycles().begin() + from, cycles().end(),
                    [](const BusCycle& cycle) { return cycle.is_acknowledge(); }));
}

Outcome InterruptBench::address_is(unsigned found, const char* label, const char* verb) const {
  return all_read({fmt::format("{} {:04X}", verb, found)},
                  fmt::format("{} {:04X}", verb, address(label)));
}

unsigned trap_address(int line) {
  constexpr std::array<unsigned, 8> Figure13 = {0x38, 0x30, 0x28, 0x20, 0x18, 0x10, 0x08, 0x00};
  return Figure13.at(static_cast<std::size_t>(line));
}

}  // namespace interrupts
}  // namespace scope88
