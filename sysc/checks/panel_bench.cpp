#include "sysc/checks/panel_bench.hpp"

#include <fmt/format.h>

namespace scope88 {
namespace {

std::uint8_t low_byte(unsigned value) { return static_cast<std::uint8_t>(value); }

}  // namespace

Code with_word(std::uint8_t opcode, unsigned word) {
  return {opcode, low_byte(word), low_byte(word >> 8)};
}

Code operator+(Code first, const Code& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Description with_marked_roms(Description machine) {
  for (std::size_t socket = 0; socket < RomSockets; ++socket) {
    machine.cpu.roms.at(socket).assign(RomSize, RomMarks.at(socket));
  }
  return machine;
}

Description with_idle_roms(Description machine) {
  for (std::vector<std::uint8_t>& rom : machine.cpu.roms) rom.assign(RomSize, opcode::Pchl);
  return machine;
}

Code idle_code(const Description& machine) {
  return with_word(opcode::LxiH, machine.cpu.base) + Code{opcode::Di, opcode::Pchl};
}

PanelBench::PanelBench(Description machine, const std::vector<std::string>& probes)
    : Bench(std::move(machine), OwnProgram(), probes) {}

void PanelBench::release(const Code& code) {
  // Each cycle may have 255 wait states.
  const Time deadline = now() + clocks(1300 * static_cast<std::int64_t>(code.size()));
  machine().jam(code);
  while (machine().jamming()) {
    if (now() > deadline) throw Unmeasurable("the CPU does not fetch");
    run_clocks(1);
  }
}

BusCycle PanelBench::execute(const Code& code) {
  release(code + Code{opcode::Nop});
  return cycle(cycles().size() - 1);
}

BusCycle PanelBench::write(unsigned address, unsigned value) {
  return execute(Code{opcode::MviA, low_byte(value)} + with_word(opcode::Sta, address));
}

BusCycle PanelBench::input(unsigned port) { return execute({opcode::In, low_byte(port)}); }

BusCycle PanelBench::output(unsigned port, unsigned value) {
  return execute({opcode::MviA, low_byte(value), opcode::Out, low_byte(port)});
}

void PanelBench::disable_onboard(bool disabled) {
  const CpuSettings& cpu = description().cpu;
  output((cpu.base >> 8U) + 4, !disabled ? 0 : cpu.revision == CpuRevision::F ? 0x40 : 0x20);
}

std::optional<std::size_t> PanelBench::interrupt(Word lines) {
  machine().ground(lines);
  release({opcode::Ei, opcode::Nop});
  run_to_cycle([](const BusCycle& /*any*/) { return true; }, "the CPU stops");
  const std::size_t next = cycles().size();
  // On through the next fetch, which is the vector's if there was an acknowledge.
  run_to_cycle([](const BusCycle& cycle) { return cycle.starts_instruction(); }, "the CPU stops");
  machine().ground(0);
  run_to_cycle([](const BusCycle& /*any*/) { return true; }, "the CPU stops");
  execute({opcode::Di});
  return cycle(next).is_acknowledge() ? std::optional(next) : std::nullopt;
}

std::string PanelBench::trap_for(Word lines) {
  execute(with_word(opcode::LxiSp, description().cpu.base + 0x1000U));
  const std::optional<std::size_t> acknowledge = interrupt(lines);
  return acknowledge ? fmt::format("traps to {:04X}", cycle(*acknowledge + 3).address)
                     : "is ignored";
}

std::string PanelBench::level_in(const BusCycle& cycle, std::string_view signal) const {
  const Level level = (*this)[signal].level_at(t3_of(cycle));
  return level.floating != 0 ? "floats" : level.value != 0 ? "high" : "low";
}

}  // namespace scope88
