// The counts and patterns of everything that the bus clock times.
#include <fmt/format.h>

#include "models/base/strings.hpp"
#include "sysc/checks/video/video_checks.hpp"

namespace scope88::video {
namespace {

class SweepChain {
 public:
  SweepChain(const Description& machine, Findings& findings)
      : bench_(machine, program_for(machine),
               {"s100.clock", "vti.sync_n", "vti.ic1.11", "vti.ic2.*", "vti.ic3.1", "vti.ic4.*",
                "IC5-8", "vti.ic12.*", "vti.ic15.*", "IC34-13"}),
        raster_(bench_, machine.frame() / 4),
        findings_(findings),
        divide_(static_cast<std::size_t>(machine.vtis[0].divide)) {
    bench_.start("idle");
    bench_.machine().run_until(machine.frame() * 7 / 2);
  }

  void check_horizontal() {
    findings_.check("divide-by-9", "VTI 6.3", "IC1 divides the bus clock by 9", [&] {
      return all_count(
          counts_in(between(bench_["IC1-11"].rises(frame())), bench_["s100.clock"].rises()), 9,
          "clocks");
    });
    findings_.check("divide-by-13", "VTI 6.3",
                    fmt::format("IC2 divides by 13 or 14 (JMP1: {})", divide_), [&] {
                      return all_count(counts_in(between(carries()), bench_["IC1-11"].rises()),
                                       divide_, "counts");
                    });
    findings_.check("preload", "VTI 6.3", "The carry on leaving 15 preloads 3", [&] {
      const auto step = [&](Time carry) {
        return fmt::format("{} to {}", slot(raster_.before(carry)), slot(raster_.after(carry)));
      };
      return all_read(each(carries(), step), divide_ == 13 ? "15 to 3" : "15 to 2");
    });
    if (divide_ == 14)
      findings_.departs("3 to 15 is only 13 states, so we infer that dividing by 14 preloads 2.");
    findings_.check(
        "sweep-bar", "VTI 5.2.5", "If IC2-13 or IC2-15 has a bar in each sweep, sync is at work",
        [&] {
          const auto bars = [&](const std::string& pin) {
            Outcome outcome = all_count(
                counts_in(raster_.sweeps(frame()), bench_[pin].rises(frame())), 1, "in a sweep");
            outcome.measured = pin + " has " + outcome.measured;
            return outcome;
          };
          const Outcome qb = bars("IC2-13");
          const Outcome carry = bars("IC2-15");
          return Outcome{qb.passed || carry.passed, (qb + carry).measured};
        },
        "The manual also names two pins of 74LS138s, which only an older board has.");
    findings_.check("sync-slot", "VTI 6.3",
                    fmt::format("That state, 1/{} of a sweep, is IC3a's sync", divide_), [&] {
                      const std::vector<Span> pulses = bench_["IC3-1"].pulses(1, frame());
                      return all_count(counts_in(pulses, bench_["s100.clock"].rises()), 9,
                                       "clocks") +
                             raster_.together(bench_["IC3-1"].rises(frame()), carries(), "sweeps");
                    });
    findings_.check("sweep-clock", "VTI 5.2.6, 6.3", "IC15-1 pulses once in each sweep", [&] {
      return all_count(counts_in(raster_.sweeps(frame()), bench_["IC15-1"].rises()), 1, "pulse") +
             raster_.together(bench_["IC15-1"].falls(frame()), carries(), "carries");
    });
  }

