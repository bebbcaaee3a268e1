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

// The chance that a real stray is like none that we simulated.
constexpr double UnknownStray = 0.4;
// Strays have much the same rates, so a chance match is likelier than it would be at any rate.
constexpr float StrayDensity = 1.0F / 25;
// A net that is slower than this moves only at the clock's ticks, and is counted only roughly.
constexpr float TickRates = 8000, MainsRates = 60;
constexpr std::pair<float, float> BusyDuties = {0.15F, 0.85F};
// One edge in the trial's window.
constexpr float OneEdge = 400;

Forecast as_counted(const NetTrial& net) {
  if (!net.moves() || net.rate >= TickRates) return Forecast::as_tried(net, 1.5F * OneEdge);
  Forecast made = Forecast::between(net.rate / 1.4F - 20, net.rate * 1.4F + 40, 0.7F);
  // Pulses at each tick are brief, but the mains' own wave is high for as long as it is low.
  made.duty = net.rate > 2 * MainsRates ? net.duty : Forecast::None;
  return made;
}

Forecast as_roughly_counted(const NetTrial& net) {
  const Forecast made = net.moves() ? Forecast::between(net.rate / 3, net.rate * 3 + 100, 1)
                                    : Forecast::at_rest(net.state);
  return made.with(0.25F, Forecast::anything());
}

double in_four_digits(double rate) {
  const double unit = std::pow(10, std::floor(std::log10(std::max(rate, 1.0))) - 3);
  return std::round(rate / unit) * unit;
}

// On all but a few nets.
bool alike(const Trial& first, const Trial& second) {
  std::size_t unlike = 0;
  for (std::size_t net = 0; net < first.nets.size(); ++net) {
    const NetTrial& there = first.nets[net];
    const bool same = there.looks_like(second.nets[net]) &&
                      std::abs(there.rate - second.nets[net].rate) <= there.rate / 20 + 2 * OneEdge;
    unlike += same ? 0 : 1;
  }
  return unlike * 20 < first.nets.size();
}

Forecast resting(const NetTrial& net, bool opposite = false) {
  return Forecast::at_rest((net.duty < 0.5F) != opposite ? NetTrial::Low : NetTrial::High);
}

// Of a weighted crowd of trials, the shares at each level and in one band of rates. That is the
// commonest, unless a rate is `wanted`.
Forecast of_crowd(const std::vector<std::pair<const NetTrial*, double>>& crowd,
                  std::optional<double> wanted) {
  std::array<double, 3> shares{};
  std::map<long, std::pair<double, const NetTrial*>> by_rate;
  bool afloat = false;
  for (const auto& [net, weight] : crowd) {
    shares.at(net->moves() ? 2 : net->state == NetTrial::Low ? 0 : 1) += weight;
    afloat = afloat || net->state == NetTrial::Floating;
    if (!net->moves() || wanted) continue;
    auto& band = by_rate[std::lround(std::log(net->rate + 1) / CounterTolerance)];
    band = {band.first + weight, net};
  }
  const double total = shares[0] + shares[1] + shares[2];
  if (total <= 0) return Forecast::anything();
  const auto lighter = [](const auto& a, const auto& b) { return a.second.first < b.second.first; };
  if (!by_rate.empty())
    wanted = std::max_element(by_rate.begin(), by_rate.end(), lighter)->second.second->rate;

  const auto rate = static_cast<float>(wanted.value_or(0));
  Forecast made = as_counted({rate, Forecast::None, 0, NetTrial::Toggling});
  double within = 0;
  for (const auto& [net, weight] : crowd) {
    if (net->moves() && net->rate >= made.least - 1 && net->rate <= made.most) within += weight;
  }
  made.low = static_cast<float>(shares[0] / total);
  made.high = static_cast<float>(shares[1] / total);
  made.banded = static_cast<float>(within / total);
  made.moving = std::max(0.0F, static_cast<float>((shares[2] - within) / total));
  made.afloat = afloat;
  return made;
}

}  // namespace

