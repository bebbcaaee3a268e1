#include "sysc/repair/diagnosis/fault_simulation.hpp"

#include <utility>

#include "models/base/signature.hpp"
#include "models/chips/i8224.hpp"
#include "sysc/cards/vti/vti_circuit.hpp"
#include "sysc/repair/diagnosis/symptoms.hpp"

namespace scope88 {
namespace {

constexpr bool Wanted = true;
constexpr int BusCyclesPerFrame = 64;

VtiSettings turned(VtiSettings card, bool other_trimmers) {
  if (!other_trimmers) return card;
  card.pos = card.pos * 9 / 10;
  card.dot_clock = Frequency{card.dot_rate().millihertz * 19 / 20};
  return card;
}

class Rig {
 public:
  Rig(const Description& machine, const FaultList& list, VtiSettings card)
      : list_(list),
        card_(std::move(card)),
        clock_(machine.cpu.clock * I8224::CountsPerState, I8224::CountsPerState, I8224::Phi2Rises,
               I8224::Phi2Falls),
        logic_(card_, font_of(card_), clock_),
        frame_(machine.frame()) {
    bus_.key_strobe = !card_.strobe_positive;
    log_.clear();
  }

  Behaviour run(const FaultList::Candidate& candidate, const Conditions& conditions) {
    if (candidate.fault != Fault::None)
      break_pin(logic_, list_.pins[candidate.pin], candidate.fault);
    find_nodes();
    logic_.apply(bus_);
    logic_.advance_to(Time{1});
    bus_.poc_n = true;
    for (const auto& [address, value] : conditions.screen) write(address, value);
    read(0, false);

    const Span sweep_window{2 * frame_, (2 + SweepFrames) * frame_};
    const Span dot_window{sweep_window.end - frame_, sweep_window.end};
    probe("sync_n", SyncN);
    logic_.advance_to(sweep_window.start - Time{1});
    logic_.circuit().start_tallies();
    take_signatures(sweep_window.start, dot_window.start - frame_ / 50);
    logic_.advance_to(dot_window.start - frame_ / 50);
    logic_.run_everything();
    probe("video", Video);
    logic_.advance_to(dot_window.start - Time{1});
    const std::vector<Circuit::Tally> before = logic_.circuit().tallies();
    for (int cycle = 1; cycle <= BusCyclesPerFrame; ++cycle) {
      const Time middle =
          dot_window.start + frame_ * cycle / BusCyclesPerFrame - frame_ / BusCyclesPerFrame / 2;
      logic_.advance_to(middle);
      use_bus(static_cast<unsigned>(cycle), conditions.busy, middle);
    }
    logic_.advance_to(dot_window.end - Time{1});
    count_edges(before);
    judge_picture(dot_window);
    return found_;
  }

 private:
  enum Channel : std::uint16_t { SyncN, Video };

  static const Font& font_of(const VtiSettings& card) {
    static const Font font = card.glyphs();
    return font;
  }

  [[nodiscard]] const VtiPin& first_pin(std::size_t net) const {
    return list_.pins[list_.nets[net].pins[0]];
  }
  [[nodiscard]] bool high(std::size_t net) { return logic_.circuit().node_is_high(nodes_[net]); }

  void find_nodes() {
    for (std::size_t net = 0; net < list_.nets.size(); ++net) {
      const Point pin = logic_.signal_at(first_pin(net).port).points.front();
      nodes_.push_back(logic_.circuit().netlist().node_of_hole(pin));
    }
  }

  void probe(const char* net, Channel channel) {
    logic_.attach({"vti_sweep", net, "", 0, 1}, Tap(log_, channel, Wanted));
  }

  // Each cycle takes no time, unless it is to disturb the picture.
  void strobe(bool& line, std::optional<Time> until = {}) {
    logic_.apply(bus_);
    line = true;
    logic_.apply(bus_);
    if (until) logic_.advance_to(*until);
    line = false;
    logic_.apply(bus_);
  }
  void write(unsigned address, unsigned value) {
    bus_.address = static_cast<std::uint16_t>(address);
    bus_.data_out = static_cast<std::uint8_t>(value);
    bus_.smemr = bus_.sinp = false;
    strobe(bus_.mwrite);
  }
  void read(unsigned address, bool port, std::optional<Time> until = {}) {
    bus_.address = static_cast<std::uint16_t>(address);
    bus_.smemr = !port;
    bus_.sinp = port;
    strobe(bus_.pdbin, until);
  }

