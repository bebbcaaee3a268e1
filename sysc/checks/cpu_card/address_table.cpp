// Figure 14, found by reading and writing every page and every port.
#include <fmt/format.h>

#include "sysc/checks/cpu_card/cpu_card_checks.hpp"

namespace scope88::cpu_card {
namespace {

// "0000-03FF ROM 1, ...": the runs of equal names, leaving out the empty one.
std::string runs_of(const std::vector<std::string>& names, std::size_t step, int digits) {
  std::string text;
  for (std::size_t first = 0, end = 0; first < names.size(); first = end) {
    while (end < names.size() && names[end] == names[first]) ++end;
    if (names[first].empty()) continue;
    text += fmt::format("{0}{1:0{4}X}-{2:0{4}X} {3}", text.empty() ? "" : ", ", first * step,
                        end * step - 1, names[first], digits);
  }
  return text;
}

std::string memory_found(PanelBench& bench) {
  // The lower of two pages that share cells is written last, so the upper one shows its offset.
  for (unsigned page = 256; page-- > 0;) bench.write(page << 8, page % 16);
  std::vector<std::string> names;
  for (unsigned page = 0; page < 256; ++page) {
    const unsigned value = bench.read(page << 8).data.value_or(0);
    std::string& name = names.emplace_back(value == page % 16       ? "RAM"
                                           : value + 2 == page % 16 ? "again"
                                           : value == 0xFF          ? ""
                                                                    : "?");
    for (std::size_t socket = 0; socket < RomSockets; ++socket) {
      if (value == RomMarks[socket]) name = fmt::format("ROM {}", socket + 1);
    }
  }
  return runs_of(names, 0x100, 4);
}

// Each port is written just after a reset, with the clock's latch set.
std::string ports_found(PanelBench& bench) {
  std::vector<std::string> names;
  for (unsigned port = 0; port < 256; ++port) {
    bench.machine().press_reset();
    bench.run_clocks(3);
    const Time reset = bench.now();
    while (bench["cpu.rtc_request_n"].at(bench.now()) == 1) {
      if (bench.now() > reset + 1ms) throw Unmeasurable("the clock's latch is never set");
      bench.execute({});
    }
    bench.output(port, 0x0F);
    const auto level = [&](const char* signal) { return bench[signal].at(bench.now()); };
    names.push_back(std::string(level("cpu.baud_latch") == 0x0F ? "baud" : "") +
                    (level("cpu.rtc_request_n") == 1 ? "clock" : "") +
                    (level("cpu.step_armed") == 1 ? "step" : ""));
  }
  return runs_of(names, 1, 2);
}

// A mode and a command assert DTR. The same two bytes as data fill the transmitter.
std::string usart_ports_found(PanelBench& bench) {
  std::string found;
  for (unsigned offset = 0; offset < 4; ++offset) {
    bench.machine().press_reset();
    bench.run_clocks(8);
    const unsigned port = (bench.description().cpu.base >> 8U) + offset;
    for (const unsigned value : {0x4EU, 0x02U}) bench.output(port, value);
    const auto low = [&](const char* signal) { return bench[signal].at(bench.now()) == 0; };
    found += fmt::format("{}{:02X} {}", offset == 0 ? "" : ", ", port,
                         low("cpu.dtr_n")     ? "command"
                         : low("cpu.txempty") ? "data"
                                              : "nothing");
  }
  return found;
}

}  // namespace

void check_address_table(const Description& machine, Findings& findings) {
  struct Column {
    unsigned base;
    const char* memory;
    const char* ports;
  };
  constexpr std::array<Column, 3> Figure14 = {
      {{0x0000, "0000-03FF ROM 1, 0400-07FF ROM 2, 0800-0BFF ROM 3, 0C00-0DFF RAM, 0E00-0FFF again",
        "04-07 baud, 08-0B clock, 0C-0F step"},
       {0x8000, "8000-83FF ROM 1, 8400-87FF ROM 2, 8800-8BFF ROM 3, 8C00-8DFF RAM, 8E00-8FFF again",
        "84-87 baud, 88-8B clock, 8C-8F step"},
       {0xE000, "E000-E3FF ROM 1, E400-E7FF ROM 2, E800-EBFF ROM 3, EC00-EDFF RAM, EE00-EFFF again",
        "E4-E7 baud, E8-EB clock, EC-EF step"}}};

  // Fast mains gives each port a tick of its own without a long wait.
  Description hurried = machine;
  hurried.cpu.mains = hertz(20'000);
  PanelBench bench(hurried, {"cpu.baud_latch", "cpu.rtc_request_n", "cpu.step_armed", "cpu.dtr_n",
                             "cpu.txempty"});
  for (const Column& column : Figure14) {
    if (column.base != machine.cpu.base) continue;
    findings.check(
        fmt::format("memory-at-{:04x}", column.base), "CPU 3.4",
        fmt::format("At {:04X}: three ROMs, then 512 bytes of RAM twice", column.base),
        [&] { return all_read({memory_found(bench)}, column.memory); },
        "Pad R gives 8000 and pad S gives E000, as the manual's text says. Its figure 14 has them "
        "the wrong way round.");
    findings.check(fmt::format("ports-at-{:04x}", column.base), "CPU 3.4",
                   "The ports move with the memory",
                   [&] { return all_read({ports_found(bench)}, column.ports); });
    const unsigned port = column.base >> 8;
    findings.check(
        fmt::format("usart-at-{:04x}", column.base), "CPU figure 14",
        fmt::format(
            "Ports {:02X} and {:02X} take the USART's commands, and {:02X} and {:02X} its data",
            port, port + 2, port + 1, port + 3),
        [&] {
          return all_read({usart_ports_found(bench)},
                          fmt::format("{:02X} data, {:02X} command, {:02X} data, {:02X} command",
                                      port, port + 1, port + 2, port + 3));
        });
    findings.departs("The even ports are data and the odd ones commands, as section 2.2 has it.");
  }
}

}  // namespace scope88::cpu_card
