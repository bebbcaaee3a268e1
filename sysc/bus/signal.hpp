// A named point in the machine that an instrument can clip onto.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "models/base/evidence.hpp"
#include "models/base/level.hpp"
#include "models/base/time.hpp"
#include "models/base/volts.hpp"

namespace scope88 {

// A stuck pin holds its whole net. An open one is lifted from it.
enum class Fault { None, Low, High, Open };

struct Change {
  Time time;
  std::uint16_t channel;  // the signal's place in the list that the instrument asked for
  Level level;
};

// The end of a probe lead that a card holds. The card reports the level whenever it may have moved.
class Tap {
 public:
  Tap(std::vector<Change>& log, std::uint16_t channel, const bool& wanted)
      : log_(&log), wanted_(&wanted), channel_(channel) {}

  // False once its instrument has been taken off, and the card may forget it.
  [[nodiscard]] bool wanted() const { return *wanted_; }
  // A tap that collects in another log, for passing on to this one later.
  [[nodiscard]] Tap through(std::vector<Change>& log, std::uint16_t channel) const {
    return {log, channel, *wanted_};
  }

  void report(Time time, Level level) {
    if (reported_ && level == last_) return;
    reported_ = true;
    last_ = level;
    // Filled in place: a copy of a struct that has just been written stalls the processor.
    Change& change = log_->emplace_back();
    change.time = time;
    change.channel = channel_;
    change.level = level;
  }

 private:
  std::vector<Change>* log_;
  const bool* wanted_;
  std::uint16_t channel_;
  Level last_;
  bool reported_ = false;
};

struct Signal {
  std::string name;
  int width;
  Evidence evidence;
  std::string description;
  std::function<void(Tap)> attach;
  std::string part = {};  // of a package pin
  std::string net = {};   // pins with the same one are joined; empty if that is not recorded
  std::vector<std::string> labels = {};       // a name for each value of a decoded track
  std::function<void(Fault)> set_fault = {};  // if it can be broken
  std::function<bool()> too_late = {};        // for a probe to go on; globs then pass over it
  const Swing* swing = &swing::Ttl;           // null if its low and high are no fixed voltages
};

}  // namespace scope88
