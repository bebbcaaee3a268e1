// Which of a VTI's stuck nets `verify video` catches.
#pragma once

#include "models/base/interruption.hpp"
#include "sysc/machines/description.hpp"

namespace scope88::diagnosis {

// For each fault, the first check that fails, or "".
std::vector<std::string> first_failures(const Description& machine,
                                        const std::vector<NamedFault>& faults,
                                        const ReportProgress& progress);

}  // namespace scope88::diagnosis
