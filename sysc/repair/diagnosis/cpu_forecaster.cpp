#include "sysc/repair/diagnosis/cpu_forecaster.hpp"

#include <algorithm>

#include "models/base/signature.hpp"
#include "models/chips/parts/i8080.hpp"
#include "sysc/bus/s100_bus.hpp"
#include "sysc/instruments/meter.hpp"
#include "sysc/repair/diagnosis/cpu_trials.hpp"

namespace scope88::diagnosis {
namespace {

// The first three are as the trials went. In a free run there are only the first and the last.
enum Scene : std::size_t { AsRunning, AsZeroed, AsNoisy, OtherMonitor, Astray };

constexpr std::pair<float, float> BusyDuties = {0.15F, 0.85F};
double in_four_digits(double rate) {
  const double unit = std::pow(10, std::floor(std::log10(std::max(rate, 1.0))) - 3);
  return std::round(rate / unit) * unit;
}

}  // namespace

CpuForecaster::CpuForecaster(const Casebook& book)
    : effects(book),
      strays(book, effects),
      card_(book.map.card(Cpu)),
      trials_(book.of(Cpu)),
      free_run_(book.map.machine.cpu.free_run),
      knows_rom_(book.map.knows_rom) {
  for (const CardMap::Net& net : card_.nets) {
    const std::vector<Point>& points = card_.netlist.nodes()[net.node].points;
    const std::optional<Lines> line = net.bus_pin != 0 ? s100::line_at(net.bus_pin) : std::nullopt;
    const bool stored = free_run_ && line && line->high_in(s100::DataIn.mask());
    from_outside_.push_back(stored || (!card_.pins[net.pins[0]].drives && !net.tie &&
                                       std::any_of(points.begin(), points.end(), [](Point point) {
                                         return point >= Board::cable_pin(1) &&
                                                point <= Board::lead(Board::Leads);
                                       })));
  }
  for (const NetTrial& net : trials_[0][Running].nets) {
    if (net.rate >= TickRates && (loop_rate_ == 0 || net.rate < loop_rate_)) loop_rate_ = net.rate;
  }
}

const NetTrial& CpuForecaster::good(std::size_t net) const { return trials_[0][Running].nets[net]; }

bool CpuForecaster::is_idle(std::size_t fault, std::size_t scene) const {
  return scene == OtherMonitor ||
         (scene == AsRunning && trials_[fault][Running].summary.strayed == 0);
}

Forecaster::Weights CpuForecaster::scenes_of(const Story& story) const {
  const CpuEffects::Facts& facts = effects.of(story.fault);
  const std::size_t trials = trials_[story.fault].size();
  const bool survives = trials_[story.fault][Running].summary.strayed == 0;
  if (free_run_ && facts.stops_cpu) return {1};
  if (free_run_)
    return {survives ? 1 : 0.2, 0, 0, 0, facts.reaches_cpu ? (survives ? 0.2 : 0.8) : 0};
  if (facts.stops_cpu) return {0.2, trials > ZeroedStart ? 0.4 : 0, trials > NoisyStart ? 0.4 : 0};
  // A stray that goes one way whatever RAM held will do so on a real board, if it has that ROM.
  if (facts.strays_one_way) {
    const double astray = knows_rom_ ? 0.06 : 0.3;
    return {0.05, 0.45 - astray / 2, 0.45 - astray / 2, survives ? 0.04 : 0, astray};
  }
  if (trials > ZeroedStart)
    return {0.05, 0.15, trials > NoisyStart ? 0.1 : 0, survives ? 0.04 : 0, 0.7};
  if (!survives) return {0.4, 0, 0, 0.05, 0.55};
  return facts.reaches_cpu ? Weights{0.45, 0, 0, 0.45, 0.1} : Weights{0.5, 0, 0, 0.5, 0};
}

Forecast CpuForecaster::forecast(const Story& story, std::size_t scene, std::size_t slot) const {
  const std::size_t fault = story.fault;
  const std::size_t net = card_.net_in_slot(fault, slot);
  const NetTrial& exercised = trials_[fault][Exercised].nets[slot];
  if (from_outside_[net]) return Forecast::anything();
  if (free_run_) return of_free_run(fault, scene, slot);

  const auto done = effects.on(fault, slot);
  if (done == CpuEffects::Untouched && strays.habits(net).fixed) {
    Forecast made = Forecast::as_tried(good(net));
    made.unlike_good = 0;
    return made;
  }
  const Trial& trial = trials_[fault][scene == AsZeroed  ? ZeroedStart
                                      : scene == AsNoisy ? NoisyStart
                                                         : Running];
  if (done == CpuEffects::Pinned && !trial.nets[slot].moves()) {
    // A latch whose clock has stopped keeps what it had.
    Forecast made = Forecast::at_rest(exercised.state).with(0.04F, Forecast::anything());
    if (!trial.nets[slot].looks_like(exercised)) made = made.with(0.5F, resting(exercised, true));
    made.unlike_good = 1;
    return made;
  }
  const bool idle = is_idle(fault, scene);
  if (const std::optional<Forecast> echo = of_same_wave(fault, slot))
    return idle ? *echo : echo->with(0.08F, strays.usually(net));
  if (idle) return of_idle(fault, slot, scene == AsRunning);
  if (scene != Astray) return strays.as_in(trial, slot, net);
  const Forecast made = strays.likely(net);
  return done == CpuEffects::Untouched ? made : made.with(0.15F, Forecast::anything());
}

// Monitor 4.0 waits for a key in the same loop as ours, but at another address.
Forecast CpuForecaster::of_idle(std::size_t fault, std::size_t slot, bool same_rom) const {
  const NetTrial& net = trials_[fault][Running].nets[slot];
  const std::size_t own = card_.net_in_slot(fault, slot);
  const bool changed = effects.on(fault, slot) != CpuEffects::Untouched;
  if (net.has(NetTrial::Oscillation)) return Forecast::anything();
  Forecast made = as_counted(net);
  if (!net.moves()) {
    made = made.with(same_rom ? 0.02F : 0.08F, Forecast::any_rate());
    (net.state == NetTrial::Low ? made.most_duty : made.least_duty) = 0.5F;
    if (strays.habits(own).rests_otherwise && !same_rom)
      made = made.with(0.02F, resting(net, true));
  } else {
    made = made.with(same_rom ? 0.05F : 0.45F, Forecast::any_rate());
    made.tooth = same_rom ? 0 : loop_rate_;
    const bool mid_duty = good(own).duty > BusyDuties.first && good(own).duty < BusyDuties.second;
    if (strays.habits(own).always_busy && mid_duty && !changed)
      std::tie(made.least_duty, made.most_duty) = BusyDuties;
    // A logic probe may miss a few pulses at each tick.
    if (net.rate < TickRates) made = made.with(0.05F, resting(net));
  }
  return changed ? made.with(same_rom ? 0.03F : 0.25F, Forecast::anything()) : made;
}

// A buffer's two sides read alike under any program, and so do two nets that are bridged.
std::optional<Forecast> CpuForecaster::of_same_wave(std::size_t fault, std::size_t slot) const {
  const std::vector<NetTrial>& nets = trials_[fault][Exercised].nets;
  const NetTrial& net = nets[slot];
  const CardMap::Fault& broken = card_.faults[fault];
  for (const Clue& clue : strays.clues()) {
    const CardMap::Place& place = clue.probe.value().place;
    const bool lifted = broken.kind == CardMap::Fault::Open && place.pin == broken.pin;
    const NetTrial& read = lifted ? nets.back() : nets[place.net];
    if (!net.moves() || !read.moves() || read.signature != net.signature ||
        std::abs(read.rate - net.rate) > net.rate / 50) {
      continue;
    }
    Forecast made = Forecast::echo(clue);
    if ((read.duty < 0.5F) != (net.duty < 0.5F)) std::swap(made.low, made.high);
    // A slow count may be out by an edge.
    return clue.kind == Clue::Frequency ? made.with(0.03F, Forecast::any_rate()) : made;
  }
  return std::nullopt;
}

Forecast CpuForecaster::of_free_run(std::size_t fault, std::size_t scene, std::size_t slot) const {
  const std::size_t net = card_.net_in_slot(fault, slot);
  const auto done = effects.on(fault, slot);
  const Trial& lap = trials_[0][Running];
  const bool counts = scene == AsRunning && !effects.of(fault).stops_cpu;
  const bool gated =
      counts && effects.on(fault, effects.net_at(I8080Chip::Dbin)) == CpuEffects::Untouched &&
      effects.on(fault, effects.net_at(I8080Chip::Address.bit(15))) == CpuEffects::Untouched;
  Forecast made;
  if (done == CpuEffects::Pinned) {
    made = Forecast::at_rest(trials_[fault][Exercised].nets[slot].state)
               .with(0.04F, Forecast::anything());
    made.unlike_good = 1;
  } else if (done == CpuEffects::Untouched && (counts || strays.habits(net).fixed)) {
    // What the 8080 shows between fetches depends on a register that reset does not clear.
    made = Forecast::as_tried(good(net));
    made.duty = Forecast::None;
    made.unlike_good = 0;
    // The mains are out of step with the gate.
    const bool repeats = !good(net).moves() || good(net).rate > 1000;
    if (gated && repeats) made.signature = good(net).signature;
  } else if (const std::optional<Forecast> echo = of_same_wave(fault, slot)) {
    made = echo->with(0.08F, Forecast::anything());
  } else if (effects.of(fault).stops_cpu) {
    made = strays.as_in(trials_[fault][Running], slot, net);
  } else {
    made = Forecast::as_tried(good(net)).with(0.75F, Forecast::anything());
  }
  if (gated) made.high_signature = signature_of_high(lap.summary.gate);
  return made;
}

// A screen that the monitor has not cleared shows what power left there, which may be nothing.
double CpuForecaster::symptom_fit(std::size_t fault, Symptom symptom) const {
  if (free_run_) return symptom == Normal || symptom == Wrong || symptom == Blank ? 1 : 0;
  if (symptom == NoSync || symptom == Rolling) return 0;
  if (effects.spoils_screen(fault)) return symptom == Normal ? 0.02 : symptom <= Blank ? 1 : 0.1;
  if (symptom == Normal) return 1;
  return effects.makes_it_stray(fault) ? 0.3 : effects.of(fault).reaches_cpu ? 0.02 : 0;
}

bool CpuForecaster::has_known_duty(std::size_t net) const {
  if (from_outside_[net]) return false;
  return strays.habits(net).fixed || !good(net).moves() || (knows_rom_ && !free_run_);
}

std::string CpuForecaster::good_reading(std::size_t net) const {
  const NetTrial& sound = good(net);
  std::string level = level_of(sound);
  if (from_outside_[net]) return "a level that depends on the other cards";
  if (free_run_ && sound.rate > 1000 && !strays.habits(net).fixed)
    return format_hertz(sound.rate) + ", signature " + Signature{sound.signature}.text();
  if (free_run_ || strays.habits(net).fixed)
    return sound.moves() ? format_hertz(in_four_digits(sound.rate)) : level;
  if (!sound.moves()) return level + " while the monitor waits for a key";
  const std::string rate = sound.rate < TickRates
                               ? "a few pulses at each tick of the clock"
                               : "about " + format_hertz(std::round(sound.rate / 1000) * 1000);
  if (knows_rom_) return rate + " while the monitor waits for a key";
  return "toggling, at a rate that depends on the monitor: " + rate + " with ours";
}

}  // namespace scope88::diagnosis
