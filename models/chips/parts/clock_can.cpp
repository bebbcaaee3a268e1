// A crystal oscillator in a can, whose output runs at the rate that its board gives it.
//
//   14 pins: GND 7, output 8, +5 V 14    8 pins: 4, 5, 8    4 pads: 2, 3, 4
//
// Not modelled: the enable that some have on pin 1; the time that it takes to start.
#include <optional>

#include "models/chips/parts/library.hpp"

namespace scope88 {
namespace {

constexpr Lines Square{0};

class Can final : public CopyableChip<Can> {
 public:
  void set_timing(std::size_t /*section*/, const Timing& timing) override {
    halves_ = Ticker(timing.rate * 2);
    halves_->advance();
  }

  void update(ChipPins& pins, Time now) override {
    if (!halves_) return;
    for (; halves_->time() <= now; halves_->advance()) high_ = !high_;
    pins.out = PinDrive::to(Square.mask(), Square.high_if(high_));
    pins.wake = halves_->time();
  }

 private:
  std::optional<Ticker> halves_;
  bool high_ = false;
};

}  // namespace

std::vector<PartType> parts::clock_cans() {
  std::vector<PartType> cans;
  for (const int pins : {4, 8, 14}) {
    PartType& part = cans.emplace_back("oscillator-" + std::to_string(pins), pins);
    part.nature = PartType::Nature::Oscillator;
    part.timed_sections = 1;
    part.add(PinKind::Output, Square, "OUT", {pins / 2 + 1});
    part.paths = {{0, Square.mask(), {}, {}}};
    part.make = [](const ChipSetup& /*setup*/) { return std::make_unique<Can>(); };
  }
  return cans;
}

}  // namespace scope88
