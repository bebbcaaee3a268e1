#include "models/media/program_file.hpp"

#include <fmt/format.h>

#include "models/base/warnings.hpp"
#include "models/media/s_records.hpp"
#include "models/media/text_or_binary.hpp"
#include "tb/support/mangling.hpp"

namespace scope88::test {
namespace {

// As binutils writes them.
std::string s_records_of(const std::string& bytes, unsigned address, const Arguments& more = {}) {
  REQUIRE(run_tool(Arguments{"objcopy", "-I", "binary", "-O", "srec",
                             fmt::format("--change-addresses={}", address),
                             write_scratch("in.bin", bytes), scratch("out.srec")} +
                   more)
              .status == 0);
  return replaced(contents_of(scratch("out.srec")), "\r", "");
}

}  // namespace

TEST_CASE("S-records from objcopy read the same however they were saved") {
  for (unsigned seed = 0; seed < 6; ++seed) {
    Dice dice(seed);
    const std::string bytes = dice.bytes(1 + dice.below(300));
    const unsigned address = dice.below(0xF000);
    MemoryImage image;
    for (const char value : bytes) image.emplace(address + image.size(), value);
    const std::string text =
        s_records_of(bytes, address, seed % 2 == 0 ? Arguments{} : Arguments{"--srec-forceS3"});
    for (const std::string& form : saved_forms("S100 boot ROM\n" + text)) {
      REQUIRE(looks_like_s_records(form));
      REQUIRE(parse_s_records(form, "a.s19") == image);
    }
  }
}

TEST_CASE("Damaged S-records are refused, and a file that is cut short gets a warning") {
  const std::string record = "S10620003E2A76FB\n";
  CHECK_THROWS_WITH(parse_s_records("S10620003E2A77FB\n", "a"),
                    Catch::Contains("a:1: the checksum is FB"));
  CHECK_THROWS_WITH(parse_s_records(record + "10620033E2A76F8\n", "a"),
                    Catch::Contains("a:2: a record must start"));
  CHECK_THROWS_WITH(parse_s_records(record + "S5030002FA\n", "a"),
                    Catch::Contains("counts 2 data records"));
  std::string warnings;
  on_warning = [&](const std::string& text) { warnings += text; };
  parse_s_records(record + "S5030001FB\n", "a");
  CHECK(warnings.empty());
  parse_s_records(record, "a");
  CHECK_THAT(warnings, Catch::Contains("a: it has no end record"));
  on_warning = nullptr;
  require_survives_damage(s_records_of(Dice(1).bytes(80), 0x2000), "a.s19",
                          [](const std::string& bytes) { parse_s_records(bytes, "a.s19"); });
}

TEST_CASE("Text is told from a program, however it was saved") {
  for (const char* listing :
       {"3E 2A 76\n", "0x3e, 0x2a, 0x76\n", "2000: 3E 2A   MVI A,2AH\n2002: 76      HLT\n"}) {
    for (const std::string& form : saved_forms(listing))
      CHECK(content_of(form) == Content::Listing);
  }
  for (const std::string& form :
       saved_forms("<html><body>Not found</body></html>\n<!-- sorry -->\n"))
    CHECK(content_of(form) == Content::Text);
  for (const std::string& code : {std::string(">*v"), std::string(1024, 'v'),
                                  std::string(1024, '\xFF'), ">\nv" + std::string(1021, '\0')})
    CHECK(content_of(code) == Content::Binary);
  using std::string_literals::operator""s;
  for (const std::string& dump : {"2000: 3E 2A 76\r\n" + std::string(1000, '\x1A'),
                                  "\x1B[1m2000:\x1B[0m 3E 2A 76 00 00 00 00 00\n"s,
                                  "\0\0\0"
                                  "3E 2A\r\n\x7F\0"
                                  "76 00\r\n\x7F\0"s})
    CHECK(content_of(dump) == Content::Listing);
  std::string with_parity = ":012000007669\r\n:00000001FF\r\n";
  for (char& letter : with_parity) letter |= '\x80';
  CHECK(parse_addressed(with_parity, "tape") == MemoryImage{{0x2000, 0x76}});
  for (unsigned seed = 0; seed < 2000; ++seed)
    REQUIRE(content_of(Dice(seed).bytes(8 + seed % 300)) == Content::Binary);
}

TEST_CASE("An image that spans sockets fills them in order") {
  const std::vector<RomPlace> sockets = {{0x400, 0x400}, {0x800, 0x400}};
  const std::string bytes = Dice(2).bytes(0x500);
  RomImage second(bytes.begin() + 0x400, bytes.end());
  second.resize(0x400, 0xFF);
  const std::vector<RomImage> wanted = {RomImage(bytes.begin(), bytes.begin() + 0x400), second};
  for (const std::string& file : {bytes, s_records_of(bytes, 0), s_records_of(bytes, 0x400)})
    CHECK(read_roms(write_scratch("rom", file), sockets, Checksums::Require) == wanted);
  for (const std::string& file :
       {Dice(2).bytes(0x801), s_records_of(bytes, 0x780), s_records_of(bytes, 0x800)})
    CHECK_THROWS_AS(read_roms(write_scratch("rom", file), sockets, Checksums::Require), InputError);
}

}  // namespace scope88::test
