// What the TV makes of the machine's video card.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "models/base/markup.hpp"
#include "models/base/quantities.hpp"
#include "sysc/checks/machine/machine_checks.hpp"
#include "sysc/instruments/tv.hpp"
#include "sysc/machines/setting_values.hpp"
#include "sysc/machines/user_cards.hpp"

namespace scope88::machine_checks {
namespace {

constexpr Time SlowestFrame = Tv::FreeSweep * Tv::FreeFrame;
constexpr unsigned LinePitch = 64, TextLines = 16, LineSweeps = 15;
constexpr std::uint8_t LeftLit = 0x07, RightLit = 0x38, Text = 0x80;

Time time_of(int pixels) { return Time{1us} * pixels / Tv::PixelsPerMicrosecond; }

struct Bar {
  int left;
  int right;
};

std::vector<Bar> bars_in(const Picture& picture, int y) {
  std::vector<Bar> bars;
  for (int x = 0; x < picture.width; ++x) {
    if (picture.at(x, y) < 128) continue;
    if (bars.empty() || bars.back().right < x) bars.push_back({x, x});
    bars.back().right = x + 1;
  }
  return bars;
}

class Viewer {
 public:
  Viewer(const Description& machine, Findings& findings)
      : card_(card_on_tv(machine).value()),
        vti_(user_card_on_tv(machine) == nullptr ? std::optional(machine.vtis.front())
                                                 : std::nullopt),
        screen_(screen_address(machine)),
        bench_(with_idle_roms(machine), OwnProgram(), {card_ + ".sync_n"}),
        findings_(findings) {
    tv_.connect(bench_.machine().signals(), card_);
    bench_.machine().jam(idle_code(machine));
    bench_.machine().run_for(1ms);
    // A bar in each symbol. The last one's is at its right, so that both ends of the line are lit.
    show([](unsigned offset) { return offset % LinePitch == LinePitch - 1 ? RightLit : LeftLit; },
         3);
    // A user's card may begin with a short frame. The picture then rolls until the TV catches it.
    for (int frame = 0; !vti_ && tv_.rolls() && frame < 20; ++frame)
      bench_.machine().run_for(SlowestFrame);
  }

  bool check_lock() {
    findings_.check(
        "tv-locks", Result, "Our TV locks: sweeps of 54 to 70 us, and 250 to 293 in a frame", [&] {
          const Times sweeps = lengths(between(sync().falls({bench_.now() - SlowestFrame})));
          const char* seen = tv_.tears() ? "it tears" : tv_.rolls() ? "it rolls" : "it locks";
          return Outcome{!tv_.tears() && !tv_.rolls(),
                         sweeps.empty() ? "there is no sync"
                                        : fmt::format("{}, with sweeps of {}", seen,
                                                      format_time(sweeps.back()))};
        });
    findings_.advise(advice_on_lock());
    illustrate(findings_, tv_);
    return findings_.last().passed;
  }

  void check_line() {
    findings_.check("tv-line", Result, "The TV shows every symbol of all 16 lines", [&] {
      const Picture picture = tv_.picture();
      std::vector<std::size_t> counts;
      std::string cut_end;
      for (int y = 0; y < picture.height; ++y) {
        const std::vector<Bar> bars = bars_in(picture, y);
        if (bars.empty()) continue;
        counts.push_back(bars.size());
        columns_ = bars;
        const int narrower =
            (bars[0].right - bars[0].left) - (bars.back().right - bars.back().left);
        if (bars[0].left == 0) cut_end = "left";
        if (bars.back().right == picture.width || narrower > 1) cut_end = "right";
      }
      const std::size_t first = nth(counts, 0, "the picture is black");
      const std::size_t columns = vti_          ? static_cast<std::size_t>(vti_->columns)
                                  : first == 32 ? 32
                                                : 64;
      const Outcome whole =
          all_count(counts, columns, "symbols") +
          all_count({counts.size()}, std::size_t{TextLines} * LineSweeps, "sweeps");
      return cut_end.empty() ? whole : whole + Outcome{false, "the " + cut_end + " end is cut off"};
    });
    findings_.advise(advice_on_line());
    illustrate(findings_, tv_);
  }

