// 80C97: the 8T97's six buffers in CMOS.
//
//   DIS4 1: 2 to 3, 4 to 5, 6 to 7, 10 to 9    DIS2 15: 12 to 11, 14 to 13
//
// Source: PolyMorphic drawing 90020 for the pinout. The delays are estimates.
// Not modelled: an open input reads high, where a real one drifts.
#include "models/chips/parts/families.hpp"

namespace scope88 {

PartType parts::mm80c97() {
  PartType part = hex_buffers("80C97", {60ns, 100ns}, {60ns, 100ns}, {120ns, 200ns}, {70ns, 125ns});
  part.aliases = {"MM80C97"};
  part.set_swing(part.outputs(), &swing::ToSupply);
  part.delays_estimated = true;
  return part;
}

}  // namespace scope88
