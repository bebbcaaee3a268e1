#include "sysc/cards/cpu/cpu_card.hpp"

#include "sysc/cards/card_wiring.hpp"
#include "sysc/cards/cpu/cpu_chips.hpp"

namespace scope88 {

struct CpuCard::Wiring {
  std::vector<BoardSignal> signals;
  std::optional<TwinWires> twin;
};

CpuCard::CpuCard(const sc_core::sc_module_name& name, CpuSettings settings, S100Bus& bus,
                 SerialBus& cable, SignalRegistry& signals, PowerOnContents& contents,
                 const std::vector<Edit>& edits)
    : Card(name),
      settings_(std::move(settings)),
      bus_(bus),
      cable_(cable),
      signals_(signals),
      memory_(settings_, contents),
      wiring_(std::make_unique<Wiring>()) {
  bus.set_clock(I8224Module::phi2_from(settings_.clock * I8224::CountsPerState));
  bus.set_phantom_rule([this](std::uint16_t address) {
    return chips_ ? chips_->phantom_n(address) : memory_.phantom_n(memory_.selected(address));
  });
  publish(edits);
  if (settings_.free_run) {
    panel_.run_free();
    signals.conventions.signature_clock = "fall:cpu.dbin";
    signals.conventions.signature_gate = "fall:s100.a15";
  }
  if (settings_.board.empty()) {
    wiring_->twin.emplace(settings_);
  } else {
    need_chips(true, "a board file");
  }
  for (const Edit& each : edits) edit(each, false);
}

CpuCard::~CpuCard() = default;

void CpuCard::publish(const std::vector<Edit>& edits) {
  wiring_->signals = board_signals("cpu", CardWiring(settings_).board,
                                   CardWiring(settings_).alterations(edits), signals_);
  for (BoardSignal& each : wiring_->signals) {
    each.signal.too_late = [this, &each] { return twin_ && !wiring_->twin->find(each); };
  }
  scope88::publish(
      wiring_->signals, signals_, [this](const BoardSignal& each, Tap tap) { attach(each, tap); },
      [this](const BoardSignal& each, Fault fault) {
        need_chips(true, "a fault on " + each.signal.name).module().set_fault(each, fault);
      });
  tracks_.publish(chip_tracks_);
  const auto deferred = [this](Signal track) {
    track.attach = [this, name = track.name](Tap tap) { attach_track(name, tap); };
    return track;
  };
  for (const Signal& track : chip_tracks_.all()) signals_.add(deferred(track));
  signals_.add_unlisted(deferred(chip_tracks_.find("cpu.cycle_address")));
}

void CpuCard::attach(const BoardSignal& signal, Tap tap) {
  const std::optional<TwinWire> wire = chips_ ? std::nullopt : wiring_->twin->find(signal);
  if (!wire) {
    need_chips(false, "a probe on " + signal.signal.name).module().attach(signal, tap);
  } else if (!started_) {
    waiting_probes_.emplace_back([this, &signal, tap] { attach(signal, tap); });
  } else if (wire->bundle == TwinWire::Bus) {
    signals_.find(s100::name_of_pin(wire->bus_pin)).attach(tap);
  } else {
    twin_->attach(*wire, tap);
  }
}

void CpuCard::attach_track(const std::string& name, Tap tap) {
  if (started_) return (chips_ ? chip_tracks_ : twin_tracks_).find(name).attach(tap);
  waiting_probes_.emplace_back([this, name, tap] { attach_track(name, tap); });
}

CpuChips& CpuCard::need_chips(bool changed, const std::string& what) {
  if (started_ && (!chips_ || (changed && bus_.clock_is_exact()))) {
    throw InputError(what + " needs the CPU card's chips, and must be asked for before it runs");
  }
  if (changed) bus_.doubt_clock();
  if (chips_) return *chips_;
  chips_ = std::make_unique<CpuChips>(basename(), settings_, bus_, cable_, panel_, tracks_);
  auto address = static_cast<std::uint16_t>(settings_.base + OnboardMemory::RamOffset);
  for (const std::uint8_t value : memory_.ram()) {
    if (value != 0) chips_->poke(address, value);
    ++address;
  }
  return *chips_;
}

void CpuCard::before_end_of_elaboration() {
  started_ = true;
  if (!chips_) {
    twin_ = std::make_unique<CpuTwin>("twin", basename(), settings_, bus_, cable_, memory_, panel_);
    twin_->tracks().publish(twin_tracks_);
  }
  for (const auto& probe : std::exchange(waiting_probes_, {})) probe();
}

void CpuCard::edit(const Edit& edit, bool only_prepare) {
  const Alteration alteration = CardWiring(settings_).alteration(edit);
  BoardModule& board = need_chips(true, edit.is_cut() ? "a cut" : "a wire").module();
  if (!only_prepare) board.alter(alteration);
}

void CpuCard::set_delays(Delays delays, bool only_prepare) {
  if (delays == Delays::None && !chips_) return;
  BoardModule& board = need_chips(delays != Delays::None, "a delay").module();
  if (!only_prepare) board.set_delays(delays);
}

void CpuCard::prepare_for_fault(const std::string& signal) {
  const std::optional<int> pin = s100::pin_named(signal);
  if (starts_with(signal, "cpu.") || (pin && !started_ && twin_ignores_fault_at(*pin))) {
    need_chips(true, "a fault on " + signal);
  }
}

// The twin takes a bus line to be only an input or only an output. Where the card's own output
// reaches anything else as well, a fault on the line matters to that too.
bool CpuCard::twin_ignores_fault_at(int bus_pin) const {
  const Board& board = CardWiring(settings_).board;
  const Netlist netlist(board, CardWiring(settings_).alterations());
  int outputs = 0;
  int others = 0;
  for (const Point point : netlist.nodes()[netlist.node_of(Board::bus_pin(bus_pin))].points) {
    const PartPin* pin = board.pin_at(point);
    outputs += board.is_output(point) ? 1 : 0;
    others += (pin != nullptr ? pin->reads() : board.points[point].kind != BoardPoint::Pad) ? 1 : 0;
  }
  return outputs > 0 && others > 1;
}

std::optional<std::uint8_t> CpuCard::peek(std::uint16_t address) const {
  return chips_ ? chips_->peek(address) : memory_.peek(address);
}

bool CpuCard::poke(std::uint16_t address, std::uint8_t value) {
  return chips_ ? chips_->poke(address, value) : memory_.poke(address, value);
}

Time CpuCard::catch_up(bool /*may_lag*/) {
  if (twin_) twin_->catch_up();
  if (chips_) chips_->module().report_troubles(bus_.on_trouble);
  return now();
}

}  // namespace scope88
