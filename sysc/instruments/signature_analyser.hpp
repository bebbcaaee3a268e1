// An HP 5004A on each of some wires.
//
// Start, stop and data are read as they were just before the clock's edge. The gate opens on the
// clock that finds the start edge, whose data counts, and shuts on the one that finds the stop
// edge.
#pragma once

#include <array>

#include "models/base/signature.hpp"
#include "sysc/instruments/meter.hpp"
#include "sysc/instruments/trigger.hpp"

namespace scope88 {

class SignatureAnalyser : public Instrument {
 public:
  struct Leads {
    Edge clock;
    Edge start;
    Edge stop;
  };

  SignatureAnalyser(SignalRegistry& registry, const Leads& leads, const std::vector<Wire>& wires);

  // The gate may open from this time on.
  void arm(Time from) { from_ = from; }
  void observe(const std::vector<Change>& changes, Time until) override;

  // The clocks in the first whole gate, or 0 if there has been none.
  [[nodiscard]] std::int64_t gate_length() const { return gate_length_; }
  [[nodiscard]] std::string signature(std::size_t wire) const { return probes_[wire].first.text(); }
  [[nodiscard]] std::uint16_t bits(std::size_t wire) const { return probes_[wire].first.bits; }
  // How often it was found high after a low, in hertz, over the first gate.
  [[nodiscard]] double clocked_frequency(std::size_t wire) const;
  // False if a later gate gave another.
  [[nodiscard]] bool stable(std::size_t wire) const { return probes_[wire].stable; }

 private:
  enum Channel : std::uint16_t { Clock, Start, Stop, FirstWire };
  struct Probe {
    Signature running;
    Signature first;
    bool stable = true;
    bool was_high = true;
    std::int64_t rises = 0;
  };

  void on_clock(Time time);

  std::vector<int> bits_;
  std::vector<char> active_;  // by channel: the level, or for a lead whether its edge is behind it
  std::array<bool, FirstWire> inverted_{};
  bool start_before_ = true;
  bool stop_before_ = true;
  std::vector<Probe> probes_;
  Time from_ = Never;
  bool open_ = false;
  std::int64_t clocks_ = 0;
  std::int64_t gate_length_ = 0;
  Span first_gate_{};
};

}  // namespace scope88
