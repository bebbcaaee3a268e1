#include "sysc/repair/comparison/channel_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "models/base/input_error.hpp"
#include "models/base/quantities.hpp"
#include "models/base/strings.hpp"
#include "sysc/repair/comparison/channel_names.hpp"

namespace scope88 {
namespace {

using Channel = Capture::Channel;

struct Mapping {
  explicit Mapping(const std::string& text) {
    const std::size_t equals = text.rfind('=');
    if (equals == std::string::npos) throw InputError(in_quotes(text) + " is not CHANNEL=SIGNAL");
    name = text.substr(0, equals);
    signal = text.substr(equals + 1);
    // A vector may be written with its range.
    const std::size_t open = name.rfind('[');
    const std::size_t colon = name.find(':', open);
    key = key_of(name.substr(0, colon == std::string::npos ? name.size() : open));
    if (colon == std::string::npos) return;
    const auto left = decimal_digits(name.substr(open + 1, colon - open - 1));
    const auto right = decimal_digits(name.substr(colon + 1, name.size() - colon - 2));
    if (left && right) range = std::pair{std::min(*left, *right), std::max(*left, *right)};
  }

  [[nodiscard]] bool leaves_out() const { return lower_case(trimmed(signal)) == "none"; }

  // "CH1" is also a scope's "1".
  [[nodiscard]] bool names(const std::vector<std::string>& keys) const {
    return std::any_of(keys.begin(), keys.end(), [&](const std::string& each) {
      return each == key || " ch" + each == key || each == key_of(name);
    });
  }

  [[nodiscard]] bool names_vector_of(const std::vector<std::string>& keys) const {
    return std::any_of(keys.begin(), keys.end(), [&](const std::string& each) {
      const auto bit = starts_with(each, key) ? stem_and_index(each) : std::nullopt;
      return bit && bit->first == key &&
             (!range || (bit->second >= range->first && bit->second <= range->second));
    });
  }

  [[nodiscard]] bool covers(const std::vector<std::string>& keys) const {
    return names(keys) || names_vector_of(keys);
  }

  std::string name;
  std::string signal;
  std::string key;
  std::optional<std::pair<std::size_t, std::size_t>> range;
};

class Mapper {
 public:
  Mapper(const Capture& capture, const SignalRegistry& registry)
      : capture_(capture), registry_(registry), wires_(registry) {}

  void take(const Mapping& mapping) {
    if (const Channel* channel = channel_named(mapping)) return clip(*channel, wire_for(mapping));
    const std::vector<const Channel*> bits = vector_named(mapping);
    if (bits.empty()) return refuse_unless_left_out(mapping);
    if (bits.size() == 1 && bits[0]->place == 0U && !mapping.leaves_out() &&
        registry_.find(mapping.signal).width == 1)
      return clip(*bits[0], wire_for(mapping));
    if (mapping.leaves_out()) {
      for (const Channel* bit : bits) clip(*bit, std::nullopt);
      return;
    }
    // As in Verilog, the rightmost bits meet. A part of a bus goes by its numbers.
    const Signal& bus = registry_.find(mapping.signal);
    const auto width = static_cast<std::size_t>(bus.width);
    const std::size_t lowest = mapping.range ? bits.front()->place.value_or(0) : 0;
    const bool by_place = bits.back()->place == lowest + width - 1;
    for (const Channel* channel : bits) {
      const std::size_t bit = by_place ? channel->place.value_or(0) - lowest : index_of(*channel);
      const bool ascending =
          !by_place && index_of(*bits.back()) < index_of(*bits.front()) && channel->place;
      if (bit >= width || ascending || width == 1) {
        throw InputError(
            fmt::format("{} to {} do not fit {}, which has {} bit{}; map them one by one",
                        in_quotes(bits.front()->name), in_quotes(bits.back()->name), bus.name,
                        width, width == 1 ? "" : "s"));
      }
      clip(*channel, Wire{&bus, static_cast<int>(bit)});
    }
  }

  std::vector<ClippedChannel> finish(std::vector<std::string>& unknown) {
    std::set<std::string> taken;
    for (const Channel& channel : capture_.channels) {
      if (mapped_.count(&channel) == 0) {
        if (const std::optional<Wire> wire = wires_.named(keys_of(channel.name)))
          mapped_[&channel] = wire;
      }
      const auto found = mapped_.find(&channel);
      if (found != mapped_.end() && found->second) taken.insert(found->second->name());
    }
    std::vector<ClippedChannel> clipped;
    for (const Channel& channel : capture_.channels) {
      if (const auto found = mapped_.find(&channel); found != mapped_.end()) {
        if (found->second) clipped.push_back({&channel, *found->second});
      } else if (const auto wire = wires_.suggested_by(keys_of(channel.name));
                 wire && taken.insert(wire->name()).second) {
        clipped.push_back({&channel, *wire, true});
      } else {
        unknown.push_back(channel.name);
      }
    }
    for (const std::string& name : capture_.unused) {
      const auto drops = [keys = keys_of(name)](const Mapping& mapping) {
        return mapping.covers(keys);
      };
      if (std::none_of(left_out_.begin(), left_out_.end(), drops)) unknown.push_back(name);
    }
    return clipped;
  }

