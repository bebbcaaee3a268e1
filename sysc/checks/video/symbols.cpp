// The dot chain and the path from RAM to video, over a frame with every code on the screen.
#include <fmt/format.h>

#include <algorithm>

#include "models/base/strings.hpp"
#include "models/media/font.hpp"
#include "sysc/checks/video/video_checks.hpp"

namespace scope88::video {
namespace {

// One visible sweep, with its dots counted from the oscillator's restart.
struct Sweep {
  Span span;
  std::size_t number;
  Span hblank;
  Times dots;
  bool delayed;

  // When the `count`th end-of-character pulse is due to end.
  [[nodiscard]] Time eoc(std::size_t count) const { return dot(10 * count); }
  [[nodiscard]] Time dot(std::size_t count) const {
    return nth(dots, count - 1, "the sweep ends before its last symbol: check POS and WIDTH");
  }
  // When that pulse has had its effect on the counters and on video.
  [[nodiscard]] Time after_eoc(std::size_t count) const {
    return delayed ? dot(10 * count + 5) : eoc(count);
  }
  // The dots that had passed at the end-of-character pulse which caused `edge`.
  [[nodiscard]] std::size_t dots_by(Time edge) const {
    const std::size_t count = counts_in({{hblank.end, edge + Time{1}}}, dots).front();
    return delayed ? count / 10 * 10 : count;
  }
};

// One sweep of one symbol. It is addressed, then latched, then shown, ten dots apart. With
// delays, the memories need most of that time.
struct Cell {
  const Sweep& sweep;
  std::size_t column;
  unsigned code;

  [[nodiscard]] unsigned line() const { return static_cast<unsigned>(sweep.number / 15); }
  [[nodiscard]] unsigned row() const { return static_cast<unsigned>(sweep.number % 15); }
  [[nodiscard]] Time during(std::size_t symbol) const {
    return sweep.delayed ? sweep.eoc(symbol + 1) - Time{1} : sweep.dot(10 * symbol + 5);
  }
  [[nodiscard]] Time addressed() const { return during(column); }
  [[nodiscard]] Time latched() const { return during(column + 1); }
  [[nodiscard]] Time shown(std::size_t dot = 0) const {
    const std::size_t count = 10 * column + 20 + dot;
    return sweep.delayed ? sweep.dot(count + 1) + 35ns : sweep.dot(count);
  }
  [[nodiscard]] bool is_text() const { return code >= 0x80; }
};

class Symbols {
 public:
  Symbols(const Description& machine, Findings& findings)
      : bench_(machine, program_for(machine),
               {"vti.sync_n", "vti.video", "vti.data", "vti.code", "vti.glyph", "vti.pattern",
                "IC2-15", "IC4-9", "IC13-15", "vti.ic16.*", "vti.ic1[789].[479]", "vti.ic1[78].12",
                "vti.ic2[1-8].[1-79]", "vti.ic2[1-8].1[57]", "IC29-7", "vti.ic32.*", "IC34-5",
                "vti.ic37.2[1-4]", "IC40-11"}),
        raster_(bench_, machine.frame() * 7 / 4),
        findings_(findings),
        font_(machine.vtis[0].glyphs()),
        columns_(static_cast<std::size_t>(machine.vtis[0].columns)) {
    bench_.start("fill");
    // Run on until a frame has ended, but no longer than a good card needs.
    bench_.machine().run_until(machine.frame() * 11 / 4);
    while (bench_.now() < machine.frame() * 4 &&
           bench_["IC4-9"].falls({machine.frame() * 7 / 4}).size() < 2) {
      bench_.machine().run_for(machine.frame() / 8);
    }
  }

