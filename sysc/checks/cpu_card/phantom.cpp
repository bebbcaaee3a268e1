// Does bank switching work on this machine? Verdicts come from bus cycles, advice from the jumpers.
#include <fmt/format.h>

#include "sysc/checks/cpu_card/cpu_card_checks.hpp"
#include "sysc/instruments/bus_watcher.hpp"
#include "sysc/machines/user_cards.hpp"

namespace scope88 {
namespace {

using cpu_card::Window;

constexpr unsigned OnboardRam = 0x0C00;
constexpr unsigned Vector = 0x0038;
// An instruction that does nothing and is not in any ROM, to tell the banks apart by.
constexpr unsigned BusMark = 0x5B;

// Two cards that answer together show on DI only where they hold different bytes.
Description with_noise(Description machine) {
  machine.seed = machine.seed.value_or(1);
  return machine;
}

class Banks {
 public:
  Banks(const Description& machine, Findings& findings)
      : bench_(with_noise(machine),
               {"s100.di", "s100.phantom_n", "s100.poc_n", "s100.vi0_n", "cpu.baud_latch"}),
        findings_(findings),
        base_(machine.cpu.base) {
    bench_.machine().on_report([this](const BusReport& report) {
      if (report.kind != BusReport::Contention) return;
      // Without the time and the instruction.
      const std::size_t colon = report.text.find(": ");
      fights_.push_back(
          report.text.substr((colon != std::string::npos ? colon : report.text.find(", ")) + 2));
    });
  }

  void read_both_banks() {
    for (const bool disabled : {true, false}) {
      bench_.disable_onboard(disabled);
      for (const unsigned address : cells(0, 0x10000)) bench_.read(address);
    }
  }

  void check_memory() {
    const std::vector<unsigned> window = cells(base_, Window);
    const std::vector<unsigned> onboard = cells(base_ + OnboardRam, 0x200);
    findings_.check(
        "bank-switch", "CPU 3.3", "The baud latch switches on-board memory off and on", [&] {
          bench_.disable_onboard(true);
          bench_.write(base_, BusMark);
          const char* off = rom_answers() ? "still answers" : "is gone";
          bench_.disable_onboard(false);
          return all_read(
              {fmt::format("the ROM {}, then {}", off, rom_answers() ? "answers" : "stays away")},
              "the ROM is gone, then answers");
        });
    findings_.check("onboard-bank", "CPU 1", "The card has read-write memory of its own", [&] {
      fill(false, onboard, 0x00);
      return holds(false, onboard, 0x00);
    });
    findings_.check("bus-bank", "CPU 3.3", "With it off, bus RAM serves the same 4K", [&] {
      fill(true, window, 0x80);
      return holds(true, window, 0x80);
    });
    findings_.check("bus-bank-spared", "CPU 3.3",
                    "With phantom, on-board writes leave bus RAM alone", [&] {
                      fill(true, window, 0x80);
                      if (!holds(true, window, 0x80).passed)
                        throw Unmeasurable("there is no bus RAM to spare");
                      fill(false, window, 0x00);
                      return holds(true, window, 0x80);
                    });
    findings_.check("onboard-spared", "inferred", "Writes to bus RAM leave on-board RAM alone",
                    [&] {
                      fill(false, onboard, 0x00);
                      fill(true, window, 0x80);
                      return holds(false, onboard, 0x00);
                    });
    const std::vector<unsigned> rest = cells_outside();
    if (rest.empty())
      return findings_.leave_out("other-ram", "no RAM lies outside the CPU card's 4K");
    findings_.check("other-ram", "inferred", "RAM outside that 4K works in both states", [&] {
      fill(false, rest, 0x00);
      const Outcome off = holds(true, rest, 0x00);
      fill(true, rest, 0x80);
      return off.passed ? holds(false, rest, 0x80) : off;
    });
  }

  void check_interrupts() {
    for (const bool disabled : {false, true}) {
      findings_.check(disabled ? "bus-bank-interrupt" : "onboard-interrupt", "inferred",
                      disabled ? "And with on-board memory off, in bus RAM"
                               : "An interrupt uses the on-board vector and stack",
                      [&] { return interrupt(disabled); });
    }
  }

