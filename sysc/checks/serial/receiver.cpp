// What the 8251 makes of RxD, and the interrupt that it raises.
#include <fmt/format.h>

#include "sysc/checks/serial/serial_checks.hpp"

namespace scope88::serial_checks {
namespace {

struct Reception {
  const char* name;
  const char* says;
  std::vector<unsigned> control;
  const char* bits;
  const char* result;
};

std::vector<Reception> receptions() {
  return {
      {"receive-8n1", "A character is assembled low bit first", {0x4E, RxE}, "0 11010010 1", "4B"},
      {"receive-5n2", "Short ones are right-justified", {0xC2, RxE}, "0 11010 1", "0B"},
      {"receive-x1", "At x1 each clock is a bit", {0x4D, RxE}, "0 11010010 1", "4B"},
      {"receive-x64", "At x64, with good parity", {0x7B, RxE}, "0 1101001 0 1", "4B"},
      {"parity-error", "Bad parity sets PE", {0x7A, RxE}, "0 1101001 1 1", "4B PE"},
      {"framing-error", "A low stop bit sets FE", {0x4E, RxE}, "0 11010010 0", "4B FE"},
      {"overrun-error",
       "An unread character is lost, and sets OE",
       {0x4E, RxE},
       "0 11010010 1 0 00001111 1",
       "F0 OE"},
      {"hunt-single",
       "Hunt finds a sync character at any bit",
       {0x8C, 0x16, Hunt | RxE},
       "111 01101000 11010010",
       "4B"},
      {"hunt-double",
       "With two, both must come together",
       {0x0C, 0x16, 0xE6, Hunt | RxE},
       "1 01101000 11111111 01100111 11 01101000 01100111 11010010",
       "4B"},
  };
}

// Each source alone, set and then cleared. Gives the steps after which `line` is low.
std::string requests_seen(SerialBench& bench, const char* line) {
  std::string seen;
  const auto note = [&](const char* source) {
    if (bench[line].at(bench.now()) == 0) seen += (seen.empty() ? "" : ", ") + std::string(source);
  };
  bench.set_up(Rs232 | 0xF, {0x4E, RxE});
  note("idle");
  bench.command(TxEn);
  note("TxRDY");
  bench.command(RxE);
  bench.drive("0 11010010 1");
  note("RxRDY");
  bench.read_data();
  note("after the read");
  bench.set_up(Rs232 | 0x6, {0x8C, 0x16, Hunt});
  bench.drive("01101000");
  note("SYNDET");
  bench.status();
  note("after the status read");
  return seen.empty() ? "never" : seen;
}

}  // namespace

void check_receiver(const Description& machine, Findings& findings) {
  SerialBench bench(machine);
  for (const Reception& row : receptions()) {
    findings.check(row.name, "CPU 2.2",
                   fmt::format("{}: {} gives {}", row.says, row.bits, row.result), [&] {
                     bench.set_up(Rs232 | ((row.control[0] & 2) == 0 ? 0x6 : 0xF), row.control);
                     bench.drive(row.bits);
                     return all_read({bench.receive()}, row.result);
                   });
  }
  findings.check("error-reset", "CPU 2.2, 2.3", "The error flags stay until a command has ER", [&] {
    bench.set_up(Rs232 | 0xF, {0x7A, RxE});
    bench.drive("0 1101001 1 1 0 1101001 0 0");
    bench.command(RxE);
    bench.show({"cpu.rxd", "cpu.rxrdy"}, {bench.now() - 21 * bench.bit(), bench.now()});
    const unsigned before = bench.status() & 0x38;
    bench.command(RxE | ErrorReset);
    return all_read({fmt::format("{:02X}, then {:02X}", before, bench.status() & 0x38)},
                    "38, then 00");
  });
  findings.check("false-start", "CPU 2.2", "A low that is gone after half a bit is no start", [&] {
    std::string seen;
    for (const int sixteenths : {7, 10}) {
      bench.set_up(Rs232 | 0xF, {0x4E, RxE});
      bench.far_end().send_level(false, bench.bit() * sixteenths / 16);
      bench.run_bits(12);
      seen +=
          fmt::format("{}{}/16 gives {}", seen.empty() ? "" : ", ", sixteenths, bench.receive());
    }
    return all_read({seen}, "7/16 gives nothing, 10/16 gives FF");
  });
}

void check_interrupt(const Description& machine, Findings& findings) {
  Description vectored = machine;
  vectored.cpu.jumper_k = true;
  vectored.cpu.pint = false;
  SerialBench bench(vectored);
  findings.check(
      "usart-request", "CPU 2.2, 2.3", "With jumper K, TxRDY, RxRDY and SYNDET each pull VI3 low",
      [&] { return all_read({requests_seen(bench, "s100.vi3_n")}, "TxRDY, RxRDY, SYNDET"); },
      "That a status read clears SYNDET is inferred.");
  findings.check("usart-vector", "CPU 2.2, 2.3, 2.6",
                 "With jumper K, the USART's interrupt goes to 0020", [&] {
                   bench.set_up(Rs232 | 0xF, {0x4E, TxEn});
                   return all_read({bench.trap_for(0)}, "traps to 0020");
                 });
}

void check_jumper_k(const Description& machine, Findings& findings) {
  SerialBench bench(machine);
  const bool fitted = machine.cpu.jumper_k;
  findings.check(fitted ? "jumper-k-fitted" : "jumper-k-absent", "CPU 2.2, 2.3",
                 fitted ? "With jumper K, the USART's requests reach VI3"
                        : "Without jumper K, they reach pad K and not VI3",
                 [&] {
                   const char* all = "TxRDY, RxRDY, SYNDET";
                   return all_read({"pad K: " + requests_seen(bench, "cpu.usart_request_n")},
                                   std::string("pad K: ") + all) +
                          all_read({"VI3: " + requests_seen(bench, "s100.vi3_n")},
                                   std::string("VI3: ") + (fitted ? all : "never"));
                 });
}

}  // namespace scope88::serial_checks
