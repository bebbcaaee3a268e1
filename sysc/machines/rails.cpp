#include "sysc/machines/rails.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sysc/machines/edits.hpp"

namespace scope88 {
namespace {

// Every datasheet of these chips allows 5%. The MCM6571's allows 10% on its -3 V.
constexpr double tolerance_of(double volts) { return volts == -3 ? 0.1 : 0.05; }

// `label` is as in "+12 V".
void add_pin(std::vector<Rail>& rails, const std::string& card, const std::string& label,
             const std::string& pin) {
  const double volts = std::strtod(label.c_str(), nullptr);
  if (volts == 0) return;
  const std::string name = fmt::format("{}.{:+g}v", card, volts);
  auto rail =
      std::find_if(rails.begin(), rails.end(), [&](const Rail& each) { return each.name == name; });
  const double margin = std::abs(volts) * tolerance_of(volts);
  if (rail == rails.end())
    rail = rails.insert(rail, {name, card, {volts - margin, volts, volts + margin}, {}});
  rail->pins.push_back(card + "." + pin);
}

}  // namespace

std::vector<Rail> rails_of(const Description& machine) {
  std::vector<Rail> rails;
  if (machine.h88) return rails;
  for (const CardWiring& wiring : wirings_of(machine)) {
    for (Point point = 0; point < wiring.board.points.size(); ++point) {
      const PartPin* pin = wiring.board.pin_at(point);
      if (pin != nullptr && pin->kind == PinKind::Supply)
        add_pin(rails, wiring.card, pin->name, wiring.board.points[point].name);
    }
  }
  // The least is what the regulators need, and the most is IEEE 696's.
  rails.push_back({"s100.+8v", "s100", {7, 8, 11}, {"s100.1", "s100.51"}});
  rails.push_back({"s100.+16v", "s100", {14.5, 16, 21.5}, {"s100.2"}});
  rails.push_back({"s100.-16v", "s100", {-21.5, -16, -14.5}, {"s100.52"}});
  return rails;
}

const Rail* rail_named(const std::vector<Rail>& rails, std::string_view name) {
  const std::string wanted = lower_case(trimmed(name));
  const auto found = std::find_if(rails.begin(), rails.end(),
                                  [&](const Rail& rail) { return rail.name == wanted; });
  return found != rails.end() ? &*found : nullptr;
}

}  // namespace scope88
