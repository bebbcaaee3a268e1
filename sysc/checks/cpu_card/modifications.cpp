// Each modification, with it and without it.
#include <fmt/format.h>

#include "models/base/quantities.hpp"
#include "sysc/bus/s100_lines.hpp"
#include "sysc/checks/cpu_card/cpu_card_checks.hpp"
#include "sysc/checks/machine/machine_checks.hpp"
#include "sysc/checks/serial/serial_checks.hpp"

namespace scope88 {
namespace {

void check_sinta(const Description& machine, Findings& findings) {
  PanelBench bench(machine, {"s100.sinta", "s100.wait"});
  const bool fitted = machine.cpu.sinta;
  findings.check(fitted ? "sinta-fitted" : "sinta-absent", "CPU 3.1, 4",
                 fitted ? "With SINTA: it marks the acknowledge, and WAIT leaves the bus"
                        : "Unmodified, SINTA is not on the bus, and WAIT is",
                 [&] {
                   const BusCycle slow = bench.read(0x2000);
                   const auto acknowledge = bench.interrupt(mask_of(s100::ViN.bit(4), s100::PintN));
                   if (!acknowledge) throw Unmeasurable("no acknowledge cycle comes");
                   return all_read(
                       {fmt::format("SINTA {} in a read, {} in an acknowledge; WAIT {} in TW",
                                    bench.level_in(slow, "s100.sinta"),
                                    bench.level_in(bench.cycle(*acknowledge), "s100.sinta"),
                                    bench.level_in(slow, "s100.wait"))},
                       fitted
                           ? "SINTA low in a read, high in an acknowledge; WAIT floats in TW"
                           : "SINTA floats in a read, floats in an acknowledge; WAIT high in TW");
                 });
}

void check_pint(const Description& machine, Findings& findings) {
  PanelBench bench(machine, {"s100.pint_n", "s100.vi4_n", "cpu.int"});
  const bool fitted = machine.cpu.pint;
  findings.check(fitted ? "pint-fitted" : "pint-absent", "CPU 3.2",
                 fitted ? "With PINT: it interrupts, and vectoring is disabled"
                        : "Unmodified, only the vectored lines interrupt",
                 [&] {
                   const Time from = bench.now();
                   const std::string pint = bench.trap_for(s100::PintN.mask());
                   const std::string vi4 = bench.trap_for(s100::ViN.bit(4).mask());
                   bench.show({"s100.pint_n", "s100.vi4_n", "cpu.int"}, {from, bench.now()});
                   return all_read({"PINT " + pint + "; VI4 " + vi4},
                                   fitted ? "PINT traps to 0038; VI4 is ignored"
                                          : "PINT is ignored; VI4 traps to 0018");
                 });
  if (!fitted) return;
  findings.departs(
      "The change moves only the request. Unless trace N is cut too, the 74148 still supplies the "
      "instruction, which is RST 7 while no VI line is low.");
}

void check_memory_disable(const Description& machine, Findings& findings) {
  PanelBench bench(machine, {"cpu.ic30.7", "cpu.baud_latch"});
  const unsigned latch = (machine.cpu.base >> 8U) + 4;
  const auto rom_answers = [&] { return bench.read(machine.cpu.base).data == RomMarks[0]; };
  const auto disabling_bits = [&] {
    std::string bits;
    for (unsigned bit = 0; bit < 7; ++bit) {
      bench.output(latch, 1U << bit);
      if (!rom_answers()) bits += fmt::format(" {}", bit);
    }
    return bits.empty() ? "no bit disables it" : "disabled by bit" + bits;
  };
  if (!machine.cpu.memory_disable) {
    findings.check("hh-intact", "CPU 3.3", "With trace HH whole, on-board memory always answers",
                   [&] { return all_read({disabling_bits()}, "no bit disables it"); });
    return;
  }
  if (machine.cpu.revision == CpuRevision::F) {
    findings.check("hh-revision-f", "Polex, I/O Ports",
                   "With HH cut on revision F, bit 6 of port 4 disables it",
                   [&] { return all_read({disabling_bits()}, "disabled by bit 6"); });
    return;
  }
  findings.check("hh-cut", "CPU 3.3", "With HH cut and jumpered to H, bit 5 of port 4 disables it",
                 [&] { return all_read({disabling_bits()}, "disabled by bit 5"); });
  findings.check(
      "hh-restore", "CPU 3.3", "That is IC30 pin 7; clearing the bit or reset restores it", [&] {
        const auto state = [&] {
          const char* rom = rom_answers() ? "ROM" : "no ROM";
          return fmt::format("{} {}", bench["cpu.ic30.7"].at(bench.now()), rom);
        };
        bench.output(latch, 0x20);
        std::string seen = state();
        bench.output(latch, 0x00);
        seen += ", cleared " + state();
        bench.output(latch, 0x20);
        bench.machine().press_reset();
        bench.run_clocks(3);
        return all_read({seen + ", reset " + state()}, "1 no ROM, cleared 0 ROM, reset 0 ROM");
      });
}

void check_pin_67(PanelBench& bench, Findings& findings) {
  const CpuSettings& cpu = bench.description().cpu;
  const auto level = [&](unsigned offset) {
    return bench.level_in(bench.read((cpu.base + offset) & 0xFFFF), "s100.phantom_n");
  };
  const auto check = [&](const char* name, const char* section, const char* says,
                         const char* onboard, const char* above, const char* disabled) {
    findings.check(name, section, says, [&] {
      constexpr const char* Form = "on-board {}, above it {}, with the disable bit {}";
      const std::string first = level(0x0C00);
      const std::string second = level(0x1000);
      bench.disable_onboard(true);
      return all_read({fmt::format(Form, first, second, level(0x0C00))},
                      fmt::format(Form, onboard, above, disabled));
    });
  };
  const PhantomWiring wiring = cpu_card::phantom_wiring(bench.description());
  if (wiring == PhantomWiring::PadJ) {
    check("phantom-pad-j", "Polex, Modifications",
          "From pad J, pin 67 is asserted for on-board memory", "low", "high",
          cpu.memory_disable ? "high" : "low");
  } else if (wiring == PhantomWiring::Ic12Pin6) {
    check("phantom-ic12-6", "CPU 3.3",
          "From IC12 pin 6, pin 67 is high until the disable bit is set", "high", "high", "low");
  } else {
    check("phantom-unwired", "CPU 3.3, 4", "Without a jumper, nothing drives pin 67", "floats",
          "floats", "floats");
  }
}

void check_own_pin_67(const Description& machine, Findings& findings) {
  PanelBench bench(machine, {"s100.phantom_n"});
  check_pin_67(bench, findings);
}

void check_phantom_line(const Description& machine, Findings& findings) {
  PanelBench bench(machine, {"s100.phantom_n"});
  check_pin_67(bench, findings);
  const bool wired = machine.cpu.phantom != PhantomWiring::None;
  findings.check(findings.last().name + "-write",
                 !wired                                          ? "CPU 3.3"
                 : starts_with(findings.last().section, "Polex") ? "Polex footnotes 1, 3"
                                                                 : findings.last().section,
                 wired ? "So an on-board write spares a card of that polarity"
                       : "So an on-board write also reaches the card beneath",
                 [&] {
                   bench.disable_onboard(true);
                   bench.write(0x0C00, 0x11);
                   bench.disable_onboard(false);
                   bench.write(0x0C00, 0x22);
                   bench.disable_onboard(true);
                   return all_read(
                       {fmt::format("11 is now {:02X}", bench.read(0x0C00).data.value_or(0))},
                       wired ? "11 is now 11" : "11 is now 22");
                 });
}

void check_clock_jumper(const Description& machine, Findings& findings) {
  PanelBench bench(with_idle_roms(machine), {"s100.vi1_n", "cpu.rtc_request_n"});
  const bool sixty = machine.cpu.mains == hertz(60);
  const Time tick = sixty ? 16667us : 20ms;
  const auto serve_for_three_ticks = [&] {
    while (bench.now() < 60ms) {
      bench.release(Code{opcode::Out, static_cast<std::uint8_t>((machine.cpu.base >> 8U) + 8)} +
                    idle_code(machine));
      bench.machine().run_for(2ms);
    }
  };
  if (!machine.cpu.rtc) {
    findings.check("clock-unjumpered", "CPU 3.5",
                   "Without the clock jumper, pad A ticks and VI1 does not", [&] {
                     serve_for_three_ticks();
                     return all_near(lengths(between(bench["cpu.rtc_request_n"].falls())), tick,
                                     1us) +
                            all_count({bench["s100.vi1_n"].falls().size()}, 0, "requests");
                   });
    return;
  }
  findings.check(
      sixty ? "clock-60hz" : "clock-50hz", "CPU 2.4, 3.5",
      fmt::format("With the clock jumper, {} Hz mains interrupts on VI1", sixty ? 60 : 50), [&] {
        serve_for_three_ticks();
        return all_near(lengths(between(bench["s100.vi1_n"].falls())), tick, 1us);
      });
}

// The same rows, for the user's card. `advice` is for any that fail without some.
Experiment on_own_card(const Experiment& checks, const std::string& advice) {
  return [=](Findings& findings) {
    Findings found;
    checks(found);
    for (Check check : found.checks()) {
      check.name = "own-" + check.name;
      check.says = "Your card. " + check.says;
      findings.add(check);
      if (check.advice.empty()) findings.advise(advice);
    }
  };
}

std::vector<Experiment> own_card_experiments(const Description& machine) {
  Description card = with_marked_roms(with_movable_jumpers(cpu_card_of(machine)));
  const Description ticking = card;
  card.cpu.rtc = false;
  Description waiting = card;
  waiting.rams.emplace_back().wait_states = 1;

  std::vector<Experiment> experiments = {experiment(waiting, check_sinta),
                                         experiment(card, check_pint),
                                         experiment(card, check_memory_disable),
                                         experiment(card, check_own_pin_67),
                                         experiment(card, cpu_card::check_address_table),
                                         experiment(ticking, check_clock_jumper),
                                         experiment(card, serial_checks::check_jumper_k)};
  const auto beneath = [&](const RamSettings& ram) {
    return machine.cpu.base - unsigned{ram.base} < ram.size;
  };
  const bool second_bank = machine.cpu.phantom != PhantomWiring::None || !machine.cards.empty() ||
                           std::any_of(machine.rams.begin(), machine.rams.end(), beneath);
  if (cpu_card::switches_banks(machine) && second_bank)
    experiments.push_back(experiment(machine, cpu_card::check_own_banks));
  std::string advice = cpu_card::advice_on_open_hh(machine);
  if (advice.empty()) {
    advice =
        "The card has neither its stock wiring nor the whole of a modification. `scope88 board "
        "cpu` "
        "lists the cuts and wires of each under [options].\n" +
        machine_checks::suspects_in(card);
  }
  for (Experiment& checks : experiments) checks = on_own_card(checks, advice);
  return experiments;
}

}  // namespace

std::vector<Experiment> cpu_card_experiments(const Description& machine) {
  Description plain = with_marked_roms({});
  plain.cpu.rtc = false;
  plain.seed = machine.seed;
  plain.plain = machine.plain;
  plain.faults = cpu_card_of(machine).faults;
  plain.delays = machine.delays;

  std::vector<Experiment> experiments = own_card_experiments(machine);
  const auto add = [&](auto checks, const std::function<void(CpuSettings&, RamSettings&)>& modify) {
    Description modified = plain;
    modify(modified.cpu, modified.rams.emplace_back());
    experiments.push_back(experiment(modified, checks));
  };
  for (const bool fitted : {true, false}) {
    add(check_sinta, [=](CpuSettings& cpu, RamSettings& ram) {
      cpu.sinta = fitted;
      ram.wait_states = 1;
    });
  }
  for (const bool fitted : {true, false}) {
    add(check_pint, [=](CpuSettings& cpu, RamSettings& /*ram*/) { cpu.pint = fitted; });
  }
  for (const auto& variant :
       {std::pair{true, CpuRevision::Zero}, {true, CpuRevision::F}, {false, CpuRevision::Zero}}) {
    add(check_memory_disable, [=](CpuSettings& cpu, RamSettings& /*ram*/) {
      std::tie(cpu.memory_disable, cpu.revision) = variant;
    });
  }
  for (const auto& variant : {std::pair{PhantomWiring::PadJ, PhantomInput::Low},
                              {PhantomWiring::Ic12Pin6, PhantomInput::High},
                              {PhantomWiring::None, PhantomInput::Low}}) {
    add(check_phantom_line, [=](CpuSettings& cpu, RamSettings& ram) {
      cpu.memory_disable = true;
      ram.base = 0;
      std::tie(cpu.phantom, ram.phantom) = variant;
    });
  }
  for (const unsigned base : {0x0000U, 0x8000U, 0xE000U}) {
    Description moved = plain;
    moved.cpu.base = static_cast<std::uint16_t>(base);
    experiments.push_back(experiment(moved, cpu_card::check_address_table));
  }
  for (const auto& variant : {std::pair{true, hertz(60)}, {true, hertz(50)}, {false, hertz(60)}}) {
    add(check_clock_jumper,
        [=](CpuSettings& cpu, RamSettings& /*ram*/) { std::tie(cpu.rtc, cpu.mains) = variant; });
  }
  for (const bool fitted : {true, false}) {
    add(serial_checks::check_jumper_k,
        [=](CpuSettings& cpu, RamSettings& /*ram*/) { cpu.jumper_k = fitted; });
  }
  return experiments;
}

}  // namespace scope88
