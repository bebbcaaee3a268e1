#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "models/base/signature.hpp"
#include "tb/support/harness.hpp"

namespace scope88::test {
namespace {

nlohmann::json measured(const Arguments& arguments) {
  return nlohmann::json::parse(output_of(Arguments{"measure", "--json"} + arguments));
}

}  // namespace

TEST_CASE("measure gives the sweep chain's rates at the manual's 2 MHz") {
  const auto pins = measured(
      {"IC15-1", "IC15-3", "IC12-14", "s100.rtc", "IC1-1", "IC1-3", "--machine", "vti-1977"});
  CHECK(pins[0]["frequency_hz"] == Approx(1 / 58.5e-6));
  CHECK(pins[0]["high_s"]["max"] == Approx(4.5e-6));
  // Seven white sweeps in each of 18 lines, and three in the last seven sweeps.
  CHECK(pins[1]["frequency_hz"] == Approx((18 * 7 + 3) / (277 * 58.5e-6)));
  CHECK(pins[2]["duty"] == Approx(270.0 / 277));
  // The mains does not fit a whole number of frames.
  CHECK((pins[3]["frequency_hz"] == Approx(60) && pins[3]["duty"] == Approx(0.5)));
  CHECK((pins[4]["level"] == "high" && pins[5]["level"] == "low" && pins[5]["frequency_hz"] == 0));
}

TEST_CASE("A constant high has the HP 5004A's published signatures") {
  Signature signature;
  for (int clocks = 1; clocks <= 65'536; ++clocks) {
    signature.clock(true);
    if (clocks == 16) CHECK(signature.text() == "UP73");
  }
  CHECK(signature.text() == "0001");
}

TEST_CASE("A free-running 8080's address lines have the published signatures") {
  // NOP everywhere: RAM and the VTI power up as 00.
  const std::string nops = write_scratch("nop.bin", std::string(0x400, '\0'));
  const std::string machine =
      write_scratch("free.toml", "format = 1\n[cpu]\n[ram]\nbase = 0\nsize = \"64K\"\n");
  std::string signatures;
  for (const auto& pin :
       measured({"s100.a", "--machine", machine, "--rom", "1=" + nops, "--rom", "2=" + nops,
                 "--rom", "3=" + nops, "--from", "1ms", "--sig-clock", "fall:s100.pdbin",
                 "--sig-start", "fall:s100.a15"})) {
    signatures += pin["signature"].get<std::string>() + " ";
  }
  CHECK(signatures ==
        "UUUU 5555 CCCC 7F7F 5H21 0AFA UPFH 52F8 HC89 2H70 HPP0 1293 HAP7 3C96 3827 755U ");
}

TEST_CASE("sigrok's signature decoder agrees with ours") {
  output_of({"run", "--for", "19ms", "--wave", scratch("p.vcd"), "--wave-format", "pulseview",
             "--signals", "s100.clock,IC12-14,IC15-3,IC2-12,vti.sync_n"});
  for (const auto& pin : measured({"IC15-3", "IC2-12", "vti.sync_n", "--signature"})) {
    const std::string decoder =
        "signature:start=vti.ic12.14:stop=vti.ic12.14:clk=s100.clock:start_edge=falling:stop_edge="
        "falling:clk_edge=falling:data=" +
        pin["signal"].get<std::string>();
    CHECK(run_tool({"sigrok-cli", "-i", scratch("p.vcd"), "-P", decoder, "-A", "signature=sig"})
              .out == "signature-1: " + pin["signature"].get<std::string>() + "\n");
  }
}

// Processor Technology's VDM-1 schematic shows that. The VTI's manual gives none of IC37's pins.
TEST_CASE("The character ROM has A0 on pin 15 and A1 on pin 16") {
  const auto pins = nlohmann::json::parse(output_of({"signals", "--json", "IC37-15", "IC37-16"}));
  CHECK((pins[0]["function"] == "A0" && pins[1]["function"] == "A1"));
  CHECK(pins[0]["evidence"] == "inferred");
}

TEST_CASE("signals lists every signal pin of the packages") {
  std::set<std::string> names;
  for (const auto& signal : nlohmann::json::parse(output_of({"signals", "--json"}))) {
    names.insert(signal["name"].get<std::string>());
  }
  const auto require_pins = [&](const std::string& card, const std::vector<int>& chips, int pins,
                                const std::set<int>& others) {
    for (const int chip : chips) {
      for (int pin = 1; pin <= pins; ++pin) {
        const std::string name = card + ".ic" + std::to_string(chip) + "." + std::to_string(pin);
        CAPTURE(name);
        CHECK(names.count(name) + others.count(pin) == 1);
      }
    }
  };
  // The others are supplies, timing parts, or not connected inside the package.
  require_pins("vti", {3, 4, 5, 7, 15, 16, 30, 31, 32, 42}, 14, {7, 14});
  require_pins("vti", {14}, 14, {3, 7, 11, 14});
  require_pins("vti", {1, 2, 6, 8, 9, 10, 11, 12, 13, 17, 18, 19, 20, 33, 36}, 16, {8, 16});
  require_pins("vti", {34}, 16, {6, 7, 8, 14, 15, 16});
  require_pins("vti", {40}, 20, {10, 20});
  require_pins("vti", {38, 39, 41}, 24, {12, 24});
  require_pins("cpu", {2, 17, 30}, 16, {8, 16});
  require_pins("cpu", {13}, 16, {8, 9, 13, 14, 15, 16});
  require_pins("cpu", {14}, 40, {2, 11, 20, 28});
  require_pins("cpu", {28}, 28, {4, 26});
}

TEST_CASE("A free run counts through every address, with the published signatures") {
  std::string signatures;
  // A NOP takes four clocks.
  double rate = 1'843'200.0 / 4;
  for (const auto& pin : measured({"--free-run", "s100.a"})) {
    signatures += pin["signature"].get<std::string>() + " ";
    CHECK(pin["clocked_frequency_hz"] == Approx(rate /= 2));
    // By the die-level traces, the fourth state of a NOP puts 00 and a register on the bus.
    CHECK(pin["frequency_hz"] == Approx(1'843'200.0 / 8));
  }
  CHECK(signatures ==
        "UUUU 5555 CCCC 7F7F 5H21 0AFA UPFH 52F8 HC89 2H70 HPP0 1293 HAP7 3C96 3827 755U ");

  // Each ROM and the RAM is selected for 1,024 fetches of a lap, and no port is.
  const auto selects =
      measured({"--free-run", "cpu.ic27.20", "cpu.ic25.20", "cpu.ic21.15", "cpu.ic28.11"});
  for (const std::size_t memory : {0U, 1U, 2U})
    CHECK(selects[memory]["clocked_frequency_hz"] == Approx(1'843'200.0 / 4 / 65'536));
  CHECK(selects[1]["frequency_hz"] == Approx(1'843'200.0 / 4 / 64));
  CHECK(selects[3]["signature"] == "0001");
  require_refusal({"verify", "--set", "cpu.free_run=true"}, {"cpu.free_run"});
}

TEST_CASE("measure gives the DC level that the datasheets allow") {
  const auto range = [](const std::string& signal) {
    const auto limits = measured({signal, "--for", "3frames"})[0]["volts_range"];
    return limits.is_null() ? "none"
                            : fmt::format("{:.2f} to {:.2f}", limits["min"].get<double>(),
                                          limits["max"].get<double>());
  };
  CHECK(range("cpu.-5v") == "-5.25 to -4.75");
  CHECK(range("VTI.+12V") == "11.40 to 12.60");
  // The 8224's phase 2 is at 9.4 V or more for five ninths of the time.
  CHECK_THAT(range("cpu.ic14.15"), Catch::StartsWith("5.22 to"));
  // TTL is under 0.5 V or over 2.4 V, and IC2-15 is high for one slot in 13.
  CHECK(range("IC2-15") == "0.18 to 0.87");
  CHECK(range("serial.line_txd") == "-15.00 to -3.00");
  CHECK(range("s100.55") == "none");
  CHECK(measured({"cpu.+5v"})[0]["level"] == "high");
}

}  // namespace scope88::test
