#include "sysc/machines/stalled_video.hpp"

#include "models/base/child_process.hpp"
#include "sysc/instruments/logic_analyser.hpp"
#include "sysc/machines/machine.hpp"

namespace scope88 {
namespace {

// Two sweeps, after two in which to start.
constexpr std::int64_t FirstClock = 260, LastClock = 520;

bool carries(Description description, const std::string& card) {
  description.take_out_user_cards();
  const Job job = [&]() -> std::string {
    Machine machine(description);
    const std::string carry = card + ".ic2.15";
    if (!machine.signals().has(carry)) return "unknown";
    const LogicAnalyser pins(machine.signals(), {carry});
    machine.run_until(periods(LastClock, description.clock()));
    return pins[carry].changes({periods(FirstClock, description.clock())}).empty() ? "" : "carries";
  };
  return !run_in_children({job}).front().empty();
}

}  // namespace

void wake_stalled_vtis_in_picture(Description& machine) {
  const bool altered =
      !machine.faults.empty() || !machine.edits.empty() || !machine.cpu.board.empty();
  for (VtiSettings& vti : machine.vtis) {
    if (vti.power_on == VtiPowerOn::Auto && (altered || !vti.board.empty()) &&
        !carries(machine, vti.name)) {
      vti.power_on = VtiPowerOn::Picture;
    }
  }
}

}  // namespace scope88
