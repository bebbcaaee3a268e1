#include "sysc/checks/machine/machine_checks.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/base/strings.hpp"
#include "sysc/machines/model.hpp"
#include "sysc/machines/user_cards.hpp"

namespace scope88 {
namespace machine_checks {
namespace {

// The 8080A's registers are dynamic, and its fastest grade is the 8080A-1.
constexpr Time ShortestState = 320ns;
constexpr Time LongestState = 2us;

void check_cpu_clock(const Description& machine, Findings& findings) {
  Bench bench(machine, OwnProgram(), {"cpu.phi1"});
  findings.check("cpu-clock", "Intel 8080",
                 "A state lasts 2 us at most, and 320 ns at least for the fastest grade", [&] {
                   bench.run_clocks(6);
                   return all_near(lengths(between(bench["cpu.phi1"].rises({bench.clocks(1)}))),
                                   (LongestState + ShortestState) / 2,
                                   (LongestState - ShortestState) / 2);
                 });
  if (!can_run(machine)) findings.advise("Fit a crystal of 16.5888 MHz (cpu.clock=1.8432MHz).");
}

std::string advice_on_errata(const Description& machine) {
  std::string advice;
  for (const VtiSettings& vti : machine.vtis) {
    for (const auto& [error, jumpers] : {std::pair{VtiErrata::Ic19, "IC19's pin 1 to IC6's pin 9"},
                                         {VtiErrata::Ic29, "IC29's pin 8 to 9, and 15 to 16"}}) {
      if (vti.mends(error)) continue;
      advice += fmt::format("As the VTI's errata sheet says, jumper {} ({}.errata=all).\n", jumpers,
                            vti.name);
    }
  }
  return advice;
}

std::string why_not_for_monitor(const Description& machine) {
  if (machine.cpu.base != 0)
    return "the monitor runs only from 0000, and the CPU card has been moved";
  if (!machine.cpu.monitor) return "cpu.monitor is false";
  return card_on_tv(machine) ? "" : "the monitor needs a video card";
}

std::vector<Experiment> poly88_experiments(const Description& machine) {
  std::vector<Experiment> all = {experiment(machine, check_cpu_clock)};
  const auto add = [&](auto checks, const char* rows, const std::string& why_not) {
    all.push_back(why_not.empty() ? experiment(machine, checks) : leaving_out(rows, why_not));
  };
  if (!can_run(machine)) return {all.front(), leaving_out("the other rows", CannotRun)};
  add(check_picture, "the TV's rows", card_on_tv(machine) ? "" : "the machine has no video card");
  all.push_back(experiment(machine, check_memory));
  all.push_back(experiment(machine, check_keyboard));
  all.push_back(experiment(machine, check_interrupts));
  const auto why_no_tape = [&](CassetteFormat other) -> std::string {
    if (!machine.cassette) return "the machine has no cassette card";
    return machine.cassette->format == other ? "the cassette card's switch is at the other format"
                                             : "";
  };
  add(check_byte_tape, "tape-byte", why_no_tape(CassetteFormat::Polyphase));
  add(check_polyphase_tape, "tape-polyphase", why_no_tape(CassetteFormat::Byte));
  add(check_monitor, "the monitor's rows and its check-out list", why_not_for_monitor(machine));
  return all;
}

}  // namespace

bool can_run(const Description& machine) {
  const Time state = periods(1, machine.clock());
  return &model_of(machine) != &poly88_model() || (state >= ShortestState && state <= LongestState);
}

bool is_for_monitor(const Description& machine) { return why_not_for_monitor(machine).empty(); }

std::string suspects_in(const Description& machine) {
  std::vector<std::string> suspects;
  for (const auto& [key, items] : show_lists(machine)) {
    for (const std::string& item : items)
      suspects.push_back(
          fmt::format("the {} {}", key.substr(0, key.size() - 1), shown_safely(item)));
  }
  for (const ShownSetting& setting : show_settings(machine)) {
    if (!setting.value.empty() && (setting.key == "board" || setting.key == "verilog"))
      suspects.push_back(shown_safely(setting.value));
  }
  if (suspects.empty()) return "";
  return "If no jumper or trimmer mends it, suspect " + alternatives(suspects) + ".";
}

}  // namespace machine_checks

std::vector<Experiment> machine_experiments(const Description& machine) {
  const std::map<std::string, decltype(&machine_experiments)> by_model = {
      {"poly88", machine_checks::poly88_experiments}, {"h88", machine_checks::h88_experiments}};
  std::vector<Experiment> experiments = by_model.at(model_of(machine).key)(machine);
  for (Experiment& checks : experiments) {
    checks = [checks,
              suspects =
                  machine_checks::advice_on_errata(machine) + machine_checks::suspects_in(machine),
              edited = !machine.edits.empty()](Findings& findings) {
      const std::vector<Check> found = run_experiments({checks}).front();
      for (const Check& check : found) {
        findings.add(check);
        // A cut or a wire may be what has moved the jumper.
        if (check.advice.empty() || edited) findings.advise(suspects);
      }
    };
  }
  return experiments;
}

}  // namespace scope88
