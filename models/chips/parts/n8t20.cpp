// 8T20 as a part. models/chips/n8t20.hpp has its pinout and what is not modelled. Pin 5 is high
// while it is above pin 6. The delays are estimates.
#include "models/chips/n8t20.hpp"

#include "models/chips/parts/library.hpp"

namespace scope88 {
namespace n8t20_pin {

constexpr Lines Plus{0}, Pec{1}, Nec{2}, Clr{3}, A{4}, AN{5}, Q{6}, QN{7};
constexpr Delay Trigger{30ns, 50ns};

class Comparator final : public CopyableChip<Comparator> {
 public:
  void set_timing(std::size_t /*section*/, const Timing& timing) override { width_ = timing.width; }

  void update(ChipPins& pins, Time now) override {
    const bool positive = pins.high(Plus);
    const bool fires = pins.powered && pins.high(positive ? Pec : Nec) && !pins.high(Clr);
    if (pins.high(Clr)) core_ = {};
    core_.update(now, positive, fires ? width_ + Trigger.in_force(pins.delays) : Time::zero());
    // This ends a pulse of no width.
    core_.update(now, positive, Time::zero());
    pins.out = PinDrive::to(mask_of(A, AN, Q, QN),
                            (positive ? A : AN).mask() | (core_.q() ? Q : QN).mask());
    pins.wake = core_.next_edge();
  }

 private:
  N8t20 core_;
  Time width_{};
};

}  // namespace n8t20_pin

PartType parts::n8t20() {
  using namespace n8t20_pin;
  PartType part("8T20", 16);
  part.aliases = {"N8T20"};
  part.nature = PartType::Nature::OneShot;
  part.timed_sections = 1;
  part.supplies({{4, "-5 V"}, {8, "GND"}, {16, "+5 V"}});
  part.add(PinKind::Input, {0, 4}, "IN+ PEC NEC CLR", {5, 13, 2, 3});
  part.add(PinKind::Output, {A.first, 4}, "A A_n Q Q_n", {9, 1, 11, 10});
  part.add(PinKind::Analogue, "IN- Vref Cext Cext Rext", {6, 7, 12, 14, 15});
  part.set_swing(Plus.mask(), nullptr);
  part.delays_estimated = true;
  part.paths = {{0, mask_of(Q, QN), {}, {}},
                {part.inputs(), mask_of(Q, QN), Trigger, Trigger},
                {Plus.mask(), mask_of(A, AN), {20ns, 40ns}, {20ns, 40ns}}};
  part.make = [](const ChipSetup& /*setup*/) { return std::make_unique<Comparator>(); };
  return part;
}

}  // namespace scope88
