// A set of instruments on every net of one card.
#pragma once

#include <deque>

#include "sysc/checks/report/net_survey.hpp"
#include "sysc/checks/report/oscilloscope.hpp"
#include "sysc/instruments/signature_analyser.hpp"
#include "sysc/instruments/tv.hpp"
#include "sysc/machines/machine.hpp"

namespace scope88 {

// Add its instruments before the window starts. The CPU card's set is on every bus line too.
class NetProbes {
 public:
  NetProbes(Machine& machine, std::string card, Span window);

  void add_signatures(const std::string& clock, const std::string& gate);
  void add_scope();
  // The test clip, for a VTI.
  void add_clips();

  [[nodiscard]] bool has_signatures() const { return analyser_ && analyser_->gate_length() > 0; }
  // Once the window has passed. Adds a measurement, and the pictures that it refers to.
  Measurement& add_to(NetSurvey& survey) const;

 private:
  std::vector<Wire> choose_wires(const Description& machine);

  SignalRegistry& registry_;
  std::string card_;
  bool runs_free_;
  Span window_;
  std::map<std::string, std::size_t> wire_of_;
  std::vector<Wire> wires_;
  Meter meter_;
  std::optional<SignatureAnalyser> analyser_;
  std::optional<Oscilloscope> scope_;
  std::deque<Tv> clips_;
};

}  // namespace scope88
