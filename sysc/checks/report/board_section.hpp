// The part of a page that draws each card.
#pragma once

#include "sysc/checks/report/board_page.hpp"

namespace scope88 {

// `survey` is a NetSurvey as JSON. It is "" if no card has a board file. Throws InputError.
std::string board_section(const Description& machine, const std::string& survey,
                          const BoardMarks& marks);

}  // namespace scope88