  void check_dot_clock() {
    check("pos-trigger", "VTI 6.3", "The sweep's carry triggers IC34-5", [&] {
      return raster_.together(bench_["IC34-5"].rises(frame()), bench_["IC2-15"].falls(frame()),
                              "sweeps");
    });
    check("dot-clock-stops", "VTI 6.4", "The dot clock stops until IC34-5 ends", [&] {
      const std::vector<Span> blanks = each(sweeps(), [](const Sweep& at) { return at.hblank; });
      const auto first_dot = [](const Sweep& at) { return at.dot(1) - at.hblank.end; };
      const Times delays = each(sweeps(), first_dot);
      Outcome restarts = all_near(delays, delays.front(), Time{1});
      restarts.measured = "first dot " + restarts.measured + " later";
      return all_count(counts_in(blanks, bench_["IC29-7"].falls()), 0, "dots") + restarts;
    });
    check("eoc", "VTI 6.2, 6.4", "EOC comes after ten dots, then every tenth", [&] {
      Times tenth_dots;
      Times carries;
      for (const Sweep& sweep : sweeps()) {
        const std::size_t symbols =
            (sweep.dots.size() - (sweep.delayed && !sweep.dots.empty() ? 1 : 0)) / 10;
        for (std::size_t count = 1; count <= symbols; ++count)
          tenth_dots.push_back(sweep.eoc(count));
        const Time end = sweep.delayed ? sweep.dot(10 * symbols + 1) : sweep.span.end;
        for (const Time fall : bench_["IC13-15"].falls({sweep.hblank.end, end}))
          carries.push_back(fall);
      }
      bench_.show({"IC29-7"}, {sweeps().front().hblank.end, sweeps().front().eoc(3)});
      return follow(carries, tenth_dots, bench_.lag() / 5, "symbols");
    });
    check("latch-clock", "VTI 6.2", "IC40 samples when a dot pulse and EOC coincide", [&] {
      Agreement gate;
      for (Time edge : bench_["IC29-7"].changes(raster_.sweeps(0, 1).front())) {
        // With delays, the gate has settled only by the end of a dot pulse.
        if (bench_.has_delays() && bench_["IC29-7"].at(edge) == 1) continue;
        if (bench_.has_delays()) edge -= Time{1};
        gate.expect_level(bench_["IC40-11"], "IC40-11", edge,
                          (bench_["IC29-7"].at(edge) & bench_["IC13-15"].at(edge)) ^ 1);
      }
      return gate.outcome("half dots");
    });
  }

  void check_symbol_counter() {
    check("symbol-bars", "VTI 5.2.6", "IC16-13: a bar for each symbol space", [&] {
      const auto lines = each(sweeps(), [&](const Sweep& sweep) { return counting(sweep); });
      return all_count(counts_in(lines, bench_["IC16-13"].rises()), columns_, "bars");
    });
    std::vector<std::string> pins = {"11", "10", "9", "8", "3", "4", "5"};
    pins.resize(columns_ == 64 ? 7 : 6);
    check(
        "symbol-divide", "VTI 5.2.6",
        fmt::format("IC16 pins 11, 10, 9, 8, 3, 4{} each halve them", columns_ == 64 ? ", 5" : ""),
        [&] {
          Outcome halving{true, "symbols between edges:"};
          std::size_t expected = 1;
          for (const std::string& pin : pins) {
            const Outcome found = all_count(bar_widths("IC16-" + pin), expected, "");
            halving.passed = halving.passed && found.passed;
            halving.measured += " " + std::string(trimmed(found.measured));
            expected *= 2;
          }
          return halving;
        });
    check("symbol-reset", "VTI 5.2.6, 6.4", "IC16-12 and -2 follow IC34-5 and zero the count", [&] {
      Agreement resets;
      const std::vector<std::string> outputs = each(pins, [](auto pin) { return "IC16-" + pin; });
      for (const Time edge : bench_["IC34-5"].changes(frame())) {
        resets.expect(edge, "IC16-2 and -12", word({"IC16-12", "IC16-2"}, edge),
                      bench_["IC34-5"].at(edge) * 3);
        resets.expect(edge, "the symbol count", word(outputs, edge + bench_.lag() / 5), 0);
      }
      return resets.outcome("readings");
    });
    check("symbol-msb", "VTI 6.4", fmt::format("EOC {} raises the MSB, on IC32-2", columns_), [&] {
      bench_.show({"IC16-13"}, sweeps().front().span);
      return all_count(first_dot_of("IC32-2", 1), columns_ * 10, "dots in");
    });
  }

