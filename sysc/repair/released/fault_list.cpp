#include "sysc/repair/released/fault_list.hpp"

#include <algorithm>
#include <map>

#include "sysc/bus/signal_registry.hpp"
#include "sysc/cards/card_wiring.hpp"

namespace scope88 {

FaultList::FaultList(VtiSettings card) : settings(std::move(card)) {
  std::vector<VtiPin> all = vti_pins(settings);
  std::stable_partition(all.begin(), all.end(), [](const VtiPin& pin) { return pin.is_pin(); });
  std::map<std::string, std::size_t> known;
  for (const VtiPin& pin : all) {
    if (!pin.is_pin() && (pin.wire.width > 1 || known.count(pin.net_key()) == 0)) continue;
    const std::size_t net = known.emplace(pin.net_key(), nets.size()).first->second;
    if (net == nets.size()) nets.emplace_back();
    if (pin.is_pin()) nets[net].pins.push_back(pins.size());
    net_of.push_back(net);
    pins.push_back(pin);
  }

  candidates.push_back({0, Fault::None});
  for (CardNet& net : nets) {
    std::stable_partition(net.pins.begin(), net.pins.end(),
                          [&](std::size_t pin) { return pins[pin].is_output(); });
    const std::optional<bool> tie = pins[net.pins[0]].tie();
    if (tie != false) candidates.push_back({net.pins[0], Fault::Low});
    if (tie != true) candidates.push_back({net.pins[0], Fault::High});
    for (const std::size_t pin : net.pins) {
      const bool idle = tie == true || pins[pin].net == std::string_view("not connected");
      if (!idle) candidates.push_back({pin, Fault::Open});
    }
  }
}

// A net whose only driver is lifted floats high.
bool FaultList::repeats_last(std::size_t candidate) const {
  const auto [pin, fault] = candidates[candidate];
  const std::vector<std::size_t>& joined = nets[net_of[pin]].pins;
  const bool alone = pins[pin].is_output() && pins[pin].bus_line(settings).empty() &&
                     joined[0] == pin && (joined.size() == 1 || !pins[joined[1]].is_output());
  return fault == Fault::Open && alone && candidates[candidate - 1].fault == Fault::High;
}

std::optional<std::size_t> FaultList::look_up(std::string_view name) const {
  const std::string wanted = canonical_name(name);
  for (std::size_t pin = 0; pin < pins.size() && !wanted.empty(); ++pin) {
    if (name_of(pin) == wanted || pins[pin].bus_line(settings) == wanted) return pin;
  }
  return std::nullopt;
}

std::size_t FaultList::find(std::string_view name) const {
  if (const std::optional<std::size_t> pin = look_up(name)) return *pin;
  const Board& board = CardWiring(settings).board;
  const std::string wanted = canonical_name(name);
  if (const auto point = board.find(wanted.substr(wanted.find('.') + 1));
      point && starts_with(wanted, "vti.") && !board.why_no_level(*point).empty()) {
    throw InputError(wanted + " " + board.why_no_level(*point));
  }
  std::vector<std::string> known(pins.size());
  for (std::size_t pin = 0; pin < pins.size(); ++pin) known[pin] = name_of(pin);
  throw InputError("the VTI has no pin named " + in_quotes(name) + "; " +
                   did_you_mean(wanted, known));
}

}  // namespace scope88
