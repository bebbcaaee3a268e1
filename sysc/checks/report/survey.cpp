#include "sysc/checks/report/survey.hpp"

#include <algorithm>

#include "models/base/quantities.hpp"
#include "sysc/cards/vti/vti_wiring.hpp"
#include "sysc/machines/edits.hpp"

namespace scope88 {
namespace {

std::pair<std::uint32_t, std::uint32_t> place_of(const std::string& pin) {
  const std::vector<std::string_view> parts = split(pin, '.');
  return {decimal_digits(parts[1].substr(2)).value_or(0), decimal_digits(parts.back()).value_or(0)};
}

}  // namespace

Survey vti_part_of(const NetSurvey& survey, const Description& machine) {
  Survey part;
  for (const Measurement& measured : survey.measurements) {
    if (machine.vtis.empty() || measured.card != machine.vtis[0].name) continue;
    part.pictures = survey.pictures;
    SignalRegistry unused;
    for (const BoardSignal& each :
         vti_signals(CardWiring(machine.vtis[0]), edits_on(machine, measured.card), unused)) {
      const Signal& pin = each.signal;
      if (each.kind != BoardSignal::Pin || !starts_with(pin.name, measured.card + ".ic")) continue;
      const NetFigures& net = measured.nets[measured.net_of.at(pin.name)];
      part.pins.push_back({pin.name, pin.part, pin.description, pin.net, name_of(pin.evidence),
                           net.frequency, net.duty, net.signature, net.varies_with});
    }
  }
  std::stable_sort(part.pins.begin(), part.pins.end(),
                   [](const SurveyedPin& a, const SurveyedPin& b) {
                     return place_of(a.name) < place_of(b.name);
                   });
  return part;
}

Survey survey_vti(const Description& machine, const std::vector<std::string>& pictures) {
  return vti_part_of(survey_nets(machine, pictures), machine);
}

}  // namespace scope88
