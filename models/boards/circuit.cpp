// The engine's inner loop.
#include "models/boards/circuit.hpp"

namespace scope88 {
namespace {

constexpr Word StrongLows = 0xFF'0000;
constexpr Word StrongHighs = 0xFF00'0000;

// The lows and highs of the strongest drivers.
unsigned strongest(Word drivers) {
  return static_cast<unsigned>(drivers >> ((63 - __builtin_clzll(drivers | 1)) & 48));
}

Word differences(PinDrive a, PinDrive b) { return (a.low ^ b.low) | (a.high ^ b.high); }

}  // namespace

__attribute__((flatten)) void Circuit::run(Time time, Time limit) {
  if (!powered_) {
    end_power_up(time);
    limit = time;
  }
  now_ = time;
  for (;;) {
    while (timed_.next() == now_) fire(timed_.pop());
    finish_instant();
    if (timed_.next() != now_ && (timed_.next() > limit || moved_ports_ != 0 || !moved_.empty()))
      return;
    now_ = timed_.next();
  }
}

void Circuit::settle() {
  if (!powered_) end_power_up(now_);
  finish_instant();
}

inline void Circuit::finish_instant() {
  for (;;) {
    while (stale_ != nullptr) {
      Element& element = *std::exchange(stale_, stale_->next_stale);
      element.stale = false;
      evaluate(element);
    }
    if (untimed_.next() == Never) break;
    order_ = untimed_.next();
    while (untimed_.next() == order_) fire(untimed_.pop());
  }
  order_ = Time::zero();
}

Time Circuit::next_urgent_event() const {
  for (const std::size_t index : port_driving_) {
    const Element& element = elements_[index];
    if (((element.pins.out.low | element.pins.out.high) & element.port_drivers) != 0)
      return timed_.next();
  }
  return timed_.next_that([](const Event& event) {
    return (event.element->urgent & (event.pins != 0 ? event.pins : ~Word{0})) != 0;
  });
}

void Circuit::run_until(Time time) {
  run(now_);
  while (next_event() < time) run(next_event(), time);
  run(time);
}

void Circuit::drive_port(std::size_t port, PinDrive outside) {
  Element& element = elements_[ports_[port].element];
  const Word wired = element.pins.needed;
  element.pins.out = {outside.low & wired, outside.high & wired};
  const Word moved = differences(element.applied, element.pins.out);
  if (moved == 0) return;
  if ((moved & ~ports_[port].ever_driven) != 0) {
    ports_[port].ever_driven |= moved;
    count_all_drivers();
    find_sole_drivers();
  }
  apply(element, moved, {});
}

void Circuit::pull_port_up(std::size_t port, Word bits) {
  const Element& outside = elements_[ports_[port].element];
  each_bit(bits & outside.pins.needed,
           [&](std::size_t bit) { nodes_[outside.nodes[bit]].pulled_up_outside = true; });
}

void Circuit::force(std::size_t part, PinDrive outputs) {
  Element& element = elements_[part];
  element.chip.owned.reset();
  element.table = nullptr;
  element.pins.out = outputs;
  const auto its_own = [&element](const Event& event) { return event.element == &element; };
  timed_.erase_if(its_own);
  untimed_.erase_if(its_own);
  apply(element, differences(element.applied, outputs), {});
}

void Circuit::stop_time() {
  stopped_ = true;
  plan_routes();
  while (timed_.next() != Never) {
    const Event event = timed_.pop();
    if (event.pins != 0) untimed_.push({event.time - now_, event.pins, event.element, event.depth});
  }
}

Level Circuit::level_of_node(std::size_t node) const {
  const unsigned drivers = strongest(nodes_[node].drivers);
  return {nodes_[node].high, drivers == 0 && !nodes_[node].pulled_up_outside,
          (drivers & 0xFF) != 0 && drivers > 0xFF};
}

void Circuit::enqueue(Element& element, Depth depth) {
  if (element.stale) {
    // Otherwise a loop in one gate of a package could lend its depth to the others.
    element.depth = std::min(element.depth, depth);
    return;
  }
  element.depth = depth;
  element.stale = true;
  element.next_stale = std::exchange(stale_, &element);
}

inline void Circuit::fire(const Event& event) {
  Element& element = *event.element;
  if (event.pins != 0) return apply(element, event.pins, event.depth);
  element.timer = Never;
  enqueue(element, {});
}

void Circuit::apply(Element& element, Word pins, Depth depth) {
  const PinDrive before = element.applied;
  const Word lows = pins & (before.low ^ element.pins.out.low);
  const Word highs = pins & (before.high ^ element.pins.out.high);
  for (Word rest = lows & element.sole; rest != 0; rest &= rest - 1) {
    toggle(element.nodes[static_cast<std::size_t>(__builtin_ctzll(rest))], depth);
  }
  if ((pins & element.exported) != 0) pass_on(element, lows, highs);
  for (Word rest = pins & ~element.sole; rest != 0; rest &= rest - 1) {
    const auto bit = static_cast<std::size_t>(__builtin_ctzll(rest));
    change(element.nodes[bit],
           (drivers_in(element.pins.out, bit) - drivers_in(before, bit)) << element.strength,
           depth);
  }
  element.applied = {before.low ^ lows, before.high ^ highs};
  element.waiting &= ~pins;
}

inline void Circuit::pass_on(const Element& element, Word lows, Word highs) {
  for (Word rest = (lows | highs) & element.exported; rest != 0; rest &= rest - 1) {
    const auto bit = static_cast<std::size_t>(__builtin_ctzll(rest));
    const PortPin to = port_pins_[nodes_[element.nodes[bit]].first_port_pin];
    PinDrive& drive = ports_[to.port].drive;
    drive.low ^= (lows >> bit & 1) << to.bit;
    drive.high ^= (highs >> bit & 1) << to.bit;
    moved_ports_ |= Word{1} << to.port;
  }
}

// `drivers` is added to the node's count, and wraps round to take some away.
void Circuit::change(std::uint16_t node, Word drivers, Depth depth) {
  Node& at = nodes_[node];
  const Word all = at.drivers += drivers;
  if (((all & StrongLows) != 0 && (all & StrongHighs) != 0) != at.contended) note_contention(node);
  if (at.noticed) note_move(node);
  update_port_pins(at);
  if (((strongest(all) & 0xFF) == 0) != at.high) toggle(node, depth);
}

inline void Circuit::toggle(std::uint16_t node, Depth depth) {
  Node& at = nodes_[node];
  const std::size_t high = at.high ? 0 : 1;
  at.high = high != 0;
  at.changed = now_;
  if (at.tallied) tally(node);
  at.depth = static_cast<std::uint16_t>(depth);
  const Depth next = depth == LoopDepth ? note_loop() : depth + 1;
  const Reader* const end = readers_.data() + at.end_reader;
  for (const Reader* reader = readers_.data() + at.first_reader; reader != end; ++reader) {
    Element& element = *reader->element;
    const Word pin = reader->pin;
    element.pins.in ^= pin;
    if ((element.hears[high] & pin) == 0) continue;
    element.pins.moved ^= pin;
    enqueue(element, next);
  }
}

inline void Circuit::tally(std::uint16_t node) {
  Tally& count = tallies_[node];
  const bool undone = count.instant == now_;
  count.instant = undone ? Never : now_;
  const std::uint32_t step = undone ? ~0U : 1U;
  count.edges += step;
  count.falls_less_rises += nodes_[node].high ? -now_ : now_;
  if (nodes_[node].high != undone) count.rises += step;
}

// Each gives the outside what the rest of its node does, which may include another port's pin.
inline void Circuit::update_port_pins(const Node& node) {
  const PortPin* const end = port_pins_.data() + node.end_port_pin;
  for (const PortPin* at = port_pins_.data() + node.first_port_pin; at != end; ++at) {
    PortState& port = ports_[at->port];
    moved_ports_ |= Word{1} << at->port;
    const Word rest = node.drivers -
                      (drivers_in(elements_[port.element].pins.out, at->bit) << Strong) -
                      (node.pulled_down ? Low << Weak : 0);
    const unsigned drivers = strongest(rest);
    const Word pin = Word{1} << at->bit;
    port.drive.low = (drivers & 0xFF) != 0 ? port.drive.low | pin : port.drive.low & ~pin;
    port.drive.high =
        drivers > 0xFF && rest > 0xFFFF ? port.drive.high | pin : port.drive.high & ~pin;
  }
}

inline void Circuit::evaluate(Element& element) {
  ChipPins& pins = element.pins;
  const PinDrive before = pins.out;
  const Word moved = pins.moved;
  if (element.table != nullptr) {
    const TruthRow& row = element.table[pins.in];
    pins.out = {row.low, row.high};
    element.hears[0] = element.hears[1] = row.listen & element.inputs;
  } else if (element.chip.owned) {
    if (!powered_) pins.moved = 0;
    element.chip.owned->update(pins, now_);
    element.hears = {pins.listen & ~pins.rises_only, pins.listen & ~pins.falls_only};
    if (pins.wake != element.timer) set_timer(element);
  }
  pins.moved = 0;

  Word changed = differences(before, pins.out) & pins.needed;
  if (changed == 0) return;
  if ((changed & element.waiting) != 0) changed = call_back(element, changed);
  if (changed != 0) schedule(element, changed, moved);
}

inline void Circuit::set_timer(Element& element) {
  if (stopped_) return;
  if (element.timer != Never) timed_.cancel(element, 0);
  element.timer = element.pins.wake;
  if (element.timer != Never) timed_.push({element.timer, 0, &element, {}});
}

// Drops the events of those of `pins` that have one, and gives those that have still to move.
__attribute__((noinline)) Word Circuit::call_back(Element& element, Word pins) {
  timed_.cancel(element, pins);
  untimed_.cancel(element, pins);
  element.waiting &= ~pins;
  return pins & differences(element.applied, element.pins.out);
}

// The last routes of each element take any cause, so every pin finds one.
inline void Circuit::schedule(Element& element, Word pins, Word moved) {
  const PinDrive out = element.pins.out;
  if (element.has_access_time) pins &= ~await_access(element, pins);
  Word immediate = 0;
  const auto send = [&](Word some, Time delay) {
    if (some == 0) return;
    if (delay == Time::zero()) {
      immediate |= some;
    } else if (element.timed) {
      timed_.push({now_ + delay, some, &element, element.depth});
    } else if (delay != Never) {
      untimed_.push({order_ + delay, some, &element, element.depth});
    }
  };
  element.waiting |= pins;
  for (const Route* route = element.routes; pins != 0; ++route) {
    const Word taken = pins & route->to;
    if (taken == 0 || (route->from & (moved | AnyCause)) == 0) continue;
    pins &= ~taken;
    if (route->rise == route->fall && route->rise == route->release) {
      send(taken, route->rise);
      continue;
    }
    send(taken & out.low, route->fall);
    send(taken & out.high, route->rise);
    send(taken & ~(out.low | out.high), route->release);
  }
  if (immediate != 0) apply(element, immediate, element.depth);
}

// A memory's data waits for the slowest of its paths, each timed from when its inputs last moved,
// whether or not it was listening then. This gives the pins that it has scheduled.
__attribute__((noinline)) Word Circuit::await_access(Element& element, Word pins) {
  const Word driven = pins & (element.pins.out.low | element.pins.out.high);
  if (driven == 0 || !element.timed) return 0;
  Time ready{};
  for (const Path& path : element.type->paths) {
    Time moved{};
    each_bit(path.from,
             [&](std::size_t bit) { moved = std::max(moved, nodes_[element.nodes[bit]].changed); });
    ready = std::max(ready, moved + path.rise.with(delays_));
  }
  if (ready <= now_) return 0;
  element.waiting |= driven;
  timed_.push({ready, driven, &element, element.depth});
  return driven;
}

}  // namespace scope88
