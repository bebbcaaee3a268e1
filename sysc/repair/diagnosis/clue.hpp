// One reading, as a person gives it.
#pragma once

#include "sysc/repair/diagnosis/machine_map.hpp"
#include "sysc/repair/diagnosis/symptoms.hpp"

namespace scope88::diagnosis {

struct Clue {
  // Still is a counter's 0 Hz. Misshapen is unlike a good board's wave, in some way not given.
  enum Kind { Low, High, Toggling, Still, Frequency, Signature, Misshapen, Screen, Volts };

  // After a pin's name, for what it does while RESET is pressed and let go.
  static constexpr std::string_view AtReset = "@reset";

  // "SIGNAL=VALUE", "SIGNAL@reset=VALUE" or "screen=SYMPTOM". Throws InputError.
  static Clue parse(std::string_view text, const MachineMap& map);

  [[nodiscard]] bool is_at_rest() const { return kind == Low || kind == High || kind == Still; }

  Kind kind;
  double value = 0;  // hertz, volts, a signature's bits, or a Symptom
  std::string name = {};
  std::string reading = {};
  std::string doubt = {};  // if it may have been meant in another way
  // One of these, unless it is of the screen.
  std::optional<Probe> probe = {};
  const Rail* rail = nullptr;
  bool at_reset = false;
};

// Whether a pin's wave is the same on every good board, so that it can be called wrong.
bool has_one_shape(const MachineMap& map, const Probe& probe);

}  // namespace scope88::diagnosis
