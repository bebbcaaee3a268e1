// What the POS and WIDTH trimmers move, and what they leave alone.
#include <fmt/format.h>

#include <sstream>

#include "models/base/child_process.hpp"
#include "models/base/quantities.hpp"
#include "sysc/checks/changes.hpp"
#include "sysc/checks/video/video_checks.hpp"

namespace scope88::video {
namespace {

// The pins of section 5.2.6, each with its level during the bar that it shows.
constexpr std::array<std::pair<const char*, unsigned>, 4> Pins = {
    {{"IC32-2", 1}, {"IC32-4", 0}, {"IC32-5", 0}, {"IC32-8", 1}}};

struct Bars {
  Time sweep{};
  std::array<Span, Pins.size()> on_pin;  // from the start of the sweep; empty if there is none

  [[nodiscard]] std::string meter(std::size_t pin) const {
    return fmt::format("{}%", sweep == Time::zero() ? 0 : on_pin[pin].length() * 100 / sweep);
  }
};

Span late_sweep(Bench& bench) {
  bench.start("idle");
  bench.run_clocks(1000);
  const std::vector<Span> sweeps = between(bench["IC2-15"].falls());
  return sweeps.size() > 2 ? sweeps[2] : Span{Time::zero(), Time::zero()};
}

Bars measure_bars(const Description& machine) {
  Changes::note(machine);
  const Job job = [&] {
    Bench bench(machine, program_for(machine), {"IC2-15", "vti.ic32.*"});
    const Span sweep = late_sweep(bench);
    std::string text = std::to_string(sweep.length().count());
    for (const auto& [pin, level] : Pins) {
      const std::vector<Span> bars = bench[pin].pulses(level, sweep);
      const Span bar = bars.empty() ? Span{sweep.start, sweep.start} : bars[0];
      text +=
          fmt::format(" {} {}", (bar.start - sweep.start).count(), (bar.end - sweep.start).count());
    }
    return text;
  };
  std::istringstream text(run_in_children({job}).front());
  const auto next_time = [&text] {
    std::int64_t count = 0;
    text >> count;
    return Time{count};
  };
  Bars bars{next_time(), {}};
  for (Span& bar : bars.on_pin) bar = {next_time(), next_time()};
  return bars;
}

// The pins on which an edge of the bar has come earlier.
std::string pins_moved(const Bars& before, const Bars& after) {
  std::string moved = "moves on IC32";
  for (std::size_t pin = 0; pin < Pins.size(); ++pin) {
    const Span from = before.on_pin[pin];
    const Span to = after.on_pin[pin];
    if (to.length() > Time::zero() && (to.start < from.start || to.end < from.end)) {
      moved += std::string(" ") + Pins[pin].first[5];
    }
  }
  return moved;
}

std::vector<std::vector<std::string>> table_of(
    const std::vector<std::pair<std::string, Bars>>& settings) {
  using Microseconds = std::chrono::duration<double, std::micro>;
  std::vector<std::vector<std::string>> table = {{"The bar, in us from the carry"}};
  for (const auto& [pin, level] : Pins) table[0].emplace_back(pin);
  for (const auto& [setting, bars] : settings) {
    table.push_back({setting});
    for (const Span& bar : bars.on_pin)
      table.back().push_back(fmt::format("{:.1f} to {:.1f}", Microseconds(bar.start).count(),
                                         Microseconds(bar.end).count()));
  }
  return table;
}

}  // namespace

void check_trimmers(const Description& machine, Findings& findings) {
  const VtiSettings& vti = machine.vtis[0];
  Description earlier = machine;
  earlier.vtis[0].pos = vti.pos * 3 / 4;
  Description faster = machine;
  faster.vtis[0].dot_clock = Frequency{vti.dot_rate().millihertz * 5 / 4};
  const Bars set = measure_bars(machine);
  const Bars moved = measure_bars(earlier);
  const Bars narrowed = measure_bars(faster);

  const auto meter = [&](const Bars& turned, std::size_t pin) {
    return Outcome{turned.on_pin[pin].length() < set.on_pin[pin].length(),
                   fmt::format("the bar on {} goes from {} to {}", Pins[pin].first, set.meter(pin),
                               turned.meter(pin))};
  };
  findings.check("pos-trimmer", "VTI 5.2.6",
                 "POS moves the bars on IC32-2, 4, 5 and 8, and a DC meter's reading", [&] {
                   return all_read({pins_moved(set, moved)}, "moves on IC32 2 4 5 8") +
                          meter(moved, 1);
                 });
  findings.last().table = table_of({{"As set", set}, {"POS earlier", moved}});
  findings.check("width-trimmer", "VTI 5.2.6", "WIDTH moves the bars on the same four pins", [&] {
    return all_read({pins_moved(set, narrowed)}, "moves on IC32 2 5 8") + meter(narrowed, 3);
  });
  findings.departs("By section 6.4, IC32-4 carries only the POS pulse, which WIDTH cannot move.");
  findings.last().table = table_of({{"As set", set}, {"WIDTH narrower", narrowed}});
  findings.check("sync-untrimmed", "VTI 6.3", "Sync comes from the bus clock, not the trimmers",
                 [&] {
                   if (set.sweep == Time::zero()) throw Unmeasurable("no carry on IC2-15");
                   return all_near({moved.sweep, narrowed.sweep}, set.sweep, Time{1});
                 });
  findings.last().table = {{"Trimmers", "As set", "POS earlier", "WIDTH narrower"},
                           {"From one carry on IC2-15 to the next", format_time(set.sweep),
                            format_time(moved.sweep), format_time(narrowed.sweep)}};
}

void check_overrun(Description machine, Findings& findings) {
  // A bus clock so slow that a line of symbols takes a quarter of the sweep.
  VtiSettings& vti = machine.vtis[0];
  machine.cpu.clock = Frequency{vti.dot_rate().millihertz / (vti.columns / 3)};
  vti.pos = periods(9, machine.cpu.clock);
  Bench bench(machine, program_for(machine), {"IC2-15", "IC16-13", "IC32-2"});
  const Span sweep = late_sweep(bench);
  findings.check(
      fmt::format("overrun-{}", vti.columns), "VTI 6.4",
      fmt::format("{} columns: Unstopped, the MSB lasts until double the symbols", vti.columns),
      [&] {
        const Span high = nth(bench["IC32-2"].pulses(1, sweep), 0, "the MSB never rises");
        return all_count(counts_in({{sweep.start + bench.lag() + Time{1}, high.end + Time{1}}},
                                   bench["IC16-13"].falls()),
                         2 * static_cast<std::size_t>(vti.columns), "symbols");
      });
}

}  // namespace scope88::video
