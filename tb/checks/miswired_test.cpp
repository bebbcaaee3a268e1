// A check that cannot fail is worth nothing. These run `verify` on hardware that is wired wrong.
#include <toml++/toml.h>

#include <nlohmann/json.hpp>
#include <set>

#include "models/base/edit.hpp"
#include "tb/support/harness.hpp"

namespace scope88::test {
namespace {

using Names = std::set<std::string>;

Arguments options_of(const toml::table& mistake) {
  Arguments options;
  const std::string card = mistake["card"].value_or("") + std::string(".");
  for (const std::string_view move : words(mistake["moves"].value_or(""))) {
    const std::string pin = card + std::string(move.substr(0, move.find('=')));
    const std::string to(move.substr(move.find('=') + 1));
    options = options +
              Arguments{"--cut", pin, "--wire", pin + "=" + (is_supply_name(to) ? "" : card) + to};
  }
  for (const std::string_view word : words(mistake["options"].value_or("")))
    options.emplace_back(word);
  return options;
}

Names checks_that(bool passed, const std::string& suite, int mistake,
                  const Arguments& options = {}) {
  Arguments command = {"env", "SCOPE88_MISWIRE=" + std::to_string(mistake),
                       SCOPE88_BUILD "/tb/miswired/scope88_miswired", "verify", "--json"};
  for (const std::string_view word : words(suite)) command.emplace_back(word);
  const Result result = run_tool(command + options);
  CAPTURE(result.err);
  REQUIRE(result.status == (mistake == 0 ? 0 : 1));
  Names names;
  for (const auto& check : nlohmann::json::parse(result.out)) {
    if (check["passed"] == passed) names.insert(check["name"].get<std::string>());
  }
  return names;
}

void require_every_check_can_fail(const std::string& suite) {
  Names never_failed = checks_that(true, suite, 0);
  REQUIRE(never_failed.size() > 3);
  const toml::table listed = toml::parse_file(source_path("tb/miswired/mistakes.toml"));
  int number = 0;
  for (const toml::node& entry : *listed["mistakes"].as_array()) {
    const toml::table& mistake = *entry.as_table();
    ++number;
    if (mistake["suite"] != suite) continue;
    CAPTURE(mistake);
    const Names failed = checks_that(false, suite, number, options_of(mistake));
    CHECK(failed.count(mistake["check"].value_or("")) == 1);
    for (const std::string& name : failed) never_failed.erase(name);
  }
  CAPTURE(never_failed);
  CHECK(never_failed.empty());
}

}  // namespace

TEST_CASE("Every row of verify machine fails on some machine") {
  require_every_check_can_fail("machine");
  require_every_check_can_fail("machine --machine h88");
}

TEST_CASE("Every video check fails on some miswired card") {
  require_every_check_can_fail("video");
}

TEST_CASE("Every interrupt check fails on some miswired card") {
  require_every_check_can_fail("interrupts");
}

TEST_CASE("Every bus check fails on some miswired card") { require_every_check_can_fail("bus"); }

TEST_CASE("Every modification check fails on some miswired card") {
  require_every_check_can_fail("cpu-card");
}

TEST_CASE("Every serial check fails on some miswired card") {
  require_every_check_can_fail("serial");
}

TEST_CASE("Every factory check fails on some miswired card") {
  require_every_check_can_fail("factory");
}

TEST_CASE("Every timing check fails on some machine") { require_every_check_can_fail("timing"); }

TEST_CASE("Every H88 check fails on some miswired board") { require_every_check_can_fail("h88"); }

TEST_CASE("Every phantom check fails on some miswired card") {
  require_every_check_can_fail("phantom");
}

}  // namespace scope88::test
