// Keeps one command from writing over a file that it reads, or that it writes already.
#pragma once

#include <string>

namespace scope88 {

// Until this is called, the two below do nothing.
void guard_users_files();

// Every file that is opened passes through one of these. They throw InputError, whichever use of a
// file comes first and whatever links lead to it. Devices and pipes may be shared.
void note_input(const std::string& path);
void note_output(const std::string& path);

}  // namespace scope88
