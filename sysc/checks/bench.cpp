#include "sysc/checks/bench.hpp"

#include <fmt/format.h>

#include "models/base/input_error.hpp"
#include "sysc/checks/changes.hpp"
#include "sysc/checks/outcomes.hpp"
#include "sysc/machines/edits.hpp"

namespace scope88 {
namespace {

// After phi2 rises. The 8080A's datasheet has its data pins settle within 220 ns, and SYNC and the
// other pins that phi2 moves take far longer than the second figure.
constexpr Time StatusSettles = 225ns;
constexpr Time SoonestAfterPhi2 = 50ns;

bool in_first_socket(const Description& machine, unsigned address) {
  return machine.socket_at(address) == 0U;
}

Description with_rom(Description machine, const OwnProgram& program) {
  if (program.image().empty()) return machine;
  std::vector<std::uint8_t>& rom = machine.roms()[0];
  rom.assign(machine.socket(0).size, 0xFF);
  for (const auto& [address, value] : program.image()) {
    if (in_first_socket(machine, address)) rom[address % rom.size()] = value;
  }
  return machine;
}

}  // namespace

Description without_ram_cards(Description machine) {
  machine.rams.clear();
  machine.take_out_user_cards();
  if (machine.cpu.base == 0) return machine;
  for (const VtiSettings& vti : machine.vtis) {
    if (vti.base == 0) throw InputError("the checks need 0000-03FF, where " + vti.name + " is");
  }
  RamSettings& ram = machine.rams.emplace_back();
  ram.base = 0;
  ram.size = RomSize;
  return machine;
}

Description cpu_card_of(const Description& machine) {
  Description alone = machine;
  alone.keep_vtis(0);
  alone.rams.clear();
  alone.take_out_user_cards();
  alone.cassette.reset();
  alone.serial.reset();
  for (const char* card : {"cassette", "serial"}) alone.forget_changes_to(card);
  return alone;
}

Description with_movable_jumpers(Description machine) {
  machine = without_repeated_edits(std::move(machine));
  machine.cpu.vi_jumpers = CpuSettings().vi_jumpers;
  return machine;
}

Bench::Bench(Description machine, OwnProgram program, const std::vector<std::string>& probes)
    : program_(std::move(program)),
      machine_(with_rom(std::move(machine), program_)),
      pins_(machine_.signals(), probes),
      decoder_(machine_.signals(), [this](const BusCycle& ended) { cycles_.push_back(ended); }) {
  Changes::note(description());
  for (const auto& [address, value] : program_.image()) {
    if (!in_first_socket(description(), address) && !machine_.poke(address, value)) {
      throw InputError(fmt::format("the checks need RAM at {:04X}", address));
    }
  }
}

void Bench::start(const std::string& label) {
  machine_.ground(0);
  machine_.press_reset();
  run_clocks(3);
  machine_.jam_jump(address(label));
}

Time Bench::clocks(std::int64_t count) const { return periods(count, description().clock()); }

std::size_t Bench::run_to_cycle(const std::function<bool(const BusCycle&)>& wanted,
                                const char* missing, std::int64_t patience_in_clocks) {
  const Time from = now();
  while (now() < from + clocks(patience_in_clocks)) {
    const std::optional<BusCycle>& current = decoder_.current();
    const Time seen = current ? current->span.start : Never;
    machine_.run_for(clocks(1) / (has_delays() ? 16 : 4));
    if (!current || current->span.start == seen) continue;
    if (has_delays()) machine_.run_until(current->span.start + clocks(2) / 9 + StatusSettles);
    if (current && wanted(*current)) return cycles_.size();
  }
  throw Unmeasurable(missing);
}

std::size_t Bench::run_to_fetch(const std::string& label) {
  const auto fetches_it = [&](const BusCycle& cycle) {
    return cycle.is(i8080::Cycle::Fetch) && cycle.address == address(label);
  };
  return run_to_cycle(fetches_it, "the test program does not run");
}

const BusCycle& Bench::cycle(std::size_t index) const {
  const BusCycle& found = nth(cycles_, index, "the CPU stops running bus cycles");
  sketchpad_.note_cycle(found.span);
  return found;
}

void Bench::show(const std::vector<std::string>& names, Span span) const {
  for (const std::string& name : names) pins_[name].note(span);
}

const char* Bench::phase_of(Time edge) const {
  const Trace& phi1 = pins_["s100.phi1"];
  const Trace& phi2 = pins_["s100.phi2"];
  if (has_delays()) {
    if (phi2.at(edge) == 1 && phi2.at(edge - SoonestAfterPhi2) == 1) return "phi2";
    return phi1.at(edge) == 1 || phi1.at(edge - clocks(3) / 18) == 1 ? "phi1" : "between phases";
  }
  if (phi1.at(edge) > phi1.before(edge)) return "phi1";
  return phi2.at(edge) > phi2.before(edge) ? "phi2" : "between phases";
}

std::string Bench::edges(std::string_view name, Span span) const {
  const Trace& phi1 = pins_["s100.phi1"];
  const Trace& trace = pins_[name];
  std::string text;
  for (const Time time : trace.changes(span)) {
    const std::size_t state = phi1.rises({span.start, time + Time{1}}).size();
    const char* move = (trace.at(time) | trace.before(time)) > 1 ? "changes"
                       : trace.at(time) == 1                     ? "rises"
                                                                 : "falls";
    const std::string edge = fmt::format("{} T{} {}", move, state, phase_of(time));
    // With delays, the wires of a bus do not all move at once.
    if (!has_delays() || !ends_with(text, edge)) text += (text.empty() ? "" : ", ") + edge;
  }
  return text.empty() ? fmt::format("stays {:X}", trace.at(span.start)) : text;
}

}  // namespace scope88
