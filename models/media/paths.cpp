#include "models/media/paths.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "models/base/strings.hpp"

namespace scope88 {

namespace fs = std::filesystem;

std::string with_home(const std::string& path) {
  const char* home = std::getenv("HOME");
  std::error_code ignored;
  const bool expands = home != nullptr && starts_with(path, "~/") && !fs::exists(path, ignored);
  return expands ? home + path.substr(1) : path;
}

std::string with_homes(const std::string& value) {
  std::string expanded;
  for (std::size_t start = 0; start < value.size();) {
    const std::size_t first = std::min(value.find_first_not_of(' ', start), value.size());
    const std::size_t end = std::min(value.find_first_of("=,", first), value.size());
    expanded += value.substr(start, first - start) + with_home(value.substr(first, end - first)) +
                value.substr(end, 1);
    start = end + 1;
  }
  return expanded;
}

std::string path_beside(const std::string& file, const std::string& path) {
  return fs::path(file).parent_path() / with_home(path);
}

std::string resolved_path(const std::string& path) {
  constexpr int MostLinks = 40;
  std::error_code error;
  fs::path target = fs::absolute(path, error);
  for (int links = 0; links < MostLinks && fs::is_symlink(target, error); ++links)
    target = target.parent_path() / fs::read_symlink(target, error);
  const fs::path whole = fs::weakly_canonical(target, error);
  return error ? target : whole;
}

}  // namespace scope88
