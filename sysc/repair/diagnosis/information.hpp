// How much a reading would tell of which suspect is guilty: their mutual information.
#pragma once

#include "sysc/repair/diagnosis/forecast.hpp"

namespace scope88::diagnosis {

// One suspect's chances of each outcome: a level, a rate that it cannot foretell, or a band of
// rates.
class Outcomes {
 public:
  // Bands are counted from the rate of a good card.
  explicit Outcomes(float good_rate) : anchor_(std::max(good_rate, 1.0F)) {}

  void add(double share, const Forecast& forecast);

 private:
  friend class Information;
  static constexpr std::size_t Count = 1024;
  static constexpr std::size_t FirstBand = 3;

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
