// A green `verify` must mean that the machine works.
#include <nlohmann/json.hpp>
#include <set>

#include "models/base/strings.hpp"
#include "sysc/machines/machine_file.hpp"
#include "tb/support/mangling.hpp"
#include "tb/support/screenshot.hpp"

namespace scope88::test {
namespace {

using Catch::Contains;

Arguments set(std::string_view settings) {
  Arguments options;
  for (const std::string_view setting : words(settings))
    options = options + Arguments{"--set", std::string(setting)};
  return options;
}

// Its summary on one line, after requiring that it fails and that each failure has advice.
std::string failure_of(const Arguments& verify) {
  CAPTURE(verify);
  for (const auto& row : nlohmann::json::parse(program(verify + Arguments{"--json"}).out)) {
    CAPTURE(row);
    CHECK(row["passed"] == row["advice"].get<std::string>().empty());
  }
  const Result result = program(verify + Arguments{"--brief"});
  CHECK(result.status == 1);
  std::string text;
  for (const std::string_view line : split(result.out, '\n'))
    text += std::string(trimmed(line)) + " ";
  return text;
}

const std::string Payload = bytes_of({0x00, 0xFF, 0x5A, 0x3C});

bool loads(const Arguments& run, const std::string& keys, const std::string& tape) {
  const std::string path = scratch(tape);
  if (!std::filesystem::exists(path))
    output_of({"tape", "convert", write_scratch("T.bin", Payload) + "@20C0", path});
  return program(run + Arguments{"--keys", keys, "--tape-in", path, "--for",
                                 keys[0] == 'P' ? "1.1s" : "2.4s", "--dump", "20C0:4=-"})
             .out == Payload;
}

// With every block lit, the picture must be an upright box of 240 sweeps, with a dark edge.
bool shows_a_picture(const Arguments& options) {
  const std::string rom =
      bytes_of({0x21, 0, 0xF8, 0x36, 0, 0x23, 0x7C, 0xFE, 0xFC, 0xC2, 3, 0, 0xC3, 12, 0});
  if (program(Arguments{"run", "--rom", "1=" + write_scratch("lit.bin", rom), "--for", "120ms",
                        "--screenshot", scratch("tv.png")} +
              options)
          .status != 0) {
    return false;
  }
  const Picture picture = read_png(scratch("tv.png"));
  std::map<std::vector<bool>, int> rows;
  for (int y = 0; y < picture.height; ++y) {
    std::vector<bool> row;
    row.reserve(static_cast<std::size_t>(picture.width));
    for (int x = 0; x < picture.width; ++x) row.push_back(picture.at(x, y) > 127);
    if (row.front() || row.back()) return false;
    ++rows[row];
  }
  return rows.size() == 2 && rows.rbegin()->second == 240;
}

// These two go by the makers' own monitors, which `verify` never runs.
bool poly88_works(const std::string& settings) {
  const Arguments run = monitor() + set(settings);
  const auto switch_allows = [&](const std::string& other) {
    return settings != "cassette.format=" + other;
  };
  return shows_a_picture(set(settings)) &&
         starts_with(
             program(run + Arguments{"--keys", R"(\x1a)", "--for", "300ms", "--screen-text", "-"})
                 .out,
             "PC") &&
         (!switch_allows("byte") || loads(run, R"(PT\r)", "t.cas")) &&
         (!switch_allows("polyphase") || loads(run, R"(BT\r)", "t.cas"));
}

bool h88_works(const std::string& settings) {
  const Arguments run = mtr88() + set(settings);
  const std::string screen =
      program(run + Arguments{"--keys", "S", "--for", "500ms", "--screen-text", "-"}).out;
  return screen.find("H: Substitute") != std::string::npos && loads(run, R"(L\r)", "t.h8t");
}

// Each of `tries` is one or more settings. Between them they must name every setting of `machine`.
void require_no_false_pass(const std::string& machine, const Arguments& tries,
                           bool (*works)(const std::string&), std::size_t least_broken) {
  REQUIRE(works(""));
  std::set<std::string> untried;
  Description full = describe_machine(machine);
  if (!full.h88) add_card(full, "card", "");
  for (const ShownSetting& setting : show_settings(full))
    untried.insert(setting.table + "." + setting.key);
  std::size_t broken = 0;
  for (const std::string& settings : tries) {
    for (const std::string_view setting : words(settings))
      untried.erase(std::string(setting.substr(0, setting.find('='))));
    if (works(settings)) continue;
    ++broken;
    CAPTURE(settings);
    CHECK(program(Arguments{"verify", "machine", "--machine", machine} + set(settings)).status !=
          0);
  }
  CAPTURE(untried);
  CHECK(untried.empty());
  CHECK(broken >= least_broken);
}

Arguments each_value(const std::vector<std::pair<std::string, std::string>>& settings) {
  Arguments tries;
  for (const auto& [key, values] : settings) {
    for (const std::string_view value : words(values))
      tries.push_back(key + "=" + std::string(value));
  }
  return tries;
}

std::string board_with(const std::string& card, const std::string& good, const std::string& bad) {
  return write_scratch(card + ".toml", replaced(output_of({"board", card}), good, bad));
}

}  // namespace

TEST_CASE("verify fails a machine that does not work, and names what to change") {
  CHECK_THAT(failure_of(Arguments{"verify", "video"} + set("cpu.clock=1.6MHz")),
             Contains("it tears") && Contains("(cpu.clock=1.8432MHz)"));
  CHECK_THAT(failure_of(Arguments{"verify"} + set("cpu.jumper_k=false cpu.rtc=false")),
             Contains("tape-byte") && Contains("Fit jumper K") && Contains("Jumper pad A"));
  for (const auto& [settings, advice] : std::vector<std::pair<std::string, std::string>>{
           {"cassette.byte_trimmer=1ms", "Turn R27"},
           {"cassette.polyphase_trimmer=150us", "Turn R26"},
           {"cassette.invert=true", "JMP2 inverts"},
           {"vti.key_interrupt=vi7", "Move the VTI's JMP2 to VI2"},
           {"cpu.vi_jumpers=vi5", "VI2 ends at an open pad"},
           {"cpu.pint=true", "Restore trace R"},
           {"cpu.clock=2.25MHz", "Move JMP1 to divide by 14"},
           {"cpu.clock=100kHz", "Fit a crystal"},
           {"vti.pos=16us", "turn POS"},
           {"vti.dot_clock=12MHz", "turn WIDTH"},
           {"vti.base=E800", "address switches"},
           {"vti.errata=ic19", "IC29's pin 8 to 9"},
           {"vti.errata=ic29", "IC19's pin 1 to IC6's pin 9"},
           {"cpu.base=E000", "(ram.base=0000)"},
           {"ram.base=4000", "(ram.base=2000)"},
           {"faults=s100.xrdy=0", "suspect the fault s100.xrdy=0"}}) {
    CHECK_THAT(failure_of(Arguments{"verify", "machine"} + set(settings)), Contains(advice));
  }
  CHECK_THAT(
      failure_of(Arguments{"verify", "--machine", "h88"} + set("serial.baud=4800 cpu.sw501=40")),
      Contains("(cpu.sw501=60)") && Contains("serial.baud=19200"));
}

TEST_CASE("A machine that is not meant for the monitor is not held to its list") {
  const Arguments older =
      set("vti.base=E800 cpu.jumper_k=false cpu.rtc=false vti.key_interrupt=vi0");
  CHECK_THAT(output_of(Arguments{"verify", "machine"} + older + set("cpu.monitor=false")),
             Contains("A Polyphase tape loads") && Contains("cpu.monitor is false"));
  output_of(Arguments{"verify", "--machine", "vti-1977"} +
            set("cpu.pint=true vti.key_interrupt=pint"));
  CHECK_THAT(failure_of(Arguments{"verify", "machine", "--machine", "vti-1977"} +
                        set("vti.key_interrupt=pint")),
             Contains("JMP2 is on PINT"));
}

TEST_CASE("verify cpu-card judges the modifications that the user has made") {
  const Arguments verify = {"verify", "cpu-card"};
  output_of(verify + set("cpu.sinta=true cpu.pint=true cpu.base=8000 cpu.mains=50Hz cpu.rtc=false "
                         "cpu.jumper_k=false"));
  output_of(verify + Arguments{"--machine", "poly88-phantom"} + set("cpu.revision=F"));
  CHECK_THAT(
      failure_of(verify + Arguments{"--machine", "poly88-phantom"} + set("cpu.phantom=ic12-6")),
      Contains("own-banks") && Contains("Move the jumper to pad J"));
  CHECK_THAT(failure_of(verify + Arguments{"--cut", "cpu.HH"}), Contains("must go to pad H"));
  CHECK_THAT(failure_of(verify + Arguments{"--cut", "cpu.R"}), Contains("own-pint-absent"));
}

TEST_CASE("No wrong setting of a Poly-88 passes verify and yet does not work") {
  const std::string example = source_path("docs/example/");
  const Arguments tries =
      each_value({{"cpu.clock", "1kHz 1MHz 1.66MHz 1.68MHz 2.1MHz 2.2MHz 3MHz"},
                  {"cpu.mains", "50Hz"},
                  {"cpu.revision", "F"},
                  {"cpu.base", "8000 E000"},
                  {"cpu.memory_disable", "true"},
                  {"cpu.phantom", "pad-j ic12-6"},
                  {"cpu.jumper_k", "false"},
                  {"cpu.rtc", "false"},
                  {"cpu.sinta", "true"},
                  {"cpu.pint", "true"},
                  {"cpu.vi_jumpers", "none vi2 vi3"},
                  {"cpu.monitor", "false"},
                  {"cpu.free_run", "true"},
                  {"cpu.board", board_with("cpu", "socket = 1", "socket = 2")},
                  {"vti.base", "F400"},
                  {"vti.columns", "32"},
                  {"vti.divide", "14"},
                  {"vti.pos", "100ns 7.5us 7.8us 14.4us 14.6us 1ms"},
                  {"vti.dot_clock", "1MHz 12.5MHz 12.7MHz 85MHz"},
                  {"vti.key_interrupt", "vi0 vi1 vi3 vi7 pint none"},
                  {"vti.key_strobe", "positive"},
                  {"vti.font", write_scratch("blank.bin", std::string(2048, '\0'))},
                  {"vti.character_rom", "6574"},
                  {"vti.errata", "ic19 ic29"},
                  {"vti.power_on", "blanking"},
                  {"vti.board", board_with("vti", "rates = \"dot_clock\"", "rates = \"9MHz\"")},
                  {"ram.base", "4000"},
                  {"ram.size", "100"},
                  {"ram.wait_states", "255"},
                  {"ram.ready_line", "xrdy"},
                  {"ram.phantom", "low high"},
                  {"ram.phantom_writes", "false"},
                  {"ram.access_time", "5us"},
                  {"cassette.format", "byte polyphase"},
                  {"cassette.invert", "true"},
                  {"cassette.invert_write", "true"},
                  {"cassette.byte_trimmer", "80us 207us 210us 415us 418us 2ms"},
                  {"cassette.polyphase_trimmer", "70us 207us 210us 415us 418us 2ms"},
                  {"cassette.board", board_with("cassette", "address gnd", "address +5v")},
                  {"serial.baud", "7"},
                  {"serial.frame", "5O2"},
                  {"serial.char_delay", "9s"},
                  {"serial.line_delay", "9s"},
                  {"serial.board", board_with("serial", "selected_n ds_n", "selected_n pad_0")}}) +
      Arguments{
          "cpu.phantom=ic12-6 ram.phantom=high", "cpu.phantom=pad-j ram.phantom=high",
          "card.board=" + example + "lamp_card.toml card.omit=u9 card.parts=u9=7400 card.roms=u9=x",
          "card.verilog=" + example +
              "lamp_card.sv card.top=x card.clocks=x=1MHz card.inputs=x=1 card.tv=false"};
  require_no_false_pass("poly88", tries, poly88_works, 35);
}

TEST_CASE("No wrong setting of an H88 passes verify and yet does not work") {
  require_no_false_pass("h88",
                        each_value({{"cpu.clock", "10kHz 4MHz"},
                                    {"cpu.sw501", "00 E0"},
                                    {"ram.size", "16K"},
                                    {"cassette.hold", "10ms"},
                                    {"serial.baud", "1200 9000 19200"},
                                    {"serial.frame", "5N1 7E1 8E2"},
                                    {"serial.char_delay", "50ms"},
                                    {"serial.line_delay", "50ms"}}),
                        h88_works, 5);
}

TEST_CASE("verify machine fails an open address pin in any RAM chip, and garbled text") {
  for (const auto& [fault, row] : {std::pair{"cpu.ic21.17=open", "holds-cpu"},
                                   {"cpu.ic23.17=open", "holds-cpu"},
                                   {"vti.ic40.19=0", "tv-text"},
                                   {"vti.ic16.11=0", "tv-text"}}) {
    const Result result = program({"verify", "machine", "--brief", "--fault", fault});
    CAPTURE(fault);
    CHECK(result.status == 1);
    CHECK_THAT(result.out, Catch::Contains(row));
  }
}

TEST_CASE("Changes with no machine named describe one machine") {
  CHECK(program({"verify", "--brief", "--set", "ram.base=2000", "--set", "ram.phantom=none"})
            .status == 0);
}

}  // namespace scope88::test
