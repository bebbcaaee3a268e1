#include "sysc/cards/board_signals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "models/boards/node_swing.hpp"
#include "sysc/cards/board_plugs.hpp"

namespace scope88 {
namespace {

// A supply's name comes first, then the bus's, then the CPU card's for a wire of its cable, then
// that of the first net in the file.
std::string name_of_node(const std::string& card, const Board& board, const Netlist& netlist,
                         std::size_t node) {
  const Netlist::Node& joined = netlist.nodes()[node];
  if (joined.tie) return *joined.tie ? "+5v" : "gnd";
  const auto on_bus = std::find_if(joined.points.rbegin(), joined.points.rend(), Board::is_bus_pin);
  if (on_bus != joined.points.rend()) return s100::name_of_pin(board.points[*on_bus].number);
  for (int pin = 1; pin <= static_cast<int>(CableWires.size()) && card != "cpu"; ++pin) {
    if (netlist.node_of(Board::cable_pin(pin)) == node)
      return std::string("cpu.") + CableWires[static_cast<std::size_t>(pin - 1)].second;
  }
  for (const BoardNet& group : board.groups) {
    for (std::size_t bit = 0; bit < group.points.size(); ++bit) {
      const std::optional<std::size_t> net = board.points[group.points[bit]].net;
      if (netlist.node_of_hole(group.points[bit]) == node && net &&
          board.nets[*net].name == group.name + std::to_string(bit)) {
        return fmt::format("{}.{}[{}]", card, group.name, bit);
      }
    }
  }
  for (const BoardNet& net : board.nets) {
    if (!net.name.empty() && netlist.node_of_hole(net.points.front()) == node)
      return card + "." + net.name;
  }
  return card + "." + board.points[joined.points.front()].name;
}

// A lifted pin has the evidence of the change. A note may no longer hold where a trace is cut.
std::vector<Source> sources_of(const Board& board, const Alterations& alterations) {
  std::vector<Source> sources;
  for (const BoardPoint& point : board.points) sources.push_back(point.source);
  for (const Alteration& each : alterations) {
    if (each.kind != Alteration::Cut) continue;
    const BoardTrace& trace = board.traces[each.first];
    const std::optional<std::size_t> net = board.points[trace.first].net;
    std::vector<Point> points = net ? board.nets[*net].points : std::vector{trace.first};
    points.push_back(trace.second);
    for (const Point point : points) {
      if (sources[point].note.empty() || board.points[point].kind == BoardPoint::Pad) continue;
      sources[point].note =
          board.points[point].source.note + " (but trace " + trace.name + " is cut)";
    }
  }
  for (const Alteration& each : alterations) {
    if (each.kind != Alteration::Lift) continue;
    sources[each.first] = each.source;
    if (each.source.note.empty()) sources[each.first].note = "lifted from its net";
  }
  return sources;
}

}  // namespace

std::vector<Point> stored_bits_of(const BoardPart& part) {
  std::vector<Point> pins;
  if (part.type->nature != PartType::Nature::Logic || !part.type->is_memory()) return pins;
  each_bit(part.type->outputs(), [&](std::size_t bit) { pins.push_back(part.pin_at_bit(bit)); });
  return pins;
}

std::vector<BoardSignal> board_signals(const std::string& card, const Board& board,
                                       const Alterations& alterations, SignalRegistry& signals) {
  const Netlist netlist(board, alterations);
  const std::vector<Source> sources = sources_of(board, alterations);
  std::map<std::size_t, std::string> node_names;
  std::set<std::string> taken = {"tstate", "cycle", "instruction"};
  std::vector<BoardSignal> list;
  const auto add = [&](BoardSignal::Kind kind, const std::string& name, std::vector<Point> points,
                       const Source& source, const std::string& part = "") {
    if (!taken.insert(name).second) return;
    Signal signal{card + "." + name, static_cast<int>(points.size()),
                  source.evidence,   source.note,
                  nullptr,           part};
    if (points.size() == 1) {
      const std::size_t node = node_of(netlist, kind, points[0]);
      if (node_names.count(node) == 0) node_names[node] = name_of_node(card, board, netlist, node);
      signal.net = node_names[node];
    }
    signal.swing = swing_of(board, netlist, node_of(netlist, kind, points[0]));
    list.push_back({std::move(signal), kind, std::move(points), kind != BoardSignal::StoredBit});
  };

  for (const BoardNet& group : board.groups) {
    add(BoardSignal::Group, group.name, group.points, group.source);
  }
  for (const BoardNet& net : board.nets) {
    // The bus has names of its own, and a net that is only a supply's needs none.
    const bool nameless = std::any_of(net.points.begin(), net.points.end(), [&](Point point) {
      return Board::is_bus_pin(point) || (point <= Board::Vcc && net.source.note.empty());
    });
    if (nameless || net.name.empty() || !board.why_no_level(net.points.front()).empty()) continue;
    add(BoardSignal::Net, net.name, {net.points.front()}, net.source);
  }
  for (Point point = 0; point < board.points.size(); ++point) {
    const BoardPoint& at = board.points[point];
    const PartPin* pin = board.pin_at(point);
    Source source = sources[point];
    if (at.kind == BoardPoint::Pad) add(BoardSignal::Pad, at.name, {point}, source, "pad");
    if (pin == nullptr) continue;
    if (std::string why = board.why_no_level(point); !why.empty()) {
      signals.refuse(card + "." + at.name, std::move(why));
    } else if (pin->kind == PinKind::Contact &&
               netlist.nodes()[netlist.node_of(point)].points.size() == 1) {
      signals.refuse(card + "." + at.name, "is a contact that carries no logic level");
    } else {
      source.note = pin->name + (source.note.empty() ? "" : ": " + source.note);
      add(BoardSignal::Pin, at.name, {point}, source, board.parts[at.part].type->name);
    }
  }
  for (const BoardPart& part : board.parts) {
    int bit = 0;
    for (const Point point : stored_bits_of(part)) {
      Source source = sources[point];
      source.note = fmt::format("bit {} of what this RAM holds", bit);
      add(BoardSignal::StoredBit, fmt::format("{}.bit{}", part.name, bit++), {point}, source,
          part.type->name);
    }
  }
  for (const BoardTrace& trace : board.traces) {
    add(BoardSignal::Pad, lower_case(trace.name), {trace.first}, trace.source, "trace");
  }
  return list;
}

void publish(const std::vector<BoardSignal>& list, SignalRegistry& signals,
             const std::function<void(const BoardSignal&, Tap)>& attach,
             const std::function<void(const BoardSignal&, Fault)>& set_fault) {
  for (const BoardSignal& each : list) {
    Signal signal = each.signal;
    signal.attach = [attach, &each](Tap tap) { attach(each, tap); };
    signal.set_fault = [set_fault, &each](Fault fault) { set_fault(each, fault); };
    each.listed ? signals.add(std::move(signal)) : signals.add_unlisted(std::move(signal));
  }
}

}  // namespace scope88
