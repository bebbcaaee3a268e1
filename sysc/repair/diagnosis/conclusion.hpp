// When to go on probing, where, and what to say.
#pragma once

#include "sysc/repair/diagnosis/advice.hpp"
#include "sysc/repair/diagnosis/inference.hpp"

namespace scope88::diagnosis {

Advice conclude(const Inference& inference);

}  // namespace scope88::diagnosis
