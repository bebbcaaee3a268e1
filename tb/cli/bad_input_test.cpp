#include "tb/support/harness.hpp"

namespace scope88::test {

TEST_CASE("A bad option gets one message and exit status 2") {
  const Arguments run = {"run", "--for", "1ms"};
  require_refusal({}, {"give a command"});
  require_refusal({"verfy"}, {"did you mean verify?"});
  require_refusal({"verify", "vidoe"}, {"did you mean video?"});
  require_refusal(run + Arguments{"--screenshoot", "a.png"}, {"did you mean --screenshot?"});
  require_refusal({"run", "--for", "20"}, {"--for", "'20'", "unit"});
  require_refusal({"run", "--for", "2000min"}, {"--for", "24 hours"});
  require_refusal(run + Arguments{"--machine", "poly-88"}, {"did you mean poly88?"});
  require_refusal(run + Arguments{"--set", "vti.colums=32"}, {"did you mean vti.columns?"});
  require_refusal(run + Arguments{"--set", "vti.columns=80"}, {"vti.columns", "32 or 64"});
  require_refusal(run + Arguments{"--set", "vti.base=2000"}, {"overlaps", "2000-23FF"});
  require_refusal(run + Arguments{"--keys", "a\\q"}, {"--keys", "character 2"});
  require_refusal(run + Arguments{"--start", "10000"}, {"--start", "FFFF"});
  require_refusal(run + Arguments{"--rom", "4=a.hex"}, {"--rom", "1, 2 or 3"});
  require_refusal(run + Arguments{"--dump", "FFFF:2=a.bin"}, {"--dump", "past FFFF"});
  require_refusal(run + Arguments{"--screenshot", scratch("no/a.png")}, {"no/a.png", "write"});
}

TEST_CASE("A bad HEX file gets one message with its line") {
  const auto load = [](const std::string& text) {
    return Arguments{"run", "--for", "1ms", "--load", write_scratch("p.hex", text)};
  };
  require_refusal(load(":012000007669\n:012001007600\n"), {"p.hex:2", "checksum is 00", "68"});
  require_refusal(load(":01200000G669\n"), {"p.hex:1", "'G6'"});
  require_refusal(load(":010000007689\n:00000001FF\n"), {"p.hex", "no RAM at 0000", "--rom 1="});
  require_refusal({"run", "--for", "1ms", "--load", scratch("none.hex")}, {"none.hex", "read"});
  require_refusal({"run", "--for", "1ms", "--load", "/dev/zero@2000"}, {"limit of 4 MiB"});
}

TEST_CASE("A bad signal name gets the nearest ones and spoils no file") {
  const std::string wave = write_scratch("old.vcd", "old");
  require_refusal({"run", "--for", "1ms", "--wave", wave, "--signals", "s100.a,s100.psinc"},
                  {"--signals", "'s100.psinc'", "s100.psync"});
  CHECK(contents_of(wave) == "old");
}

}  // namespace scope88::test
