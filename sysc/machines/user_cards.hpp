// What can be learnt of the user's own cards with no machine running. These throw InputError.
#pragma once

#include <bitset>

#include "sysc/cards/user/verilog_build.hpp"
#include "sysc/machines/description.hpp"

namespace scope88 {

// Reads or builds each card, and gives what the user should be warned of.
std::vector<std::string> prepare_user_cards(const Description& machine, const Narrator& narrate);

// The name of the card that the TV is on, if there is one.
std::optional<std::string> card_on_tv(const Description& machine);
// The same, if that is one of the user's. Or else null.
const UserCardSettings* user_card_on_tv(const Description& machine);

// A VTI does, and so does a card in Verilog that has key_i.
bool takes_keys(const Description& machine);

// What a card does after a reset, at the first address of each page, and at each port.
struct CardSurvey {
  using Pages = std::bitset<256>;

  // With pin 67 low, and high.
  std::array<Pages, 2> reads;
  std::array<Pages, 2> stores;
  Pages inputs;

  [[nodiscard]] Pages ram() const { return stores[0] | stores[1]; }
};

CardSurvey survey_card(const Description& machine, const UserCardSettings& card);

}  // namespace scope88
