#include <fmt/format.h>

#include "models/base/quantities.hpp"
#include "sysc/checks/h88/h88_checks.hpp"

namespace scope88::h88_checks {
namespace {

struct Select {
  const char* signal;
  const char* reader;
  const char* writer;
};

constexpr std::array<Select, 8> Selects = {{{"cpu.rom1_n", "ROM socket 1", ""},
                                            {"cpu.rom2_n", "ROM socket 2", ""},
                                            {"cpu.rom3_n", "ROM socket 3", ""},
                                            {"cpu.ram_n", "RAM", "RAM"},
                                            {"cpu.console_n", "console 8250", "console 8250"},
                                            {"cpu.cassette_n", "cassette 8251", "cassette 8251"},
                                            {"cpu.control_n", "SW501", "control latch"},
                                            {"cpu.nmi_n", "NMI trap", "NMI trap"}}};

std::vector<std::string> select_signals() {
  return each(std::vector<Select>(Selects.begin(), Selects.end()),
              [](const Select& select) { return std::string(select.signal); });
}

// Where `name` answers, in the manual's octal: "360-361, 372-373".
std::string places_of(const MapBench& bench, const std::string& name, bool writing) {
  std::string text;
  for (const MapRange& range : bench.ranges()) {
    const std::string& answer = writing ? range.onboard_on.write : range.onboard_on.read;
    if (answer.find(name) == std::string::npos) continue;
    const auto octal = [&](unsigned value) {
      return range.ports ? fmt::format("{:03o}", value)
                         : split_octal(static_cast<std::uint16_t>(value));
    };
    text += (text.empty() ? "" : ", ") + octal(range.first) +
            (range.last == range.first ? "" : "-" + octal(range.last));
  }
  return text.empty() ? "nowhere" : text;
}

}  // namespace

MapBench::MapBench(const Description& machine) : H88Bench(machine, "sweep", select_signals()) {
  run_clocks(25'000);
  for (const bool ports : {false, true}) {
    const std::vector<std::size_t> reads = fetches_of(ports ? "sweep_input" : "sweep_read");
    const std::vector<std::size_t> writes = fetches_of(ports ? "sweep_output" : "sweep_write");
    if (reads.size() != 256 || writes.size() != 256)
      throw Unmeasurable("the test program does not run");
    // IN and OUT have a prefix.
    const std::size_t transfer = ports ? 2 : 1;
    const unsigned step = ports ? 1 : 0x100;
    for (unsigned index = 0; index < 256; ++index) {
      const MapRange::Answers answers = {answer_to(cycles()[reads[index] + transfer]),
                                         answer_to(cycles()[writes[index] + transfer])};
      if (index == 0 || !(answers == ranges_.back().onboard_on)) {
        ranges_.push_back({ports, index * step, 0, answers, answers});
      }
      ranges_.back().last = (index + 1) * step - 1;
    }
  }
}

std::string MapBench::answer_to(const BusCycle& cycle) const {
  const Trace::Aside aside;
  const bool reading = cycle.is(i8080::Cycle::MemoryRead) || cycle.is(i8080::Cycle::Input);
  std::string names;
  for (const Select& select : Selects) {
    const std::string name = reading ? select.reader : select.writer;
    const bool selected = (*this)[select.signal].at(cycle.span.start + clocks(2)) == 0;
    if (selected && !name.empty()) names += (names.empty() ? "" : " and ") + name;
  }
  return names;
}

void check_map(const Description& machine, Findings& findings) {
  MapBench bench(machine);
  const auto answers = [&](const char* reader, const char* writer, const std::string& places) {
    return all_read({places_of(bench, reader, false), places_of(bench, writer, true)}, places);
  };
  // Draws the transfer that a program's label makes on its `pass`.
  const auto show = [&](const char* label, std::size_t pass, const char* select) {
    const std::size_t fetch = bench.fetches_of(label).at(pass);
    bench.show({"cpu.mreq_n", "cpu.iorq_n", select},
               {bench.cycle(fetch).span.start, bench.cycle(fetch + 3).span.end});
  };
  const auto top = static_cast<std::uint16_t>(0x1FFF + machine.h88.value().ram.size);

  findings.check("rom", "MTR-88 A", "The monitor is in the low 2048 bytes", [&] {
    show("sweep_read", 7, "cpu.rom1_n");
    return all_read({places_of(bench, "ROM socket 1", false)}, "000.000-007.377");
  });
  findings.check("ram", "MTR-88 A, INIT", "RAM runs without a gap from 040.000", [&] {
    show("sweep_write", 040, "cpu.ram_n");
    return answers("RAM", "RAM", "040.000-" + split_octal(top));
  });
  findings.check(
      "console-ports", "MTR-88 A, ACE", "The console's 8250 begins at port 350",
      [&] {
        show("sweep_input", 0350, "cpu.console_n");
        return answers("console", "console", "350-357");
      },
      "MTR-88 uses 350, 351, 353 and 355. The rest follow from the 8250's three address pins.");
  findings.check("control-port", "MTR-88 A, ports",
                 "The switches and the control latch are at port 362", [&] {
                   show("sweep_input", 0362, "cpu.control_n");
                   return answers("SW501", "control latch", "362");
                 });
  findings.check("cassette-ports", "MTR-88 A, ports", "The cassette is at ports 370 and 371", [&] {
    show("sweep_input", 0370, "cpu.cassette_n");
    return answers("cassette", "cassette", "370-371");
  });
  findings.check("trap-ports", "MTR-88 A, NMI", "The H8's ports 360, 361, 372 and 373 are trapped",
                 [&] {
                   show("sweep_output", 0360, "cpu.nmi_n");
                   return answers("NMI", "NMI", "360-361, 372-373");
                 });
}

}  // namespace scope88::h88_checks
