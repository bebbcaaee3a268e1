// What a CPU card's pins would read.
//
// Where a program goes once it has strayed depends on the ROM and on what power left in RAM, so no
// simulation can be trusted to foretell it. Each fault therefore has a scene in which the 8080 may
// be doing anything, and only what the fault does under every program counts.
#pragma once

#include "sysc/repair/diagnosis/casebook.hpp"
#include "sysc/repair/diagnosis/forecast.hpp"

namespace scope88::diagnosis {

class CpuForecaster final : public Forecaster {
 public:
  // What a fault does to a net, whatever the program.
  enum Effect : std::uint8_t { Untouched, Changed, Pinned };

  explicit CpuForecaster(const Casebook& book);

  [[nodiscard]] Weights scenes_of(const Story& story) const override;
  [[nodiscard]] Forecast forecast(const Story& story, std::size_t scene,
                                  std::size_t slot) const override;
  [[nodiscard]] double symptom_fit(std::size_t fault, Symptom symptom) const override;
  [[nodiscard]] const NetTrial& good(std::size_t net) const override;
  [[nodiscard]] bool has_known_duty(std::size_t net) const override;
  [[nodiscard]] std::string good_reading(std::size_t net) const override;
  // Each reading of a trusted pin, before it is weighed and after.
  void expect(const Clue& clue);
  void learn(const Clue& clue);

  [[nodiscard]] Effect effect(std::size_t fault, std::size_t slot) const {
    return facts_[fault].effects[slot];
  }
  // The trial of a machine that is switched on with this fault.
  [[nodiscard]] const Trial& from_power_on(std::size_t fault) const;
  // The net at a pin of the 8080, such as I8080Chip::Sync.
  [[nodiscard]] std::size_t net_at(Lines cpu_pin) const;
  [[nodiscard]] bool spoils_screen(std::size_t fault) const;
  [[nodiscard]] bool makes_it_stray(std::size_t fault) const;
  [[nodiscard]] bool follows_program(std::size_t net) const {
    return !same_under_any_program_[net] && follows_program_[net];
  }
  // Whether a monitor waits for a key in this scene.
  [[nodiscard]] bool is_idle(std::size_t fault, std::size_t scene) const;

 private:
  struct Facts {
    std::vector<Effect> effects;
    bool reaches_cpu = false;
    bool reaches_control = false;  // its clocks, READY or RESET
    bool stops_cpu = false;
    bool strays_one_way = false;
  };
  // A program that has strayed, on a card whose fault is hidden from us.
  struct Stray {
    std::size_t fault;
    const Trial* trial;
    double weight;                 // by how well it fits the readings so far
    double rough_weight = weight;  // by levels alone, and whether a rate is fast or slow
  };

  void find_facts();
  void gather_strays();
  [[nodiscard]] Forecast of_strays(std::size_t net, double Stray::*weight,
                                   std::optional<double> rate = {}) const;
  // Under the strays that fit the readings so far, and under those that fit them roughly.
  [[nodiscard]] const Forecast& likely(std::size_t net) const;
  [[nodiscard]] const Forecast& usually(std::size_t net) const;
  [[nodiscard]] std::size_t net_of(std::size_t fault, std::size_t slot) const;
  [[nodiscard]] Forecast of_free_run(std::size_t fault, std::size_t scene, std::size_t slot) const;
  [[nodiscard]] Forecast of_idle(std::size_t fault, std::size_t slot, bool same_rom) const;
  [[nodiscard]] Forecast of_stray(const Trial& trial, std::size_t slot, std::size_t net) const;
  [[nodiscard]] std::optional<Forecast> of_same_wave(std::size_t fault, std::size_t slot) const;

  const CardMap& card_;
  const std::vector<Trials>& trials_;
  bool free_run_;
  bool knows_rom_;
  std::size_t sync_;
  std::vector<Facts> facts_;
  std::vector<Stray> strays_;
  double unknown_weight_ = 0;  // of a stray that is like none of those
  double unknown_share_ = 0;
  float loop_rate_ = 0;  // of the monitor's wait for a key
  mutable std::vector<std::optional<Forecast>> likely_, usually_;
  std::vector<bool> follows_program_, always_busy_, same_under_any_program_, seen_at_other_level_,
      from_outside_;
  std::vector<Clue> clues_;
};

}  // namespace scope88::diagnosis
