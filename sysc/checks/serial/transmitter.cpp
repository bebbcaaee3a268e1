// The baud rate generator, and what leaves on TxD.
#include <fmt/format.h>

#include "models/base/quantities.hpp"
#include "sysc/checks/serial/serial_checks.hpp"

namespace scope88::serial_checks {
namespace {

struct Frame {
  const char* name;
  unsigned mode;
  const char* bits;  // of the character 4B
  double length;
};

void check_frames(SerialBench& bench, Findings& findings) {
  for (const Frame& frame : {Frame{"5n1", 0x42, "0 11010 1", 7},
                             {"6o1", 0x56, "0 110100 0 1", 9},
                             {"7e1", 0x7A, "0 1101001 0 1", 10},
                             {"8n1.5", 0x8E, "0 11010010 1", 10.5},
                             {"8o2", 0xDE, "0 11010010 1 11", 12},
                             {"8n1-x1", 0x4D, "0 11010010 1", 10},
                             {"8e1-x64", 0x7F, "0 11010010 0 1", 11}}) {
    findings.check(
        std::string("frame-") + frame.name, "CPU 2.2",
        fmt::format("Mode {:02X} sends 4B as {}, every {} bits", frame.mode, frame.bits,
                    frame.length),
        [&] {
          bench.set_up(Rs232 | ((frame.mode & 3) == 1 ? 0x6 : 0xF), {frame.mode, TxEn});
          const Time from = bench.now();
          bench.send(0x4B);
          bench.send(0xFF);
          bench.run_bits(26);
          const Times falls = bench["cpu.txd"].falls({from});
          const Time first = nth(falls, 0, "TxD does not move");
          const Times later = bench["cpu.txd"].falls(
              {first + std::chrono::duration_cast<Time>(bench.bit() * (frame.length - 1))});
          const double length = (nth(later, 0, "no second character") - first) * 1.0 / bench.bit();
          return all_read(
              {fmt::format("{}, every {:.3g} bits", bench.sent(from, frame.bits), length)},
              fmt::format("{}, every {} bits", frame.bits, frame.length));
        });
  }
  findings.check(
      "rs232-outputs", "Drawing 90020", "J2-2, J2-4 and J2-20 carry TxD, RTS and DTR", [&] {
        Agreement lines;
        for (const unsigned command : {unsigned{TxEn | Rts}, unsigned{TxEn | Dtr | 0x08}}) {
          bench.set_up(Rs232 | 0xF, {0x4E, command});
          bench.run_bits(1);
          // A positive voltage is a space, or on.
          for (const auto& [pin, bit] :
               {std::pair{"serial.j2_2", 0x08U}, {"serial.j2_4", Rts}, {"serial.j2_20", Dtr}}) {
            const Level level = bench[pin].level_at(bench.now());
            lines.expect(bench.now(), pin, level.value + 2U * level.floating,
                         (command & bit) != 0 ? 1 : 0);
          }
        }
        return lines.outcome("levels");
      });
  findings.check("txd-edges", "Intel 8251", "TxD moves only as TxC falls", [&] {
    bench.set_up(Rs232 | 0xF, {0x4E, TxEn});
    const Time from = bench.send(0x55).span.end;
    bench.run_bits(12);
    Agreement edges;
    for (const Time time : bench["cpu.txd"].changes({from})) {
      edges.expect(time, "TxC before", bench["cpu.txc_n"].before(time - bench.lag()), 1);
      edges.expect_level(bench["cpu.txc_n"], "TxC", time, 0);
    }
    return edges.outcome("levels");
  });
}

void check_filler(SerialBench& bench, Findings& findings) {
  struct Filler {
    const char* name;
    std::vector<unsigned> control;
    const char* bits;
  };
  for (const Filler& filler :
       {Filler{"fill-single", {0x8C, 0x16, TxEn}, "01010010 01101000 01101000 01101000"},
        {"fill-double", {0x0C, 0x16, 0xE6, TxEn}, "01010010 01101000 01100111 01101000"}}) {
    findings.check(
        filler.name, "CPU 2.2",
        fmt::format("Nothing is sent before 4A, and sync fills after it: {}", filler.bits), [&] {
          bench.set_up(Rs232 | 0x6, filler.control);
          const Time from = bench.now();
          bench.run_bits(20);
          bench.send(0x4A);
          bench.run_bits(36);
          return all_read({bench.sent(from, filler.bits)}, filler.bits);
        });
  }
  findings.check(
      "fill-txempty", "inferred", "TxEMPTY is high while filler goes out, but for stray pulses",
      [&]() -> Outcome {
        const Span filling{bench.now() - 20 * bench.bit(), bench.now()};
        nth(bench["cpu.txd"].changes(filling), 0, "no filler goes out");
        const Time low = bench["cpu.txempty"].time_at(0, filling);
        return {low < bench.bit() / 16, "low for " + format_time(low) + " in 20 bits"};
      },
      "This is from MAME's 8251. We have no datasheet that says it of the first 8251.");
}

void check_control_lines(SerialBench& bench, Findings& findings) {
  const auto level = [&](const char* name) { return bench[name].at(bench.now()); };
  findings.check("modem-outputs", "CPU 2.2", "Command bit 2 asserts DTR", [&] {
    bench.set_up(Rs232 | 0xF, {0x4E});
    std::string seen;
    for (const unsigned bit : {1U, 2U, 5U}) {
      bench.command(1U << bit);
      const std::string lines = std::string(level("serial.dtr_n") == 0 ? "DTR" : "") +
                                (level("serial.rts_n") == 0 ? "RTS" : "");
      seen += fmt::format("{}bit {} {}", seen.empty() ? "" : ", ", bit,
                          lines.empty() ? "neither" : lines);
    }
    return all_read({seen}, "bit 1 DTR, bit 2 neither, bit 5 RTS");
  });
  findings.departs("On the 8251, bit 1 asserts DTR, bit 2 is RxE, and bit 5 asserts RTS.");
  findings.check("modem-inputs", "CPU 2.2",
                 "DSR is status bit 7, and no character goes without CTS", [&] {
                   bench.set_up(Rs232 | 0xF, {0x4E, TxEn});
                   Agreement lines;
                   lines.expect(bench.now(), "DSR", bench.status() >> 7, 1);
                   bench.far_end().set_ready(false, false);
                   lines.expect(bench.now(), "DSR", bench.status() >> 7, 0);
                   const Time from = bench.output(bench.description().cpu.base >> 8U, 0).span.end;
                   bench.run_bits(12);
                   lines.expect_steady(bench["cpu.txd"], "TxD", {from, bench.now()}, 1);
                   bench.far_end().set_ready(true, true);
                   bench.run_bits(4);
                   lines.expect(bench.now(), "TxD", level("cpu.txd"), 0);
                   bench.show({"cpu.cts_n", "cpu.dsr_n"}, {from - bench.bit(), bench.now()});
                   return lines.outcome("readings");
                 });
  findings.check("send-break", "CPU 2.2", "TxD is a space for as long as SBRK is set", [&] {
    bench.set_up(Rs232 | 0xF, {0x4E, TxEn});
    const Time from = bench.command(TxEn | Break).span.start;
    bench.run_bits(25);
    bench.command(TxEn);
    const Times writes = bench["s100.pwr_n"].rises({from});
    return follow(bench["cpu.txd"].changes({from}), writes, bench.lag(),
                  "edges, at the two commands");
  });
  findings.check("txrdy-pulse", "inferred",
                 "TxRDY falls as a write begins, and returns within two bits", [&] {
                   bench.set_up(Rs232 | 0xF, {0x4E, TxEn});
                   const Span write = bench.send(0).span;
                   bench.run_bits(2);
                   return follow(bench["cpu.txrdy"].falls({write.start}),
                                 bench["s100.pwr_n"].falls(write), bench.lag(), "falls") +
                          all_count({bench["cpu.txrdy"].rises({write.start}).size()}, 1, "return");
                 });
  findings.check("device-select", "CPU 2.3", "Latch bit 4 gives the lines to device 0 or device 1",
                 [&] {
                   std::string seen;
                   for (const unsigned device : {0U, Rs232}) {
                     bench.set_up(device | 0xF, {0x4E, Dtr});
                     seen += fmt::format("{}{}{}", seen.empty() ? "" : ", then ",
                                         level("cassette.rmc_n") == 0 ? "cassette" : "",
                                         level("serial.dtr_n") == 0 ? "RS-232" : "");
                   }
                   return all_read({seen}, "cassette, then RS-232");
                 });
}

}  // namespace

void check_rates(const Description& machine, Findings& findings) {
  // Figure 12's x16 column.
  constexpr std::array<double, 15> Bauds = {50,   75,   110,  134.5, 150,  300,  600, 900,
                                            1200, 1800, 2400, 3600,  4800, 7200, 9600};
  SerialBench bench(machine);
  unsigned code = 0;
  for (const double baud : Bauds) {
    ++code;
    findings.check(
        fmt::format("rate-{:x}", code), "CPU 2.3",
        fmt::format("Code {:X}: {} baud at x16", code, baud),
        [&]() -> Outcome {
          bench.set_latch(code);
          const Time from = bench.now();
          bench.run_clocks(static_cast<std::int64_t>(500'000 / baud));
          const Times falls = bench["cpu.txc_n"].falls({from});
          const std::chrono::duration<double> two = nth(falls, 2, "TxC does not run") - falls[0];
          const double rate = 2 / two.count();
          return {std::abs(rate / (16 * baud) - 1) <= 0.001,
                  fmt::format("{:.1f} Hz, {:.2f} baud", rate, rate / 16)};
        },
        "A rate passes within 0.1%.");
    if (!findings.last().passed && !(machine.cpu.clock == CpuSettings().clock)) {
      findings.last().advice = "The rates are divided from the bus clock, and need 1.8432 MHz.";
    }
  }
  findings.check("rate-0", "CPU 2.3", "Code 0 stops the clock", [&] {
    bench.set_latch(0);
    const Time from = bench.now();
    bench.run_clocks(5000);
    return all_count({bench["cpu.txc_n"].changes({from}).size()}, 0, "edges");
  });
}

void check_transmitter(const Description& machine, Findings& findings) {
  SerialBench bench(machine);
  check_frames(bench, findings);
  check_filler(bench, findings);
  check_control_lines(bench, findings);
}

}  // namespace scope88::serial_checks
