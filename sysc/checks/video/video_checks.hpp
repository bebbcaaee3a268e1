// `verify video`: the VTI manual's counts, times and pin patterns.
#pragma once

#include "sysc/checks/bench.hpp"
#include "sysc/checks/outcomes.hpp"

namespace scope88 {

std::vector<Experiment> video_experiments(const Description& machine);

namespace video {

// The VTI manual works its times out for this bus clock.
constexpr Frequency ManualClock = hertz(2'000'000);

constexpr const char* OlderNames =
    "Section 5 names the chips of an older board. Which of ours it means is inferred; docs/vti.md "
    "has the map.";

inline std::string older_name(const std::string& printed, const std::string& ours) {
  return "We take its " + printed + " for our " + ours + ". " + OlderNames;
}

// The machine with only its first VTI, and no RAM cards.
Description alone(Description machine);

// Each takes such a machine.
void check_sweep_chain(const Description& machine, Findings& findings);
void check_printed_times(const Description& machine, Findings& findings);
void check_symbols(const Description& machine, Findings& findings);
void check_grounded_decoder(Description machine, Findings& findings);
void check_grounded_trigger(Description machine, Findings& findings);
void check_trimmers(const Description& machine, Findings& findings);
void check_overrun(Description machine, Findings& findings);
void check_bus_access(Description machine, Findings& findings);
void check_keyboard_latch(const Description& machine, Findings& findings);

// For a card of the user's that has the TV.
std::vector<Experiment> connector_experiments(const Description& machine,
                                              const UserCardSettings& card);

OwnProgram program_for(const Description& machine);
// The byte that the program `fill` stores in a symbol.
unsigned filled_code(std::size_t line, std::size_t column, std::size_t columns);

// Cuts a recording up as a TV would. Needs the probes vti.sync_n and IC4-9.
// With delays, a sweep's edges straggle around that of sync, so each span starts a little before
// it.
class Raster {
 public:
  // Time before `settled` is left out.
  Raster(const Bench& bench, Time settled) : bench_(bench), settled_(settled) {}

  // From the end of one vertical blanking to the end of the next. Throws Unmeasurable if none is.
  [[nodiscard]] std::vector<Span> frames() const;
  // From one leading edge of sync to the next.
  [[nodiscard]] std::vector<Span> sweeps(Span span) const;
  // The first frame's sweeps, `count` of them from number `first`.
  [[nodiscard]] std::vector<Span> sweeps(std::size_t first, std::size_t count) const;
  // The start of each vertical sync on the composite output.
  [[nodiscard]] Times vertical_syncs() const;

  // The two lists are the same instants, or with delays, as good as.
  [[nodiscard]] Outcome together(const Times& events, const Times& others,
                                 const std::string& things) const {
    return follow(events, others, bench_.lag(), things, bench_.lag());
  }
  // When the pins are steady on either side of an edge of the sweep chain.
  [[nodiscard]] Time before(Time edge) const { return edge - bench_.lag() - Time{1}; }
  [[nodiscard]] Time after(Time edge) const { return edge + bench_.lag(); }

  // What the test clip shows: for each sweep 1 if it is white, 0 if dark, ? if it is both.
  [[nodiscard]] std::string pattern(std::string_view pin, const std::vector<Span>& sweeps) const;
  // That pattern as runs: "120 dark, 120 white".
  [[nodiscard]] std::string bands(std::string_view pin, const std::vector<Span>& sweeps) const;

 private:
  [[nodiscard]] Times sweep_starts(Span span) const;

  const Bench& bench_;
  Time settled_;
};

// A 2111's address pins, A0 first.
std::vector<std::string> ram_address_pins(int chip);
// The ten outputs of IC17, IC18 and IC19, A0 first.
std::vector<std::string> multiplexer_pins();

}  // namespace video
}  // namespace scope88
