// The suites of `verify`.
#pragma once

#include "sysc/checks/check.hpp"
#include "sysc/machines/description.hpp"

namespace scope88 {

struct Suite {
  std::string name;
  std::string default_machine;
  std::vector<Experiment> (*experiments)(const Description&);
  // Whether `verify` runs it on this machine when no suite is named.
  bool (*applies)(const Description&) = [](const Description& /*machine*/) { return true; };
  std::string needs = {};   // the reason, when it does not apply
  std::string method = {};  // for its heading: what it replaces, other than cards and settings

  [[nodiscard]] bool is_for_h88() const { return default_machine == "h88"; }
  // It can run on this kind of machine at all.
  [[nodiscard]] bool suits(const Description& machine) const;
};

const std::vector<Suite>& suites();
// Throws InputError with the nearest name.
const Suite& find_suite(std::string_view name);

}  // namespace scope88
