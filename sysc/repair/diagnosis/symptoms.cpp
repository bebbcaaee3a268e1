#include "sysc/repair/diagnosis/symptoms.hpp"

#include <algorithm>

#include "sysc/instruments/tv.hpp"

namespace scope88 {
namespace {

// The ten dots of each symbol, for each sweep.
using DotRows = std::vector<std::vector<unsigned>>;

DotRows cells_of(const std::vector<Span>& sweeps, const Trace& video, const VtiSettings& card) {
  const Time dot = periods(1, card.dot_rate());
  DotRows cells;
  for (const Span& sweep : sweeps) {
    // The oscillator takes 1.4 dots to start, and the first symbol comes 19 dots later.
    Time time = sweep.start + card.pos + dot * 209 / 10;
    for (unsigned& cell : cells.emplace_back(card.columns)) {
      for (int count = 0; count < 10; ++count, time += dot) cell = cell << 1 | video.at(time);
    }
  }
  return cells;
}

// A lost address bit makes half of the cells equal those that are this far on.
bool repeats(const DotRows& cells, std::size_t sweeps_on, std::size_t columns_on) {
  std::size_t marked = 0;
  std::size_t same = 0;
  for (std::size_t sweep = 0; sweep + sweeps_on < cells.size(); ++sweep) {
    for (std::size_t column = 0; column + columns_on < cells[sweep].size(); ++column) {
      if (cells[sweep][column] == 0) continue;
      ++marked;
      same += cells[sweep][column] == cells[sweep + sweeps_on][column + columns_on] ? 1U : 0U;
    }
  }
  return same * 5 > marked * 2;
}

bool rolls(const Trace& sync_n, Span frames) {
  Times verticals;
  Time last{};
  for (const Span& pulse : sync_n.pulses(0, frames)) {
    if (pulse.length() < Tv::VerticalPulse) continue;
    if (pulse.start - last > 100us) verticals.push_back(pulse.start);
    last = pulse.end;
  }
  if (verticals.size() < 2) return true;
  const std::size_t sweeps = sync_n.falls(between(verticals).back()).size();
  return sweeps < Tv::ShortestFrame || sweeps > Tv::FreeFrame;
}

}  // namespace

unsigned symptoms_of(const Trace& sync_n, const Trace& video, Span frame, const VtiSettings& card) {
  const std::vector<Span> sweeps = between(sync_n.falls(frame));
  const auto locks = [](Span sweep) {
    return sweep.length() >= Tv::ShortestSweep && sweep.length() <= Tv::FreeSweep;
  };
  unsigned found = 0;
  if (video.stays(0, frame) || sync_n.stays(0, frame)) found |= 1U << Blank;
  if (std::count_if(sweeps.begin(), sweeps.end(), locks) < 200)
    return found | 1U << NoSync | 1U << Rolling;
  if (rolls(sync_n, {frame.end - 3 * frame.length(), frame.end})) found |= 1U << Rolling;
  const DotRows cells = cells_of(sweeps, video, card);
  for (const std::size_t step : {1U, 2U, 4U, 8U, 16U, 32U}) {
    if (step <= 8 && repeats(cells, 15 * step, 0)) found |= 1U << RepeatedRows;
    if (repeats(cells, 0, step)) found |= 1U << RepeatedColumns;
  }
  return found;
}

}  // namespace scope88
