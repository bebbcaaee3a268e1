#include "sysc/cards/vti/vti_circuit.hpp"

#include <stdexcept>

#include "sysc/cards/board_plugs.hpp"
#include "sysc/cards/vti/keyboard.hpp"
#include "sysc/cards/vti/vti_wiring.hpp"

namespace scope88 {
namespace {

enum Port : std::size_t { BusPort, KeyboardPort };

// The oscillator has no rate yet, and so rests.
Circuit::Setup resting_setup(const VtiSettings& settings, const Font& font, const Board& board) {
  Circuit::Setup setup = vti_setup(settings, font);
  setup.trimmers = vti_trimmers(settings.pos, {});
  setup.ports = {bus_points(), keyboard_points(board)};
  return setup;
}

}  // namespace

std::unique_ptr<VtiLogic> VtiLogic::breakable(const VtiSettings& settings, const Font& font,
                                              const PeriodicLine& bus_clock) {
  return std::make_unique<VtiCircuit>(settings, font, bus_clock);
}

VtiCircuit::VtiCircuit(const VtiSettings& settings, const Font& font, const PeriodicLine& bus_clock)
    : VtiCircuit(settings, font, bus_clock,
                 Netlist(CardWiring(settings).board, CardWiring(settings).alterations())) {}

VtiCircuit::VtiCircuit(const VtiSettings& settings, const Font& font, const PeriodicLine& bus_clock,
                       Netlist netlist)
    : settings_(settings),
      wiring_(settings),
      circuit_(wiring_.board, std::move(netlist), resting_setup(settings, font, wiring_.board)),
      clock_(bus_clock) {
  apply({});
}

void VtiCircuit::advance_to(Time time) {
  while (clock_.next_edge() <= time) {
    run_before(clock_.next_edge());
    clock_.toggle();
    if (follows_clock_) clock_.set_next_edge(Never);
    drive_bus();
    circuit_.settle();
  }
  run_before(time);
  run_now();
}

void VtiCircuit::run_before(Time time) {
  probes_.report(circuit_);
  while (circuit_.next_event() < time) {
    circuit_.run(circuit_.next_event(), time - Time{1});
    circuit_.take_moved_ports();
    probes_.report(circuit_);
  }
  circuit_.move_to(time);
}

void VtiCircuit::run_now() {
  if (!probes_.placed()) probes_.place(circuit_);
  circuit_.run(circuit_.now());
  circuit_.take_moved_ports();
  probes_.report(circuit_);
}

void VtiCircuit::drive_bus() {
  using namespace s100;
  constexpr Word Driven = mask_of(Address, DataOut, Smemr, Sinp, Pdbin, Mwrite, PocN, Clock);
  circuit_.drive_port(BusPort, PinDrive::to(Driven, bus_ | Clock.high_if(clock_.level())));
}

VtiLogic::Outputs VtiCircuit::apply(const Inputs& inputs) {
  using namespace s100;
  bus_ = Address.at(inputs.address) | DataOut.at(inputs.data_out) | Smemr.high_if(inputs.smemr) |
         Sinp.high_if(inputs.sinp) | Pdbin.high_if(inputs.pdbin) | Mwrite.high_if(inputs.mwrite) |
         PocN.high_if(inputs.poc_n);
  drive_bus();
  circuit_.drive_port(KeyboardPort, PinDrive::to(mask_of(Keyboard::Data, Keyboard::Strobe),
                                                 Keyboard::Data.at(inputs.key) |
                                                     Keyboard::Strobe.high_if(inputs.key_strobe)));
  run_now();
  const PinDrive out = circuit_.port_drive(BusPort);
  return {DataIn.byte_in(~out.low), DataIn.high_in(out.low | out.high),
          (out.low & mask_of(ViN, PintN)) == 0};
}

void VtiCircuit::follow_clock(Time time, bool level) {
  follows_clock_ = true;
  clock_.set_next_edge(level != clock_.level() ? time : Never);
  advance_to(time);
}

void VtiCircuit::set_trimmers(Time pos, Frequency dot_rate) {
  settings_.pos = pos;
  settings_.dot_clock = dot_rate;
  for (const Timing& trimmer : vti_trimmers(pos, dots_run_ ? dot_rate : Frequency{}))
    circuit_.trim(trimmer);
  run_now();
}

void VtiCircuit::run_everything() {
  if (!std::exchange(dots_run_, true)) set_trimmers(settings_.pos, settings_.dot_rate());
}

void VtiCircuit::rest_dots() {
  if (std::exchange(dots_run_, false)) set_trimmers(settings_.pos, settings_.dot_rate());
}

BoardSignal VtiCircuit::signal_at(const VtiWire& wire) const {
  const std::string name = wire.board_name();
  for (const BoardNet& group : wiring_.board.groups) {
    if (group.name != name) continue;
    const auto first = group.points.begin() + wire.low_bit;
    return {{}, BoardSignal::Group, {first, first + wire.width}};
  }
  const std::optional<Point> bit = wiring_.board.find(name + std::to_string(wire.low_bit));
  const std::optional<Point> point = wiring_.board.find(name);
  if (!point && !bit) throw std::logic_error("the VTI's board has no net " + name);
  return {{},
          name.find('.') != std::string::npos ? BoardSignal::Pin : BoardSignal::Net,
          {point ? *point : *bit}};
}

void VtiCircuit::attach(const VtiWire& wire, Tap tap) {
  if (!wire.in_sweep_chain()) run_everything();
  probes_.attach(signal_at(wire), tap);
  run_now();
}

void VtiCircuit::hold(const VtiWire& wire, std::optional<bool> level) {
  const BoardSignal signal = signal_at(wire);
  const Point point = signal.points.front();
  const std::string name = wire.name + std::to_string(wire.low_bit);
  const bool is_pin = signal.kind == BoardSignal::Pin;
  faults_.erase(name);
  faults_.erase(name + " lifted");
  if (level && is_pin) faults_[name + " lifted"] = {signal.kind, point, Fault::Open};
  if (level && !(is_pin && *level)) {
    const bool feeds_net = is_pin && wiring_.board.is_output(point);
    faults_[name] = {feeds_net ? BoardSignal::Net : signal.kind, point,
                     *level ? Fault::High : Fault::Low};
  }
  circuit_.rewire(netlist_with(wiring_.board, wiring_.alterations(), faults_));
  StuckNodes(circuit_.netlist(), faults_).hold_in(circuit_);
  probes_.displace();
  run_now();
}

VtiLoader& VtiCircuit::loader() const { return loader_ ? *loader_ : loader_.emplace(settings_); }

std::uint8_t VtiCircuit::peek(unsigned offset) const { return loader().peek(circuit_, offset); }

void VtiCircuit::poke(unsigned offset, std::uint8_t value) {
  loader().poke(circuit_, offset, value);
  run_now();
}

}  // namespace scope88
