#include "models/base/interruption.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>

namespace scope88 {
namespace {

// The list only grows, so a signal handler may walk it at any time.
struct Leftover {
  std::string path;
  pid_t owner;
  const Leftover* next;
};

std::atomic<const Leftover*> leftovers = nullptr;
bool tidying = false;
volatile std::sig_atomic_t stop_requested = 0;
volatile std::sig_atomic_t waits = 0;  // odd during one
volatile std::sig_atomic_t waits_before = 0;

extern "C" void tidy_up_and_die(int signal) {
  for (const Leftover* each = leftovers; each != nullptr; each = each->next) {
    if (each->owner == getpid()) unlink(each->path.c_str());
  }
  static_cast<void>(std::signal(signal, SIG_DFL));
  static_cast<void>(raise(signal));
}

extern "C" void end_if_stuck(int /*signal*/) {
  if (waits % 2 == 1 && waits == waits_before) tidy_up_and_die(stop_requested);
  waits_before = waits;
  alarm(1);
}

extern "C" void request_stop(int signal) {
  stop_requested = signal;
  waits_before = waits;
  if (!tidying) return;
  static_cast<void>(std::signal(SIGALRM, end_if_stuck));
  alarm(1);
}

extern "C" void carry_on(int /*signal*/) {}

// A signal that nohup or the shell has turned off stays off.
void handle_unless_ignored(int signal, void (*handler)(int)) {
  if (std::signal(signal, handler) == SIG_IGN) static_cast<void>(std::signal(signal, SIG_IGN));
}

}  // namespace

void catch_interruptions() {
  for (const int signal : {SIGINT, SIGTERM}) static_cast<void>(std::signal(signal, request_stop));
  handle_unless_ignored(SIGHUP, request_stop);
}

bool interrupted() { return stop_requested != 0; }

void tidy_up_when_killed() {
  tidying = true;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE})
    handle_unless_ignored(signal, tidy_up_and_die);
  handle_unless_ignored(SIGXFSZ, carry_on);
}

void remove_if_killed(const std::string& path) {
  if (tidying) leftovers = new Leftover{path, getpid(), leftovers};
}

WaitOnPipe::WaitOnPipe() { waits = waits + 1; }
WaitOnPipe::~WaitOnPipe() { waits = (waits + 1) % 0x10000; }

}  // namespace scope88
