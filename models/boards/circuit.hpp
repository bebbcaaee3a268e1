// The engine. It runs a board chip by chip, event by event.
//
// Delays are inertial: an output that is called back before it has moved does not move. Without
// delays, the typical ones still decide the order of events within an instant, so that races come
// out as they do on the board. A copy runs on by itself, and can be asked "what if?".
#pragma once

#include <array>
#include <utility>

#include "models/base/level.hpp"
#include "models/boards/event_queue.hpp"
#include "models/boards/netlist.hpp"
#include "models/boards/truth_table.hpp"

namespace scope88 {

class Circuit {
 public:
  // Up to 64 points at which the board meets the outside, each at its bit.
  using Port = std::vector<std::optional<Point>>;

  // A chip that is not on the board but clipped to it, and overpowers its outputs.
  struct Clip {
    const PartType* type;
    std::vector<Point> pins;
  };

  struct Setup {
    Delays delays = Delays::None;
    Frequency crystal = hertz(1);
    std::vector<Cells> roms = {};  // by socket
    std::vector<Port> ports = {};
    std::vector<Clip> clips = {};
    Cells font = {};  // for character ROMs
    std::vector<Timing> trimmers = {};
    // Outputs of flip-flops and counters that power up the other way from what the board says.
    std::vector<Point> flipped = {};
  };

  struct Trouble {
    enum Kind { Contention, Oscillation };

    Kind kind;
    Time time;
    std::vector<Point> outputs;  // those that fight, or those of the loop
    bool with_outside = false;   // something beyond a port is in the fight
  };

  // The edges that a node has had. One that is undone in the same instant was never there.
  struct Tally {
    std::uint32_t rises = 0;
    std::uint32_t edges = 0;
    Time instant = Never;     // of the last that counts
    Time falls_less_rises{};  // the sum of their times, from which the time spent high follows
  };

  // Outputs that overlap for less than this are only changing over.
  static constexpr Time LongestOverlap = 100ns;

  // The board must outlive it. Power comes up during the instant 0, in which no chip sees an edge.
  Circuit(const Board& board, Netlist netlist, Setup setup);
  Circuit(Circuit&&) = default;
  Circuit& operator=(const Circuit&) = delete;
  Circuit& operator=(Circuit&&) = delete;
  ~Circuit() = default;

  [[nodiscard]] Circuit copy() const;

  [[nodiscard]] Time next_event() const { return timed_.next(); }
  // Until then it moves no port and no watched point by itself, so it may be left behind.
  [[nodiscard]] Time next_urgent_event() const;
  [[nodiscard]] Time now() const { return now_; }
  // Moves to `time`, which is not after next_event(), and does all that is due. It goes on with
  // the events up to `limit`, but stops after an instant that moves a port or a noticed node.
  void run(Time time, Time limit = {});
  // The same up to any time, for a circuit with nothing around it.
  void run_until(Time time);
  // Finishes what the outside has begun, ahead of the timers and delays that end at this instant.
  void settle();

  // The calls that change something do so at this time, and take effect at the next run().
  void move_to(Time time) { now_ = time; }
  void rewire(Netlist netlist);  // and lets go of the nodes that are held or noticed
  void set_delays(Delays delays);
  // Turns the one-shots and oscillators whose timing the board gives to this trimmer.
  void trim(const Timing& trimmer);
  // Holds a node whatever drives it, as a fault does.
  void hold(std::size_t node, bool high);
  // Has a RAM's data pin give this level whenever the chip drives it, or mends the pin.
  void stick_output(Point pin, std::optional<bool> high);
  // Stops a part, and sets its outputs from outside.
  void force(std::size_t part, PinDrive outputs);
  // Drops all delays and timers, and finishes the changes that are under way.
  void stop_time();

