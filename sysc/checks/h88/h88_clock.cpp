// The 2 ms clock, and the acknowledge cycle that it brings.
#include <fmt/format.h>

#include "sysc/checks/h88/h88_checks.hpp"

namespace scope88::h88_checks {
namespace {

constexpr const char* Theory = "MTR-88 Theory";
constexpr const char* Zilog = "Z80 Timing";
constexpr std::int64_t ThreeTicks = 13'000;

std::string restart_of(const H88Bench& bench, std::size_t acknowledge) {
  return fmt::format("reads {:03o}, goes to {:03o}", bench.cycle(acknowledge).data.value_or(0),
                     bench.cycle(acknowledge + 3).address);
}

void check_acknowledge(const H88Bench& bench, Findings& findings) {
  const std::vector<std::size_t> acknowledges = bench.acknowledges();
  const auto edges = [&](const char* pin, const char* expected) {
    const auto read = [&](std::size_t place) {
      return bench.edges_in(place, pin,
                            {"T1", "T2", "the first TW", "the second TW", "T3", "T4", "T5"});
    };
    Outcome outcome = all_read(each(acknowledges, read), expected);
    // The diagram is of the first.
    bench[pin].forget_questions();
    bench["cpu.clock"].forget_questions();
    bench.show({"cpu.clock", pin}, bench.cycle(nth(acknowledges, 0, "never seen")).span);
    return outcome;
  };
  findings.check("acknowledge-m1", Zilog, "An acknowledge is an M1 cycle with two wait states",
                 [&] { return edges("cpu.m1_n", "falls as T1 begins, rises as T3 begins"); });
  findings.check("acknowledge-iorq", Zilog,
                 "IORQ is low from the middle of the first wait state to T3",
                 [&] { return edges("cpu.iorq_n", "falls in the first TW, rises as T3 begins"); });
  findings.check(
      "acknowledge-mreq", Zilog, "MREQ falls only for the refresh, and RD not at all", [&] {
        return edges("cpu.mreq_n", "falls in T3, rises in T4") + edges("cpu.rd_n", "stays high");
      });
  findings.check("acknowledge-states", Zilog, "A restart takes its 11 states and those two", [&] {
    const auto states = [&](std::size_t place) {
      const Trace::Aside aside;
      return bench["cpu.clock"]
          .rises({bench.cycle(place).span.start, bench.cycle(place + 2).span.end})
          .size();
    };
    return all_count(each(acknowledges, states), 13, "states");
  });
}

}  // namespace

void check_ticks(const Description& machine, Findings& findings) {
  H88Bench bench(machine, "ticks", {"cpu.int1_n", "cpu.control_n", "cpu.control", "cpu.reset_n"});
  bench.run_clocks(2 * ThreeTicks);
  const Trace& request = bench["cpu.int1_n"];

  findings.check("tick-period", Theory, "The clock interrupts every 2 ms",
                 [&] { return all_near(lengths(between(bench["cpu.int_n"].falls())), 2ms, 1ns); });
  findings.check("tick-level", Theory, "It is a level one interrupt", [&] {
    const auto restart = [&](std::size_t place) { return restart_of(bench, place); };
    return all_read(each(bench.acknowledges(), restart), "reads 317, goes to 010");
  });
  findings.check("tick-cleared", "MTR-88 A, CLOCK",
                 "A write to the control port clears the clock's flip-flop", [&] {
                   const Span first = nth(request.pulses(0), 0, "the request never ends");
                   const Span run = {first.start, bench.now()};
                   Outcome outcome =
                       coincide(request.rises(run), bench["cpu.control_n"].falls(run), "ticks");
                   request.forget_questions();
                   bench["cpu.control_n"].forget_questions();
                   bench.show({"cpu.iorq_n", "cpu.int1_n", "cpu.control_n"}, first);
                   return outcome;
                 });
  check_acknowledge(bench, findings);

  const Time pressed = bench.now();
  bench.machine().press_reset();
  bench.run_clocks(30);
  const auto first_cycle = [&] {
    const auto first =
        std::find_if(bench.cycles().begin(), bench.cycles().end(),
                     [&](const BusCycle& cycle) { return cycle.span.start > pressed; });
    if (first == bench.cycles().end()) throw Unmeasurable("the CPU does not start");
    bench.show({"cpu.reset_n"}, {pressed, first->span.end});
    return *first;
  };
  findings.check("reset", Theory, "Reset is a level zero interrupt", [&] {
    return all_read({fmt::format("the first fetch is at {:o}", first_cycle().address)},
                    "the first fetch is at 0");
  });
  findings.check(
      "reset-latch", "inferred", "Reset clears the control latch, and so stops the clock",
      [&] {
        const Trace& latch = bench["cpu.control"];
        return all_read({fmt::format("from {:03o} to {:03o}", latch.before(pressed),
                                     latch.at(first_cycle().span.start))},
                        "from 002 to 000");
      },
      "This is from emulators of the H89, and not from Heath.");
}

void check_no_ticks(const Description& machine, Findings& findings) {
  H88Bench bench(machine, "idle", {"cpu.tick", "cpu.control"});
  bench.run_clocks(ThreeTicks);
  findings.check("quiet", "MTR-88 A, ports",
                 "With bits 0 and 1 of port 362 clear, neither clock nor step interrupts", [&] {
                   const Span run = {bench.clocks(8), bench.now()};
                   if (bench.fetches_of("idle").empty())
                     throw Unmeasurable("the test program does not run");
                   return all_read(
                       {fmt::format("{} requests in {} ticks", bench["cpu.int_n"].falls(run).size(),
                                    bench["cpu.tick"].rises(run).size())},
                       "0 requests in 3 ticks");
                 });
}

void check_halt(const Description& machine, Findings& findings) {
  H88Bench bench(machine, "halts");
  bench.run_clocks(ThreeTicks);
  findings.check(
      "breakpoint", "MTR-88 Execution", "A tick ends a HLT, and the PC points one beyond it", [&] {
        const auto read = [&](std::size_t place) {
          const Trace::Aside aside;
          const Trace& halt = bench["cpu.halt_n"];
          const Time start = bench.cycle(place).span.start;
          return fmt::format("HALT goes from {} to {}; PC is HLT{:+}",
                             halt.at(start - bench.clocks(1)), halt.at(start),
                             static_cast<int>(bench.pushed_by(place)) - bench.address("halt_here"));
        };
        const std::size_t first = nth(bench.acknowledges(), 0, "never seen");
        bench.show({"cpu.int_n", "cpu.halt_n", "cpu.m1_n"},
                   {bench.cycle(first - 2).span.start, bench.cycle(first + 2).span.end});
        return all_read(each(bench.acknowledges(), read), "HALT goes from 0 to 1; PC is HLT+1");
      });
}

void check_priority(const Description& machine, Findings& findings) {
  H88Bench bench(machine, "both", {"cpu.int1_n", "cpu.int3_n"});
  bench.run_clocks(5000);
  const std::vector<std::size_t> acknowledges = bench.acknowledges();
  findings.check("ei-delay", "Z80 EI",
                 "No interrupt is taken until the instruction after EI has run", [&] {
                   const std::size_t first = nth(acknowledges, 0, "never seen");
                   bench.show({"cpu.int_n", "cpu.m1_n"},
                              {bench.cycle(first - 2).span.start, bench.cycle(first + 2).span.end});
                   const unsigned pushed = bench.pushed_by(first);
                   return all_count({pushed - bench.address("after_ei")}, 1, "instruction between");
                 });
  findings.check(
      "priority", "inferred", "Of the clock and the console, the higher level goes first",
      [&] {
        const std::size_t second = nth(acknowledges, 1, "two interrupts are not seen");
        bench.show({"cpu.int1_n", "cpu.int3_n"},
                   {bench.cycle(acknowledges[0]).span.start, bench.cycle(second).span.end});
        return all_read({restart_of(bench, acknowledges[0])}, "reads 337, goes to 030") +
               all_read({restart_of(bench, second)}, "reads 317, goes to 010");
      },
      "MTR-88 does not rank the levels, and emulators differ. A 74LS148 gives this order.");
}

}  // namespace scope88::h88_checks