  void check_text() {
    const Outcome placed = columns_and_spaces();
    show([](unsigned offset) { return static_cast<std::uint8_t>(Text + 'A' + offset / LinePitch); },
         2);
    findings_.check(
        "tv-text", Result, "Each symbol shows in its own line and column, and text as text", [&] {
          const Picture picture = tv_.picture();
          int top = 0;
          while (top < picture.height && bars_in(picture, top).empty()) ++top;
          std::set<std::vector<bool>> shapes;
          for (unsigned line = 0; line < TextLines; ++line, top += int{LineSweeps}) {
            std::vector<bool> shape;
            for (int y = top; y < std::min(top + int{LineSweeps} - 3, picture.height); ++y) {
              for (int x = 0; x < picture.width; ++x) shape.push_back(picture.at(x, y) >= 128);
            }
            if (std::count(shape.begin(), shape.end(), true) > 0) shapes.insert(shape);
          }
          return all_count({shapes.size()}, TextLines, "different lines") + placed;
        });
    if (vti_ && !vti_->font.empty())
      findings_.advise("The character ROM's file may have no letters. Check it, or leave out " +
                       card_ + ".font.");
    illustrate(findings_, tv_);
  }

 private:
  [[nodiscard]] const Trace& sync() const { return bench_[card_ + ".sync_n"]; }

  void show(const std::function<std::uint8_t(unsigned)>& byte_at, int frames) {
    for (unsigned offset = 0; screen_ && offset < VtiSettings::Size; ++offset)
      static_cast<void>(
          bench_.machine().poke(static_cast<std::uint16_t>(*screen_ + offset), byte_at(offset)));
    bench_.machine().run_for(SlowestFrame * frames);
  }

  // Line N has a bar in each column whose bit N is set, or in line 0 clear. The rest is spaces,
  // which would be lit if they were drawn as graphics.
  Outcome columns_and_spaces() {
    const std::size_t count = columns_.size();
    const unsigned lines = count == 32 ? 5 : 6;
    const auto has_bar = [&](unsigned line, std::size_t column) {
      return line < lines && (column >> line & 1) != (line == 0 ? 1U : 0U);
    };
    show(
        [&](unsigned offset) -> std::uint8_t {
          if (!has_bar(offset / LinePitch, offset % count)) return Text + ' ';
          return offset % count == count - 1 ? RightLit : LeftLit;
        },
        2);
    const Picture picture = tv_.picture();
    unsigned sweeps = 0;
    for (int y = 0; y < picture.height; ++y) {
      const std::vector<Bar> bars = bars_in(picture, y);
      if (bars.empty()) continue;
      std::vector<Bar> wanted;
      for (std::size_t column = 0; column < count; ++column) {
        if (has_bar(sweeps / LineSweeps, column)) wanted.push_back(columns_[column]);
      }
      const auto together = [](const Bar& one, const Bar& other) {
        return std::abs(one.left - other.left) <= 2;
      };
      if (!std::equal(bars.begin(), bars.end(), wanted.begin(), wanted.end(), together))
        return {false, fmt::format("line {} has bars or spaces in the wrong columns",
                                   sweeps / LineSweeps)};
      ++sweeps;
    }
    return {sweeps == lines * LineSweeps,
            fmt::format("{} sweeps have their bars in place", sweeps)};
  }

  [[nodiscard]] Time sweep_with(int divide) const {
    return bench_.clocks(std::int64_t{9} * divide);
  }

