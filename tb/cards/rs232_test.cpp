#include "tb/support/mangling.hpp"
#include "tb/support/terminal_program.hpp"
#include "tb/support/vcd.hpp"

namespace scope88::test {
namespace {

// Sets 9600 baud and `mode`, then sends back every character.
Arguments echo(int mode = 0x4E) {
  return running({0x3E, 0x1F, 0xD3, 4, 0x3E, mode, 0xD3, 1,  // set up
                  0x3E, 0x27, 0xD3, 1, 0xDB, 1,    0x2F, 0xE6, 3,   0xC2,
                  0x0C, 0x20, 0xDB, 0, 0xD3, 0,    0xC3, 0x0C, 0x20});
}

Arguments sending(const std::string& bytes) {
  return {"--serial-in", write_scratch("in", bytes), "--serial-out", "-"};
}

}  // namespace

TEST_CASE("Every byte goes round the RS-232 port") {
  std::string bytes;
  for (int value = 0; value < 256; ++value) bytes += static_cast<char>(value);
  CHECK(output_of(echo() + sending(bytes) + Arguments{"--for", "500ms"}) == bytes);
}

TEST_CASE("sigrok's UART decoder reads our TxD") {
  for (const auto& [mode, frame] : {std::pair{0x4E, "data_bits=8"},
                                    {0xFA, "data_bits=7:parity=even"},
                                    {0x96, "data_bits=6:parity=odd:stop_bits=1.5"}}) {
    const std::string wave = scratch("txd.vcd");
    output_of(echo(mode) + sending("1, 2?") +
              Arguments{"--for", "210ms", "--wave", wave, "--signals", "cpu.txd"});
    CHECK(run_tool({"sigrok-cli", "-I", "vcd:downsample=1000000", "-i", wave, "-P",
                    std::string("uart:rx=txd:baudrate=9600:format=hex:") + frame, "-A",
                    "uart=rx-data:rx-warnings:rx-parity-err"})
              .out == "uart-1: 31\nuart-1: 2C\nuart-1: 20\nuart-1: 32\nuart-1: 3F\n");
  }
}

TEST_CASE("A far end at the wrong rate gives and gets framing errors") {
  // Sets 9600 baud, then sends 00 without pause and keeps storing the status at 3000.
  const Arguments zeros =
      running({0x3E, 0x1F, 0xD3, 4,    0x3E, 0x4E, 0xD3, 1,    0x3E, 0x27, 0xD3, 1,
               0xAF, 0xD3, 0,    0xDB, 1,    0x32, 0x00, 0x30, 0xC3, 0x0C, 0x20}) +
      Arguments{"--serial-in", write_scratch("in", {'\0'}), "--for", "220ms", "--dump", "3000:1=-",
                "--set"};
  for (const bool matched : {true, false}) {
    const Result result =
        program(zeros + Arguments{matched ? "serial.baud=9600" : "serial.baud=4800"});
    CHECK((result.err.find("framing") == std::string::npos) == matched);
    CHECK(((result.out.at(0) & 0x20) == 0) == matched);
  }
}

TEST_CASE("The far end pauses after characters and lines") {
  output_of(echo() + sending("\xFF\xFF\n\xFF") +
            Arguments{"--set", "serial.char_delay=2ms", "--set", "serial.line_delay=10ms", "--for",
                      "230ms", "--wave", scratch("rxd.vcd"), "--signals", "cpu.rxd"});
  std::vector<std::int64_t> falls;
  const History rxd = read_vcd(scratch("rxd.vcd")).at("cpu.rxd");
  for (const auto& [time, level] : rxd) {
    if (level == "0" && time > 1'000'000'000) falls.push_back(time / 1'000'000);
  }
  // Ten bits at 9600 baud are 1041.7 us.
  CHECK(falls.at(0) == 200'000);
  CHECK(falls.at(1) == 203'041);
  CHECK(falls.back() == 219'124);
}

TEST_CASE("Polex's HL loads a HEX file from the serial port") {
  const std::string hex = reference("screens/polex-hex-load.hex");
  const std::string script = write_scratch("script", "type HL\\r\nsend " + hex + "\nwait 200ms");
  for (const Arguments& way :
       {Arguments{"--keys", "HL\\r", "--serial-in", hex, "--for", "1s"}, {"--script", script}}) {
    CHECK(output_of(polex() + way + Arguments{"--screen-text", "-"}) ==
          contents_of(reference("screens/polex-hex-load.txt")));
  }
}

TEST_CASE("Polex's TE talks to a terminal program over the pty") {
  Background run(
      Arguments{SCOPE88_BUILD "/scope88"} + polex() +
      Arguments{"--serial-pty", "--keys", "TE\\rPING", "--until-text", "pong", "--for", "60s"});
  const TerminalProgram port(run.await_message("Polex"));
  CHECK(port.hear(4) == "PING");
  port.type("pong");
  CHECK(run.finish().status == 0);
}

TEST_CASE("The pty does not stay claimed after a program such as GNU screen has had it") {
  Background run({SCOPE88_BUILD "/scope88", "run", "--serial-pty", "--for", "90s"});
  const std::string message = run.await_message("\n");
  TerminalProgram(message).claim();
  await([&] { return !TerminalProgram::is_claimed(message); });
  CHECK_FALSE(TerminalProgram::is_claimed(message));
}

}  // namespace scope88::test
