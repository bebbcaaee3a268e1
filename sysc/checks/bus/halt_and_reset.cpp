// Sections 2.1.2 and 2.1.3.
#include <fmt/format.h>

#include "sysc/bus/s100_lines.hpp"
#include "sysc/checks/bus/bus_checks.hpp"

namespace scope88::bus {

void check_halt_and_reset(const Description& machine, Findings& findings) {
  BusBench bench(machine);
  const auto next_cycle = [&] {
    const std::size_t index =
        bench.run_to_cycle([](const BusCycle& /*any*/) { return true; }, "the CPU does not start");
    bench.execute({opcode::Di});
    return bench.cycle(index);
  };
  const auto fetches_zero = [](const BusCycle& cycle) {
    return all_read({fmt::format("status {:02X} at {:04X}", cycle.status, cycle.address)},
                    "status A2 at 0000");
  };
  // Halts for twenty clocks, leaves by `wake`, and gives the halt cycle and the one after it.
  const auto halt = [&](const std::function<void()>& wake) {
    bench.execute(with_word(opcode::LxiSp, Ram + 0x800) + Code{opcode::Ei});
    bench.run_from_ram({opcode::Hlt});
    const std::size_t index = bench.cycles().size();
    wake();
    const BusCycle after = next_cycle();
    bench.machine().ground(0);
    return std::pair{bench.cycle(index), after};
  };
  const auto reset = [&] { bench.machine().press_reset(); };

  findings.check("power-on", "CPU 2.1.3", "After power-on, execution begins at location zero",
                 [&] { return fetches_zero(next_cycle()); });
  findings.check("halt-status", "CPU 2.1, 2.1.2", "halt: The cycle after HLT raises HLTA", [&] {
    const BusCycle cycle = halt(reset).first;
    return all_read({fmt::format("{:02X} on DO; SHLTA {}", cycle.status,
                                 bench.edges_in(cycle, 20, "s100.shlta"))},
                    "8A on DO; SHLTA rises T2 phi1");
  });
  findings.check("halt-state", "CPU 2.1.2", "halt: The CPU stops after its T2", [&] {
    const BusCycle cycle = halt(reset).first;
    return all_read({"WAIT " + bench.edges_in(cycle, 20, bench.wait())}, "WAIT rises T3 phi1") +
           all_read({"PDBIN " + bench.edges_in(cycle, 20, "s100.pdbin")}, "PDBIN stays 0");
  });
  findings.check("halt-reset", "CPU 2.1.2", "halt: PRESET ends it and clears PC",
                 [&] { return fetches_zero(halt(reset).second); });
  findings.check(
      "halt-interrupt", "CPU 2.1.2", "halt: With INTE set, an interrupt brings T1 on the next phi1",
      [&] {
        Time requested{};
        const BusCycle after = halt([&] {
                                 requested = bench.now();
                                 bench.machine().ground(mask_of(s100::ViN.bit(0), s100::PintN));
                               }).second;
        return all_count({bench["s100.phi1"].rises({requested, after.span.start + Time{1}}).size()},
                         3, "clocks to T1") +
               all_read({fmt::format("status {:02X}", after.status)}, "status 2B");
      });
  findings.departs("In traces of the die, T1 comes three clocks later.");

  findings.check("reset-any-state", "CPU 2.1.2", "reset: PRESET always brings T1 at 0000", [&] {
    std::vector<std::string> found;
    for (int state = 0; state < 18; ++state) {
      bench.release(with_word(opcode::LxiSp, Ram + 0x800) + Code{0xE3});  // XTHL
      bench.run_clocks(state);
      reset();
      bench.run_clocks(3);
      found.push_back(fetches_zero(next_cycle()).measured);
    }
    return all_read(found, "status A2 at 0000") + all_count({found.size()}, 18, "states tried");
  });
  findings.check("reset-synchronised", "CPU 2.1.3", "reset: RESET is synchronised to the clock",
                 [&] {
                   Agreement in_phi2;
                   for (const Time edge : bench["s100.poc_n"].changes()) {
                     in_phi2.expect_level(bench["s100.phi2"], "phi2", edge, 1);
                   }
                   return in_phi2.outcome("edges of POC");
                 });
  findings.check("reset-inte", "Intel 8080", "reset: It clears INTE and spares the registers", [&] {
    bench.execute({opcode::MviA, 0x3C, opcode::Ei, opcode::Nop});
    const unsigned before = bench["cpu.inte"].at(bench.now());
    reset();
    bench.run_clocks(3);
    const BusCycle store = bench.execute(with_word(opcode::Sta, Ram));
    return all_read({fmt::format("INTE {} to {}, A is {:02X}", before,
                                 bench["cpu.inte"].at(bench.now()), store.data.value_or(0))},
                    "INTE 1 to 0, A is 3C");
  });
}

}  // namespace scope88::bus
