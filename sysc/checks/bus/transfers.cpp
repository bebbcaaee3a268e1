// The clock, the five kinds of transfer, and wait states.
#include <fmt/format.h>

#include "models/chips/i8080_disassembler.hpp"
#include "sysc/bus/s100_lines.hpp"
#include "sysc/checks/bus/bus_checks.hpp"

namespace scope88::bus {
namespace {

constexpr unsigned Cell = Ram + 0x123;
constexpr std::uint8_t FreePort = 0x5C;

struct Kind {
  const char* name;
  Code code;  // its last cycle is the one in question
  const char* cycles;
  const char* status;  // Intel's status word, then the status lines that it raises
  unsigned address;
  unsigned data;
  bool writes;
};

// A holds 69 and the cell 96. Nothing answers the port.
std::vector<Kind> kinds() {
  return {
      {"fetch", {0xB7}, "fetch", "A2 on DO; SM1 SMEMR", Ram, 0xB7, false},
      {"read", with_word(opcode::Lda, Cell), "fetch read read read", "82 on DO; SMEMR", Cell, 0x96,
       false},
      {"write", with_word(opcode::Sta, Cell), "fetch read read write", "00 on DO; none", Cell, 0x69,
       true},
      {"input", {opcode::In, FreePort}, "fetch read input", "42 on DO; SINP", 0x5C5C, 0xFF, false},
      {"output",
       {opcode::Out, FreePort},
       "fetch read output",
       "10 on DO; SOUT",
       0x5C5C,
       0x69,
       true}};
}

std::vector<BusCycle> run(BusBench& bench, const Kind& kind) {
  bench.write(Cell, 0x96);
  bench.execute({opcode::MviA, 0x69});
  return bench.run_from_ram(kind.code);
}

// The status lines that are high in T3, and whether any moved but on phi1 of T2.
std::string status_lines(const BusBench& bench, const BusCycle& cycle) {
  std::string raised;
  for (const char* line : {"SM1", "SMEMR", "SINP", "SOUT", "SHLTA"}) {
    const std::string signal = std::string("s100.") + line;
    const std::string edges = bench.edges_in(cycle, cycle.states, signal);
    if (edges.rfind("stays", 0) != 0 && edges.substr(5) != " T2 phi1") return line + (" " + edges);
    if (bench.level_in(cycle, signal) == "high")
      raised += (raised.empty() ? "" : " ") + std::string(line);
  }
  return raised.empty() ? "none" : raised;
}

void check_kind(BusBench& bench, const Kind& kind, Findings& findings) {
  const auto check = [&](const char* what, const std::string& says,
                         const std::function<Outcome(const BusCycle&)>& judge) {
    findings.check(fmt::format("{}-{}", kind.name, what), "CPU 2.1", kind.name + (": " + says),
                   [&] { return judge(run(bench, kind).back()); });
  };
  const auto edges = [&](const BusCycle& cycle, const char* signal, const char* expected,
                         int states = 3) {
    Outcome outcome =
        all_read({bench.edges_in(cycle, states, std::string("s100.") + signal)}, expected);
    outcome.measured = signal + (" " + outcome.measured);
    return outcome;
  };

  findings.check(fmt::format("{}-cycles", kind.name), "CPU 2.1",
                 fmt::format("{}: one cycle for each reference, a fetch first", kind.name), [&] {
                   std::string names;
                   for (const BusCycle& cycle : run(bench, kind)) {
                     names += std::string(" ") + i8080::cycle_name(cycle.status);
                   }
                   return all_read({names.substr(1)}, kind.cycles);
                 });
  check("psync", "SYNC marks T1", [&](const BusCycle& cycle) {
    return edges(cycle, "PSYNC", "rises T1 phi2, falls T2 phi2");
  });
  check("status", "Status is on the data bus in T1, and on its lines from phi1 of T2",
        [&](const BusCycle& cycle) {
          return all_read(
              {fmt::format("{:02X} on DO; {}", cycle.status, status_lines(bench, cycle))},
              kind.status);
        });
  check("address",
        kind.address == 0x5C5C ? "The port is on both halves of the address, from phi2 of T1"
                               : "The address comes on phi2 of T1 and outlasts T3",
        [&](const BusCycle& cycle) {
          return edges(cycle, "A", "changes T1 phi2") +
                 all_read(
                     {fmt::format("{:04X}", bench["s100.a"].at(cycle.span.start + bench.clocks(3) +
                                                               bench.clocks(1) / 9))},
                     fmt::format("{:04X}", kind.address));
        });
  const auto byte_on = [&](const BusCycle& cycle, const char* lines) {
    return all_read({fmt::format("{:02X}", bench[lines].at(bench.t3_of(cycle)))},
                    fmt::format("{:02X}", kind.data));
  };
  if (!kind.writes) {
    check("strobe", "PDBIN rises as PSYNC ends", [&](const BusCycle& cycle) {
      return edges(cycle, "PDBIN", "rises T2 phi2, falls T3 phi2") +
             edges(cycle, "PWR_n", "stays 1");
    });
    check("data", "The CPU takes what is on DI in T3", [&](const BusCycle& cycle) {
      return byte_on(cycle, "s100.di") +
             Outcome{cycle.data == kind.data, fmt::format("took {:02X}", cycle.data.value_or(0))};
    });
    return;
  }
  check("strobe", "WR falls on phi1 of T3, and rises on phi2 of the next state",
        [&](const BusCycle& cycle) {
          const bool memory = cycle.is(i8080::Cycle::MemoryWrite);
          return edges(cycle, "PWR_n", "falls T3 phi1, rises T4 phi1", 4) +
                 edges(cycle, "MWRITE", memory ? "rises T3 phi1, falls T4 phi1" : "stays 0", 4) +
                 edges(cycle, "PDBIN", "stays 0");
        });
  findings.departs("In traces of the die, WR rises on phi1 of that state.");
  check("data", "Data follows the status on DO in T2, and stays", [&](const BusCycle& cycle) {
    return edges(cycle, "DO", "changes T1 phi2, changes T2 phi2") + byte_on(cycle, "s100.do");
  });
}

}  // namespace

void check_transfers(const Description& machine, Findings& findings) {
  BusBench bench(machine);
  bench.execute({opcode::Nop});
  const Span early{Time::zero(), bench.now()};
  const auto states = [&] { return between(bench["s100.phi1"].rises(early)); };
  if (!(machine.cpu.clock == CpuSettings{}.clock)) {
    findings.leave_out("state-time", "the manual's 540 ns is for the stock crystal");
  } else {
    findings.check("state-time", "CPU 2.1", "A state lasts about 540 ns",
                   [&] { return all_near(lengths(states()), 540ns, 5ns); });
  }
  findings.check(
      "phases", "Intel 8224", "phi1 has two ninths of a state and phi2 the next five", [&] {
        return all_read(
            each(states(),
                 [&](Span state) {
                   std::string ninths;
                   for (int half = 1; half < 18; half += 2) {
                     ninths += "-12x"[bench.pins().word_at(
                         {"s100.phi1", "s100.phi2"}, state.start + state.length() * half / 18)];
                   }
                   return ninths;
                 }),
            "1122222--");
      });
  for (const Kind& kind : kinds()) check_kind(bench, kind, findings);
}

void check_waits(Description machine, ReadyLine line, Findings& findings) {
  machine.rams[0].wait_states = 2;
  machine.rams[0].ready_line = line;
  BusBench bench(machine);
  const bool prdy = line == ReadyLine::Prdy;
  const char* name = prdy ? "prdy" : "xrdy";
  const char* manual = prdy ? "CPU 2.1" : "CPU 2.1, 4";
  const auto check = [&](const char* what, const char* section, const char* says,
                         const std::function<Outcome()>& measure) {
    findings.check(
        fmt::format("{}-{}", name, what), section, (prdy ? "PRDY: " : "XRDY: ") + std::string(says),
        measure,
        "Clocks are counted from T1, so with two wait states the fifth is the manual's T3.");
  };

  check("states", manual, "Low in T2 and for one more clock, it adds two TW states", [&] {
    const BusCycle read = run(bench, kinds()[1]).back();
    return all_read({bench.edges_in(read, 5, std::string("s100.") + name)},
                    "falls T1 phi2, rises T4 phi1") +
           all_count({static_cast<std::size_t>(read.states)}, 5, "states");
  });
  check("wait", "Intel 8080", "WAIT marks them, from phi1 to phi1", [&] {
    return all_read({bench.edges_in(run(bench, kinds()[1]).back(), 5, bench.wait())},
                    "rises T3 phi1, falls T5 phi1");
  });
  check("read", "Intel 8080", "PDBIN is stretched, and the data still arrives", [&] {
    const BusCycle read = run(bench, kinds()[1]).back();
    return all_read({bench.edges_in(read, 5, "s100.pdbin")}, "rises T2 phi2, falls T5 phi2") +
           all_read({fmt::format("took {:02X}", read.data.value_or(0))}, "took 96");
  });
  check("write", manual, "WR is stretched, and DO holds", [&] {
    const BusCycle write = run(bench, kinds()[2]).back();
    return all_read({bench.edges_in(write, 6, "s100.pwr_n")}, "falls T3 phi1, rises T6 phi1") +
           all_read({"DO " + bench.edges_in(write, 5, "s100.do")},
                    "DO changes T1 phi2, changes T2 phi2");
  });
  check("indefinite", manual, "An output waits for as long as the line is low", [&] {
    bench.release({opcode::Out, FreePort});
    const std::size_t output = bench.run_to_cycle(
        [](const BusCycle& cycle) { return cycle.is(i8080::Cycle::Output); }, "no output cycle");
    bench.machine().ground((prdy ? s100::Prdy : s100::Xrdy).mask());
    // From inside T1 to just after phi2 has risen in the 1000th clock.
    bench.machine().run_until(bench["s100.psync"].rises().back() + bench.clocks(999) +
                              bench.clocks(1) / 2);
    bench.machine().ground(0);
    bench.execute({});
    return all_count({static_cast<std::size_t>(bench.cycle(output).states - 3)}, 999, "TW states");
  });
  check("onboard", manual, "The CPU idles while the line is low", [&] {
    constexpr unsigned InRom = 0x0123;
    bench.release(with_word(opcode::Lda, machine.cpu.base + InRom));
    const std::size_t read = bench.run_to_cycle(
        [&](const BusCycle& cycle) { return cycle.address == machine.cpu.base + InRom; },
        "no read of the ROM");
    bench.machine().ground((prdy ? s100::Prdy : s100::Xrdy).mask());
    bench.run_clocks(10);
    bench.machine().ground(0);
    bench.execute({});
    return all_count({static_cast<std::size_t>(bench.cycle(read).states)}, 3,
                     "states in a read of ROM");
  });
  findings.departs("A cycle of the CPU card's own memory or ports never waits.");
}

}  // namespace scope88::bus
