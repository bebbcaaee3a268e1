#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "models/base/quantities.hpp"
#include "models/base/strings.hpp"
#include "sysc/cli/captures.hpp"
#include "sysc/cli/output.hpp"
#include "sysc/cli/session.hpp"
#include "sysc/instruments/wire_recorder.hpp"
#include "sysc/repair/comparison/channel_map.hpp"
#include "sysc/repair/comparison/overlay.hpp"

namespace scope88::cli {
namespace {

constexpr Time LongestCapture = 10s;
// For a file that does not show its rate.
constexpr Time UsualSamplePeriod = 25ns;
// The model's gates have none.
constexpr Time GateDelays = 50ns;
constexpr std::array<const char*, 3> VerdictNames = {"agrees", "too-fast", "differs"};

Capture read_for(const CompareOptions& options, const SignalRegistry& registry) {
  CaptureOptions reading = capture_options(options);
  reading.uses = at_place("--map", [&] { return channel_filter(options.mappings, registry); });
  reading.length = std::min(reading.length, LongestCapture + Time{1});
  Capture found = read_capture(options.capture, reading);
  if (found.length <= LongestCapture) return found;
  throw InputError(
      options.capture,
      "it is too long, and the limit is 10 s; take a part with --skip and --length, or give "
      "--timescale if its unit is wrong. --list shows its length");
}

std::vector<ClippedChannel> clip_channels(const CompareOptions& options, const Capture& found,
                                          const SignalRegistry& registry) {
  Texts unknown;
  std::vector<ClippedChannel> clipped =
      at_place("--map", [&] { return map_channels(found, options.mappings, registry, unknown); });
  const std::size_t count = unknown.size();
  unknown.resize(std::min<std::size_t>(count, 16));
  for (std::string& name : unknown) name = in_quotes(name);
  const std::string names =
      fmt::format("{}{}", fmt::join(unknown, ", "), count > unknown.size() ? "..." : "");
  if (clipped.empty()) {
    throw InputError(options.capture, "no channel is named for a signal; use --map CHANNEL=SIGNAL" +
                                          (count > 0 ? " for " + names : ""));
  }
  for (const auto& [channel, wire, guessed] : clipped) {
    if (guessed)
      inform(fmt::format("{} is taken for {}; --map gives it another signal, or none",
                         in_quotes(channel->name), wire.name()));
  }
  if (count > 0) warn("not compared, for want of --map CHANNEL=SIGNAL: " + names);
  return clipped;
}

class Outcome {
 public:
  Outcome(const Capture& found, const std::vector<ClippedChannel>& clipped,
          const Comparison& comparison, const Description& machine)
      : capture_(found),
        clipped_(clipped),
        comparison_(comparison),
        machine_(machine),
        alignment_(align(comparison)) {
    for (const Pairing& channel : comparison.channels) {
      const Verdict& verdict = verdicts_.emplace_back(judge(comparison, channel, alignment_));
      if (verdict.kind == Verdict::Agrees && verdict.model_edges > 0) anchored_ = true;
      if (verdict.divergence &&
          (!first_ || verdict.divergence->start < verdicts_[*first_].divergence->start)) {
        first_ = verdicts_.size() - 1;
      }
    }
  }

  [[nodiscard]] bool differs() const { return first_.has_value(); }

  [[nodiscard]] Time offset() const { return alignment_.offset; }
  [[nodiscard]] Texts differing() const {
    Texts names;
    for (std::size_t index = 0; index < verdicts_.size(); ++index) {
      if (verdicts_[index].divergence) names.push_back(clipped_[index].wire.name());
    }
    return names;
  }

  // Whether all that differs is on the CPU or its bus, and is no clock.
  [[nodiscard]] bool differs_only_by_program() const {
    const auto clocks =
        static_cast<std::size_t>(comparison_.run.length() / periods(1, machine_.clock()));
    for (std::size_t index = 0; index < verdicts_.size(); ++index) {
      const std::string& name = clipped_[index].wire.signal->name;
      const bool steady = comparison_.channels[index].model->edges.size() > clocks * 3 / 2;
      const bool follows = name == "vti.video" ||
                           (!steady && (starts_with(name, "s100.") || starts_with(name, "cpu.")));
      // No monitor stops the machine's cycles.
      const bool stopped = (name == "s100.psync" || name == "cpu.sync") &&
                           clipped_[index].channel->wave.edges.empty();
      if (verdicts_[index].divergence && (!follows || stopped)) return false;
    }
    return differs();
  }

  [[nodiscard]] std::string picture() const {
    Texts names;
    for (const ClippedChannel& channel : clipped_) names.push_back(channel.wire.name());
    return overlay(comparison_, alignment_, verdicts_, names, capture_.origin, first_);
  }

