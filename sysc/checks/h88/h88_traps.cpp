// The NMI trap and single step, with which the H88 does what the H8's front panel did.
#include <fmt/format.h>

#include <algorithm>

#include "sysc/checks/h88/h88_checks.hpp"

namespace scope88::h88_checks {
namespace {

constexpr const char* Handler = "MTR-88 A, NMI";
constexpr const char* ThreeFlipFlops =
    "The manual gives the result. The three fetches are from emulators of the H89.";

std::vector<std::size_t> trapped_cycles(const H88Bench& bench) {
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place + 4 < bench.cycles().size(); ++place) {
    const BusCycle& cycle = bench.cycles()[place];
    const bool port = cycle.is(i8080::Cycle::Input) || cycle.is(i8080::Cycle::Output);
    if (port && (cycle.address & 0xFF) == 0360) places.push_back(place);
  }
  return places;
}

}  // namespace

void check_traps(const Description& machine, Findings& findings) {
  H88Bench bench(machine, "traps");
  bench.run_clocks(17'000);
  const std::vector<std::size_t> traps = trapped_cycles(bench);
  // Reads every trap, and draws the first.
  const auto every_trap = [&](const auto& read) {
    const std::size_t first = nth(traps, 0, "the test program does not run");
    bench.show({"cpu.clock", "cpu.iorq_n", "cpu.nmi_n", "cpu.m1_n"},
               {bench.cycle(first).span.start, bench.cycle(first + 4).span.end});
    const Trace::Aside aside;
    return each(traps, read);
  };

  findings.check(
      "trap-edge", "Z80 Timing", "NMI must fall before the instruction's last state begins",
      [&] {
        const Times leads = every_trap([&](std::size_t place) {
          const Span span = bench.cycle(place).span;
          const Time last_state = bench["cpu.clock"].rises(span).back();
          return last_state -
                 nth(bench["cpu.nmi_n"].falls(span), 0, "NMI does not fall in the cycle");
        });
        // Anywhere in the three states before it, less Zilog's 80 ns to set up.
        Outcome outcome =
            all_near(leads, (bench.clocks(3) + 80ns) / 2, (bench.clocks(3) - 80ns) / 2);
        outcome.measured += " before";
        return outcome;
      },
      "The edge and the width of the real trap are unknown. Ours follows IORQ.");
  findings.check(
      "trap-return", Handler, "The two bytes before the return address are the IN or OUT", [&] {
        return all_count(every_trap([&](std::size_t place) -> std::size_t {
                           return bench.pushed_by(place + 1) - bench.cycle(place - 2).address;
                         }),
                         2, "bytes");
      });
  findings.check(
      "trap-states", "Z80 Timing", "The CPU is at 0066H 11 states after that instruction", [&] {
        return all_read(every_trap([&](std::size_t place) {
                          const BusCycle& vector = bench.cycle(place + 4);
                          const Span response = {bench.cycle(place).span.end, vector.span.start};
                          return fmt::format("at {:04X}H after {} states", vector.address,
                                             bench["cpu.clock"].rises(response).size());
                        }),
                        "at 0066H after 11 states");
      });
  findings.check(
      "trap-retn", "Z80 NMI", "A tick waits for the trap's RETN, and is then taken", [&] {
        const auto in_handler = [&](unsigned address) {
          return address >= bench.address("on_trap") && address <= bench.address("trap_return");
        };
        const Times ticks = bench["cpu.int_n"].falls();
        const auto holds_tick = [&](const BusCycle& cycle) {
          const auto next = std::lower_bound(ticks.begin(), ticks.end(), cycle.span.start);
          return in_handler(cycle.address) && next != ticks.end() && *next < cycle.span.end;
        };
        if (std::none_of(bench.cycles().begin(), bench.cycles().end(), holds_tick)) {
          throw Unmeasurable("no tick comes during a trap");
        }
        const std::vector<std::size_t> taken = bench.acknowledges();
        const auto too_soon = std::count_if(taken.begin(), taken.end(), [&](std::size_t place) {
          return in_handler(bench.pushed_by(place));
        });
        return all_count({taken.size()}, 4, "ticks taken") +
               all_count({static_cast<std::size_t>(too_soon)}, 0, "inside a trap");
      });
}

void check_steps(const Description& machine, Findings& findings) {
  constexpr std::size_t Samples = 7;
  H88Bench bench(machine, "steps",
                 {"cpu.step_enable", "cpu.step_ei", "cpu.step_ret", "cpu.int2_n"});
  bench.run_clocks(1200);
  std::vector<std::size_t> steps = bench.acknowledges();
  steps.resize(std::min(steps.size(), Samples));
  const auto show_first = [&] {
    const std::size_t ei = nth(bench.fetches_of("step_ei"), 0, "the test program does not run");
    bench.show({"cpu.m1_n", "cpu.step_enable", "cpu.step_ei", "cpu.step_ret", "cpu.int2_n"},
               {bench.cycle(ei).span.start, bench.cycle(nth(steps, 0, "never seen") + 7).span.end});
  };

  findings.check(
      "step-count", "MTR-88 A, SSTEP", "A step returns to the program for one instruction",
      [&] {
        show_first();
        Agreement agreement;
        for (std::size_t sample = 0; sample < Samples; ++sample) {
          const std::size_t place = nth(steps, sample, "stepping stops");
          agreement.expect(bench.cycle(place).span.start, "the return address",
                           bench.pushed_by(place),
                           bench.address(fmt::format("sample{}", sample + 1)));
        }
        return agreement.outcome("instructions");
      },
      "Some of these have a prefix, after which the Z80 takes no interrupt.");
  findings.check(
      "step-fetches", "inferred", "The request comes with the third fetch, counting EI's",
      [&] {
        show_first();
        const Trace::Aside aside;
        const auto fetches = [&](std::size_t ei) {
          const Time start = bench.cycle(ei).span.start;
          const Time asked = nth(bench["cpu.int2_n"].falls({start, Never}), 0, "no request comes");
          return bench["cpu.m1_n"].falls({start, asked}).size();
        };
        return all_count(each(bench.fetches_of("step_ei"), fetches), 3, "fetches");
      },
      ThreeFlipFlops);
  findings.check("step-level", "MTR-88 Advanced", "Single step is a level two interrupt", [&] {
    show_first();
    const auto vector = [&](std::size_t place) {
      return fmt::format("goes to {:03o}", bench.cycle(place + 3).address);
    };
    return all_read(each(steps, vector), "goes to 020");
  });
  findings.check("step-cleared", "inferred", "Clearing bit 0 of port 362 ends the request", [&] {
    show_first();
    const Trace::Aside aside;
    const Span run = {bench.clocks(8), bench.now()};
    return coincide(bench["cpu.int2_n"].rises(run), bench["cpu.step_enable"].falls(run), "steps");
  });
}

}  // namespace scope88::h88_checks
