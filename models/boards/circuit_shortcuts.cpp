// What the engine works out ahead so that its inner loop can skip it. None of it changes a level.
#include "models/boards/circuit.hpp"

namespace scope88 {

// An output is needed if it leads to a chip with state, a probe, a wanted port or another output,
// or round a loop. So all are at first, and those that lead nowhere go, again and again.
void Circuit::find_needed_outputs() {
  std::vector<int> fixed_uses(nodes_.size());
  for (const Point point : watched_) ++fixed_uses[netlist_->node_of(point)];
  for (std::size_t node = 0; node < nodes_.size(); ++node)
    fixed_uses[node] += nodes_[node].noticed || nodes_[node].tallied;
  for (const PortState& port : ports_) {
    const Element& outside = elements_[port.element];
    each_bit(outside.pins.needed & port.wanted,
             [&](std::size_t bit) { ++fixed_uses[outside.nodes[bit]]; });
  }
  for (Element& element : elements_) {
    if (element.type == nullptr) continue;
    element.pins.needed = element.type->outputs();
    each_bit(element.pins.needed, [&](std::size_t bit) { ++fixed_uses[element.nodes[bit]]; });
  }
  for (bool shrinking = true; std::exchange(shrinking, false);) {
    std::vector<int> uses = fixed_uses;
    for (Element& element : elements_) {
      if (element.type == nullptr) continue;
      element.inputs = element.table != nullptr ? element.type->inputs_reaching(element.pins.needed)
                                                : element.type->inputs();
      each_bit(element.inputs, [&](std::size_t bit) { ++uses[element.nodes[bit]]; });
    }
    for (Element& element : elements_) {
      each_bit(element.type != nullptr ? element.pins.needed : 0, [&](std::size_t bit) {
        if (uses[element.nodes[bit]] > 1) return;
        element.pins.needed &= ~(Word{1} << bit);
        shrinking = true;
      });
    }
  }
  settle_quietly(0);
  for (Element& element : elements_) element.worked_out = element.pins.needed;
}

void Circuit::hold(std::size_t node, bool high) {
  count_all_drivers();
  change(static_cast<std::uint16_t>(node), (high ? High : Low) << Held, {});
  find_sole_drivers();
}

void Circuit::want_port(std::size_t port, Word bits) {
  if (std::exchange(ports_[port].wanted, bits) != bits) refresh_needs();
}

void Circuit::watch(const std::vector<Point>& points) {
  watched_.insert(watched_.end(), points.begin(), points.end());
  refresh_needs();
  find_urgent_outputs();
}

void Circuit::start_tallies(std::optional<std::size_t> spared) {
  tallies_.resize(nodes_.size());
  for (Node& node : nodes_) node.tallied = true;
  if (spared) nodes_[*spared].tallied = false;
  refresh_needs();
  tallies_.assign(nodes_.size(), {});
}

// It works back from the ports and the watched points. Of a three-state gate on a port, only the
// inputs that can turn it on count. While it is on, every event is urgent.
void Circuit::find_urgent_outputs() {
  std::vector<bool> urgent(nodes_.size());
  std::vector<bool> on_port(nodes_.size());
  for (const Point point : watched_) urgent[netlist_->node_of(point)] = true;
  for (std::size_t node = 0; node < nodes_.size(); ++node) {
    on_port[node] = nodes_[node].first_port_pin != nodes_[node].end_port_pin;
  }
  port_driving_.clear();
  for (Element& element : elements_) element.urgent = element.port_drivers = 0;
  for (bool growing = true; std::exchange(growing, false);) {
    for (Element& element : elements_) {
      each_bit(element.type != nullptr ? element.type->outputs() : 0, [&](std::size_t bit) {
        const Word output = Word{1} << bit;
        const std::size_t node = element.nodes[bit];
        if (!urgent[node] && !on_port[node]) return;
        Word inputs = element.type->inputs_reaching(output);
        if (!urgent[node] && element.table != nullptr && element.index < first_link_) {
          const Word enables = enables_of(*element.type, output);
          if (enables != inputs && enables != 0) element.port_drivers |= output;
          if (enables != 0) inputs = enables;
        }
        element.urgent |= output;
        each_bit(inputs, [&](std::size_t input) {
          growing = growing || !urgent[element.nodes[input]];
          urgent[element.nodes[input]] = true;
        });
      });
    }
  }
  for (const Element& element : elements_) {
    if (element.port_drivers != 0) port_driving_.push_back(element.index);
  }
}

void Circuit::notice(const std::vector<std::size_t>& nodes) {
  for (const std::size_t node : nodes) {
    nodes_[node].noticed = true;
    moved_.push_back(static_cast<std::uint16_t>(node));
  }
  refresh_needs();
}

void Circuit::refresh_needs() {
  count_all_drivers();
  find_needed_outputs();
  find_sole_drivers();
  for (Element& element : elements_) {
    if (element.table != nullptr) enqueue(element, {});
  }
}

void Circuit::count_all_drivers() {
  for (Element& element : elements_) {
    element.exported = 0;
    each_bit(std::exchange(element.sole, 0), [&](std::size_t bit) {
      nodes_[element.nodes[bit]].drivers += drivers_in(element.applied, bit) << element.strength;
    });
  }
}

// Most nodes have one output, perhaps a pull-up, and no probe. They are high unless it is low. The
// outside counts as an output only at the pins that it has driven.
void Circuit::find_sole_drivers() {
  std::vector<Word> outputs_of(elements_.size());
  for (const PortState& port : ports_) outputs_of[port.element] = port.ever_driven;
  std::vector<int> outputs(nodes_.size());
  for (const Element& element : elements_) {
    if (element.type != nullptr) outputs_of[element.index] = element.type->outputs();
    each_bit(outputs_of[element.index], [&](std::size_t bit) { ++outputs[element.nodes[bit]]; });
  }
  for (Element& element : elements_) {
    each_bit(outputs_of[element.index], [&](std::size_t bit) {
      Node& node = nodes_[element.nodes[bit]];
      const int ports = node.end_port_pin - node.first_port_pin;
      const Word others = node.drivers - (drivers_in(element.applied, bit) << element.strength);
      if (outputs[element.nodes[bit]] > 1 || node.noticed || (others & ~(High << Weak)) != 0 ||
          ports > (element.strength == Weak ? 0 : 1)) {
        return;
      }
      node.drivers = others;
      element.sole |= Word{1} << bit;
      if (ports == 1 && element.type != nullptr) element.exported |= Word{1} << bit;
    });
  }
}

void Circuit::set_delays(Delays delays) {
  delays_ = delays;
  plan_routes();
}

__attribute__((noinline)) void Circuit::end_power_up(Time time) {
  if (time == Time::zero()) return;
  powered_ = true;
  plan_routes();
}

// Each element has its paths, and then each again for any cause, for the outputs that a timer
// moves.
void Circuit::plan_routes() {
  std::size_t paths = 0;
  for (const Element& element : elements_)
    paths += element.type != nullptr ? element.type->paths.size() : 0;
  routes_.clear();
  routes_.reserve(2 * paths);
  for (Element& element : elements_) {
    if (element.type == nullptr) continue;
    element.timed =
        !stopped_ && (element.in_loop || (powered_ && (element.is_rc || delays_ != Delays::None)));
    element.pins.powered = powered_;
    element.pins.delays = !element.timed ? Delays::None : std::max(delays_, Delays::Typical);
    const auto delay = [&](const Delay& each) {
      if (!element.in_loop) return each.with(delays_);
      // With time stopped, a loop is left as it stands.
      return stopped_ ? Never : std::max<Time>(each.with(delays_), 1ns);
    };
    std::vector<Route> routes;
    for (const Path& path : element.type->paths) {
      routes.push_back(
          {path.from, path.to, delay(path.rise), delay(path.fall), delay(path.release)});
    }
    // Those at the end that have the same delays are as good as one.
    for (; routes.size() > 1; routes.pop_back()) {
      const Route last = routes.back();
      Route& before = routes[routes.size() - 2];
      if (last.rise != before.rise || last.fall != before.fall || last.release != before.release)
        break;
      before.from |= last.from;
      before.to |= last.to;
    }
    element.routes = routes_.data() + routes_.size();
    routes_.insert(routes_.end(), routes.begin(), routes.end());
    for (Route& route : routes) route.from = AnyCause;
    routes_.insert(routes_.end(), routes.begin(), routes.end());
  }
}

}  // namespace scope88
