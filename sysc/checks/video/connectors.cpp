// The statements about the VTI that can be judged from outside it, for a card of the user's that
// takes its place: by the bus, sync and video alone.
#include <fmt/format.h>

#include "sysc/checks/machine/machine_checks.hpp"
#include "sysc/checks/video/video_checks.hpp"
#include "sysc/machines/user_cards.hpp"

namespace scope88::video {
namespace {

constexpr unsigned ScreenBytes = 0x400;
constexpr unsigned LinePitch = 64;
constexpr std::uint8_t AllLit = 0x00, AllDark = 0x3F;

// The card alone with the CPU card, which idles in its ROM.
Description with_only(Description machine, const UserCardSettings& card) {
  machine.keep_vtis(0);
  machine.rams.clear();
  for (const UserCardSettings& other : machine.cards) {
    if (other.name != card.name) machine.forget_changes_to(other.name);
  }
  machine.cards = {card};
  return with_idle_roms(machine);
}

class Connectors {
 public:
  Connectors(const Description& machine, const UserCardSettings& card, Findings& findings)
      : sync_name_(card.name + ".sync_no"),
        video_name_(card.name + ".video_o"),
        survey_(survey_card(machine, card)),
        bench_(with_only(machine, card), {sync_name_, video_name_, "s100.clock", "s100.di"}),
        findings_(findings),
        base_(machine_checks::screen_address(machine).value_or(0)) {}

  void check_bus() {
    findings_.check(
        "comparator", "VTI 6.5",
        "The card's RAM is the 1K block that the top six address bits select", [&]() -> Outcome {
          bench_.read(base_);
          bench_.show({"s100.di"}, {Time::zero(), bench_.now()});
          const std::size_t pages = survey_.ram().count();
          const bool whole = pages == 4 && base_ % ScreenBytes == 0 &&
                             (survey_.ram() >> (base_ >> 8)).to_string().substr(252) == "1111";
          return {whole, pages == 0
                             ? "it has no RAM"
                             : fmt::format("{} pages of 256 bytes, from {:04X}", pages, base_)};
        });
    findings_.check("bus-read", "VTI 6.5", "SMEMR with BS- returns what was written, on DI", [&] {
      const Time from = bench_.now();
      const std::array<unsigned, 10> offsets = {0, 1, 2, 4, 8, 16, 64, 128, 256, 512};
      Agreement reads;
      for (std::size_t place = 0; place < offsets.size(); ++place)
        bench_.write(base_ + offsets[place], 0x1B * static_cast<unsigned>(place + 1));
      for (std::size_t place = 0; place < offsets.size(); ++place) {
        reads.expect(bench_.now(), "DI", bench_.read(base_ + offsets[place]).data.value_or(0),
                     0x1B * (place + 1) & 0xFF);
      }
      bench_.show({"s100.di"}, {from, bench_.now()});
      return reads.outcome("reads");
    });
    findings_.check("bus-release", "VTI 6.5", "Without BS-, the line drivers stay off", [&] {
      Agreement reads;
      for (unsigned block = 0; block < 0x10000; block += ScreenBytes) {
        if (block == base_) continue;
        const Time time = bench_.t3_of(bench_.read(block));
        reads.expect(time, "DI's floating bits", bench_["s100.di"].level_at(time).floating, 0xFF);
      }
      return reads.outcome("reads");
    });
  }

  void check_sync() {
    draw([](unsigned /*offset*/) { return AllLit; });
    const auto clocks_in = [&](const std::vector<Span>& spans) {
      return counts_in(spans, bench_["s100.clock"].falls());
    };
    findings_.check("sweep-clocks", "VTI 6.3", "A sweep is 9 times 13 or 14 bus clocks", [&] {
      const std::vector<std::size_t> counts = clocks_in(frame());
      return all_count(counts, counts.front() == 126 ? 126 : 117, "clocks");
    });
    findings_.check("sync-slot", "VTI 6.3", "Horizontal sync is one of those 13 or 14 states", [&] {
      return all_count(
          clocks_in(sync().pulses(0, {frame().at(VsyncSweeps + 1).start, frame().back().end})), 9,
          "clocks");
    });
    findings_.check("frame-sweeps", "VTI 5.3.1", "Vertical sync recurs every 277 sweeps",
                    [&] { return all_count({frame().size()}, 277, "sweeps"); });
    findings_.check(
        "vsync-length", "VTI 6.3",
        "It lasts 7 sweeps, and is interrupted in each to keep horizontal sync", [&] {
          const std::vector<Span> sweeps = frame();
          return all_count(
              {static_cast<std::size_t>(std::count_if(sweeps.begin(), sweeps.end(),
                                                      [&](Span sweep) { return is_wide(sweep); }))},
              VsyncSweeps, "sweeps");
        });
    findings_.check("visible-sweeps", "VTI 5.3.1", "240 sweeps are visible",
                    [&] { return all_count({lit_sweeps().size()}, 240, "sweeps"); });
    findings_.check("vsync-start", "VTI 6.3", "Vertical sync comes after 8 blanked sweeps", [&] {
      const std::vector<Span> lit = lit_sweeps();
      const Time dark = nth(lit, lit.size() - 1, "no sweep is lit").end;
      return all_count(counts_in({{dark, frame().back().end}}, sync().falls()), 8, "sweeps");
    });
  }