  void check_dot_blanking() {
    check("dot-blank-bars", "VTI 5.2.6", "IC32-2, 4, 5 and 8 give one bar in each sweep", [&] {
      std::vector<std::size_t> all;
      for (const char* pin : {"IC32-2", "IC32-4", "IC32-5", "IC32-8"}) {
        const auto counts = counts_in(raster_.sweeps(frame()), bench_[pin].rises());
        all.insert(all.end(), counts.begin(), counts.end());
      }
      return all_count(all, 1, "bar");
    });
    check("dot-blank-set", "VTI 6.4", "Horizontal blanking holds both halves of IC32 set", [&] {
      Agreement held;
      for (const Sweep& sweep : sweeps()) {
        const Span blank{sweep.hblank.start + bench_.lag() / 5, sweep.hblank.end};
        held.expect_steady(bench_["IC32-5"], "IC32-5", blank, 1);
        held.expect_steady(bench_["IC32-9"], "IC32-9", blank, 1);
      }
      return held.outcome("readings");
    });
    check("unblank", "VTI 6.4", "The first EOC clears one half; the second unblanks", [&] {
      return all_count(first_dot_of("IC32-5", 0), 10, "dots in") +
             all_count(first_dot_of("IC32-8", 1), 20, "dots in");
    });
    check("reblank", "VTI 6.4", "Blanking returns 20 dots after the MSB, and stays", [&] {
      const auto after_msb = [&](const Sweep& sweep) {
        const Time msb = nth(bench_["IC32-2"].rises(sweep.span), 0, "the MSB never rises");
        const Span lit = nth(bench_["IC32-8"].pulses(1, sweep.span), 0, "never unblanked");
        return sweep.dots_by(lit.end) - sweep.dots_by(msb);
      };
      Agreement dark;
      for (const Sweep& sweep : sweeps()) {
        dark.expect_steady(bench_["vti.video"], "video", {sweep.span.start, sweep.eoc(2)}, 0);
        dark.expect_steady(bench_["vti.video"], "video",
                           {sweep.after_eoc(columns_ + 2), sweep.span.end}, 0);
      }
      return all_count(each(sweeps(), after_msb), 20, "dots") + dark.outcome("margins");
    });
    check("vertical-blank", "VTI 6.3", "IC4 blanks the screen", [&] {
      Agreement dark;
      for (const Span& sweep : raster_.sweeps(240, 37)) {
        dark.expect_steady(bench_["vti.video"], "video", sweep, 0);
      }
      return dark.outcome("sweeps");
    });
  }

  void check_addressing() {
    const std::vector<std::string> multiplexers = multiplexer_pins();
    const unsigned unused = columns_ == 32 ? 0x20 : 0;
    check("refresh-address", "VTI 5.2.6, 6.2", "IC17-19 pass the line and symbol counts", [&] {
      return in_cells(first_rows, "symbols", [&](const Cell& cell, Agreement& agreement) {
        agreement.expect(cell.addressed(), "the address",
                         word(multiplexers, cell.addressed()) & ~unused, address_of(cell));
      });
    });
    check(
        "ram-address", "VTI 5.2.6", "The counters address the RAM",
        [&] {
          const auto chips = each(std::vector{21, 22, 23, 24, 25, 26, 27, 28}, ram_address_pins);
          const std::vector<std::string> selects = ram_pins(15);
          return in_cells(first_rows, "readings", [&](const Cell& cell, Agreement& agreement) {
            const unsigned address = address_of(cell);
            for (const std::vector<std::string>& pins : chips) {
              agreement.expect(cell.addressed(), "a chip's address", word(pins, cell.addressed()),
                               (address >> 1 & 0xE0) | (address & 0x1F));
            }
            const unsigned bank = (address >> 8 & 2) | (address >> 5 & 1);
            agreement.expect(cell.addressed(), "the chip selects", word(selects, cell.addressed()),
                             0xFF ^ (3U << 2 * bank));
          });
        },
        "Which address bit goes to which RAM pin is inferred. Section 5 names the decoder IC11; it "
        "is IC20.");
    check("ram-output", "VTI 6.2", "With RAM pins 9 low, the byte is on the internal bus", [&] {
      const std::vector<std::string> disables = ram_pins(9);
      return in_cells(first_rows, "readings", [&](const Cell& cell, Agreement& agreement) {
        agreement.expect(cell.addressed(), "RAM pins 9", word(disables, cell.addressed()), 0);
        agreement.expect_level(bench_["vti.data"], "the internal bus", cell.addressed(), cell.code);
      });
    });
    check("top-left", "VTI 6.2, 6.4", "The first EOC of a frame latches the lowest address", [&] {
      const Time first = sweeps().front().eoc(1);
      return all_read({fmt::format("{:03X}", word(multiplexers, first - Time{1}))}, "000");
    });
    check("latch", "VTI 6.2, 6.4", "EOC n latches symbol n, the same for 15 sweeps", [&] {
      return in_cells(all_cells, "symbols", [&](const Cell& cell, Agreement& agreement) {
        agreement.expect_level(bench_["vti.code"], "IC40", cell.latched(), cell.code);
      });
    });
  }

