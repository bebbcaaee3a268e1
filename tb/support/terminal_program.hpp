// What minicom would do on the pseudo-terminal of --serial-pty.
#pragma once

#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "tb/support/harness.hpp"

namespace scope88::test {

class TerminalProgram {
 public:
  // `message` has a line that ends with the device.
  explicit TerminalProgram(const std::string& message) : port_(open_port(message)) {
    REQUIRE(port_ >= 0);
  }
  TerminalProgram(const TerminalProgram&) = delete;
  TerminalProgram& operator=(const TerminalProgram&) = delete;
  ~TerminalProgram() { close(port_); }

  void claim() const { REQUIRE(ioctl(port_, TIOCEXCL) == 0); }
  // Only root can open a device that is claimed.
  static bool is_claimed(const std::string& message) {
    const int port = open_port(message);
    int claimed = 1;
    ioctl(port, TIOCGEXCL, &claimed);
    close(port);
    return claimed != 0;
  }

  [[nodiscard]] std::string hear(std::size_t at_least) const {
    std::string heard;
    await([&] {
      for (char letter = 0; read(port_, &letter, 1) == 1;) heard += letter;
      return heard.size() >= at_least;
    });
    return heard;
  }
  void type(const std::string& text) const {
    CHECK(write(port_, text.data(), text.size()) == static_cast<ssize_t>(text.size()));
  }

 private:
  static int open_port(const std::string& message) {
    const std::size_t start = message.find("/dev/");
    return open(message.substr(start, message.find('\n', start) - start).c_str(),
                O_RDWR | O_NOCTTY | O_NONBLOCK);
  }

  int port_;
};

}  // namespace scope88::test
