// Which reading to ask for, and when to stop asking.
#pragma once

#include "sysc/repair/diagnosis/advice.hpp"
#include "sysc/repair/diagnosis/inference.hpp"

namespace scope88::diagnosis {

struct NextStep {
  std::optional<Probe> probe;
  std::optional<Probe> at_reset;  // if that would tell more
};

// `good` is the chance that the machine has no fault.
NextStep next_step(const Inference& inference, const std::vector<Suspect>& suspects, double good);

}  // namespace scope88::diagnosis