CpuForecaster::CpuForecaster(const Casebook& book)
    : card_(book.map.card(Cpu)),
      trials_(book.of(Cpu)),
      free_run_(book.map.machine.cpu.free_run),
      knows_rom_(book.map.knows_rom),
      sync_(net_at(I8080Chip::Sync)),
      likely_(card_.nets.size()),
      usually_(card_.nets.size()) {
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
  find_facts();
  gather_strays();
}

std::size_t CpuForecaster::net_at(Lines cpu_pin) const {
  const BoardPart& cpu = card_.board.parts[card_.board.part_of_type("8080A").value()];
  return card_.net_at(cpu.pin_at_bit(static_cast<std::size_t>(cpu_pin.first))).value();
}

std::size_t CpuForecaster::net_of(std::size_t fault, std::size_t slot) const {
  return slot < card_.nets.size() ? slot : card_.pins[card_.faults[fault].pin].net;
}

const NetTrial& CpuForecaster::good(std::size_t net) const { return trials_[0][Running].nets[net]; }

const Trial& CpuForecaster::from_power_on(std::size_t fault) const {
  return trials_[fault][trials_[fault].size() > ZeroedStart ? ZeroedStart : Running];
}

bool CpuForecaster::makes_it_stray(std::size_t fault) const {
  return from_power_on(fault).summary.strayed != 0;
}

bool CpuForecaster::is_idle(std::size_t fault, std::size_t scene) const {
  return scene == OtherMonitor ||
         (scene == AsRunning && trials_[fault][Running].summary.strayed == 0);
}

bool CpuForecaster::spoils_screen(std::size_t fault) const {
  return trials_[fault][Running].summary.hash != 0;
}

void CpuForecaster::find_facts() {
  using Pins = I8080Chip;
  const std::string& cpu = card_.pins[card_.nets[sync_].pins[0]].chip;
  const std::array controls = {net_at(Pins::Phi1), net_at(Pins::Phi2), net_at(Pins::Ready),
                               net_at(Pins::Reset), net_at(Pins::Hold)};
  for (std::size_t fault = 0; fault < trials_.size(); ++fault) {
    Facts& facts = facts_.emplace_back();
    for (const NetTrial& net : trials_[fault][Exercised].nets) {
      const NetTrial& sound = trials_[0][Exercised].nets[net_of(fault, facts.effects.size())];
      const bool same = net.looks_like(sound) && net.rate == sound.rate && net.duty == sound.duty;
      // The 8224's clocks follow none of its inputs, so no loop reaches them unless it is on them.
      const std::size_t own = net_of(fault, facts.effects.size());
      const auto& bridges = card_.faults[fault].bridges;
      const bool spared = good(own).rate > 1.2F * good(sync_).rate &&
                          (bridges.empty() || (card_.pins[bridges[0].first].net != own &&
                                               card_.pins[bridges[0].second].net != own));
      facts.effects.push_back(net.has(NetTrial::Oscillation) ? (spared ? Untouched : Changed)
                              : same                         ? Untouched
                              : net.moves()                  ? Changed
                                                             : Pinned);
    }
    const CardMap::Fault& broken = card_.faults[fault];
    const CardMap::Pin& own = card_.pins[broken.pin];
    const bool lifted = broken.kind == CardMap::Fault::Open && own.chip == cpu;
    for (const CardMap::Pin& pin : card_.pins) {
      if (pin.chip != cpu || (facts.effects[pin.net] == Untouched && !(lifted && &pin == &own)))
        continue;
      facts.reaches_cpu = true;
      facts.reaches_control =
          facts.reaches_control || std::count(controls.begin(), controls.end(), pin.net) != 0;
    }
    facts.strays_one_way = trials_[fault].size() > NoisyStart &&
                           alike(trials_[fault][ZeroedStart], trials_[fault][NoisyStart]);
    facts.stops_cpu = facts.reaches_control &&
                      std::none_of(trials_[fault].begin() + Running, trials_[fault].end(),
                                   [&](const Trial& trial) { return trial.nets[sync_].moves(); });
  }
}

