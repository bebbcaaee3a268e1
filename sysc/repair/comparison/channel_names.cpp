#include "sysc/repair/comparison/channel_names.hpp"

#include <algorithm>
#include <cctype>

#include "models/base/quantities.hpp"
#include "models/base/strings.hpp"

namespace scope88 {
namespace {

// Any design may have these, for something else.
bool is_everyday(const std::string& key) {
  const std::string first = key.substr(1, key.find(' ', 1) - 1);
  const std::vector<std::string_view> everyday = words(
      "address bank clock code data disable line pattern read ready request reset selected slot "
      "symbol vector wait write hold cycle instruction");
  const auto letters = std::count_if(
      key.begin(), key.end(), [](unsigned char letter) { return std::isalpha(letter) != 0; });
  return letters < 4 || key == " sync" || std::count(everyday.begin(), everyday.end(), first) != 0;
}

// "IC15 pin 3" and "U15-3" are the VTI's.
std::string with_card(std::string key) {
  if (const std::size_t pin = key.find(" pin "); pin != std::string::npos) key.erase(pin, 4);
  if (starts_with(key, " u ")) key.replace(1, 1, "ic");
  return starts_with(key, " ic ") ? " vti" + key : key;
}

}  // namespace

std::string key_of(std::string_view name) {
  std::string key;
  int kind_before = 0;
  for (const char letter : lower_case(name)) {
    const bool separator = std::string_view(" ._-[]\\").find(letter) != std::string_view::npos;
    const int kind = separator ? 0 : std::isdigit(static_cast<unsigned char>(letter)) != 0 ? 1 : 2;
    if (kind != 0 && kind != kind_before) key += ' ';
    if (kind != 0) key += letter;
    kind_before = kind;
  }
  return key;
}

std::vector<std::string> keys_of(std::string_view name) {
  std::vector<std::string> keys = {key_of(name)};
  for (auto dot = name.find('.'); dot != std::string_view::npos; dot = name.find('.', dot + 1)) {
    keys.push_back(key_of(name.substr(dot + 1)));
  }
  return keys;
}

std::optional<std::pair<std::string, std::size_t>> stem_and_index(const std::string& key) {
  const std::size_t gap = key.rfind(' ');
  const auto index =
      gap == std::string::npos || gap == 0 ? std::nullopt : decimal_digits(key.substr(gap + 1));
  if (!index) return std::nullopt;
  return std::pair{key.substr(0, gap), std::size_t{*index}};
}

ModelWires::ModelWires(const SignalRegistry& registry) {
  for (const Signal& signal : registry.all()) {
    for (const Wire& wire : wires_of({&signal})) {
      wires_.emplace(key_of(wire.name()), wire);
      const std::string card = signal.name.substr(0, signal.name.find('.'));
      const std::string key =
          key_of(wire.name().substr(std::min(card.size() + 1, signal.name.size())));
      const bool second_card =
          card != "s100" && std::isdigit(static_cast<unsigned char>(card.back())) != 0;
      if (key.empty() || !signal.part.empty() || second_card || is_everyday(key)) continue;
      // The bus comes first, and a card's own copy of a bus line leaves no doubt.
      const auto [entry, added] = short_names_.emplace(key, wire);
      const auto on = [&known = entry->second](const std::string& name) {
        return starts_with(known->signal->name, name + ".");
      };
      if (!added && entry->second && !on("s100") && !on(card)) entry->second.reset();
    }
  }
  for (const auto& [name, signal] : registry.every_name()) {
    if (signal->width == 1) wires_.emplace(key_of(name), Wire{signal});
  }
}

std::optional<Wire> ModelWires::named(const std::vector<std::string>& keys) const {
  for (const std::string& key : keys) {
    // An instance in a simulator's scope is often called u1.
    if (starts_with(key, " u ") && &key != &keys.front()) continue;
    if (const auto found = wires_.find(with_card(key)); found != wires_.end()) return found->second;
  }
  return std::nullopt;
}

std::optional<Wire> ModelWires::suggested_by(const std::vector<std::string>& keys) const {
  const auto found = short_names_.find(keys.back());
  return found == short_names_.end() ? std::nullopt : found->second;
}

}  // namespace scope88
