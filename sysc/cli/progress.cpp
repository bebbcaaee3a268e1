#include "sysc/cli/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "models/base/strings.hpp"
#include "models/base/time.hpp"
#include "sysc/cli/output.hpp"

namespace scope88::cli {
namespace {

bool on_line = false;

}  // namespace

Progress::Progress() : due_(std::chrono::steady_clock::now() + 2s) {}

void Progress::update(const std::function<std::string()>& text) {
  const auto now = std::chrono::steady_clock::now();
  if (now < due_) return;
  const bool terminal = isatty(STDERR_FILENO) != 0;
  due_ = now + (terminal ? 200ms : 5000ms);
  if (!terminal) return inform(text());
  fmt::print(stderr, "\r{}\x1B[K", shown_safely(text()));
  on_line = true;
}

ReportProgress Progress::share_of(const std::string& work) {
  return [this, work](double share) {
    update([&] { return fmt::format("{}: {:.0f}%", work, 100 * share); });
  };
}

void Progress::clear() {
  if (on_line) fmt::print(stderr, "\r\x1B[K");
  on_line = false;
}

Tape read_with_progress(const std::string& path) {
  Progress progress;
  return read_tape(path, progress.share_of("reading " + path));
}

}  // namespace scope88::cli
