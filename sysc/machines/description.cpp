#include "sysc/machines/description.hpp"

#include <algorithm>

#include "models/base/pin_names.hpp"
#include "models/media/memory_image.hpp"
#include "sysc/machines/model.hpp"

namespace scope88 {
namespace {

constexpr std::size_t MostChanges = 500;

// With a card of each type fitted.
std::vector<std::string> keys_of(Description machine) {
  for (const char* table : {"vti", "ram", "cassette", "serial", "card"})
    model_of(machine).fit(machine, table);
  std::vector<std::string> keys = {"delays", "cpu.cuts", "cpu.wires", "cpu.faults"};
  for (const ShownSetting& shown : show_settings(machine)) {
    keys.push_back(shown.table + "." + shown.key);
  }
  return keys;
}

[[noreturn]] void refuse_key(const Description& machine, std::string_view key) {
  const Model& own = model_of(machine);
  const Model& usual = *models().front();
  for (const Model* other : models()) {
    Description another;
    other->begin(another);
    const std::vector<std::string> keys = keys_of(another);
    if (&own != &usual || other == &usual || std::count(keys.begin(), keys.end(), key) == 0)
      continue;
    throw InputError(
        fmt::format(R"({0} is {1}'s setting; give --machine {2}, or model = "{2}" in a file)",
                    in_quotes(key), other->title, other->key));
  }
  throw InputError("unknown setting " + in_quotes(key) +
                   (&own != &usual ? " for " + own.title : "") + "; " +
                   did_you_mean(key, keys_of(machine)));
}

// In a card's table, a name needs no card in front of it.
std::string in_full(const Description& machine, const std::string& table,
                    const std::string& written) {
  const std::string name = respelt_pin(written, !table.empty());
  const std::string lower = lower_case(name);
  const std::string owner = lower.substr(0, lower.find_first_of(".-"));
  const std::vector<std::string>& tables = model_of(machine).tables;
  const bool whole = owner != lower ? owner == "s100" || owner == table ||
                                          std::count(tables.begin(), tables.end(), owner) != 0
                                    : is_supply_name(lower);
  return whole || table.empty() || name.empty() ? name : table + "." + name;
}

// A solder bridge is a wire that nobody meant. Its far end must be spelt as a pin or a line is, so
// that a misspelt level, as in IC15-3=hihg, is refused as a level.
bool is_bridge(std::string_view fault) {
  const std::string_view far_end = fault.substr(std::min(fault.find('='), fault.size()));
  return far_end.find_first_of(".-") != std::string_view::npos &&
         std::any_of(far_end.begin(), far_end.end(),
                     [](unsigned char each) { return std::isalpha(each) != 0; });
}

// False if `key` names no list.
bool add_to_list(Description& machine, const std::string& table, const std::string& key,
                 std::string_view item, const std::string& place) {
  if (!is_list_key(key)) return false;
  if (machine.edits.size() + machine.faults.size() == MostChanges) {
    throw InputError(fmt::format("the limit is {} cuts, wires and faults", MostChanges));
  }
  if (key == "faults" && !is_bridge(item)) {
    NamedFault& fault = machine.faults.emplace_back(NamedFault::parse(item));
    fault.signal = in_full(machine, table, fault.signal);
    fault.place = place;
    return true;
  }
  const Edit edit = key == "cuts" ? Edit::cut(item) : Edit::wire(item);
  machine.edits.push_back(
      {in_full(machine, table, edit.first), in_full(machine, table, edit.second), place});
  return true;
}

struct Window {
  std::string card;
  std::uint32_t first;
  std::uint32_t last;
  std::optional<PhantomInput> phantom;  // RAM cards only

