// The CPU card chip by chip: its board in the slot, and what the machine asks of a CPU card that no
// wire carries.
#pragma once

#include "models/chips/parts/i8080.hpp"
#include "sysc/bus/s100_bus.hpp"
#include "sysc/bus/serial_bus.hpp"
#include "sysc/cards/board_module.hpp"
#include "sysc/cards/cpu/front_panel.hpp"
#include "sysc/cards/cpu/i8080_tracks.hpp"
#include "sysc/cards/cpu/rehearsal.hpp"
#include "sysc/cards/settings.hpp"

namespace scope88 {

class CpuChips {
 public:
  // `card` is what the bus knows it as. It and the references must outlive this.
  CpuChips(const char* card, const CpuSettings& settings, S100Bus& bus, SerialBus& cable,
           FrontPanel& panel, I8080Tracks& tracks);

  static Circuit::Setup crystal_and_roms(const CpuSettings& settings);

  BoardModule& module() { return module_; }

  std::optional<std::uint8_t> peek(std::uint16_t address) { return rehearsal().read(address); }
  bool poke(std::uint16_t address, std::uint8_t value);
  bool phantom_n(std::uint16_t address) { return rehearsal().phantom_n(address); }

 private:
  [[nodiscard]] Circuit::Setup setup() const;
  std::vector<BoardModule::Plug> plugs();
  Rehearsal& rehearsal();
  void after_phi2(const I8080& core, std::uint8_t data);
  void answer(std::uint8_t data);
  void publish_setting();

  const char* card_;
  const CpuSettings& settings_;
  const Board& board_;
  S100Bus& bus_;
  SerialBus& cable_;
  I8080Tracks& tracks_;
  std::size_t cpu_;
  std::optional<std::size_t> usart_;
  std::optional<std::size_t> divider_;
  BoardModule module_;
  const I8080Chip* chip_ = nullptr;
  bool from_panel_ = false;
  int states_to_publish_ = 0;
  std::optional<Rehearsal> rehearsal_;
  std::pair<Time, std::size_t> rehearsed_;  // the time and the version of the circuit
};

}  // namespace scope88
