#include "sysc/checks/changes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "models/base/quantities.hpp"

namespace scope88 {
namespace {

struct Inventory {
  std::map<std::string, std::map<std::string, std::string>> cards;
  std::set<std::string> alterations;
  Delays delays;

  explicit Inventory(const Description& machine) : delays(machine.delays) {
    for (const ShownSetting& setting : show_settings(machine))
      cards[setting.table][setting.key] = setting.value;
    for (const auto& [key, items] : show_lists(machine)) {
      for (const std::string& item : items)
        alterations.insert(key.substr(0, key.size() - 1) + " " + item);
    }
  }
};

std::optional<Inventory> users_machine;
std::set<std::string> essential_alterations;
std::vector<std::string> noted;

}  // namespace

void Changes::compare_with(const Description& users, const Description& bare) {
  users_machine.emplace(users);
  essential_alterations = Inventory(bare).alterations;
  noted.clear();
}

void Changes::note(const Description& built) {
  if (!users_machine) return;
  const Inventory& users = *users_machine;
  const Inventory ours(built);
  std::vector<std::string> changes;
  for (const auto& [card, settings] : users.cards) {
    if (ours.cards.count(card) == 0) changes.push_back("no " + card);
  }
  for (const auto& [card, settings] : ours.cards) {
    const auto theirs = users.cards.find(card);
    if (theirs == users.cards.end()) {
      changes.push_back("our " + card + " card");
      continue;
    }
    for (const auto& [key, value] : settings) {
      if (theirs->second.at(key) == value) continue;
      if (key == "mains" && value.empty()) {
        changes.push_back("cpu.mains=" + format_frequency(built.cpu.mains));
        continue;
      }
      changes.push_back(value.empty() ? fmt::format("another {}.{}", card, key)
                                      : fmt::format("{}.{}={}", card, key, value));
    }
  }
  for (const std::string& alteration : essential_alterations) {
    if (ours.alterations.count(alteration) == 0) changes.push_back("no " + alteration);
  }
  for (const std::string& alteration : ours.alterations) {
    if (users.alterations.count(alteration) == 0) changes.push_back(alteration);
  }
  if (ours.delays != users.delays) changes.push_back(std::string("delays=") + name_of(ours.delays));
  note(changes);
}

void Changes::note(const std::vector<std::string>& changes) {
  for (const std::string& change : changes) {
    if (users_machine && std::count(noted.begin(), noted.end(), change) == 0)
      noted.push_back(change);
  }
}

const std::vector<std::string>& Changes::so_far() { return noted; }

}  // namespace scope88