 private:
  static std::size_t index_of(const Channel& channel) {
    return stem_and_index(key_of(channel.name))->second;
  }

  void clip(const Channel& channel, std::optional<Wire> wire) {
    if (!mapped_.emplace(&channel, wire).second)
      throw InputError(in_quotes(channel.name) + " is mapped twice");
  }

  [[nodiscard]] std::optional<Wire> wire_for(const Mapping& mapping) const {
    if (mapping.leaves_out()) return std::nullopt;
    const std::optional<Wire> wire = wires_.named(keys_of(mapping.signal));
    return wire ? *wire : Wire{&registry_.find_wire(mapping.signal)};
  }

  [[noreturn]] static void refuse_doubt(const Mapping& mapping, const std::string& one,
                                        const std::string& other) {
    throw InputError("the capture has more than one channel " + in_quotes(mapping.name) +
                     "; did you mean " + one + " or " + other + "?");
  }

  [[nodiscard]] const Channel* channel_named(const Mapping& mapping) const {
    std::vector<const Channel*> found;
    for (const Channel& channel : capture_.channels) {
      if (channel.name == mapping.name) return &channel;
      const bool by_heading = !channel.heading.empty() && key_of(channel.heading) == mapping.key;
      if (by_heading || mapping.names(keys_of(channel.name))) found.push_back(&channel);
    }
    if (found.size() > 1) refuse_doubt(mapping, found[0]->name, found[1]->name);
    return found.empty() ? nullptr : found[0];
  }

  // A name in full wins over the same name in an inner scope.
  [[nodiscard]] std::vector<const Channel*> vector_named(const Mapping& mapping) const {
    std::map<std::string, std::vector<const Channel*>> vectors;
    for (const Channel& channel : capture_.channels) {
      const std::vector<std::string> keys = keys_of(channel.name);
      if (mapping.names_vector_of(keys))
        vectors[stem_and_index(keys[0])->first].push_back(&channel);
    }
    if (vectors.count(mapping.key) != 0) return vectors[mapping.key];
    const auto stem = [](const auto& entry) {
      const std::string& name = entry.second[0]->name;
      return std::string(trimmed(name.substr(0, name.rfind('['))));
    };
    if (vectors.size() > 1) refuse_doubt(mapping, stem(*vectors.begin()), stem(*vectors.rbegin()));
    return vectors.empty() ? std::vector<const Channel*>{} : vectors.begin()->second;
  }

  void refuse_unless_left_out(const Mapping& mapping) {
    const auto matches = [&](const std::string& name) { return mapping.covers(keys_of(name)); };
    const bool levelless =
        std::any_of(capture_.levelless.begin(), capture_.levelless.end(), matches);
    if (mapping.leaves_out() &&
        (levelless || std::any_of(capture_.unused.begin(), capture_.unused.end(), matches)))
      return left_out_.push_back(mapping);
    if (levelless)
      throw InputError(in_quotes(mapping.name) + " never has a logic level in the capture");
    std::vector<std::string> names = capture_.unused;
    for (const Channel& channel : capture_.channels) names.push_back(channel.name);
    throw InputError("the capture has no channel " + in_quotes(mapping.name) + "; " +
                     (names.empty() ? "" : did_you_mean(mapping.name, names) + " ") +
                     "--list shows them all");
  }

  const Capture& capture_;
  const SignalRegistry& registry_;
  ModelWires wires_;
  std::map<const Channel*, std::optional<Wire>> mapped_;
  std::vector<Mapping> left_out_;  // of those that were not read
};

}  // namespace

std::vector<ClippedChannel> map_channels(const Capture& capture,
                                         const std::vector<std::string>& mappings,
                                         const SignalRegistry& registry,
                                         std::vector<std::string>& unknown) {
  Mapper mapper(capture, registry);
  for (const std::string& mapping : mappings) mapper.take(Mapping(mapping));
  return mapper.finish(unknown);
}

std::function<bool(const std::string&)> channel_filter(const std::vector<std::string>& mappings,
                                                       const SignalRegistry& registry) {
  return [given = std::vector<Mapping>(mappings.begin(), mappings.end()),
          wires = ModelWires(registry)](const std::string& name) {
    const std::vector<std::string> keys = keys_of(name);
    const auto asks = [&](const Mapping& mapping) {
      return !mapping.leaves_out() && mapping.covers(keys);
    };
    const auto drops = [&](const Mapping& mapping) {
      return mapping.leaves_out() && mapping.name == name;
    };
    if (std::any_of(given.begin(), given.end(), asks)) return true;
    return std::none_of(given.begin(), given.end(), drops) &&
           (wires.named(keys) || wires.suggested_by(keys));
  };
}

}  // namespace scope88
