#include "sysc/repair/diagnosis/suspects.hpp"

#include <algorithm>
#include <deque>

#include "models/boards/reach.hpp"
#include "sysc/bus/s100_bus.hpp"
#include "sysc/machines/edits.hpp"

namespace scope88::diagnosis {
namespace {

using Fault = CardMap::Fault;

void add_once(std::vector<std::string>& names, const std::string& name) {
  if (std::count(names.begin(), names.end(), name) == 0) names.push_back(name);
}

std::vector<std::size_t> pins_of(const Fault& fault) {
  if (fault.kind != Fault::Bridge) return {fault.pin};
  return {fault.pin, fault.bridges[0].second};
}

// The first net with a note that this one leads to, or itself if it has one.
std::string function_of(const CardMap& card, std::size_t net) {
  std::vector<bool> seen(card.nets.size());
  for (std::deque<std::size_t> waiting = {net}; !waiting.empty(); waiting.pop_front()) {
    const CardMap::Net& at = card.nets[waiting.front()];
    if (!at.note.empty() || at.bus_pin != 0) {
      return (waiting.front() == net ? "" : "the way to ") + at.name +
             (at.note.empty() ? "" : " (" + at.note + ")");
    }
    for (const CardMap::Pin& output : card.pins) {
      if (!output.drives || seen[output.net]) continue;
      for (const Point input : inputs_before(card.board, output.point)) {
        if (card.netlist.node_of(input) != at.node || seen[output.net]) continue;
        seen[output.net] = true;
        waiting.push_back(output.net);
      }
    }
  }
  return card.nets[net].name;
}

bool does_same_logic(const PartType& a, const PartType& b) {
  if (&a == &b) return true;
  if (!a.function || !b.function || a.inputs() != b.inputs() || a.outputs() != b.outputs())
    return false;
  for (Word inputs = 0; inputs <= a.inputs(); ++inputs) {
    if (a.function(inputs).low != b.function(inputs).low) return false;
  }
  return true;
}

// A counter or a flip-flop with a trusted pin has its job. A gate or a RAM may be any of its kind.
std::vector<std::string> chips_like(const CardMap& card, const CardMap::Pin& pin) {
  const PartType& type = *card.board.parts[card.board.points[pin.point].part].type;
  const bool placed =
      std::any_of(card.pins.begin(), card.pins.end(),
                  [&](const CardMap::Pin& each) { return each.chip == pin.chip && each.trusted; });
  std::vector<std::string> chips = {pin.chip};
  if (placed && !type.function && !type.is_memory()) return chips;
  for (const BoardPart& part : card.board.parts) {
    if (does_same_logic(type, *part.type)) add_once(chips, card.card + "." + part.name);
  }
  return chips;
}

void add_other_pins(const MachineMap& map, Candidate candidate, Suspect& suspect) {
  const CardMap& card = map.card(candidate.side);
  const Fault& fault = map.fault(candidate);
  const auto add = [&](const CardMap::Pin& pin) {
    const bool own = std::count(suspect.pins.begin(), suspect.pins.end(), pin.name) != 0;
    if (!own && (!pin.chip.empty() || starts_with(pin.name, "s100.")))
      add_once(suspect.other_pins, pin.name);
  };
  for (const auto& [first, second] : fault.bridges) {
    add(card.pins[first]);
    add(card.pins[second]);
  }
  if (!fault.sticks_net()) return;
  const std::size_t net = card.pins[fault.pin].net;
  for (const std::size_t pin : card.nets[net].pins) add(card.pins[pin]);
  if (const std::optional<std::size_t> far = map.across(candidate.side, net)) {
    const CardMap& other = map.card(other_than(candidate.side));
    for (const std::size_t pin : other.nets[*far].pins) add(other.pins[pin]);
  }
}

Suspect suspect_for(const MachineMap& map, Candidate candidate) {
  const CardMap& card = map.card(candidate.side);
  const Fault& fault = map.fault(candidate);
  const CardMap::Pin& pin = map.named_pin(candidate);
  const bool trusted = map.inferred_chip(candidate).empty();
  const CardMap::Net& net = card.nets[pin.net];
  Suspect suspect{card.text_of(fault),
                  card.card,
                  pin.chip,
                  pin.part,
                  net.name,
                  name_of(trusted ? pin.evidence : Evidence::Inferred),
                  0};
  suspect.candidate = candidate;
  // The first release left the first VTI's name off its nets.
  if (starts_with(suspect.net, "vti.")) suspect.net.erase(0, 4);
  if (pin.chip.empty()) {
    const std::vector<std::string> drivers = drivers_of_bus_pin(map.machine, net.bus_pin);
    suspect.fault = pin.name + (fault.kind == Fault::Low ? "=0" : "=1");
    suspect.chip = suspect.card = drivers.size() == 1 ? drivers[0] : "s100";
    suspect.part = "bus line";
    suspect.pins = {pin.name};
  } else {
    for (const std::size_t each : pins_of(fault)) suspect.pins.push_back(card.pins[each].name);
  }
  add_other_pins(map, candidate, suspect);
  suspect.chips = {suspect.chip};
  if (!trusted) suspect.chips = chips_like(card, pin);
  suspect.function = function_of(card, pin.net);
  return suspect;
}

}  // namespace

std::vector<Suspect> suspects_of(const MachineMap& map,
                                 const std::vector<Inference::Chance>& faults, std::size_t most) {
  struct Group {
    std::vector<Inference::Chance> members;
    double probability = 0;
  };
  std::vector<Group> groups;
  std::map<std::string, std::size_t> by_chip;
  for (const Inference::Chance& each : faults) {
    const std::string& chip = map.group_of(each.candidate);
    const std::size_t place =
        chip.empty() ? groups.size() : by_chip.emplace(chip, groups.size()).first->second;
    if (place == groups.size()) groups.emplace_back();
    groups[place].members.push_back(each);
    groups[place].probability += each.probability;
  }
  std::stable_sort(groups.begin(), groups.end(),
                   [](const Group& a, const Group& b) { return a.probability > b.probability; });
  groups.resize(std::min(groups.size(), most));

  std::vector<Suspect> suspects;
  for (const Group& group : groups) {
    Suspect& suspect = suspects.emplace_back(suspect_for(map, group.members[0].candidate));
    suspect.probability = group.probability;
    for (auto other = group.members.begin() + 1; other != group.members.end(); ++other) {
      if (other->probability < group.members[0].probability / 20) break;
      suspect.other_faults.push_back(
          map.card(other->candidate.side).text_of(map.fault(other->candidate)));
    }
  }
  return suspects;
}

std::vector<std::string> drivers_of_bus_pin(const Description& machine, int pin) {
  std::vector<std::string> cards;
  for (const CardWiring& wiring : wirings_of(machine)) {
    const Netlist netlist(wiring.board, wiring.alterations(edits_on(machine, wiring.card)));
    for (const Point point : netlist.nodes()[netlist.node_of(Board::bus_pin(pin))].points) {
      if (wiring.board.is_output(point)) add_once(cards, wiring.card);
    }
  }
  const std::optional<Lines> line = s100::line_at(pin);
  for (const RamSettings& ram : machine.rams) {
    const Lines ready = ram.ready_line == ReadyLine::Prdy ? s100::Prdy : s100::Xrdy;
    if (line && line->high_in(mask_of(s100::DataIn, ready))) add_once(cards, ram.name);
  }
  return cards;
}

}  // namespace scope88::diagnosis
