// The times that the manual prints. They hold at 2 MHz with a divide by 13, so that is where they
// are checked, and the machine's own figures are put beside them.
#include <fmt/format.h>

#include "models/base/quantities.hpp"
#include "sysc/checks/video/video_checks.hpp"

namespace scope88::video {
namespace {

constexpr Frequency Poly88Clock = hertz(1'843'200);
constexpr int ManualDivide = 13;

// Each tolerance is one unit of the last digit printed, or half of one where that is the rounding.
void measure_times(const Description& machine, Findings& findings) {
  Bench bench(machine, program_for(machine),
              {"vti.sync_n", "IC4-9", "IC2-14", "IC2-15", "IC15-1", "IC15-2", "IC15-3", "IC15-13",
               "IC34-13"});
  bench.start("idle");
  bench.machine().run_until(machine.frame() * 7 / 2);
  const Raster raster(bench, machine.frame() / 4);
  // The reset is several gates behind the clock.
  const Time reset_tolerance = 50ns + bench.lag() / 5;
  const auto visible = [&] {
    return Span{raster.frames().front().start, raster.sweeps(239, 1).front().end};
  };
  const auto resets = [&] {
    return bench["IC15-2"].pulses(1, {raster.sweeps(1, 1).front().start, visible().end});
  };
  // The bars between one sync pulse and the next carry.
  const auto bars = [&](std::size_t sweep) {
    const Span span = raster.sweeps(sweep, 1).front();
    return between(bench["IC2-14"].changes({raster.after(span.start) + Time{1}, span.end}));
  };

  findings.check(
      "time-bars", "VTI 5.3.1", "IC1-14 shows bars 4.5 us wide",
      [&] { return all_near(lengths(bars(0)), 4500ns, 50ns); }, older_name("IC1-14", "IC2-14"));
  findings.check("time-ten-bars", "VTI 5.3.1", "Five white and five black bars take 45 us", [&] {
    const std::vector<Span> ten = bars(0);
    return all_near({nth(ten, 9, "fewer than ten bars").end - ten[0].start}, 45us, 500ns);
  });
  findings.check("time-sweep", "VTI 5.3.1, 6.3", "A sweep is 13 of those bars: 58.5 us", [&] {
    bench.show({"vti.sync_n", "IC2-14"}, raster.sweeps(1, 1).front());
    return all_near(lengths(raster.sweeps(raster.frames().front())), 58500ns, 50ns);
  });
  findings.check("time-sync", "VTI 5.3.1, 6.3", "Horizontal sync is one of them: 4.5 us", [&] {
    return all_near(lengths(bench["vti.sync_n"].pulses(0, visible())), 4500ns, 50ns);
  });
  findings.check(
      "time-sweep-clock", "VTI 5.2.6, 6.3", "The clock on IC15-1 is a 4.5 us pulse",
      [&] { return all_near(lengths(bench["IC15-1"].pulses(1, visible())), 4500ns, 50ns); });
  findings.check("time-sweep-reset", "VTI 5.2.6", "The reset on IC15-2 is a 4.5 us darkening", [&] {
    Times widths = lengths(resets());
    for (const Time dark : lengths(bench["IC15-13"].pulses(0, visible()))) widths.push_back(dark);
    Outcome high = all_near(widths, 4500ns, reset_tolerance);
    high.measured.insert(0, "high for ");
    return high;
  });
  findings.departs(
      "A 74393 clears on a high, so IC15-2 brightens for 4.5 us. In our inferred wiring the "
      "darkening is on IC15-13.");
  findings.check("time-reset-lag", "VTI 5.2.6", "The reset comes 4.5 us after the clock", [&] {
    const auto lag = [&](Span reset) {
      const Times clocks = bench["IC15-1"].rises({Time::zero(), reset.start});
      return reset.start - nth(clocks, clocks.size() - 1, "no clock on IC15-1");
    };
    return all_near(each(resets(), lag), 4500ns, reset_tolerance);
  });
  findings.check("time-line", "VTI 5.3.1", "The groups on IC15-3 are 877 us apart", [&] {
    // A group's first white sweep follows two dark ones, which have the spike of count 15 between
    // them.
    const Time sweep = raster.sweeps(0, 1).front().length();
    Times leading_edges;
    Time white_ended = Never;
    for (const Span& white : bench["IC15-3"].pulses(1, visible())) {
      if (white.length() < bench.lag()) continue;
      if (white_ended == Never || white.start - white_ended > sweep * 3 / 2)
        leading_edges.push_back(white.start);
      white_ended = white.end;
    }
    return all_near(lengths(between(leading_edges)), 877us, 1us);
  });
  findings.check("time-visible", "VTI 5.3.1", "The visible raster takes 14.04 ms", [&] {
    return all_near(lengths(bench["IC4-9"].pulses(0, raster.frames().front())), 14040us, 5us);
  });
  findings.check("time-frame", "VTI 5.3.1", "Vertical sync recurs every 16.205 ms", [&] {
    const std::vector<Span> frames = between(raster.vertical_syncs());
    bench.show({"vti.sync_n", "IC4-9"}, nth(frames, 0, "never seen"));
    return all_near(lengths(frames), 16205us, 1us);
  });
  findings.check(
      "time-frame-reset", "VTI 5.2.6, 6.3", "IC34-13 gives regular specks, one for each frame",
      [&] {
        const Times specks = bench["IC34-13"].rises({raster.frames().front().start - bench.lag()});
        return all_near(lengths(between(specks)), 16205us, 1us);
      },
      "The manual's width of about 30 ns is not checked, since the model takes it from there.");
}

}  // namespace

void check_printed_times(const Description& machine, Findings& findings) {
  Description assumed = machine;
  assumed.cpu.clock = ManualClock;
  assumed.vtis[0].divide = ManualDivide;

  Description beside = machine;
  const int divide = machine.vtis[0].divide;
  if (machine.cpu.clock == ManualClock && divide == ManualDivide) beside.cpu.clock = Poly88Clock;
  const bool is_poly88 = beside.cpu.clock == Poly88Clock && divide == ManualDivide;
  const std::string whose = is_poly88 ? "Poly-88" : "this machine";
  const std::string reason = fmt::format(
      "The manual's times assume a 2 MHz bus clock and a divide by 13, so they are checked there. "
      "{} has {} and divides by {}; the figure in brackets is what it shows.",
      is_poly88 ? "A Poly-88" : "This machine", format_frequency(beside.cpu.clock), divide);

  const auto results = run_experiments({[&](Findings& found) { measure_times(assumed, found); },
                                        [&](Findings& found) { measure_times(beside, found); }});
  auto other = results[1].begin();
  for (Check check : results[0]) {
    check.measured += fmt::format(" at 2 MHz ({}: {})", whose, other++->measured);
    check.note = check.note.empty() ? reason : reason + "\n" + check.note;
    findings.add(check);
  }
}

}  // namespace scope88::video
