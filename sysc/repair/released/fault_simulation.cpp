#include "sysc/repair/released/fault_simulation.hpp"

#include "sysc/repair/diagnosis/vti_rig.hpp"
#include "sysc/repair/released/bridge.hpp"

namespace scope88 {

using diagnosis::CardMap;
using diagnosis::NetTrial;

Description card_alone(const Description& machine, const VtiSettings& card) {
  Description alone;
  alone.cpu.clock = machine.cpu.clock;
  alone.vtis = {card};
  return alone;
}

std::size_t fault_in(const CardMap& card, const FaultList& list,
                     const FaultList::Candidate& candidate) {
  if (candidate.fault == Fault::None) return 0;
  const CardMap::Place& place = card.places.at(list.name_of(candidate.pin));
  if (candidate.fault != Fault::Open) return card.stuck(place.net, candidate.fault == Fault::High);
  for (std::size_t fault = 0; fault < card.faults.size(); ++fault) {
    if (card.faults[fault].kind == CardMap::Fault::Open && card.faults[fault].pin == place.pin)
      return fault;
  }
  return 0;
}

Behaviour behaviour_in(const CardMap& card, const FaultList& list, const diagnosis::Trial& trial) {
  Behaviour found{{}, {}, trial.summary.gate, trial.summary.hash, trial.summary.symptoms};
  for (std::size_t net = 0; net < std::min(list.nets.size(), Behaviour::MostNets); ++net) {
    const NetTrial& there = trial.nets[card.places.at(list.name_of(list.nets[net].pins[0])).net];
    found.nets.at(net) = {there.rate, there.moves()                  ? Activity::Toggling
                                      : there.state == NetTrial::Low ? Activity::Low
                                                                     : Activity::High};
    found.signatures.at(net) = there.signature;
  }
  return found;
}

Behaviour simulate_fault(const Description& machine, const FaultList& list,
                         const FaultList::Candidate& candidate, const Conditions& conditions) {
  VtiSettings settings = list.settings;
  if (conditions.other_trimmers) {
    settings.pos = settings.pos * 9 / 10;
    settings.dot_clock = Frequency{settings.dot_rate().millihertz * 19 / 20};
  }
  const diagnosis::MachineMap map(card_alone(machine, settings), false);
  const CardMap& card = map.card(diagnosis::Vti);
  return behaviour_in(
      card, list,
      diagnosis::try_picture(map, card.faults[fault_in(card, list, candidate)],
                             {settings, conditions.screen, false, conditions.busy}));
}

}  // namespace scope88
