// The voltages that stand for a low and a high. The limits are the datasheets'; the typical values
// are estimates.
#pragma once

#include <string>

namespace scope88 {

struct Volts {
  double least;
  double typical;
  double most;

  [[nodiscard]] bool holds(double volts) const { return volts >= least && volts <= most; }
  // "1.9 V (1.2 to 2.9)"
  [[nodiscard]] std::string text() const;
};

struct Swing {
  Volts low;
  Volts high;

  // What a multimeter shows of a wave that is high for this share of the time.
  [[nodiscard]] constexpr Volts averaged(double duty) const {
    const auto mix = [duty](double from, double to) { return from + duty * (to - from); };
    return {mix(low.least, high.least), mix(low.typical, high.typical), mix(low.most, high.most)};
  }
};

namespace swing {

inline constexpr Volts TtlLow{0, 0.2, 0.5};
// A TTL input with nothing on it sits at its own threshold. No datasheet gives this range.
inline constexpr Volts Floating{0.9, 1.4, 2.0};

inline constexpr Swing Ttl{TtlLow, {2.4, 3.5, 5.25}};
// With a pull-up resistor, or from CMOS.
inline constexpr Swing ToSupply{TtlLow, {2.4, 4.9, 5.25}};
inline constexpr Swing I8080{TtlLow, {3.7, 4.3, 5.25}};
inline constexpr Swing I8224Phases{TtlLow, {9.4, 11, 12.6}};
inline constexpr Swing Rs232{{-15, -10, -3}, {3, 10, 15}};
inline constexpr Swing Tied{{0, 0, 0.1}, {4.75, 5, 5.25}};

}  // namespace swing
}  // namespace scope88
