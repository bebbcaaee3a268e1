#include "sysc/checks/video/video_checks.hpp"

#include <fmt/format.h>

#include "models/base/input_error.hpp"
#include "sysc/checks/machine/machine_checks.hpp"
#include "sysc/machines/user_cards.hpp"

namespace scope88 {

std::vector<Experiment> video_experiments(const Description& machine) {
  if (!card_on_tv(machine)) throw InputError("verify video: this machine has no VTI");
  const Experiment lock = experiment(machine, machine_checks::check_tv_lock);
  if (!machine_checks::can_run(machine))
    return {lock, leaving_out("the other rows", machine_checks::CannotRun)};
  if (const UserCardSettings* card = user_card_on_tv(machine)) {
    std::vector<Experiment> experiments = video::connector_experiments(machine, *card);
    experiments.push_back(lock);
    return experiments;
  }
  const Description own = video::alone(machine);

  // The manual covers both line lengths. The user's trimmers suit only the user's.
  Description other_option = own;
  other_option.vtis[0].columns = 32 + 64 - own.vtis[0].columns;
  other_option.vtis[0].pos = VtiSettings{}.pos;
  other_option.vtis[0].dot_clock.reset();

  Description other_strobe = own;
  other_strobe.vtis[0].strobe_positive = !own.vtis[0].strobe_positive;

  return {lock,
          experiment(own, video::check_printed_times),
          experiment(own, video::check_sweep_chain),
          experiment(own, video::check_symbols),
          experiment(other_option, video::check_symbols),
          experiment(own, video::check_grounded_decoder),
          experiment(own, video::check_grounded_trigger),
          experiment(own, video::check_trimmers),
          experiment(own, video::check_overrun),
          experiment(other_option, video::check_overrun),
          experiment(own, video::check_bus_access),
          experiment(own, video::check_keyboard_latch),
          experiment(other_strobe, video::check_keyboard_latch)};
}

namespace video {

Description alone(Description machine) {
  machine.keep_vtis(1);
  machine.vtis[0].name = "vti";
  return without_ram_cards(machine);
}

OwnProgram program_for(const Description& machine) {
  const VtiSettings& vti = machine.vtis[0];
  return OwnProgram("video_checks")
      .set_word("set_fill_screen", vti.base)
      .set_byte("set_columns", static_cast<unsigned>(vti.columns))
      .set_word("set_walk_screen", vti.base)
      .set_word("set_exercise_screen", vti.base)
      .set_byte("set_exercise_data", vti.base >> 8U)
      .set_byte("set_exercise_status", (vti.base >> 8U) + 1)
      .set_byte("set_other_port", (vti.base >> 8U) ^ 4)
      .set_byte("set_key_data", vti.base >> 8U)
      .set_byte("set_key_status", (vti.base >> 8U) + 1);
}

unsigned filled_code(std::size_t line, std::size_t column, std::size_t columns) {
  const std::size_t number = line * columns + column;
  return (number + 37 * (number / 256)) & 0xFF;
}

Times Raster::sweep_starts(Span span) const {
  const Trace::Aside aside;
  const Time lead = bench_.lag() / 3;
  return each(bench_["vti.sync_n"].falls(span), [lead](Time fall) { return fall - lead; });
}

std::vector<Span> Raster::frames() const {
  const Trace::Aside aside;
  std::vector<Span> found = between(each(bench_["IC4-9"].falls({settled_}), [this](Time fall) {
    const Times starts = sweep_starts({fall - bench_.lag(), fall});
    return starts.empty() ? fall : starts.back();
  }));
  if (found.empty()) throw Unmeasurable("no frames: vertical blanking does not come and go");
  return found;
}

std::vector<Span> Raster::sweeps(Span span) const {
  return between(sweep_starts({span.start, after(span.end) + Time{1}}));
}

std::vector<Span> Raster::sweeps(std::size_t first, std::size_t count) const {
  const std::vector<Span> all = sweeps(frames().front());
  if (all.size() < first + count) {
    throw Unmeasurable(fmt::format("the frame has only {} sweeps", all.size()));
  }
  const auto start = all.begin() + static_cast<std::ptrdiff_t>(first);
  return {start, start + static_cast<std::ptrdiff_t>(count)};
}

Times Raster::vertical_syncs() const {
  Times starts;
  bool was_wide = true;
  for (const Span& sweep : sweeps({settled_, bench_.now()})) {
    const bool wide = bench_["vti.sync_n"].at(sweep.middle()) == 0;
    if (wide && !was_wide) starts.push_back(sweep.start);
    was_wide = wide;
  }
  return starts;
}

std::string Raster::pattern(std::string_view pin, const std::vector<Span>& sweeps) const {
  std::string text;
  for (const Span& sweep : sweeps) {
    const Span steady{after(sweep.start), sweep.end};
    text += bench_[pin].stays(0, steady) ? '0' : bench_[pin].stays(1, steady) ? '1' : '?';
  }
  return text;
}

std::string Raster::bands(std::string_view pin, const std::vector<Span>& sweeps) const {
  constexpr int MostBands = 6;
  const std::string levels = pattern(pin, sweeps);
  std::string text;
  std::size_t start = 0;
  for (int band = 0; band < MostBands && start < levels.size(); ++band) {
    const char level = levels[start];
    const std::size_t end = std::min(levels.find_first_not_of(level, start), levels.size());
    text += fmt::format("{}{} {}", start == 0 ? "" : ", ", end - start,
                        level == '0'   ? "dark"
                        : level == '1' ? "white"
                                       : "mixed");
    start = end;
  }
  return start < levels.size() ? text + "..." : text;
}

std::vector<std::string> ram_address_pins(int chip) {
  return each(std::vector{4, 3, 2, 1, 17, 5, 6, 7},
              [chip](int pin) { return fmt::format("IC{}-{}", chip, pin); });
}

std::vector<std::string> multiplexer_pins() {
  return {"IC17-4", "IC17-7", "IC17-9",  "IC17-12", "IC18-4",
          "IC18-7", "IC18-9", "IC18-12", "IC19-4",  "IC19-7"};
}

}  // namespace video
}  // namespace scope88
