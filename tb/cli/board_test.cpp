// Board files, cuts and wires, as an owner uses them.
#include <nlohmann/json.hpp>

#include "models/base/strings.hpp"
#include "tb/support/mangling.hpp"
#include "tb/support/vcd.hpp"

namespace scope88::test {
namespace {

Arguments bare_phantom_machine() {
  return {"--machine", "poly88-phantom",  "--set", "cpu.memory_disable=false",
          "--set",     "cpu.phantom=none"};
}

Arguments phantom_by_hand() {
  return {"--cut", "cpu.HH", "--wire", "cpu.ic35.5=cpu.ic11.13", "--wire", "s100.67=cpu.ic35.15"};
}

std::map<std::string, nlohmann::json> listed_signals(const Arguments& arguments) {
  std::map<std::string, nlohmann::json> signals;
  for (const auto& signal :
       nlohmann::json::parse(output_of(Arguments{"signals", "--json"} + arguments))) {
    signals[signal["name"]] = signal;
  }
  return signals;
}

std::string measured_levels(const Arguments& arguments) {
  std::string text;
  for (const auto& pin : nlohmann::json::parse(output_of(
           Arguments{"measure", "--json", "--from", "1ms", "--for", "3ms"} + arguments))) {
    text += (text.empty() ? "" : " ") + pin["level"].get<std::string>();
  }
  return text;
}

}  // namespace

TEST_CASE("The printed board passes its check, and runs as the card does") {
  for (const std::string name : {"cpu", "vti", "cassette", "serial"}) {
    CHECK_THAT("\n" + output_of({"board"}), Catch::Contains("\n" + name + " "));
    CHECK_THAT(output_of({"board", "check", name}), Catch::EndsWith(" 0 faults\n"));
  }
  const std::string file = write_scratch("mine.toml", output_of({"board", "cpu"}));
  CHECK_THAT(output_of({"board", "check", file}), Catch::EndsWith(" 0 faults\n"));
  const Arguments run = {"run", "--for", "3ms", "--wave", "-", "--signals", "s100.*"};
  CHECK((output_of(run + Arguments{"--set", "cpu.board=" + file}) == output_of(run)));
  // In a machine file, its path is taken from that file's folder.
  output_of({"verify", "bus", "--machine",
             write_scratch("m.toml", "format = 1\n[cpu]\nboard = \"mine.toml\"")});
}

TEST_CASE("An owner's correction to the board file changes the card") {
  const std::string board = output_of({"board", "cpu"});
  const std::string swapped = write_scratch(
      "swapped.toml", replaced(replaced(replaced(board, "ic2.9 ic15.13", "ic2.x ic15.13"),
                                        "ic2.7 ic15.3", "ic2.9 ic15.3"),
                               "ic2.x", "ic2.7"));
  output_of({"board", "check", swapped});
  const Result result = program({"verify", "interrupts", "--set", "cpu.board=" + swapped});
  CHECK(result.status == 1);
  CHECK_THAT(result.out, Catch::Contains("fetches 0028, not fetches 0030"));
}

TEST_CASE("board check lists each mistake with its line, and a run refuses the file") {
  std::string board = output_of({"board", "cpu"});
  const auto place = [&](const char* text) {
    return "bad.toml:" + std::to_string(split(board.substr(0, board.find(text)), '\n').size()) +
           ": ";
  };
  board = replaced(replaced(board, "\"ic12.6 ic11.11", "\"ic12.6 ic11.11 ic10.7"),
                   "\"ic10.7 ic13.12", "\"ic13.12");
  board = replaced(replaced(board, "ic39.6 ic27.20", "ic39.6 ic27.25"), "74LS13\"", "74LS999\"");
  const std::string file = write_scratch("bad.toml", board);
  const Result result = program({"board", "check", file});
  CHECK(result.status == 1);
  CHECK_THAT(result.out,
             Catch::Contains(place("74LS999") + "ic1 is a '74LS999'") &&
                 Catch::Contains(place("ic27.25") + "there is no pin or pad 'ic27.25'") &&
                 Catch::Contains(place("ic11.11 ic10.7") + "two outputs are shorted together") &&
                 Catch::Contains("nothing drives the input ic27.20"));
  require_refusal({"run", "--for", "1ms", "--set", "cpu.board=" + file},
                  {place("74LS999"), "board check"});
  require_refusal({"board", "check", write_scratch("big.toml", std::string(300'000, '#'))},
                  {"big.toml", "256 KiB"});
  require_refusal({"run", "--for", "1ms", "--set",
                   "cpu.board=" + write_scratch("none.toml", "format = 1\n[parts]")},
                  {"none.toml", "one 8080A"});
  require_refusal(
      {"signals", "--set", "cpu.pint=true", "--set",
       "cpu.board=" + write_scratch("old.toml", replaced(output_of({"board", "cpu"}),
                                                         "true = { cuts = \"R\"", "# "))},
      {"old.toml", "[options.pint]"});
}

TEST_CASE("The phantom modification by hand does just what its two settings do") {
  const Arguments run = polex() + Arguments{"--for",  "130ms", "--from",    "110ms",
                                            "--wave", "-",     "--signals", "s100.*"};
  CHECK(
      (output_of(run + Arguments{"--set", "cpu.memory_disable=false", "--set", "cpu.phantom=none"} +
                 phantom_by_hand()) == output_of(run)));
  CHECK(output_of(Arguments{"machine", "--map"} + bare_phantom_machine() + phantom_by_hand()) ==
        output_of({"machine", "--map", "poly88-phantom"}));
  const Arguments verify = Arguments{"verify", "phantom"} + bare_phantom_machine();
  output_of(verify + phantom_by_hand());
  // The wire to pin 67 goes to pad S by mistake.
  Arguments wrong = phantom_by_hand();
  wrong.back() = "s100.67=cpu.pad_s";
  const Result result = program(verify + wrong);
  CHECK(result.status == 1);
  CHECK_THAT(result.out,
             Catch::Contains("neither pad J nor IC12 pin 6") && !Catch::Contains("Cut trace"));
}

TEST_CASE("Cuts, wires, faults and delays stand in a machine file, and are printed back") {
  const std::string file = write_scratch("m.toml", R"(format = 1
      delays = "typical"
      [cpu]
      cuts = ["HH"]
      wires = ["pad_hh=pad_h", "s100.67 = cpu.pad_j"]
      vi_jumpers = ["vi2", "vi5"]
      [vti]
      faults = ["IC15-3=0"]
      [ram]
      base = "0000"
      phantom = "low")");
  output_of({"verify", "phantom", "--machine", file});
  CHECK(measured_levels({"--machine", file, "IC15-3", "s100.67"}) == "low toggling");
  const std::string printed = output_of({"machine", file});
  CHECK_THAT(printed,
             Catch::Contains("\"cpu.pad_hh=cpu.pad_h\"") && Catch::Contains("\"vi2,vi5\""));
  CHECK(output_of({"machine", write_scratch("again.toml", printed)}) == printed);
  require_refusal({"signals", "--machine",
                   write_scratch("bad.toml", "format = 1\n[cpu]\ncuts = [\n\"HH\",\n\"QQ\"]")},
                  {"bad.toml:5", "cpu.QQ"});
}

TEST_CASE("A script cuts, wires and adds delays at its times") {
  const std::string script = write_scratch("s.txt",
                                           "wait 1ms\ncut cpu.F\nwait 1ms\nwire s100.24 = "
                                           "cpu.pad_f1 # mended\nwait 1ms\ndelays max\nwait 1ms");
  output_of(
      {"run", "--script", script, "--wave", scratch("w.vcd"), "--signals", "s100.phi2,cpu.phi2"});
  const auto waves = read_vcd(scratch("w.vcd"));
  const History& bus = waves.at("s100.phi2");
  const auto lag_after = [&](std::int64_t time) {
    const auto edge = waves.at("cpu.phi2").upper_bound(time);
    return bus.lower_bound(edge->first)->first - edge->first;
  };
  CHECK(bus.at(1'000'000'000) == "z");
  CHECK(bus.upper_bound(1'000'000'000)->first == 2'000'000'000);
  CHECK(lag_after(2'500'000'000) == 0);
  CHECK(lag_after(3'500'000'000) >= 27'000);
  require_refusal({"run", "--script", write_scratch("bad.txt", "wait 1s\ncut cpu.ic99.1")},
                  {"bad.txt:2", "cpu.ic99.1"});
}

TEST_CASE("The VTI's clock is whatever is wired to pin 49") {
  const auto sweep_rate = [](const Arguments& changes) {
    return nlohmann::json::parse(
        output_of(Arguments{"measure", "IC2-15", "--json", "--from", "1ms", "--for", "5ms"} +
                  changes))[0]["frequency_hz"];
  };
  // As on the photographed board, and then from the baud clock's divider.
  CHECK(sweep_rate({"--cut", "cpu.ic8.13", "--wire", "cpu.ic8.13=cpu.ic9.5", "--wire",
                    "cpu.ic9.6=s100.49"}) == Approx(1.8432e6 / 117));
  CHECK(sweep_rate({"--cut", "cpu.ic8.13", "--wire", "cpu.half_clock=s100.49"}) ==
        Approx(1.8432e6 / 234));
  CHECK(sweep_rate({"--cut", "s100.49", "--wire", "cpu.half_clock=s100.49"}) ==
        Approx(1.8432e6 / 234));
  CHECK(measured_levels({"IC1-14", "--fault", "cpu.ic8.14=0"}) == "low");
}

TEST_CASE("A stuck pin of the CPU card holds its net, and an open one leaves it") {
  const Arguments pins = {"cpu.ic14.19", "cpu.ic3.10", "s100.psync", "--fault"};
  CHECK(measured_levels(pins + Arguments{"cpu.ic3.10=open"}) == "toggling high high");
  CHECK(measured_levels(pins + Arguments{"cpu.ic3.9=0"}) == "toggling toggling low");
  CHECK(measured_levels(pins + Arguments{"cpu.ic3.10=0"}) == "low low low");
  // Jumper F joins pins 24 and 49.
  CHECK(measured_levels({"s100.49", "cpu.ic8.13", "--fault", "s100.24=1"}) == "high high");
  // MVI A,0FFh; STA 0C00h; HLT
  CHECK(output_of(running({0x3E, 0xFF, 0x32, 0x00, 0x0C, 0x76}) +
                  Arguments{"--for", "1ms", "--dump", "0C00:1=-", "--cut", "cpu.ic22.16"}) ==
        "\xF0");
}

TEST_CASE("A capture's channel can be named for its bus pin") {
  output_of({"run", "--from", "100ms", "--for", "101ms", "--signals", "s100.76", "--wave",
             scratch("w.vcd")});
  const std::string capture =
      write_scratch("c.vcd", replaced(contents_of(scratch("w.vcd")), "psync", "76"));
  CHECK(nlohmann::json::parse(output_of({"compare", capture, "--json"}))[0]["signal"] ==
        "s100.psync");
}

TEST_CASE("The report names the cuts, wires and delays that it was made with") {
  CHECK_THAT(output_of({"verify", "bus", "--report", "-", "--delays", "max", "--cut", "cpu.K"}),
             Catch::Contains("<code>cpu.K</code>") && Catch::Contains("<code>max</code>"));
}

TEST_CASE("A board file that has the phantom wire is judged as it is wired") {
  const Arguments verify =
      Arguments{"verify", "phantom",          "--machine", "poly88-phantom",
                "--set",  "cpu.phantom=none", "--set"} +
      Arguments{"cpu.board=" +
                write_scratch("own.toml", replaced(output_of({"board", "cpu"}), "\"pad_j ic36.4",
                                                   "\"pad_j s100.67 ic36.4"))};
  output_of(verify + Arguments{"cpu-card"});
  CHECK_THAT(program(verify + Arguments{"--set", "ram.phantom_writes=false"}).out,
             Catch::Contains("must block writes") && !Catch::Contains("Nothing drives"));
}

TEST_CASE("verify phantom names a second wire on pin 67, or a cut one") {
  const Arguments verify = {"verify", "phantom", "--machine", "poly88-phantom"};
  CHECK_THAT(program(verify + Arguments{"--wire", "s100.67=cpu.ic12.6"}).out,
             Catch::Contains("more than one source") &&
                 Catch::Contains("  cpu.ic12.6 and cpu.ic35.15 drive") &&
                 !Catch::Contains("Two cards share"));
  CHECK_THAT(program(verify + Arguments{"--cut", "s100.67"}).out,
             Catch::Contains("Nothing drives pin 67"));
}

TEST_CASE("A CPU card's misspelt option or doubled socket is not passed over") {
  const std::string file = write_scratch(
      "b.toml",
      replaced(replaced(output_of({"board", "cpu"}), "options.revision", "options.revison"),
               "socket = 3", "socket = 2"));
  const Result checked = program({"board", "check", file});
  CHECK(checked.status == 1);
  CHECK_THAT(checked.out, Catch::Contains("did you mean revision=0?") &&
                              Catch::Contains("two ROMs are socket 2"));
  CHECK_THAT(program({"signals", "--set", "cpu.board=" + file}).err,
             Catch::Contains("no '0' under [options.revision]"));
}

TEST_CASE("A chip whose select is lifted is not said to answer") {
  CHECK_THAT(output_of({"machine", "--map", "--cut", "cpu.ic27.20", "--cut", "cpu.ic28.11"}),
             Catch::Contains("0000-03FF  cpu no chip") && !Catch::Contains("USART"));
  CHECK_THAT(program({"run", "--for", "20us", "--cut", "cpu.ic27.20"}).err,
             Catch::Contains("selects no chip"));
  const Result dead = program({"machine", "--map", "--wire", "cpu.pad_d=gnd"});
  CHECK((dead.status == 1 && dead.err.find("has no map") != std::string::npos));
}

TEST_CASE("A bus pin that no card uses can be broken, wired and probed") {
  CHECK(measured_levels({"s100.18", "--fault", "s100.18=0"}) == "low");
  CHECK(measured_levels({"s100.18", "--wire", "s100.18=s100.psync"}) == "toggling");
}

TEST_CASE("Loading and dumping go by the card's wiring") {
  const std::string bytes = write_scratch("b.bin", "scope");
  const Arguments moved = {
      "run", "--for", "1us", "--cut", "cpu.J", "--wire", "cpu.pad_j=cpu.ic35.13"};
  CHECK(output_of(moved + Arguments{"--load", bytes + "@4C00", "--dump", "4E00:5=-"}) == "scope");
  require_refusal(moved + Arguments{"--load", bytes + "@4000"}, {"no RAM at 4000"});
}

TEST_CASE("Wires that short outputs are warned of, and a loop is reported and ends") {
  const auto warnings = [](const Arguments& changes) {
    const Result result = program(Arguments{"run", "--for", "1ms"} + changes);
    CHECK(result.status == 0);
    return result.err;
  };
  CHECK_THAT(warnings({"--wire", "cpu.pad_j=cpu.pad_r"}),
             Catch::Contains("two outputs are shorted together, cpu.ic35.15 and cpu.ic35.14"));
  // The jumper is fitted, but the trace is not cut.
  CHECK_THAT(warnings({"--wire", "cpu.pad_hh=cpu.pad_h"}),
             Catch::Contains("cpu.ic11.13 is shorted to ground"));
  CHECK_THAT(warnings({"--wire", "s100.a0=s100.a1"}),
             Catch::Contains("cpu.ic3.3 and cpu.ic4.7 drive one net both ways"));
  CHECK_THAT(warnings({"--cut", "IC12-6"}), Catch::Contains("the CPU card's pin is 'cpu.ic12.6'"));
  // The RAM card pulls PRDY low for its own addresses, which takes the address away again.
  CHECK_THAT(warnings({"--set", "ram.wait_states=1", "--cut", "s100.a13", "--wire",
                       "s100.a13=s100.prdy", "--rom", "1=none", "--start", "2000"}),
             Catch::Contains("a loop through the cpu card and another oscillates"));
  // The spare inverter's five neighbours are in no loop.
  for (const char* delays : {"none", "typical"}) {
    const std::string text = warnings({"--wire", "cpu.ic12.12=cpu.ic12.13", "--delays", delays});
    CHECK_THAT(text, Catch::Contains("the loop through cpu.ic12.12 oscillates"));
    CHECK(text.find("oscillates") == text.rfind("oscillates"));
  }
}

TEST_CASE("A cut or a wire that names no pin is refused") {
  const auto refused = [](const Arguments& changes, const Arguments& fragments) {
    require_refusal(Arguments{"run", "--for", "1ms"} + changes, Arguments{changes[0]} + fragments);
  };
  refused({"--cut", "cpu.HX"}, {"no trace 'cpu.HX'", "cpu.HH"});
  refused({"--cut", "HH"}, {"cpu.hh"});
  refused({"--cut", "cpu.pad_j"}, {"does not say where to cut"});
  refused({"--cut", "cpu.ic35.17"}, {"74LS138, with pins 1 to 16"});
  refused({"--cut", "cpu.ic35.16"}, {"+5 V supply pin"});
  refused({"--wire", "cpu.pad_j"}, {"A=B"});
  refused({"--wire", "cpu.pad_j=s100.101"}, {"pins 1 to 100"});
  refused({"--wire", "cpu.pad_j=s100.a"}, {"no single bus line"});
  refused({"--wire", "cpu.pad_j=s100.2"}, {"+16 V"});
  refused({"--wire", "ic35.5=cpu.pad_h"}, {"'cpu.ic35.5'"});
  refused({"--wire", "cpu.pad_hh=+5v"}, {"joins +5 V to ground"});
  refused({"--wire", "cpu.HH=cpu.pad_h"}, {"cpu.pad_hh or gnd"});
  refused({"--fault", "cpu.hold=open"}, {"cannot be open"});
  refused({"--fault", "IC35-5=0"}, {"did you mean cpu.ic35.5?"});
  require_refusal({"machine", "--cut", "bogus"}, {"--cut", "bogus"});
  refused({"--delays", "slow"}, {"typical, max or none"});
  require_refusal({"signals", "--machine", "h88", "--delays", "max"}, {"no board file"});
}

TEST_CASE("signals lists every signal pin of the card with its net and evidence") {
  const auto signals = listed_signals({"--set", "cpu.revision=F"});
  std::map<std::string, int> pins;
  for (const auto& [name, signal] : signals) {
    if (name.rfind("cpu.ic", 0) != 0) continue;
    ++pins[name.substr(0, name.rfind('.'))];
    CAPTURE(name);
    CHECK(!signal["net"].get<std::string>().empty());
  }
  // 38 chips and two sockets. The 8080 has four supply pins, a 2708 four, and TTL two.
  CHECK(pins.size() == 40);
  CHECK((pins["cpu.ic14"] == 36 && pins["cpu.ic27"] == 20 && pins["cpu.ic35"] == 14 &&
         pins["cpu.ic12"] == 12));
  CHECK(signals.at("cpu.ic35.15")["net"] == signals.at("cpu.pad_j")["net"]);
  CHECK(signals.at("cpu.ic8.13")["net"] == "s100.clock");
  CHECK(signals.at("cpu.ic30.6")["evidence"] == "traced");
  CHECK(signals.at("cpu.ic21.4")["evidence"] == "traced");
  CHECK(signals.at("cpu.ic27.9")["evidence"] == "datasheet");
  const auto revision_0 = listed_signals({"cpu.ic30.6", "cpu.ic14.4", "s100.97"});
  CHECK(revision_0.at("cpu.ic30.6")["evidence"] == "inferred");
  CHECK(revision_0.at("cpu.ic30.6")["net"] == revision_0.at("cpu.ic14.4")["net"]);
  CHECK(revision_0.count("s100.swo_n") == 1);
  require_refusal({"signals", "cpu.ic14.20"}, {"+5 V supply pin"});
}

}  // namespace scope88::test
