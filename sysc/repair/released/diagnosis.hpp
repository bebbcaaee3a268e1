// From a person's readings to the likeliest faults, and the pin to probe next.
#pragma once

#include "sysc/repair/diagnosis/symptoms.hpp"
#include "sysc/repair/released/dictionary.hpp"

namespace scope88 {

struct Observation {
  enum Kind { Low, High, Toggling, Still, Frequency, Signature, Misshapen, Screen };

  // "SIGNAL=VALUE" or "screen=SYMPTOM". Throws InputError.
  static Observation parse(std::string_view text, const FaultList& list);

  Kind kind;
  std::size_t pin = 0;
  double value = 0;  // hertz, a signature's bits, or a Symptom
};

class Diagnosis {
 public:
  struct Suspect {
    std::size_t candidate;
    double probability;
  };

  explicit Diagnosis(const Dictionary& dictionary);

  void take(const Observation& observation);
  // It will not be asked for again.
  void pass_over(std::size_t pin) { asked_.at(pin) = true; }

  // Likeliest first. The good board is among them, if it fits.
  [[nodiscard]] std::vector<Suspect> suspects() const;
  // Nothing if no reading would help.
  [[nodiscard]] std::optional<std::size_t> next_probe() const;
  // "7.33663 kHz, signature 551A"
  [[nodiscard]] std::string good_reading(std::size_t pin) const;

 private:
  // All that it has been told. Each question is answered afresh from these.
  const Dictionary& dictionary_;
  std::vector<Observation> seen_;
  std::vector<bool> asked_;
};

}  // namespace scope88
