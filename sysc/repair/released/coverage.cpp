#include "sysc/repair/released/coverage.hpp"

#include "sysc/repair/diagnosis/coverage.hpp"

namespace scope88 {

std::vector<Coverage> fault_coverage(const Description& machine, const Dictionary& dictionary,
                                     const ReportProgress& progress) {
  std::vector<Coverage> found;
  std::vector<NamedFault> faults;
  for (std::size_t candidate = 0; candidate < dictionary.entries.size(); ++candidate) {
    const NamedFault fault = dictionary.list.named(dictionary.list.candidates[candidate]);
    if (fault.fault != Fault::Low && fault.fault != Fault::High) continue;
    found.push_back({candidate, dictionary.changes_picture(candidate), ""});
    faults.push_back(fault);
  }
  auto entry = found.begin();
  for (const std::string& check : diagnosis::first_failures(machine, faults, progress))
    entry++->caught_by = check;
  return found;
}

}  // namespace scope88
