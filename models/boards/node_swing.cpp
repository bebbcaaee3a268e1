#include "models/boards/node_swing.hpp"

namespace scope88 {
namespace {

constexpr int MainsPin = 55;

// Whether this is one lead of a resistor whose other lead is on +5 V.
bool pulls_up(const Board& board, const Netlist& netlist, Point point) {
  const BoardPart& part = board.parts[board.points[point].part];
  if (part.type->nature != PartType::Nature::Resistor || part.type->pin_count() != 2) return false;
  const Point other = part.pin(3 - board.points[point].number);
  return netlist.nodes()[netlist.node_of(other)].tie == true;
}

}  // namespace

const Swing* swing_of(const Board& board, const Netlist& netlist, std::size_t node) {
  const Netlist::Node& joined = netlist.nodes()[node];
  if (joined.tie) return &swing::Tied;
  const Swing* found = &swing::Ttl;
  bool driven = false;
  bool on_diode = false;
  for (const Point point : joined.points) {
    if (point == Board::bus_pin(MainsPin)) return nullptr;
    const PartPin* pin = board.pin_at(point);
    if (pin == nullptr) continue;
    if (pin->swing == nullptr || pin->swing == &swing::Rs232) return pin->swing;
    driven = driven || pin->drives();
    on_diode =
        on_diode || board.parts[board.points[point].part].type->nature == PartType::Nature::Diode;
    if (pin->swing != &swing::Ttl) found = pin->swing;
    if (found == &swing::Ttl && pulls_up(board, netlist, point)) found = &swing::ToSupply;
  }
  // A low that comes through a diode is a diode's drop higher, and we lack the currents.
  return on_diode && !driven ? nullptr : found;
}

}  // namespace scope88