  void check_characters() {
    const auto text = [](const Cell& cell) { return cell.is_text(); };
    check("rom-row", "VTI 6.2", "The sweep counter selects IC37's row", [&] {
      const std::vector<std::string> pins = {"IC37-21", "IC37-22", "IC37-23", "IC37-24"};
      return in_cells(text, "symbols", [&](const Cell& cell, Agreement& agreement) {
        agreement.expect(cell.latched(), "the row select", word(pins, cell.latched()), cell.row());
      });
    });
    check(
        "rom-code", "VTI 6.2, 7.2", "Seven bits of the symbol select IC37's character",
        [&] {
          return in_cells(text, "rows", [&](const Cell& cell, Agreement& agreement) {
            agreement.expect(cell.latched(), "IC37's output", glyph(cell),
                             font_.at((cell.code & 0x7F) * FontRows + cell.row()));
          });
        },
        "Its outputs are read back against the font that was put in it.");
    check("text-dots", "VTI 6.2", "With bit 7 clear, the last seven dots are IC37's", [&] {
      return in_cells(text, "rows", [&](const Cell& cell, Agreement& agreement) {
        agreement.expect(cell.shown(), "the dots", dots(cell) & 0x7F, glyph(cell));
      });
    });
    findings_.last().measured.insert(0, "with bit 7 set, ");
    findings_.departs("That is with bit 7 set, as section 7.2 and all software have it.");
    check("text-gap", "VTI 6.2", "The first three dots of a character are dark", [&] {
      return in_cells(text, "rows", [&](const Cell& cell, Agreement& agreement) {
        agreement.expect(cell.shown(), "the first three dots", dots(cell) >> 7, 0);
      });
    });
    check("text-matrix", "VTI 6", "A character is at most 7 dots by 9 sweeps", [&] {
      std::vector<unsigned> rows(0x100);
      unsigned columns = 0;
      for_cells(text, [&](const Cell& cell) {
        columns |= dots(cell);
        rows[cell.code] |= dots(cell) != 0 ? 1U << cell.row() : 0;
      });
      int height = 0;
      for (const unsigned lit : rows) height = std::max(height, extent(lit));
      return all_read({fmt::format("{} by {}", extent(columns), height)}, "7 by 9");
    });
    check("pipeline", "VTI 6.4", "Each EOC loads IC35 with the symbol latched one before", [&] {
      return in_cells(all_cells, "rows", [&](const Cell& cell, Agreement& agreement) {
        agreement.expect(cell.shown(), "the dots", dots(cell),
                         bench_["vti.pattern"].at(cell.latched()));
      });
    });
  }

  void check_graphics() {
    const auto check_blocks = [&](const char* name, const char* says, unsigned bit_6) {
      check(name, "VTI 7.2", says, [&] {
        const auto graphics = [&](const Cell& cell) { return cell.code >> 6 == bit_6; };
        return in_cells(graphics, "rows", [&](const Cell& cell, Agreement& agreement) {
          const unsigned block = cell.row() / 5;
          const bool left = (cell.code >> (5 - block) & 1) == 0;
          const bool right = (cell.code >> (2 - block) & 1) == 0;
          agreement.expect(cell.shown(), "the dots", dots(cell),
                           (left ? 0x3E0 : 0) | (right ? 0x01F : 0));
        });
      });
    };
    check_blocks("graphics", "00-3F: six cells fill the whole space; a 0 is bright", 0);
    check_blocks("graphics-bit-6", "40-7F: the same, since bit 6 does not matter", 1);
    check("graphics-6a", "VTI 7.2", "The example 6A lights cells 4, 2 and 0", [&] {
      std::vector<std::string> pictures;
      for_cells([](const Cell& cell) { return cell.code == 0x6A && cell.row() % 5 == 2; },
                [&](const Cell& cell) { pictures.push_back(fmt::format("{:010b}", dots(cell))); });
      nth(pictures, 2, "6A is not on the screen");
      return all_read({pictures[0] + " " + pictures[1] + " " + pictures[2]},
                      "0000011111 1111100000 0000011111");
    });
  }

 private:
  using Filter = std::function<bool(const Cell&)>;

