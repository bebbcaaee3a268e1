// What the user's VTI does with each single fault.
#pragma once

#include "models/base/interruption.hpp"
#include "sysc/repair/released/fault_simulation.hpp"

namespace scope88 {

struct DictionaryCore;

struct Dictionary {
  struct Entry {
    Behaviour usual;   // with our monitor's greeting on the screen
    Behaviour varied;  // with noise on the screen
  };
  // Why a net of the good board might read otherwise than usual.
  struct Variation {
    bool trimmers = false;
    bool screen = false;
    bool program = false;
    bool bus_side = false;  // whether it moves at all is up to the program

    [[nodiscard]] bool any() const { return trimmers || screen || program || bus_side; }
  };

  // From the cache, or else simulated and put there. The caller must not have built a machine.
  Dictionary(const Description& described, const ReportProgress& progress);

  [[nodiscard]] bool changes_picture(std::size_t candidate) const {
    return entries[candidate].usual.picture != entries[0].usual.picture ||
           entries[candidate].varied.picture != entries[0].varied.picture;
  }

  [[nodiscard]] double sweep_rate() const {
    return 277 / std::chrono::duration<double>(machine.frame()).count();
  }
  // What pulses more than once a sweep gains or loses a pulse at some setting of the trimmers.
  [[nodiscard]] bool counts_dots(std::size_t net, Activity activity) const {
    return !list.pins[list.nets[net].pins[0]].wire.in_sweep_chain() &&
           activity.frequency > 1.1 * sweep_rate();
  }

  Description machine;
  FaultList list;
  std::vector<Entry> entries;  // one for each candidate
  std::vector<Variation> variations;
  std::shared_ptr<const DictionaryCore> core;
};

}  // namespace scope88
