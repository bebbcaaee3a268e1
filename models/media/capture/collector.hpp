// Gathers what a reader finds, and applies the user's choice of channels and part, and the limits.
// Its times count from the file's first sample. It throws InputError.
#pragma once

#include "models/media/capture/readers.hpp"

namespace scope88::capture {

class Collector {
 public:
  explicit Collector(const CaptureOptions& options) : options_(options) {}

  // Gives the channel's number, if it is to be read.
  std::optional<std::size_t> offer(std::string name, std::optional<std::size_t> place = {},
                                   const std::string& heading = "");
  void pass_over(std::string name);
  void has_no_level(std::string name);
  void note(std::string text) { found_.notes.push_back(std::move(text)); }

  // The part that is kept.
  [[nodiscard]] Time start() const { return options_.skip; }
  [[nodiscard]] Time end() const {
    return options_.length == Never ? Never : options_.skip + options_.length;
  }

  void set(std::size_t channel, Time time, bool level);
  void set_volts(std::size_t channel, const std::vector<float>& volts,
                 const std::function<Time(std::size_t)>& time_of);

  // For a file that does not say how long a step is. Only a survey goes on, with steps of 1 ns.
  double lacks_time_base(const std::string& advice);

  Capture finish(Time origin, Time length, std::optional<Time> sample_period);

 private:
  void count_name(const std::string& name);

  const CaptureOptions& options_;
  Capture found_;
  std::vector<Time> known_from_;  // when each channel first had a level
  EdgeBudget budget_;
  std::size_t name_bytes_ = 0;
};

}  // namespace scope88::capture
