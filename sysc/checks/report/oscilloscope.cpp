#include "sysc/checks/report/oscilloscope.hpp"

namespace scope88 {

Oscilloscope::Oscilloscope(SignalRegistry& registry, const std::vector<Wire>& wires, Span window)
    : window_(window), column_(window.length() / static_cast<std::int64_t>(Columns) + Time{1}) {
  Signals signals;
  for (const Wire& wire : wires) {
    signals.push_back(wire.signal);
    channels_.emplace_back().bit = wire.bit;
  }
  registry.attach(*this, signals);
}

void Oscilloscope::observe(const std::vector<Change>& changes, Time /*until*/) {
  for (const Change& change : changes) {
    if (change.time >= window_.end) return;
    Channel& channel = channels_[change.channel];
    const char state = (change.level.floating >> channel.bit & 1) != 0 ? 'z'
                       : (change.level.value >> channel.bit & 1) != 0  ? '1'
                                                                       : '0';
    if (state != channel.state && change.time >= window_.start) {
      const auto column = static_cast<std::size_t>((change.time - window_.start) / column_);
      if (channel.columns.size() <= column) {
        channel.columns.resize(column, channel.state);
        channel.columns += 'x';
      }
      if (channel.last_edge != Never && channel.close_up.size() < CloseUpStretches) {
        channel.close_up.push_back({channel.state, (change.time - channel.last_edge).count()});
      }
      channel.last_edge = change.time;
    }
    channel.state = state;
  }
}

Waveform Oscilloscope::waveform(std::size_t wire) const {
  const Channel& channel = channels_[wire];
  std::string columns = channel.columns;
  columns.resize(Columns, channel.state);
  Waveform shown{{}, channel.close_up};
  for (const char state : columns) {
    if (shown.whole.empty() || shown.whole.back().state != state) shown.whole.push_back({state, 0});
    shown.whole.back().picoseconds += column_.count();
  }
  return shown;
}

}  // namespace scope88
