#include "models/media/capture/csv_times.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "models/base/input_error.hpp"

namespace scope88::capture {
namespace {

using Numbers = std::vector<double>;

constexpr std::array<double, 5> TimeUnits = {1, 1e-3, 1e-6, 1e-9, 1e-12};
constexpr double Day = 86'400;

bool is_whole(const Numbers& numbers) {
  return std::all_of(numbers.begin(), numbers.end(),
                     [](double number) { return number == std::floor(number); });
}

bool counts_rows(const Numbers& numbers) {
  const auto skips = [](double before, double after) { return after != before + 1; };
  return numbers.size() > 2 && is_whole(numbers) &&
         std::adjacent_find(numbers.begin(), numbers.end(), skips) == numbers.end();
}

// A few rows out of order are damage to a time column, and do not make it a channel.
bool rises_throughout(const Numbers& numbers) {
  std::size_t rises = 0;
  std::size_t falls = 0;
  for (std::size_t row = 1; row < numbers.size(); ++row) {
    rises += numbers[row] > numbers[row - 1] ? 1 : 0;
    falls += numbers[row] < numbers[row - 1] ? 1 : 0;
  }
  return rises >= 2 && falls * 10 < rises && rises * 20 >= numbers.size();
}

bool has_two_values(const std::vector<float>& values) {
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  return std::all_of(values.begin(), values.end(), [low = *least, high = *most](float value) {
    return value == low || value == high;
  });
}

double least_step(const Numbers& numbers) {
  double least = INFINITY;
  for (std::size_t row = 1; row < numbers.size(); ++row) {
    if (numbers[row] > numbers[row - 1]) least = std::min(least, numbers[row] - numbers[row - 1]);
  }
  return least;
}

double mean_step(const Numbers& numbers) {
  return (numbers.back() - numbers.front()) /
         static_cast<double>(std::max<std::size_t>(numbers.size() - 1, 1));
}

class TimeReader {
 public:
  TimeReader(const CsvTable& table, const Preamble& preamble,
             const std::vector<ColumnHeading>& headings, const CaptureOptions& options,
             Collector& collector, const std::string& path)
      : table_(table),
        preamble_(preamble),
        headings_(headings),
        options_(options),
        collector_(collector),
        path_(path),
        interval_(options.rate ? 1 / *options.rate : preamble.interval) {}

  CsvTimes read() {
    const ColumnHeading::Kind first = kind_of_first();
    first_channel_ = first == ColumnHeading::Other ? 0 : 1;
    const bool timed = first == ColumnHeading::Time;
    const bool changes = has_only_changes();
    Numbers seconds = timed ? from_time_column() : from_samples(first == ColumnHeading::Index);
    if (std::abs(seconds[0]) > Day) {
      const double first_time = seconds[0];
      for (double& time : seconds) time -= first_time;
      collector_.note("its times are counted from the first row");
    }
    if (timed) mend_times(seconds, changes);
    return {first_channel_, checked(seconds), sample_period(seconds, changes), timed && changes};
  }

 private:
  [[noreturn]] void refuse(std::size_t row, const std::string& cause) const {
    throw InputError(place_of(path_, table_.lines[row]), cause);
  }

  ColumnHeading::Kind kind_of_first() {
    const ColumnHeading& heading = headings_[0];
    const Numbers& numbers = table_.first_column;
    // A channel may be named X, N or FS.
    const bool levels = numbers.size() > 2 && is_logic(table_.columns[0]);
    const bool alone = headings_.size() == 1;
    if (table_.stamped == 0 ||
        (heading.seconds && !levels && (!alone || rises_throughout(numbers))))
      return ColumnHeading::Time;
    if (alone) return ColumnHeading::Other;
    if (ends_with(lower_case(heading.text), "hz)") || ends_with(lower_case(heading.text), "hz]"))
      refuse(0, "its first column is " + in_quotes(heading.text) + ", so it is no capture in time");
    if (heading.kind >= ColumnHeading::Time && !levels) return heading.kind;
    const bool keeps_time = interval_ && std::abs(mean_step(numbers) / *interval_ - 1) < 0.01;
    const bool channel = heading.volts || heading.logic ||
                         (preamble_.channels.size() == headings_.size() && !keeps_time);
    if (channel || !rises_throughout(numbers)) return ColumnHeading::Other;
    const bool index = counts_rows(numbers) && !options_.timescale;
    collector_.note(fmt::format("its first column{} is taken as {}",
                                heading.text.empty() ? "" : ", " + in_quotes(heading.text) + ",",
                                index ? "the sample's number" : "the time"));
    return index ? ColumnHeading::Index : ColumnHeading::Time;
  }