  [[nodiscard]] nlohmann::ordered_json json() const {
    using Json = nlohmann::ordered_json;
    auto list = Json::array();
    for (std::size_t index = 0; index < verdicts_.size(); ++index) {
      const Verdict& verdict = verdicts_[index];
      const std::string name = clipped_[index].wire.name();
      const std::string reading = reading_of(comparison_, comparison_.channels[index], alignment_,
                                             verdict, machine_.frame());
      list.push_back(
          {{"channel", clipped_[index].channel->name},
           {"signal", name},
           {"verdict", VerdictNames.at(verdict.kind)},
           {"finding", finding(index)},
           {"first_divergence_s",
            verdict.divergence ? Json(in_seconds(capture_.origin + verdict.divergence->start))
                               : nullptr},
           {"edges", clipped_[index].channel->wave.edges.size()},
           {"model_edges", verdict.model_edges},
           {"glitches", verdict.glitches},
           {"seen", reading.empty() ? nullptr : Json(fmt::format("{}={}", name, reading))},
           {"evidence", name_of(clipped_[index].wire.signal->evidence)},
           {"model_start_s", in_seconds(alignment_.offset)},
           {"clock_error", 1 / alignment_.scale - 1},
           {"tolerance_s", in_seconds(comparison_.tolerance)}});
    }
    return list;
  }

  void print_text() const {
    std::vector<Row> rows = {{"Channel", "Signal", "Verdict", "Edges", "Evidence", "Finding"}};
    for (std::size_t index = 0; index < verdicts_.size(); ++index) {
      const Capture::Channel* channel = clipped_[index].channel;
      const Wire& wire = clipped_[index].wire;
      const std::string quoted = in_quotes(channel->name);
      rows.push_back({quoted.substr(1, quoted.size() - 2), wire.name(),
                      VerdictNames.at(verdicts_[index].kind),
                      std::to_string(channel->wave.edges.size()), name_of(wire.signal->evidence),
                      finding(index)});
    }
    print_table(rows);
    print("\n");
    std::string summary =
        fmt::format("The capture lasts {}. Differences up to {} are forgiven.\n",
                    format_time(capture_.length), format_time(comparison_.tolerance));
    summary +=
        anchored_ ? fmt::format("It fits the model from {}, with times {:+.3f}% off the model's.\n",
                                signed_time(alignment_.offset), 100 / alignment_.scale - 100)
                  : "No channel both moves and agrees, so the alignment is a guess. Check the "
                    "jumpers, and that the sample rate is right to 0.25%.\n";
    print(summary);
    if (!machine_.vtis.empty() && capture_.length < machine_.frame())
      print("It is shorter than a frame, so part of the frame is unchecked.\n");
    const bool unjudged =
        std::any_of(verdicts_.begin(), verdicts_.end(),
                    [](const Verdict& verdict) { return verdict.kind == Verdict::TooFast; });
    if (!first_)
      return print(unjudged ? "No divergence, but not every channel could be judged.\n"
                            : "No divergence.\n");
    const Span span = *verdicts_[*first_].divergence;
    const bool high = clipped_[*first_].channel->wave.at(span.middle());
    print(fmt::format("First divergence: {} at {} is {} for {} where the model is {}.\n",
                      clipped_[*first_].wire.name(), signed_time(capture_.origin + span.start),
                      high ? "high" : "low", format_time(span.length()), high ? "low" : "high"));
    if (span.start == Time::zero())
      print("That is the capture's start, so it need not be the cause.\n");
    Texts stuck;
    for (std::size_t index = 0; index < verdicts_.size(); ++index) {
      if (stuck_level(index)) stuck.push_back(clipped_[index].wire.name());
    }
    if (!stuck.empty())
      print(fmt::format("Look first at what is stuck: {}.\n", fmt::join(stuck, ", ")));
    print(
        "Pins that follow the screen, program or trimmers agree only if the model has the same.\n");
  }

 private:
  [[nodiscard]] std::optional<bool> stuck_level(std::size_t index) const {
    return verdicts_[index].divergence ? resting_level(comparison_, comparison_.channels[index])
                                       : std::nullopt;
  }

  [[nodiscard]] std::string finding(std::size_t index) const {
    const Verdict& verdict = verdicts_[index];
    const Capture::Channel& channel = *clipped_[index].channel;
    std::string text;
    if (verdict.kind == Verdict::TooFast) {
      text = "its pulses are too short to judge at this sample rate";
    } else if (const std::optional<bool> level = stuck_level(index)) {
      text = *level ? "stuck high" : "stuck low";
    } else if (channel.wave.edges.empty()) {
      text = channel.wave.first ? "always high" : "always low";
    } else if (!verdict.divergence) {
      text = "edges within " + format_time(verdict.worst_skew);
      if (verdict.glitches > 0) text += fmt::format("; glitches: {}", verdict.glitches);
    } else if (verdict.wrong_share == 0) {
      text = fmt::format("its short pulses should make {} edges", verdict.model_edges);
    } else if (verdict.wrong_share > 0.98) {
      text = "inverted";
    } else {
      text = fmt::format("wrong for {:.3g}% of the time, first at {}", 100 * verdict.wrong_share,
                         signed_time(capture_.origin + verdict.divergence->start));
    }
    if (channel.volts)
      text += fmt::format("; {:.2f} to {:.2f} V", channel.volts->first, channel.volts->second);
    return text;
  }

