// The H88 with programs of our own, and the instruments on it.
#include <nlohmann/json.hpp>
#include <sstream>

#include "sysc/checks/h88/h88_checks.hpp"
#include "tb/support/tapes.hpp"

namespace scope88::test {
namespace {

Arguments on_h88(const std::vector<int>& code) {
  return running(code, "040.100") + Arguments{"--machine", "h88"};
}

Arguments own_rom(const std::string& entry) {
  const std::vector<std::uint8_t> rom = h88_checks::program(entry).rom(0, 0x800);
  return {"--machine", "h88", "--rom",
          "1=" + write_scratch(entry + ".bin", {rom.begin(), rom.end()})};
}

}  // namespace

TEST_CASE("An H88 with no ROM says which it needs and how to name it") {
  require_refusal({"run", "--machine", "h88"}, {"MTR-88", "444-40", "--rom 1=FILE"});
  const Result empty = program({"run", "--machine", "h88", "--rom", "1=none", "--for", "1ms"});
  CHECK(empty.status == 0);
  CHECK_THAT(empty.err, Catch::Contains("fetches from 0000, where the socket is empty"));
}

TEST_CASE("The H88 refuses what belongs to the Poly-88") {
  const Arguments run = Arguments{"run", "--for", "1ms"} + own_rom("idle");
  const std::string cas = write_scratch("t.cas", cas_holding("abc"));
  require_refusal(run + Arguments{"--screenshot", scratch("a.png")}, {"no VTI", "--screen-text"});
  require_refusal(run + Arguments{"--set", "cpu.phantom=pad-j"}, {"cpu.phantom", "H88"});
  require_refusal(run + Arguments{"--set", "ram.size=20K"}, {"16K, 32K, 48K or 56K"});
  require_refusal(run + Arguments{"--tape-in", cas}, {"t.cas", "tape convert"});
  require_refusal(run + Arguments{"--tape-out", scratch("u.cas")}, {"u.cas", ".h8t"});
  require_refusal(run + Arguments{"--load", write_scratch("a.bin", "a") + "@010.000"},
                  {"--rom 2="});
  require_refusal({"run", "--for", "1ms", "--tape-out", scratch("u.h8t")}, {"u.h8t", ".cas"});
  require_refusal(run + Arguments{"--wave", "-", "--trigger", "sweep:2"}, {"no VTI"});
  require_refusal(run + Arguments{"--wave", "-", "--signals", "fetch"}, {"another machine"});
  require_refusal({"machine", "--set", "cpu.sw501=20"}, {"--machine h88"});
  require_refusal({"view", "sweep", "--machine", "h88"}, {"Poly-88"});
}

TEST_CASE("A bad ROM from a named pipe is refused without a second read") {
  const Result result = run_tool(
      {"sh", "-c",
       R"(mkfifo "$1"; head -c 4096 /dev/zero >"$1" & exec timeout 20 "$0" run --rom "1=$1")",
       SCOPE88_BUILD "/scope88", scratch("rom")});
  CHECK(result.status == 2);
  CHECK_THAT(result.err, Catch::Contains("will not fit"));
}

TEST_CASE("A Heath tape goes straight into the H88's memory") {
  const std::string tape = write_scratch("program", heath_record_of("abc"));
  CHECK(output_of(Arguments{"run", "--for", "1ms", "--load", tape, "--dump", "040.100:3=-"} +
                  own_rom("idle")) == "abc");
}

TEST_CASE("The cycle log reads a Z80's cycles off its pins") {
  // LD SP,3000H; SET 0,(IX-2); OUT (360Q),A. A state is 500 ns.
  const std::string log =
      output_of(on_h88({0x31, 0x00, 0x30, 0xDD, 0xCB, 0xFE, 0xC6, 0xD3, 0xF0}) +
                Arguments{"--set", "cpu.clock=2MHz", "--for", "45us", "--cycles", "-"});
  CHECK_THAT(log,
             Catch::Contains("       15.250  fetch        2043     DD         4  SET 0,(IX-02H)\n"
                             "       17.250  fetch        2044     CB         4\n"
                             "       19.250  read         2045     FE         3\n"
                             "       20.750  read         2046     C6         5\n"
                             "       23.250  read         FFFD     FF         4\n"
                             "       25.250  write        FFFD     FF         3\n"
                             "       26.750  fetch        2047     D3         4  OUT (0F0H),A\n"
                             "       28.750  read         2048     F0         3\n"
                             "       30.250  output       FFF0     FF         4\n"
                             "       32.250  nmi          2049     00         5\n"
                             "       34.750  write        2FFF     20         3\n"));
}

TEST_CASE("The meter and triggers and compare work on the H88") {
  const auto readings = nlohmann::json::parse(
      output_of(Arguments{"measure", "cpu.z80.6", "cpu.int_n", "serial.ins8250.15", "--json"} +
                own_rom("chatters")));
  CHECK(readings[0]["frequency_hz"].get<double>() == Approx(12.288e6 / 6));
  CHECK(readings[1]["frequency_hz"].get<double>() == Approx(500).epsilon(0.01));
  CHECK(readings[2]["frequency_hz"].get<double>() == Approx(16 * 9600));

  const Arguments capture = {"run",       "--signals",         "cpu.int_n,cpu.iorq_n,cpu.m1_n",
                             "--trigger", "output:362Q",       "--from",
                             "100ms",     "--after",           "3ms",
                             "--wave",    scratch("board.vcd")};
  CHECK_THAT(program(capture + own_rom("ticks")).err, Catch::Contains("triggered at 101.0"));
  const Arguments compare = Arguments{"compare", scratch("board.vcd")} + own_rom("ticks");
  CHECK_THAT(output_of(compare), Catch::Contains("No divergence."));
  CHECK(program(compare + Arguments{"--fault", "cpu.int1_n=1"}).status == 1);
}

TEST_CASE("A Z80 trigger takes any form of a mnemonic and any moment of a cycle") {
  // LD SP,3000H; BIT 3,(IX-1); IN A,(362Q); HALT. A state is 500 ns, and the first fetch at 10.25
  // us.
  const Arguments run = on_h88({0x31, 0x00, 0x30, 0xDD, 0xCB, 0xFF, 0x5E, 0xDB, 0xF2, 0x76}) +
                        Arguments{"--set", "cpu.clock=2MHz", "--for", "1ms", "--wave", "-"};
  const auto fires = [&](const char* condition) {
    return program(run + Arguments{"--trigger", condition}).err;
  };
  CHECK_THAT(fires("cpu.instruction=bit 3,(ix+d)"), Catch::Contains("triggered at 22 us"));
  CHECK_THAT(fires("input:362Q & cpu.d=20"), Catch::Contains("triggered at 29.25 us"));
  CHECK_THAT(fires("fetch:2047 & fall:cpu.rfsh_n"), Catch::Contains("triggered at 26.25 us"));
  CHECK_THAT(fires("fetch:2047 & cpu.a=2048"), Catch::Contains("did not fire"));
}

TEST_CASE("The cycle log ends an instruction at a reset") {
  // NEG for ever. Resets fall on each state of it.
  std::string rom;
  while (rom.size() < 0x800) rom += "\xED\x44";
  std::string script;
  for (int state = 0; state < 8; ++state) {
    script += "wait " + std::to_string(20'000 + 500 * state) + "ns\nreset\n";
  }
  std::istringstream log(
      output_of({"run", "--machine", "h88", "--set", "cpu.clock=2MHz", "--rom",
                 "1=" + write_scratch("r.bin", rom), "--script",
                 write_scratch("s.txt", script + "wait 20us"), "--cycles", "-"}));
  int starts = 0;
  for (std::string line; std::getline(log, line);) {
    CHECK_THAT(line, !Catch::Contains("NOP"));
    starts += line.find("0000     ED         4  NEG") != std::string::npos;
  }
  CHECK(starts == 9);
}

TEST_CASE("Every pin of the H88's bus names its net") {
  std::map<std::string, std::string> nets;
  for (const auto& row :
       nlohmann::json::parse(output_of({"signals", "--machine", "h88", "--json"})))
    nets[row["name"]] = row["net"];
  CHECK(nets["serial.ins8250.14"] == "cpu.console_n");
  CHECK(nets["cassette.i8251.27"] == "cpu.d[0]");
}

TEST_CASE("A fault on the H88 fails the checks that depend on it") {
  for (const auto& [fault, check] : {std::pair{"cpu.z80.17=1", "trap-states"},
                                     {"cpu.z80.17=1", "trap-retn"},
                                     {"cpu.step_ei=0", "step-count"},
                                     {"cpu.step_ei=1", "step-fetches"},
                                     {"cpu.step_ret=0", "step-count"},
                                     {"cassette.wmc_n=0", "cassette-motors"},
                                     {"cpu.int2_n=open", "step-count"},
                                     {"serial.ins8250.9=0", "console-interrupt"},
                                     {"cassette.i8251.17=1", "cassette-rate"},
                                     {"cpu.wait_n=0", "tick-period"}}) {
    const Result result = program({"verify", "h88", "--json", "--fault", fault});
    CAPTURE(fault, result.err);
    int failed = 0;
    for (const auto& row : nlohmann::json::parse(result.out))
      failed += row["name"] == check && row["passed"] == false;
    CHECK(failed == 1);
  }
}

TEST_CASE("The H88 gives the same pins at both paces") {
  const std::string tape = write_scratch("t.h8t", heath_record_of("abc"));
  for (const auto& [entry, probes] : std::vector<std::pair<std::string, Arguments>>{
           {"chatters", {"*", "--for", "4ms"}},
           {"steps", {"*", "--for", "1ms"}},
           {"tapes",
            {"cassette.[c-w]*d,cassette.m*,cassette.rxrdy", "--for", "550ms", "--tape-in", tape}},
           {"talks", {"serial.?xd,cpu.int_n", "--for", "205ms", "--keys", "a"}}}) {
    const Arguments run = Arguments{"run", "--wave", "-", "--signals"} + probes + own_rom(entry);
    const std::string fast = output_of(run);
    CAPTURE(entry);
    CHECK(fast.size() > 500);
    CHECK((fast == output_of(run + Arguments{"--plain"})));
  }
}

TEST_CASE("sigrok reads on the console's line what the terminal shows") {
  const std::string screen =
      output_of(Arguments{"run", "--for", "30ms", "--screen-text", "-", "--signals", "serial.txd",
                          "--wave", scratch("line.vcd"), "--wave-format", "pulseview"} +
                own_rom("chatters"));
  const std::string heard = run_tool({"sigrok-cli", "-i", scratch("line.vcd"), "-P",
                                      "uart:rx=serial.txd:baudrate=9600", "-B", "uart=rx"})
                                .out;
  CHECK_THAT(heard, Catch::StartsWith(" !\"#$%&'()*+,-./0123456789"));
  CHECK_THAT(screen, Catch::StartsWith(heard));
}

TEST_CASE("The H88 warns of a lost key and a terminal at the wrong rate") {
  // This sets the console up and never reads it.
  const Arguments deaf =
      on_h88({0x3E, 0x83, 0xD3, 0xEB, 0x3E, 12, 0xD3, 0xE8, 0x3E, 3, 0xD3, 0xEB, 0x76});
  CHECK(program(deaf + Arguments{"--keys", "a", "--for", "330ms"}).err.empty());
  CHECK_THAT(program(deaf + Arguments{"--keys", "ab", "--for", "330ms"}).err,
             Catch::Contains("lost"));
  CHECK_THAT(
      program(Arguments{"run", "--for", "30ms", "--set", "serial.baud=19200"} + own_rom("chatters"))
          .err,
      Catch::Contains("framing"));
}

}  // namespace scope88::test
