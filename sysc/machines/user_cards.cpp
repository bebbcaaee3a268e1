#include "sysc/machines/user_cards.hpp"

#include <algorithm>

#include "sysc/cards/board_plugs.hpp"
#include "sysc/cards/user/user_board.hpp"
#include "sysc/cards/user/verilog_model.hpp"
#include "sysc/machines/edits.hpp"

namespace scope88 {
namespace {

std::unique_ptr<Understudy> fresh_copy(const Description& machine, const UserCardSettings& card) {
  if (card.board.empty()) {
    auto model = std::make_unique<VerilogModel>(card);
    model->is_copy = true;
    model->power_on();
    return model;
  }
  const CardWiring wiring(card);
  Circuit::Setup setup = UserBoard::of(card).setup(machine.cpu);
  setup.ports = {bus_points()};
  return std::make_unique<CircuitUnderstudy>(
      Circuit(wiring.board, Netlist(wiring.board, wiring.alterations(edits_on(machine, card.name))),
              setup));
}

}  // namespace

std::vector<std::string> prepare_user_cards(const Description& machine, const Narrator& narrate) {
  std::vector<std::string> lines;
  for (const UserCardSettings& card : machine.cards) {
    if (!card.verilog.empty()) verilog_library(card, narrate);
    const std::vector<std::string> more =
        card.board.empty() ? VerilogModel(card).warnings() : UserBoard::of(card).warnings;
    lines.insert(lines.end(), more.begin(), more.end());
  }
  return lines;
}

const UserCardSettings* user_card_on_tv(const Description& machine) {
  for (const UserCardSettings& card : machine.cards) {
    if (card.verilog.empty() || !card.tv) continue;
    const std::vector<VerilogPort>& ports = verilog_library(card).ports;
    const auto for_tv = [](const VerilogPort& port) {
      return port.name == "sync_no" || port.name == "video_o";
    };
    if (std::count_if(ports.begin(), ports.end(), for_tv) == 2) return &card;
  }
  return nullptr;
}

std::optional<std::string> card_on_tv(const Description& machine) {
  if (const UserCardSettings* card = user_card_on_tv(machine)) return card->name;
  return machine.vtis.empty() ? std::nullopt : std::optional(machine.vtis.front().name);
}

bool takes_keys(const Description& machine) {
  for (const UserCardSettings& card : machine.cards) {
    if (card.verilog.empty()) continue;
    for (const VerilogPort& port : verilog_library(card).ports) {
      if (port.name == "key_i") return true;
    }
  }
  return !machine.vtis.empty();
}

// The reads come first, since a write may be to a register that moves the rest.
CardSurvey survey_card(const Description& machine, const UserCardSettings& card) {
  const std::unique_ptr<Understudy> copy = fresh_copy(machine, card);
  Cycles cycles(*copy, machine.cpu, 0);
  cycles.reset();
  CardSurvey found;
  for (const bool writing : {false, true}) {
    for (std::size_t page = 0; page < found.inputs.size(); ++page) {
      const auto address = static_cast<std::uint16_t>(page << 8);
      for (const bool phantom_n : {false, true}) {
        (writing ? found.stores : found.reads).at(phantom_n ? 1 : 0)[page] =
            writing ? cycles.stores(address, phantom_n)
                    : cycles.read(address, phantom_n).has_value();
      }
      if (!writing) found.inputs[page] = cycles.input(static_cast<std::uint8_t>(page)).has_value();
    }
  }
  return found;
}

}  // namespace scope88
