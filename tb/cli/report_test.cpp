#include "tb/support/harness.hpp"

namespace scope88::test {
namespace {

std::size_t count_of(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

std::string row_of(const std::string& page, const std::string& pin) {
  const std::size_t start = page.find("<td>" + pin + "</td>");
  return page.substr(start, page.find("</tr>", start) - start);
}

}  // namespace

// Requires a picture or a table for every check.
static std::string report_of(const Arguments& verify) {
  const std::string table = output_of(verify + Arguments{"--report", scratch("r.html")});
  std::string page = contents_of(scratch("r.html"));
  CHECK(count_of(page, "<article") ==
        count_of(table, "\nPASS") + count_of(table, "\nTIGHT") + count_of(table, "\nDEPARTS"));
  for (auto at = page.find("<article"); at != std::string::npos;
       at = page.find("<article", at + 1)) {
    const std::string article = page.substr(at, page.find("</article>", at) - at);
    CAPTURE(article.substr(0, 60));
    CHECK(count_of(article, "<svg") + count_of(article, "<img") + count_of(article, "<table") > 0);
  }
  CHECK(count_of(page, " src=\"") == count_of(page, " src=\"data:"));
  return page;
}

TEST_CASE("The report illustrates every check of the H88") {
  CHECK_THAT(report_of({"verify", "h88"}), Catch::Contains("cpu.nmi_n"));
}

TEST_CASE("The report illustrates every check and lists pins for the user's jumpers") {
  const std::string page = report_of({"verify", "--set", "vti.divide=14"});
  const auto article = [&](const std::string& id) {
    const std::size_t start = page.find("<article id=\"" + id + "\"");
    return page.substr(start, page.find("</article>", start) - start);
  };
  CHECK_THAT(article("video-time-sweep"), Catch::Contains("vti.ic2.14"));
  CHECK_THAT(article("interrupts-priority-example"),
             Catch::Contains("s100.vi3_n") && !Catch::Contains("s100.vi4_n"));
  for (const char* id : {"video-time-sweep", "video-divide-by-9", "timing-vti-clocks-run"})
    CHECK_THAT(article(id), !Catch::Contains("cpu.instruction"));
  CHECK(count_of(page, "times assume a 2 MHz bus clock") == 1);
  // 1.8432 MHz / 9 / 14
  CHECK_THAT(row_of(page, "IC2-15"),
             Catch::Contains("14.6286 kHz") && Catch::Contains("<td></td>"));
  CHECK_THAT(row_of(page, "IC29-7"), Catch::Contains("<td>trimmers</td>"));
  CHECK_THAT(row_of(page, "IC40-2"), Catch::Contains("screen"));
  CHECK_THAT(row_of(page, "IC6-9"), Catch::Contains("<td>program</td>"));
}

TEST_CASE("A user's text stays text in the report and in JUnit") {
  const std::string name = "<img src=x onerror='\"&\x01\xFF.toml";
  const std::string machine = write_scratch(name, output_of({"machine", "poly88"}));
  CHECK(program({"verify", "phantom", "--machine", machine, "--report", scratch("r.html"),
                 "--junit", scratch("j.xml")})
            .status == 1);
  CHECK_THAT(contents_of(scratch("r.html")),
             !Catch::Contains("<img src=x") && Catch::Contains("&#60;img src=x"));
  const char* reader =
      "import sys, xml.etree.ElementTree as x\n"
      "s = x.parse(sys.argv[1]).find('testsuite')\n"
      "print(s.get('failures'), len(s.findall('*/failure')), "
      "ascii(s.find('*/property').get('value')))";
  const std::string read = run_tool({"python3", "-c", reader, scratch("j.xml")}).out;
  CHECK_THAT(read, Catch::Contains(R"(/<img src=x onerror=\'"&\ufffd\ufffd.toml)"));
  CHECK((read[0] != '0' && read[0] == read[2]));
}

}  // namespace scope88::test
