#include "sysc/checks/timing/timing_checks.hpp"

#include <fmt/format.h>

#include "models/base/quantities.hpp"
#include "sysc/checks/timing/raster.hpp"
#include "sysc/machines/setting_values.hpp"

namespace scope88 {
namespace timing {
namespace {

using Rows = std::vector<Check>;

// The card powers up in vertical blanking, so these take in the frame's reset.
constexpr int SweepsToFrameReset = 39;
constexpr int FewSweeps = 3;

// The fastest clock, in steps, at which no row that counts fails; and a row that fails just above
// it.
struct Ceiling {
  Frequency rate{};
  Check row;
  bool found = false;
  std::vector<std::vector<std::string>> readings = {};  // of that row, on both sides of it
};

Ceiling find_ceiling(Frequency step, Frequency highest,
                     const std::function<Rows(Frequency)>& rows_at,
                     const std::function<bool(const Check&)>& counts) {
  Ceiling ceiling;
  std::int64_t good = highest.millihertz / step.millihertz / 16;
  const std::int64_t lowest = good;
  Rows passing;
  for (std::int64_t bad = highest.millihertz / step.millihertz + 1; bad - good > 1;) {
    const std::int64_t middle = (good + bad) / 2;
    const Rows rows = rows_at(step * middle);
    const auto failed = std::find_if(rows.begin(), rows.end(),
                                     [&](const Check& row) { return !row.passed && counts(row); });
    if (failed != rows.end()) ceiling.row = *failed;
    if (failed == rows.end()) passing = rows;
    (failed != rows.end() ? bad : good) = middle;
  }
  ceiling.rate = step * good;
  ceiling.found = good > lowest;
  for (const Check& row : passing) {
    if (row.name != ceiling.row.name) continue;
    ceiling.readings.push_back({format_frequency(ceiling.rate), row.name, row.measured});
  }
  if (!ceiling.row.name.empty()) {
    ceiling.readings.push_back(
        {format_frequency(step * (good + 1)), ceiling.row.name, ceiling.row.measured});
  }
  return ceiling;
}

void add_readings(Check& row, const char* clock, const Ceiling& ceiling) {
  if (row.table.empty()) row.table = {{clock, "Row that sets the limit", "With maximum delays"}};
  row.table.insert(row.table.end(), ceiling.readings.begin(), ceiling.readings.end());
}

std::string cause_of(const Ceiling& ceiling) {
  if (ceiling.row.name.empty()) return "the highest tried";
  return "set by \"" + ceiling.row.says.substr(0, ceiling.row.says.find(':')) + "\"";
}

bool all_pass(const Rows& rows) {
  return std::all_of(rows.begin(), rows.end(), [](const Check& row) { return row.passed; });
}

Rows rows_of(const std::vector<Experiment>& experiments) {
  Rows rows;
  for (const Rows& some : run_experiments(experiments))
    rows.insert(rows.end(), some.begin(), some.end());
  return rows;
}

// That row comes with the longest access time as its margin, and nothing else.
void judge_rams(const Description& machine, Check& row) {
  const Time slowest = std::chrono::nanoseconds(row.margin_ns.value());
  const Time state = periods(1, machine.cpu.clock);
  row.section = "datasheet";
  row.says = "Each [ram] card has the wait states that its chips need";
  if (!row.measured.empty()) return;
  row.measured =
      slowest <= Time::zero()
          ? "no RAM does without a wait state"
          : fmt::format("chips of up to {} need none, so 450 ns RAM {}; each adds {}",
                        whole_ns(slowest), slowest >= 450ns ? "works without one" : "needs one",
                        whole_ns(state));
  Time least = Never;
  for (const RamSettings& ram : machine.rams) {
    least = std::min(least, slowest + state * ram.wait_states - ram.access_time);
    const std::int64_t needed = (ram.access_time - slowest + state - Time{1}) / state;
    if (needed <= ram.wait_states) continue;
    row.advice += fmt::format("Chips of {} need {} on {}: set {}.wait_states={}.\n",
                              whole_ns(ram.access_time),
                              needed == 1 ? "a wait state" : fmt::format("{} wait states", needed),
                              ram.name, ram.name, needed);
  }
  set_margin(row, least != Never ? least : slowest);
}

// How soon the CPU card's own chips answer their select is an estimate, which cannot condemn a
// card.
void excuse_estimates(Description machine, Rows& rows) {
  machine.delays = Delays::Typical;
  std::optional<Rows> typical;
  for (Check& row : rows) {
    if (row.passed ||
        (row.name != "read-rom" && row.name != "read-onboard-ram" && row.name != "read-usart"))
      continue;
    if (!typical) typical = rows_of({experiment(machine, check_bus_cycles)});
    for (const Check& other : *typical) {
      if (other.name != row.name || !other.passed) continue;
      row.passed = true;
      row.measured +=
          "; with typical delays, " + other.measured.substr(0, other.measured.find(';'));
      row.note +=
          "\nTIGHT is no failure: the row is short only if every chip on the way is at its "
          "slowest, and the longest of those delays is an estimate.";
    }
  }
}

Rows bus_rows(const Description& machine) {
  Rows rows =
      rows_of({experiment(machine, check_bus_cycles), experiment(machine, check_wait_states)});
  excuse_estimates(machine, rows);
  for (Check& row : rows) {
    if (row.name == "slowest-ram") judge_rams(machine, row);
  }
  return rows;
}

void check_crystal(const Description& machine, Findings& findings) {
  std::map<std::int64_t, Rows> tried;
  const auto rows_at = [&](Frequency clock) {
    Description faster = machine;
    faster.cpu.clock = clock;
    Rows& rows = tried[clock.millihertz];
    return rows.empty() ? rows = bus_rows(faster) : rows;
  };
  const Frequency step = hertz(10'000);
  const Frequency highest = hertz(4'000'000);
  Ceiling all = find_ceiling(step, highest, rows_at, [](const Check& /*row*/) { return true; });
  const auto not_rating = [](const Check& row) {
    return row.name.find("8080a-clock") == std::string::npos;
  };
  const auto both = [](Frequency clock) {
    return fmt::format("{} (cpu.clock={})", format_frequency(clock * 9), exact_rate(clock));
  };
  const Rows own = rows_at(machine.cpu.clock);
  const bool passes = all_pass(own);
  if (passes) all.rate.millihertz = std::max(all.rate.millihertz, machine.cpu.clock.millihertz);
  Check row{"fastest-crystal",
            "datasheet",
            fmt::format("The crystal, of {}, is slow enough for every bus row",
                        format_frequency(machine.cpu.clock * 9)),
            all.found ? fmt::format("up to {}, {}", both(all.rate), cause_of(all))
                      : "no crystal meets them all: see " + all.row.name,
            passes,
            all.row.note};
  add_readings(row, "CPU clock", all);
  if (all.found && !not_rating(all.row)) {
    const Ceiling others = find_ceiling(step, highest, rows_at, not_rating);
    row.measured +=
        fmt::format("; past that rating, up to {}, {}", both(others.rate), cause_of(others));
    row.note = others.row.note;
    add_readings(row, "CPU clock", others);
  }
  row.note +=
      "\nA TIGHT row counts as met here, although a faster crystal makes it tighter."
      "\nThe crystal also sets the VTI's sweep, the baud rates and the tape's speed, which this "
      "row does not judge.";
  findings.add(row);
}

void check_dot_clock(const Description& machine, Findings& findings) {
  const RasterTiming raster(machine);
  const auto rows_at = [&](Frequency rate, int sweeps) {
    return rows_of({[&](Findings& found) { raster.check(rate, sweeps, found); }});
  };
  const Frequency rate = machine.vtis[0].dot_rate();
  const Rows own = rows_at(rate, SweepsToFrameReset);
  const auto from_rom = [](const Check& row) { return ends_with(row.name, "8274-data"); };
  for (Check row : own) {
    if (from_rom(row)) row.says.insert(row.says.find(':'), ", from the character ROM");
    if (ends_with(row.name, "74273-data")) row.says.insert(row.says.find(':'), ", from the RAM");
    findings.add(row);
  }

  const auto few_at = [&](Frequency tried) { return rows_at(tried, FewSweeps); };
  Ceiling all = find_ceiling(hertz(100'000), hertz(40'000'000), few_at,
                             [](const Check& /*row*/) { return true; });
  if (all_pass(own)) all.rate.millihertz = std::max(all.rate.millihertz, rate.millihertz);
  Check row{"fastest-dot-clock",
            "datasheet",
            fmt::format("The dot clock, of {}, is slow enough for every row of the VTI",
                        format_frequency(rate)),
            all.found ? fmt::format("up to {}, {}", format_frequency(all.rate), cause_of(all))
                      : "no dot clock meets them all: see " + all.row.name,
            all_pass(own),
            all.row.note};
  add_readings(row, "Dot clock", all);
  if (all.found && !from_rom(all.row)) {
    const Ceiling rom = find_ceiling(
        hertz(100'000), hertz(40'000'000), few_at,
        [&](const Check& each) { return from_rom(each) || each.name == "vti-clocks-run"; });
    row.note += "\n" + rom.row.note;
    row.measured += "; the character ROM alone allows " + format_frequency(rom.rate);
    add_readings(row, "Dot clock", rom);
  }
  findings.add(row);
}

}  // namespace
}  // namespace timing

std::vector<Experiment> timing_experiments(const Description& described) {
  Description machine = described;
  machine.delays = Delays::Max;
  machine.keep_vtis(1);
  std::vector<Experiment> experiments = {[=](Findings& findings) {
                                           for (const Check& row : timing::bus_rows(machine))
                                             findings.add(row);
                                         },
                                         experiment(machine, timing::check_crystal)};
  experiments.push_back(machine.vtis.empty()
                            ? leaving_out("the dot clock's rows", "the machine has no VTI")
                            : experiment(machine, timing::check_dot_clock));
  return experiments;
}

}  // namespace scope88
