#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "models/base/input_error.hpp"
#include "models/base/quantities.hpp"
#include "sysc/cli/output.hpp"
#include "sysc/cli/session.hpp"
#include "sysc/instruments/multimeter.hpp"
#include "sysc/instruments/signature_analyser.hpp"
#include "sysc/machines/free_run.hpp"
#include "sysc/machines/rails.hpp"
#include "sysc/machines/views.hpp"

namespace scope88::cli {
namespace {

constexpr int UsualFrames = 4;
// How long to wait for a signature's gate to shut.
constexpr Time LongestGate = 1s;

Span whole_frames(Span span, Time frame) {
  if (span.length() >= frame) span.end -= span.length() % frame;
  return span;
}

// The time after which everything repeats.
Time cycle_of(const Description& machine) {
  return machine.cpu.free_run ? free_run_lap(machine) : machine.frame();
}

// A free run takes two laps, so that A15 has a whole period.
Time usual_length(const Description& machine) {
  return cycle_of(machine) * (machine.cpu.free_run ? 2 : UsualFrames);
}

Span window_of(const MeasureOptions& options, const Plan& plan) {
  const Time frame = cycle_of(plan.description);
  const std::optional<Time> end = plan.scenario.length;
  Time from = plan.settled();
  if (end && *end < from + frame) from = *end / 3;
  if (options.from) from = time_option("--from", *options.from, plan.description);
  if (end && from >= *end) throw InputError("--from", "it must come before --for");
  return whole_frames({from, end.value_or(from + usual_length(plan.description))}, frame);
}

SignatureAnalyser::Leads leads_of(const MeasureOptions& options, const SignalRegistry& registry) {
  const auto edge = [&](const char* option, const std::string& text) {
    return at_place(option, [&] { return Edge::parse(text, registry); });
  };
  const std::string start =
      options.gate_start.value_or(options.gate_stop.value_or(registry.conventions.signature_gate));
  return {edge("--sig-clock", options.gate_clock.value_or(registry.conventions.signature_clock)),
          edge("--sig-start", start), edge("--sig-stop", options.gate_stop.value_or(start))};
}

nlohmann::ordered_json json_of(const Extremes& times) {
  if (times.empty()) return nullptr;
  const auto seconds = [](Time time) { return std::chrono::duration<double>(time).count(); };
  return {{"min", seconds(times.least)}, {"max", seconds(times.most)}};
}

nlohmann::ordered_json json_of(const DcLevel& level) {
  if (!level.volts) return nullptr;
  return {{"min", level.volts->least}, {"max", level.volts->most}};
}

// What the signature analyser found on one wire.
struct Clocked {
  std::string signature;
  bool stable;
  double frequency;
};

// The table, and its JSON.
class Readings {
 public:
  Readings(bool signatures, bool free_run) : signatures_(signatures), free_run_(free_run) {
    if (signatures) rows_[0].emplace_back("Signature");
    if (free_run) rows_[0].emplace_back("At each read");
    rows_[0].emplace_back("DC level");
  }

  void add(const std::string& name, const Reading& reading, Evidence evidence, const DcLevel& level,
           const std::optional<Clocked>& clocked = {}) {
    using Json = nlohmann::ordered_json;
    Row& row = rows_.emplace_back(
        Row{name, reading.level() + std::string(reading.floats ? ", floats" : ""),
            format_hertz(reading.frequency), reading.period.text(), reading.high.text(),
            reading.low.text(), fmt::format("{:.4g}%", 100 * reading.duty), name_of(evidence)});
    Json fields = {{"signal", name},
                   {"frequency_hz", reading.frequency},
                   {"duty", reading.duty},
                   {"level", reading.level()},
                   {"floats", reading.floats},
                   {"period_s", json_of(reading.period)},
                   {"high_s", json_of(reading.high)},
                   {"low_s", json_of(reading.low)},
                   {"evidence", name_of(evidence)},
                   {"volts", level.volts ? Json(level.volts->typical) : nullptr},
                   {"volts_range", json_of(level)}};
    if (signatures_) {
      row.push_back(clocked ? clocked->signature + (clocked->stable ? "" : " unstable") : "-");
      fields["signature"] = clocked ? Json(clocked->signature) : nullptr;
      fields["signature_stable"] = clocked && clocked->stable;
    }
    if (free_run_) {
      row.push_back(clocked ? format_hertz(clocked->frequency) : "-");
      fields["clocked_frequency_hz"] = clocked ? Json(clocked->frequency) : nullptr;
    }
    row.push_back(level.text());
    list_.push_back(std::move(fields));
  }