  void check_counters() {
    findings_.check("sweep-reset", "VTI 5.2.6", "IC15-2 resets the counter every 15th sweep", [&] {
      return all_count(counts_in(between(bench_["IC15-2"].rises(visible())), syncs()), 15,
                       "sweeps");
    });
    check_line_pattern("IC15-3", "VTI 5.2.6", "IC15-13: even sweeps white, first and last dark",
                       "010101010101010", older_name("IC15-13", "IC15-3"));
    check_line_pattern("IC15-4", "VTI 5.2.6", "IC16-3: 2nd, 4th and 6th pairs, and the 15th sweep",
                       "001100110011001", older_name("IC16-3", "IC15-4"));
    check_line_pattern("IC15-5", "VTI 6.3", "IC15a counts 15 sweeps in binary: its 4 bit, pin 5",
                       "000011110000111");
    check_line_pattern("IC15-6", "VTI 6.3", "And its 8 bit, pin 6", "000000001111111");
    findings_.check("line-clock", "VTI 6.4", "The sweep counter's reset clocks the line counter",
                    [&] {
                      const Span span{raster_.sweeps(1, 1).front().start, frame().end};
                      return raster_.together(bench_["IC15-11"].changes(span),
                                              bench_["IC15-2"].rises(span), "resets");
                    });
    findings_.check("pattern-ic15-11", "VTI 5.2.6", "IC15-11: every other 15 sweeps are white",
                    [&] {
                      std::vector<std::string> pairs;
                      for (std::size_t first = 0; first < 240; first += 30) {
                        pairs.push_back(raster_.bands("IC15-11", raster_.sweeps(first, 30)));
                      }
                      return all_read(pairs, "15 dark, 15 white");
                    });
    findings_.check("pattern-ic15-8", "VTI 5.2.6", "IC15-8: the bottom half is white", [&] {
      return all_read({raster_.bands("IC15-8", raster_.sweeps(0, 240))}, "120 dark, 120 white");
    });
    findings_.check("line-count", "VTI 6.3", "IC15b counts 16 lines of 15 sweeps", [&] {
      Agreement count;
      unsigned number = 0;
      for (const Span& sweep : raster_.sweeps(0, 240)) {
        count.expect(sweep.middle(), "the line count", line(sweep.middle()), number++ / 15);
      }
      return count.outcome("sweeps");
    });
  }

  void check_blanking() {
    findings_.check("visible-sweeps", "VTI 5.3.1", "240 sweeps are visible", [&] {
      return all_count(counts_in(bench_["IC4-9"].pulses(0, frame()), syncs()), 240, "sweeps");
    });
    findings_.check("blank-start", "VTI 6.3", "The line count's wrap, inverted by IC5, sets IC4",
                    [&] {
                      const Times wraps = bench_["IC15-8"].falls(frames());
                      return raster_.together(bench_["IC5-8"].rises(frames()), wraps, "frames") +
                             raster_.together(bench_["IC4-9"].rises(frames()), wraps, "frames");
                    });
    findings_.check(
        "blank-pattern", "VTI 5.2.6", "IC2-9: 8 white sweeps at the bottom, the rest on top",
        [&] {
          const std::vector<Span> field = raster_.sweeps(vertical_period());
          return all_read({raster_.bands("IC4-9", field)}, "29 white, 240 dark, 8 white");
        },
        older_name("IC2-9", "IC4-9"));
    findings_.check("decoder-enable", "VTI 6.3", "IC4 enables IC12", [&] {
      Agreement enables;
      for (const Span& sweep : raster_.sweeps(frame())) {
        const unsigned disabled = bench_["IC4-9"].at(sweep.middle()) ^ 1;
        enables.expect(sweep.middle(), "IC12-5 and -4",
                       bench_.pins().word_at({"IC12-4", "IC12-5"}, sweep.middle()), disabled * 3);
      }
      return enables.outcome("sweeps");
    });
    findings_.check("blank-sweeps", "VTI 6.3", "Blanking ends with its 37th sweep", [&] {
      return all_count(counts_in(bench_["IC4-9"].pulses(1, frames()), syncs()), 37, "sweeps");
    });
    findings_.check(
        "frame-decode", "VTI 6.3", "IC34 fires on the step to line 2, sweep 7",
        [&] {
          const auto leaving = [&](Time pulse) {
            return fmt::format("on leaving line {}, sweep {}", line(raster_.before(pulse)),
                               sweep(raster_.before(pulse)));
          };
          return all_read(each(bench_["IC34-13"].rises(frames()), leaving),
                          "on leaving line 2, sweep 6");
        },
        "A count that clears itself is a spike of some tens of nanoseconds. Without delays it "
        "lasts no time.");
    findings_.check("frame-reset", "VTI 6.3", "IC34 ends blanking and clears both counters", [&] {
      const Times pulses = bench_["IC34-13"].rises(frames());
      const auto counts = [&](Time pulse) {
        return fmt::format("line {}, sweep {}", line(raster_.after(pulse)),
                           sweep(raster_.after(pulse)));
      };
      return all_read(each(pulses, counts), "line 0, sweep 0") +
             raster_.together(bench_["IC4-9"].falls(frames()), pulses, "frames");
    });
  }

