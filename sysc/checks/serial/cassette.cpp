// The cassette card, against drawing 100-045-312C and the two recording standards.
#include <fmt/format.h>

#include "sysc/cards/serial/tape_deck.hpp"
#include "sysc/checks/serial/serial_checks.hpp"

namespace scope88::serial_checks {
namespace {

constexpr const char* Drawing = "Drawing 100-045-312C";

// A square wave, drawn with one character for each 1/4800 s. It starts low.
class DrawnTape : public Playback {
 public:
  explicit DrawnTape(std::string levels) : levels_(std::move(levels)) {}

  Time next_crossing(Encoding /*encoding*/) override {
    at_ = levels_.find_first_not_of(levels_.at(at_), at_);
    return at_ == std::string::npos ? Never : periods(static_cast<std::int64_t>(at_), hertz(4800));
  }
  [[nodiscard]] double share_played() const override { return 0; }

 private:
  std::string levels_;
  std::size_t at_ = 0;
};

// Gives the span of their playing.
Span play(SerialBench& bench, Encoding encoding, std::string_view bits) {
  const Time from = bench.now();
  bench.machine().run_for(insert_bits(bench, encoding, bits));
  return {from, bench.now()};
}

void check_writing(SerialBench& bench, Findings& findings) {
  findings.check("byte-tones", Drawing, "Byte: a 0 is 4 cycles and a 1 is 8", [&] {
    bench.set_up(ByteLatch, {ByteMode, TxEn | Rts});
    const Time from = bench.send(0x4B).span.start;
    bench.run_bits(12);
    Time start = nth(bench["cpu.txd"].falls({from}), 0, "TxD does not move");
    std::string cycles;
    for (int bit = 0; bit < 10; ++bit, start += bench.bit()) {
      cycles += std::to_string(bench["cassette.wrbyte"].rises({start, start + bench.bit()}).size());
    }
    return all_read({"4B gives " + cycles}, "4B gives 4884844848");
  });
  findings.check("polyphase-cells", Drawing, "Polyphase: each bit, then its inverse", [&] {
    bench.set_up(PolyphaseLatch, {PolyphaseMode, 0xE6, 0xE6, TxEn | Rts});
    const Time from = bench.send(0x4A).span.start;
    bench.run_bits(12);
    Time quarter = nth(bench["cpu.txd"].falls({from}), 0, "TxD does not move") + bench.bit() / 4;
    std::string halves;
    for (int half = 0; half < 16; ++half, quarter += bench.bit() / 2) {
      halves += "_^"[bench["cassette.wrbiph"].at(quarter)];
    }
    return all_read({"4A gives " + halves}, "4A gives _^^__^^__^_^^__^");
  });
  findings.check("motors", Drawing, "DTR runs the player, and RTS the recorder", [&] {
    std::string seen;
    for (const Command line : {Dtr, Rts}) {
      bench.set_up(ByteLatch, {ByteMode, line});
      seen += fmt::format("{}{}{}", seen.empty() ? "" : ", then ",
                          bench["cassette.rmc_n"].at(bench.now()) == 0 ? "player" : "",
                          bench["cassette.wmc_n"].at(bench.now()) == 0 ? "recorder" : "");
    }
    return all_read({seen}, "player, then recorder");
  });
}

void check_reading(SerialBench& bench, Findings& findings) {
  findings.check("byte-read", Drawing, "Byte: the tones give RxD, and 16 clocks a bit", [&] {
    bench.set_up(ByteLatch, {ByteMode, Dtr});
    // Until the tones come, RxD is a space, which reads as a character.
    play(bench, Encoding::Byte, "1111111111 1");
    bench.read_data();
    bench.command(Dtr | RxE | ErrorReset);
    const Span played = play(bench, Encoding::Byte, "1 0 11010010 11");
    Times bits;
    for (int bit = 1; bit < 12; ++bit)
      bits.push_back(played.start + periods(bit, hertz(300)) + 260us);
    return all_read({bench.receive()}, "4B") +
           all_count(counts_in(between(bits), bench["cpu.rxc_n"].rises(played)), 16, "clocks");
  });
  findings.check(
      "polyphase-read", Drawing,
      "Polyphase: RxC rises in the first half of each next bit, and reads the level", [&] {
        bench.set_up(PolyphaseLatch, {PolyphaseMode, 0xE6, 0xE6, Hunt | Dtr | RxE});
        const Span played = play(bench, Encoding::Polyphase, "0101 01100111 01100111 11010010");
        return all_read({bench.receive()}, "4B") +
               all_near(lengths(bench["cpu.rxc_n"].pulses(0, played)), bench.bit() * 3 / 4,
                        bench.bit() / 4);
      });
  findings.check("no-tape-no-clock", Drawing, "RxC comes from the tape alone", [&] {
    bench.set_up(ByteLatch, {ByteMode, Dtr | RxE});
    const Time from = bench.now();
    bench.run_bits(2);
    return all_count({bench["cpu.rxc_n"].changes({from}).size()}, 0, "edges in silence");
  });
}

}  // namespace

Time insert_bits(SerialBench& bench, Encoding encoding, std::string_view bits) {
  const bool byte = encoding == Encoding::Byte;
  const char* zero = byte ? "^^__^^__^^__^^__" : "_^";
  const char* one = byte ? "^_^_^_^_^_^_^_^_" : "^_";
  std::string levels = "_";
  for (const char bit : bits) levels += bit == ' ' ? "" : bit == '1' ? one : zero;
  bench.machine().deck()->insert(std::make_unique<DrawnTape>(levels));
  return periods(static_cast<std::int64_t>(levels.size()), hertz(4800));
}

void check_cassette(const Description& machine, Findings& findings) {
  SerialBench bench(machine);
  check_writing(bench, findings);
  check_reading(bench, findings);
}

}  // namespace scope88::serial_checks
