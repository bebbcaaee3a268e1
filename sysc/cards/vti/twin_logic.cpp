// The VTI's twin: its Verilated sheets, joined as in rtl/vti/vti.sv, with IC34 and IC29 around
// them.
//
// It has two forms. Edge by edge, vti_dots takes both edges of every dot. A symbol at a time, that
// sheet rests, and one evaluation of vti_symbol_path gives ten dots. The first is used only when a
// net of vti_dots other than video is probed.
#include <Vvti_clock.h>
#include <Vvti_clock___024root.h>
#include <Vvti_dots.h>
#include <Vvti_dots___024root.h>
#include <Vvti_memory.h>
#include <Vvti_memory___024root.h>
#include <Vvti_sweep.h>
#include <Vvti_sweep___024root.h>
#include <Vvti_symbol_path.h>
#include <Vvti_symbol_path___024root.h>

#include <array>
#include <stdexcept>
#include <utility>

#include "models/chips/ttl74123.hpp"
#include "models/chips/ttl74124.hpp"
#include "sysc/cards/vti/twin_sheet.hpp"
#include "sysc/cards/vti/vti_logic.hpp"

namespace scope88 {
namespace {

// VTI manual, section 5.2.6: IC34-13 gives specks of about 30 ns.
constexpr Time FrameResetWidth = 30ns;
constexpr std::size_t SymbolDots = 10;
// A sweep with more has lost its sync, and goes on edge by edge.
constexpr std::size_t MostDotsInSweep = 8000;

// Verilator would start a thread for each core, and none of these models uses one.
struct SingleThreadedContext : VerilatedContext {
  SingleThreadedContext() { threads(1); }
};

// IC1's next count depends only on its last, so a table of them spares it 3.7 million edges a
// second.
std::array<CData, 16> next_prescale_counts(VerilatedContext& context) {
  TwinSheet<Vvti_clock> sheet(context);
  sheet.evaluate();
  std::array<CData, 16> next{};
  for (std::size_t clock = 0; clock < next.size(); ++clock) {
    CData& after = next.at(sheet->prescale_o);
    for (const CData level : {CData{1}, CData{0}}) {
      sheet->clock_i = level;
      sheet.evaluate();
    }
    after = sheet->prescale_o;
  }
  return next;
}

class TwinLogic final : public VtiLogic {
 public:
  TwinLogic(const VtiSettings& settings, const Font& font, const PeriodicLine& bus_clock,
            bool plain)
      : base_(settings.base >> 10U),
        bus_clock_(bus_clock),
        pos_(settings.pos),
        oscillator_(settings.dot_rate()),
        columns_64_(settings.columns == 64),
        plain_(plain) {
    sweep_.set(sweep_->divide_14_i, settings.divide == 14);
    sweep_.set(sweep_->frame_reset_ni, true);
    path_.set(path_->columns_64_i, columns_64_);
    path_.set(path_->latch_clock_i, true);
    dots_.set(dots_->dot_clock_i, true);
    dots_.set(dots_->hblank_ni, true);
    memory_.set(memory_->columns_64_i, columns_64_);
    memory_.set(memory_->base_i, base_);
    memory_.set(memory_->strobe_positive_i, settings.strobe_positive);
    std::copy(font.begin(), font.end(),
              &path_->vti_symbol_path__DOT__vti_symbols__DOT__ic37__DOT__cells[0]);
    plan_dots(settings.pos, settings.dot_rate());
    clock_.settle(now_);
    memory_.settle(now_);
    settle_sweep_chain();
    settle_dot_chain();
    if (plain) running_ = Running::Everything;
  }

  // Verilator takes a model's scopes out of whichever context was made last, unless told.
  ~TwinLogic() override { Verilated::threadContextp(&context_); }

  // The sweep chain takes nothing from the dots, so they catch up only when it moves.
  void advance_to(Time time) override {
    while (running_ != Running::Nothing) {
      const Time timer = std::min(pos_.next_edge(), frame_reset_.next_edge());
      const bool counted = count_clocks_to(std::min(time, timer));
      if (!counted && timer > time) break;
      const Time edge = counted ? now_ : timer;
      if (running_ == Running::Everything) run_dots_before(edge);
      now_ = edge;
      settle_sweep_chain();
      if (running_ == Running::Everything && sweep_outputs() != sweep_outputs_) settle_dot_chain();
    }
    if (running_ == Running::Everything) run_dots_before(time + Time{1});
    now_ = time;
  }

  void follow_clock(Time time, bool level) override {
    follows_clock_ = true;
    if (running_ == Running::Nothing && level != bus_clock_.level()) bus_clock_.toggle();
    bus_clock_.set_next_edge(level != bus_clock_.level() ? time : Never);
    advance_to(time);
  }

