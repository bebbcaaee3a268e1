#include "sysc/cards/ram_card.hpp"

#include <utility>

#include "models/chips/i8080_microcode.hpp"

namespace scope88 {
namespace {

using namespace s100;

bool holds(const RamSettings& settings, std::uint16_t address) {
  return address >= settings.base && address < settings.base + settings.size;
}

}  // namespace

bool ram_answers(const RamSettings& settings, Word bus, bool writing) {
  const bool phantomed = settings.phantom != PhantomInput::None &&
                         PhantomN.high_in(bus) == (settings.phantom == PhantomInput::High);
  return holds(settings, Address.value_in(bus)) &&
         !(phantomed && (!writing || settings.phantom_writes));
}

RamCard::RamCard(const sc_core::sc_module_name& name, RamSettings settings, S100Bus& bus,
                 PowerOnContents& contents)
    : Card(name),
      settings_(std::move(settings)),
      bus_(bus),
      data_driver_(bus.connect(basename())),
      ready_driver_(bus.connect(basename())),
      cells_(settings_.size) {
  for (std::uint8_t& cell : cells_) cell = contents.next();

  strobe_listener_ = bus.wake_on(mask_of(Pdbin, Mwrite), strobe_);
  if (settings_.wait_states > 0) listener_ = bus.wake_on(mask_of(Psync, Phi1), wait_counter_);
}

bool RamCard::would_answer(std::uint16_t address) const {
  return ram_answers(settings_, Address.at(address) | PhantomN.high_if(bus_.phantom_n_for(address)),
                     false);
}

std::optional<std::uint8_t> RamCard::peek(std::uint16_t address) const {
  if (!would_answer(address)) return std::nullopt;
  return cells_[address - settings_.base];
}

bool RamCard::poke(std::uint16_t address, std::uint8_t value) {
  if (!would_answer(address)) return false;
  cells_[address - settings_.base] = value;
  return true;
}

void RamCard::on_strobe() {
  const Word bus = bus_.levels();
  const unsigned cell = Address.value_in(bus) - settings_.base;
  if (Mwrite.high_in(bus) && ram_answers(settings_, bus, true)) {
    bus_.answer({basename(), "", Answer::Bus, cells_[cell] != DataOut.byte_in(bus)});
    cells_[cell] = DataOut.byte_in(bus);
  }
  const bool reading =
      Pdbin.high_in(bus) && Smemr.high_in(bus) && ram_answers(settings_, bus, false);
  bus_.set_wake_edges(strobe_listener_, mask_of(Pdbin, Mwrite), Pdbin.high_if(reading));
  if (!std::exchange(reading_, reading) && !reading) return;
  if (reading) bus_.answer({basename(), ""});
  strobe_began_ = now();
  drive_data();
}

// An 8T97 on each side of the chips stands for the card's decoder and buffers. That is an estimate.
void RamCard::set_delays(Delays delays) {
  buffer_ = delays == Delays::None ? 0ns : delays == Delays::Typical ? 14ns : 25ns;
  if (delays != Delays::None && !address_listener_)
    address_listener_ = bus_.wake_on(Address.mask(), address_);
}

void RamCard::on_address() { address_moved_ = now(); }

void RamCard::drive_data() {
  const std::uint16_t address = Address.value_in(bus_.levels());
  bool valid = reading_ && holds(settings_, address);
  if (valid && buffer_ != Time::zero()) {
    const Time ready =
        std::max(address_moved_ + buffer_ + settings_.access_time, strobe_began_) + buffer_;
    valid = ready <= now();
    if (!valid) data_due_.set(ready);
  }
  data_driver_.drive(DataIn.high_if(valid),
                     valid ? DataIn.at(cells_[address - settings_.base]) : 0);
}

// The status lines come too late to ask for a wait, so the card takes the status byte from DO, up
// to the end of T1. It goes on decoding the address and phantom for as long as PSYNC is high.
void RamCard::count_wait_states() {
  const Word bus = bus_.levels();
  const Word risen = bus & ~bus_before_;
  bus_before_ = bus;
  const bool synced = Psync.high_in(bus);
  bus_.set_wake_mask(listener_,
                     mask_of(Psync, Phi1) | (synced ? mask_of(Address, DataOut, PhantomN) : 0));
  if (synced) {
    in_t1_ = Psync.high_in(risen) || (in_t1_ && !Phi1.high_in(risen));
    if (in_t1_) status_ = DataOut.byte_in(bus);
    const bool writing = (status_ & (i8080::StatusRead | i8080::StatusOut)) == 0;
    const bool reading = (status_ & i8080::StatusMemr) != 0;
    clocks_not_ready_ =
        (reading || writing) && ram_answers(settings_, bus, writing) ? settings_.wait_states : 0;
  } else if (Phi1.high_in(risen) && clocks_not_ready_ > 0) {
    --clocks_not_ready_;
  }
  const Lines ready = settings_.ready_line == ReadyLine::Prdy ? Prdy : Xrdy;
  ready_driver_.pull_low(ready.high_if(clocks_not_ready_ > 0));
}

}  // namespace scope88
