// The supply rails of the cards. They are not simulated: these are the levels that their chips
// need.
#pragma once

#include "models/base/volts.hpp"
#include "sysc/machines/description.hpp"

namespace scope88 {

struct Rail {
  std::string name;  // "cpu.+12v"
  std::string card;
  Volts volts;
  std::vector<std::string> pins;  // that it feeds, as in "cpu.ic14.28"

  // As a logic probe would have it.
  [[nodiscard]] bool is_high() const { return volts.typical > 0; }
};

// Of each card that has a board, and then the bus's unregulated ones.
std::vector<Rail> rails_of(const Description& machine);

// Case is ignored. Null if there is none.
const Rail* rail_named(const std::vector<Rail>& rails, std::string_view name);

}  // namespace scope88
