#include "sysc/repair/diagnosis/reset_button.hpp"

#include <algorithm>

#include "models/chips/parts/i8080.hpp"

namespace scope88::diagnosis {
namespace {

bool is_of_reset(const MachineMap& map, const Clue& clue) {
  const Probe& probe = clue.probe.value();
  return probe.side == Cpu && probe.place.net == reset_pin(map).place.net;
}

}  // namespace

Probe reset_pin(const MachineMap& map) {
  const CardMap& card = map.card(Cpu);
  const std::vector<std::size_t>& pins = card.nets[card.net_of("8080A", I8080Chip::Reset)].pins;
  return map.probe_at(Cpu, *std::find_if(pins.begin(), pins.end(), [&](std::size_t pin) {
                        return card.pins[pin].part == "8080A";
                      }));
}

// The latest reading of RESET itself decides.
Button button_by(const MachineMap& map, const std::vector<Clue>& clues) {
  Button button = Button::Unproven;
  for (const Clue& clue : clues) {
    if (!clue.at_reset) continue;
    if (is_of_reset(map, clue)) {
      button = clue.is_at_rest() ? Button::Dead : Button::Works;
    } else if (!clue.is_at_rest() && button == Button::Unproven) {
      button = Button::Works;
    }
  }
  return button;
}

std::vector<Clue> without_dead_presses(const MachineMap& map, std::vector<Clue> clues) {
  if (button_by(map, clues) != Button::Dead) return clues;
  const auto is_void = [&](const Clue& clue) { return clue.at_reset && !is_of_reset(map, clue); };
  clues.erase(std::remove_if(clues.begin(), clues.end(), is_void), clues.end());
  return clues;
}

}  // namespace scope88::diagnosis
