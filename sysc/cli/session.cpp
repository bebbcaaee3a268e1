#include "sysc/cli/session.hpp"

#include <fmt/format.h>

#include "sysc/cards/serial/tape_deck.hpp"
#include "sysc/cli/output.hpp"
#include "sysc/instruments/bus_watcher.hpp"
#include "sysc/machines/stalled_video.hpp"

namespace scope88::cli {

Plan::Plan(const MachineOptions& machine, const ScenarioOptions& options,
           const std::string& default_machine)
    : description(describe(machine, default_machine)) {
  wake_stalled_vtis_in_picture(description);
  fit_roms(description, options);
  scenario = scenario_from(options, description);
  lack = missing_rom(description, options);
}

Time Plan::settled() const {
  if (scenario.keys.empty() && !scenario.start) return description.start_up();
  return Scenario::FirstKey + scenario.key_gap * static_cast<std::int64_t>(scenario.keys.size());
}

Session::Session(Plan plan)
    : plan_(std::move(plan)),
      machine_(plan_.description),
      player_(plan_.scenario, machine_, [this] { return tick(); }) {
  machine_.on_report([](const BusReport& report) { warn(report.text); });
}

bool Session::tick() {
  if (on_tick) return on_tick() && !interrupted();
  progress_.update([this] {
    const std::chrono::duration<double> time = machine_.now();
    const TapeDeck* deck = machine_.deck();
    const bool playing = deck != nullptr && deck->playing();
    return fmt::format("{:.1f} s simulated{}", time.count(),
                       playing ? fmt::format(", tape at {:.0f}%", 100 * deck->share_played()) : "");
  });
  return !interrupted();
}

void Session::play() {
  name_roms(plan_.description);
  if (!plan_.lack.empty()) warn(plan_.lack);
  catch_interruptions();
  ending_ = player_.play();
  machine_.run_until(machine_.now());
  Progress::clear();
}

void Session::run_on(Time until, const std::function<bool()>& done) {
  if (!failed()) ending_ = player_.run_on(until, done);
  machine_.run_until(machine_.now());
}

void Session::wait_for(const std::function<bool()>& done) {
  if (!failed()) ending_ = player_.run_on(std::nullopt, done);
  machine_.run_until(machine_.now());
}

ExitStatus Session::report() const {
  if (!ending_.remark.empty()) (failed() ? inform : warn)(ending_.remark);
  return failed() ? CheckFailed : Success;
}

}  // namespace scope88::cli
