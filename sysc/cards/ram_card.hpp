// A static RAM card. It stands for no one product: its settings cover what period cards offered.
#pragma once

#include "models/base/delays.hpp"
#include "sysc/bus/s100_bus.hpp"
#include "sysc/cards/power_on_contents.hpp"
#include "sysc/cards/settings.hpp"

namespace scope88 {

// Whether such a card takes part in the cycle that the bus shows.
bool ram_answers(const RamSettings& settings, Word bus, bool writing);

class RamCard : public Card {
 public:
  RamCard(const sc_core::sc_module_name& name, RamSettings settings, S100Bus& bus,
          PowerOnContents& contents);

  [[nodiscard]] std::optional<std::uint8_t> peek(std::uint16_t address) const override;
  bool poke(std::uint16_t address, std::uint8_t value) override;

  // With any, its data comes only after the access time, and its buffers' delays.
  void set_delays(Delays delays);

 private:
  void on_strobe();
  void on_address();
  void drive_data();
  void count_wait_states();

  [[nodiscard]] bool would_answer(std::uint16_t address) const;

  RamSettings settings_;
  S100Bus& bus_;
  Net::Driver data_driver_;
  Net::Driver ready_driver_;
  std::vector<std::uint8_t> cells_;
  Word bus_before_ = 0;
  std::size_t strobe_listener_ = 0;
  std::size_t listener_ = 0;
  std::uint8_t status_ = 0;
  bool in_t1_ = false;
  int clocks_not_ready_ = 0;
  std::optional<std::size_t> address_listener_;
  Time buffer_{};  // the delay of one; none without delays
  Time address_moved_{};
  Time strobe_began_{};
  bool reading_ = false;
  Alarm data_due_{[this] { drive_data(); }};
  Process address_{[this] { on_address(); }};
  Process strobe_{[this] { on_strobe(); }};
  Process wait_counter_{[this] { count_wait_states(); }};
};

}  // namespace scope88
