// A bad RAM bit is a wrapper round the chip, so that no part needs a fault switch.
#include "models/boards/circuit.hpp"

namespace scope88 {
namespace {

class WithStuckBits final : public Chip {
 public:
  WithStuckBits(std::unique_ptr<Chip> chip, PinDrive bits) : stuck(bits), chip_(std::move(chip)) {}

  [[nodiscard]] std::unique_ptr<Chip> copy() const override {
    return std::make_unique<WithStuckBits>(chip_->copy(), stuck);
  }
  void update(ChipPins& pins, Time now) override {
    chip_->update(pins, now);
    pins.out =
        PinDrive::to(pins.out.low | pins.out.high, (pins.out.high | stuck.high) & ~stuck.low);
  }
  std::vector<std::uint8_t>* cells() override { return chip_->cells(); }

  PinDrive stuck;

 private:
  std::unique_ptr<Chip> chip_;
};

}  // namespace

void Circuit::stick_output(Point pin, std::optional<bool> high) {
  const std::size_t part = board_->points[pin].part;
  std::unique_ptr<Chip>& owned = elements_[part].chip.owned;
  if (dynamic_cast<WithStuckBits*>(owned.get()) == nullptr)
    owned = std::make_unique<WithStuckBits>(std::move(owned), PinDrive{});
  PinDrive& stuck = dynamic_cast<WithStuckBits&>(*owned).stuck;
  const Word bit = Word{1} << board_->pin_at(pin)->bit;
  stuck.low = high == false ? stuck.low | bit : stuck.low & ~bit;
  stuck.high = high == true ? stuck.high | bit : stuck.high & ~bit;
  touch(part);
}

}  // namespace scope88