  // Between strobes the bus reaches only the internal data, so that waits until it is read.
  Outputs apply(const Inputs& inputs) override {
    const bool strobed = inputs.pdbin || inputs.mwrite || inputs_.pdbin || inputs_.mwrite ||
                         inputs.key != inputs_.key || inputs.key_strobe != inputs_.key_strobe ||
                         inputs.poc_n != inputs_.poc_n;
    inputs_ = inputs;
    if (strobed || hears_whole_bus()) settle_bus_side();
    return {memory_->di_o, memory_->di_driven_o != 0, memory_->jmp2_no != 0};
  }

  void attach(const VtiWire& wire, Tap tap) override {
    const Net net = net_named(wire.board_name());
    const bool in_sweep_chain = &net.sheet == &clock_ || &net.sheet == &sweep_;
    const Running needed = in_sweep_chain ? Running::SweepChain : Running::Everything;
    if (needed > running_ && now_ != Time::zero()) {
      throw std::logic_error("a probe must go on the VTI before the machine runs");
    }
    running_ = std::max(running_, needed);
    for (SheetProbes* sheet : sheets()) sheet->forget_detached();
    if (net.storage == &dots_->vti_dots__DOT__video_o) {
      return video_probes_.attach(&video_, {}, 0, 1, tap, now_);
    }
    if (&net.sheet == &clock_) bring_clock_sheet_up();
    if (&net.sheet == &dots_) go_edge_by_edge(now_ + Time{1});
    if (&net.sheet == &memory_) {
      settle_bus_side();
      settle_counters();
    }
    net.sheet.attach(net.storage, {net.driven, wire.driven == std::string_view("low")},
                     net.low_bit + wire.low_bit, wire.width, tap, now_);
  }

  [[nodiscard]] Time next_timer() const override {
    return std::min({pos_.next_edge(), frame_reset_.next_edge(), oscillator_.next_edge()});
  }

  void detach_all() override {
    for (SheetProbes* sheet : sheets()) sheet->detach_all();
  }

  [[nodiscard]] bool hears_whole_bus() const override { return plain_ || memory_.probed(); }

  void run_everything() override {
    if (std::exchange(running_, Running::Everything) != Running::Everything) settle_dot_chain();
  }

  void hold(const VtiWire& /*wire*/, std::optional<bool> /*level*/) override {
    throw std::logic_error("the VTI's twin cannot be broken");
  }

  void set_trimmers(Time pos, Frequency dot_rate) override {
    go_edge_by_edge(now_ + Time{1});
    pos_.set_width(pos);
    oscillator_.set_rate(dot_rate);
    plan_dots(pos, dot_rate);
  }

  [[nodiscard]] std::uint8_t peek(unsigned offset) const override {
    return static_cast<std::uint8_t>(nibble(offset, 1) << 4 | nibble(offset, 0));
  }

  void poke(unsigned offset, std::uint8_t value) override {
    nibble(offset, 0) = value & 0x0F;
    nibble(offset, 1) = value >> 4;
    if (hears_whole_bus()) settle_bus_side();
  }

 private:
  enum class Running { Nothing, SweepChain, Everything };

  struct Net {
    const char* name;
    SheetProbes& sheet;
    PublicNet storage;
    const CData* driven;
    int low_bit;
  };

  Net net_named(const std::string& name) {
    auto& vti_clock = clock_;
    auto& vti_sweep = sweep_;
    auto& vti_dots = dots_;
    auto& vti_symbol_path = path_;
    auto& vti_memory = memory_;
    for (const Net& net : std::initializer_list<Net>{
// Made from the Verilog by scripts/vti_board.py.
#include "vti_twin_nets.inc"
         }) {
      if (net.name == name) return net;
    }
    throw std::logic_error("the VTI's twin has no net " + name);
  }

  std::array<SheetProbes*, 6> sheets() {
    return {&clock_, &sweep_, &dots_, &path_, &memory_, &video_probes_};
  }

  // A9 and A5 choose the bank, as IC20a does.
  [[nodiscard]] CData& nibble(unsigned offset, unsigned half) const {
    const unsigned bank = (offset >> 8 & 2) | (columns_64_ ? offset >> 5 & 1 : 0);
    return ram_[bank * 2 + half][(offset >> 1 & 0xE0) | (offset & 0x1F)];
  }

  // Takes the bus clock's edges up to `limit`, but stops with true at one that moves IC1's QD.
  // The line and the count are locals, which the compiler keeps in registers.
  bool count_clocks_to(Time limit) {
    PeriodicLine clock = bus_clock_;
    CData count = prescale_;
    const CData qd = sweep_->prescale_i;
    const bool edge_by_edge = follows_clock_ || clock_.probed();
    Time edge = now_;
    while ((count & 8) == qd && clock.next_edge() <= limit) {
      edge = clock.next_edge();
      clock.toggle();
      if (clock.level()) count = next_prescale_[count];
      if (!edge_by_edge) continue;
      if (follows_clock_) clock.set_next_edge(Never);
      if (!clock_.probed()) continue;
      clock_.set(clock_->clock_i, clock.level());
      clock_.settle(edge);
    }
    bus_clock_ = clock;
    prescale_ = count;
    now_ = edge;
    return (count & 8) != qd;
  }

