#include "sysc/repair/released/diagnosis.hpp"

#include <algorithm>

#include "sysc/repair/diagnosis/conclusion.hpp"
#include "sysc/repair/released/bridge.hpp"

namespace scope88 {
namespace {

using diagnosis::Clue;
using diagnosis::Inference;
using diagnosis::Vti;

static_assert(int{Observation::Screen} == int{Clue::Screen}, "the kinds have the same order");

// By each fault's place on the card, its place in the list.
std::map<std::size_t, std::size_t> listed_faults(const Dictionary& dictionary) {
  std::map<std::size_t, std::size_t> listed;
  for (std::size_t index = 0; index < dictionary.list.candidates.size(); ++index) {
    listed.emplace(fault_in(dictionary.core->map.card(Vti), dictionary.list,
                            dictionary.list.candidates[index]),
                   index);
  }
  return listed;
}

Inference inference_from(const Dictionary& dictionary, const std::vector<Observation>& seen) {
  const std::map<std::size_t, std::size_t> listed = listed_faults(dictionary);
  Inference inference(dictionary.core->book,
                      [&](diagnosis::Candidate each) { return listed.count(each.fault) != 0; });
  for (const Observation& each : seen) {
    Clue clue{static_cast<Clue::Kind>(each.kind), each.value};
    if (each.kind != Observation::Screen)
      clue.probe = inference.map.find(dictionary.list.name_of(each.pin));
    inference.take(clue);
  }
  return inference;
}

}  // namespace

Observation Observation::parse(std::string_view text, const FaultList& list) {
  const std::string_view name = text.substr(0, text.find('='));
  const bool of_pin = name != text && lower_case(trimmed(name)) != "screen";
  const std::size_t pin = of_pin ? list.find(name) : 0;
  const diagnosis::MachineMap map(card_alone({}, list.settings), false);
  const Clue clue = Clue::parse(text, map);
  if (clue.kind == Clue::Volts)
    throw InputError(in_quotes(text) + " is not a level or a frequency");
  return {static_cast<Kind>(clue.kind), pin, clue.value};
}

Diagnosis::Diagnosis(const Dictionary& dictionary)
    : dictionary_(dictionary), asked_(dictionary.list.pins.size()) {}

void Diagnosis::take(const Observation& observation) { seen_.push_back(observation); }

std::vector<Diagnosis::Suspect> Diagnosis::suspects() const {
  const std::map<std::size_t, std::size_t> listed = listed_faults(dictionary_);
  const Inference::Standing standing = inference_from(dictionary_, seen_).standing();
  std::vector<Suspect> found;
  if (standing.good_fits) found.push_back({0, standing.good});
  for (const auto& [candidate, probability] : standing.faults)
    found.push_back({listed.at(candidate.fault), probability});
  std::stable_sort(found.begin(), found.end(), [](const Suspect& a, const Suspect& b) {
    return a.probability > b.probability;
  });
  return found;
}

std::optional<std::size_t> Diagnosis::next_probe() const {
  Inference inference = inference_from(dictionary_, seen_);
  const diagnosis::CardMap& card = inference.map.card(Vti);
  for (std::size_t pin = 0; pin < card.pins.size(); ++pin) {
    const std::optional<std::size_t> listed = dictionary_.list.look_up(card.pins[pin].name);
    if (!listed || asked_[*listed] || !dictionary_.list.pins[*listed].is_pin() ||
        card.pins[pin].chip.empty()) {
      inference.pass_over(inference.map.probe_at(Vti, pin));
    }
  }
  const diagnosis::Advice advice = diagnosis::conclude(inference);
  return advice.next ? dictionary_.list.look_up(advice.next->signal) : std::nullopt;
}

std::string Diagnosis::good_reading(std::size_t pin) const {
  const DictionaryCore& core = *dictionary_.core;
  return diagnosis::VtiForecaster(core.book).good_reading(
      core.map.find(dictionary_.list.name_of(pin)).place.net);
}

}  // namespace scope88
