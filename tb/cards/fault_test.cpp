#include <nlohmann/json.hpp>
#include <set>

#include <set>

#include "tb/support/screenshot.hpp"
#include "tb/support/vcd.hpp"

namespace scope88::test {
namespace {

std::string levels_with(const std::string& fault, const Arguments& pins) {
  std::string text;
  for (const auto& pin : nlohmann::json::parse(output_of(
           Arguments{"measure", "--json", "--for", "3frames", "--fault", fault} + pins))) {
    text += (text.empty() ? "" : " ") + pin["level"].get<std::string>();
  }
  return text;
}

}  // namespace

// IC2-15 clocks IC15-1, and IC15-3 is that counter's first output.
TEST_CASE("A stuck pin holds its net, and an open one leaves it") {
  const Arguments pins = {"IC2-14", "IC2-15", "IC15-1", "IC15-3"};
  CHECK(levels_with("IC15-1=0", pins) == "toggling low low low");
  CHECK(levels_with("IC15-1=open", pins) == "toggling toggling high low");
  CHECK(levels_with("IC2-15=open", {"IC15-1", "IC15-3"}) == "high low");
  // The clear is active high.
  CHECK(levels_with("IC15-2=open", pins) == "toggling toggling toggling low");
  // With its load input never active, a 74161 divides by 16.
  const auto carry =
      nlohmann::json::parse(output_of({"measure", "IC2-15", "--json", "--fault", "IC2-9=open"}));
  CHECK(carry[0]["frequency_hz"] == Approx(1.8432e6 / 9 / 16));
}

TEST_CASE("A fault on the bus reaches every card") {
  for (const char* clock : {"s100.clock=0", "IC1-2=0"}) {
    CHECK(levels_with(clock, {"s100.clock", "IC1-2", "IC1-14"}) == "low low low");
  }
  CHECK(levels_with("IC6-1=1", {"s100.a10"}) == "high");
  CHECK(levels_with("s100.prdy=0", {"s100.psync", "s100.wait"}) == "low high");
  // MVI A,0FFh; STA 0F800h; HLT
  const Arguments store = running({0x3E, 0xFF, 0x32, 0x00, 0xF8, 0x76}) +
                          Arguments{"--for", "1ms", "--dump", "F800:1=-"};
  CHECK(output_of(store) == "\xFF");
  CHECK(output_of(store + Arguments{"--fault", "s100.do3=0"}) == "\xF7");
}

TEST_CASE("A script breaks and mends a pin at its times") {
  const std::string script =
      write_scratch("s.txt", "wait 2ms\nfault IC15-3=1\nwait 1ms\nfault IC15-3=none\nwait 1ms\n");
  output_of({"run", "--script", script, "--wave", scratch("w.vcd"), "--signals", "IC15-3"});
  const History pin = read_vcd(scratch("w.vcd")).begin()->second;
  CHECK(std::distance(pin.begin(), pin.lower_bound(2'000'000'000)) > 20);
  const auto held = std::prev(pin.upper_bound(2'000'000'000));
  CHECK(held->second == "1");
  CHECK(std::next(held)->first >= 3'000'000'000);
  CHECK(std::distance(held, pin.end()) > 10);
}

TEST_CASE("The breakable card with a harmless fault has the sound card's pins") {
  const Arguments run = {"run",  "--for",     "30ms",    "--from",
                         "28ms", "--signals", "vti.ic*", "--wave"};
  output_of(run + Arguments{scratch("sound.vcd")});
  output_of(run + Arguments{scratch("broken.vcd"), "--fault", "IC1-1=1"});
  CHECK(read_vcd(scratch("sound.vcd")) == read_vcd(scratch("broken.vcd")));
}

TEST_CASE("The grounding experiments fail on a card whose decoder is broken") {
  const Result result = program({"verify", "video", "--json", "--fault", "IC12-3=0"});
  std::set<std::string> failed;
  for (const auto& check : nlohmann::json::parse(result.out)) {
    if (check["passed"] == false) failed.insert(check["name"].get<std::string>());
  }
  for (const char* name : {"grounded-enables", "grounded-ic12-12"}) CHECK(failed.count(name) == 1);
}

TEST_CASE("A fault that cannot be is refused") {
  require_refusal({"run", "--for", "1ms", "--fault", "IC15-3=2"}, {"--fault", "IC15-3=2"});
  require_refusal({"verify", "video", "--fault", "IC15-33=0"}, {"--fault", "vti.ic15.3"});
  require_refusal({"measure", "IC15-3", "--fault", "cpu.tstate=0"}, {"--fault", "cpu.tstate"});
  require_refusal({"run", "--script", write_scratch("s.txt", "wait 1s\nfault s100.a=0\n")},
                  {"s.txt:2", "s100.a"});
}

// PolyMorphic's 8813 Confidence manual says so of bus pin 49.
TEST_CASE("A VTI that has lost its clock shows a torn picture") {
  const auto lit_rows = [](const Arguments& loss) {
    output_of(Arguments{"run", "--for", "150ms", "--screenshot", scratch("tv.png")} + loss);
    const Picture picture = read_png(scratch("tv.png"));
    std::set<std::string> rows;
    for (auto row = picture.pixels.begin(); row != picture.pixels.end(); row += picture.width) {
      if (*std::max_element(row, row + picture.width) > 0) rows.emplace(row, row + picture.width);
    }
    return rows.size();
  };
  CHECK(lit_rows({"--fault", "s100.49=0"}) > 30);
  CHECK(lit_rows({"--cut", "s100.49"}) > 30);
  CHECK(lit_rows({"--fault", "IC1-11=1"}) > 30);
  CHECK(lit_rows({"--fault", "s100.49=0", "--set", "vti.power_on=blanking"}) == 0);
}

TEST_CASE("A stuck RAM bit is wrong in every word of its own chip, and in no other") {
  // The byte at 0C10 and then 0D10 is set to 00, read back, and stored at 3000 and 3001.
  const Arguments run = running({0xAF, 0x32, 0x10, 0x0C, 0x32, 0x10, 0x0D, 0x3A, 0x10, 0x0C,
                                 0x32, 0x00, 0x30, 0x3A, 0x10, 0x0D, 0x32, 0x01, 0x30, 0x76}) +
                        Arguments{"--for", "200us", "--dump", "3000:2=-"};
  // By PolyMorphic's CPU test, IC22 has the low half of 0C00-0CFF, and IC23 the high half of 0D00.
  CHECK(output_of(run + Arguments{"--fault", "cpu.ic22.bit1=1"}) == bytes_of({0x02, 0x00}));
  CHECK(output_of(run + Arguments{"--fault", "cpu.ic23.bit3=1"}) == bytes_of({0x00, 0x80}));
  CHECK(output_of(run + Arguments{"--fault", "cpu.ic23.bit3=0"}) == bytes_of({0x00, 0x00}));
  require_refusal({"run", "--for", "1ms", "--fault", "cpu.ic22.bit1=open"}, {"not open"});
}

TEST_CASE("A bridge is a fault too, and a low wins it") {
  CHECK(levels_with("IC15-2=IC15-3", {"IC15-3"}) == "low");
}

}  // namespace scope88::test
