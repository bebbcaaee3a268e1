// What a technician checks first on a dead machine. None of it waits for a simulation.
#pragma once

#include <set>

#include "sysc/repair/diagnosis/advice.hpp"
#include "sysc/repair/diagnosis/clue.hpp"

namespace scope88::diagnosis {

// The next of supplies, clock, RESET, READY and SYNC; or the verdict, if a supply or the crystal
// has been found bad. Nothing once those are done, or if any reading says more than that they are
// good.
std::optional<Advice> first_checks(const MachineMap& map, const std::vector<Clue>& clues,
                                   const std::set<std::string>& skipped);

}  // namespace scope88::diagnosis