  // What the outside does to a port, and what the board does to it.
  void drive_port(std::size_t port, PinDrive outside);
  [[nodiscard]] PinDrive port_drive(std::size_t port) const { return ports_[port].drive; }
  [[nodiscard]] Word port_pulled_up(std::size_t port) const { return ports_[port].pulled_up; }
  // Where a resistor outside keeps a probe from finding a node afloat, until the next rewire().
  void pull_port_up(std::size_t port, Word bits);
  // The bits that lead to anything on the board.
  [[nodiscard]] Word port_wired(std::size_t port) const { return ports_[port].wired; }
  // A bit for each port whose drive may have changed since the last call.
  Word take_moved_ports() { return std::exchange(moved_ports_, 0); }
  // Gates that lead only to the other bits are not worked out.
  void want_port(std::size_t port, Word bits);

  // Has points worked out even if nothing reads them.
  void watch(const std::vector<Point>& points);
  // The same for nodes, which moved() then lists too.
  void notice(const std::vector<std::size_t>& nodes);
  // The noticed nodes that may have changed since the caller last emptied this.
  std::vector<std::uint16_t>& moved() { return moved_; }
  // Has every node worked out, and its edges counted from here on, until the next rewire().
  // A node that is `spared` is left alone, as one that is too fast to be worth the work.
  void start_tallies(std::optional<std::size_t> spared = {});
  [[nodiscard]] const std::vector<Tally>& tallies() const { return tallies_; }
  [[nodiscard]] Level level_of_node(std::size_t node) const;
  [[nodiscard]] bool node_is_high(std::size_t node) const { return nodes_[node].high; }
  [[nodiscard]] bool high(Point point) const { return node_is_high(netlist_->node_of(point)); }

  // Each is given once.
  std::vector<Trouble> take_troubles();

  [[nodiscard]] const Netlist& netlist() const { return *netlist_; }
  [[nodiscard]] Word inputs(std::size_t part) const { return elements_[part].pins.in; }
  [[nodiscard]] PinDrive outputs(std::size_t part) const { return elements_[part].applied; }
  // Null for a part without state. Clips follow the board's parts.
  [[nodiscard]] Chip* chip(std::size_t part) const { return elements_[part].chip.owned.get(); }
  // Has it look again at its inputs, as after a change to its cells.
  void touch(std::size_t part) { enqueue(elements_[part], {}); }

 private:
  // A node counts its drivers in one word: at each strength, a byte of lows and a byte of highs.
  enum Strength : std::uint8_t { Weak = 0, Strong = 16, Clipped = 32, Held = 48 };
  static constexpr Word Low = 1;
  static constexpr Word High = 0x100;

  struct OwnedChip {
    OwnedChip() = default;
    OwnedChip(const OwnedChip& other) : owned(other.owned ? other.owned->copy() : nullptr) {}
    OwnedChip(OwnedChip&&) = default;
    OwnedChip& operator=(const OwnedChip&) = delete;
    OwnedChip& operator=(OwnedChip&&) = default;
    ~OwnedChip() = default;

    std::unique_ptr<Chip> owned;
  };

  // No chain of gates on a board is this long, so a change that leads to so many more is in a loop.
  static constexpr Depth LoopDepth = 1000;
  // No part has an input at this bit.
  static constexpr Word AnyCause = Word{1} << 63;

  struct Route;

  // A part, a clip, the outside of a port, or a link of the passive network.
  struct Element {
    std::array<Word, 2> hears{};  // the inputs whose fall, and whose rise, it listens for
    ChipPins pins;
    Element* next_stale = nullptr;
    const Route* routes = nullptr;
    Depth depth = 0;
    bool stale = false;
    PinDrive applied;   // pins.out is where the outputs are going
    Word waiting = 0;   // outputs that have an event
    Word sole = 0;      // outputs that alone decide their nodes, and are left out of the counts
    Word exported = 0;  // those of them that a port passes on
    Word inputs = 0;    // of a table, those that can reach a needed output
    const TruthRow* table = nullptr;
    OwnedChip chip;
    Time timer = Never;
    Strength strength = Strong;
    bool timed = false;  // its delays take time, and do not just order an instant
    bool has_access_time = false;
    bool is_rc = false;
    bool in_loop = false;
    Word urgent = 0;        // outputs that can lead to a port while its three-state drivers are off
    Word port_drivers = 0;  // those three-state outputs
    Word worked_out = 0;    // the outputs that have been needed until now
    std::size_t index = 0;
    const PartType* type = nullptr;
    std::array<std::uint16_t, 64> nodes{};
  };