  static bool all_cells(const Cell& /*cell*/) { return true; }
  static bool first_rows(const Cell& cell) { return cell.row() == 0; }
  static unsigned address_of(const Cell& cell) {
    return cell.line() * 64 + static_cast<unsigned>(cell.column);
  }
  static int extent(unsigned bits) {
    return bits == 0 ? 0 : 32 - __builtin_clz(bits) - __builtin_ctz(bits);
  }
  static std::vector<std::string> ram_pins(int pin) {
    return each(std::vector{21, 22, 23, 24, 25, 26, 27, 28},
                [pin](int chip) { return fmt::format("IC{}-{}", chip, pin); });
  }

  void check(const char* name, const char* section, const std::string& says,
             const std::function<Outcome()>& measure, const char* note = "") {
    findings_.check(fmt::format("{}-{}", name, columns_), section,
                    fmt::format("{} columns: {}", columns_, says), measure, note);
  }

  [[nodiscard]] Span frame() const { return raster_.frames().front(); }
  [[nodiscard]] unsigned word(const std::vector<std::string>& pins, Time time) const {
    return bench_.pins().word_at(pins, time);
  }

  const std::vector<Sweep>& sweeps() {
    if (!sweeps_.empty()) return sweeps_;
    std::vector<Sweep> found;
    for (const Span& span : raster_.sweeps(0, 240)) {
      const Span hblank = nth(bench_["IC34-5"].pulses(1, span), 0, "no pulse on IC34-5");
      found.push_back({span, found.size(), hblank, bench_["IC29-7"].falls({hblank.end, span.end}),
                       bench_.has_delays()});
    }
    return sweeps_ = found;
  }

  void for_cells(const Filter& wanted, const std::function<void(const Cell&)>& visit) {
    for (const Sweep& sweep : sweeps()) {
      for (std::size_t column = 0; column < columns_; ++column) {
        const Cell cell{sweep, column, filled_code(sweep.number / 15, column, columns_)};
        if (wanted(cell)) visit(cell);
      }
    }
  }

  Outcome in_cells(const Filter& wanted, const char* things,
                   const std::function<void(const Cell&, Agreement&)>& compare) {
    Agreement agreement;
    for_cells(wanted, [&](const Cell& cell) { compare(cell, agreement); });
    return agreement.outcome(things);
  }

  // The ten dots on the video output, the first as bit 9.
  [[nodiscard]] unsigned dots(const Cell& cell) const {
    const Trace& video = bench_["vti.video"];
    unsigned bits = 0;
    for (std::size_t dot = 0; dot < 10; ++dot) bits = bits << 1 | video.at(cell.shown(dot));
    return bits;
  }
  [[nodiscard]] unsigned glyph(const Cell& cell) const {
    return bench_["vti.glyph"].at(cell.latched());
  }

  [[nodiscard]] Span counting(const Sweep& sweep) const {
    return {sweep.hblank.end, sweep.after_eoc(columns_) + Time{1}};
  }

  // The symbols from each edge of `pin` to the next, while a line's symbols are being counted.
  std::vector<std::size_t> bar_widths(const std::string& pin) {
    std::vector<Span> bars;
    for (const Sweep& sweep : sweeps()) {
      Times edges = bench_[pin].changes(counting(sweep));
      edges.insert(edges.begin(), sweep.hblank.end);
      if (edges.back() < sweep.eoc(columns_)) edges.push_back(sweep.span.end);
      for (const Span& bar : between(edges)) bars.push_back(bar);
    }
    return counts_in(bars, bench_["IC16-13"].rises());
  }

  // In each sweep, the dots that have passed when `pin` first goes to `level`.
  std::vector<std::size_t> first_dot_of(const char* pin, unsigned level) {
    return each(sweeps(), [&](const Sweep& sweep) {
      const Time edge = nth(bench_[pin].changes_to(level, {sweep.hblank.end, sweep.span.end}), 0,
                            "no such edge in a sweep");
      return sweep.dots_by(edge);
    });
  }

  Bench bench_;
  Raster raster_;
  Findings& findings_;
  Font font_;
  std::size_t columns_;
  std::vector<Sweep> sweeps_;
};

}  // namespace

void check_symbols(const Description& machine, Findings& findings) {
  Symbols symbols(machine, findings);
  symbols.check_dot_clock();
  symbols.check_symbol_counter();
  symbols.check_dot_blanking();
  symbols.check_addressing();
  symbols.check_characters();
  symbols.check_graphics();
}

}  // namespace scope88::video
