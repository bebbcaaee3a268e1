#pragma once

#include <cstdio>
#include <optional>
#include <string>
#include <string_view>

namespace scope88 {

// An empty file in the system's folder for them. It goes when this does. Throws InputError.
class TemporaryFile {
 public:
  TemporaryFile();
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile();

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

// A result file. It is written under a temporary name and takes its own only on commit(), so a
// run that fails leaves what was there before. "-" is stdout. Failures throw InputError.
class OutputFile {
 public:
  // A file of the cache may be read and then written again.
  enum class Owner { User, Cache };

  explicit OutputFile(std::string path, Owner owner = Owner::User);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  [[nodiscard]] const std::string& path() const { return path_; }

  void write(std::string_view bytes);
  // In place of write(), for a library that opens its file by name and seeks in it.
  const std::string& working_path();

  void commit();
  // For a result that was cut short: a file that exists is kept, and this one goes beside it as
  // NAME.partial.EXT. Gives the name that was used.
  std::string commit_partial();
  // After commit(), for a result that is kept up to date. The last one stays until the next commit.
  void start_again() { open(); }

 private:
  void open();
  [[noreturn]] void fail() const;
  void copy_spool();

  std::string path_;
  std::string target_;
  std::string temporary_;               // empty for stdout, a pipe or a device
  std::optional<TemporaryFile> spool_;  // the working path of one of those
  std::FILE* stream_ = nullptr;
};

}  // namespace scope88
