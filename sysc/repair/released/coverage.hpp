// Which stuck-at faults `verify video` catches.
#pragma once

#include "sysc/repair/released/dictionary.hpp"

namespace scope88 {

struct Coverage {
  std::size_t candidate;
  bool changes_picture;
  std::string caught_by;  // the first check that fails, or ""
};

std::vector<Coverage> fault_coverage(const Description& machine, const Dictionary& dictionary,
                                     const ReportProgress& progress);

}  // namespace scope88
