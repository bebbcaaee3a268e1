// Ctrl-C and its kin ask long work to stop at its next step, so that its files are left valid.
#pragma once

#include <functional>
#include <string>

namespace scope88 {

void catch_interruptions();
bool interrupted();

// From here on, a signal that ends the program first removes the files of remove_if_killed(), and
// a file that passes its size limit gets a write error in place of a signal.
void tidy_up_when_killed();
void remove_if_killed(const std::string& path);

// A wait on a pipe has no next step. So if one of these outlasts an interruption by a second, the
// program ends.
class WaitOnPipe {
 public:
  WaitOnPipe();
  WaitOnPipe(const WaitOnPipe&) = delete;
  WaitOnPipe& operator=(const WaitOnPipe&) = delete;
  ~WaitOnPipe();
};

// Long work reports the share that is done, from 0 to 1.
using ReportProgress = std::function<void(double)>;

}  // namespace scope88