  Numbers from_samples(bool numbered) {
    if (!interval_) interval_ = options_.timescale;
    const double step = interval_ ? *interval_ : at_place(place_of(path_, table_.lines[0]), [&] {
      return collector_.lacks_time_base(
          "no heading names a time column, and no sample rate is stated; give one, as in --rate "
          "24MHz, or head the first column Time [s]");
    });
    Numbers seconds = table_.first_column;
    for (std::size_t row = 0; row < seconds.size(); ++row)
      seconds[row] =
          preamble_.start.value_or(0) + (numbered ? seconds[row] : static_cast<double>(row)) * step;
    return seconds;
  }

  Numbers from_time_column() {
    Numbers times = table_.first_column;
    const double unit = table_.stamped == 0  ? 1
                        : options_.timescale ? *options_.timescale
                                             : unit_of(times, headings_[0]);
    // sigrok 0.7 counts from 1 in steps that it has rounded down: 41 ns at 24 MHz.
    const double step = times[0];
    const auto is_multiple = [&](double time) { return std::fmod(time, step) == 0; };
    const bool rounded = interval_ && step >= 1 &&
                         step == std::floor(*interval_ / unit * (1 + 1e-9)) &&
                         std::all_of(times.begin(), times.end(), is_multiple);
    for (double& time : times) time = rounded ? (time / step - 1) * *interval_ : time * unit;
    return times;
  }

  double unit_of(const Numbers& times, const ColumnHeading& heading) {
    if (heading.seconds) return *heading.seconds;
    const std::optional<double> fitted = unit_that_fits_rate(times);
    const double unit = fitted.value_or(preamble_.time_unit.value_or(1));
    if (fitted ? unit != 1 : !preamble_.time_unit) {
      collector_.note(fmt::format(
          "its times have no unit, and are taken to count in {}{}; --timescale gives another",
          format_seconds(unit), fitted ? ", as its sample rate suggests" : ""));
    }
    return unit;
  }

  [[nodiscard]] std::optional<double> unit_that_fits_rate(const Numbers& times) const {
    if (!interval_) return std::nullopt;
    const auto steps_in = [&](double unit, double step) { return step * unit / *interval_; };
    for (const double unit : TimeUnits) {
      if (std::abs(steps_in(unit, mean_step(times)) - 1) < 0.05) return unit;
    }
    if (!is_whole(times)) return std::nullopt;
    if (least_step(times) == 1) return interval_;
    // sigrok counts in the largest unit that is no longer than a sample, and may leave rows out.
    for (const double unit : TimeUnits) {
      if (steps_in(unit, 1) < 1.001)
        return steps_in(unit, least_step(times)) >= 0.5 ? unit : *interval_;
    }
    return std::nullopt;
  }

  // As against a row for every sample.
  [[nodiscard]] bool has_only_changes() const {
    const auto channels = table_.columns.begin() + static_cast<std::ptrdiff_t>(first_channel_);
    const bool even = least_step(table_.first_column) > mean_step(table_.first_column) * 0.95;
    const auto has_levels = [&](const std::vector<float>& values) {
      return is_logic(values) || (!even && has_two_values(values));
    };
    if (!std::all_of(channels, table_.columns.end(), has_levels)) return false;
    std::size_t repeats = 0;
    for (std::size_t row = 1; row < table_.lines.size(); ++row) {
      const auto same = [row](const std::vector<float>& values) {
        return values[row] == values[row - 1];
      };
      repeats += std::all_of(channels, table_.columns.end(), same) ? 1 : 0;
    }
    return repeats * 4 <= table_.lines.size() + 4;
  }

