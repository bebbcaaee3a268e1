// How a channel's name is matched, whatever its case, punctuation and scopes.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sysc/instruments/meter.hpp"

namespace scope88 {

// Runs of letters and of digits, each after a space. A mark of inversion is not mere punctuation.
std::string key_of(std::string_view name);
// Of the name, and then of what is left as each scope comes off its front.
std::vector<std::string> keys_of(std::string_view name);
// " a" and 3 for " a 3".
std::optional<std::pair<std::string, std::size_t>> stem_and_index(const std::string& key);

class ModelWires {
 public:
  explicit ModelWires(const SignalRegistry& registry);

  // By a name that has the card's, or that is a pin of the VTI.
  [[nodiscard]] std::optional<Wire> named(const std::vector<std::string>& keys) const;
  // By a name such as sync_n, that no other card has and that is no everyday word.
  [[nodiscard]] std::optional<Wire> suggested_by(const std::vector<std::string>& keys) const;

 private:
  std::map<std::string, Wire> wires_;
  std::map<std::string, std::optional<Wire>> short_names_;  // none if it is in doubt
};

}  // namespace scope88
