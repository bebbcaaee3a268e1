#include "sysc/checks/timing/raster.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstring>
#include <random>
#include <set>

#include "models/base/child_process.hpp"
#include "sysc/cards/vti/vti_pins.hpp"
#include "sysc/checks/video/video_checks.hpp"

namespace scope88::timing {
namespace {

// Slow enough for any part, and with a bus clock that still lets a whole line of symbols fit.
constexpr std::array<Frequency, 2> SlowDotRates = {hertz(5'000'000), hertz(4'000'000)};
constexpr Frequency SlowBusClock = hertz(500'000);

class RasterBench {
 public:
  RasterBench(const Description& machine, int sweeps)
      : card_(machine.vtis[0]), bench_(machine, video::program_for(machine), probes()) {
    for (const VtiPin& pin : vti_pins(machine.vtis[0])) {
      if (pin.is_pin() && pin.wire.in_sweep_chain())
        sweep_chain_.insert(card_.board.point_named(pin.name));
    }
    std::mt19937 noise(88);  // NOLINT: the same every time
    for (unsigned offset = 0; offset < 3 * 64; ++offset) {
      static_cast<void>(
          bench_.machine().poke(static_cast<std::uint16_t>(machine.vtis[0].base + offset),
                                static_cast<std::uint8_t>(noise())));
    }
    bench_.start("idle");
    bench_.machine().run_until(machine.frame() * sweeps / 277);
  }

  [[nodiscard]] const Bench& bench() const { return bench_; }
  [[nodiscard]] bool in_sweep_chain(const Margin& margin) const {
    const BoardPart& part = card_.board.parts[margin.part];
    return sweep_chain_.count(part.pin_at_bit(
               static_cast<std::size_t>(part.type->limits[margin.limit].clock.first))) != 0;
  }

  // Horizontal blanking cuts the dots off wherever they are, and hides what that does.
  [[nodiscard]] std::vector<Margin> margins() const {
    const Trace::Aside aside;
    const Times syncs = bench_["vti.sync_n"].falls();
    return measure_margins(bench_, card_, [&](const BoardPart& /*part*/, Point clock, Time edge) {
      const auto next = std::lower_bound(syncs.begin(), syncs.end(), edge - bench_.lag());
      const bool cut_off = next != syncs.end() && *next < edge + bench_.lag() / 5;
      return next != syncs.begin() && (!cut_off || sweep_chain_.count(clock) != 0);
    });
  }

 private:
  [[nodiscard]] std::vector<std::string> probes() const {
    std::vector<std::string> names = limit_probes(card_);
    names.emplace_back("vti.sync_n");
    return names;
  }

  CardWiring card_;
  Bench bench_;
  std::set<Point> sweep_chain_;
};

// A chip that is never clocked breaks no limit, and must not pass for that.
void check_clocks_run(const Board& board, const Bench& bench, Findings& findings) {
  std::vector<std::string> clocked;
  std::vector<std::string> idle;
  for (const BoardPart& part : board.parts) {
    const std::vector<Limit>& limits = part.type->limits;
    if (limits.empty() || part.type->is_memory()) continue;
    const auto runs = [&](const Limit& limit) {
      const Point clock = part.pin_at_bit(static_cast<std::size_t>(limit.clock.first));
      return bench["vti." + board.points[clock].name].changes({bench.now() / 3}).size() >= 2;
    };
    (std::any_of(limits.begin(), limits.end(), runs) ? clocked : idle).push_back(part.name);
  }
  Check row{"vti-clocks-run",
            "result",
            "vti, each counter, latch and register: a clock",
            idle.empty() ? fmt::format("all {} are clocked", clocked.size())
                         : fmt::format("nothing clocks {}", fmt::join(idle, ", ")),
            idle.empty(),
            ""};
  if (!idle.empty())
    row.advice =
        "A chip with no clock cannot be timed. Run `verify video` to find what has stopped.";
  row.table = {{"Clocked chips of the VTI", fmt::format("{}", fmt::join(clocked, " "))}};
  findings.add(row);
}

std::vector<Margin> margins_at(Description machine, Frequency dot_rate) {
  machine.cpu.clock = SlowBusClock;
  machine.vtis[0].dot_clock = dot_rate;
  const std::string bytes = run_in_children({[&] {
                              const std::vector<Margin> found = RasterBench(machine, 3).margins();
                              return std::string(reinterpret_cast<const char*>(found.data()),
                                                 found.size() * sizeof(Margin));
                            }}).front();
  std::vector<Margin> margins(bytes.size() / sizeof(Margin));
  std::memcpy(static_cast<void*>(margins.data()), bytes.data(), bytes.size());
  return margins;
}

}  // namespace

RasterTiming::RasterTiming(Description machine) : machine_(video::alone(std::move(machine))) {
  const std::vector<Margin> quicker = margins_at(machine_, SlowDotRates[0]);
  for (const Margin& slower : margins_at(machine_, SlowDotRates[1])) {
    for (const Margin& margin : quicker) {
      if (margin.part != slower.part || margin.limit != slower.limit) continue;
      const Time step = (periods(1, SlowDotRates[1]) - periods(1, SlowDotRates[0])) / 2;
      paths_.push_back({margin, (slower.found - margin.found + step / 2) / step});
    }
  }
}

void RasterTiming::check(Frequency dot_rate, int sweeps, Findings& findings) const {
  Description machine = machine_;
  machine.vtis[0].dot_clock = dot_rate;
  const RasterBench raster(machine, sweeps);
  std::vector<Margin> margins = raster.margins();
  check_clocks_run(CardWiring(machine.vtis[0]).board, raster.bench(), findings);
  for (auto [margin, half_dots] : paths_) {
    if (raster.in_sweep_chain(margin)) continue;
    margin.found -= (periods(1, SlowDotRates[0]) - periods(1, dot_rate)) * half_dots / 2;
    // What has been measured is shown, unless it is plainly better than it can be.
    margin.found += 1ns;
    margin.edge = raster.bench().now() / 2;
    margins.push_back(margin);
  }
  add_rows(machine, CardWiring(machine.vtis[0]), margins, findings, &raster.bench());
}

}  // namespace scope88::timing
