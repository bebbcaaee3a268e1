#include "sysc/machines/pseudo_terminal.hpp"

#include <fcntl.h>
#include <pty.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <tuple>

#include "models/base/input_error.hpp"

namespace scope88 {

PseudoTerminal::PseudoTerminal() {
  if (openpty(&ours_, &theirs_, nullptr, nullptr, nullptr) != 0) {
    throw InputError(std::string("cannot open a pseudo-terminal: ") + std::strerror(errno));
  }
  termios mode{};
  tcgetattr(theirs_, &mode);
  cfmakeraw(&mode);
  tcsetattr(theirs_, TCSANOW, &mode);
  fcntl(ours_, F_SETFL, O_NONBLOCK);
  path_ = ptsname(ours_);
}

PseudoTerminal::~PseudoTerminal() {
  close(theirs_);
  close(ours_);
}

std::string PseudoTerminal::read() const {
  // GNU screen claims the device and never gives it back, which a real port's last close would do.
  ioctl(theirs_, TIOCNXCL);
  std::string bytes(256, '\0');
  bytes.resize(
      static_cast<std::size_t>(std::max<ssize_t>(0, ::read(ours_, bytes.data(), bytes.size()))));
  return bytes;
}

void PseudoTerminal::write(std::string_view bytes) const {
  std::ignore = ::write(ours_, bytes.data(), bytes.size());
}

}  // namespace scope88
