#include "sysc/cards/vti/vti_pins.hpp"

#include <algorithm>
#include <set>

#include "models/boards/reach.hpp"
#include "sysc/cards/vti/vti_wiring.hpp"

namespace scope88 {
namespace {

const char* kept(const std::string& text) {
  static std::set<std::string> texts;
  return texts.insert(text).first->c_str();
}

}  // namespace

std::optional<bool> VtiPin::tie() const {
  const std::string_view on = wire.name;
  return on == "0" || on == "1" ? std::optional(on == "1") : std::nullopt;
}

std::vector<VtiPin> vti_pins(const VtiSettings& settings) {
  const CardWiring wiring(settings);
  const Board& board = wiring.board;
  const Netlist netlist(board, wiring.alterations());
  const NodeSet outside = moved_by_more_than_clock(board, netlist);
  SignalRegistry unused;
  std::vector<VtiPin> pins;
  for (const BoardSignal& each : vti_signals(wiring, {}, unused)) {
    const Signal& signal = each.signal;
    const PartPin* pin =
        each.kind == BoardSignal::Pin ? board.pin_at(each.points.front()) : nullptr;
    const bool on_chip = pin != nullptr && pin->bit >= 0 &&
                         board.parts[board.points[each.points.front()].part].type->numbered;
    if (!each.listed || (each.kind > BoardSignal::Group && !on_chip)) continue;
    const char* name = kept(signal.name.substr(settings.name.size() + 1));
    const auto is_outside = [&](Point point) { return outside[netlist.node_of(point)]; };
    const char* sheet =
        std::any_of(each.points.begin(), each.points.end(), is_outside) ? "vti_dots" : "vti_sweep";

    const Netlist::Node& node = netlist.nodes()[netlist.node_of(each.points.front())];
    const auto in_net = std::find_if(node.points.begin(), node.points.end(), [&](Point point) {
      return board.points[point].net.has_value();
    });
    const bool alone = in_net == node.points.end();
    const char* wire =
        signal.width > 1 || alone ? name : kept(board.nets[*board.points[*in_net].net].name);
    const char* net = alone ? "not connected" : kept(signal.net);
    if (node.tie && signal.width == 1) {
      wire = *node.tie ? "1" : "0";
      net = *node.tie ? "tied high" : "tied low";
    }
    pins.push_back({name,
                    kept(signal.part),
                    kept(signal.description),
                    on_chip ? net : "",
                    signal.evidence,
                    {sheet, wire, "", 0, signal.width},
                    {sheet, on_chip ? name : "", "", 0, 1},
                    on_chip && pin->drives(),
                    starts_with(signal.net, "s100.") ? kept(signal.net) : ""});
  }
  return pins;
}

void break_pin(VtiLogic& logic, const VtiPin& pin, Fault fault) {
  // With nothing to drive it, a TTL input reads high.
  const std::optional<bool> level =
      fault == Fault::None ? std::nullopt : std::optional(fault != Fault::Low);
  const bool by_itself = pin.tie() || (pin.is_pin() && fault == Fault::Open);
  if (pin.is_pin() && (by_itself || !level)) logic.hold(pin.port, level);
  if (by_itself) return;
  // The net of an output that leads nowhere has the pin's own name.
  const bool unnamed = pin.is_pin() && pin.wire.name == std::string_view(pin.name);
  if (!unnamed || level == false) logic.hold(pin.wire, level);
}

}  // namespace scope88
