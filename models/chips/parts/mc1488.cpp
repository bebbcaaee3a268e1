// 1488: four RS-232 line drivers, each a NAND gate. A high output is a positive voltage, a space.
//
//   2 to 3    4 5 to 6    9 10 to 8    12 13 to 11
//
// Source: Motorola MC1488 datasheet, for the pinout. The delays are estimates.
// Not modelled: the slope that the cable gives an edge.
#include "models/chips/parts/library.hpp"

namespace scope88 {

PartType parts::mc1488() {
  PartType part = gates("1488", gate::nand_rule, {{2, 3}, {4, 5, 6}, {9, 10, 8}, {12, 13, 11}},
                        {275ns, 350ns}, {110ns, 175ns});
  part.aliases = {"MC1488", "75188"};
  part.supplies({{1, "-12 V"}, {7, "GND"}, {14, "+12 V"}});
  part.set_swing(part.outputs(), &swing::Rs232);
  part.delays_estimated = true;
  return part;
}

}  // namespace scope88
