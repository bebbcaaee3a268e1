#include "sysc/cards/cpu/cpu_chips.hpp"

#include <fmt/format.h>

#include "models/chips/parts/i8251.hpp"
#include "models/chips/parts/mm5307.hpp"
#include "sysc/cards/board_plugs.hpp"
#include "sysc/cards/card_wiring.hpp"
#include "sysc/cards/cpu/cpu_twin.hpp"

namespace scope88 {
namespace {

// The front panel, as a clip on the 8080's data pins and DBIN.
class PanelClip final : public Chip {
 public:
  static constexpr Lines Data{0, 8}, Dbin{8};

  static const PartType& type() {
    static const PartType part = [] {
      PartType clip("front panel", 9);
      clip.add(PinKind::ThreeState, Data, "D", {1, 2, 3, 4, 5, 6, 7, 8});
      clip.add(PinKind::Input, Dbin, "DBIN", {9});
      // It holds its byte until the end of the read has reached the bus.
      clip.paths = {{Dbin.mask(), Data.mask(), {30ns, 30ns}, {30ns, 30ns}}};
      clip.make = [](const ChipSetup& /*setup*/) { return std::make_unique<PanelClip>(); };
      return clip;
    }();
    return part;
  }

  [[nodiscard]] std::unique_ptr<Chip> copy() const override {
    return std::make_unique<PanelClip>();
  }

  void update(ChipPins& pins, Time /*now*/) override {
    if (!pins.high(Dbin) || !on_read) pins.out = {};
    if (!pins.rose(Dbin) || !on_read) return;
    if (const auto value = on_read()) pins.out = PinDrive::to(Data.mask(), Data.at(*value));
  }

  std::function<std::optional<std::uint8_t>()> on_read;
};

}  // namespace

CpuChips::CpuChips(const char* card, const CpuSettings& settings, S100Bus& bus, SerialBus& cable,
                   FrontPanel& panel, I8080Tracks& tracks)
    : card_(card),
      settings_(settings),
      board_(CardWiring(settings).board),
      bus_(bus),
      cable_(cable),
      tracks_(tracks),
      cpu_(board_.part_of_type("8080A").value()),
      usart_(board_.part_of_type("8251")),
      divider_(board_.part_of_type("MM5307")),
      module_(sc_core::sc_gen_unique_name("chips"), card, board_,
              CardWiring(settings).alterations(), setup(), plugs()) {
  Circuit& circuit = module_.circuit();
  auto& cpu = dynamic_cast<I8080Chip&>(*circuit.chip(cpu_));
  chip_ = &cpu;
  module_.stays_in_step = [this] { return tracks_.probed(); };
  cpu.after_phi1 = [this](const I8080& core) {
    if (tracks_.probed()) tracks_.after_phi1(core);
  };
  cpu.after_phi2 = [this](const I8080& core, std::uint8_t data) { after_phi2(core, data); };
  dynamic_cast<PanelClip&>(*circuit.chip(board_.parts.size())).on_read = [this, &panel] {
    const bool inte = I8080Chip::Inte.high_in(module_.circuit().outputs(cpu_).high);
    const std::optional<std::uint8_t> value = panel.on_read(chip_->status(), inte);
    from_panel_ = value.has_value();
    return value;
  };
  // The pull-ups that the bus is known to have are this board's.
  bus.set_pulled_up(0);
}

Circuit::Setup CpuChips::crystal_and_roms(const CpuSettings& settings) {
  Circuit::Setup made{Delays::None, settings.clock * I8224::CountsPerState};
  for (const std::vector<std::uint8_t>& rom : settings.roms)
    made.roms.push_back(rom.empty() ? nullptr : std::make_shared<Cells::element_type>(rom));
  return made;
}

Circuit::Setup CpuChips::setup() const {
  Circuit::Setup made = crystal_and_roms(settings_);
  Circuit::Clip& panel = made.clips.emplace_back(Circuit::Clip{&PanelClip::type(), {}});
  for (int bit = 0; bit < I8080Chip::Data.width; ++bit) {
    panel.pins.push_back(board_.parts[cpu_].pin_at_bit(std::size_t{I8080Chip::Data.first} +
                                                       static_cast<std::size_t>(bit)));
  }
  panel.pins.push_back(board_.parts[cpu_].pin_at_bit(I8080Chip::Dbin.first));
  return made;
}

std::vector<BoardModule::Plug> CpuChips::plugs() {
  const auto before_bus = [this] {
    if (states_to_publish_ > 0) publish_setting();
  };
  return {{&bus_, bus_points(), mask_of(s100::Phi1, s100::Phi2, s100::Clock), 0, before_bus},
          {&bus_.spare(), spare_points(bus_)},
          {&bus_.leads(), lead_points()},
          {&cable_, cable_points(), 0, 0, [this] { publish_setting(); }}};
}

Rehearsal& CpuChips::rehearsal() {
  const std::pair state{now(), module_.version()};
  if (!rehearsal_ || rehearsed_ != state)
    rehearsal_.emplace(board_, module_.circuit().copy(), now());
  rehearsed_ = state;
  return *rehearsal_;
}

bool CpuChips::poke(std::uint16_t address, std::uint8_t value) {
  if (!rehearsal().write(address, value)) return false;
  Circuit& circuit = module_.circuit();
  for (std::size_t part = 0; part < board_.parts.size(); ++part) {
    if (circuit.chip(part) == nullptr || circuit.chip(part)->cells() == nullptr) continue;
    *circuit.chip(part)->cells() = *rehearsal_->circuit().chip(part)->cells();
    circuit.touch(part);
  }
  module_.wake();
  return true;
}

void CpuChips::after_phi2(const I8080& core, std::uint8_t data) {
  if (tracks_.probed()) tracks_.after_phi2(core, data);
  const I8080::State state = core.state();
  // An output or a reset has reached the 8251 and the MM5307 within a few states.
  if (state == I8080::State::Reset || (chip_->status() & i8080::StatusOut) != 0) {
    states_to_publish_ = 3;
  }
  if (states_to_publish_ > 0) {
    --states_to_publish_;
    publish_setting();
  }
  if (state == I8080::State::T3) answer(data);
}

// The pins still show the strobe, if this cycle has one.
void CpuChips::answer(std::uint8_t data) {
  const Circuit& circuit = module_.circuit();
  const PinDrive pins = circuit.outputs(cpu_);
  if (!I8080Chip::Dbin.high_in(pins.high) && !I8080Chip::WrN.high_in(pins.low)) return;
  if (std::exchange(from_panel_, false) && I8080Chip::Dbin.high_in(pins.high)) {
    return bus_.answer({"front panel", "", Answer::OnCard});
  }
  const BoardAnswer* found = module_.answer();
  if (found == nullptr) return;
  const std::string& name = found->name;
  const std::size_t socket =
      starts_with(name, "socket ") ? static_cast<std::size_t>(name.back() - '1') : RomSockets;
  const bool empty = socket < RomSockets ? settings_.roms[socket].empty() : name == "no chip";
  bus_.answer({card_, name.c_str(), empty ? Answer::Empty : Answer::OnCard, false, data});
  if (name == "baud latch") doubt_baud_latch(settings_, data, bus_);
}

void CpuChips::publish_setting() {
  if (!usart_ || !divider_) return;
  const Circuit& circuit = module_.circuit();
  const int period = static_cast<const Mm5307Chip*>(circuit.chip(*divider_))->divider().period();
  cable_.setting = line_setting(static_cast<const I8251Chip*>(circuit.chip(*usart_))->mode(),
                                periods(period, settings_.clock));
}

}  // namespace scope88
