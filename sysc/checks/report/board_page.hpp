// A page that draws each card of a machine, with a diagnosis marked on it.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "sysc/machines/description.hpp"

namespace scope88 {

struct BoardMarks {
  struct Suspect {
    std::string text;
    double chance;                   // from 0 to 1
    std::vector<std::string> chips;  // "cpu.ic13"
    std::vector<std::string> pins;   // "cpu.ic13.4", "s100.72"
  };

  std::vector<Suspect> suspects;  // likeliest first
  std::string next_probe;         // a pin, a supply pin or a bus line, or ""
  std::string good_reading;       // what a good board gives there
  std::vector<std::pair<std::string, std::string>> readings;  // a signal, and what the user read
  std::vector<std::string> notes;
};

// A whole page that needs no other file. It runs the machine to measure its pins, so the caller
// must have built no Machine. Throws InputError.
std::string board_page(const Description& machine, const std::string& machine_name,
                       const BoardMarks& marks);

}  // namespace scope88
