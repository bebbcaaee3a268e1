// When each row of a CSV file was sampled.
#pragma once

#include "models/media/capture/collector.hpp"
#include "models/media/capture/csv_heading.hpp"

namespace scope88::capture {

struct CsvTimes {
  std::size_t first_channel;  // the columns before it are an index or the time
  std::vector<Time> times;
  std::optional<Time> sample_period;
  bool only_changes;  // so a level holds until the next row
};

// Any guess goes to `collector` as a note. Throws InputError.
CsvTimes read_times(const CsvTable& table, const Preamble& preamble,
                    const std::vector<ColumnHeading>& headings, const CaptureOptions& options,
                    Collector& collector, const std::string& path);

// Whether a column holds nothing but 0, 1 and missing samples.
bool is_logic(const std::vector<float>& values);

}  // namespace scope88::capture
