// The length of every instruction, counted on phi1 from one fetch to the next.
#include <fmt/format.h>

#include <algorithm>

#include "models/base/strings.hpp"
#include "sysc/checks/bus/bus_checks.hpp"

namespace scope88::bus {
namespace {

// Intel's instruction summary, with each unlisted opcode as the one that it acts as. A conditional
// has its shorter time first.
constexpr std::array<std::string_view, 16> IntelStates = {
    "4 10 7 5 5 5 7 4 4 10 7 5 5 5 7 4",
    "4 10 7 5 5 5 7 4 4 10 7 5 5 5 7 4",
    "4 10 16 5 5 5 7 4 4 10 16 5 5 5 7 4",
    "4 10 13 5 10 10 10 4 4 10 13 5 5 5 7 4",
    "5 5 5 5 5 5 7 5 5 5 5 5 5 5 7 5",
    "5 5 5 5 5 5 7 5 5 5 5 5 5 5 7 5",
    "5 5 5 5 5 5 7 5 5 5 5 5 5 5 7 5",
    "7 7 7 7 7 7 7 7 5 5 5 5 5 5 7 5",
    "4 4 4 4 4 4 7 4 4 4 4 4 4 4 7 4",
    "4 4 4 4 4 4 7 4 4 4 4 4 4 4 7 4",
    "4 4 4 4 4 4 7 4 4 4 4 4 4 4 7 4",
    "4 4 4 4 4 4 7 4 4 4 4 4 4 4 7 4",
    "5/11 10 10 10 11/17 11 7 11 5/11 10 10 10 11/17 17 7 11",
    "5/11 10 10 10 11/17 11 7 11 5/11 10 10 10 11/17 17 7 11",
    "5/11 10 10 18 11/17 11 7 11 5/11 5 10 4 11/17 17 7 11",
    "5/11 10 10 4 11/17 11 7 11 5/11 5 10 4 11/17 17 7 11"};

struct Length {
  std::size_t states;
  std::size_t cycles;
};

Length length_of(BusBench& bench, std::uint8_t code, unsigned flags) {
  constexpr unsigned Scratch = Ram + 0x400;
  bench.write(Scratch, flags);
  bench.execute(Code{opcode::Di} + with_word(opcode::LxiSp, Scratch) + Code{opcode::PopPsw} +
                with_word(opcode::LxiB, Scratch) + with_word(opcode::LxiD, Scratch) +
                with_word(opcode::LxiH, Scratch));
  const std::vector<BusCycle> cycles = bench.run_from_ram(with_word(code, Scratch + 0x50));
  Span span{cycles.front().span.start, cycles.back().span.end};
  if (code == opcode::Hlt) {
    // Intel counts a HLT to the end of the first state with WAIT high.
    span.end = nth(bench[bench.wait()].rises({span.start}), 0, "HLT does not halt") + Time{1};
    bench.machine().press_reset();
    bench.run_clocks(3);
  }
  return {bench["s100.phi1"].rises(span).size(), cycles.size()};
}

}  // namespace

void check_state_counts(const Description& machine, Findings& findings) {
  BusBench bench(machine);
  std::vector<std::size_t> states;
  std::vector<std::size_t> cycles;
  std::vector<std::vector<std::string>> table = {{"States"}};
  findings.check(
      "opcode-states", "Intel 8080", "Each of the 256 opcodes takes its listed states", [&] {
        std::string wrong;
        for (unsigned code = 0; code < 256; ++code) {
          const Length clear = length_of(bench, static_cast<std::uint8_t>(code), 0x00);
          const Length set = length_of(bench, static_cast<std::uint8_t>(code), 0xFF);
          const auto [least, most] = std::minmax(clear.states, set.states);
          states.insert(states.end(), {least, most});
          cycles.insert(cycles.end(), {clear.cycles, set.cycles});
          const std::string found =
              least == most ? std::to_string(least) : fmt::format("{}/{}", least, most);
          if (code < 16) table[0].push_back(fmt::format("x{:X}", code));
          if (code % 16 == 0) table.push_back({fmt::format("{:X}x", code / 16)});
          table.back().push_back(found);
          const std::string_view listed = words(IntelStates[code / 16])[code % 16];
          if (found != listed && wrong.empty())
            wrong = fmt::format("{:02X} takes {}, not {}", code, found, listed);
        }
        return Outcome{wrong.empty(),
                       wrong.empty() ? "all agree, with the flags clear and set" : wrong};
      });
  findings.last().table = table;

  const auto range = [&](const std::vector<std::size_t>& counts, const char* expected) {
    // XTHL, the longest, is run again for the diagram.
    length_of(bench, 0xE3, 0);
    bench["s100.phi1"].forget_questions();
    nth(counts, 511, "not every opcode ran");
    const auto [least, most] = std::minmax_element(counts.begin(), counts.end());
    return all_read({fmt::format("{} to {}", *least, *most)}, expected);
  };
  findings.check("state-range", "CPU 2.1", "An instruction takes four to seventeen states",
                 [&] { return range(states, "4 to 18"); });
  findings.departs("XTHL takes 18, in Intel's summary and on the die.");
  findings.check("cycle-range", "CPU 2.1", "It has one to five machine cycles",
                 [&] { return range(cycles, "1 to 5"); });
}

}  // namespace scope88::bus
