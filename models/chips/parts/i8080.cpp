#include "models/chips/parts/i8080.hpp"

#include "models/chips/parts/library.hpp"

namespace scope88 {

std::unique_ptr<Chip> I8080Chip::copy() const {
  auto other = std::make_unique<I8080Chip>(*this);
  other->after_phi1 = nullptr;
  other->after_phi2 = nullptr;
  return other;
}

void I8080Chip::update(ChipPins& pins, Time /*now*/) {
  pins.listen = mask_of(Phi1, Phi2);
  if (pins.rose(Phi1) && !awaits_phi2_) {
    awaits_phi2_ = true;
    core_.phi1_rises();
    if (after_phi1) after_phi1(core_);
  } else if (pins.rose(Phi2) && awaits_phi2_) {
    awaits_phi2_ = false;
    core_.phi2_rises(Data.byte_in(pins.in));
    if (core_.pins().sync) status_ = core_.pins().data;
    if (after_phi2) after_phi2(core_, Data.byte_in(pins.in));
  } else if (pins.fell(Phi2)) {
    return core_.phi2_falls({pins.high(Ready), pins.high(Int), pins.high(Hold), pins.high(Reset)});
  }
  const I8080::Outputs& out = core_.pins();
  pins.out =
      PinDrive::to(Address.high_if(out.address_driven) | Data.high_if(out.data_driven) |
                       mask_of(Sync, Dbin, WrN, Wait, Hlda, Inte),
                   Address.at(out.address) | Data.at(out.data) | Sync.high_if(out.sync) |
                       Dbin.high_if(out.dbin) | WrN.high_if(out.wr_n) | Wait.high_if(out.wait) |
                       Hlda.high_if(out.hlda) | Inte.high_if(out.inte));
}

// The maxima are tDA, tDD, tDC, tDF, tIE and tFD of Intel's 8080A datasheet. It gives no typical
// figures, so those are estimates, at about 60% of the maximum.
PartType parts::i8080() {
  using Cpu = I8080Chip;
  PartType part("8080A", 40);
  part.aliases = {"8080"};
  part.supplies({{2, "GND"}, {11, "-5 V"}, {20, "+5 V"}, {28, "+12 V"}});
  part.add(PinKind::ThreeState, Cpu::Address, "A",
           {25, 26, 27, 29, 30, 31, 32, 33, 34, 35, 1, 40, 37, 38, 39, 36});
  part.add(PinKind::Bidirectional, Cpu::Data, "D", {10, 9, 8, 7, 3, 4, 5, 6});
  part.add(PinKind::Output, {Cpu::Sync.first, 6}, "SYNC DBIN WR_n WAIT HLDA INTE",
           {19, 17, 18, 24, 21, 16});
  part.add(PinKind::Input, {Cpu::Phi1.first, 6}, "phi1 phi2 READY INT HOLD RESET",
           {22, 15, 23, 14, 13, 12});
  // Other chips drive the data pins too.
  part.set_swing(part.outputs() & ~Cpu::Data.mask(), &swing::I8080);
  part.delays_estimated = true;
  part.maxima_published = true;
  const auto path = [&part](Word to, Delay delay, Delay release = {}) {
    part.paths.push_back({part.inputs(), to, delay, delay, release});
  };
  path(Cpu::Address.mask(), {120ns, 200ns}, {70ns, 120ns});
  // The data pins have let go by the time that DBIN rises.
  path(Cpu::Data.mask(), {130ns, 220ns}, {80ns, 140ns});
  path(mask_of(Cpu::Sync, Cpu::WrN, Cpu::Wait, Cpu::Hlda), {70ns, 120ns});
  path(Cpu::Dbin.mask(), {80ns, 140ns});
  path(Cpu::Inte.mask(), {120ns, 200ns});
  // tDS1, tDS2 and tDH count only in T3, which no pin shows, so `verify timing` has them itself.
  part.limits = {{Limit::Period, "clock", 0, Cpu::Phi1, Limit::Rise, 480ns},
                 {Limit::Pulse, "phase 1", 0, Cpu::Phi1, Limit::Fall, 60ns},
                 {Limit::Pulse, "phase 2", 0, Cpu::Phi2, Limit::Fall, 220ns},
                 {Limit::SetUp, "READY", Cpu::Ready.mask(), Cpu::Phi2, Limit::Fall, 120ns}};
  part.make = [](const ChipSetup& /*setup*/) { return std::make_unique<Cpu>(); };
  return part;
}

}  // namespace scope88