  void check_reset() {
    findings_.check("reset-restores-rom", "CPU 3.3", "Reset brings the ROM back", [&] {
      bench_.disable_onboard(true);
      if (rom_answers()) throw Unmeasurable("it never went away");
      bench_.machine().press_reset();
      bench_.run_clocks(3);
      return all_read({rom_answers() ? "the ROM answers" : "the ROM stays away"},
                      "the ROM answers");
    });
    findings_.check("no-contention", "inferred", "No two outputs fight on DI or on pin 67", [&] {
      Agreement calm;
      for (const BusCycle& cycle : bench_.cycles()) {
        if (!cycle.is(i8080::Cycle::MemoryRead)) continue;
        const Time time = bench_.t3_of(cycle);
        for (const char* pins : {"s100.di", "s100.phantom_n"}) {
          calm.expect(time, fmt::format("the mask of {}'s wires that are driven both ways", pins),
                      bench_[pins].level_at(time).contended, 0);
        }
      }
      Outcome outcome = calm.outcome("readings");
      if (!outcome.passed && !fights_.empty()) outcome.measured = fights_[0];
      return outcome;
    });
  }

 private:
  // One cell of each page.
  static std::vector<unsigned> cells(unsigned first, unsigned size) {
    std::vector<unsigned> addresses;
    for (unsigned page = first; page < first + size; page += 0x100)
      addresses.push_back(page + 0xA5);
    return addresses;
  }
  static unsigned value_for(unsigned address, unsigned bank) {
    return (address >> 8) % 61 + 1 + bank;
  }

  [[nodiscard]] std::vector<unsigned> cells_outside() const {
    std::vector<unsigned> addresses;
    for (const RamSettings& ram : bench_.description().rams) {
      for (const unsigned address : cells(ram.base, ram.size)) {
        if (address - base_ >= Window) addresses.push_back(address);
      }
    }
    for (const UserCardSettings& card : bench_.description().cards) {
      const CardSurvey::Pages ram = survey_card(bench_.description(), card).ram();
      for (const unsigned address : cells(0, 0x10000)) {
        if (address - base_ >= Window && ram[address >> 8]) addresses.push_back(address);
      }
    }
    return addresses;
  }

  bool rom_answers() { return bench_.read(base_).data == RomMarks[0]; }

  void fill(bool disabled, const std::vector<unsigned>& addresses, unsigned bank) {
    bench_.disable_onboard(disabled);
    for (const unsigned address : addresses) bench_.write(address, value_for(address, bank));
  }

  Outcome holds(bool disabled, const std::vector<unsigned>& addresses, unsigned bank) {
    bench_.disable_onboard(disabled);
    for (const unsigned address : addresses) {
      const unsigned found = bench_.read(address).data.value_or(0);
      if (found == value_for(address, bank)) continue;
      return {false, fmt::format("{:04X} reads {:02X}, not {:02X}", address, found,
                                 value_for(address, bank))};
    }
    return {true, fmt::format("holds in {0} of {0} pages", addresses.size())};
  }

  Outcome interrupt(bool disabled) {
    bench_.disable_onboard(true);
    bench_.write(Vector, BusMark);
    bench_.disable_onboard(disabled);
    const unsigned stack = base_ + Window;
    bench_.execute(with_word(opcode::LxiSp, stack) + with_word(opcode::Jmp, 0x1234));
    const auto acknowledge = bench_.interrupt(mask_of(s100::ViN.bit(0), s100::PintN));
    if (!acknowledge) throw Unmeasurable("no acknowledge cycle comes");
    const BusCycle fetch = bench_.cycle(*acknowledge + 3);
    const unsigned pushed = bench_.read(stack - 1).data.value_or(0);
    const unsigned mark = disabled || base_ != 0 ? BusMark : RomMarks[0];
    return all_read({fmt::format("fetches {:02X} at {:04X}, stack has {:02X}",
                                 fetch.data.value_or(0), fetch.address, pushed)},
                    fmt::format("fetches {:02X} at {:04X}, stack has 12", mark, Vector));
  }