  void bring_clock_sheet_up() {
    while (clock_->prescale_o != prescale_ || (clock_->clock_i != 0) != bus_clock_.level()) {
      clock_->clock_i ^= 1;
      clock_.evaluate();
    }
  }

  void settle_sweep_chain() {
    sweep_.set(sweep_->prescale_i, prescale_ & 8);
    sweep_.settle(now_);
    do {
      pos_.update(now_, {sweep_->carry_o != 0});
      frame_reset_.update(now_, {sweep_->frame_trigger_no != 0});
      sweep_.set(sweep_->frame_reset_i, frame_reset_.q());
      sweep_.set(sweep_->frame_reset_ni, !frame_reset_.q());
    } while (sweep_.settle(now_));
  }

  // All that the sweep chain gives the dot chain.
  [[nodiscard]] int sweep_outputs() const {
    return sweep_->sweep_o | sweep_->line_o << 4 | sweep_->vblank_o << 8 | (pos_.q() ? 0x200 : 0);
  }

  void settle_dot_chain() {
    const bool hblank = pos_.q();
    const bool starts = path_->hblank_i != 0 && !hblank;
    sweep_outputs_ = sweep_outputs();
    if (!hblank) go_edge_by_edge(now_);
    // The clear cuts short a pulse of EOC, which may have begun the latch's clock.
    if (by_symbol_ && first_dot_ + dot_times_[next_load_ - 1] + half_dot_ < now_) take_symbol();
    if (by_symbol_) show(false, now_);
    by_symbol_ = starts && symbols_allowed_ && oscillator_.y() && !plain_ && !dots_.probed();
    oscillator_.set_enable_n(now_, hblank);
    path_.set(path_->hblank_i, hblank);
    path_.set(path_->vblank_i, sweep_->vblank_o);
    path_.set(path_->sweep_i, sweep_->sweep_o);
    if (by_symbol_) {
      first_dot_ = oscillator_.next_edge();
      next_load_ = SymbolDots - 1;
      dot_changes_ = 0;
      path_.settle(now_);
      return;
    }
    dots_.set(dots_->hblank_ni, !hblank);
    dots_.set(dots_->dot_clock_i, oscillator_.y());
    settle_dots();
  }

  void run_dots_before(Time limit) {
    if (by_symbol_) run_symbols_before(limit);
    while (!by_symbol_ && oscillator_.next_edge() < limit) {
      now_ = oscillator_.next_edge();
      oscillator_.toggle();
      dots_.set(dots_->dot_clock_i, oscillator_.y());
      settle_dots();
    }
  }

  // The latch takes the byte at the old address before the RAM sees the new one. The pattern
  // reaches only flip-flops, so it needs no evaluation until a clock moves.
  void settle_dots() {
    dots_.settle(now_);
    if (dots_->latch_clock_o > path_->latch_clock_i) path_->data_i = internal_data();
    path_.set(path_->latch_clock_i, dots_->latch_clock_o);
    path_.set(path_->eoc_i, dots_->eoc_o);
    path_.settle(now_);
    if (hears_whole_bus()) settle_counters();
    dots_->pattern_i = path_->pattern_o;
    dots_.set(dots_->dot_blank_ni, path_->dot_blank_no);
    dots_.set(dots_->picture_i, path_->picture_o);
    dots_.settle(now_);
    show(dots_->video_o != 0, now_);
    line_ = sweep_->line_o;
  }

  void settle_bus_side() {
    auto& sheet = *memory_.operator->();
    const Inputs in = inputs_;
    std::tie(sheet.address_i, sheet.do_i, sheet.smemr_i, sheet.sinp_i, sheet.pdbin_i,
             sheet.mwrite_i, sheet.poc_ni, sheet.key_i, sheet.key_strobe_i) =
        std::tie(in.address, in.data_out, in.smemr, in.sinp, in.pdbin, in.mwrite, in.poc_n, in.key,
                 in.key_strobe);
    memory_.evaluate();
    memory_.report(now_);
  }

  void settle_counters() {
    memory_.set(memory_->line_i, sweep_->line_o);
    memory_.set(memory_->symbol_i, path_->symbol_o);
    memory_.settle(now_);
  }

