// CD4027B: two J-K flip-flops, clocked by a rise. Set and reset are active high.
//
//   R 12 / 4    J 10 / 6    K 11 / 5    C 13 / 3    S 9 / 7    Q 15 / 1    Q_n 14 / 2
//
// Source: RCA CD4027B datasheet, at 5 V.
// Not modelled: set-up and hold times. An open input reads high, where a real one drifts.
#include "models/chips/parts/families.hpp"

namespace scope88 {

PartType parts::cd4027() {
  using namespace flip_flops;
  PartType made = part<true, 0>("4027", 16, "R J K C S Q Q_n",
                                {{12, 10, 11, 13, 9, 15, 14}, {4, 6, 5, 3, 7, 1, 2}});
  made.aliases = {"CD4027", "CD4027B"};
  made.set_swing(made.outputs(), &swing::ToSupply);
  add_path(made, mask_of(Clear, Set), {150ns, 300ns}, {200ns, 400ns});
  add_path(made, mask_of(J, K, Clk), {120ns, 270ns}, {120ns, 270ns});
  return made;
}

}  // namespace scope88
