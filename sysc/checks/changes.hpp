// How the machines that an experiment builds differ from the user's. Every bench reports here, so
// no check can move a jumper in silence.
#pragma once

#include "sysc/machines/description.hpp"

namespace scope88 {

// An experiment has a process to itself, and so one of these.
class Changes {
 public:
  // Until this is called, nothing is noted. `bare` lacks the cuts and wires that only repeat a
  // setting, so that their going is no change.
  static void compare_with(const Description& users, const Description& bare);
  static void note(const Description& built);
  // Those of a child process.
  static void note(const std::vector<std::string>& changes);
  // "cpu.rtc=false", "no cassette", "fault IC12-4=0"
  static const std::vector<std::string>& so_far();
};

}  // namespace scope88
