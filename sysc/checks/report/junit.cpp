#include <fmt/format.h>

#include "models/base/markup.hpp"
#include "sysc/checks/report/results.hpp"

namespace scope88 {

std::string junit_xml(const std::vector<SuiteResult>& results) {
  std::string xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"scope88\">\n";
  for (const SuiteResult& result : results) {
    xml += fmt::format(
        "  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" skipped=\"{}\" errors=\"0\">\n"
        "    <properties><property name=\"machine\" value=\"{}\"/></properties>\n",
        result.suite->name, result.checks.size() + result.left_out.size(), result.failures(),
        result.left_out.size(), escaped(result.machine_name));
    for (const Check& check : result.checks) {
      const std::string text =
          escaped(check.section + ": " + check.says + ". Measured: " + check.measured);
      std::string remarks;
      for (const std::string& line : {std::string(check.verdict()), check.hardware, check.note})
        remarks += line.empty() || line == "PASS" ? "" : escaped("\n" + line);
      xml += fmt::format("    <testcase classname=\"{}\" name=\"{}\">{}</testcase>\n",
                         result.suite->name, escaped(check.name),
                         check.passed ? fmt::format("<system-out>{}{}</system-out>", text, remarks)
                                      : fmt::format("<failure message=\"{}\">{}</failure>", text,
                                                    escaped(check.advice)));
    }
    for (const Check& rows : result.left_out) {
      xml += fmt::format(
          "    <testcase classname=\"{}\" name=\"{}\"><skipped message=\"{}\"/></testcase>\n",
          result.suite->name, escaped(rows.says), escaped(rows.measured));
    }
    xml += "  </testsuite>\n";
  }
  return xml + "</testsuites>\n";
}

}  // namespace scope88
