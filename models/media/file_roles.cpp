#include "models/media/file_roles.hpp"

#include <filesystem>
#include <set>

#include "models/base/input_error.hpp"
#include "models/media/paths.hpp"

namespace scope88 {
namespace {

namespace fs = std::filesystem;

bool guarding = false;
std::set<std::string> inputs;
std::set<std::string> outputs;

bool is_one_file(const std::string& first, const std::string& second) {
  std::error_code ignored;
  if (!fs::exists(first, ignored)) return resolved_path(first) == resolved_path(second);
  return fs::is_regular_file(first, ignored) && fs::equivalent(first, second, ignored);
}

void require_apart(const std::string& output, const std::string& other, const std::string& role) {
  if (!is_one_file(output, other)) return;
  const std::string alias = output == other ? "" : ", as " + shown_safely(other);
  throw InputError(output, "it is " + role + " too" + alias + "; write to another file");
}

}  // namespace

void guard_users_files() { guarding = true; }

void note_input(const std::string& path) {
  if (!guarding || !inputs.insert(path).second) return;
  for (const std::string& output : outputs) require_apart(output, path, "the input");
}

void note_output(const std::string& path) {
  if (!guarding) return;
  for (const std::string& input : inputs) require_apart(path, input, "the input");
  for (const std::string& output : outputs) require_apart(path, output, "another output");
  outputs.insert(path);
}

}  // namespace scope88