  [[nodiscard]] std::string advice_on_lock() const {
    const auto locks = [&](int divide) {
      return sweep_with(divide) >= Tv::ShortestSweep && sweep_with(divide) <= Tv::FreeSweep;
    };
    const int divide = vti_ ? vti_->divide : VtiSettings().divide;
    if (locks(divide)) return "";
    const int other = 13 + 14 - divide;
    const std::string cause = fmt::format(
        "The VTI makes its sweep from the bus clock, and {} divided by 9 and by {} gives {}. ",
        format_frequency(bench_.description().cpu.clock), divide, format_time(sweep_with(divide)));
    if (vti_ && locks(other)) {
      return cause + fmt::format(
                         "Move JMP1 to divide by {0} ({1}.divide={0}). The errata sheet says "
                         "that the manual's two figures for JMP1 are reversed.",
                         other, card_);
    }
    return cause + "Fit a crystal of 16.5888 MHz on the CPU card (cpu.clock=1.8432MHz).";
  }

  // VTI manual, 6.4: the first symbol shows after two more have been fetched.
  [[nodiscard]] std::string advice_on_line() const {
    if (!vti_) return "";
    const Time start = vti_->pos + periods(21, vti_->dot_rate());
    const Time end = start + periods(std::int64_t{10} * vti_->columns, vti_->dot_rate());
    const Time left = time_of(Tv::HiddenPixels);
    const Time right = std::min(time_of(Tv::HiddenPixels + Tv::Width), sweep_with(vti_->divide));
    VtiSettings stock;
    stock.columns = vti_->columns;
    const bool blurred = periods(5, vti_->dot_rate()) < time_of(2);
    const bool fits = start > left && end < right - time_of(1) && !blurred;
    if (fits && !suspects_in(bench_.description()).empty()) return "";
    std::vector<std::string> turns;
    if (vti_->pos != stock.pos)
      turns.push_back(fmt::format("turn POS ({}.pos={})", card_,
                                  exact_decimal(stock.pos.count(), Time{1us}.count()) + "us"));
    if (!(vti_->dot_rate() == stock.dot_rate()))
      turns.push_back(
          fmt::format("turn WIDTH ({}.dot_clock={})", card_, exact_rate(stock.dot_rate())));
    if (fits)
      return turns.empty() ? ""
                           : fmt::format("The line ends early and starts again: {}.",
                                         fmt::join(turns, ", and "));
    if (turns.empty()) {
      turns.push_back(
          fmt::format("the sweep is short, so {}, or narrow the line with WIDTH ({}.dot_clock)",
                      vti_->divide == 14 ? "fit the stock crystal (cpu.clock=1.8432MHz)"
                                         : "move JMP1 (" + card_ + ".divide=14)",
                      card_));
    }
    return fmt::format(
        "The line runs from {} to {} after sync, and the TV shows from {} to {}: {}.",
        format_time(start), format_time(end), format_time(left), format_time(right),
        fmt::join(turns, ", and "));
  }

  std::string card_;
  std::optional<VtiSettings> vti_;  // unless the TV is on a user's card
  std::optional<unsigned> screen_;
  Bench bench_;
  Tv tv_;
  Findings& findings_;
  std::vector<Bar> columns_;  // as check_line() saw them
};

}  // namespace

std::optional<unsigned> screen_address(const Description& machine) {
  const UserCardSettings* card = user_card_on_tv(machine);
  if (card == nullptr)
    return machine.vtis.empty() ? std::nullopt : std::optional<unsigned>(machine.vtis[0].base);
  const CardSurvey::Pages ram = survey_card(machine, *card).ram();
  for (unsigned page = 0; page < ram.size(); ++page) {
    if (ram[page]) return page << 8;
  }
  return std::nullopt;
}

void illustrate(Findings& findings, const Tv& tv) {
  if (!Sketchpad::wanted) return;
  findings.last().diagram =
      fmt::format(R"(<figure class="small"><img alt="The TV" src="{}"></figure>)",
                  png_uri(encode_png(tv.picture())));
}

void check_tv_lock(const Description& machine, Findings& findings) {
  Viewer(machine, findings).check_lock();
}

void check_picture(const Description& machine, Findings& findings) {
  Viewer viewer(machine, findings);
  if (!viewer.check_lock()) return findings.leave_out("tv-line, tv-text", "the TV does not lock");
  viewer.check_line();
  if (!findings.last().passed) return findings.leave_out("tv-text", "the line is not whole");
  viewer.check_text();
}

}  // namespace scope88::machine_checks