  void add(const Rail& rail) {
    Reading steady;
    steady.duty = rail.is_high() ? 1 : 0;
    add(rail.name, steady, Evidence::Datasheet, {rail.volts});
  }

  void show(bool json) const { json ? print_json(list_) : print_table(rows_); }

 private:
  bool signatures_;
  bool free_run_;
  std::vector<Row> rows_ = {
      {"Signal", "Level", "Frequency", "Period", "High", "Low", "Duty", "Evidence"}};
  nlohmann::ordered_json list_ = nlohmann::ordered_json::array();
};

}  // namespace

ExitStatus measure(const MeasureOptions& options) {
  Plan plan(options.machine, options.scenario);
  const Time length = usual_length(plan.description);
  const bool signatures = options.signature || options.gate_clock || options.gate_start ||
                          options.gate_stop || plan.description.cpu.free_run;
  Readings readings(signatures, plan.description.cpu.free_run);
  const std::vector<Rail> rails = rails_of(plan.description);
  Texts signals;
  for (const std::string& name : options.signals) {
    const Rail* rail = rail_named(rails, name);
    rail != nullptr ? readings.add(*rail) : signals.push_back(name);
  }
  if (signals.empty()) {
    readings.show(options.json);
    return Success;
  }
  // The end of a script or a wait is not known until it comes, so the window follows it.
  const bool waits = options.scenario.script || options.scenario.until_text;
  Span window = window_of(options, plan);
  if (!waits) plan.scenario.length = window.end;

  Session session(std::move(plan));
  const std::vector<Wire> wires = wires_of(select_signals(session.signals(), signals));
  Meter meter(session.signals(), wires);
  std::optional<SignatureAnalyser> analyser;
  if (signatures) {
    analyser.emplace(session.signals(), leads_of(options, session.signals()), wires);
  }

  if (waits) {
    session.play();
    window.start = std::max(session.machine().now(), options.from ? window.start : 0ms);
    window.end = window.start + length;
  }
  meter.set_window(window);
  if (analyser) analyser->arm(window.start);
  waits ? session.run_on(window.end) : session.play();
  if (analyser && analyser->gate_length() == 0) {
    session.run_on(window.end + LongestGate, [&] { return analyser->gate_length() > 0; });
  }
  if (session.failed()) return session.report();

  const bool gated = analyser && analyser->gate_length() > 0;
  for (std::size_t index = 0; index < wires.size(); ++index) {
    const Wire& wire = wires[index];
    const Reading reading = meter.reading(index);
    std::optional<Clocked> clocked;
    if (gated)
      clocked = {analyser->signature(index), analyser->stable(index),
                 analyser->clocked_frequency(index)};
    readings.add(wire.name(), reading, wire.signal->evidence, dc_level(wire, reading), clocked);
  }
  readings.show(options.json);
  if (!options.json) {
    print(fmt::format("\nFrom {} to {}.", format_time(window.start), format_time(window.end)));
    if (analyser) print(fmt::format(" The gate held {} clocks.", analyser->gate_length()));
    print("\n");
  }
  if (analyser && !gated) warn("the signature gate did not open and shut");
  return session.report();
}

}  // namespace scope88::cli
