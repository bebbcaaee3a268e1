// `verify cpu-card` and `verify phantom`: section 3 of the CPU card manual.
#pragma once

#include "sysc/checks/outcomes.hpp"
#include "sysc/checks/panel_bench.hpp"

namespace scope88 {

// Each modification is tried on the user's card as it is, and on a stock card with and without it.
std::vector<Experiment> cpu_card_experiments(const Description& machine);
// These judge the user's machine.
std::vector<Experiment> phantom_experiments(const Description& machine);

namespace cpu_card {

// The size of the card's own memory.
constexpr unsigned Window = 0x1000;

void check_address_table(const Description& machine, Findings& findings);
// Whether the card has either half of the phantom modification.
bool switches_banks(const Description& machine);
// One row for all that `verify phantom` asks of the user's machine.
void check_own_banks(const Description& machine, Findings& findings);
// What drives bus pin 67, whether by a setting, a wire or a board file.
PhantomWiring phantom_wiring(const Description& machine);
// What to do if trace HH has been cut and not wired to pad H, or "".
std::string advice_on_open_hh(const Description& machine);
// What stands between this machine and a second bank, a line for each thing.
std::string phantom_advice(const Description& machine);

}  // namespace cpu_card
}  // namespace scope88