  // An idle monitor stays in the first 4K. A busy program is everywhere.
  void use_bus(unsigned cycle, bool busy, Time now) {
    const unsigned address = cycle * 0x9E37;
    bus_.data_out = static_cast<std::uint8_t>(address >> 3);
    if (busy) {
      bus_.key = bus_.data_out;
      bus_.key_strobe = !bus_.key_strobe;
      bus_.address = static_cast<std::uint16_t>(card_.base + address % VtiSettings::Size);
      strobe(bus_.mwrite, now + 1us);
      read(card_.base + cycle % 4, cycle % 2 == 0, now + 2us);
    }
    read(address & (busy ? 0xFFFF : 0x0FFF), false, now + 3us);
    bus_.smemr = false;
    strobe(bus_.mwrite, now + 4us);
  }

  // An analyser takes the levels just before each fall of the clock.
  void take_signatures(Time from, Time until) {
    const std::optional<std::size_t> gate_pin = list_.look_up(card_.name + ".ic12.14");
    std::vector<std::pair<std::size_t, Signature>> registers;
    for (std::size_t net = 0; net < nodes_.size(); ++net) {
      if (first_pin(net).wire.in_sweep_chain()) registers.emplace_back(net, Signature());
    }
    int gates = 0;
    std::uint32_t clocks = 0;
    bool gate_before = false;
    for (PeriodicLine clock = clock_; gate_pin && clock.next_edge() < until; clock.toggle()) {
      if (!clock.level() || clock.next_edge() < from) continue;
      logic_.advance_to(clock.next_edge() - Time{1});
      const bool gate = high(list_.net_of[*gate_pin]);
      if (std::exchange(gate_before, gate) && !gate && ++gates == 2) break;
      if (gates == 0) continue;
      ++clocks;
      for (auto& [net, signature] : registers) signature.clock(high(net));
    }
    if (gates < 2) return;
    found_.gate = clocks;
    for (const auto& [net, signature] : registers) found_.signatures.at(net) = signature.bits;
  }

  // `before` has the tallies from the start of the last frame.
  void count_edges(const std::vector<Circuit::Tally>& before) {
    const double frame = std::chrono::duration<double>(frame_).count();
    for (std::size_t net = 0; net < nodes_.size(); ++net) {
      const bool sweep_chain = first_pin(net).wire.in_sweep_chain();
      const Circuit::Tally start = sweep_chain ? Circuit::Tally() : before[nodes_[net]];
      const Circuit::Tally end = logic_.circuit().tallies()[nodes_[net]];
      found_.nets.at(net) = {
          static_cast<float>((end.rises - start.rises) / frame / (sweep_chain ? SweepFrames : 1)),
          end.edges != start.edges ? Activity::Toggling
          : high(net)              ? Activity::High
                                   : Activity::Low};
    }
  }

  void judge_picture(Span dot_window) {
    std::array<Trace, 2> traces;
    for (const Change& change : log_) traces.at(change.channel).append(change.time, change.level);
    for (const Trace& trace : traces) {
      found_.picture = found_.picture * 31 + trace.at(dot_window.start);
      for (const Time time : trace.changes(dot_window)) {
        if (trace.at(time) == trace.before(time)) continue;
        found_.picture = found_.picture * 31 + static_cast<std::uint32_t>(time / 1ns);
      }
    }
    found_.symptoms = symptoms_of(traces[SyncN], traces[Video], dot_window, card_);
  }

  const FaultList& list_;
  VtiSettings card_;
  PeriodicLine clock_;
  static inline std::vector<Change> log_;  // shared, so that it grows only once
  VtiCircuit logic_;
  VtiLogic::Inputs bus_;
  Time frame_;
  std::vector<std::size_t> nodes_;  // of each net
  Behaviour found_;
};

}  // namespace

Behaviour simulate_fault(const Description& machine, const FaultList& list,
                         const FaultList::Candidate& candidate, const Conditions& conditions) {
  VtiSettings card = turned(list.settings, conditions.other_trimmers);
  const Behaviour found = Rig(machine, list, card).run(candidate, conditions);
  // As in sysc/machines/stalled_video.hpp.
  const std::optional<std::size_t> carry = list.look_up(card.name + ".ic2.15");
  if (card.power_on != VtiPowerOn::Auto || !carry ||
      found.nets.at(list.net_of[*carry]).kind == Activity::Toggling) {
    return found;
  }
  card.power_on = VtiPowerOn::Picture;
  return Rig(machine, list, card).run(candidate, conditions);
}

}  // namespace scope88
