// Every net of every card, as a counter, a multimeter, a scope, a signature analyser and the test
// clip find it.
#pragma once

#include <map>
#include <set>

#include "sysc/machines/description.hpp"

namespace scope88 {

// Those that do not apply are empty.
struct NetFigures {
  std::string frequency, duty, high, low, volts, signature;
  std::string at_each_read;  // in a free run, its frequency as the signature's clock samples it
  // What else changes the frequency, the duty or the signature: "trimmers, screen, program".
  std::string varies_with;
  std::set<std::string> varying;  // which of those three it changes
  // For a Waveform's stretches, a state and a number of nanoseconds each: "0:271.3 1:271.3".
  std::string whole, close_up;
  std::string clip;  // a key of NetSurvey::pictures
};

// One card, under one set of conditions.
struct Measurement {
  std::string card;
  std::string title;
  std::string conditions;
  std::string steady;  // what it means that a net's figures vary with nothing
  std::vector<NetFigures> nets;
  std::map<std::string, std::size_t> net_of;  // by the name of a pin, a pad or a bus line
};

struct NetSurvey {
  std::vector<Measurement> measurements;
  std::map<std::string, std::string> pictures;  // data URIs
};

// `pictures` are more to take of the first VTI, each named by its signal, as in "IC15-3",
// "IC15-1 torn" or "vti.video raster". The caller must have built no Machine. Throws InputError.
NetSurvey survey_nets(const Description& machine, const std::vector<std::string>& pictures = {});

std::string json_of(const NetSurvey& survey);

// The same as JSON, from the cache if it was of this machine last time.
std::string cached_survey_json(const Description& machine);

}  // namespace scope88
