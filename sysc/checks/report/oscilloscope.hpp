// What a scope would show of each of some wires: the whole window, and its first few edges.
#pragma once

#include "sysc/instruments/meter.hpp"

namespace scope88 {

struct Waveform {
  // A state is '0', '1', 'z' for floating, or 'x' for a column of the screen that has an edge in
  // it.
  struct Stretch {
    char state;
    std::int64_t picoseconds;
  };

  std::vector<Stretch> whole;
  std::vector<Stretch> close_up;  // from the first edge in the window, with exact times
};

class Oscilloscope : public Instrument {
 public:
  Oscilloscope(SignalRegistry& registry, const std::vector<Wire>& wires, Span window);

  void observe(const std::vector<Change>& changes, Time until) override;
  // Call once the window has passed.
  [[nodiscard]] Waveform waveform(std::size_t wire) const;

 private:
  static constexpr std::size_t Columns = 600;
  static constexpr std::size_t CloseUpStretches = 12;

  struct Channel {
    int bit = 0;
    char state = '1';
    Time last_edge = Never;  // in the window
    std::string columns;     // up to the one that has the last edge
    std::vector<Waveform::Stretch> close_up;
  };

  Span window_;
  Time column_;
  std::vector<Channel> channels_;
};

}  // namespace scope88
