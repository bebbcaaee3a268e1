// What a reader has to say about a file that it nevertheless takes.
#pragma once

#include <functional>
#include <string>

namespace scope88 {

// With none, warnings are dropped.
inline std::function<void(const std::string&)> on_warning;

inline void warn_about(const std::string& place, const std::string& cause) {
  if (on_warning) on_warning(place + ": " + cause);
}

}  // namespace scope88
