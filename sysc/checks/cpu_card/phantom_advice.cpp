// What to change when `verify phantom` fails. It goes by what is joined on the CPU card.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "sysc/cards/card_wiring.hpp"
#include "sysc/checks/cpu_card/cpu_card_checks.hpp"
#include "sysc/machines/edits.hpp"
#include "sysc/machines/user_cards.hpp"

namespace scope88::cpu_card {
namespace {

constexpr const char* Leak = "every on-board write, the monitor's stack included, also lands in";

// How a RAM card lies against the CPU card's 4K.
struct Lie {
  bool beneath;
  bool inside;
};

std::string advice_for_ic12(const RamSettings& ram, Lie lie) {
  const std::string cause =
      "IC12 pin 6, the manual's wiring, does not follow the address: it is high for as long as "
      "on-board memory is on. ";
  if (ram.phantom == PhantomInput::High) {
    if (lie.inside) return "";
    return cause + fmt::format(
                       "So all of {0} is off until the disable bit is set, and a program that uses "
                       "it before then, as Polex does, crashes. That wiring suits a card that "
                       "holds only the CPU card's 4K, with all other RAM ignoring pin 67. {1}",
                       ram.name,
                       lie.beneath
                           ? fmt::format("Otherwise move the jumper to pad J (cpu.phantom="
                                         "pad-j) and set the card for a low ({}.phantom=low).",
                                         ram.name)
                           : fmt::format("Disconnect this card's phantom input ({}.phantom=none).",
                                         ram.name));
  }
  return cause + fmt::format(
                     "A low disables {0}, so {1}it vanishes when the disable bit is set. Move the "
                     "jumper to pad J (cpu.phantom=pad-j).",
                     ram.name, lie.beneath ? "it takes the monitor's writes, and then " : "");
}

std::string advice_for_card(const CpuSettings& cpu, const RamSettings& ram, Lie lie) {
  const bool wants_high = ram.phantom == PhantomInput::High;
  const bool from_ic12 = cpu.phantom == PhantomWiring::Ic12Pin6;
  if (ram.phantom == PhantomInput::None) {
    if (!lie.beneath) return "";
    return fmt::format(
        "{0} ignores pin 67, so {1} it. Connect its phantom input ({0}.phantom={2}){3}.", ram.name,
        Leak, from_ic12 && lie.inside ? "high" : "low",
        from_ic12 && !lie.inside ? ", and move the jumper to pad J (cpu.phantom=pad-j)" : "");
  }
  if (cpu.phantom == PhantomWiring::None && wants_high) {
    return fmt::format(
        "Nothing drives pin 67, so it floats high and {} never answers. Jumper bus pin 67 to {}.",
        ram.name,
        lie.inside ? "IC12 pin 6 (cpu.phantom=ic12-6)"
                   : fmt::format("pad J (cpu.phantom=pad-j), and set the card for a "
                                 "low ({}.phantom=low)",
                                 ram.name));
  }
  if (cpu.phantom == PhantomWiring::None && lie.beneath) {
    return fmt::format(
        "Nothing drives pin 67, so it floats high and {} {}. Jumper bus pin 67 to pad J "
        "(cpu.phantom=pad-j).",
        Leak, ram.name);
  }
  if (cpu.phantom == PhantomWiring::PadJ && wants_high) {
    return fmt::format(
        "Pin 67 has the wrong polarity for {0}, which a high disables. Pad J is high except while "
        "on-board memory is addressed, so the card answers only beneath that memory, where the CPU "
        "cannot see it. Set the card for a low ({0}.phantom=low){1}.",
        ram.name, lie.inside ? ", or move the jumper to IC12 pin 6 (cpu.phantom=ic12-6)" : "");
  }
  if (std::string advice = from_ic12 ? advice_for_ic12(ram, lie) : ""; !advice.empty())
    return advice;
  if (ram.phantom_writes || !lie.beneath) return "";
  return fmt::format(
      "Phantom blocks only reads of {0}, so {1} it. It must block writes too: gate the card's "
      "write "
      "strobe with pin 67, or use another card ({0}.phantom_writes=true).",
      ram.name, Leak);
}

// We have no setting to name for a user's card, so this says what the card was seen to do.
std::string advice_for_user_card(const CpuSettings& cpu, const std::string& name,
                                 const CardSurvey& found) {
  const CardSurvey::Pages window = CardSurvey::Pages(0xFFFF) << (cpu.base >> 8U);
  const bool from_ic12 = cpu.phantom == PhantomWiring::Ic12Pin6;
  const std::size_t off = from_ic12 ? 1 : 0;
  const char* level = from_ic12 ? "high" : "low";
  if ((found.ram() & ~found.stores[1 - off]).any()) {
    return fmt::format(
        "Pin 67 has the wrong polarity for {}: a {} must disable the card, and instead its RAM "
        "works only then. Check the card's phantom gate.",
        name, level);
  }
  if ((found.ram() & window).any() && cpu.phantom == PhantomWiring::None) {
    return fmt::format(
        "Nothing drives pin 67, so it floats high and {} {}. Jumper bus pin 67 to pad J "
        "(cpu.phantom=pad-j).",
        Leak, name);
  }
  if ((found.stores[off] & window).any()) {
    return fmt::format(
        "A {} on pin 67 blocks {} of {}, so {} it. Check the card's phantom gate: it must block "
        "writes as well as reads.",
        level, (found.reads[off] & window).any() ? "neither reads nor writes" : "only reads", name,
        Leak);
  }
  if (!from_ic12 || (found.ram() & ~window & ~found.stores[1]).none()) return "";
  return fmt::format(
      "IC12 pin 6 does not follow the address, so all of {} is off until the disable bit is set. "
      "Move the jumper to pad J (cpu.phantom=pad-j), and have a low disable the card.",
      name);
}

// The card's wiring, however it was given: by settings, by cuts and wires, or in a board file.
class PhantomJumpers {
 public:
  explicit PhantomJumpers(const Description& machine)
      : board_(CardWiring(machine.cpu).board),
        netlist_(board_, CardWiring(machine.cpu).alterations(edits_on(machine, "cpu"))) {}

