// The readers behind parse_capture(), and what they share. All of these throw InputError.
#pragma once

#include <functional>

#include "models/media/capture/capture.hpp"

namespace scope88::capture {

Capture parse_vcd(std::string_view text, const std::string& path, const CaptureOptions& options);
Capture parse_csv(std::string_view text, const std::string& path, const CaptureOptions& options);
Capture parse_session(std::string_view bytes, const std::string& path,
                      const CaptureOptions& options);

// A finite decimal number, and nothing else.
std::optional<double> number_in(std::string_view text);
Time from_seconds(double seconds);
// "24 MHz", "1.5e6Hz", "500 MSa/s" or "24000000", in hertz.
std::optional<double> rate_in(std::string_view text);
double parse_sample_rate(std::string_view text);
// The seconds in "us", "[ms]" or "Second".
std::optional<double> time_unit_named(std::string_view name);
// The seconds in "2.00uS" or "4.647 800 ms". It must have a unit.
std::optional<double> seconds_in(std::string_view text);
// "1 ns" or "41.667 ns", for a note.
std::string format_seconds(double seconds);

// Volts as a gate would read them, with hysteresis. A sample that is not a number is missing.
void digitise(Capture::Channel& channel, const std::vector<float>& volts,
              const std::function<Time(std::size_t)>& time_of, double threshold);

// Counts a file's edges against the limit.
class EdgeBudget {
 public:
  void set(Waveform& wave, Time time, bool level);

 private:
  std::size_t edges_ = 0;
};

}  // namespace scope88::capture
