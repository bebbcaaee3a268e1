// What to tell the repairer: the suspects, the next probe, and how far to trust them.
#pragma once

#include "sysc/repair/diagnosis/machine_map.hpp"

namespace scope88::diagnosis {

struct Suspect {
  std::string fault;  // as --fault takes it, or a supply's name
  std::string card;   // that it is on, or that drives its bus line; "s100" if any card may
  std::string chip;
  std::string part;
  std::string net;
  std::string evidence;
  double probability;
  std::vector<std::string> pins = {};        // the fault's own
  std::vector<std::string> other_pins = {};  // where it would read the same
  // The rest of its group; see MachineMap::group_of.
  std::vector<std::string> other_faults = {};
  std::string function = {};
  std::vector<std::string> chips = {};  // that may hold that function; its own is first
  Candidate candidate = {};
};

struct Question {
  std::string signal;  // as `measure` takes it
  std::string pin;     // where the probe goes; empty if we do not know
  std::string good_reading;
  std::optional<Volts> good_volts = {};
  bool trusted = true;
};

struct Advice {
  std::vector<Suspect> suspects;  // likeliest first
  std::optional<Question> next;
  std::size_t faults_that_fit = 0;
  bool good_board_fits = false;
  std::vector<std::string> notes;
  bool looks_good = false;  // the search is over, and has found nothing
  // A pin to watch while RESET is pressed and let go, if that would tell more than `next`.
  std::optional<std::string> next_at_reset = {};

  [[nodiscard]] bool anything_fits() const { return good_board_fits || faults_that_fit > 0; }
};

}  // namespace scope88::diagnosis
