// The two experiments of section 5.2.6 in which the repairer grounds a pin.
#include <fmt/format.h>

#include "sysc/checks/video/video_checks.hpp"
#include "sysc/instruments/tv.hpp"

namespace scope88::video {
namespace {

// One period of 37 sweeps, from the start of a vertical sync, as runs.
std::string bands_of(const std::string& sweeps) {
  std::string text;
  for (std::size_t start = 0; start < sweeps.size();) {
    const std::size_t end = std::min(sweeps.find_first_not_of(sweeps[start], start), sweeps.size());
    text += fmt::format("{}{} {}", start == 0 ? "" : ", ", end - start,
                        sweeps[start] == '1' ? "white" : "dark");
    start = end;
  }
  return text;
}

}  // namespace

void check_grounded_decoder(Description machine, Findings& findings) {
  machine.faults.push_back({"IC12-4", Fault::Low});
  Bench bench(machine, program_for(machine), {"vti.sync_n", "vti.video", "IC12-12"});
  // 00 lights every block.
  for (unsigned offset = 0; offset < VtiSettings::Size; ++offset) {
    static_cast<void>(
        bench.machine().poke(static_cast<std::uint16_t>(machine.vtis[0].base + offset), 0));
  }
  bench.start("idle");
  bench.machine().run_until(machine.frame() / 2);
  const Raster raster(bench, machine.frame() / 8);

  // What a TV shows in the middle of each sweep, where sync is dark whatever the pin is.
  const auto pictures = [&](const char* pin) {
    return each(between(raster.vertical_syncs()), [&](Span field) {
      std::string sweeps;
      for (const Span& sweep : raster.sweeps(field)) {
        sweeps += "01"[bench[pin].at(sweep.middle()) & bench["vti.sync_n"].at(sweep.middle())];
      }
      return bands_of(sweeps);
    });
  };
  findings.check(
      "grounded-enables", "VTI 5.2.6",
      "With pins 4 and 5 of IC3 grounded: 7 dark sweeps, 30 visible",
      [&] { return all_read(pictures("vti.video"), "7 dark, 30 white"); },
      older_name("IC3", "IC12"));
  findings.check(
      "grounded-ic12-12", "VTI 5.2.6", "Then the clip on IC12-12 shows 7, 8, 7 and 15 sweeps",
      [&] { return all_read(pictures("IC12-12"), "7 dark, 8 white, 7 dark, 15 white"); },
      "The first seven are darkened by sync. The pin itself is low only for the second seven.");
}

void check_grounded_trigger(Description machine, Findings& findings) {
  machine.faults.push_back({"IC34-1", Fault::Low});
  Bench bench(machine, program_for(machine), {"vti.sync_n"});
  bench.start("idle");
  bench.machine().run_until(machine.frame() * 4);
  findings.check(
      "grounded-trigger", "VTI 5.2.6",
      "With IC34-1 grounded, vertical sync jumps rapidly and regularly",
      [&] {
        const Times syncs = Raster(bench, machine.frame() / 8).vertical_syncs();
        const std::vector<std::size_t> counts =
            counts_in(between(syncs), bench["vti.sync_n"].falls());
        const Outcome regular =
            all_count(counts, nth(counts, 0, "never seen"), "sweeps between syncs");
        return Outcome{regular.passed && counts[0] < Tv::ShortestFrame, regular.measured};
      },
      "The manual gives no count, so any that is steady and too low for a TV passes.");
}

}  // namespace scope88::video
