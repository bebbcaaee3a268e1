// TIL116: an optocoupler. While its anode is high and its cathode low, a high on the collector
// reaches the emitter.
//
//   anode 1    cathode 2    emitter 4    collector 5    base 6
//
// Source: PolyMorphic drawing 90020 for the pinout. The delays are estimates.
// Not modelled: currents, and its use with the load on the collector.
#include "models/chips/parts/library.hpp"

namespace scope88 {

PartType parts::til116() {
  static constexpr Lines Anode{0}, Cathode{1}, Collector{2}, Emitter{3};
  PartType part("TIL116", 6);
  part.supplies({});
  part.add(PinKind::Input, {0, 3}, "anode cathode collector", {1, 2, 5});
  part.add(PinKind::ThreeState, Emitter, "emitter", {4});
  part.add(PinKind::Analogue, "base", {6});
  part.set_swing(~Word{0}, nullptr);
  part.delays_estimated = true;
  part.paths = {{part.inputs(), Emitter.mask(), {5us, 10us}, {5us, 10us}}};
  part.function = [](Word in) {
    return PinDrive{
        0, Emitter.high_if(Anode.high_in(in) && !Cathode.high_in(in) && Collector.high_in(in))};
  };
  return part;
}

}  // namespace scope88
