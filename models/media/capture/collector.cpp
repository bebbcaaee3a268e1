#include "models/media/capture/collector.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "models/base/input_error.hpp"
#include "models/base/quantities.hpp"

namespace scope88::capture {
namespace {

constexpr std::size_t MostNameBytes = 128 * Mebibyte;
// Enough to show the grid that they lie on.
constexpr std::size_t SurveyedEdges = 256;

}  // namespace

void Collector::count_name(const std::string& name) {
  name_bytes_ += name.size() + sizeof(std::string);
  if (name_bytes_ <= MostNameBytes) return;
  throw InputError(fmt::format("its channels' names fill more than the limit of {} MiB",
                               MostNameBytes / Mebibyte));
}

std::optional<std::size_t> Collector::offer(std::string name, std::optional<std::size_t> place,
                                            const std::string& heading) {
  count_name(name);
  if (options_.uses && !options_.uses(name) && (heading.empty() || !options_.uses(heading)))
    return std::nullopt;
  if (found_.channels.size() == MostCaptureChannels && !options_.survey)
    throw InputError(
        fmt::format("more than the limit of {} channels are used", MostCaptureChannels));
  Capture::Channel& channel = found_.channels.emplace_back();
  channel.name = std::move(name);
  channel.place = place;
  channel.heading = heading;
  known_from_.emplace_back();
  return found_.channels.size() - 1;
}

void Collector::pass_over(std::string name) { found_.unused.push_back(std::move(name)); }

void Collector::has_no_level(std::string name) {
  count_name(name);
  found_.levelless.push_back(std::move(name));
}

void Collector::set(std::size_t channel, Time time, bool level) {
  Capture::Channel& own = found_.channels[channel];
  Waveform& wave = own.wave;
  if (time > end()) return;
  if (!wave.known) known_from_[channel] = time;
  if (time <= std::max(start(), known_from_[channel])) {
    wave = {true, level, {}};
  } else if (!options_.survey) {
    budget_.set(wave, time - start(), level);
  } else {
    wave.set(time - start(), level);
    if (wave.edges.size() < SurveyedEdges + 3) return;
    wave.edges.erase(wave.edges.end() - 3, wave.edges.end() - 1);
    own.edges_not_kept += 2;
  }
}

void Collector::set_volts(std::size_t channel, const std::vector<float>& volts,
                          const std::function<Time(std::size_t)>& time_of) {
  Capture::Channel whole;
  digitise(whole, volts, time_of, options_.threshold);
  found_.channels[channel].volts = whole.volts;
  if (whole.wave.known) set(channel, Time{}, whole.wave.first);
  for (std::size_t edge = 0; edge < whole.wave.edges.size(); ++edge)
    set(channel, whole.wave.edges[edge], whole.wave.after(edge + 1));
}

double Collector::lacks_time_base(const std::string& advice) {
  if (!options_.survey || start() > Time{} || end() != Never) throw InputError(advice);
  note(advice);
  found_.timed = false;
  return 1e-9;
}

Capture Collector::finish(Time origin, Time length, std::optional<Time> sample_period) {
  std::vector<Capture::Channel>& channels = found_.channels;
  const auto is_blank = [](const Capture::Channel& channel) { return !channel.wave.known; };
  for (const Capture::Channel& channel : channels) {
    if (is_blank(channel)) found_.levelless.push_back(channel.name);
  }
  channels.erase(std::remove_if(channels.begin(), channels.end(), is_blank), channels.end());
  const bool nothing = channels.empty() && found_.unused.empty() && found_.levelless.empty();
  if (nothing || length <= Time::zero()) throw InputError("it has fewer than two samples");
  if (length <= start())
    throw InputError("it lasts " + format_time(length) + ", so --skip leaves nothing of it");
  found_.origin = origin + start();
  found_.length = std::min(length, end()) - start();
  if (found_.timed) found_.sample_period = sample_period;
  return std::move(found_);
}

}  // namespace scope88::capture
