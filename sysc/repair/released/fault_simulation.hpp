// Runs a VTI with one fault, by itself and with no kernel, and notes what every net does.
#pragma once

#include "sysc/machines/description.hpp"
#include "sysc/repair/released/fault_list.hpp"

namespace scope88 {

struct Activity {
  enum Kind : std::uint8_t { Low, High, Toggling };

  float frequency = 0;
  Kind kind = Low;
};

// Plain data, so that it can be piped and cached as it is.
struct Behaviour {
  static constexpr std::size_t MostNets = 400;

  std::array<Activity, MostNets> nets{};
  std::array<std::uint16_t, MostNets> signatures{};  // of the sweep chain's nets
  std::uint32_t gate = 0;                            // its length in clocks, or 0 if there is none
  std::uint32_t picture = 0;                         // a hash of sync and video
  unsigned symptoms = 0;
};

struct Conditions {
  using Writes = std::vector<std::pair<std::uint16_t, std::uint8_t>>;

  Writes screen;
  bool other_trimmers = false;
  bool busy = false;  // the CPU uses the card all the while
};

// The sweep chain's nets are counted over this many frames, and the others over the last of them.
constexpr int SweepFrames = 4;

Behaviour simulate_fault(const Description& machine, const FaultList& list,
                         const FaultList::Candidate& candidate, const Conditions& conditions);

}  // namespace scope88
