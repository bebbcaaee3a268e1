// Every pin of a VTI, as a counter, a signature analyser and the test clip find it.
#pragma once

#include <map>

#include "sysc/checks/report/net_survey.hpp"

namespace scope88 {

struct SurveyedPin {
  std::string name, part, function, net, evidence;
  std::string frequency, duty, signature;
  // What, besides the jumpers, changes those three: "trimmers, screen, program".
  std::string varies_with = {};
};

struct Survey {
  std::vector<SurveyedPin> pins;
  std::map<std::string, std::string> pictures;  // data URIs, by the names that were asked for
};

// The first VTI's part of a survey of the whole machine. It is empty if that has no VTI.
Survey vti_part_of(const NetSurvey& survey, const Description& machine);

// A picture is named by its signal, as in "IC15-3", "IC15-1 torn" or "vti.video raster".
// The screen holds the test pattern, and the CPU idles. Throws InputError.
Survey survey_vti(const Description& machine, const std::vector<std::string>& pictures);

}  // namespace scope88
