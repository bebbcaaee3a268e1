// How much a reading would tell of which suspect is guilty: their mutual information.
#pragma once

#include "sysc/repair/diagnosis/forecast.hpp"

namespace scope88::diagnosis {

// What the repairer takes readings with.
enum class Tool { Counter, LogicProbe, Multimeter };

// One suspect's chances of each outcome: a level, a rate that it cannot foretell, or a band of
// rates.
class Outcomes {
 public:
  // Bands are counted from the rate of a good card.
  Outcomes(Tool tool, float good_rate) : tool_(tool), anchor_(std::max(good_rate, 1.0F)) {}

  void add(double share, const Forecast& forecast);

 private:
  friend class Information;
  static constexpr std::size_t Count = 1024;
  static constexpr std::size_t FirstBand = 3;

  Tool tool_;
  float anchor_;
  std::array<std::pair<std::size_t, double>, 32> shares_ = {{{0, 0}, {1, 0}, {2, 0}}};
  std::size_t used_ = FirstBand;
};

class Information {
 public:
  // A negative probability takes a suspect out again.
  void add(double probability, const Outcomes& outcomes);
  [[nodiscard]] double bits() const;

 private:
  std::array<double, Outcomes::Count> totals_{};
  double within_suspects_ = 0;
};

}  // namespace scope88::diagnosis
