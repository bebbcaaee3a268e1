// Runs a VTI with one fault, by itself and with no kernel.
#pragma once

#include "sysc/repair/diagnosis/machine_map.hpp"
#include "sysc/repair/diagnosis/trial.hpp"

namespace scope88::diagnosis {

// The sweep chain's nets are counted over this many frames, and the others over one.
constexpr int CountedFrames = 4;

// The sweep chain is the nets that none of these can move.
constexpr unsigned OffTheChain = NetTrial::Trimmers | NetTrial::Screen | NetTrial::Bus;

struct VtiStimulus {
  using Writes = std::vector<std::pair<std::uint16_t, std::uint8_t>>;

  VtiSettings card;
  Writes screen;
  bool noisy_ram = false;  // at power-on; or else it holds zeros
  bool busy = false;       // the CPU uses the card all the while
  Delays delays = Delays::None;
};

// The whole picture and every net. If `sound` is given, it is the trial of a good card, whose
// figures stand for a sweep chain that the fault cannot reach.
Trial try_picture(const MachineMap& map, const CardMap::Fault& fault, const VtiStimulus& stimulus,
                  const Trial* sound = nullptr);

// The same, but quicker, for a screen whose lines are mostly alike. It is good only for the nets
// that the screen moves. `varied` is the fault's trial with a varied screen.
Trial try_dull_screen(const MachineMap& map, const CardMap::Fault& fault,
                      const VtiStimulus& stimulus, const Trial& varied);

// A fault's trials come in this order. The good card has one more, with the chips' delays.
enum VtiTrial : std::size_t { Noise, Greeting, BlankScreen, WithDelays };

// Gives a job that tries a fault in all those ways. The caller must not have built a machine.
std::function<Trials(const CardMap::Fault&)> vti_trials(const MachineMap& map);

}  // namespace scope88::diagnosis
