#include "sysc/checks/check.hpp"

#include <nlohmann/json.hpp>

#include "models/base/child_process.hpp"
#include "models/base/strings.hpp"
#include "sysc/checks/changes.hpp"
#include "sysc/checks/sketchpad.hpp"

template <>
struct nlohmann::adl_serializer<std::optional<std::int64_t>> {
  static void to_json(json& written, std::optional<std::int64_t> number) {
    if (number) written = *number;
  }
  static void from_json(const json& written, std::optional<std::int64_t>& number) {
    if (!written.is_null()) number = written.get<std::int64_t>();
  }
};

namespace scope88 {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Check, name, section, says, measured, passed, note, advice,
                                   table, diagram, margin_ns, hardware, changed, left_out)

const char* Check::verdict() const {
  if (!passed) return "FAIL";
  return !hardware.empty() ? "DEPARTS" : margin_ns.value_or(0) < 0 ? "TIGHT" : "PASS";
}

Check::Basis Check::basis() const {
  if (section == "inferred" || section == "estimate") return Basis::Inference;
  if (section == "result") return Basis::Result;
  const bool makers =
      section == "datasheet" || starts_with(section, "Intel") || starts_with(section, "Z80");
  return makers ? Basis::Datasheet : Basis::Manual;
}

void Findings::check(std::string name, std::string section, std::string says,
                     const std::function<Outcome()>& measure, std::string note) {
  Outcome outcome{};
  try {
    outcome = measure();
  } catch (const Unmeasurable& reason) {
    outcome = {false, reason.what()};
  }
  add({std::move(name), std::move(section), std::move(says), outcome.measured, outcome.passed,
       std::move(note)});
}

void Findings::add(Check check) {
  if (check.diagram.empty()) check.diagram = Sketchpad::tear_off();
  check.changed = Changes::so_far();
  checks_.push_back(std::move(check));
}

void Findings::advise(const std::string& advice) {
  if (last().passed || advice.empty()) return;
  last().advice += (last().advice.empty() ? "" : "\n") + advice;
}

void Findings::leave_out(std::string rows, std::string reason) {
  Check& check = checks_.emplace_back(Check{"", "", std::move(rows), std::move(reason), true, ""});
  check.left_out = true;
}

std::vector<std::vector<Check>> run_experiments(const std::vector<Experiment>& experiments) {
  std::vector<Job> jobs;
  jobs.reserve(experiments.size());
  for (const Experiment& experiment : experiments) {
    jobs.emplace_back([&experiment] {
      Findings findings;
      try {
        experiment(findings);
      } catch (const Unmeasurable& reason) {
        findings.add(
            {"set-up", "result", "The machine runs the checks' program", reason.what(), false, ""});
      }
      return nlohmann::json(findings.checks()).dump();
    });
  }
  std::vector<std::vector<Check>> results;
  for (const std::string& text : run_in_children(jobs)) {
    results.push_back(nlohmann::json::parse(text).get<std::vector<Check>>());
    for (const Check& check : results.back()) Changes::note(check.changed);
  }
  return results;
}

}  // namespace scope88
