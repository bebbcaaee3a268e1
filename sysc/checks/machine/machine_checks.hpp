// `verify machine`: does the user's machine work, exactly as it is described?
#pragma once

#include "sysc/checks/outcomes.hpp"
#include "sysc/checks/panel_bench.hpp"

namespace scope88 {

class Tv;

std::vector<Experiment> machine_experiments(const Description& machine);

namespace machine_checks {

// The section of a row that any working machine meets.
constexpr const char* Result = "result";

constexpr const char* CannotRun = "no 8080 runs at this clock";
// False if the CPU's clock is so far out that nothing else is worth measuring.
bool can_run(const Description& machine);
// It is held to the Monitor 4.0 manual's list.
bool is_for_monitor(const Description& machine);
// For a failure that no setting explains: the user's cuts, wires, faults and board files.
std::string suspects_in(const Description& machine);

// Passes if it is `expected`, which the row's statement gives already.
inline Outcome is(const std::string& found, const std::string& expected) {
  return {found == expected, found};
}

// The TV's card: where its RAM begins, if it has any.
std::optional<unsigned> screen_address(const Description& machine);
// Gives the last check the TV's picture, if the report is wanted.
void illustrate(Findings& findings, const Tv& tv);

void check_tv_lock(const Description& machine, Findings& findings);
void check_picture(const Description& machine, Findings& findings);
void check_memory(const Description& machine, Findings& findings);
void check_keyboard(const Description& machine, Findings& findings);
void check_interrupts(const Description& machine, Findings& findings);
void check_byte_tape(const Description& machine, Findings& findings);
void check_polyphase_tape(const Description& machine, Findings& findings);
void check_monitor(const Description& machine, Findings& findings);

// A cell in each page from `first`, and in the first 16 pages one for each address bit.
std::vector<unsigned> cells_of(unsigned first, unsigned size);
Outcome holds_data(PanelBench& bench, const std::vector<unsigned>& cells);
// What keeps a vectored interrupt from any source on the CPU card from the CPU, or "".
std::string advice_on_vectors(const Description& machine);
// The same for a key.
std::string advice_on_key_line(const Description& machine);
constexpr const char* FitJumperK =
    "The monitor takes each byte of a tape by interrupt. Fit jumper K, on the back of the CPU card "
    "(cpu.jumper_k=true).";

std::vector<Experiment> h88_experiments(const Description& machine);

}  // namespace machine_checks
}  // namespace scope88