  const Capture& capture_;
  const std::vector<ClippedChannel>& clipped_;
  const Comparison& comparison_;
  const Description& machine_;
  Alignment alignment_;
  std::vector<Verdict> verdicts_;
  std::optional<std::size_t> first_;  // the channel that diverges first
  bool anchored_ = false;
};

std::string advice_on_rom(const CompareOptions& options, const Outcome& outcome,
                          const Description& machine) {
  if (!options.scenario.roms.empty() || options.scenario.start ||
      !outcome.differs_only_by_program())
    return "";
  return fmt::format(
      "All that differs follows the program, and the model ran {}. A sound board with another ROM "
      "would differ too: give its ROM with --rom 1=FILE.",
      machine.roms()[0].empty() ? "with no ROM" : "scope88's own monitor");
}

}  // namespace

ExitStatus compare(const CompareOptions& options) {
  if (options.list) return list_capture(options);
  Plan plan(options.machine, options.scenario);
  const Description machine = plan.description;
  const Time settled = plan.settled();
  const std::optional<Time> end = plan.scenario.length;
  Session session(std::move(plan));
  const Capture found = read_for(options, session.signals());
  std::optional<OutputFile> picture;
  if (options.output) {
    if (*options.output != "-" && extension_of(*options.output) != "svg")
      throw InputError(*options.output, "the overlay is drawn as .svg");
    picture.emplace(*options.output);
  }

  Comparison comparison{
      {}, found.length, {}, settled, found.sample_period.value_or(UsualSamplePeriod), {}};
  comparison.tolerance = options.tolerance ? time_option("--tolerance", *options.tolerance, machine)
                                           : 2 * comparison.sample_period + GateDelays;
  comparison.tolerance = std::clamp<Time>(comparison.tolerance, Time{1}, LongestCapture);
  if (options.from) comparison.run.start = time_option("--from", *options.from, machine);
  comparison.preferred = std::max(comparison.preferred, comparison.run.start);
  const Time room = found.length + found.length / 100 + 8 * machine.frame();
  if (end && *end - comparison.run.start < found.length - found.length / 100) {
    throw InputError("--for",
                     "the run must be as long as the capture, " + format_time(found.length));
  }

  const std::vector<ClippedChannel> clipped = clip_channels(options, found, session.signals());
  std::vector<Wire> wires;
  wires.reserve(clipped.size());
  for (const ClippedChannel& channel : clipped) wires.push_back(channel.wire);
  const WireRecorder recorder(session.signals(), wires, comparison.run.start);
  session.play();
  if (!end)
    session.run_on(std::max(session.machine().now(), comparison.preferred) + room,
                   [&] { return recorder.full(); });
  if (session.failed()) return session.report();
  if (recorder.full()) {
    throw InputError(options.capture,
                     fmt::format("the model's side has more than the limit of {} edges; leave fast "
                                 "channels out with --map CHANNEL=none, or give --from",
                                 MostCaptureEdges));
  }
  comparison.run.end = session.machine().now();
  for (const ClippedChannel& channel : clipped) {
    comparison.channels.push_back({&channel.channel->wave, &recorder[comparison.channels.size()]});
  }

  const Outcome outcome(found, clipped, comparison, machine);
  if (options.output != "-") options.json ? print_json(outcome.json()) : outcome.print_text();
  if (const std::string advice = advice_on_rom(options, outcome, machine); !advice.empty())
    options.json || options.output == "-" ? inform(advice) : print(advice + "\n");
  // A board that has stalled may look just like one that is still starting.
  if (!options.from && outcome.offset() < machine.start_up() &&
      comparison.run.end - machine.start_up() >= found.length) {
    Comparison running = comparison;
    running.run.start = machine.start_up();
    const Texts differing = Outcome(found, clipped, running, machine).differing();
    if (!differing.empty() && differing != outcome.differing()) {
      warn(fmt::format(
          "this verdict holds only for a capture made just after reset. A running machine "
          "differs from it at {}; --from {}ms compares it with one",
          fmt::join(differing, ", "), machine.start_up() / 1ms));
    }
  }
  if (picture) {
    picture->write(outcome.picture() + "\n");
    save(*picture);
  }
  return outcome.differs() ? CheckFailed : session.report();
}

}  // namespace scope88::cli
