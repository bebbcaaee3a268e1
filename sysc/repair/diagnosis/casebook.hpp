// What each card does with each of its single faults.
#pragma once

#include "models/base/interruption.hpp"
#include "sysc/repair/diagnosis/machine_map.hpp"
#include "sysc/repair/diagnosis/trial.hpp"

namespace scope88::diagnosis {

class Casebook {
 public:
  // From the cache, or else simulated and put there. The caller must not have built a machine.
  Casebook(const MachineMap& machine_map, const ReportProgress& progress);

  // One for each of the card's faults, and so the good card's first.
  [[nodiscard]] const std::vector<Trials>& of(Side side) const { return trials_.at(side); }
  [[nodiscard]] bool changes_picture(std::size_t vti_fault) const;

  const MachineMap& map;

 private:
  std::array<std::vector<Trials>, 2> trials_;
};

}  // namespace scope88::diagnosis