void CpuForecaster::gather_strays() {
  for (std::size_t fault = 1; fault < trials_.size() && !free_run_; ++fault) {
    for (const Trial& trial : trials_[fault]) {
      const bool given_up =
          std::any_of(trial.nets.begin(), trial.nets.end(),
                      [](const NetTrial& net) { return net.has(NetTrial::Oscillation); });
      if (trial.summary.strayed != 0 && !facts_[fault].stops_cpu && !given_up)
        strays_.push_back({fault, &trial, 1});
    }
  }
  strays_.push_back({0, &trials_[0][Running], 1 + static_cast<double>(strays_.size()) / 20});
  unknown_weight_ = static_cast<double>(strays_.size()) * UnknownStray / (1 - UnknownStray);
  unknown_share_ = UnknownStray;

  for (std::size_t net = 0; net < card_.nets.size(); ++net) {
    const NetTrial& sound = good(net);
    const NetTrial& exercised = trials_[0][Exercised].nets[net];
    const Forecast crowd = of_strays(net, &Stray::weight);
    const bool unanimous = std::max({crowd.low, crowd.high, crowd.banded}) > 0.999F;
    // A clock runs at its own rate even while the 8080 is exercised, and a level stays put.
    const bool fixed = sound.looks_like(exercised) &&
                       std::abs(exercised.rate - sound.rate) <= sound.rate / 100 &&
                       (free_run_ || unanimous);
    follows_program_.push_back(free_run_ ? !fixed : !unanimous);
    same_under_any_program_.push_back(fixed);
    always_busy_.push_back(sound.duty > BusyDuties.first && sound.duty < BusyDuties.second &&
                           std::all_of(strays_.begin(), strays_.end(), [&](const Stray& each) {
                             return effect(each.fault, net) != Untouched ||
                                    !each.trial->nets[sync_].moves() ||
                                    each.trial->nets[net].rate >= TickRates;
                           }));
    seen_at_other_level_.push_back(
        std::any_of(strays_.begin(), strays_.end(), [&](const Stray& each) {
          const NetTrial& there = each.trial->nets[net];
          return effect(each.fault, net) == Untouched && each.trial->nets[sync_].moves() &&
                 !there.moves() && !there.looks_like(sound);
        }));
  }
}

// A net that a stray's own fault has changed tells nothing of other cards.
Forecast CpuForecaster::of_strays(std::size_t net, double Stray::*weight,
                                  std::optional<double> rate) const {
  std::vector<std::pair<const NetTrial*, double>> crowd;
  crowd.reserve(strays_.size());
  for (const Stray& stray : strays_) {
    if (effect(stray.fault, net) == Untouched && stray.*weight > 1e-6)
      crowd.emplace_back(&stray.trial->nets[net], stray.*weight);
  }
  return of_crowd(crowd, rate);
}

const Forecast& CpuForecaster::likely(std::size_t net) const {
  std::optional<Forecast>& known = likely_[net];
  return known ? *known : known.emplace(of_strays(net, &Stray::weight));
}

const Forecast& CpuForecaster::usually(std::size_t net) const {
  std::optional<Forecast>& known = usually_[net];
  if (known) return *known;
  Forecast made = of_strays(net, &Stray::rough_weight);
  made.moving += std::exchange(made.banded, 0.0F);
  made.density = StrayDensity;
  return known.emplace(made.with(free_run_ ? 1 : 0.04F, Forecast::anything()));
}

// A forecast has room for one band, and the one that matters now is the reading's.
void CpuForecaster::expect(const Clue& clue) {
  const std::size_t net = clue.probe.value().place.net;
  if (clue.kind != Clue::Frequency) return;
  likely_[net] = of_strays(net, &Stray::weight, clue.value);
  // In a short loop many nets have one rate, so that is weak evidence of a bridge.
  const bool familiar = std::any_of(clues_.begin(), clues_.end(), [&](const Clue& earlier) {
    return std::abs(earlier.value - clue.value) <= CounterTolerance * clue.value;
  });
  Forecast made = usually(net);
  made.density = familiar ? 4 * StrayDensity : StrayDensity;
  usually_[net] = made;
}

