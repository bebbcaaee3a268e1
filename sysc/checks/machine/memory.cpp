// Does each memory hold what the CPU puts in it?
#include <fmt/format.h>

#include <array>

#include "sysc/checks/cpu_card/cpu_card_checks.hpp"
#include "sysc/checks/machine/machine_checks.hpp"
#include "sysc/machines/user_cards.hpp"

namespace scope88::machine_checks {
namespace {

constexpr unsigned Page = 0x100;
constexpr unsigned OnboardRam = 0x0C00;
constexpr unsigned UserRam = 0x2000;

// It differs between any two addresses that differ in one bit.
std::uint8_t pattern_at(unsigned offset) {
  return static_cast<std::uint8_t>(0xA5 + offset + 37 * (offset / Page));
}

Description with_patterned_roms(Description machine) {
  unsigned offset = 0;
  for (std::vector<std::uint8_t>& rom : machine.cpu.roms) {
    rom.clear();
    while (rom.size() < RomSize) rom.push_back(pattern_at(offset++));
  }
  return machine;
}

Outcome reads(PanelBench& bench, const std::vector<unsigned>& cells,
              const std::function<unsigned(std::size_t)>& expected) {
  for (std::size_t index = 0; index < cells.size(); ++index) {
    const unsigned found = bench.read(cells[index]).data.value_or(0);
    if (found != expected(index))
      return {false,
              fmt::format("{:04X} reads {:02X}, not {:02X}", cells[index], found, expected(index))};
  }
  return {true, fmt::format("all {} cells that were tried", cells.size())};
}

std::vector<unsigned> without(std::vector<unsigned> cells,
                              const std::function<bool(unsigned)>& unwanted) {
  cells.erase(std::remove_if(cells.begin(), cells.end(), unwanted), cells.end());
  return cells;
}

std::string advice_for(const RamSettings& ram, const Description& machine) {
  if (ram.phantom != PhantomInput::None) {
    return fmt::format(
        "A {1} on bus pin 67 disables {0}. Disconnect its phantom input ({0}.phantom=none), "
        "or see `verify phantom` for how to wire it.",
        ram.name, ram.phantom == PhantomInput::High ? "high" : "low");
  }
  if (machine.delays == Delays::None || ram.access_time <= RamSettings().access_time) return "";
  return fmt::format(
      "The chips of {0} may need wait states ({0}.wait_states); `verify timing` says how many.",
      ram.name);
}

void check_cards(PanelBench& bench, Findings& findings) {
  const Description& machine = bench.description();
  const auto check = [&](const std::string& card, const std::vector<unsigned>& all,
                         const std::string& advice) {
    const std::vector<unsigned> cells = without(
        all, [&](unsigned address) { return address - machine.cpu.base < cpu_card::Window; });
    if (cells.empty()) {
      return findings.leave_out(
          "holds-" + card,
          all.empty() ? "it has no RAM" : "it has no RAM outside the CPU card's own 4K");
    }
    findings.check("holds-" + card, Result, "The RAM of " + card + " holds data",
                   [&] { return holds_data(bench, cells); });
    findings.advise(advice);
  };
  for (const RamSettings& ram : machine.rams)
    check(ram.name, cells_of(ram.base, ram.size), advice_for(ram, machine));
  for (const VtiSettings& vti : machine.vtis) {
    // With 32 columns A5 is not decoded.
    check(vti.name,
          without(cells_of(vti.base, VtiSettings::Size),
                  [&](unsigned address) { return vti.columns == 32 && (address & 0x20) != 0; }),
          "");
  }
  for (const UserCardSettings& card : machine.cards) {
    const CardSurvey::Pages ram = survey_card(machine, card).ram();
    check(card.name,
          without(cells_of(0, 0x10000),
                  [&](unsigned address) { return address % Page != 0 || !ram[address / Page]; }),
          "");
  }
}

}  // namespace

std::vector<unsigned> cells_of(unsigned first, unsigned size) {
  std::vector<unsigned> cells;
  for (unsigned page = first; page < first + size; page += Page) {
    cells.push_back(page);
    // A 2111 holds one page, and each chip has address pins of its own.
    for (unsigned bit = 1; bit < Page && page - first < cpu_card::Window; bit *= 2)
      cells.push_back(page + bit);
  }
  return cells;
}

// All are written before any is read, so two addresses that share a cell show.
Outcome holds_data(PanelBench& bench, const std::vector<unsigned>& cells) {
  Outcome outcome{};
  // A chip may hold a single bit, so the last two set cells one address bit apart in every bit.
  const std::array<std::function<unsigned(std::size_t)>, 4> patterns = {
      [](std::size_t index) { return static_cast<unsigned>(index) & 0xFF; },
      [](std::size_t index) { return static_cast<unsigned>(~(index + index / Page)) & 0xFF; },
      [&](std::size_t index) { return cells[index] % Page == 0 ? 0U : 0xFFU; },
      [](std::size_t index) { return index == 0 ? 0U : 0xFFU; }};
  for (const auto& value : patterns) {
    for (std::size_t index = 0; index < cells.size(); ++index)
      bench.write(cells[index], value(index));
    outcome = reads(bench, cells, value);
    if (!outcome.passed) break;
  }
  return outcome;
}

void check_memory(const Description& machine, Findings& findings) {
  PanelBench bench(with_patterned_roms(machine), {});
  const unsigned base = machine.cpu.base;
  findings.check("reads-rom", Result, "The three ROM sockets can be read", [&] {
    const std::vector<unsigned> cells = cells_of(base, RomSockets * RomSize);
    return reads(bench, cells, [&](std::size_t index) { return pattern_at(cells[index] - base); });
  });
  findings.check("holds-cpu", Result, "The CPU card's RAM holds data",
                 [&] { return holds_data(bench, cells_of(base + OnboardRam, 2 * Page)); });
  check_cards(bench, findings);
  if (base != 0) {
    findings.check(
        "start", "CPU 2.1.3, 2.6", "The CPU starts at 0000, and its interrupts go there too",
        [&]() -> Outcome {
          const bool answers =
              holds_data(bench, cells_of(0, Page)).passed || bench.read(0).data != 0xFF;
          return {answers, answers ? "a card has memory there" : "nothing answers there"};
        });
    findings.advise(
        "The CPU card has been moved. Address a RAM card at 0000 (ram.base=0000), or restore trace "
        "J (cpu.base=0000).");
  }
  if (!is_for_monitor(machine)) return;
  const auto has_it = [&](const UserCardSettings& card) {
    return survey_card(machine, card).ram()[UserRam / Page];
  };
  if (machine.rams.empty() && std::none_of(machine.cards.begin(), machine.cards.end(), has_it))
    return findings.leave_out("user-ram",
                              "there is no RAM card, so the usual tapes have nowhere to load");
  findings.check("user-ram", "Monitor 4.0, E", "User RAM begins at 2000",
                 [&] { return holds_data(bench, cells_of(UserRam, Page)); });
  const auto covers = [](const RamSettings& ram) { return UserRam - ram.base < ram.size; };
  const auto card = std::find_if(machine.rams.begin(), machine.rams.end(), covers);
  findings.advise(
      card != machine.rams.end()
          ? advice_for(*card, machine)
          : "PolyMorphic's tapes load at 2000. Address a RAM card there (ram.base=2000).");
}

}  // namespace scope88::machine_checks
