#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "models/base/input_error.hpp"
#include "models/base/strings.hpp"
#include "sysc/checks/changes.hpp"
#include "sysc/checks/machine/machine_checks.hpp"
#include "sysc/checks/report/results.hpp"
#include "sysc/checks/sketchpad.hpp"
#include "sysc/cli/machine_options.hpp"
#include "sysc/cli/output.hpp"
#include "sysc/cli/verify_tables.hpp"
#include "sysc/machines/edits.hpp"
#include "sysc/machines/machine_file.hpp"
#include "sysc/machines/model.hpp"

namespace scope88::cli {
namespace {

std::string note_on_delays(const Description& machine) {
  std::set<std::string> estimated;
  for (const CardWiring& wiring : wirings_of(machine)) {
    for (const BoardPart& part : wiring.board.parts) {
      if (part.type->delays_estimated) estimated.insert(part.type->name);
    }
  }
  return fmt::format(
      "The cards had their {} delays. Some or all of those of these parts are estimates: {}.",
      machine.delays == Delays::Max ? "maximum" : "typical", fmt::join(estimated, ", "));
}

// With no suite named, changes describe one machine, which is a Poly-88 unless it is named.
std::string default_machine(const Suite& suite, const VerifyOptions& options) {
  return options.suites.empty() && options.machine.changes_anything() ? "poly88"
                                                                      : suite.default_machine;
}

std::string is_for(const Suite& suite) {
  return model_of(describe_machine(suite.default_machine)).title;
}

// Why a plain `verify` leaves it out, or "".
std::string why_not(const Suite& suite, const Description& machine) {
  if (!suite.suits(machine)) return "this is not " + is_for(suite);
  if (suite.name != "machine" && !machine_checks::can_run(machine))
    return machine_checks::CannotRun;
  return suite.applies(machine) ? "" : suite.needs;
}

// With no rows yet.
std::vector<SuiteResult> choose_suites(const VerifyOptions& options) {
  std::vector<const Suite*> chosen;
  for (const std::string& name : options.suites) {
    const Suite* suite = &find_suite(name);
    if (std::count(chosen.begin(), chosen.end(), suite) == 0) chosen.push_back(suite);
  }
  for (const Suite& suite : suites()) {
    if (options.suites.empty()) chosen.push_back(&suite);
  }
  std::vector<SuiteResult> results;
  for (const Suite* suite : chosen) {
    const std::string name = options.machine.machine.value_or(default_machine(*suite, options));
    SuiteResult& result =
        results.emplace_back(SuiteResult{suite, name, describe(options.machine, name), {}});
    if (result.machine.cpu.free_run)
      throw InputError("cpu.free_run", "verify runs programs, which a free run would not let it");
    if (!options.suites.empty() && !suite->suits(result.machine)) {
      throw InputError(fmt::format("the suite {} is for {}, and {} is not one", suite->name,
                                   is_for(*suite), in_quotes(name)));
    }
    if (!options.suites.empty() && !suite->applies(result.machine))
      warn(fmt::format("a plain verify would leave out {}: {}", suite->name, suite->needs));
    Findings none;
    const std::string reason = options.suites.empty() ? why_not(*suite, result.machine) : "";
    if (!reason.empty()) none.leave_out("the whole suite", reason);
    result.left_out = none.checks();
  }
  return results;
}

std::vector<SuiteResult> run_suites(const VerifyOptions& options) {
  std::vector<SuiteResult> results = choose_suites(options);
  std::vector<Experiment> experiments;
  std::vector<SuiteResult*> owners;
  for (SuiteResult& result : results) {
    if (!result.left_out.empty()) continue;
    const Description bare = without_repeated_edits(result.machine);
    for (const Experiment& experiment : result.suite->experiments(result.machine)) {
      experiments.emplace_back([&result, bare, experiment](Findings& findings) {
        Changes::compare_with(result.machine, bare);
        experiment(findings);
      });
      owners.push_back(&result);
    }
  }
  auto owner = owners.begin();
  for (const std::vector<Check>& found : run_experiments(experiments)) {
    SuiteResult& result = **owner++;
    for (const Check& check : found)
      (check.left_out ? result.left_out : result.checks).push_back(check);
  }
  for (SuiteResult& result : results) {
    if (result.machine.delays == Delays::None || result.suite->name == "timing") continue;
    const std::string note = note_on_delays(result.machine);
    for (Check& check : result.checks) check.note += (check.note.empty() ? "" : "\n") + note;
  }
  return results;
}

}  // namespace

ExitStatus verify(const VerifyOptions& options) {
  std::optional<OutputFile> report;
  std::optional<OutputFile> junit;
  if (options.report) report.emplace(*options.report);
  if (options.junit) junit.emplace(*options.junit);
  Sketchpad::wanted = report.has_value();
  const std::vector<SuiteResult> results = run_suites(options);
  Sketchpad::wanted = false;
  if (report) {
    report->write(html_report(results));
    report->commit();
  }
  if (junit) {
    junit->write(junit_xml(results));
    junit->commit();
  }

  if (options.json) {
    print_as_json(results);
  } else if (options.report != "-" && options.junit != "-") {
    for (const SuiteResult& result : results) {
      if (!options.brief) print_suite(result);
    }
    print_summary(results);
  }
  const auto failed = [](const SuiteResult& result) { return result.failures() > 0; };
  return std::any_of(results.begin(), results.end(), failed) ? CheckFailed : Success;
}

}  // namespace scope88::cli
