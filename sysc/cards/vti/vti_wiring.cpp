#include "sysc/cards/vti/vti_wiring.hpp"

#include "sysc/cards/board_plugs.hpp"

namespace scope88 {
namespace {

// From the sweep counter, the line counter and vertical blanking.
unsigned sweep_in_frame(unsigned bits) { return (bits & 15) + 15 * (bits >> 4); }

}  // namespace

std::vector<Timing> vti_trimmers(Time pos, Frequency dot_rate) {
  return {{pos, {}, "pos"}, {{}, dot_rate, "dot_clock"}};
}

Circuit::Setup vti_setup(const VtiSettings& settings, const Font& font) {
  Circuit::Setup setup;
  setup.font = std::make_shared<Cells::element_type>(font.begin(), font.end());
  setup.trimmers = vti_trimmers(settings.pos, settings.dot_rate());
  if (settings.power_on != VtiPowerOn::Picture) return setup;
  // IC2 starts past the sync slot, and IC4 starts unblanked.
  const Board& board = CardWiring(settings).board;
  for (const char* pin : {"ic2.11", "ic4.9"}) {
    const std::optional<Point> point = board.find(pin);
    if (point && board.is_output(*point)) setup.flipped.push_back(*point);
  }
  return setup;
}

Circuit::Port keyboard_points(const Board& board) {
  return connector_points(board, "keyboard", {1, 2, 3, 4, 5, 6, 7, 8, 9});
}

std::vector<BoardSignal> vti_signals(const CardWiring& wiring, const std::vector<Edit>& edits,
                                     SignalRegistry& signals) {
  std::vector<BoardSignal> list =
      board_signals(wiring.card, wiring.board, wiring.alterations(edits), signals);
  std::map<std::string, std::vector<Point>> by_name;
  for (BoardSignal& each : list) {
    Signal& signal = each.signal;
    if (each.kind <= BoardSignal::Group) each.listed = !signal.description.empty();
    // The first card's nets go by their own names.
    if (starts_with(signal.net, "vti.")) signal.net.erase(0, 4);
    by_name[signal.name.substr(wiring.card.size() + 1)] = each.points;
  }
  if (by_name["sweep"].size() != 4 || by_name["line"].size() != 4 ||
      by_name["vblank"].size() != 1 || by_name.count("frame_sweep") != 0) {
    return list;
  }
  BoardSignal track{{wiring.card + ".frame_sweep", 9, Evidence::Inferred,
                     "decoded: the counters as one number, 0 at the first visible sweep", nullptr},
                    BoardSignal::Group,
                    {},
                    true,
                    sweep_in_frame};
  for (const char* name : {"sweep", "line", "vblank"}) {
    track.points.insert(track.points.end(), by_name[name].begin(), by_name[name].end());
  }
  track.signal.swing = nullptr;
  list.push_back(track);
  return list;
}

}  // namespace scope88