  [[nodiscard]] bool joined(const char* one, const char* other) const {
    return board_.find(one) && board_.find(other) && &node_at(one) == &node_at(other);
  }
  [[nodiscard]] bool grounded(const char* pin) const {
    return board_.find(pin) && node_at(pin).tie == false;
  }
  [[nodiscard]] std::size_t sources_of_pin_67() const {
    const Netlist::Node& node = node_at("s100.67");
    const auto drives = [&](Point point) { return board_.is_output(point); };
    return static_cast<std::size_t>(std::count_if(node.points.begin(), node.points.end(), drives)) +
           (node.tie ? 1 : 0);
  }

 private:
  [[nodiscard]] const Netlist::Node& node_at(const char* pin) const {
    return netlist_.nodes()[netlist_.node_of(board_.point_named(pin))];
  }

  const Board& board_;
  Netlist netlist_;
};

}  // namespace

PhantomWiring phantom_wiring(const Description& machine) {
  const PhantomJumpers jumpers(machine);
  return jumpers.joined("s100.67", "ic36.4")   ? PhantomWiring::PadJ
         : jumpers.joined("s100.67", "ic12.6") ? PhantomWiring::Ic12Pin6
                                               : PhantomWiring::None;
}

std::string advice_on_open_hh(const Description& machine) {
  const PhantomJumpers jumpers(machine);
  if (jumpers.grounded("ic35.5") || jumpers.joined("ic35.5", "ic11.13")) return "";
  return "The disable input, IC35 pin 5, is not wired as the manual has it. With trace HH cut, it "
         "must go to pad H and nowhere else (cpu.memory_disable=true).";
}

std::string phantom_advice(const Description& machine) {
  const PhantomJumpers jumpers(machine);
  CpuSettings cpu = machine.cpu;
  cpu.phantom = phantom_wiring(machine);
  std::vector<std::string> lines;
  if (jumpers.grounded("ic35.5")) {
    lines.emplace_back(
        "On-board memory never switches off, because trace HH grounds the disable input. Cut trace "
        "HH and jumper its ungrounded pad to pad H (cpu.memory_disable=true).");
  }
  lines.push_back(advice_on_open_hh(machine));
  const std::size_t sources = jumpers.sources_of_pin_67();
  const bool own_wire = sources > 1 || (sources == 1 && cpu.phantom == PhantomWiring::None);
  if (own_wire) {
    lines.emplace_back(
        std::string(sources > 1
                        ? "Bus pin 67 has more than one source, and they fight. Leave it one."
                        : "Bus pin 67 is wired to neither pad J nor IC12 pin 6.") +
        " Pad J suits a card that a low disables (cpu.phantom=pad-j).");
  }
  std::vector<bool> has_ram(256);
  for (const RamSettings& ram : machine.rams) {
    const Lie lie{ram.base < cpu.base + Window && cpu.base < ram.base + ram.size,
                  ram.base >= cpu.base && ram.base + ram.size <= cpu.base + Window};
    if (!own_wire) lines.push_back(advice_for_card(cpu, ram, lie));
    std::fill_n(has_ram.begin() + ram.base / 0x100, ram.size / 0x100, true);
  }
  for (const UserCardSettings& card : machine.cards) {
    const CardSurvey found = survey_card(machine, card);
    if (!own_wire) lines.push_back(advice_for_user_card(cpu, card.name, found));
    for (std::size_t page = 0; page < has_ram.size(); ++page)
      has_ram[page] = has_ram[page] || found.ram()[page];
  }
  const auto window = has_ram.begin() + cpu.base / 0x100;
  if (std::count(window, window + Window / 0x100, false) > 0) {
    lines.push_back(
        fmt::format("No RAM card covers all of {0:04X}-{1:04X}, so there is no second bank. "
                    "Address one there (ram.base={0:04X}).",
                    cpu.base, cpu.base + Window - 1));
  } else if (!has_ram[0]) {
    lines.emplace_back(
        "No RAM card covers 0000, where the interrupt vectors are. Address one there.");
  }
  return fmt::format("{}", fmt::join(lines, "\n"));
}

}  // namespace scope88::cpu_card
