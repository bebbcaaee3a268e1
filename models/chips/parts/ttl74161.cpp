// 74LS161A: a 4-bit counter with a synchronous load and an asynchronous clear.
//
//   CLR_n 1    CLK 2    A-D: 3 4 5 6    ENP 7    LOAD_n 9    ENT 10    QA-QD: 14 13 12 11    RCO 15
//
// Source: Texas Instruments SN74LS161A datasheet.
// Not modelled: the spikes that RCO can have while the outputs change.
#include "models/chips/parts/library.hpp"

namespace scope88 {
namespace ttl74161_pin {

constexpr Lines D{0, 4}, ClrN{4}, Clk{5}, Enp{6}, LoadN{7}, Ent{8}, Q{9, 4}, Rco{13};

class Counter final : public CopyableChip<Counter> {
 public:
  explicit Counter(const ChipSetup& setup) : start_(Q.value_in(setup.starts_high)) {}

  void update(ChipPins& pins, Time /*now*/) override {
    if (!pins.powered) count_ = start_;
    if (!pins.high(ClrN)) {
      count_ = 0;
    } else if (pins.rose(Clk)) {
      count_ = !pins.high(LoadN) ? D.value_in(pins.in)
                                 : (count_ + (pins.high(Enp) && pins.high(Ent) ? 1 : 0)) % 16;
    }
    // The carry follows ENT between clocks, whatever ENP is.
    pins.out =
        PinDrive::to(mask_of(Q, Rco), Q.at(count_) | Rco.high_if(count_ == 15 && pins.high(Ent)));
    pins.listen = mask_of(ClrN, Clk, Ent);
    pins.rises_only = Clk.mask();
  }

 private:
  unsigned start_;
  unsigned count_ = 0;
};

}  // namespace ttl74161_pin

PartType parts::ttl74161() {
  using namespace ttl74161_pin;
  PartType part("74LS161", 16);
  part.aliases = {"74LS161A"};
  part.add(PinKind::Input, {0, 9}, "A B C D CLR_n CLK ENP LOAD_n ENT",
           {3, 4, 5, 6, 1, 2, 7, 9, 10});
  part.add(PinKind::Output, {Q.first, 5}, "QA QB QC QD RCO", {14, 13, 12, 11, 15});
  const Word clocked = mask_of(D, Clk, Enp, LoadN);
  part.paths = {{ClrN.mask(), mask_of(Q, Rco), {20ns, 28ns}, {20ns, 28ns}},
                {clocked | Ent.mask(), Q.mask(), {13ns, 24ns}, {18ns, 27ns}},
                {clocked, Rco.mask(), {20ns, 35ns}, {18ns, 35ns}},
                {Ent.mask(), Rco.mask(), {9ns, 14ns}, {9ns, 14ns}}};
  const PinDrive counting{0, ClrN.mask()};
  const Word inputs = mask_of(D, Enp, LoadN, Ent);
  part.limits = {{Limit::SetUp, "load and enable", inputs, Clk, Limit::Rise, 20ns, counting},
                 {Limit::Hold, "load and enable", inputs, Clk, Limit::Rise, 3ns, counting},
                 {Limit::Pulse, "clock", 0, Clk, Limit::Rise, 25ns, counting},
                 {Limit::Pulse, "clock", 0, Clk, Limit::Fall, 25ns, counting}};
  part.make = [](const ChipSetup& setup) { return std::make_unique<Counter>(setup); };
  return part;
}

}  // namespace scope88