void CpuForecaster::learn(const Clue& clue) {
  const std::size_t net = clue.probe.value().place.net;
  const auto fit = [&](const Forecast& made) {
    return std::max(made.likelihood(clue, card_.nets[net].swing), 1e-4);
  };
  const double as_usual = fit(usually(net));
  double total = unknown_weight_ *= as_usual;
  std::vector<std::optional<double>> roughly;
  double seen_weight = 0;
  double seen_fit = 0;
  for (Stray& stray : strays_) {
    const bool hidden = effect(stray.fault, net) != Untouched;
    total += stray.weight *= hidden ? as_usual : fit(of_stray(*stray.trial, net, net));
    if (hidden) {
      roughly.emplace_back();
      continue;
    }
    const double rough = fit(as_roughly_counted(stray.trial->nets[net]));
    roughly.emplace_back(rough);
    seen_weight += stray.rough_weight;
    seen_fit += stray.rough_weight * rough;
  }
  unknown_weight_ /= total;
  unknown_share_ = unknown_weight_;
  // A stray whose own fault hides the net keeps its share.
  for (std::size_t index = 0; index < strays_.size(); ++index) {
    strays_[index].weight /= total;
    if (const std::optional<double> rough = roughly[index])
      strays_[index].rough_weight *= *rough * seen_weight / seen_fit;
  }
  likely_.assign(card_.nets.size(), {});
  usually_.assign(card_.nets.size(), {});
  if (clue.kind == Clue::Frequency || clue.kind == Clue::Low || clue.kind == Clue::High)
    clues_.push_back(clue);
}

Forecaster::Weights CpuForecaster::scenes_of(const Story& story) const {
  const Facts& facts = facts_[story.fault];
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
  const std::size_t net = net_of(fault, slot);
  const NetTrial& exercised = trials_[fault][Exercised].nets[slot];
  if (from_outside_[net]) return Forecast::anything();
  if (free_run_) return of_free_run(fault, scene, slot);

  const Effect done = effect(fault, slot);
  if (done == Untouched && same_under_any_program_[net]) {
    Forecast made = Forecast::as_tried(good(net));
    made.unlike_good = 0;
    return made;
  }
  const Trial& trial = trials_[fault][scene == AsZeroed  ? ZeroedStart
                                      : scene == AsNoisy ? NoisyStart
                                                         : Running];
  if (done == Pinned && !trial.nets[slot].moves()) {
    // A latch whose clock has stopped keeps what it had.
    Forecast made = Forecast::at_rest(exercised.state).with(0.04F, Forecast::anything());
    if (!trial.nets[slot].looks_like(exercised)) made = made.with(0.5F, resting(exercised, true));
    made.unlike_good = 1;
    return made;
  }
  const bool idle = is_idle(fault, scene);
  if (const std::optional<Forecast> echo = of_same_wave(fault, slot))
    return idle ? *echo : echo->with(0.08F, usually(net));
  if (idle) return of_idle(fault, slot, scene == AsRunning);
  if (scene != Astray) return of_stray(trial, slot, net);
  const Forecast made =
      likely(net).with(0.2F + 0.8F * static_cast<float>(unknown_share_), usually(net));
  return done == Untouched ? made : made.with(0.15F, Forecast::anything());
}

// Every period monitor waits for a key in much the same loop, but each at its own address.
Forecast CpuForecaster::of_idle(std::size_t fault, std::size_t slot, bool same_rom) const {
  const NetTrial& net = trials_[fault][Running].nets[slot];
  const bool changed = effect(fault, slot) != Untouched;
  if (net.has(NetTrial::Oscillation)) return Forecast::anything();
  Forecast made = as_counted(net);
  if (!net.moves()) {
    made = made.with(same_rom ? 0.02F : 0.08F, Forecast::any_rate());
    (net.state == NetTrial::Low ? made.most_duty : made.least_duty) = 0.5F;
    if (seen_at_other_level_[net_of(fault, slot)] && !same_rom)
      made = made.with(0.02F, resting(net, true));
  } else {
    made = made.with(same_rom ? 0.05F : 0.45F, Forecast::any_rate());
    made.tooth = same_rom ? 0 : loop_rate_;
    if (always_busy_[net_of(fault, slot)] && !changed)
      std::tie(made.least_duty, made.most_duty) = BusyDuties;
    // A logic probe may miss a few pulses at each tick.
    if (net.rate < TickRates) made = made.with(0.05F, resting(net));
  }
  return changed ? made.with(same_rom ? 0.03F : 0.25F, Forecast::anything()) : made;
}

