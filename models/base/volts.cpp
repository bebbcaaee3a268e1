#include "models/base/volts.hpp"

#include <fmt/format.h>

#include <cmath>

namespace scope88 {

std::string Volts::text() const {
  // The limits are rounded outwards, and adding zero takes the sign off -0.
  const double from = std::floor(least * 100 + 1e-6) / 100 + 0.0;
  const double to = std::ceil(most * 100 - 1e-6) / 100 + 0.0;
  return fmt::format("{:.1f} V ({} to {})", typical, from, to);
}

}  // namespace scope88
