#include "sysc/repair/diagnosis/coverage.hpp"

#include "models/base/child_process.hpp"
#include "sysc/checks/video/video_checks.hpp"

namespace scope88::diagnosis {
namespace {

std::string first_failure(const Description& machine) {
  for (const Experiment& experiment : video_experiments(machine)) {
    const std::vector<std::vector<Check>> results = run_experiments({experiment});
    for (const Check& check : results.front()) {
      if (!check.passed) return check.name;
    }
  }
  return "";
}

}  // namespace

std::vector<std::string> first_failures(const Description& machine,
                                        const std::vector<NamedFault>& faults,
                                        const ReportProgress& progress) {
  std::vector<Job> jobs;
  jobs.reserve(faults.size());
  for (const NamedFault& fault : faults) {
    jobs.emplace_back([&] {
      Description broken = machine;
      broken.faults.push_back(fault);
      return first_failure(broken);
    });
  }
  return run_in_children(jobs, progress);
}

}  // namespace scope88::diagnosis
