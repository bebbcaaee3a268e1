// From faults to the suspects that a repairer is shown.
#pragma once

#include "sysc/repair/diagnosis/advice.hpp"
#include "sysc/repair/diagnosis/inference.hpp"

namespace scope88::diagnosis {

// Likeliest first, and no more than `most`.
std::vector<Suspect> suspects_of(const MachineMap& map,
                                 const std::vector<Inference::Chance>& faults, std::size_t most);

// The cards of this machine that can drive a bus line, by their tables' names.
std::vector<std::string> drivers_of_bus_pin(const Description& machine, int pin);

}  // namespace scope88::diagnosis
