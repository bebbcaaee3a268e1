// The names that a board's nets, pins, pads and traces go by.
#pragma once

#include "models/boards/netlist.hpp"
#include "sysc/bus/signal_registry.hpp"

namespace scope88 {

struct BoardSignal {
  // A stored bit is one bit of every word of a RAM chip. It is probed at its data pin.
  enum Kind { Net, Group, Pin, Pad, StoredBit };

  Signal signal;  // with nothing to attach or break it yet
  Kind kind;
  std::vector<Point> points;  // bit 0 first
  bool listed = true;
  unsigned (*decode)(unsigned) = nullptr;  // for a track that is worked out from those bits
};

// A net's name stays with its copper when the pin that it is probed at is lifted.
inline std::size_t node_of(const Netlist& netlist, BoardSignal::Kind kind, Point point) {
  return kind <= BoardSignal::Group ? netlist.node_of_hole(point) : netlist.node_of(point);
}

// The data pins of a RAM chip, bit 0 first. None for any other part.
std::vector<Point> stored_bits_of(const BoardPart& part);

// Each name starts with `card` and a dot. Pins that are no signals are refused in `signals`.
std::vector<BoardSignal> board_signals(const std::string& card, const Board& board,
                                       const Alterations& alterations, SignalRegistry& signals);

// Adds them to `signals`, with what attaches and breaks each. `list` must last as long.
void publish(const std::vector<BoardSignal>& list, SignalRegistry& signals,
             const std::function<void(const BoardSignal&, Tap)>& attach,
             const std::function<void(const BoardSignal&, Fault)>& set_fault);

}  // namespace scope88