  [[nodiscard]] bool overlaps(const Window& other) const {
    return first <= other.last && other.first <= last;
  }
  [[nodiscard]] std::string text() const {
    return fmt::format("{} at {:04X}-{:04X}", card, first, last);
  }
};

[[noreturn]] void refuse_address(const Description& machine, const Window& one, const Window& other,
                                 const std::string& cause) {
  const auto& places = machine.address_places;
  const auto latest = std::find_if(places.rbegin(), places.rend(), [&](const auto& entry) {
    return entry.first == one.card || entry.first == other.card;
  });
  throw InputError(latest == places.rend() ? "machine" : latest->second, cause);
}

void check_described(const UserCardSettings& card) {
  if (card.board.empty() == card.verilog.empty()) {
    throw InputError(fmt::format("{0} needs one of {0}.board and {0}.verilog, and has {1}",
                                 card.name, card.board.empty() ? "neither" : "both"));
  }
  const bool is_board = !card.board.empty();
  if ((is_board ? card.top + card.clocks + card.inputs : card.omit + card.parts + card.roms)
          .empty())
    return;
  throw InputError(fmt::format("{}: {}", card.name,
                               is_board
                                   ? "top, clocks and inputs are only for a card in Verilog"
                                   : "omit, parts and roms are only for a card that has a board"));
}

}  // namespace

Frequency Description::clock() const { return model_of(*this).clock(*this); }

Roms& Description::roms() { return model_of(*this).roms(*this); }

// NOLINTNEXTLINE: it only finds them
const Roms& Description::roms() const { return const_cast<Description&>(*this).roms(); }

bool Description::has_screen() const { return model_of(*this).has_terminal || !vtis.empty(); }

RomSocket Description::socket(std::size_t index) const {
  return model_of(*this).socket(*this, index);
}

std::optional<std::size_t> Description::socket_at(unsigned address) const {
  for (std::size_t index = 0; index < RomSockets; ++index) {
    if (address - socket(index).address < socket(index).size) return index;
  }
  return std::nullopt;
}

Time Description::start_up() const { return model_of(*this).start_up; }

Time Description::frame() const { return model_of(*this).frame(*this); }

void Description::keep_vtis(std::size_t count) {
  for (; vtis.size() > count; vtis.pop_back()) forget_changes_to(vtis.back().name);
}

void Description::take_out_user_cards() {
  for (; !cards.empty(); cards.pop_back()) forget_changes_to(cards.back().name);
}

void Description::forget_changes_to(const std::string& card) {
  const auto on_it = [&card](const std::string& signal) {
    const std::string name = lower_case(signal);
    return starts_with(starts_with(name, "ic") ? "vti." : name, card + ".");
  };
  faults.erase(std::remove_if(faults.begin(), faults.end(),
                              [&](const NamedFault& fault) { return on_it(fault.signal); }),
               faults.end());
  edits.erase(
      std::remove_if(edits.begin(), edits.end(),
                     [&](const Edit& edit) { return on_it(edit.first) || on_it(edit.second); }),
      edits.end());
}

void add_card(Description& machine, std::string_view table, const std::string& place) {
  const std::string name = lower_case(table);
  const Model& model = model_of(machine);
  if (!at_place(place, [&] { return model.fit(machine, name); })) {
    throw InputError(place,
                     "unknown card " + in_quotes(table) + "; " + did_you_mean(table, model.tables));
  }
  machine.address_places.emplace_back(name, place);
}

bool is_list_key(std::string_view key) {
  return key == "cuts" || key == "wires" || key == "faults";
}

void apply_setting(Description& machine, std::string_view key, std::string_view value,
                   const std::string& place) {
  const std::string name = lower_case(trimmed(key));
  const std::string table = name.substr(0, name.find('.'));
  const std::string field = name.substr(std::min(table.size() + 1, name.size()));
  bool applied = false;
  at_place(place, [&] {
    if (name == "delays") machine.delays = at_place(name, [&] { return parse_delays(value); });
    applied = name == "delays" || add_to_list(machine, "", name, value, place);
    if (model_of(machine).fit(machine, table)) {
      applied = add_to_list(machine, table, field, value, place);
      for (const BoundSetting& setting : model_of(machine).settings(machine)) {
        if (setting.shown.table != table || setting.shown.key != field) continue;
        at_place(name, [&] { setting.set(trimmed(value)); });
        applied = true;
      }
    }
    if (!applied) refuse_key(machine, key);
  });
  if (field == "base" || field == "size") machine.address_places.emplace_back(table, place);
}

void check_addresses(const Description& machine) {
  for (const UserCardSettings& card : machine.cards) check_described(card);
  std::vector<Window> windows;
  for (const VtiSettings& vti : machine.vtis) {
    windows.push_back({vti.name, vti.base, vti.base + VtiSettings::Size - 1, std::nullopt});
    // RAM beneath the CPU card is ordinary, but a screen there could never be read.
    const Window onboard{"cpu", machine.cpu.base, machine.cpu.base + 0x0FFFU, std::nullopt};
    if (windows.back().overlaps(onboard)) {
      refuse_address(machine, windows.back(), onboard,
                     windows.back().text() + " overlaps " + onboard.text());
    }
  }
  for (const RamSettings& ram : machine.rams) {
    windows.push_back({ram.name, ram.base, ram.base + ram.size - 1, ram.phantom});
  }
  for (auto one = windows.begin(); one != windows.end(); ++one) {
    if (one->last >= AddressSpace) {
      refuse_address(machine, *one, *one, one->text() + " runs past FFFF");
    }
    for (auto other = windows.begin(); other != one; ++other) {
      // RAM cards that take PHANTOM differently may be meant to share. The bus watcher will tell.
      const bool may_share = one->phantom && other->phantom && one->phantom != other->phantom;
      if (one->overlaps(*other) && !may_share) {
        refuse_address(machine, *one, *other, one->text() + " overlaps " + other->text());
      }
    }
  }
}

std::vector<ShownSetting> show_settings(const Description& machine) {
  std::vector<ShownSetting> shown;
  Description copy = machine;
  for (const BoundSetting& setting : model_of(copy).settings(copy)) shown.push_back(setting.shown);
  return shown;
}

std::vector<std::pair<std::string, std::vector<std::string>>> show_lists(
    const Description& machine) {
  std::map<std::string, std::vector<std::string>> items;
  for (const Edit& edit : machine.edits)
    items[edit.is_cut() ? "cuts" : "wires"].push_back(edit.text());
  for (const NamedFault& fault : machine.faults) items["faults"].push_back(fault.text());
  return {items.begin(), items.end()};
}

}  // namespace scope88
