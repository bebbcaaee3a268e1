// The user's own card as a board file or a KiCad netlist, through the program.
#include <nlohmann/json.hpp>

#include "tb/support/mangling.hpp"

namespace scope88::test {
namespace {

const Arguments RamMachine = {"--machine", source_path("docs/example/ram_card.toml")};

Arguments ram_card_with(const std::string& from, const std::string& to) {
  const std::string netlist = contents_of(source_path("docs/example/ram_card.net"));
  REQUIRE_THAT(netlist, Catch::Contains(from));
  return RamMachine +
         Arguments{"--set",
                   "card.board=" + write_scratch("changed.net", replaced(netlist, from, to))};
}

}  // namespace

TEST_CASE("The example's board file latches its lamps, and only at its own port") {
  // MVI A,5A; OUT FF; CMA; OUT FE; HLT
  const Result result =
      program(running({0x3E, 0x5A, 0xD3, 0xFF, 0x2F, 0xD3, 0xFE, 0x76}) +
              Arguments{"--set", "card.board=" + source_path("docs/example/lamp_card.toml"),
                        "--for", "1ms", "--signals", "card.lamps", "--wave", scratch("lamps.vcd")});
  REQUIRE(result.status == 0);
  CHECK_THAT(contents_of(scratch("lamps.vcd")),
             Catch::Contains("1011010 ") && !Catch::Contains("10100101 "));
  CHECK(result.err.empty());
}

TEST_CASE(
    "The example's KiCad RAM card passes verify phantom and verify timing, and is on the map") {
  output_of({"board", "check", source_path("docs/example/ram_card.net")});
  CHECK_THAT(output_of(Arguments{"verify", "phantom"} + RamMachine),
             Catch::EndsWith(" 0 failed\n"));
  CHECK_THAT(
      output_of(Arguments{"verify", "timing"} + RamMachine),
      Catch::Contains("card's RAM at 1000") && Catch::Contains("card, 628128 write address"));
  CHECK_THAT(output_of({"machine", RamMachine[1], "--map"}),
             Catch::Matches(R"([\s\S]*\n1000-F7FF +card +card +card +card\n[\s\S]*)"));
}

TEST_CASE("The example's KiCad RAM card carries Polex") {
  const Result result = program(
      monitor() + Arguments{"--rom", "2=" + reference("firmware/polex-3.11.hex")} + RamMachine +
      Arguments{"--screen-text", "-", "--script",
                write_scratch("script", "type FI 2000 201F A5\\rDU 2000 201F\\r\nwait 200ms")});
  CHECK(result.out == contents_of(reference("screens/polex-fill-dump.txt")));
  CHECK_THAT(result.err, !Catch::Contains("warning"));
}

TEST_CASE(
    "A RAM card whose phantom gate is miswired fails verify phantom, and the watcher sees it") {
  // The write gate's input is on no net, so it floats high.
  const Arguments leaking = ram_card_with(R"((node (ref "U3") (pin "10")))", "");
  const Result result = program(Arguments{"verify", "phantom"} + leaking);
  CHECK(result.status == 1);
  CHECK_THAT(result.out, Catch::Contains("blocks only reads of card"));
  CHECK_THAT(program(Arguments{"run", "--for", "5ms"} + leaking).err,
             Catch::Contains("warning") && Catch::Contains("also changed card"));
}

TEST_CASE("A slow RAM on the user's card fails verify timing") {
  CHECK(program(Arguments{"verify", "timing", "--set", "card.parts=U1=628128 900ns"} + RamMachine)
            .status == 1);
}

TEST_CASE("An address that moves during a write to the user's RAM fails verify timing") {
  const Result result =
      program(Arguments{"verify", "timing", "--cut", "card.u1.12", "--wire", "card.u1.12=s100.49"} +
              RamMachine);
  CHECK_THAT(result.out, Catch::Matches(R"([\s\S]*\nFAIL[^\n]*card, 628128 write address[\s\S]*)"));
}

TEST_CASE("verify timing judges when a user's card asks for a wait state") {
  // A port that pulls PRDY low from its address, or only once its strobe has come.
  const std::string card = write_scratch("slow.sv", R"(
      module slow (input logic clock_i, psync_i, pdbin_i, sinp_i, late_i, input logic [15:0] address_i,
                   output logic [7:0] di_o, output logic di_driven_o, prdy_o);
        logic [1:0] clocks_q;
        always_ff @(posedge clock_i or posedge psync_i)
          if (psync_i) clocks_q <= 0; else if (clocks_q != 3) clocks_q <= clocks_q + 1;
        wire selected = sinp_i && address_i[7:0] == 8'h40;
        assign di_o = 8'h5A;
        assign di_driven_o = selected && pdbin_i;
        assign prdy_o = !(selected && clocks_q == 0 && (pdbin_i || !late_i));
      endmodule)");
  const auto verdict = [&](const std::string& late) {
    const Result result = program({"verify", "timing", "--json", "--set", "card.verilog=" + card,
                                   "--set", "card.inputs=late_i=" + late});
    for (const auto& row : nlohmann::json::parse(result.out)) {
      if (row["name"] == "ready-card-port") return row["verdict"].get<std::string>();
    }
    return result.err;
  };
  CHECK(verdict("0") == "PASS");
  CHECK(verdict("1") == "FAIL");
}

TEST_CASE("A user's card that answers over the VTI is seen to fight it") {
  CHECK_THAT(program(Arguments{"machine", RamMachine[1], "--map", "--cut", "card.u2.8"}).out,
             Catch::Contains("FIGHTS"));
}

TEST_CASE("A part that we lack is named, and stops the run unless it is omitted") {
  const Arguments machine = ram_card_with(R"((value "74LS30"))", R"((value "GAL16V8"))");
  require_refusal(Arguments{"run", "--for", "1ms"} + machine,
                  {"changed.net", "GAL16V8", "card.omit"});
  CHECK(program(Arguments{"run", "--for", "1ms", "--set", "card.omit=U2"} + machine).status == 0);
  const Result checked = program({"board", "check", scratch("changed.net")});
  CHECK(checked.status == 1);
  CHECK_THAT(checked.out, Catch::Contains("GAL16V8"));
}

TEST_CASE("A ROM on the user's card is filled from a file") {
  const Arguments machine = ram_card_with(R"((value "628128"))", R"((value "27C010"))") +
                            Arguments{"--cut", "card.u1.29", "--wire", "card.u1.29=gnd"};
  const std::string image = std::string(0x1234, '\0') + "Poly";
  output_of(Arguments{"run", "--for", "1ms", "--set",
                      "card.roms=U1=" + write_scratch("rom.bin", image), "--dump",
                      "1234:4=" + scratch("seen.bin")} +
            machine);
  CHECK(contents_of(scratch("seen.bin")) == "Poly");
  CHECK_THAT(program(Arguments{"run", "--for", "1ms"} + machine).err,
             Catch::Contains("empty socket"));
}

}  // namespace scope88::test
