// The whole machine at once: our monitor starts from power-on, and takes a key.
#include "sysc/machines/monitor.hpp"
#include "sysc/checks/machine/machine_checks.hpp"
#include "sysc/instruments/tv.hpp"
#include "sysc/machines/user_cards.hpp"

namespace scope88::machine_checks {
namespace {

// Our monitor needs about half of this to clear the screen.
constexpr std::int64_t ClocksToClear = 100'000;

}  // namespace

void check_monitor(const Description& machine, Findings& findings) {
  const std::optional<unsigned> screen = screen_address(machine);
  if (!screen || !takes_keys(machine))
    return findings.leave_out("front-panel", "no card has a keyboard port");
  if (machine.vtis.empty() && *screen != VtiSettings().base)
    return findings.leave_out("front-panel", "our monitor finds a user's video card only at F800");
  Description fitted = machine;
  fit_own_monitor(fitted);
  Bench bench(fitted, OwnProgram(), {});
  Tv tv;
  if (Sketchpad::wanted) tv.connect(bench.machine().signals(), card_on_tv(machine).value());
  const unsigned first = (machine.vtis.empty() ? VtiSettings() : machine.vtis[0]).base;
  findings.check(
      "front-panel", "Monitor 4.0, B", "Control-Z brings up the front panel", [&]() -> Outcome {
        bench.run_clocks(ClocksToClear);
        bench.machine().type(0x1A, bench.now());
        bench.run_clocks(ClocksToClear);
        std::string text;
        for (unsigned offset = 0; offset < 2; ++offset)
          text += static_cast<char>(
              bench.machine().peek(static_cast<std::uint16_t>(first + offset)) ^ 0x80);
        if (Sketchpad::wanted) bench.machine().run_for(200ms);
        return {text == "PC",
                text == "PC" ? "our monitor starts, and shows it" : "our monitor does not show it"};
      });
  findings.advise(advice_on_key_line(machine));
  illustrate(findings, tv);
}

}  // namespace scope88::machine_checks
