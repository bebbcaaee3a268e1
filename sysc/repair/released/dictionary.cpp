#include "sysc/repair/released/dictionary.hpp"

#include "sysc/repair/diagnosis/vti_rig.hpp"
#include "sysc/repair/released/bridge.hpp"

namespace scope88 {
namespace {

using diagnosis::NetTrial;

Description checked(const Description& described) {
  if (described.vtis.empty()) throw InputError("diagnose: this machine has no VTI");
  return card_alone(described, described.vtis[0]);
}

// The greeting's trial has only the nets that the screen moves.
diagnosis::Trial with_greeting(const diagnosis::Trials& trials) {
  diagnosis::Trial trial = trials[diagnosis::Noise];
  const diagnosis::Trial& greeting = trials[diagnosis::Greeting];
  for (std::size_t net = 0; net < trial.nets.size(); ++net) {
    if (trial.nets[net].has(NetTrial::Screen)) trial.nets[net] = greeting.nets[net];
  }
  trial.summary.hash = greeting.summary.hash;
  return trial;
}

}  // namespace

Dictionary::Dictionary(const Description& described, const ReportProgress& progress)
    : machine(checked(described)),
      list(machine.vtis[0]),
      core(std::make_shared<DictionaryCore>(machine, progress)) {
  const diagnosis::CardMap& card = core->map.card(diagnosis::Vti);
  const std::vector<diagnosis::Trials>& trials = core->book.of(diagnosis::Vti);
  for (const FaultList::Candidate& candidate : list.candidates) {
    const diagnosis::Trials& own = trials[fault_in(card, list, candidate)];
    entries.push_back({behaviour_in(card, list, with_greeting(own)),
                       behaviour_in(card, list, own[diagnosis::Noise])});
  }
  for (std::size_t net = 0; net < list.nets.size(); ++net) {
    const std::size_t place = card.places.at(list.name_of(list.nets[net].pins[0])).net;
    const NetTrial& sound = trials[0][diagnosis::Noise].nets[place];
    variations.push_back(
        {counts_dots(net, entries[0].varied.nets.at(net)), sound.has(NetTrial::Screen),
         sound.has(NetTrial::Bus),
         sound.has(NetTrial::Bus) && !sound.has(NetTrial::Screen | NetTrial::Trimmers)});
  }
}

}  // namespace scope88
