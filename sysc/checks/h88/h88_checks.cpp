#include "sysc/checks/h88/h88_checks.hpp"

#include <fmt/format.h>

namespace scope88 {
namespace h88_checks {
namespace {

std::vector<std::string> with_z80_pins(std::vector<std::string> probes) {
  probes.insert(probes.begin(), {"cpu.clock", "cpu.m1_n", "cpu.mreq_n", "cpu.iorq_n", "cpu.rd_n",
                                 "cpu.wr_n", "cpu.rfsh_n", "cpu.halt_n", "cpu.int_n", "cpu.nmi_n"});
  return probes;
}

// All but the last few, so that what follows each has ended too.
std::vector<std::size_t> places_in(const std::vector<BusCycle>& cycles,
                                   const std::function<bool(const BusCycle&)>& wanted) {
  constexpr std::size_t Following = 8;
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place + Following < cycles.size(); ++place) {
    if (wanted(cycles[place])) places.push_back(place);
  }
  return places;
}

}  // namespace

OwnProgram program(const std::string& entry) {
  OwnProgram own("h88_checks");
  return own.set_word("set_entry", own.address(entry));
}

H88Bench::H88Bench(const Description& machine, const std::string& entry,
                   std::vector<std::string> probes)
    : Bench(machine, program(entry), with_z80_pins(std::move(probes))) {}

std::vector<std::size_t> H88Bench::fetches_of(const std::string& label) const {
  return places_in(cycles(), [at = address(label)](const BusCycle& cycle) {
    return cycle.is(i8080::Cycle::Fetch) && cycle.address == at && !cycle.opcode_ignored;
  });
}

std::vector<std::size_t> H88Bench::acknowledges() const {
  return places_in(cycles(), std::mem_fn(&BusCycle::is_acknowledge));
}

unsigned H88Bench::pushed_by(std::size_t response) const {
  const BusCycle& high = cycle(response + 1);
  const BusCycle& low = cycle(response + 2);
  if (!high.is(i8080::Cycle::MemoryWrite) || !low.is(i8080::Cycle::MemoryWrite)) {
    throw Unmeasurable("no return address is pushed");
  }
  return high.data.value_or(0) * 0x100U + low.data.value_or(0);
}

std::string H88Bench::edges_in(std::size_t place, std::string_view signal,
                               const std::vector<const char*>& states) const {
  const Span span = cycle(place).span;
  const Trace& clock = (*this)["cpu.clock"];
  const Trace& trace = (*this)[signal];
  std::string text;
  for (const Time time : trace.changes(span)) {
    const std::size_t state = clock.rises({span.start, time + Time{1}}).size() - 1;
    text += fmt::format(fmt::runtime(clock.at(time) == 1 ? "{}{} as {} begins" : "{}{} in {}"),
                        text.empty() ? "" : ", ", trace.at(time) == 1 ? "rises" : "falls",
                        nth(states, state, "the cycle has too many states"));
  }
  return text.empty() ? (trace.at(span.start) == 1 ? "stays high" : "stays low") : text;
}

}  // namespace h88_checks

std::vector<Experiment> h88_experiments(const Description& machine) {
  using namespace h88_checks;
  std::vector<Experiment> all;
  for (const auto checks : {check_map, check_ticks, check_no_ticks, check_halt, check_priority,
                            check_traps, check_steps}) {
    all.push_back(experiment(machine, checks));
  }
  unsigned switches = 0;
  for (const int baud : {9600, 19'200, 38'400, 57'600}) {
    all.emplace_back(
        [=](Findings& findings) { check_console_rate(machine, findings, switches, baud); });
    ++switches;
  }
  all.push_back(experiment(machine, check_console));
  all.push_back(machine.h88.value().cassette
                    ? experiment(machine, check_cassette)
                    : leaving_out("the cassette's rows", "the machine has no cassette card"));
  return all;
}

}  // namespace scope88
