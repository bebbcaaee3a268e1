// When the CPU takes an interrupt, and what the bus does then.
#include <fmt/format.h>

#include <algorithm>

#include "sysc/checks/interrupts/interrupt_checks.hpp"

namespace scope88::interrupts {
namespace {

constexpr int Line = 4;

// The loop `busy`, with each instruction's states from Intel's summary.
struct LoopStep {
  const char* label;
  const char* next;
  int states;
};
constexpr std::array<LoopStep, 4> Loop = {{{"loop_nop", "loop_xthl", 4},
                                           {"loop_xthl", "loop_xthl_again", 18},
                                           {"loop_xthl_again", "loop_jmp", 18},
                                           {"loop_jmp", "loop_nop", 10}}};

// Requests an interrupt early in one state of one instruction, and calls `judge` on the result.
Outcome at_every_state(
    InterruptBench& bench,
    const std::function<void(const LoopStep&, Time, const Taken&, Agreement&)>& judge) {
  Agreement agreement;
  for (const LoopStep& step : Loop) {
    for (int state = 0; state < step.states; ++state) {
      bench.start("busy");
      const std::size_t fetch = bench.run_to_fetch(step.label);
      bench.run_clocks(state);
      bench.request({Line});
      const Taken taken = bench.take();
      bench.request({});
      bench.run_clocks(50);
      judge(step, bench.cycle(fetch).span.start, taken, agreement);
    }
  }
  return agreement.outcome("requests");
}

void check_cycle_edges(InterruptBench& bench, Findings& findings) {
  const auto acknowledge = [&] {
    bench.start("busy");
    bench.run_to_fetch("loop_nop");
    bench.request({Line});
    return bench.take();
  };
  const auto check_edges = [&](const char* name, const char* section, const char* says,
                               const char* signal, const char* expected) {
    findings.check(name, section, says, [&] {
      return all_read({bench.edges(signal, acknowledge().acknowledge.span)}, expected);
    });
  };
  check_edges("ack-psync", "CPU 2.1, 2.1.1", "The acknowledge starts with PSYNC, like a fetch",
              "s100.psync", "rises T1 phi2, falls T2 phi2");
  findings.check("ack-status", "Intel 8080", "Its status is INTA and M1, without MEMR", [&] {
    return all_read({fmt::format("{:02X} on DO", acknowledge().acknowledge.status)}, "23 on DO");
  });
  check_edges("ack-inta", "CPU 2.1", "INTA is latched on phi1 of T2", "cpu.inta", "rises T2 phi1");
  check_edges("ack-smemr", "Intel 8080", "MEMR goes low then, so no memory answers", "s100.smemr",
              "falls T2 phi1");
  check_edges("ack-pdbin", "CPU 2.1", "PDBIN goes high as PSYNC ends", "s100.pdbin",
              "rises T2 phi2, falls T3 phi2");
  check_edges("ack-inte", "Intel 8080", "INTE falls in T1 of the acknowledge", "cpu.inte",
              "falls T1 phi2");
  findings.check("ack-address", "CPU 2.1.1", "The address lines take PC during T1", [&] {
    const BusCycle cycle = acknowledge().acknowledge;
    const Span through_t3{cycle.span.start, cycle.span.start + bench.clocks(3)};
    return all_read({bench.edges("s100.a", through_t3)}, "changes T1 phi2") +
           bench.address_is(cycle.address, "loop_xthl", "to");
  });
  findings.check("ack-rst", "CPU 2.1.1", "The priority encoder supplies a RST in T3", [&] {
    const Time t3 = acknowledge().acknowledge.span.start + bench.clocks(2) + bench.clocks(1) / 9;
    return all_read({fmt::format("{:02X} for VI{}", bench["cpu.d"].at(t3), Line)}, "DF for VI4");
  });
  findings.check("ack-states", "Intel 8080", "The RST takes 5 states, then 3 for each push", [&] {
    const std::size_t first = acknowledge().index;
    return all_read({fmt::format("{}, {}, {}", bench.cycle(first).states,
                                 bench.cycle(first + 1).states, bench.cycle(first + 2).states)},
                    "5, 3, 3");
  });
}

}  // namespace

void check_acknowledge(const Description& machine, Findings& findings) {
  InterruptBench bench(machine);
  findings.check("instruction-ends", "CPU 2.1.1",
                 "A request in any state is taken as that instruction ends", [&] {
                   return at_every_state(bench, [&](const LoopStep& step, Time start,
                                                    const Taken& taken, Agreement& agreement) {
                     const std::size_t states =
                         bench["s100.phi1"].rises({start, taken.acknowledge.span.start}).size();
                     agreement.expect(start, "the count of states", static_cast<unsigned>(states),
                                      static_cast<unsigned>(step.states));
                   });
                 });
  check_cycle_edges(bench, findings);
  findings.check("pc-pushed", "CPU 2.1.1", "PC is not incremented, and is saved on the stack", [&] {
    return at_every_state(
        bench, [&](const LoopStep& step, Time start, const Taken& taken, Agreement& agreement) {
          agreement.expect(start, "the return address", taken.pushed, bench.address(step.next));
        });
  });
  findings.check("pc-resumed", "CPU 2.1.1", "The program resumes where it was interrupted", [&] {
    return at_every_state(
        bench, [&](const LoopStep& step, Time start, const Taken& taken, Agreement& agreement) {
          const auto in_loop = [&](const BusCycle& cycle) {
            return cycle.is(i8080::Cycle::Fetch) && cycle.address >= bench.address("loop_nop");
          };
          const auto& cycles = bench.cycles();
          const auto resumed = std::find_if(
              cycles.begin() + static_cast<std::ptrdiff_t>(taken.index), cycles.end(), in_loop);
          if (resumed == cycles.end()) throw Unmeasurable("the program does not resume");
          agreement.expect(start, "the next fetch", resumed->address, bench.address(step.next));
        });
  });
}

void check_enable_and_halt(const Description& machine, Findings& findings) {
  InterruptBench bench(machine);
  const auto halt = [&](const char* program) {
    bench.start(program);
    bench.run_to_cycle([](const BusCycle& cycle) { return cycle.is(i8080::Cycle::Halt); },
                       "the CPU does not halt");
    bench.run_clocks(20);
  };

  findings.check("ei-delay", "Intel 8080", "After EI, one more instruction runs first", [&] {
    bench.start("enable");
    bench.request({Line});
    return bench.address_is(bench.take().pushed, "two_after_ei", "interrupted at");
  });
  findings.check("di", "CPU 2.6", "DI disables every line", [&] {
    bench.start("disable");
    bench.request({0, 1, 2, 3, 4, 5, 6, 7});
    return all_count({bench.acknowledges_in(300)}, 0, "acknowledges");
  });
  findings.check("no-nesting", "CPU 2.6", "A handler is entered with interrupts disabled", [&] {
    bench.start("enable");
    bench.request({Line});
    bench.take();
    bench.request({Line, 6});
    return all_count({bench.acknowledges_in(300)}, 0, "more acknowledges");
  });
  findings.check(
      "halt-exit", "CPU 2.1.2", "An interrupt ends a halt, with T1 on the next phi1", [&] {
        halt("halt_enabled");
        const Time requested = bench.now();
        bench.request({Line});
        const Taken taken = bench.take();
        const Span until_t1{requested, taken.acknowledge.span.start + Time{1}};
        return all_read(
            {fmt::format("T1 {} clocks later, status {:02X}",
                         bench["s100.phi1"].rises(until_t1).size(), taken.acknowledge.status)},
            "T1 3 clocks later, status 2B");
      });
  findings.departs("In traces of the die, T1 comes three clocks later.");
  findings.check("halt-return", "CPU 2.1.5", "The program resumes after the HLT", [&] {
    halt("halt_enabled");
    bench.request({Line});
    return bench.address_is(bench.take().pushed, "after_halt", "returns to");
  });
  findings.check("halt-disabled", "CPU 2.1.2", "With INTE clear, only reset ends a halt", [&] {
    halt("halt_disabled");
    const Time requested = bench.now();
    bench.request({Line});
    bench.run_clocks(300);
    const std::size_t cycles = bench["s100.psync"].rises({requested}).size();
    bench.machine().press_reset();
    const std::size_t next = bench.run_to_cycle([](const BusCycle& /*any*/) { return true; },
                                                "reset does not end the halt");
    bench.run_clocks(6);
    return all_count({cycles}, 0, "cycles") +
           all_read({fmt::format("reset fetches {:04X}", bench.cycle(next).address)},
                    "reset fetches 0000");
  });
}

}  // namespace scope88::interrupts