  void check_vertical_sync() {
    findings_.check("vsync-start", "VTI 6.3", "IC12-14 goes low after 8 blanked sweeps", [&] {
      const Time blank = nth(bench_["IC4-9"].rises(frame()), 0, "no blanking");
      const Time sync = nth(bench_["IC12-14"].falls(frame()), 0, "IC12-14 never falls");
      return all_count(counts_in({{blank, sync}}, syncs()), 8, "sweeps");
    });
    findings_.check(
        "vsync-length", "VTI 6.3", "It lasts 7 sweeps, until the line count moves", [&] {
          const std::vector<Span> pulses = bench_["IC12-14"].pulses(0, frames());
          const auto lines = [&](Span pulse) {
            return fmt::format("ends as line {} becomes {}", line(raster_.before(pulse.end)),
                               line(raster_.after(pulse.end)));
          };
          return all_count(counts_in(pulses, syncs()), 7, "sweeps") +
                 all_read(each(pulses, lines), "ends as line 0 becomes 1");
        });
    findings_.check(
        "serrations", "VTI 6.3", "The carry interrupts it, to keep horizontal sync", [&] {
          const Span pulse = nth(bench_["IC12-14"].pulses(0, frame()), 0, "IC12-14 never falls");
          return raster_.together(bench_["vti.sync_n"].rises(pulse), bench_["IC2-15"].rises(pulse),
                                  "gaps") +
                 raster_.together(bench_["vti.sync_n"].falls(frame()), carries(), "sweeps");
        });
    findings_.check("frame-sweeps", "VTI 5.3.1", "Vertical sync recurs every 277 sweeps", [&] {
      return all_count(counts_in(between(raster_.vertical_syncs()), syncs()), 277, "sweeps");
    });
  }

 private:
  // The pattern holds in every line, those of the retrace included.
  void check_line_pattern(const char* pin, const char* section, const char* says,
                          const char* expected, const std::string& note = "") {
    findings_.check(
        "pattern-" + lower_case(pin), section, says,
        [&] {
          std::vector<std::string> lines;
          for (std::size_t first = 0; first < 270; first += 15) {
            lines.push_back(raster_.pattern(pin, raster_.sweeps(first, 15)));
          }
          // The frame ends seven sweeps into a line.
          lines.push_back(raster_.pattern(pin, raster_.sweeps(270, 7)) + (expected + 7));
          return all_read(lines, expected);
        },
        note);
  }

  [[nodiscard]] Span frame() const { return raster_.frames().front(); }
  [[nodiscard]] Span frames() const { return {frame().start, raster_.frames().back().end}; }
  [[nodiscard]] Span visible() const { return {frame().start, raster_.sweeps(240, 1)[0].middle()}; }
  [[nodiscard]] Span vertical_period() const {
    return nth(between(raster_.vertical_syncs()), 0, "no vertical sync");
  }
  [[nodiscard]] Times syncs() const { return bench_["vti.sync_n"].falls(); }
  [[nodiscard]] Times carries() const { return bench_["IC2-15"].falls(frame()); }

  [[nodiscard]] unsigned slot(Time time) const {
    return bench_.pins().word_at({"IC2-14", "IC2-13", "IC2-12", "IC2-11"}, time);
  }
  [[nodiscard]] unsigned sweep(Time time) const {
    return bench_.pins().word_at({"IC15-3", "IC15-4", "IC15-5", "IC15-6"}, time);
  }
  [[nodiscard]] unsigned line(Time time) const {
    return bench_.pins().word_at({"IC15-11", "IC15-10", "IC15-9", "IC15-8"}, time);
  }

  Bench bench_;
  Raster raster_;
  Findings& findings_;
  std::size_t divide_;
};

}  // namespace

void check_sweep_chain(const Description& machine, Findings& findings) {
  SweepChain chain(machine, findings);
  chain.check_horizontal();
  chain.check_counters();
  chain.check_blanking();
  chain.check_vertical_sync();
}

}  // namespace scope88::video
