#include "models/media/piped_input.hpp"

#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>

#include "models/base/input_error.hpp"
#include "models/base/interruption.hpp"
#include "models/media/file_roles.hpp"
#include "models/media/input_file.hpp"
#include "models/media/output_file.hpp"

namespace scope88 {
namespace {

namespace fs = std::filesystem;

bool is_standard_input(const std::string& path) {
  std::error_code ignored;
  return path == "-" && !fs::exists(path, ignored);
}

void copy_pipe(const std::string& path, const std::string& copy, const SizeLimit& limit) {
  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;
  const auto fail = [&](const char* what) {
    throw InputError(path, what + std::string(std::strerror(errno)));
  };
  const WaitOnPipe waiting;
  const File pipe(std::fopen(is_standard_input(path) ? "/dev/stdin" : path.c_str(), "rb"),
                  &std::fclose);
  if (!pipe) fail("cannot read it: ");
  const File file(std::fopen(copy.c_str(), "wb"), &std::fclose);
  std::array<char, 64 * Kibibyte> block{};
  std::optional<std::size_t> most;
  std::size_t size = 0;
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), pipe.get())) {
    if (!most) most = limit({block.data(), count});
    size += count;
    if (size > *most) refuse_size(path, *most);
    if (!file || std::fwrite(block.data(), 1, count, file.get()) != count ||
        std::fflush(file.get()) != 0)
      fail("cannot keep a temporary copy of it: ");
  }
  if (std::ferror(pipe.get()) != 0) fail("cannot read it: ");
}

}  // namespace

bool is_pipe(const std::string& path) {
  std::error_code ignored;
  return is_standard_input(path) || fs::is_fifo(path, ignored);
}

std::string stored_path(const std::string& path, const SizeLimit& limit) {
  note_input(is_standard_input(path) ? "/dev/stdin" : path);
  if (!is_pipe(path)) return path;
  static std::map<std::string, std::unique_ptr<TemporaryFile>> copies;
  std::unique_ptr<TemporaryFile>& kept = copies[path];
  if (!kept) {
    auto copy = std::make_unique<TemporaryFile>();
    copy_pipe(path, copy->path(), limit);
    kept = std::move(copy);
  }
  return kept->path();
}

void refuse_size(const std::string& path, std::size_t limit) {
  throw InputError(path, limit >= Mebibyte
                             ? fmt::format("larger than the limit of {} MiB", limit / Mebibyte)
                             : fmt::format("larger than the limit of {} KiB", limit / Kibibyte));
}

}  // namespace scope88
