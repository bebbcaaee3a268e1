// `verify machine` for an H88. We may not ship MTR-88, so our programs do as it does.
#include <fmt/format.h>

#include "models/base/strings.hpp"
#include "sysc/checks/h88/h88_checks.hpp"
#include "sysc/checks/machine/machine_checks.hpp"

namespace scope88::machine_checks {
namespace {

using h88_checks::H88Bench;

void check_ram(const Description& machine, Findings& findings) {
  PanelBench bench(machine, {});
  findings.check("holds-ram", Result, "The RAM holds data", [&] {
    return holds_data(bench, cells_of(H88RamSettings::Base, machine.h88.value().ram.size));
  });
  findings.check("normal-start", "MTR-88 A, INIT0X",
                 "With bit 5 of the switches clear, it tests memory and gives no prompt", [&] {
                   const unsigned switches = bench.input(0362).data.value_or(0);
                   return is(fmt::format("bit 5 is {}", switches >> 5 & 1), "bit 5 is 1");
                 });
  findings.advise(fmt::format("Set switch 5 of SW501 to 1 (cpu.sw501={:02X}).",
                              machine.h88.value().cpu.sw501 | 0x20U));
}

void check_terminal(const Description& machine, Findings& findings) {
  constexpr std::array<int, 4> Bauds = {9600, 19'200, 38'400, 57'600};
  const SerialSettings terminal = machine.serial.value_or(SerialSettings());
  const int baud = Bauds.at(machine.h88.value().cpu.sw501 >> 6U);
  const std::string advice =
      !terminal.baud && !terminal.frame
          ? ""
          : fmt::format(
                "MTR-88 runs the console at 8N1, and SW501's top two switches pick {0} baud. Set "
                "the terminal "
                "to match (serial.baud={0}, serial.frame=8N1), or move the switches (cpu.sw501).",
                baud);
  H88Bench bench(machine, "talks", {"serial.txd", "serial.rxd"});
  findings.check("terminal-shows", Result, "The terminal shows what the CPU sends", [&] {
    bench.machine().run_for(bench.clocks(600) + 3ms);
    bench.show({"serial.txd"}, {Time::zero(), bench.now()});
    const bool shown = starts_with(bench.machine().screen_text(), "UK\n");
    return Outcome{shown, shown ? "UK shows as UK" : "UK does not show"};
  });
  findings.advise(advice);
  findings.check("key-arrives", Result, "The console port gives each key: h is 150 (octal)", [&] {
    const Time typed = bench.now();
    bench.machine().type('h', typed);
    bench.machine().run_for(bench.clocks(200) + 3ms);
    bench.show({"serial.rxd"}, {typed, bench.now()});
    // MTR-88 drops bit 7.
    const auto key = [&](std::size_t fetch) {
      return fmt::format("{:03o}", bench.cycle(fetch + 2).data.value_or(0) & 0x7F);
    };
    return all_read(each(bench.fetches_of("take_key"), key), "150");
  });
  findings.advise(advice);
}

// One row of `verify h88`, which runs these on the machine as it is.
Experiment row_of(const Experiment& checks, const std::string& wanted, const std::string& name,
                  const std::string& says, const std::string& advice = "") {
  return [=](Findings& findings) {
    Findings found;
    checks(found);
    for (const Check& row : found.checks()) {
      if (row.name != wanted) continue;
      findings.add({name, Result, says, row.measured, row.passed, "", "", {}, row.diagram});
      findings.advise(advice);
    }
  };
}

}  // namespace

std::vector<Experiment> h88_experiments(const Description& machine) {
  const H88Settings& h88 = machine.h88.value();
  const char* crystal = h88.cpu.clock == H88CpuSettings().clock
                            ? ""
                            : "A tick is 4096 clocks. Fit the stock crystal (cpu.clock=2.048MHz).";
  return {experiment(machine, check_ram),
          experiment(machine, check_terminal),
          row_of(experiment(machine, h88_checks::check_ticks), "tick-period", "clock-ticks",
                 "The clock ticks every 2 ms", crystal),
          row_of(experiment(machine, h88_checks::check_traps), "trap-states", "port-trap",
                 "The H8's ports are trapped, as MTR-88 needs at each tick"),
          row_of(experiment(machine, h88_checks::check_steps), "step-count", "single-step",
                 "Single step runs one instruction at a time"),
          h88.cassette ? row_of(experiment(machine, h88_checks::check_cassette), "cassette-read",
                                "tape", "A byte on a tape loads", crystal)
                       : leaving_out("tape", "the machine has no cassette card")};
}

}  // namespace scope88::machine_checks
