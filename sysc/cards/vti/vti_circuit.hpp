// The VTI's board in the engine, by itself and with no kernel.
#pragma once

#include "sysc/cards/board_faults.hpp"
#include "sysc/cards/board_probes.hpp"
#include "sysc/cards/card_wiring.hpp"
#include "sysc/cards/vti/vti_loader.hpp"
#include "sysc/cards/vti/vti_logic.hpp"

namespace scope88 {

class VtiCircuit final : public VtiLogic {
 public:
  VtiCircuit(const VtiSettings& settings, const Font& font, const PeriodicLine& bus_clock);
  // Wired as `netlist` says, whatever the jumpers in `settings`. hold() would undo that.
  VtiCircuit(const VtiSettings& settings, const Font& font, const PeriodicLine& bus_clock,
             Netlist netlist);

  void advance_to(Time time) override;
  Outputs apply(const Inputs& inputs) override;
  void follow_clock(Time time, bool level) override;
  void set_trimmers(Time pos, Frequency dot_rate) override;
  void attach(const VtiWire& wire, Tap tap) override;
  void detach_all() override { probes_ = {}; }
  void run_everything() override;
  void hold(const VtiWire& wire, std::optional<bool> level) override;
  [[nodiscard]] std::uint8_t peek(unsigned offset) const override;
  void poke(unsigned offset, std::uint8_t value) override;

  // Stops the dot clock until the next run_everything().
  void rest_dots();
  Circuit& circuit() { return circuit_; }
  [[nodiscard]] BoardSignal signal_at(const VtiWire& wire) const;

 private:
  void run_before(Time time);
  void drive_bus();
  void run_now();
  VtiLoader& loader() const;

  VtiSettings settings_;
  CardWiring wiring_;
  Circuit circuit_;
  mutable std::optional<VtiLoader> loader_;
  BoardProbes probes_;
  BoardFaults faults_;
  PeriodicLine clock_;
  bool follows_clock_ = false;
  bool dots_run_ = false;
  Word bus_ = 0;
};

}  // namespace scope88
