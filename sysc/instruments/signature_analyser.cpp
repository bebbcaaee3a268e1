#include "sysc/instruments/signature_analyser.hpp"

#include <utility>

namespace scope88 {

SignatureAnalyser::SignatureAnalyser(SignalRegistry& registry, const Leads& leads,
                                     const std::vector<Wire>& wires)
    : bits_(FirstWire),
      active_(FirstWire + wires.size(), 1),
      inverted_{!leads.clock.rising, !leads.start.rising, !leads.stop.rising},
      probes_(wires.size()) {
  Signals signals = {leads.clock.signal, leads.start.signal, leads.stop.signal};
  for (const Wire& wire : wires) {
    signals.push_back(wire.signal);
    bits_.push_back(wire.bit);
  }
  registry.attach(*this, signals);
}

// The clock is channel 0, so it comes first among the changes of its instant.
void SignatureAnalyser::observe(const std::vector<Change>& changes, Time /*until*/) {
  for (const Change& change : changes) {
    const bool high = (change.level.value >> bits_[change.channel] & 1) != 0;
    const bool active = high != (change.channel < FirstWire && inverted_.at(change.channel));
    if (change.channel == Clock && active && active_[Clock] == 0) on_clock(change.time);
    active_[change.channel] = active ? 1 : 0;
  }
}

void SignatureAnalyser::on_clock(Time time) {
  const bool starts = !std::exchange(start_before_, active_[Start] != 0) && active_[Start] != 0;
  const bool stops = !std::exchange(stop_before_, active_[Stop] != 0) && active_[Stop] != 0;
  if (open_ && stops) {
    for (Probe& probe : probes_) {
      if (gate_length_ == 0) probe.first = probe.running;
      probe.stable = probe.stable && probe.running.bits == probe.first.bits;
      probe.running = {};
    }
    if (gate_length_ == 0) first_gate_.end = time;
    if (gate_length_ == 0) gate_length_ = clocks_;
    open_ = false;
  }
  open_ = open_ || (starts && time >= from_);
  if (open_ && clocks_++ == 0) first_gate_.start = time;
  for (std::size_t wire = 0; wire < probes_.size(); ++wire) {
    Probe& probe = probes_[wire];
    const bool high = active_[FirstWire + wire] != 0;
    const bool rose = !std::exchange(probe.was_high, high) && high;
    if (!open_) continue;
    probe.running.clock(high);
    if (rose && gate_length_ == 0) ++probe.rises;
  }
}

double SignatureAnalyser::clocked_frequency(std::size_t wire) const {
  const double length = std::chrono::duration<double>(first_gate_.length()).count();
  return gate_length_ > 0 ? static_cast<double>(probes_[wire].rises) / length : 0;
}

}  // namespace scope88
