#include "sysc/machines/machine.hpp"

#include <algorithm>

#include "sysc/cards/cpu/front_panel.hpp"
#include "sysc/machines/hardware.hpp"
#include "sysc/machines/model.hpp"
#include "sysc/machines/pacemaker.hpp"

namespace scope88 {
namespace {

// Probes hold their changes for about this long, which bounds their memory.
constexpr Time Slice = 2ms;
// The second core is given this much at a time, since waking it is slow.
constexpr Time Batch = 8ms;

}  // namespace

Machine::Machine(Description description) : description_(std::move(description)) {
  if (sc_core::sc_get_status() != sc_core::SC_ELABORATION) {
    throw std::logic_error("a process can run only one machine");
  }
  Scheduler::set_pace(description_.plain ? Pace::Plain : Pace::Fast);
  pacemaker_ = std::make_unique<Pacemaker>(Slice, [this] { run_until(now()); });
  for (VtiSettings& vti : description_.vtis) {
    if (description_.breaks_later) vti.breakable = Breakable::AtAnyTime;
  }
  const std::map<std::string, decltype(&build_poly88)> builders = {{"poly88", build_poly88},
                                                                   {"h88", build_h88}};
  hardware_ = builders.at(model_of(description_).key)(description_, signals_);
  set_delays(description_.delays);
  for (const NamedFault& fault : description_.faults)
    at_place(fault.place, [&] { set_fault(fault); });
}

Machine::~Machine() = default;

S100Bus& Machine::bus() { return hardware_->bus(); }

void Machine::plug_in(Card& card) { hardware_->plug_in(card); }

TapeDeck* Machine::deck() { return hardware_->deck(); }

FarEnd* Machine::far_end() { return hardware_->far_end(); }

const H19Screen* Machine::terminal() { return hardware_->terminal(); }

Time Machine::now() const { return std::max(now_, Scheduler::now()); }

void Machine::run_slice(Time limit) {
  pacemaker_->started_by_machine = true;
  now_ = std::min(now_ + Slice, limit);
  Scheduler::run_until(now_);
}

void Machine::run_until(Time time) {
  for (now_ = now(); now_ < time; deliver(false)) run_slice(time);
  if (delivered_ < now_) deliver(false);
}

void Machine::run_ahead(Time time) {
  for (now_ = now(); now_ < time;) {
    run_slice(time);
    if (now_ - handed_over_ >= Batch) deliver(true);
  }
}

void Machine::deliver(bool may_lag) {
  handed_over_ = now_;
  delivered_ = hardware_->catch_up(may_lag);
  signals_.deliver(delivered_);
}

std::uint8_t Machine::peek(std::uint16_t address) const { return hardware_->peek(address); }

bool Machine::poke(std::uint16_t address, std::uint8_t value) {
  return hardware_->poke(address, value);
}

std::string Machine::screen_text(TrailingBlanks blanks) const {
  return hardware_->screen_text(blanks);
}

void Machine::set_trimmers(Time pos, Frequency dot_rate) {
  run_until(now());
  hardware_->set_trimmers(pos, dot_rate);
}

void Machine::type(std::uint8_t code, Time time) { hardware_->type(code, time); }

void Machine::press_reset() { hardware_->press_reset(); }

void Machine::jam_jump(std::uint16_t address) {
  if (now() > Time::zero() && hardware_->halted()) press_reset();
  hardware_->panel().jam_between_interrupts(
      {0xC3, static_cast<std::uint8_t>(address), static_cast<std::uint8_t>(address >> 8)});
}

void Machine::jam(const std::vector<std::uint8_t>& code) { hardware_->panel().jam(code); }

bool Machine::jamming() const { return hardware_->panel().busy(); }

void Machine::on_report(std::function<void(const BusReport&)> listener) {
  hardware_->on_report(std::move(listener));
}

void Machine::on_transfer(std::function<void(const Transfer&)> listener) {
  hardware_->on_transfer(std::move(listener));
}

void Machine::set_fault(const NamedFault& fault, bool only_check) {
  const Signal& signal = breakable_signal(signals_, fault.signal);
  hardware_->prepare_for_fault(signal);
  if (!only_check) signal.set_fault(fault.fault);
}

void Machine::edit(const Edit& edit, bool only_check) { hardware_->edit(edit, only_check); }

void Machine::set_delays(Delays delays, bool only_check) {
  hardware_->set_delays(delays, only_check);
}

bool Machine::runs_chips() const { return hardware_->runs_chips(); }

void Machine::ground(Word lines) { hardware_->ground(lines); }

}  // namespace scope88
