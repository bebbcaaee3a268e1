// The machine's own sources of interrupts: the clock, single step and the keyboard.
#include <fmt/format.h>

#include "models/base/quantities.hpp"
#include "sysc/checks/interrupts/interrupt_checks.hpp"

namespace scope88::interrupts {
namespace {

std::string line_name(int line) { return fmt::format("s100.vi{}_n", line); }

// What the CPU was doing at `time`, if it was an input or an output.
std::string access_at(const Bench& bench, Time time) {
  for (const BusCycle& cycle : bench.cycles()) {
    if (time < cycle.span.start || time >= cycle.span.end) continue;
    if (cycle.is(i8080::Cycle::Output)) return fmt::format("OUT {:02X}", cycle.address >> 8);
    if (cycle.is(i8080::Cycle::Input)) return fmt::format("IN {:02X}", cycle.address >> 8);
    return fmt::format("a cycle with status {:02X}", cycle.status);
  }
  return "no cycle";
}

std::vector<std::string> releases(const Bench& bench, int line) {
  return each(bench[line_name(line)].pulses(0),
              [&](Span request) { return "released by " + access_at(bench, request.end); });
}

// Where each acknowledge so far led.
std::vector<std::string> traps(const Bench& bench) {
  std::vector<std::string> found;
  for (std::size_t index = 0; index + 3 < bench.cycles().size(); ++index) {
    if (!bench.cycle(index).is_acknowledge()) continue;
    found.push_back(fmt::format("fetches {:04X}", bench.cycle(index + 3).address));
  }
  return found;
}

}  // namespace

void check_clock(Description machine, Findings& findings) {
  machine.cpu.rtc = true;
  InterruptBench bench(machine);
  bench.start("clock");
  bench.machine().run_until(periods(7, machine.cpu.mains) / 2);

  const Trace& request = bench[line_name(1)];
  findings.check("clock-edge", "CPU 2.4",
                 "With the clock jumper, each rising edge of the mains pulls VI1 low", [&] {
                   Outcome outcome =
                       follow(request.falls(), bench["s100.rtc"].falls(), bench.lag(), "ticks");
                   outcome.measured = "with the fall of pin 55: " + outcome.measured;
                   return outcome;
                 });
  findings.departs("The traced card does so as bus pin 55 falls.");
  const bool sixty = machine.cpu.mains == hertz(60);
  findings.check(
      "clock-rate", "CPU 2.4", fmt::format("That is {} times a second", sixty ? 60 : 50),
      [&] { return all_near(lengths(between(request.falls())), sixty ? 16667us : 20ms, 1us); });
  findings.check("clock-vector", "CPU 2.4", "It traps to 30H, once for each tick", [&] {
    return all_read(traps(bench), "fetches 0030") +
           all_count({traps(bench).size()}, 3, "in 3 ticks");
  });
  const unsigned port = (machine.cpu.base >> 8U) + 8;
  findings.check(
      "clock-latch", "CPU 2.4", fmt::format("It is latched until OUT {:02X}", port),
      [&] { return all_read(releases(bench, 1), fmt::format("released by OUT {:02X}", port)); });
}

void check_single_step(const Description& machine, Findings& findings) {
  InterruptBench bench(machine);
  const auto step = [&](std::initializer_list<int> other_requests) {
    bench.start("step");
    bench.request(other_requests);
    return bench.take();
  };

  findings.check("step-count", "CPU 2.5", "After OUT 0C, two instructions run", [&] {
    const Taken taken = step({});
    std::size_t instructions = 0;
    for (std::size_t index = taken.index - 1; !bench.cycle(index).is(i8080::Cycle::Output);
         --index) {
      instructions += bench.cycle(index).starts_instruction() ? 1U : 0U;
    }
    return all_count({instructions}, 2, "instructions") +
           bench.address_is(taken.pushed, "after_stepped", "interrupted at");
  });
  findings.check(
      "step-vector", "CPU 2.5", "It uses vectored interrupt 0, and so traps to 38H", [&] {
        const Taken taken = step({});
        return all_read(
            {fmt::format("INT is {}, fetches {:04X}",
                         bench["cpu.int"].at(taken.acknowledge.span.start), taken.vector)},
            "INT is 1, fetches 0038");
      });
  findings.departs(
      "Nothing drives the VI0 line. The card raises INT itself and disables the 74148, which then "
      "gives VI0's vector.");
  findings.check("step-clears", "CPU 2.5", "The logic resets itself at once", [&] {
    const Taken taken = step({});
    const std::string release = bench.edges("cpu.int", taken.acknowledge.span);
    return Outcome{bench["cpu.int"].at(taken.acknowledge.span.end) == 0, "INT " + release} +
           all_count({bench.acknowledges_in(500)}, 0, "more traps");
  });
  findings.check("step-masks", "CPU 2.5", "Meanwhile VI1 to VI7 are masked", [&] {
    Agreement masked;
    for (int line = 1; line < 8; ++line) {
      const Taken taken = step({line});
      masked.expect(bench.now(), fmt::format("with VI{}, the vector and return address", line),
                    taken.vector << 16 | taken.pushed,
                    0x38U << 16 | bench.address("after_stepped"));
    }
    return masked.outcome("lines");
  });
  findings.check("step-unmasks", "CPU 2.5", "Afterwards they are taken, but only after EI", [&] {
    Agreement unmasked;
    for (int line = 1; line < 8; ++line) {
      step({line});
      const Taken taken = bench.take();
      unmasked.expect(bench.now(), fmt::format("with VI{}, the vector and return address", line),
                      taken.vector << 16 | taken.pushed,
                      trap_address(line) << 16 | bench.address("spin"));
    }
    return unmasked.outcome("lines");
  });
}

void check_keyboard(const Description& machine, Findings& findings) {
  const VtiSettings& vti = machine.vtis[0];
  InterruptBench bench(machine);
  bench.start("keyboard");
  bench.run_clocks(100);
  bench.machine().type('K', bench.now());
  bench.machine().run_for(2ms + bench.clocks(600));

  const bool vectored = vti.key_interrupt < InterruptLine::Pint;
  const int line = static_cast<int>(vti.key_interrupt);
  const std::string wanted = vectored                                   ? fmt::format("VI{}", line)
                             : vti.key_interrupt == InterruptLine::Pint ? "PINT"
                                                                        : "no line";
  findings.check(
      "key-request", "VTI 6.5, errata", "A key pulls low the line that JMP2 picks",
      [&] {
        std::string lines = bench["s100.pint_n"].falls().empty() ? "" : " PINT";
        for (int other = 0; other < 8; ++other) {
          if (!bench[line_name(other)].falls().empty()) lines += fmt::format(" VI{}", other);
        }
        return all_read({lines.empty() ? "no line" : lines.substr(1)}, wanted);
      },
      "The VTI manual names bus pin 4, which is VI0. A Poly-88 has the jumper on VI2.");
  if (!vectored)
    return findings.leave_out("key-edge, key-vector, key-release", "JMP2 is on no vectored line");

  findings.check("key-edge", "Intel 8212", "The request comes as the strobe ends", [&] {
    const Times ends = bench[vti.name + ".key_strobe"].changes_to(vti.strobe_positive ? 0 : 1);
    return follow(bench[line_name(line)].falls(), ends, bench.lag(), "keys");
  });
  findings.check(
      "key-vector", "CPU 2.6", fmt::format("It traps to {:02X}H, once", trap_address(line)), [&] {
        return all_read(traps(bench), fmt::format("fetches {:04X}", trap_address(line))) +
               all_count({traps(bench).size()}, 1, "trap");
      });
  if (!findings.last().passed && !Lines{line}.high_in(machine.cpu.vi_jumpers)) {
    findings.last().advice = fmt::format(
        "{0} ends at an open pad on the CPU card. Jumper it to the 74148 (cpu.vi_jumpers), or move "
        "the VTI's JMP2 to a line that has a jumper.",
        wanted);
  }
  findings.check(
      "key-release", "CPU 2.6", "It stays until it is served, here by reading the key", [&] {
        return all_read(releases(bench, line), fmt::format("released by IN {:02X}", vti.base >> 8));
      });
}

}  // namespace scope88::interrupts
