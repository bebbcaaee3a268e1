// Runs a VTI's probed logic on a second core, a slice of time behind the CPU.
//
// That is safe because video never feeds back. The card answers the bus from a copy of the logic
// in which only the bus side runs; this copy is told the same inputs at the same times.
#pragma once

#include <optional>

#include "models/base/worker.hpp"
#include "sysc/cards/vti/vti_logic.hpp"

namespace scope88 {

class VideoThread {
 public:
  // `logic` must have no probes of its own.
  explicit VideoThread(std::unique_ptr<VtiLogic> logic) : logic_(std::move(logic)) {}

  void attach(const VtiWire& wire, Tap tap);

  VtiLogic& idle_logic() {
    worker_.wait();
    return *logic_;
  }

  void apply(Time time, const VtiLogic::Inputs& inputs) {
    Event& event = queued_.emplace_back();
    event.time = time;
    event.inputs = inputs;
  }
  void poke(Time time, unsigned offset, std::uint8_t value) {
    queued_.push_back({time, {}, offset, value});
  }
  void follow_clock(Time time, bool level) { queued_.push_back({time, {}, {}, 0, level}); }

  // Starts on everything up to `time`. Gives the time up to which the probes have their changes,
  // which is `time` itself unless it may lag.
  Time advance_to(Time time, bool may_lag);

 private:
  struct Event {
    Time time;
    VtiLogic::Inputs inputs;
    std::optional<unsigned> poked = {};
    std::uint8_t value = 0;
    std::optional<bool> clock = {};
  };

  void work();
  void hand_over(std::vector<Change>& changes);

  std::vector<Event> queued_;
  std::vector<Tap> taps_;
  std::vector<Change> finished_;

  // The thread's, while it is busy. They share no cache line with the others.
  alignas(128) std::unique_ptr<VtiLogic> logic_;
  std::vector<Event> events_;
  std::vector<Change> log_;
  Time until_{};
  alignas(128) Worker worker_;
};

}  // namespace scope88
