#pragma once

#include "sysc/machines/description.hpp"

namespace scope88 {

// How long a free run takes to count through every address: 65,536 NOPs of four clocks each.
inline Time free_run_lap(const Description& machine) {
  return periods(std::int64_t{4} * 0x10000, machine.clock());
}

}  // namespace scope88
