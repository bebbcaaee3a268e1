#include "models/base/pin_names.hpp"

#include <regex>

#include "models/base/strings.hpp"

namespace scope88 {
namespace {

constexpr std::size_t LongestName = 40;

}  // namespace

std::string respelt_pin(std::string_view text, bool implied) {
  std::string written(trimmed(text));
  const bool usual = written.find_first_of(" :/") == std::string::npos &&
                     written.find_first_of("uU") != 0 &&
                     lower_case(written).find("pin") == std::string::npos;
  if (usual || written.size() > LongestName) return written;
  static const std::regex form(
      R"((?:(\w+)[. ]+)?(ic|u) *(\d+)(?:[-.:/, ]*pin *|[-.:/ ]+)([0-9*?]+))", std::regex::icase);
  std::smatch parts;
  if (!std::regex_match(written, parts, form)) return written;
  const std::string card = parts[1].matched ? parts.str(1) + "." : "";
  return card + (card.empty() && !implied ? "IC" : parts.str(2)) + parts.str(3) + "-" +
         parts.str(4);
}

std::string with_ic_for_u(const std::string& name) {
  const std::size_t part = starts_with(name, "u") ? 0 : name.find('.') + 1;
  const bool numbered = name.find_first_of("0123456789", part) == part + 1 && name[part] == 'u';
  return numbered ? name.substr(0, part) + "ic" + name.substr(part + 1) : name;
}

}  // namespace scope88