  // Unless the CPU has the RAM, that is the cell which the counters address.
  std::uint8_t internal_data() {
    if (hears_whole_bus()) return memory_->data_o;
    if (inputs_.address >> 10 != base_) return peek(line_ * 64U + path_->symbol_o);
    settle_bus_side();
    return memory_->data_o;
  }

  void show(bool video, Time time) {
    video_ = video ? 1 : 0;
    video_probes_.report(time);
  }

  // A low that outlasts horizontal blanking would carry the oscillator's phase into the next sweep.
  void plan_dots(Time pos, Frequency dot_rate) {
    symbols_allowed_ = pos >= periods(1, dot_rate);
    half_dot_ = periods(1, dot_rate * 2);
    dot_times_.clear();
    for (Ticker halves(dot_rate * 2); dot_times_.size() < MostDotsInSweep + SymbolDots;
         halves.advance(2)) {
      dot_times_.push_back(halves.time());
    }
  }

  void run_symbols_before(Time limit) {
    for (;;) {
      for (; dot_changes_ != 0; dot_changes_ &= dot_changes_ - 1) {
        const auto dot = static_cast<std::size_t>(__builtin_ctz(dot_changes_));
        const Time time = first_dot_ + dot_times_[next_load_ - SymbolDots + dot];
        if (time >= limit) return;
        show(video_ == 0, time);
      }
      const Time load = first_dot_ + dot_times_[next_load_];
      if (load >= limit) return;
      if (next_load_ >= MostDotsInSweep) return go_edge_by_edge(load);
      now_ = load;
      take_symbol();
      if (hears_whole_bus()) settle_counters();
      next_load_ += SymbolDots;
      const unsigned dots = path_->dots_o;
      dot_changes_ = (dots ^ (dots << 1U | video_)) & ((1U << SymbolDots) - 1);
    }
  }

  void take_symbol() {
    path_->data_i = internal_data();
    path_.set(path_->step_i, path_->step_i == 0);
    path_.settle(now_);
  }

  // Takes vti_dots through the edges of this sweep that came before `time`. Only its last load
  // counts.
  void go_edge_by_edge(Time time) {
    if (!std::exchange(by_symbol_, false)) return;
    dots_->pattern_i = path_->loaded_o;
    dots_->hblank_ni = 1;
    dots_.evaluate();
    while (oscillator_.next_edge() < time) {
      oscillator_.toggle();
      dots_->dot_clock_i = oscillator_.y() ? 1 : 0;
      dots_.evaluate();
    }
    settle_dots();
  }

  SingleThreadedContext context_;
  std::array<CData, 16> next_prescale_ = next_prescale_counts(context_);
  TwinSheet<Vvti_clock> clock_{context_};
  TwinSheet<Vvti_sweep> sweep_{context_};
  TwinSheet<Vvti_dots> dots_{context_};
  TwinSheet<Vvti_symbol_path> path_{context_};
  TwinSheet<Vvti_memory> memory_{context_};
  std::array<CData*, 8> ram_{&memory_->vti_memory__DOT__ic21__DOT__cells[0],
                             &memory_->vti_memory__DOT__ic22__DOT__cells[0],
                             &memory_->vti_memory__DOT__ic23__DOT__cells[0],
                             &memory_->vti_memory__DOT__ic24__DOT__cells[0],
                             &memory_->vti_memory__DOT__ic25__DOT__cells[0],
                             &memory_->vti_memory__DOT__ic26__DOT__cells[0],
                             &memory_->vti_memory__DOT__ic27__DOT__cells[0],
                             &memory_->vti_memory__DOT__ic28__DOT__cells[0]};
  Inputs inputs_;
  SheetProbes video_probes_;
  CData video_ = 0;
  CData prescale_ = 0;
  CData line_ = 0;  // that the dots are in
  unsigned base_;
  PeriodicLine bus_clock_;
  bool follows_clock_ = false;
  Ttl74123 pos_;                           // IC34b
  Ttl74123 frame_reset_{FrameResetWidth};  // IC34a
  Ttl74124 oscillator_;                    // IC29a
  bool columns_64_;
  bool plain_;
  int sweep_outputs_ = 0;
  Running running_ = Running::Nothing;
  Time now_{};

  // A symbol at a time, the oscillator stays at the start of the sweep, and dots are counted from
  // there.
  bool by_symbol_ = false;
  bool symbols_allowed_ = false;
  std::vector<Time> dot_times_;
  Time half_dot_{};
  Time first_dot_{};
  std::size_t next_load_ = 0;
  unsigned dot_changes_ = 0;  // a bit for each dot of this symbol at which video has yet to change
};

}  // namespace

std::unique_ptr<VtiLogic> VtiLogic::sound(const VtiSettings& settings, const Font& font,
                                          const PeriodicLine& bus_clock, bool plain) {
  return std::make_unique<TwinLogic>(settings, font, bus_clock, plain);
}

}  // namespace scope88
