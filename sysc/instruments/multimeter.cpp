#include "sysc/instruments/multimeter.hpp"

namespace scope88 {

DcLevel dc_level(const Swing* swing, const Reading& reading) {
  if (swing == nullptr) return {};
  Swing levels = *swing;
  // The time that it floats counts as high, and the meter does not know how long that was.
  if (reading.floats && levels.low.least >= 0) {
    levels.high.least = swing::Floating.least;
    if (!reading.toggling) levels.high = swing::Floating;
  }
  return {levels.averaged(reading.duty)};
}

DcLevel dc_level(const Wire& wire, const Reading& reading) {
  const bool decoded = !wire.signal->labels.empty();
  return dc_level(decoded ? nullptr : wire.signal->swing, reading);
}

}  // namespace scope88
