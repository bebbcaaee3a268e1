// The five programming hints of 8080 CPU Card, 2.2, which describe the first 8251's quirks.
#include <fmt/format.h>

#include "models/base/quantities.hpp"
#include "models/base/strings.hpp"
#include "sysc/checks/serial/serial_checks.hpp"

namespace scope88::serial_checks {
namespace {

void check_clamp(SerialBench& bench, Findings& findings) {
  // TxD just before and just after something is done in the middle of a character.
  const auto cut_off = [&](unsigned value, const std::function<void()>& cut) {
    bench.send(value);
    bench.run_bits(4.5);
    const unsigned before = bench["cpu.txd"].at(bench.now());
    cut();
    return fmt::format("{} to {}", before, bench["cpu.txd"].at(bench.now()));
  };
  findings.check(
      "hint-3-clamp", "CPU hint 3", "Losing TxEN or CTS clamps TxD to a mark at once", [&] {
        bench.set_up(Rs232 | 0xF, {0x4E, TxEn});
        const std::string enable = cut_off(0x00, [&] { bench.command(0); });
        bench.set_up(Rs232 | 0xF, {0x4E, TxEn});
        const std::string clear = cut_off(0x00, [&] {
          bench.far_end().set_ready(false, true);
          bench.machine().run_for(bench.clocks(1) + 2 * bench.lag());
        });
        bench.far_end().set_ready(true, true);
        bench.run_bits(1);
        bench.show({"cpu.cts_n", "cpu.txd"}, {bench.now() - 6 * bench.bit(), bench.now()});
        return all_read({enable, clear}, "0 to 1");
      });
  findings.check("hint-3-space", "CPU hint 3", "In synchronous mode, losing TxEN gives a space",
                 [&] {
                   bench.set_up(Rs232 | 0x6, {0x8C, 0x16, TxEn});
                   return all_read({cut_off(0xFF, [&] { bench.command(0); })}, "1 to 0");
                 });
}

// Hint 1.
void check_commands(SerialBench& bench, Findings& findings) {
  // The character that follows 00, if command 21 comes while FF waits.
  const auto second_character = [&] {
    bench.set_up(Rs232 | 0xF, {0x4E, TxEn});
    const Time from = bench.now();
    bench.send(0x00);
    bench.send(0xFF);
    bench.command(TxEn | Rts);
    bench.run_bits(22);
    const std::string bits = bench.sent(from, "0 00000000 1 0 00000000 1");
    if (!starts_with(bits, "0 00000000 1 0")) throw Unmeasurable("the line has " + bits);
    return bits.substr(15, 8);
  };
  findings.check("hint-1", "CPU hint 1",
                 "A command overwrites a character that waits in the buffer", [&] {
                   const std::string bits = second_character();
                   return Outcome{bits != "11111111", "a waiting FF goes out as " + bits};
                 });
  findings.check(
      "hint-1-sent", "inferred", "The command itself, here 21, is sent in its place",
      [&] { return all_read({second_character()}, "10000100"); },
      "Section 2.2 says that commands and data share one register.");

  // Sends 4A, then four fillers. The command comes this many bits after TxRDY rises for 4A.
  const auto line_after = [&](double bits) {
    bench.set_up(Rs232 | 0x6, {0x8C, 0x16, TxEn});
    const Time from = bench.send(0x4A).span.start;
    while (bench["cpu.txrdy"].rises({from}).empty() && bench.now() < from + 3 * bench.bit())
      bench.run_clocks(2);
    bench.run_bits(bits);
    bench.command(TxEn | Rts);
    bench.run_bits(26 - bits);
    return bench.sent(from, "01010010 01101000 01101000");
  };
  const std::string sound = "01010010 01101000 01101000";
  findings.check(
      "hint-1-filler", "CPU hint 1", "A command can also disturb a SYN that is being generated",
      [&] {
        const std::string bits = line_after(8.1);
        return Outcome{bits != sound && bits.substr(0, 8) == sound.substr(0, 8),
                       "4A and two SYNs of 16 go out as " + bits};
      },
      "We infer that this is in the half bit before the SYN begins, and that the command replaces "
      "it.");
  findings.check("hint-1-txrdy", "CPU hint 1", "A command that comes as TxRDY rises does no harm",
                 [&] { return all_read({line_after(0)}, sound); });
}

// Hint 4.
void check_stray_pulses(SerialBench& bench, Findings& findings) {
  const auto strays = [&](unsigned level, Time from, const char* things) -> Outcome {
    const Times widths = lengths(bench["cpu.txempty"].pulses(level, {from}));
    const Time first = nth(widths, 0, "no pulse");
    return {widths.size() == 3 && first < bench.bit() / 16,
            fmt::format("{} pulses of {} for 3 {}", widths.size(), format_time(first), things)};
  };
  const char* note = "The pulse's width, one clock, is inferred, and so is its coming every time.";
  findings.check(
      "hint-4", "CPU hint 4", "TxEMPTY can have stray edges as data moves to the shifter",
      [&] {
        bench.set_up(Rs232 | 0xF, {0x4E, TxEn});
        const Time from = bench.now();
        for (const unsigned value : {1U, 2U, 3U}) bench.send(value);
        bench.run_bits(25);
        return strays(1, from, "characters");
      },
      note);
  findings.check(
      "hint-4-filler", "CPU hint 4", "That includes the SYNs that the USART generates",
      [&] {
        bench.set_up(Rs232 | 0x6, {0x8C, 0x16, TxEn});
        bench.send(0x4A);
        bench.run_bits(12);
        const Time from = bench.now();
        bench.run_bits(24);
        return strays(0, from, "SYNs");
      },
      note);
}

}  // namespace

void check_hints(const Description& machine, Findings& findings) {
  SerialBench bench(machine);
  check_commands(bench, findings);
  findings.check("hint-2", "CPU hint 2", "RxE only masks RxRDY: 4B, sent earlier, is waiting", [&] {
    bench.set_up(Rs232 | 0xF, {0x4E, 0});
    bench.drive("0 11010010 1");
    const std::string masked = bench.receive();
    bench.command(RxE);
    return all_read({masked + ", then " + bench.receive()}, "nothing, then 4B");
  });
  check_clamp(bench, findings);
  check_stray_pulses(bench, findings);
  findings.check("hint-5", "CPU hint 5", "A break is a string of characters with framing errors",
                 [&] {
                   bench.set_up(Rs232 | 0xF, {0x4E, RxE});
                   bench.far_end().send_level(false, 33 * bench.bit());
                   std::vector<std::string> characters;
                   for (int count = 0; count < 3; ++count) {
                     bench.run_bits(10);
                     characters.push_back(bench.receive());
                     bench.command(RxE | ErrorReset);
                   }
                   bench.run_bits(4);
                   return all_read(characters, "00 FE");
                 });
  findings.check(
      "reset-sequence", "CPU 2.2, 2.3", "Three zeros and a reset end any half-done set-up", [&] {
        std::vector<std::string> frames;
        for (const std::vector<unsigned>& begun :
             {std::vector<unsigned>{0x0C}, {0x0C, 0x16}, {0x0C, 0x16, 0x16}, {0x4E, 0x40}}) {
          bench.set_up(Rs232 | 0xF, begun);
          bench.set_up(Rs232 | 0xF, {0x4E, TxEn});
          const Time from = bench.send(0x4B).span.start;
          bench.run_bits(12);
          frames.push_back(bench.sent(from, "0 11010010 1"));
        }
        return all_read(frames, "0 11010010 1");
      });
}

}  // namespace scope88::serial_checks