Forecast CpuForecaster::of_stray(const Trial& trial, std::size_t slot, std::size_t net) const {
  const NetTrial& there = trial.nets[slot];
  if (there.has(NetTrial::Oscillation)) return usually(net).with(0.5F, Forecast::anything());
  // An 8080 that has stopped may have stopped anywhere.
  if (!trial.nets[sync_].moves() && !there.moves()) {
    return as_counted(there)
        .with(follows_program_[net] ? 0.12F : 0.002F, resting(there, true))
        .with(0.02F, Forecast::any_rate());
  }
  return as_counted(there).with(0.04F, Forecast::any_rate()).with(0.25F, usually(net));
}

// A buffer's two sides read alike under any program, and so do two nets that are bridged.
std::optional<Forecast> CpuForecaster::of_same_wave(std::size_t fault, std::size_t slot) const {
  const std::vector<NetTrial>& nets = trials_[fault][Exercised].nets;
  const NetTrial& net = nets[slot];
  const CardMap::Fault& broken = card_.faults[fault];
  for (const Clue& clue : clues_) {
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
  const std::size_t net = net_of(fault, slot);
  const Effect done = effect(fault, slot);
  const Trial& lap = trials_[0][Running];
  const bool counts = scene == AsRunning && !facts_[fault].stops_cpu;
  const bool gated = counts && effect(fault, net_at(I8080Chip::Dbin)) == Untouched &&
                     effect(fault, net_at(I8080Chip::Address.bit(15))) == Untouched;
  Forecast made;
  if (done == Pinned) {
    made = Forecast::at_rest(trials_[fault][Exercised].nets[slot].state)
               .with(0.04F, Forecast::anything());
    made.unlike_good = 1;
  } else if (done == Untouched && (counts || same_under_any_program_[net])) {
    // What the 8080 shows between fetches depends on a register that reset does not clear.
    made = Forecast::as_tried(good(net));
    made.duty = Forecast::None;
    made.unlike_good = 0;
    // The mains are out of step with the gate.
    const bool repeats = !good(net).moves() || good(net).rate > 1000;
    if (gated && repeats) made.signature = good(net).signature;
  } else if (const std::optional<Forecast> echo = of_same_wave(fault, slot)) {
    made = echo->with(0.08F, Forecast::anything());
  } else if (facts_[fault].stops_cpu) {
    made = of_stray(trials_[fault][Running], slot, net);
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
  if (spoils_screen(fault)) return symptom == Normal ? 0.02 : symptom <= Blank ? 1 : 0.1;
  if (symptom == Normal) return 1;
  return makes_it_stray(fault) ? 0.3 : facts_[fault].reaches_cpu ? 0.02 : 0;
}

bool CpuForecaster::has_known_duty(std::size_t net) const {
  if (from_outside_[net]) return false;
  return same_under_any_program_[net] || !good(net).moves() || (knows_rom_ && !free_run_);
}

std::string CpuForecaster::good_reading(std::size_t net) const {
  const NetTrial& sound = good(net);
  const std::string level = level_of(sound);
  if (from_outside_[net]) return "a level that depends on the other cards";
  if (free_run_ && sound.rate > 1000 && !same_under_any_program_[net])
    return format_hertz(sound.rate) + ", signature " + Signature{sound.signature}.text();
  if (free_run_ || same_under_any_program_[net])
    return sound.moves() ? format_hertz(in_four_digits(sound.rate)) : level;
  if (!sound.moves()) return level + " while the monitor waits for a key";
  const std::string rate = sound.rate < TickRates
                               ? "a few pulses at each tick of the clock"
                               : "about " + format_hertz(std::round(sound.rate / 1000) * 1000);
  if (knows_rom_) return rate + " while the monitor waits for a key";
  return "toggling, at a rate that depends on the monitor: " + rate + " with ours";
}

}  // namespace scope88::diagnosis
