#include "sysc/bus/signal_registry.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <stdexcept>

#include "models/base/edit.hpp"
#include "models/base/input_error.hpp"
#include "models/base/pin_names.hpp"
#include "models/base/strings.hpp"

namespace scope88 {

std::string canonical_name(std::string_view spelling) {
  std::string name = lower_case(respelt_pin(spelling));
  const std::size_t dash = name.find('-');
  if (dash != std::string::npos && dash < name.find('[')) name[dash] = '.';
  return starts_with(name, "ic") ? "vti." + name : name;
}

void SignalRegistry::add(Signal signal) {
  const Signal& added = signals_.emplace_back(std::move(signal));
  if (!by_name_.emplace(added.name, &added).second) {
    throw std::logic_error("two signals are named " + added.name);
  }
}

void SignalRegistry::add_alias(std::string name, const Signal& signal, Evidence evidence,
                               std::string part, std::string description) {
  Signal alias{std::move(name), signal.width,    evidence,   std::move(description),
               signal.attach,   std::move(part), signal.name};
  alias.swing = signal.swing;
  add(std::move(alias));
}

void SignalRegistry::add_unlisted(Signal signal) {
  const Signal& added = unlisted_.emplace_back(std::move(signal));
  by_name_.emplace(added.name, &added);
}

void SignalRegistry::add_name(std::string spelling, const std::string& name) {
  by_name_.emplace(std::move(spelling), by_name_.at(name));
}

void SignalRegistry::refuse(std::string name, std::string why) {
  refusals_.emplace(std::move(name), std::move(why));
}

const Signal& SignalRegistry::find(std::string_view name) const {
  std::string wanted = canonical_name(name);
  if (const std::string as_ic = with_ic_for_u(wanted);
      !has(wanted) && (has(as_ic) || refusals_.count(as_ic) != 0)) {
    wanted = as_ic;
  }
  if (const auto found = by_name_.find(wanted); found != by_name_.end()) return *found->second;
  if (const auto refusal = refusals_.find(wanted); refusal != refusals_.end()) {
    throw InputError(wanted + " " + refusal->second);
  }
  if (is_supply_name(wanted)) throw InputError(in_quotes(name) + " is a supply, not a signal");
  if (starts_with(lower_case(respelt_pin(name)), "ic") && has("cpu" + wanted.substr(3))) {
    throw InputError("the VTI has no pin " + in_quotes(name) + "; did you mean cpu" +
                     wanted.substr(3) + "?");
  }
  std::vector<std::string> known;
  for (const Signal& signal : signals_) known.push_back(signal.name);
  throw InputError("no signal is named " + in_quotes(name) + "; " + did_you_mean(wanted, known));
}

const Signal& SignalRegistry::find_wire(std::string_view name) const {
  const Signal& signal = find(name);
  if (signal.width > 1) {
    throw InputError(signal.name + " has " + std::to_string(signal.width) + " bits; name one pin");
  }
  return signal;
}

Signals SignalRegistry::select(const std::vector<std::string>& patterns) const {
  Signals chosen;
  for (const std::string& pattern : patterns) {
    const std::string glob = canonical_name(pattern);
    Signals matches;
    for (const Signal& signal : signals_) {
      if (fnmatch(glob.c_str(), signal.name.c_str(), 0) != 0) continue;
      if (!signal.too_late || !signal.too_late()) matches.push_back(&signal);
    }
    if (matches.empty()) matches.push_back(&find(pattern));
    for (const Signal* signal : matches) {
      if (std::count(chosen.begin(), chosen.end(), signal) == 0) chosen.push_back(signal);
    }
  }
  return chosen;
}

void SignalRegistry::attach(Instrument& instrument, const Signals& signals) {
  Probe& probe = probes_.emplace_back();
  probe.instrument = &instrument;
  probe.delivered.assign(signals.size(), {Never, 0, {}});
  probe.last_at.resize(signals.size());
  std::uint16_t channel = 0;
  for (const Signal* signal : signals) signal->attach(Tap(probe.log, channel++, probe.attached));
}

void SignalRegistry::detach(const Instrument& instrument) {
  for (Probe& probe : probes_) probe.attached = probe.attached && probe.instrument != &instrument;
}

void SignalRegistry::deliver(Time until) {
  for (Probe& probe : probes_) {
    if (!probe.attached) {
      probe.log.clear();
      continue;
    }
    settle(probe, until);
    probe.instrument->observe(batch_, until);
  }
}

// Cards that catch up in batches report out of step with each other, and a net can move several
// times while one instant settles. This leaves in batch_ what an oscilloscope would show.
void SignalRegistry::settle(Probe& probe, Time until) {
  std::vector<Change>& log = probe.log;
  const auto earlier = [](const Change& a, const Change& b) { return a.time < b.time; };
  if (!std::is_sorted(log.begin(), log.end(), earlier)) {
    std::stable_sort(log.begin(), log.end(), earlier);
  }
  batch_.clear();
  std::size_t start = 0;
  while (start < log.size() && log[start].time < until) {
    std::size_t end = start;
    for (; end < log.size() && log[end].time == log[start].time; ++end) {
      probe.last_at[log[end].channel] = end;
    }
    const auto instant = static_cast<std::ptrdiff_t>(batch_.size());
    for (; start < end; ++start) {
      const Change& change = log[start];
      Change& before = probe.delivered[change.channel];
      if (probe.last_at[change.channel] != start) continue;
      if (before.time != Never && before.level == change.level) continue;
      before = change;
      batch_.push_back(change);
    }
    // The order of an instant's changes must not depend on the pace.
    if (batch_.end() - batch_.begin() - instant < 2) continue;
    std::sort(batch_.begin() + instant, batch_.end(),
              [](const Change& a, const Change& b) { return a.channel < b.channel; });
  }
  log.erase(log.begin(), log.begin() + static_cast<std::ptrdiff_t>(start));
}

}  // namespace scope88
