#pragma once

#include <stdexcept>
#include <string>

#include "models/base/strings.hpp"

namespace scope88 {

// A mistake in an option or a file. The message is complete: it names the place and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;

  InputError(const std::string& place, const std::string& cause)
      : std::runtime_error(shown_safely(place) + ": " + cause) {}
};

// Runs `action`, and puts `place` in front of any InputError that it throws.
template <typename Action>
auto at_place(const std::string& place, Action&& action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw InputError(place, error.what());
  }
}

}  // namespace scope88
