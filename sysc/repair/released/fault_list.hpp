// A VTI's nets, and every single fault that it can have.
#pragma once

#include "sysc/cards/vti/vti_pins.hpp"
#include "sysc/machines/fault.hpp"

namespace scope88 {

struct FaultList {
  struct CardNet {
    std::vector<std::size_t> pins;  // its driver first, if that is on the card
  };
  struct Candidate {
    std::size_t pin;  // for a stuck net, the first of its pins
    Fault fault;      // None for the good board, which comes first
  };

  explicit FaultList(VtiSettings card);

  [[nodiscard]] std::string name_of(std::size_t pin) const {
    return settings.name + "." + pins[pin].name;
  }
  [[nodiscard]] NamedFault named(const Candidate& candidate) const {
    return {name_of(candidate.pin), candidate.fault};
  }
  // Takes a pin or a net, in any of its spellings. Throws InputError.
  [[nodiscard]] std::size_t find(std::string_view name) const;
  [[nodiscard]] std::optional<std::size_t> look_up(std::string_view name) const;
  // Whether it does the same to every net as the candidate before it.
  [[nodiscard]] bool repeats_last(std::size_t candidate) const;

  VtiSettings settings;
  std::vector<VtiPin> pins;  // and named nets
  std::vector<std::size_t> net_of;
  std::vector<CardNet> nets;
  std::vector<Candidate> candidates;
};

}  // namespace scope88
