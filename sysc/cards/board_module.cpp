#include "sysc/cards/board_module.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/base/edit.hpp"
#include "models/base/quantities.hpp"

namespace scope88 {
namespace {

// Without delays, a loop through another card would keep an instant from ending.
constexpr int MostEchoes = 50;

}  // namespace

BoardModule::BoardModule(const sc_core::sc_module_name& name, std::string card, const Board& board,
                         Alterations alterations, Circuit::Setup setup, std::vector<Plug> plugs)
    : sc_module(name),
      card_(std::move(card)),
      board_(board),
      alterations_(std::move(alterations)),
      circuit_(board, Netlist(board, alterations_), with_ports(std::move(setup), plugs)) {
  for (Plug& plug : plugs) {
    const std::size_t port = sockets_.size();
    Socket& socket = sockets_.emplace_back(Socket{std::move(plug)});
    Net& net = *socket.plug.net;
    socket.driver.emplace(net.connect_board(card_, socket.outside, process_));
    net.on_fault.emplace_back([=](Lines wire, Fault fault) { take_fault(port, wire, fault); });
    if (socket.plug.on_demand != 0) net.on_probe.emplace_back([this] { wake(); });
    for (int bit = 0; bit < static_cast<int>(socket.plug.points.size()); ++bit) {
      if (net.fault_of({bit}) != Fault::None) socket.faults[bit] = net.fault_of({bit});
    }
  }
  std::vector<Point> selects;
  for (const BoardAnswer& each : board.answers) {
    for (const auto& [point, level] : each.levels) selects.push_back(point);
  }
  circuit_.watch(selects);
  rewire(alterations_);
}

Circuit::Setup BoardModule::with_ports(Circuit::Setup setup, const std::vector<Plug>& plugs) {
  for (const Plug& plug : plugs) setup.ports.push_back(plug.points);
  return setup;
}

// At the fast pace it runs ahead of the kernel, as far as the next timed event of another card.
void BoardModule::run() {
  running_ = true;
  want_outputs();
  const bool alone = Scheduler::fast() && !may_lag && !(stays_in_step && stays_in_step());
  for (;;) {
    catch_up();
    step(alone ? Scheduler::horizon() : now());
    Scheduler::settle();
    if (!Scheduler::fast() || next_due() > Scheduler::horizon()) break;
    Scheduler::skip_to(next_due());
  }
  running_ = false;
  alarm_.set(next_due());
}

void BoardModule::catch_up() {
  while (circuit_.next_event() < now()) {
    circuit_.run(circuit_.next_event(), now() - Time{1});
    probes_.report(circuit_);
  }
  circuit_.move_to(now());
}

void BoardModule::on_outside() {
  echoes_ = std::exchange(echo_time_, now()) == now() ? echoes_ + 1 : 0;
  if (echoes_ > MostEchoes) {
    bus_loop_ = std::min(bus_loop_, now());
    return;
  }
  catch_up();
  if (clocks_lead || (may_lag && circuit_.next_event() == now())) take_clocks();
  std::size_t port = 0;
  for (Socket& socket : sockets_) {
    socket.taken = socket.outside;
    circuit_.drive_port(port++, {socket.outside.low, socket.outside.high});
  }
  step(now());
  if (!running_) alarm_.set(std::min(next_due(), alarm_.due()));
}

void BoardModule::take_clocks() {
  std::size_t port = 0;
  for (const Socket& socket : sockets_) {
    const auto mixed = [&](Word Net::Drive::*side) {
      return (socket.outside.*side & socket.plug.clocks) |
             (socket.taken.*side & ~socket.plug.clocks);
    };
    circuit_.drive_port(port++, {mixed(&Net::Drive::low), mixed(&Net::Drive::high)});
  }
  circuit_.settle();
  circuit_.run(now());
}

inline void BoardModule::step(Time limit) {
  if (!probes_.placed()) place_probes();
  circuit_.run(now(), limit);
  Scheduler::skip_to(circuit_.now());
  each_bit(circuit_.take_moved_ports(), [this](std::size_t port) {
    Socket& socket = sockets_[port];
    const PinDrive drive = circuit_.port_drive(port);
    if (socket.plug.before_drive) socket.plug.before_drive();
    socket.driver->drive_both_ways({drive.high, drive.low});
  });
  probes_.report(circuit_);
  if (after_step) after_step();
}

void BoardModule::place_probes() {
  std::size_t port = 0;
  for (const Socket& socket : sockets_) circuit_.pull_port_up(port++, socket.plug.net->pulled_up());
  probes_.place(circuit_);
}

void BoardModule::want_outputs() {
  std::size_t port = 0;
  for (const Socket& socket : sockets_) {
    const Net& net = *socket.plug.net;
    circuit_.want_port(port++, ~socket.plug.on_demand | net.listened() | net.probed());
  }
}

void BoardModule::attach(const BoardSignal& signal, Tap tap) {
  catch_up();
  probes_.attach(signal, tap);
  wake();
}

void BoardModule::set_fault(const BoardSignal& signal, Fault fault) {
  if (signal.kind == BoardSignal::StoredBit) {
    if (fault == Fault::Open) throw InputError(signal.signal.name + " can be stuck, but not open");
    catch_up();
    circuit_.stick_output(signal.points.front(), fault == Fault::None
                                                     ? std::nullopt
                                                     : std::optional(fault == Fault::High));
    ++version_;
    return wake();
  }
  const bool tied = signal.kind == BoardSignal::Net && is_supply_name(signal.signal.net);
  if (fault == Fault::Open && (signal.kind == BoardSignal::Pad || tied)) {
    throw InputError(signal.signal.name + " cannot be open; cut a trace or lift a pin");
  }
  faults_.erase(signal.signal.name);
  if (fault != Fault::None) {
    faults_.emplace(signal.signal.name, BoardFault{signal.kind, signal.points.front(), fault});
  }
  rewire(alterations_);
}

void BoardModule::take_fault(std::size_t port, Lines wire, Fault fault) {
  if (spreading_) return;
  sockets_[port].faults.erase(wire.first);
  sockets_[port].spread.erase(wire.first);
  if (fault != Fault::None) sockets_[port].faults[wire.first] = fault;
  rewire(alterations_);
}

void BoardModule::alter(const Alteration& alteration) {
  Alterations more = alterations_;
  more.push_back(alteration);
  rewire(more);
  alterations_ = std::move(more);
}

void BoardModule::set_delays(Delays delays) {
  catch_up();
  circuit_.set_delays(delays);
}

void BoardModule::trim(const Timing& trimmer) {
  catch_up();
  circuit_.trim(trimmer);
  wake();
}

void BoardModule::rewire(const Alterations& alterations) {
  Netlist netlist = netlist_with(board_, alterations, faults_);
  catch_up();
  circuit_.rewire(std::move(netlist));
  spread_faults();
  std::size_t port = 0;
  for (Socket& socket : sockets_) {
    socket.driver->set_board_wires(circuit_.port_wired(port), socket.plug.on_demand,
                                   circuit_.port_pulled_up(port));
    ++port;
  }
  probes_.displace();
  ++version_;
  wake();
}

// A stuck net is stuck on the board and on every bundle that it is joined to.
void BoardModule::spread_faults() {
  StuckNodes stuck(circuit_.netlist(), faults_);
  for (const Socket& socket : sockets_) {
    for (const auto& [bit, fault] : socket.faults) {
      const std::optional<Point> point = socket.plug.points.at(static_cast<std::size_t>(bit));
      if (point) stuck.add(circuit_.netlist().node_of(*point), fault);
    }
  }
  stuck.hold_in(circuit_);

  spreading_ = true;
  for (Socket& socket : sockets_) {
    int bit = -1;
    for (const std::optional<Point>& point : socket.plug.points) {
      if (socket.faults.count(++bit) != 0 || !point) continue;
      const auto held = stuck.nodes.find(circuit_.netlist().node_of(*point));
      const Fault fault = held != stuck.nodes.end() ? held->second : Fault::None;
      if (std::exchange(socket.spread[bit], fault) != fault)
        socket.plug.net->set_fault({bit}, fault);
    }
  }
  spreading_ = false;
}

const BoardAnswer* BoardModule::answer() const {
  const auto holds = [this](const auto& level) {
    return circuit_.high(level.first) == level.second;
  };
  for (const BoardAnswer& each : board_.answers) {
    if (std::all_of(each.levels.begin(), each.levels.end(), holds)) return &each;
  }
  return nullptr;
}

void BoardModule::report_troubles(const std::function<void(bool, const std::string&)>& listener) {
  for (const Circuit::Trouble& trouble : circuit_.take_troubles()) {
    listener(trouble.kind == Circuit::Trouble::Contention,
             fmt::format("at {}, {}", format_time(trouble.time), text_of(trouble)));
  }
  if (bus_loop_ != Never && !std::exchange(bus_loop_told_, true)) {
    listener(false, fmt::format("at {}, a loop through the {} card and another oscillates",
                                format_time(bus_loop_), card_));
  }
}

std::string BoardModule::text_of(const Circuit::Trouble& trouble) const {
  std::vector<std::string> names;
  for (const Point output : trouble.outputs)
    names.push_back(card_ + "." + board_.points[output].name);
  if (trouble.kind == Circuit::Trouble::Oscillation) {
    return fmt::format(
        "the loop through {} oscillates; its chips run with their delays from here on",
        fmt::join(names, ", "));
  }
  if (trouble.with_outside) names.emplace_back("another card");
  return fmt::format("{} drive one net both ways; the model takes it as low",
                     fmt::join(names, " and "));
}

}  // namespace scope88
