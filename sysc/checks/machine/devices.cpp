// The keyboard, the real-time clock, single step and the USART's interrupt. On a machine that is
// meant for the monitor, these are the check-out list in appendix A of its manual.
#include <fmt/format.h>

#include "sysc/checks/interrupts/interrupt_checks.hpp"
#include "sysc/checks/machine/machine_checks.hpp"
#include "sysc/checks/serial/serial_checks.hpp"
#include "sysc/machines/user_cards.hpp"

namespace scope88::machine_checks {
namespace {

using serial_checks::SerialBench;

constexpr unsigned MonitorScreen = 0xF800;
constexpr int MonitorKeyLine = 2;
constexpr unsigned ClockPort = 0x08, StepPort = 0x0C;

// The clock's request is cleared first, so that it does not stand in for another.
std::string next_trap(PanelBench& bench) {
  bench.output((bench.description().cpu.base >> 8U) + ClockPort, 0);
  return bench.trap_for(0);
}

std::string traps_to(int line) {
  return fmt::format("traps to {:04X}", interrupts::trap_address(line));
}

void press(PanelBench& bench, std::uint8_t key) {
  bench.idle();
  bench.machine().type(key, bench.now());
  bench.machine().run_for(2ms);
}

// The VI line that a key must come by, or none for PINT.
std::optional<int> key_line(const Description& machine) {
  if (is_for_monitor(machine)) return MonitorKeyLine;
  const InterruptLine jumper = machine.vtis.at(0).key_interrupt;
  return jumper < InterruptLine::Pint ? std::optional(static_cast<int>(jumper)) : std::nullopt;
}

void check_key_interrupt(PanelBench& bench, unsigned port, Findings& findings) {
  const Description& machine = bench.description();
  const bool monitor = is_for_monitor(machine);
  if (!monitor && (machine.vtis.empty() || machine.vtis[0].key_interrupt == InterruptLine::None))
    return findings.leave_out("key-interrupt",
                              "JMP2 is on no line, so a program must poll the keyboard");
  findings.check("key-interrupt", monitor ? "Monitor 4.0, J" : Result,
                 monitor ? "The keyboard interrupts on VI2, which traps to 0028"
                         : "A key interrupts the CPU, by the line that JMP2 picks",
                 [&] {
                   press(bench, 'K');
                   const Time from = bench.now();
                   // With no VI line low, the 74148 gives RST 7.
                   const Outcome taken = is("a key " + next_trap(bench),
                                            "a key " + traps_to(key_line(machine).value_or(0)));
                   bench.input(port);
                   bench.show({"cpu.int"}, {from + bench.clocks(30), bench.now()});
                   return taken.passed ? taken + is("once read, it " + next_trap(bench),
                                                    "once read, it is ignored")
                                       : taken;
                 });
  findings.advise(advice_on_key_line(machine));
}

}  // namespace

std::string advice_on_vectors(const Description& machine) {
  if (!machine.cpu.pint) return "";
  return "The PINT modification disables the vectored interrupts, which PolyMorphic's software "
         "needs. "
         "Restore trace R on the CPU card (cpu.pint=false).";
}

std::string advice_on_key_line(const Description& machine) {
  if (machine.vtis.empty()) return advice_on_vectors(machine);
  const VtiSettings& vti = machine.vtis[0];
  if (is_for_monitor(machine) && vti.key_interrupt != InterruptLine::Vi2) {
    return fmt::format(
        "The monitor takes keys only on VI2, so it has no keyboard and no front panel. "
        "Move the VTI's JMP2 to VI2, which is bus pin 6 ({}.key_interrupt=vi2).",
        vti.name);
  }
  const std::optional<int> line = key_line(machine);
  if (!line) {
    return machine.cpu.pint ? ""
                            : fmt::format(
                                  "JMP2 is on PINT, which the CPU card ignores. Move it to a VI "
                                  "line ({}.key_interrupt), or "
                                  "make the PINT modification (cpu.pint=true).",
                                  vti.name);
  }
  if (machine.cpu.pint || Lines{*line}.high_in(machine.cpu.vi_jumpers))
    return advice_on_vectors(machine);
  return fmt::format(
      "VI{0} ends at an open pad on the CPU card. Jumper it to the 74148 (cpu.vi_jumpers=vi{0}).",
      *line);
}

void check_keyboard(const Description& machine, Findings& findings) {
  const std::optional<unsigned> screen =
      machine.vtis.empty() ? screen_address(machine) : machine.vtis[0].base;
  if (!screen || !takes_keys(machine))
    return findings.leave_out("the keyboard's rows", "no card has a keyboard port");
  PanelBench bench(with_idle_roms(machine), {"cpu.int", "s100.vi?_n", "s100.pint_n"});
  const auto read_keys = [&](unsigned port, unsigned mask) {
    std::string keys = "55 and 2A read as";
    for (const std::uint8_t key : {std::uint8_t{0x55}, std::uint8_t{0x2A}}) {
      press(bench, key);
      keys += fmt::format(" {:02X}", bench.input(port).data.value_or(0) & mask);
    }
    return is(keys, "55 and 2A read as 55 2A");
  };
  findings.check("key-arrives", Result, "The keyboard port gives each key",
                 [&] { return read_keys(*screen >> 8, 0x7F); });
  check_key_interrupt(bench, *screen >> 8, findings);
  if (!is_for_monitor(machine)) return;

  findings.check("key-bit-7", "Monitor 4.0, A.5", "The keyboard must send a zero bit 7", [&] {
    press(bench, 'K');
    return is(fmt::format("bit 7 is {}", bench.input(*screen >> 8).data.value_or(0) >> 7),
              "bit 7 is 0");
  });
  if (findings.last().measured == "bit 7 is 1")
    findings.advise("Ground bit 7 on the keyboard, or ground pad 8 of an early VTI.");
  findings.check("video-address", "Monitor 4.0, A.1", "The video card is at F800", [&] {
    const Outcome memory = holds_data(bench, {MonitorScreen, MonitorScreen + 1});
    return memory.passed ? Outcome{true, "F800 holds data"} + read_keys(MonitorScreen >> 8, 0x7F)
                         : memory;
  });
  if (*screen != MonitorScreen) {
    findings.advise(
        "Set the video card's address switches to F800 (vti.base=F800). For a machine that "
        "runs other software than Monitor 4.0, set cpu.monitor=false.");
  }
}

void check_interrupts(const Description& machine, Findings& findings) {
  const bool monitor = is_for_monitor(machine);
  SerialBench bench(machine, SerialBench::AsDescribed(), {"cpu.rtc_request_n", "cpu.int"});
  const auto ports = static_cast<std::uint8_t>(machine.cpu.base >> 8U);

  if (monitor || (machine.cpu.rtc && !machine.cpu.pint)) {
    findings.check("clock-ticks", monitor ? "Monitor 4.0, A.3" : Result,
                   "The real-time clock interrupts on VI1", [&] {
                     bench.output(ports + ClockPort, 0);
                     bench.idle();
                     bench.machine().run_for(21ms);
                     const Outcome tick =
                         is("a tick " + bench.trap_for(0), "a tick " + traps_to(1));
                     const Outcome served =
                         is("once served, it " + next_trap(bench), "once served, it is ignored");
                     bench.show({"cpu.rtc_request_n", "cpu.int"}, {Time::zero(), bench.now()});
                     return tick.passed ? tick + served : tick;
                   });
    if (!machine.cpu.rtc)
      findings.advise(
          "Jumper pad A to the pad of VI1, on the back of the CPU card (cpu.rtc=true).");
    findings.advise(advice_on_vectors(machine));
  } else {
    findings.leave_out("clock-ticks", machine.cpu.rtc
                                          ? "cpu.pint=true disables the vectored interrupts"
                                          : "the CPU card has no clock jumper");
  }

  findings.check(
      "single-step", Result, "Single step runs one instruction of a program, and traps to 0038",
      [&] {
        // The JMP stands for the monitor's RET.
        bench.output(ports + ClockPort, 0);
        bench.release(with_word(opcode::LxiSp, machine.cpu.base + 0x1000U) +
                      with_word(opcode::LxiH, machine.cpu.base + 0x55U) +
                      Code{opcode::Ei, opcode::Out, static_cast<std::uint8_t>(ports + StepPort)} +
                      with_word(opcode::Jmp, machine.cpu.base));
        const std::size_t taken =
            bench.run_to_cycle(std::mem_fn(&BusCycle::is_acknowledge), "no interrupt comes");
        bench.run_to_cycle([](const BusCycle& cycle) { return cycle.is(i8080::Cycle::Fetch); },
                           "the CPU stops");
        bench.execute({opcode::Di});
        return all_read(
            {fmt::format("after the instruction at {:04X}, it traps to {:04X}",
                         bench.cycle(taken - 1).address, bench.cycle(taken + 3).address)},
            fmt::format("after the instruction at {:04X}, it traps to 0038", machine.cpu.base));
      });

  if (!monitor) return;
  if (!machine.cassette && !machine.serial)
    return findings.leave_out("jumper-k", "the machine has no minicard");
  findings.check("jumper-k", "Monitor 4.0, A.2", "Trace K connects the USART's interrupt to VI3",
                 [&] {
                   // Either device number may have a card, and TxRDY needs that card's CTS.
                   for (const unsigned device : {0U, serial_checks::Rs232}) {
                     bench.set_up(device | 0xF, {0x4E, serial_checks::TxEn});
                     if (bench["cpu.txrdy"].at(bench.now()) == 1)
                       return is("TxRDY " + next_trap(bench), "TxRDY " + traps_to(3));
                   }
                   throw Unmeasurable("no minicard gives CTS");
                 });
  if (!machine.cpu.jumper_k) findings.advise(FitJumperK);
  findings.advise(advice_on_vectors(machine));
}

}  // namespace scope88::machine_checks