  PanelBench bench_;
  Findings& findings_;
  unsigned base_;
  std::vector<std::string> fights_;  // from the bus watcher, only to name the culprits
};

void check_banks(const Description& machine, Findings& findings) {
  Banks banks(machine, findings);
  banks.read_both_banks();
  banks.check_memory();
  banks.check_interrupts();
  banks.check_reset();
}

void judge(const Description& machine, Findings& findings) {
  Findings found;
  check_banks(machine, found);
  for (Check check : found.checks()) {
    if (!check.passed) check.advice = cpu_card::phantom_advice(machine);
    if (check.name == "no-contention" && check.measured.find("drive DI") != std::string::npos) {
      check.advice +=
          "\nTwo cards share addresses and are enabled together. Move one, or give them opposite "
          "phantom polarities.";
    }
    findings.add(check);
  }
}

// A cell of the matrix: the worst thing that went wrong.
std::string summary_of(const std::vector<Check>& checks) {
  const auto failed = [&](const char* name) {
    return std::any_of(checks.begin(), checks.end(),
                       [&](const Check& check) { return check.name == name && !check.passed; });
  };
  if (failed("other-ram") || failed("bus-bank")) return "RAM vanishes";
  if (failed("bus-bank-spared")) return "writes leak";
  const auto passed = [](const Check& check) { return check.passed; };
  return std::all_of(checks.begin(), checks.end(), passed) ? "works" : "fails";
}

void check_matrix(const Description& users, Findings& findings) {
  struct CardType {
    const char* name;
    PhantomInput input;
    bool writes;
    std::uint32_t size = 2 * Window;
  };
  constexpr std::array<CardType, 6> Cards = {
      {{"no phantom input", PhantomInput::None, true},
       {"low blocks reads", PhantomInput::Low, false},
       {"low blocks reads and writes", PhantomInput::Low, true},
       {"high blocks reads", PhantomInput::High, false},
       {"high blocks reads and writes", PhantomInput::High, true},
       {"the same, on only the first 4K", PhantomInput::High, true, Window}}};
  Description machine = with_marked_roms({});
  machine.cpu.rtc = false;
  machine.cpu.revision = users.cpu.revision;
  machine.cpu.memory_disable = true;
  machine.delays = users.delays;
  std::vector<Experiment> cells;
  for (const CardType& card : Cards) {
    for (const PhantomWiring wiring :
         {PhantomWiring::None, PhantomWiring::PadJ, PhantomWiring::Ic12Pin6}) {
      machine.cpu.phantom = wiring;
      machine.rams = {{"ram", 0x0000, card.size, 0, ReadyLine::Prdy, card.input, card.writes}};
      if (card.size == Window) machine.rams.push_back({"ram2", Window, Window});
      cells.push_back(experiment(machine, check_banks));
    }
  }
  std::vector<std::vector<std::string>> table = {
      {"RAM card", "No jumper", "Pad J (Polex)", "IC12-6 (the manual)"}};
  std::string working;
  std::size_t index = 0;
  for (const std::vector<Check>& cell : run_experiments(cells)) {
    if (index % 3 == 0) table.push_back({Cards[index / 3].name});
    table.back().push_back(summary_of(cell));
    if (table.back().back() == "works") working += fmt::format(" {},{}", index / 3, index % 3);
    ++index;
  }
  findings.check(
      "matrix", "inferred",
      "Pad J suits an active-low card, and IC12-6 an active-high one of the first 4K",
      [&] {
        return Outcome{working == " 2,1 5,2",
                       fmt::format("{} of {} pairings work",
                                   std::count(working.begin(), working.end(), ','), cells.size())};
      },
      "The CPU manual wires IC12-6 for a card that a high disables. Polex moves the wire to pad "
      "J.");
  findings.last().table = table;
}

Description quietened(const Description& machine) {
  Description quiet = with_marked_roms(machine);
  quiet.cpu.rtc = false;
  // Its interrupt comes from a clip lead on the bus's VI0.
  quiet.cpu.vi_jumpers |= 1U;
  return quiet;
}

}  // namespace

std::vector<Experiment> phantom_experiments(const Description& machine) {
  return {experiment(quietened(machine), judge), experiment(machine, check_matrix)};
}

bool cpu_card::switches_banks(const Description& machine) {
  return machine.cpu.memory_disable || machine.cpu.phantom != PhantomWiring::None;
}

void cpu_card::check_own_banks(const Description& machine, Findings& findings) {
  Findings found;
  judge(quietened(machine), found);
  const std::vector<Check>& rows = found.checks();
  const auto failed =
      std::find_if(rows.begin(), rows.end(), [](const Check& row) { return !row.passed; });
  const Check& shown = failed != rows.end() ? *failed : rows.front();
  findings.add({"banks",
                "CPU 3.3",
                "The modification gives a second block of low memory",
                shown.passed ? "every row of verify phantom holds with your RAM"
                             : fmt::format("{}: {}", shown.name, shown.measured),
                shown.passed,
                "",
                shown.advice,
                {},
                shown.diagram});
}

}  // namespace scope88
