// How `diagnose` shows what it has found.
#pragma once

#include "sysc/checks/report/board_page.hpp"
#include "sysc/repair/diagnosis/advice.hpp"
#include "sysc/repair/diagnosis/inference.hpp"

namespace scope88::cli {

void print_advice(const diagnosis::Advice& advice, bool json);
BoardMarks marks_of(const diagnosis::Advice& advice, const std::vector<diagnosis::Clue>& clues);

// Every single fault, with what the screen does.
void print_faults(const diagnosis::Inference& inference, const diagnosis::Casebook& book,
                  bool json);
// Runs `verify video` on each of the VTI's stuck nets.
void print_coverage(const diagnosis::Casebook& book, const ReportProgress& progress, bool json);

}  // namespace scope88::cli
