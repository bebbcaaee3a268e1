// This folder keeps the first release's classes working, on top of sysc/repair/diagnosis. They know
// only a VTI's stuck nets and open pins. These functions translate between the two.
#pragma once

#include "sysc/repair/diagnosis/casebook.hpp"
#include "sysc/repair/released/fault_simulation.hpp"

namespace scope88 {

struct DictionaryCore {
  DictionaryCore(const Description& machine, const ReportProgress& progress)
      : map(machine, false), book(map, progress) {}

  diagnosis::MachineMap map;
  diagnosis::Casebook book;
};

// Only the bus clock and the card's own settings matter.
Description card_alone(const Description& machine, const VtiSettings& card);

// Its place among the card's faults.
std::size_t fault_in(const diagnosis::CardMap& card, const FaultList& list,
                     const FaultList::Candidate& candidate);

Behaviour behaviour_in(const diagnosis::CardMap& card, const FaultList& list,
                       const diagnosis::Trial& trial);

}  // namespace scope88
