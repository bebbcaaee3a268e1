#pragma once

#include "models/boards/netlist.hpp"

namespace scope88 {

// The voltages of a node's low and high, from the pins on it. Null if they are not fixed.
const Swing* swing_of(const Board& board, const Netlist& netlist, std::size_t node);

}  // namespace scope88
