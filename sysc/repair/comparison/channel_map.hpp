// Which wire of the model each channel of a capture was clipped to.
#pragma once

#include "models/media/capture/capture.hpp"
#include "sysc/instruments/meter.hpp"

namespace scope88 {

struct ClippedChannel {
  const Capture::Channel* channel;
  Wire wire;
  bool guessed = false;  // from a name without its card
};

// `mappings` are CHANNEL=SIGNAL, and SIGNAL may be `none`. A vector, or a set such as D0 to D7, may
// be mapped whole to a bus. Any other channel is taken by its name, whatever its case, punctuation
// and scopes, or else is put in `unknown`. Throws InputError.
std::vector<ClippedChannel> map_channels(const Capture& capture,
                                         const std::vector<std::string>& mappings,
                                         const SignalRegistry& registry,
                                         std::vector<std::string>& unknown);

// For CaptureOptions::uses: accepts every channel that map_channels() might take.
std::function<bool(const std::string&)> channel_filter(const std::vector<std::string>& mappings,
                                                       const SignalRegistry& registry);

}  // namespace scope88
