// CD4013B: two D flip-flops, clocked by a rise. Set and reset are active high.
//
//   R 4 / 10    D 5 / 9    C 3 / 11    S 6 / 8    Q 1 / 13    Q_n 2 / 12
//
// Source: RCA CD4013B datasheet, at 5 V. The typical delays are estimates, at half the maximum.
// Not modelled: set-up and hold times. An open input reads high, where a real one drifts.
#include "models/chips/parts/families.hpp"

namespace scope88 {

PartType parts::cd4013() {
  using namespace flip_flops;
  PartType made =
      part<false, 0>("4013", 14, "R D C S Q Q_n", {{4, 5, 3, 6, 1, 2}, {10, 9, 11, 8, 13, 12}});
  made.aliases = {"CD4013", "CD4013B"};
  made.set_swing(made.outputs(), &swing::ToSupply);
  made.delays_estimated = true;
  made.maxima_published = true;
  add_path(made, mask_of(Clear, Set), {150ns, 300ns}, {200ns, 400ns});
  add_path(made, mask_of(J, Clk), {150ns, 300ns}, {150ns, 300ns});
  return made;
}

}  // namespace scope88
