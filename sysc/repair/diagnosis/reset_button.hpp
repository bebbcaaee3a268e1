// A pin that stays still while RESET is pressed means nothing unless the press reached the 8080.
#pragma once

#include "sysc/repair/diagnosis/clue.hpp"

namespace scope88::diagnosis {

enum class Button { Unproven, Works, Dead };

// The 8080's RESET pin. The map must have a CPU card.
Probe reset_pin(const MachineMap& map);

Button button_by(const MachineMap& map, const std::vector<Clue>& clues);

// All of them, unless the button is dead. Then the other pins' readings at reset are left out.
std::vector<Clue> without_dead_presses(const MachineMap& map, std::vector<Clue> clues);

}  // namespace scope88::diagnosis
