#include "models/boards/reach.hpp"

#include <utility>

namespace scope88 {

std::vector<Point> inputs_before(const Board& board, Point output) {
  const BoardPart& part = board.parts[board.points[output].part];
  const Word inputs = part.type->inputs_reaching(Word{1} << board.pin_at(output)->bit);
  std::vector<Point> points;
  each_bit(inputs, [&](std::size_t bit) { points.push_back(part.pin_at_bit(bit)); });
  return points;
}

NodeSet reached_from(const Board& board, const Netlist& netlist, const std::vector<Point>& points,
                     std::optional<std::size_t> held) {
  std::vector<std::vector<std::size_t>> after(netlist.nodes().size());
  for (Point output = 0; output < board.points.size(); ++output) {
    if (!board.is_output(output)) continue;
    for (const Point input : inputs_before(board, output))
      after[netlist.node_of(input)].push_back(netlist.node_of(output));
  }
  NodeSet reached(after.size());
  std::vector<std::size_t> waiting;
  waiting.reserve(points.size());
  for (const Point point : points) waiting.push_back(netlist.node_of(point));
  while (!waiting.empty()) {
    const std::size_t node = waiting.back();
    waiting.pop_back();
    if (reached[node] || node == held) continue;
    reached[node] = true;
    waiting.insert(waiting.end(), after[node].begin(), after[node].end());
  }
  return reached;
}

std::vector<Point> trimmed_outputs(const Board& board) {
  std::vector<Point> outputs;
  for (Point point = 0; point < board.points.size(); ++point) {
    if (!board.is_output(point)) continue;
    const std::vector<Timing>& timings = board.parts[board.points[point].part].timings;
    const std::size_t section = board.pin_at(point)->section();
    if (section < timings.size() && !timings[section].trimmer.empty()) outputs.push_back(point);
  }
  return outputs;
}

std::vector<Point> connectors_but_clock(const Board& board) {
  std::vector<Point> pins;
  for (Point point = 0; point < board.points.size(); ++point) {
    if (board.points[point].kind == BoardPoint::Connector && point != Board::bus_pin(49))
      pins.push_back(point);
  }
  return pins;
}

NodeSet moved_by_more_than_clock(const Board& board, const Netlist& netlist) {
  std::vector<Point> causes = connectors_but_clock(board);
  for (const Point output : trimmed_outputs(board)) causes.push_back(output);
  return reached_from(board, netlist, causes);
}

}  // namespace scope88
