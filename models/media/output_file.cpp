#include "models/media/output_file.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <utility>

#include "models/base/input_error.hpp"
#include "models/base/interruption.hpp"
#include "models/media/file_roles.hpp"
#include "models/media/paths.hpp"

namespace scope88 {
namespace {

namespace fs = std::filesystem;

bool is_stdout(const std::string& path) { return path == "-" || path == "/dev/stdout"; }

}  // namespace

TemporaryFile::TemporaryFile() {
  std::error_code ignored;
  path_ = fs::absolute(fs::temp_directory_path(ignored) / "scope88-XXXXXX");
  const int descriptor = mkstemp(path_.data());
  if (descriptor < 0)
    throw InputError(path_, std::string("cannot make it: ") + std::strerror(errno));
  remove_if_killed(path_);
  close(descriptor);
}

TemporaryFile::~TemporaryFile() { static_cast<void>(std::remove(path_.c_str())); }

OutputFile::OutputFile(std::string path, Owner owner) : path_(std::move(path)) {
  if (path_.empty()) throw InputError("an output file needs a name");
  if (owner == Owner::User && !is_stdout(path_)) note_output(path_);
  open();
}

void OutputFile::open() {
  if (is_stdout(path_)) {
    stream_ = stdout;
    return;
  }
  std::error_code ignored;
  const fs::file_status status = fs::status(path_, ignored);
  // The shell has opened these, and may have put earlier text in the file.
  const bool inherited = path_ == "/dev/stderr" || starts_with(path_, "/dev/fd/");
  if (inherited || (fs::exists(status) && !fs::is_regular_file(status))) {
    const WaitOnPipe waiting;
    stream_ = std::fopen(path_.c_str(), "ab");
  } else if (!fs::exists(status) || access(path_.c_str(), W_OK) == 0) {
    static int files_opened = 0;
    target_ = resolved_path(path_);
    temporary_ = fmt::format("{}.{}-{}.part", target_, getpid(), files_opened++);
    remove_if_killed(temporary_);
    stream_ = std::fopen(temporary_.c_str(), "wbx");
    if (stream_ != nullptr && fs::exists(status)) {
      fs::permissions(temporary_, status.permissions(), ignored);
    }
  }
  if (stream_ == nullptr) fail();
}

OutputFile::~OutputFile() {
  if (stream_ != nullptr && stream_ != stdout) static_cast<void>(std::fclose(stream_));
  if (!temporary_.empty()) static_cast<void>(std::remove(temporary_.c_str()));
}

void OutputFile::write(std::string_view bytes) {
  std::optional<WaitOnPipe> waiting;
  if (temporary_.empty()) waiting.emplace();
  if (std::fwrite(bytes.data(), 1, bytes.size(), stream_) != bytes.size()) fail();
}

const std::string& OutputFile::working_path() {
  if (!temporary_.empty()) return temporary_;
  if (!spool_) spool_.emplace();
  return spool_->path();
}

void OutputFile::copy_spool() {
  std::ifstream spool(spool_->path(), std::ios::binary);
  std::array<char, BUFSIZ> block{};
  while (spool.read(block.data(), block.size()).gcount() > 0) {
    write({block.data(), static_cast<std::size_t>(spool.gcount())});
  }
}

std::string OutputFile::commit_partial() {
  const fs::path whole = path_;
  std::error_code ignored;
  for (int copy = 1; !temporary_.empty() && fs::exists(target_, ignored); ++copy) {
    const std::string mark = copy == 1 ? "partial" : fmt::format("partial{}", copy);
    path_ = target_ = fs::path(whole).replace_extension(mark + whole.extension().string());
  }
  commit();
  return path_;
}

void OutputFile::commit() {
  if (spool_) copy_spool();
  std::optional<WaitOnPipe> waiting;
  if (temporary_.empty()) waiting.emplace();
  std::FILE* stream = std::exchange(stream_, nullptr);
  if ((stream == stdout ? std::fflush(stream) : std::fclose(stream)) != 0) fail();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
}

void OutputFile::fail() const {
  throw InputError(path_, std::string("cannot write it: ") + std::strerror(errno));
}

}  // namespace scope88
