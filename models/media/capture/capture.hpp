// What a logic analyser or a scope recorded on a real board.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "models/base/time.hpp"
#include "models/media/input_file.hpp"

namespace scope88 {

// One wire, as its first level and the times at which it changes.
struct Waveform {
  // Times must not go back. The first call gives the level for all earlier time.
  void set(Time time, bool level);
  // Just after any edge at `time`.
  [[nodiscard]] bool at(Time time) const { return after(edges_until(time)); }
  // The level once `count` edges have passed.
  [[nodiscard]] bool after(std::size_t count) const { return first != (count % 2 == 1); }
  [[nodiscard]] std::size_t edges_until(Time time) const;
  [[nodiscard]] Waveform without_pulses_under(Time width) const;

  bool known = false;
  bool first = true;
  std::vector<Time> edges;
};

struct Capture {
  struct Channel {
    std::string name;
    Waveform wave;
    std::optional<std::pair<double, double>> volts = {};  // least and most, if it was analogue
    std::optional<std::size_t> place = {};  // in a vector, counted from its rightmost bit
    std::size_t edges_not_kept = 0;         // in a survey
    std::string heading = {};               // of its column, with any unit
  };

  std::vector<Channel> channels;
  Time origin{};  // the file's time for its first sample, from which edges are counted
  Time length{};
  std::optional<Time> sample_period;  // as the file states it, or as its edges show it

  std::vector<std::string> unused = {};     // the channels and vectors that were not asked for
  std::vector<std::string> levelless = {};  // those that never have a logic level
  std::vector<std::string> notes = {};      // what had to be guessed, or was left out
  bool timed = true;  // false in a survey of a file with no time base; each step is then 1 ns
};

constexpr std::size_t LargestCapture = 256 * Mebibyte;
constexpr std::uint64_t LargestUnpackedCapture = std::uint64_t{4096} * Mebibyte;
constexpr std::size_t MostCaptureChannels = 4096;
constexpr std::size_t MostCaptureEdges = 50'000'000;
// Where a 74LS input switches.
constexpr double TtlThreshold = 1.4;

struct CaptureOptions {
  // NOLINTNEXTLINE(google-explicit-constructor): a threshold may stand for the whole
  CaptureOptions(double volts = TtlThreshold) : threshold(volts) {}

  double threshold;
  // These two take the place of what the file says.
  std::optional<double> rate;       // in hertz
  std::optional<double> timescale;  // the seconds in one unit of its times
  // The part to keep.
  Time skip{};
  Time length = Never;
  // Only the channels that it accepts are read, and count against the limits. None accepts all.
  std::function<bool(const std::string& name)> uses;
  // Count the edges of every channel, but keep few of them, so that no limit applies.
  bool survey = false;
};

// A VCD, a sigrok session or a CSV file, whatever its name. Throws InputError.
Capture parse_capture(std::string_view bytes, const std::string& path,
                      const CaptureOptions& options = {});

}  // namespace scope88
