#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/base/input_error.hpp"
#include "models/base/strings.hpp"
#include "models/media/capture/readers.hpp"

namespace scope88 {
namespace {

// Files round their times, at worst to 10 ns.
bool on_grid(const std::vector<Time>& edges, double period) {
  return std::all_of(edges.begin(), edges.end(), [&](Time edge) {
    const auto since = static_cast<double>((edge - edges.front()).count());
    return std::abs(std::remainder(since, period)) <= std::min(period / 8, 10'000.0);
  });
}

// A file of changes need not state its rate, but its edges all fall on sampling instants.
std::optional<Time> sample_period_of(const Capture& capture) {
  constexpr std::size_t FewestEdges = 8;
  constexpr std::size_t EdgesPerChannel = 200;
  constexpr std::size_t MostEdges = MostCaptureChannels * EdgesPerChannel;
  std::vector<Time> edges;
  for (const Capture::Channel& channel : capture.channels) {
    const std::vector<Time>& own = channel.wave.edges;
    if (channel.volts || edges.size() > MostEdges) continue;
    const auto count = static_cast<std::ptrdiff_t>(std::min(own.size(), EdgesPerChannel));
    edges.insert(edges.end(), own.begin(), own.begin() + count);
  }
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  if (edges.size() < FewestEdges) return std::nullopt;
  for (const double decade : {1e5, 1e6, 1e7}) {
    for (const double step :
         {1.0, 1.2, 1.25, 1.6, 2.0, 2.4, 2.5, 3.0, 4.0, 4.8, 5.0, 6.0, 6.25, 8.0}) {
      if (on_grid(edges, 1e12 / decade / step)) return capture::from_seconds(1 / decade / step);
    }
  }
  return std::nullopt;
}

void refuse_other_formats(std::string_view bytes, const std::string& path) {
  if (starts_with(bytes, "\x1F\x8B")) throw InputError(path, "it is compressed; gunzip it first");
  if (extension_of(path) == "fst" && bytes.find("$var") == std::string_view::npos)
    throw InputError(path, "FST is not read; GTKWave's fst2vcd will export it as VCD");
  if (starts_with(bytes, "<SALEAE>"))
    throw InputError(path, "this format is not read; export the capture as VCD or CSV");
}

Capture parse_any(std::string_view bytes, const std::string& path, const CaptureOptions& options) {
  if (starts_with(bytes, "PK\3\4")) return capture::parse_session(bytes, path, options);
  refuse_other_formats(bytes, path);
  const std::string text = decode_text(bytes);
  const bool vcd =
      text.find("$enddefinitions") != std::string::npos || text.find("$var") != std::string::npos;
  return (vcd ? capture::parse_vcd : capture::parse_csv)(text, path, options);
}

}  // namespace

void Waveform::set(Time time, bool level) {
  if (!known) first = level;
  known = true;
  if (level == after(edges.size())) return;
  if (!edges.empty() && edges.back() == time) return edges.pop_back();
  edges.push_back(time);
}

std::size_t Waveform::edges_until(Time time) const {
  return static_cast<std::size_t>(std::upper_bound(edges.begin(), edges.end(), time) -
                                  edges.begin());
}

Waveform Waveform::without_pulses_under(Time width) const {
  Waveform smooth{known, first, {}};
  for (const Time edge : edges) {
    if (!smooth.edges.empty() && edge - smooth.edges.back() < width) {
      smooth.edges.pop_back();
    } else {
      smooth.edges.push_back(edge);
    }
  }
  return smooth;
}

Capture parse_capture(std::string_view bytes, const std::string& path,
                      const CaptureOptions& options) {
  Capture found = parse_any(bytes, path, options);
  if (!found.sample_period && found.timed) found.sample_period = sample_period_of(found);
  return found;
}

namespace capture {

void digitise(Capture::Channel& channel, const std::vector<float>& volts,
              const std::function<Time(std::size_t)>& time_of, double threshold) {
  for (const double sample : volts) {
    if (!std::isfinite(sample)) continue;
    const auto [least, most] = channel.volts.value_or(std::pair(sample, sample));
    channel.volts = {std::min(least, sample), std::max(most, sample)};
  }
  if (!channel.volts) return;
  const double margin = std::min(0.3, (channel.volts->second - channel.volts->first) / 10);
  Waveform& wave = channel.wave;
  std::size_t last = 0;
  Time crossed{};
  for (std::size_t index = 0; index < volts.size(); ++index) {
    const double over = volts[index] - threshold;
    if (!std::isfinite(over)) continue;
    if (!wave.known) {
      wave.set(time_of(index), over > 0);
    } else if (const double before = volts[last] - threshold; (before > 0) != (over > 0)) {
      const auto step = static_cast<double>((time_of(index) - time_of(last)).count());
      crossed = time_of(last) + Time{std::llround(step * before / (before - over))};
    }
    if (std::abs(over) > margin) wave.set(crossed, over > 0);
    last = index;
  }
}

void EdgeBudget::set(Waveform& wave, Time time, bool level) {
  if (level != wave.after(wave.edges.size()) && ++edges_ > MostCaptureEdges) {
    throw InputError(fmt::format("more than the limit of {} edges", MostCaptureEdges));
  }
  wave.set(time, level);
}

}  // namespace capture
}  // namespace scope88
