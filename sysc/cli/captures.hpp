// Reads the capture that `compare` is given. These throw InputError.
#pragma once

#include "models/media/capture/capture.hpp"
#include "sysc/cli/commands.hpp"

namespace scope88::cli {

// Without a choice of channels.
CaptureOptions capture_options(const CompareOptions& options);
// Says on stderr what had to be guessed.
Capture read_capture(const std::string& path, const CaptureOptions& reading);

ExitStatus list_capture(const CompareOptions& options);

double in_seconds(Time time);
std::string signed_time(Time time);

}  // namespace scope88::cli
