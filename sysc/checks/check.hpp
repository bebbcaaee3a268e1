// A statement of a manual, held against the pins.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace scope88 {

struct Outcome {
  bool passed;
  std::string measured;
};

// Passes if both do.
inline Outcome operator+(const Outcome& first, const Outcome& second) {
  return {first.passed && second.passed, first.measured + "; " + second.measured};
}

struct Check {
  // What its statement rests on. A result is what any working machine does.
  enum class Basis { Manual, Datasheet, Result, Inference };

  std::string name;     // stable, for scripts
  std::string section;  // "VTI 6.3", "Intel 8080", "result" or "inferred"
  std::string says;     // only what that section says
  std::string measured;
  bool passed = false;
  std::string note;         // an inference, or why another figure stands beside the manual's
  std::string advice = {};  // on failure, what to change
  std::vector<std::vector<std::string>> table = {};  // the readings, if a line cannot hold them
  std::string diagram = {};                          // markup, if the report is wanted
  std::optional<std::int64_t> margin_ns = {};        // of a time against its limit
  // What the hardware does, where the manual is wrong. The pins are then held to this.
  std::string hardware = {};
  std::vector<std::string> changed = {};  // in the machine that it ran on; see changes.hpp
  bool left_out = false;                  // then `says` has the rows, and `measured` the reason

  [[nodiscard]] const char* verdict() const;
  [[nodiscard]] Basis basis() const;
};

// Thrown by a measurement that has nothing to measure. The check fails with this text.
class Unmeasurable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Findings {
 public:
  void check(std::string name, std::string section, std::string says,
             const std::function<Outcome()>& measure, std::string note = "");
  Check& last() { return checks_.back(); }
  void add(Check check);
  // These two add to the last check. Advice is kept only if it failed.
  void departs(std::string hardware) { last().hardware = std::move(hardware); }
  void advise(const std::string& advice);
  void leave_out(std::string rows, std::string reason);

  [[nodiscard]] const std::vector<Check>& checks() const { return checks_; }

 private:
  std::vector<Check> checks_;
};

// Builds at most one machine, runs it, and records what it finds.
using Experiment = std::function<void(Findings&)>;

inline Experiment leaving_out(const std::string& rows, const std::string& reason) {
  return [=](Findings& findings) { findings.leave_out(rows, reason); };
}

// Runs each in a process of its own, several at a time. The results keep their order.
std::vector<std::vector<Check>> run_experiments(const std::vector<Experiment>& experiments);

}  // namespace scope88
