// Files in the layouts that people have, and numbers and names as they type them. tb/inputs has the
// files. Each capture there holds IC15-1's wave: high for 4.8828 us in every 63.477 us.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "tb/support/mangling.hpp"

namespace scope88::test {
namespace {

using Catch::Contains;
using nlohmann::json;

std::string input(const std::string& name) { return source_path("tb/inputs/" + name); }

Arguments briefly() { return {"run", "--for", "1ms"}; }

// A vector and two wires of ours, under the names that a testbench would give them.
std::string simulators_dump() {
  output_of({"run", "--for", "3ms", "--signals", "s100.a,vti.sync_n,s100.psync", "--wave",
             scratch("own.vcd")});
  std::string text = contents_of(scratch("own.vcd"));
  for (const auto& [ours, theirs] : {std::pair{"module s100", "module tb"},
                                     {"module vti", "module tb"},
                                     {" a [15:0]", " addr [15:0]"},
                                     {" psync ", " clock "}})
    text = replaced(text, ours, theirs);
  return write_scratch("tb.vcd", text);
}

}  // namespace

TEST_CASE("A sound board agrees in every layout of capture") {
  for (const auto& [file, channel] : {std::pair{"blank-time-heading.csv", "CH2"},
                                      {"numbered-channels.csv", "2"},
                                      {"stated-rate.csv", "DIO 0"},
                                      {"unnamed-columns.csv", "Kanal B"},
                                      {"preamble-beside-data.csv", "CH1"},
                                      {"iso-times.csv", "CH1"},
                                      {"index-and-millivolts.csv", "CH1"},
                                      {"ascending-range.vcd", "tb.up[0]"},
                                      {"control.vcd", "tb.carry"},
                                      {"no-time-zero.vcd", "tb.carry"},
                                      {"vhdl-nine-levels.vcd", "tb.carry"},
                                      {"string-variable.vcd", "tb.carry"},
                                      {"wide-unused-vector.vcd", "tb.carry"},
                                      {"more-probes-than-bits.sr", "D0"}}) {
    CAPTURE(file);
    const json found = json::parse(
        output_of({"compare", input(file), "--json", "--map", std::string(channel) + "=IC15-1"}));
    REQUIRE(found.size() == 1);
    CHECK(found[0]["verdict"] == "agrees");
    CHECK(found[0]["channel"] == channel);
    CHECK(found[0]["edges"] >= 5);
  }
  require_refusal({"compare", input("not-sigrok.sal")}, {"Saleae", "CSV or VCD"});
}

TEST_CASE("compare lists a capture's channels, rate and length") {
  const json listed =
      json::parse(output_of({"compare", "--list", "--json", input("no-time-zero.vcd")}));
  CHECK(listed["channels"][0]["edges"] == 6);
  CHECK(listed["length_s"] == Approx(170e-6));
  CHECK_THAT(output_of({"compare", "--list", input("index-and-millivolts.csv")}),
             Contains("CH1") && Contains("0.2 to 3.6 V") && Contains("500 kHz"));
  CHECK_THAT(output_of({"compare", "--list", input("wide-unused-vector.vcd")}),
             Contains("tb.screen[8191:0]  8192 bits"));
}

TEST_CASE("compare maps a vector whole, and finds a signal without its card") {
  const std::string dump = simulators_dump();
  const Result result = program({"compare", dump, "--json", "--map", "addr=s100.a"});
  CHECK(result.status == 0);
  CHECK_THAT(result.err, Contains("'tb.sync_n' is taken for vti.sync_n") &&
                             Contains("not compared") && Contains("'tb.clock'"));
  std::map<std::string, std::string> signals;
  for (const json& channel : json::parse(result.out))
    signals[channel["channel"]] = channel["signal"];
  CHECK(signals.size() == 17);
  CHECK(signals["tb.addr[11]"] == "s100.a[11]");
  CHECK(json::parse(
            program({"compare", dump, "--json", "--map", "addr[15:8]=s100.do"}).out)[0]["signal"] ==
        "s100.do[0]");
  require_refusal({"compare", dump, "--map", "addr=s100.do"}, {"do not fit s100.do"});
  CHECK(
      program({"compare", dump, "--map", "addr=none", "--skip", "1ms", "--length", "1ms"}).status ==
      0);
}

TEST_CASE("compare asks for the ROM when only the program differs") {
  const std::string rom =
      "1=" + write_scratch("loop.bin", bytes_of({0x2A, 0x55, 0x2A, 0xC3, 0, 0}));
  output_of({"run", "--rom", rom, "--from", "100ms", "--for", "101ms", "--signals",
             "s100.psync,s100.a0,s100.phi2,IC15-1", "--wave", scratch("bus.vcd")});
  CHECK_THAT(program({"compare", scratch("bus.vcd")}).out, Contains("give its ROM with --rom"));
  output_of({"compare", scratch("bus.vcd"), "--rom", rom});
  CHECK_THAT(program({"compare", scratch("bus.vcd"), "--fault", "IC15-1=0"}).out,
             !Contains("--rom"));
}

TEST_CASE("Programs load from S-records and across sockets, and never from text in silence") {
  CHECK(output_of(briefly() + Arguments{"--load", input("program.s19"), "--dump", "2000:3=-"}) ==
        "\x3E\x2A\x76");
  CHECK(output_of(briefly() + Arguments{"--load", input("program.s19") + "@3000", "--dump",
                                        "3000:3=-"}) == "\x3E\x2A\x76");
  require_refusal(briefly() + Arguments{"--rom", "1=" + input("text-dump.txt")}, {"it is text"});
  require_refusal(briefly() + Arguments{"--load", input("text-dump.txt") + "@2000"},
                  {"it is text"});
  require_refusal({"cpu", "exercise", input("text-dump.txt")}, {"it is text"});
  const auto warning = [](const std::string& file) {
    const Result result = program(briefly() + Arguments{"--load", file});
    CHECK(result.status == 0);
    return result.err;
  };
  CHECK_THAT(warning(input("no-end-record.hex")), Contains("may be cut short"));
  CHECK_THAT(warning(write_scratch("note.txt", "Hello, world\n") + "@F800"),
             Contains("it is text"));

  const Arguments both =
      briefly() + Arguments{"--machine", "h88", "--rom", "1=" + input("two-sockets.bin")};
  CHECK(output_of(both + Arguments{"--dump", "0:1000=-"}) == contents_of(input("two-sockets.bin")));
  CHECK(program(both + Arguments{"--rom", "2=none"}).status == 2);
}

TEST_CASE("A script warns of a comment or single quotes in its text") {
  CHECK_THAT(program({"run", "--script", input("trailing-comment.txt")}).err,
             Contains(".txt:2") && Contains("includes the comment"));
  CHECK_THAT(program({"run", "--script", input("single-quotes.txt")}).err,
             Contains("includes the single quotes"));
}

TEST_CASE("Numbers are taken as people type them") {
  for (const auto& [typed, plain] : {std::pair{"vti.base=$F400", "vti.base=F400"},
                                     {"ram.size=16KiB", "ram.size=16K"},
                                     {"serial.frame=7-E-1", "serial.frame=7E1"},
                                     {"serial.char_delay=20msec", "serial.char_delay=20ms"},
                                     {"cpu.clock=1,8MHz", "cpu.clock=1.8MHz"},
                                     {"serial.baud=134,5", "serial.baud=134.5"}}) {
    CHECK(output_of({"machine", "poly88", "--set", typed}) ==
          output_of({"machine", "poly88", "--set", plain}));
  }
  require_refusal({"machine", "poly88", "--set", "cpu.clock=1,843MHz"}, {"decimal comma"});
}

TEST_CASE("Pins are taken as people write them, and a supply pin is called one") {
  for (const char* pin : {"IC15 pin 3", "U15-3", "ic 15 pin3", "vti.U15.3"})
    CHECK_THAT(output_of({"signals", pin}), Contains("vti.ic15.3"));
  for (const Arguments& broken :
       {Arguments{"--fault", "U15 pin 3=0"}, {"--cut", "U15-1"}, {"--cut", "cpu U8 pin 13"}})
    CHECK_THAT(output_of(Arguments{"measure", "IC15-3"} + broken), !Contains("toggling"));
  require_refusal({"measure", "U15-14"}, {"supply pin"});
  require_refusal({"diagnose", "--seen", "IC15 pin 14=high"}, {"supply pin"});
}

TEST_CASE("A tilde stands for the home folder where the shell leaves it") {
  setenv("HOME", scratch("").c_str(), 1);
  write_scratch("r.bin", "\x76\x01");
  output_of(briefly() +
            Arguments{"--rom", "1=~/r.bin", "--dump", "0:2=~/d.bin", "--cycles=~/c.txt"});
  CHECK(contents_of(scratch("d.bin")) == "\x76\x01");
  CHECK_THAT(contents_of(scratch("c.txt")), Contains("HLT"));
  std::filesystem::create_directory(scratch("deep"));
  write_scratch("vti.toml", output_of({"board", "vti"}));
  write_scratch("deep/m.toml", "format = 1\n[vti]\nboard = \"~/vti.toml\"\n[ram]\n");
  write_scratch("deep/s.txt", "load ~/r.bin@2000\nexpect memory 2000 76 01\n");
  output_of({"run", "--machine=~/deep/m.toml", "--script", "~/deep/s.txt", "--set",
             "vti.board=~/vti.toml"});
}

TEST_CASE("Control characters in names do not reach the terminal") {
  const std::string odd = "\x1B[2J\a\xC2\x9B";
  const std::string capture =
      write_scratch(odd + "\n.csv", "Time,a" + odd + ",b" + odd + "\n0,0,0\n1e-5,1,1\n2e-5,1,1\n");
  const std::string program_file = write_scratch(odd + ".hex", ":012000007669\n");
  for (const Arguments& command : {Arguments{"compare", capture},
                                   {"compare", capture, "--list"},
                                   {"compare", capture, "--list", "--json"},
                                   {"compare", capture, "--map", "a=IC15-1"},
                                   {"compare", capture, "--map", "a" + odd + "=IC15-1"},
                                   {"run", "--for", "1ms", "--load", program_file},
                                   {"tape", "info", program_file},
                                   {"run", "--machine", capture},
                                   {"view", "fetch", "--no-open", "-o", scratch(odd)}}) {
    const Result result = program(command);
    CAPTURE(command);
    CHECK((result.out + result.err).find_first_of("\x1B\a\x9B") == std::string::npos);
    CHECK_THAT(result.out + result.err, Contains("[2J") && !Contains("\n.csv"));
  }
}

}  // namespace scope88::test