  // A spreadsheet keeps the digits that it shows, and then many rows share a time.
  void mend_times(Numbers& seconds, bool changes) {
    const auto channels = table_.columns.begin() + static_cast<std::ptrdiff_t>(first_channel_);
    std::vector<std::size_t> lost;
    for (std::size_t row = 2; row < seconds.size(); ++row) {
      const auto pulses = [row](const std::vector<float>& values) {
        return std::abs(values[row] - values[row - 1]) > 0 &&
               std::abs(values[row - 1] - values[row - 2]) > 0;
      };
      if (changes ? seconds[row] == seconds[row - 1] &&
                        std::any_of(channels, table_.columns.end(), pulses)
                  : seconds[row] == seconds[row - 2])
        lost.push_back(row);
    }
    const bool rounded = lost.size() * 20 > seconds.size();
    if (rounded && (changes || !interval_)) {
      refuse(lost[0], std::string("the times have too few digits to tell the rows apart; ") +
                          (changes ? "save it again with more"
                                   : "give the sample rate, as in --rate 24MHz"));
    }
    const bool overruled = options_.rate && !options_.timescale && !changes &&
                           std::abs(mean_step(seconds) * *options_.rate - 1) > 1e-3;
    if (!rounded && !overruled) return;
    collector_.note(
        fmt::format("{}, so the rows are taken to be {} apart",
                    rounded ? "its times have too few digits" : "--rate disagrees with its times",
                    format_seconds(*interval_)));
    for (std::size_t row = 1; row < seconds.size(); ++row)
      seconds[row] = seconds[0] + static_cast<double>(row) * *interval_;
  }

  // A scope may save fewer rows than it sampled, so the rows count for more than a stated rate.
  [[nodiscard]] std::optional<Time> sample_period(const Numbers& seconds, bool changes) const {
    std::optional<double> period = interval_;
    const auto channels = table_.columns.begin() + static_cast<std::ptrdiff_t>(first_channel_);
    const bool even = least_step(seconds) > mean_step(seconds) / 2;
    const bool analogue = !std::all_of(channels, table_.columns.end(), is_logic) && !changes;
    if (period ? even && mean_step(seconds) > *period * 1.5 && !changes
               : analogue || (even && !changes))
      period = mean_step(seconds);
    return period ? std::optional(at_place(path_, [&] { return from_seconds(*period); }))
                  : std::nullopt;
  }

  [[nodiscard]] Time at_row(std::size_t row, double seconds) const {
    try {
      return from_seconds(seconds);
    } catch (const InputError& error) {
      refuse(row, error.what());
    }
  }

  [[nodiscard]] std::vector<Time> checked(const Numbers& seconds) const {
    std::vector<Time> times;
    for (const double time : seconds) {
      if (std::isnan(time)) refuse(times.size(), "this row has no time");
      const Time exact = at_row(times.size(), time);
      if (!times.empty() && exact < times.back()) refuse(times.size(), "time goes backwards");
      times.push_back(exact);
    }
    return times;
  }

  const CsvTable& table_;
  const Preamble& preamble_;
  const std::vector<ColumnHeading>& headings_;
  const CaptureOptions& options_;
  Collector& collector_;
  const std::string& path_;
  std::optional<double> interval_;
  std::size_t first_channel_ = 0;
};

}  // namespace

bool is_logic(const std::vector<float>& values) {
  return std::all_of(values.begin(), values.end(),
                     [](float value) { return value == 0 || value == 1 || std::isnan(value); });
}

CsvTimes read_times(const CsvTable& table, const Preamble& preamble,
                    const std::vector<ColumnHeading>& headings, const CaptureOptions& options,
                    Collector& collector, const std::string& path) {
  return TimeReader(table, preamble, headings, options, collector, path).read();
}

}  // namespace scope88::capture