  void check_times() {
    draw([](unsigned /*offset*/) { return AllDark; });
    const char* note =
        "The manual's times assume a 2 MHz bus clock and a divide by 13, so the card is run at 2 "
        "MHz for these.";
    findings_.check(
        "time-sweep", "VTI 5.3.1, 6.3", "A sweep is 58.5 us, or 63 us when dividing by 14",
        [&] {
          const Times found = lengths(frame());
          return all_near(found, found.front() > 61us ? 63us : 58500ns, 50ns);
        },
        note);
    findings_.check(
        "time-sync", "VTI 5.3.1, 6.3", "Horizontal sync is 4.5 us",
        [&] {
          return all_near(
              lengths(sync().pulses(0, {frame().at(VsyncSweeps + 1).start, frame().back().end})),
              4500ns, 50ns);
        },
        note);
  }

  // Each line is lit from its first symbol, and the example of section 7.2 is in the fourth.
  void check_picture() {
    draw([](unsigned offset) {
      return offset % LinePitch == 0 ? AllLit : offset == 3 ? std::uint8_t{0x6A} : AllDark;
    });
    findings_.check("graphics-example", "VTI 7.2", "The example 6A lights cells 4, 2 and 0", [&] {
      const std::vector<Span> lit = lit_sweeps();
      std::string cells;
      for (std::size_t sweep = 0; sweep < 15; ++sweep) {
        const Span first =
            nth(video().pulses(1, nth(lit, sweep, "fewer than 15 sweeps are lit")), 0, "no symbol");
        for (const int quarter : {13, 15})
          cells += video().at(first.start + first.length() * quarter / 4) != 0 ? '1' : '0';
        cells += sweep % 5 == 4 && sweep < 14 ? " " : "";
      }
      return all_read({cells}, "0101010101 1010101010 0101010101");
    });
  }

 private:
  static constexpr std::size_t VsyncSweeps = 7;

  [[nodiscard]] const Trace& sync() const { return bench_[sync_name_]; }
  [[nodiscard]] const Trace& video() const { return bench_[video_name_]; }
  [[nodiscard]] bool is_wide(Span sweep) const { return sync().at(sweep.middle()) == 0; }

  void draw(const std::function<std::uint8_t(unsigned)>& byte_at) {
    for (unsigned offset = 0; offset < ScreenBytes; ++offset) {
      static_cast<void>(
          bench_.machine().poke(static_cast<std::uint16_t>(base_ + offset), byte_at(offset)));
    }
    bench_.idle();
    drawn_ = bench_.now() + 1ms;
    bench_.machine().run_for(bench_.description().frame() * 5 / 2);
  }

  // The sweeps from one vertical sync to the next.
  [[nodiscard]] std::vector<Span> frame() const {
    const std::vector<Span> sweeps = between(sync().falls({drawn_}));
    std::vector<std::size_t> starts;
    for (std::size_t index = 1; index < sweeps.size(); ++index) {
      if (is_wide(sweeps[index]) && !is_wide(sweeps[index - 1])) starts.push_back(index);
    }
    if (starts.size() < 2 || starts[1] - starts[0] < 2 * VsyncSweeps)
      throw Unmeasurable(sweeps.empty() ? "there is no sync"
                                        : "vertical sync does not come once in a frame");
    return {sweeps.begin() + static_cast<std::ptrdiff_t>(starts[0]),
            sweeps.begin() + static_cast<std::ptrdiff_t>(starts[1])};
  }

  [[nodiscard]] std::vector<Span> lit_sweeps() const {
    std::vector<Span> sweeps = frame();
    sweeps.erase(std::remove_if(sweeps.begin(), sweeps.end(),
                                [&](Span sweep) { return video().stays(0, sweep); }),
                 sweeps.end());
    return sweeps;
  }

  std::string sync_name_;
  std::string video_name_;
  CardSurvey survey_;
  PanelBench bench_;
  Findings& findings_;
  unsigned base_;
  Time drawn_{};
};

}  // namespace

std::vector<Experiment> connector_experiments(const Description& machine,
                                              const UserCardSettings& card) {
  Description assumed = machine;
  assumed.cpu.clock = ManualClock;
  return {[=](Findings& findings) {
            Connectors connectors(machine, card, findings);
            connectors.check_bus();
            connectors.check_sync();
            connectors.check_picture();
            findings.leave_out("the rows about the VTI's chips",
                               "the TV is on " + card.name + ", which shows only its connectors");
          },
          [=](Findings& findings) { Connectors(assumed, card, findings).check_times(); }};
}

}  // namespace scope88::video
