#include "models/chips/parts/i8224.hpp"

#include "models/chips/parts/library.hpp"

namespace scope88 {

// It powers up in count 0, with RESET high.
void I8224Chip::update(ChipPins& pins, Time now) {
  pins.listen = 0;
  if (now < halves_.time()) return;
  if (Osc.high_in(pins.needed)) return step<1>(pins);
  // Unless OSC is wanted, only five counts of the nine can move a pin.
  const auto count = [&](auto taken) {
    half_ = 2 * taken;
    step<2 * I8224::counts_after(taken)>(pins);
  };
  switch (half_) {
    case 2 * I8224::Phi1Rises: return count(std::integral_constant<int, I8224::Phi1Rises>());
    case 2 * I8224::Phi2Rises: return count(std::integral_constant<int, I8224::Phi2Rises>());
    case 2 * I8224::InputsTaken: return count(std::integral_constant<int, I8224::InputsTaken>());
    case 2 * I8224::Phi2Falls: return count(std::integral_constant<int, I8224::Phi2Falls>());
    case 2 * I8224::StrobeFalls: return count(std::integral_constant<int, I8224::StrobeFalls>());
    default: return step<1>(pins);
  }
}

template <int Halves>
__attribute__((always_inline)) inline void I8224Chip::step(ChipPins& pins) {
  if (half_ % 2 == 0) {
    core_.take_count(half_ / 2, {pins.high(Sync), pins.high(Rdyin), pins.high(ResinN)});
  }
  const I8224::Outputs out = core_.pins();
  pins.out =
      PinDrive::to(mask_of(Phi1, Phi2, Phi2Ttl, StstbN, Ready, Reset, Osc),
                   Phi1.high_if(out.phi1) | Phi2.high_if(out.phi2) | Phi2Ttl.high_if(out.phi2) |
                       StstbN.high_if(out.ststb_n) | Ready.high_if(out.ready) |
                       Reset.high_if(out.reset) | Osc.high_if(half_ % 2 == 0));
  half_ = (half_ + Halves) % (2 * I8224::CountsPerState);
  halves_.advance(Halves);
  pins.wake = halves_.time();
}

// The two phases are the reference for all other times. The datasheet has phi2 (TTL) from 5 ns
// before phi2 to 15 ns after it; the typical figure is an estimate.
PartType parts::i8224() {
  using Clock = I8224Chip;
  PartType part("8224", 16);
  part.supplies({{8, "GND"}, {9, "+12 V"}, {16, "+5 V"}});
  part.add(PinKind::Output, {0, 7}, "phi1 phi2 phi2(TTL) STSTB_n READY RESET OSC",
           {11, 10, 6, 7, 4, 1, 12});
  part.add(PinKind::Input, {Clock::Sync.first, 3}, "SYNC RDYIN RESIN_n", {5, 3, 2});
  part.add(PinKind::Analogue, "TANK XTAL2 XTAL1", {13, 14, 15});
  part.set_swing(mask_of(Clock::Phi1, Clock::Phi2), &swing::I8224Phases);
  part.delays_estimated = true;
  part.paths = {{0, Clock::Phi2Ttl.mask(), {5ns, 15ns}, {5ns, 15ns}},
                {part.inputs(), Lines{0, 7}.mask(), {}, {}}};
  part.make = [](const ChipSetup& setup) { return std::make_unique<Clock>(setup.crystal); };
  return part;
}

}  // namespace scope88
