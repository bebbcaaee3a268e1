#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "tb/support/harness.hpp"

namespace scope88::test {
namespace {

std::string measured(const std::string& report, const std::string& name) {
  for (const auto& check : nlohmann::json::parse(report)) {
    if (check["name"] == name) return check["measured"];
  }
  return "there is no check " + name;
}

}  // namespace

TEST_CASE("verify passes on every preset") {
  CHECK_THAT(output_of({"verify"}), Catch::EndsWith(" passed, 0 failed\n"));
  output_of({"verify", "--machine", "vti-1977"});
  output_of({"verify", "--machine", "poly88-phantom", "--seed", "7"});
}

TEST_CASE("verify runs each suite only on its own kind of machine") {
  CHECK_THAT(output_of({"verify", "--machine", "h88"}), Catch::StartsWith("machine on h88") &&
                                                            Catch::Contains("h88 on h88") &&
                                                            !Catch::Contains("bus on"));
  output_of({"verify", "h88", "--set", "ram.size=56K", "--set", "cpu.sw501=340Q", "--seed", "7"});
  require_refusal({"verify", "video", "--machine", "h88"}, {"video", "Poly-88"});
  require_refusal({"verify", "h88", "--machine", "poly88"}, {"H88", "poly88"});
  // 4096 clocks at 4 MHz
  const Result fast = program({"verify", "h88", "--set", "cpu.clock=4MHz", "--json"});
  CHECK((fast.status == 1 && measured(fast.out, "tick-period") == "1.024 ms"));
}

// 9 x 13 or 9 x 14 clocks a sweep, and 277 sweeps a frame.
TEST_CASE("verify shows the machine's own times beside the manual's") {
  const std::string poly88 = output_of({"verify", "video", "--json"});
  CHECK(measured(poly88, "time-sweep") == "58.5 us at 2 MHz (Poly-88: 63.477 us)");
  CHECK(measured(poly88, "time-frame") == "16.205 ms at 2 MHz (Poly-88: 17.583 ms)");
  const std::string other = output_of({"verify", "video", "--json", "--set", "cpu.clock=2MHz",
                                       "--set", "vti.divide=14", "--set", "vti.columns=32"});
  CHECK(measured(other, "time-frame") == "16.205 ms at 2 MHz (this machine: 17.451 ms)");
}

TEST_CASE("A suite says what it changed, and each one that is left out says why") {
  const Arguments bare = {"--set", "cpu.jumper_k=false", "--set", "cpu.pint=true"};
  const std::string serial = output_of(Arguments{"verify", "serial"} + bare);
  CHECK_THAT(
      serial.substr(0, serial.find("Verdict")),
      Catch::Contains("some rows: cpu.jumper_k=true, cpu.pint=false") && Catch::Contains("no vti"));
  CHECK_THAT(output_of({"verify", "machine"}), !Catch::Contains("Changed"));

  const Result result = program(Arguments{"verify", "--brief", "--junit", scratch("j.xml")} + bare);
  CHECK_THAT(result.out,
             Catch::StartsWith("Suite") && Catch::Contains("interrupts: cpu.pint=true disables"));
  CHECK(std::count(result.out.begin(), result.out.end(), '\n') < 50);
  CHECK_THAT(contents_of(scratch("j.xml")), Catch::Contains("<skipped message=\"cpu.pint=true"));
  CHECK_THAT(program({"verify", "factory", "--json", "--set", "cpu.jumper_k=false"}).err,
             Catch::Contains("left out: the loopback rows"));
}

TEST_CASE("A row departs where the manual is wrong, and inferred rows are counted apart") {
  const auto rows = nlohmann::json::parse(output_of({"verify", "--json"}));
  std::map<std::string, nlohmann::json> by_name;
  std::map<std::string, int> counts;
  for (const auto& row : rows) {
    by_name[row["name"]] = row;
    CHECK((row["verdict"] == "DEPARTS") == !row["hardware"].get<std::string>().empty());
    ++counts[row["verdict"] == "DEPARTS"   ? "departs"
             : row["basis"] == "inference" ? "inferred"
                                           : "passed"];
  }
  for (const char* name : {"state-range", "write-strobe", "output-strobe", "halt-interrupt",
                           "halt-exit", "modem-outputs", "width-trimmer", "time-sweep-reset",
                           "clock-edge", "text-dots-64", "usart-at-0000"}) {
    CAPTURE(name);
    CHECK((by_name[name]["verdict"] == "DEPARTS" && by_name[name]["passed"] == true));
  }
  for (const char* name : {"fill-txempty", "hint-1-sent", "onboard-spared", "other-ram",
                           "onboard-interrupt", "no-contention"})
    CHECK(by_name[name]["basis"] == "inference");
  CHECK_THAT(output_of({"verify", "--brief"}),
             Catch::EndsWith(fmt::format(
                 "Counted apart: {} where the hardware departs from the manual, and {} resting "
                 "only on our inference\n{} passed, 0 failed\n",
                 counts["departs"], counts["inferred"], counts["passed"])));
}

TEST_CASE("verify fails when POS leaves no room for the last symbols") {
  const Result result = program({"verify", "video", "--set", "vti.pos=20us"});
  CHECK(result.status == 1);
  CHECK_THAT(result.out, Catch::Contains("check POS and WIDTH"));
}

TEST_CASE("verify bus passes on a modified and relocated card") {
  output_of({"verify", "bus", "--machine", "vti-1977", "--set", "cpu.sinta=true", "--set",
             "cpu.pint=true"});
}

TEST_CASE("The phantom matrix says what goes wrong with the manual's wiring") {
  const auto table =
      nlohmann::json::parse(output_of({"verify", "phantom", "--json"})).back()["table"];
  CHECK(table[3] ==
        Arguments{"low blocks reads and writes", "writes leak", "works", "RAM vanishes"});
  CHECK(table[5] ==
        Arguments{"high blocks reads and writes", "RAM vanishes", "RAM vanishes", "RAM vanishes"});
  CHECK(table[6] ==
        Arguments{"the same, on only the first 4K", "RAM vanishes", "RAM vanishes", "works"});
}

TEST_CASE("verify interrupts fails a keyboard whose VI pad is open") {
  output_of({"verify", "--set", "cpu.vi_jumpers=vi2"});
  const Result result = program(
      {"verify", "interrupts", "--set", "cpu.vi_jumpers=vi2", "--set", "vti.key_interrupt=vi5"});
  CHECK(result.status == 1);
  CHECK_THAT(result.out, Catch::Contains("VI5 ends at an open pad"));
}

TEST_CASE("verify phantom says what is wrong and which jumper to change") {
  const auto with = [](const Arguments& settings) {
    Arguments arguments = {"verify", "phantom", "--json"};
    for (const std::string& setting : settings) arguments = arguments + Arguments{"--set", setting};
    const Result result = program(arguments);
    std::string text = std::to_string(result.status);
    for (const auto& check : nlohmann::json::parse(result.out)) {
      if (check["passed"] == false)
        text += " " + check["name"].get<std::string>() + ": " + check["advice"].get<std::string>();
    }
    return text;
  };
  using Catch::Contains;
  const auto fails = Catch::StartsWith("1 ");
  CHECK(with({}) == "0");
  CHECK(with({"cpu.revision=F", "ram.wait_states=3"}) == "0");
  CHECK(with({"cpu.base=8000"}) == "0");
  // The manual's wiring suits an active-high card of the first 4K, and no large card.
  CHECK(with({"cpu.phantom=ic12-6", "ram.phantom=high", "ram.size=4K", "ram2.base=1000",
              "ram2.size=58K"}) == "0");
  CHECK_THAT(
      with({"cpu.phantom=ic12-6", "ram.phantom=high"}),
      fails && Contains("other-ram") && Contains("all of ram is off until the disable bit is set"));
  CHECK_THAT(with({"cpu.phantom=ic12-6"}),
             fails && Contains("takes the monitor's writes, and then it vanishes") &&
                 Contains("Move the jumper to pad J"));
  CHECK_THAT(with({"cpu.phantom=none"}),
             fails && Contains("bus-bank-spared") && Contains("Jumper bus pin 67 to pad J"));
  CHECK_THAT(with({"cpu.memory_disable=false"}),
             fails && Contains("bank-switch") && Contains("Cut trace HH"));
  CHECK_THAT(with({"ram.phantom_writes=false"}),
             fails && Contains("bus-bank-spared") && Contains("must block writes"));
  CHECK_THAT(with({"ram.base=2000", "ram.size=32K"}), fails && Contains("No RAM card covers"));
  CHECK_THAT(with({"ram2.size=4K"}), fails && Contains("no-contention"));
}

}  // namespace scope88::test
