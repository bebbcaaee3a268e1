// What a signal can move, by the paths of the parts and whatever their levels.
#pragma once

#include "models/boards/netlist.hpp"

namespace scope88 {

// A flag for each node of a netlist.
using NodeSet = std::vector<bool>;

// These points' nodes, and all that lie after them. Nothing passes a node that is `held`.
NodeSet reached_from(const Board& board, const Netlist& netlist, const std::vector<Point>& points,
                     std::optional<std::size_t> held = {});

// The inputs of its own part from which a path leads to an output.
std::vector<Point> inputs_before(const Board& board, Point output);

// The outputs of the one-shots and oscillators that a trimmer turns.
std::vector<Point> trimmed_outputs(const Board& board);

// The pins of every connector, but for the bus clock's.
std::vector<Point> connectors_but_clock(const Board& board);

// The nodes that either of those can move.
NodeSet moved_by_more_than_clock(const Board& board, const Netlist& netlist);

}  // namespace scope88
