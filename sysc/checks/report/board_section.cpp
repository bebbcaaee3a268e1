// Writes the data that models/media/page/machine.js reads.
#include "sysc/checks/report/board_section.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sysc/bus/s100_bus.hpp"
#include "sysc/cards/board_signals.hpp"
#include "sysc/checks/report/page.hpp"
#include "sysc/machines/edits.hpp"
#include "sysc/machines/rails.hpp"

namespace scope88 {
namespace {

using Json = nlohmann::json;

Json json_of(const std::vector<Spot>& spots) {
  Json list = Json::array();
  for (const Spot& spot : spots) list.push_back({spot.x, spot.y});
  return list;
}

const char* role_of(PinKind kind) {
  switch (kind) {
    case PinKind::Input: return "input";
    case PinKind::Output: return "output";
    case PinKind::OpenCollector: return "open-collector output";
    case PinKind::ThreeState: return "three-state output";
    case PinKind::Bidirectional: return "input and output";
    case PinKind::Passive: return "lead";
    case PinKind::Contact: return "contact";
    case PinKind::Analogue: return "analogue pin";
    case PinKind::Ground:
    case PinKind::Supply: return "supply";
    case PinKind::Unused: break;
  }
  return "unused pin";
}

Json parts_of(const Board& board) {
  Json parts = Json::array();
  for (const BoardPart& part : board.parts) {
    parts.push_back({{"name", part.name},
                     {"type", part.type->name},
                     {"value", part.value},
                     {"numbered", part.type->numbered},
                     {"corners", json_of(part.corners)}});
  }
  return parts;
}

Json points_of(const Board& board, const Netlist& netlist,
               const std::vector<BoardSignal>& signals) {
  constexpr std::array<const char*, 5> Kinds = {"pin", "pad", "connector", "rail", "rail"};
  Json points = Json::array();
  for (Point point = 0; point < board.points.size(); ++point) {
    const BoardPoint& at = board.points[point];
    Json& each = points.emplace_back(Json{{"name", at.name},
                                          {"kind", Kinds.at(at.kind)},
                                          {"node", netlist.node_of(point)},
                                          {"evidence", name_of(at.source.evidence)},
                                          {"note", at.source.note}});
    if (at.net || at.known_open) each["listed"] = true;
    if (at.net) each["copper"] = *at.net;
    if (at.spot) each["spot"] = {at.spot->x, at.spot->y};
    if (std::string why = board.why_no_level(point); !why.empty()) each["no_level"] = why;
    if (const PartPin* pin = board.pin_at(point)) {
      each.update({{"part", at.part}, {"label", pin->name}, {"role", role_of(pin->kind)}});
    }
  }
  // A cut may have changed what the board file says of a pin.
  for (const BoardSignal& each : signals) {
    if (each.kind != BoardSignal::Pin) continue;
    const std::size_t label = board.pin_at(each.points.front())->name.size() + 2;
    const std::string& text = each.signal.description;
    points[each.points.front()]["note"] = text.substr(std::min(label, text.size()));
  }
  return points;
}

// By node. `names` has each name that the board file gives it, or a part of it.
Json nets_of(const Board& board, const Netlist& netlist, const std::vector<BoardSignal>& signals) {
  std::vector<Json> nets(netlist.nodes().size(), Json::object());
  for (const BoardSignal& each : signals) {
    if (each.points.size() == 1)
      nets[node_of(netlist, each.kind, each.points.front())]["name"] = each.signal.net;
  }
  for (const BoardNet& net : board.nets) {
    if (!net.name.empty())
      nets[netlist.node_of_hole(net.points.front())]["names"].push_back(net.name);
  }
  for (const BoardNet& group : board.groups) {
    for (std::size_t bit = 0; bit < group.points.size(); ++bit) {
      nets[netlist.node_of_hole(group.points[bit])]["names"].push_back(
          group.points.size() == 1 ? group.name : fmt::format("{}[{}]", group.name, bit));
    }
  }
  for (std::size_t node = 0; node < nets.size(); ++node) {
    if (const std::optional<bool> tie = netlist.nodes()[node].tie)
      nets[node]["name"] = *tie ? "+5v" : "gnd";
  }
  return nets;
}

Json traces_of(const Board& board) {
  Json traces = Json::array();
  for (const BoardTrace& trace : board.traces) {
    traces.push_back({{"name", trace.name},
                      {"ends", {trace.first, trace.second}},
                      {"evidence", name_of(trace.source.evidence)},
                      {"note", trace.source.note}});
  }
  return traces;
}

// `setting` is "" for one that the user asked for by itself.
Json change_of(const Alteration& made, const std::string& setting) {
  constexpr std::array<const char*, 3> Kinds = {"cut", "lift", "wire"};
  return {{"kind", Kinds.at(made.kind)},
          {"first", made.first},
          {"second", made.second},
          {"setting", setting},
          {"evidence", setting.empty() ? "yours" : name_of(made.source.evidence)}};
}

Json changes_of(const CardWiring& wiring, const std::vector<Edit>& edits) {
  Json changes = Json::array();
  for (const Choice& choice : wiring.choices) {
    for (const BoardOption& option : wiring.board.options) {
      if (Choice{option.key, option.value} != choice) continue;
      for (const Alteration& made : option.alterations)
        changes.push_back(change_of(made, wiring.card + "." + option.key));
    }
  }
  for (const Edit& edit : edits) changes.push_back(change_of(wiring.alteration(edit), ""));
  return changes;
}

// Whether the parts that have places are where our own board has them, as in a corrected copy of
// it.
bool has_our_places(const CardWiring& wiring) {
  if (wiring.kind.name.empty()) return false;
  const std::vector<BoardPart>& ours = wiring.kind.board().parts;
  return std::all_of(wiring.board.parts.begin(), wiring.board.parts.end(), [&](const auto& part) {
    return part.corners.empty() || std::any_of(ours.begin(), ours.end(), [&](const auto& our) {
             return our.name == part.name && json_of(our.corners) == json_of(part.corners);
           });
  });
}

Json card_of(const CardWiring& wiring, const std::vector<Edit>& edits) {
  const Board& board = wiring.board;
  const Alterations alterations = wiring.alterations(edits);
  const Netlist netlist(board, alterations);
  SignalRegistry unused;
  const std::vector<BoardSignal> signals = board_signals(wiring.card, board, alterations, unused);
  const bool ours = !wiring.kind.name.empty() && &board == &wiring.kind.board();
  return {{"name", wiring.card},
          {"kind", wiring.kind.name},
          {"file", ours ? "" : shown_safely(board.file)},
          {"our_places", has_our_places(wiring)},
          {"parts", parts_of(board)},
          {"points", points_of(board, netlist, signals)},
          {"nets", nets_of(board, netlist, signals)},
          {"traces", traces_of(board)},
          {"changes", changes_of(wiring, edits)}};
}

// The lines that have names, by pin.
Json bus_lines() {
  Json lines = Json::object();
  for (int pin = 1; pin <= s100::Pins; ++pin) {
    if (s100::line_at(pin)) lines[std::to_string(pin)] = s100::name_of_pin(pin);
  }
  return lines;
}

Json json_of(const BoardMarks& marks) {
  Json suspects = Json::array();
  for (const BoardMarks::Suspect& each : marks.suspects)
    suspects.push_back({{"text", each.text}, {"chips", each.chips}, {"pins", each.pins}});
  return {{"suspects", suspects},
          {"next_probe", marks.next_probe},
          {"good_reading", marks.good_reading},
          {"readings", marks.readings}};
}

}  // namespace

std::string board_section(const Description& machine, const std::string& survey,
                          const BoardMarks& marks) {
  Json cards = Json::array();
  for (const CardWiring& wiring : wirings_of(machine))
    cards.push_back(card_of(wiring, edits_on(machine, wiring.card)));
  if (cards.empty()) return "";
  Json faults = Json::array();
  for (const NamedFault& fault : machine.faults)
    faults.push_back(NamedFault{canonical_name(fault.signal), fault.fault}.text());
  Json rails = Json::object();
  for (const Rail& rail : rails_of(machine)) rails[rail.name] = rail.volts.text();
  const Json described = {{"cards", cards},
                          {"bus", bus_lines()},
                          {"rails", rails},
                          {"faults", faults},
                          {"marks", json_of(marks)}};
  return fmt::format(
      "<section id=\"boards\"><h2>The boards</h2>\n<p id=\"board-viewer\">The drawings need "
      "JavaScript. If this is a preview of the file, open it in a web browser.</p>\n{}</section>\n",
      board_scripts(fmt::format(R"({{"machine":{},"survey":{}}})",
                                described.dump(-1, ' ', false, Json::error_handler_t::replace),
                                survey)));
}

}  // namespace scope88