  // A part's Path, with the delays that are in force.
  struct Route {
    Word from;
    Word to;
    Time rise;
    Time fall;
    Time release;
  };

  struct Reader {
    Word pin;
    Element* element;
  };

  struct PortPin {
    std::uint32_t port;
    std::uint32_t bit;
  };

  struct alignas(32) Node {
    Word drivers = 0;
    Time changed{};
    std::uint16_t first_reader = 0;
    std::uint16_t end_reader = 0;
    std::uint16_t first_port_pin = 0;
    std::uint16_t end_port_pin = 0;
    std::uint16_t depth = 0;  // of its last change
    bool high = true;
    bool noticed = false;
    bool contended = false;
    bool tallied = false;
    bool pulled_up_outside = false;
    bool pulled_down = false;  // by a resistor, which any other card overpowers
  };

  struct PortState {
    Port points;
    std::uint32_t element;
    Word wanted = ~Word{0};
    PinDrive drive = {};
    Word pulled_up = 0;
    Word wired = 0;
    Word ever_driven = 0;  // from outside
  };

  struct Overlap {
    std::uint16_t node;
    Time since;
  };

  using Event = EventQueue<Element>::Event;

  // It leaves the pointers at the other's elements, which copy() then moves.
  Circuit(const Circuit&) = default;

  static Word drivers_in(PinDrive drive, std::size_t bit) {
    return (drive.low >> bit & 1) * Low | (drive.high >> bit & 1) * High;
  }

  // circuit_wiring.cpp
  Element& add_element(const PartType* type, const ChipSetup& setup = {});
  void place_pins();
  void add_passives();
  void add_drivers();
  void list_readers();
  void settle_quietly(std::size_t first_element);

  // circuit_shortcuts.cpp
  void find_needed_outputs();
  void refresh_needs();
  void count_all_drivers();
  void find_sole_drivers();
  void plan_routes();
  void find_urgent_outputs();
  void end_power_up(Time time);

  // circuit.cpp
  void enqueue(Element& element, Depth depth);
  void finish_instant();
  void fire(const Event& event);
  void apply(Element& element, Word pins, Depth depth);
  void change(std::uint16_t node, Word drivers, Depth depth);
  void toggle(std::uint16_t node, Depth depth);
  void tally(std::uint16_t node);
  void update_port_pins(const Node& node);
  void pass_on(const Element& element, Word lows, Word highs);
  void evaluate(Element& element);
  void set_timer(Element& element);
  Word call_back(Element& element, Word pins);
  void schedule(Element& element, Word pins, Word moved);
  Word await_access(Element& element, Word pins);

  // circuit_troubles.cpp
  void note_move(std::uint16_t node);
  void note_contention(std::uint16_t node);
  Depth note_loop();
  void judge(const Overlap& overlap);
  void report(const Trouble& trouble);
  [[nodiscard]] std::vector<Point> outputs_on(std::size_t node, bool only_driving) const;

  const Board* board_;
  std::shared_ptr<const Netlist> netlist_;
  std::vector<Clip> clips_;
  Delays delays_;
  std::vector<Element> elements_;
  std::size_t first_link_ = 0;
  std::vector<std::shared_ptr<const PartType>> link_types_;
  std::vector<Route> routes_;
  std::vector<Node> nodes_;
  std::vector<Reader> readers_;
  std::vector<PortPin> port_pins_;
  std::vector<PortState> ports_;
  std::vector<Point> watched_;
  std::vector<std::size_t> port_driving_;  // the elements that have port_drivers
  std::vector<Tally> tallies_;

  Time now_{};
  Time order_{};  // within an instant that has no delays
  bool powered_ = false;
  bool stopped_ = false;
  EventQueue<Element> timed_;
  EventQueue<Element> untimed_;
  Element* stale_ = nullptr;
  std::vector<std::uint16_t> moved_;
  Word moved_ports_ = 0;

  std::vector<Overlap> overlaps_;
  std::vector<Trouble> troubles_;
  std::size_t troubles_taken_ = 0;
};

}  // namespace scope88
