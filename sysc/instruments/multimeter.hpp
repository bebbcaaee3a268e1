// What a multimeter on DC volts shows of a wire: the average of its wave.
#pragma once

#include "sysc/instruments/meter.hpp"

namespace scope88 {

struct DcLevel {
  std::optional<Volts> volts;  // none if the wire's low and high are no fixed voltages

  // "1.9 V (1.2 to 2.9)", or "-".
  [[nodiscard]] std::string text() const { return volts ? volts->text() : "-"; }
};

DcLevel dc_level(const Swing* swing, const Reading& reading);
DcLevel dc_level(const Wire& wire, const Reading& reading);

}  // namespace scope88
