// 1489A: four RS-232 line receivers. A high input is a positive voltage, and an open one is a mark.
//
//   1 to 3    4 to 6    10 to 8    13 to 11
//
// Source: Motorola MC1489 datasheet.
// Not modelled: the thresholds, their hysteresis, and the response pins that shift them.
#include "models/chips/parts/library.hpp"

namespace scope88 {

PartType parts::mc1489() {
  PartType part = gates("1489A", gate::nand_rule, {{1, 3}, {4, 6}, {10, 8}, {13, 11}}, {25ns, 85ns},
                        {25ns, 50ns});
  part.aliases = {"1489", "MC1489", "MC1489A", "75189"};
  part.add(PinKind::Analogue, "1RC 2RC 3RC 4RC", {2, 5, 9, 12});
  part.set_swing(part.inputs(), &swing::Rs232);
  part.pulled_low = part.inputs();
  return part;
}

}  // namespace scope88
