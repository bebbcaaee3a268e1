#include "sysc/cli/connections.hpp"

#include <fmt/format.h>

#include "models/media/tape/tape_file.hpp"
#include "sysc/cards/serial/far_end.hpp"
#include "sysc/cards/serial/tape_deck.hpp"
#include "sysc/cli/machine_options.hpp"
#include "sysc/cli/output.hpp"
#include "sysc/machines/model.hpp"

namespace scope88::cli {
namespace {

// The other maker's kind of file would come out empty, and only after the run.
std::string tape_extension(const std::string& path, const Description& machine) {
  const std::string& usual = model_of(machine).tape_extension;
  std::string extension = path == "-" ? usual : extension_of(path);
  if (plays(machine, tape_kind_named(extension).value_or(TapeKind::Audio))) return extension;
  throw InputError(path, fmt::format("this machine's tapes are .{} or audio", usual));
}

}  // namespace

Connections::Connections(const RunOptions& options, Machine& machine) : machine_(machine) {
  if (options.tape_out) {
    const std::string extension = tape_extension(*options.tape_out, machine.description());
    recording_.emplace(tape_file_.emplace(*options.tape_out), extension);
    machine.deck()->insert_blank(*recording_);
  }
  if (options.serial_out) serial_file_.emplace(*options.serial_out);
  if (options.serial_pty) inform("the serial port is " + pty_.emplace().path());
  if (serial_file_ || pty_) {
    machine.far_end()->on_receive = [this](std::uint8_t value) {
      const std::string byte(1, static_cast<char>(value));
      if (serial_file_) serial_file_->write(byte);
      if (pty_) pty_->write(byte);
    };
  }
}

void Connections::pump() {
  // Leaving the rest in the pseudo-terminal holds its sender to the line's rate.
  constexpr std::size_t Backlog = 16;
  if (pty_ && machine_.far_end()->unsent() < Backlog) machine_.far_end()->send(pty_->read());
}

void Connections::finish() {
  if (recording_) finish_tape();
  if (serial_file_) save(*serial_file_);
  const FarEnd* far_end = machine_.far_end();
  if (far_end == nullptr) return;
  if (far_end->bad_characters() > 0) {
    warn(fmt::format("{} characters reached the far end with framing or parity errors",
                     far_end->bad_characters()));
  }
  if (far_end->unsent() > 0 && !pty_) {
    warn(
        fmt::format("{} bytes of serial input were not sent{}", far_end->unsent(),
                    far_end->sending() ? "" : ": the RS-232 card is not selected, or has no rate"));
  }
}

void Connections::finish_tape() {
  const std::string path = tape_file_->path();
  if (recording_->length() == Time::zero()) {
    return warn("the recorder's motor never ran, so " + path + " was not written");
  }
  machine_.deck()->catch_up();
  if (const std::optional<Tape> tape = recording_->finish()) {
    if (tape->empty()) {
      return warn("no record was heard, so " + path + " was not written; audio keeps everything");
    }
    for (const std::string& fault : review(*tape).faults) warn(path + ": " + fault);
  }
  // A run that ends in the middle of a recording must not replace a whole one.
  save(*tape_file_, machine_.deck()->recording());
}

}  // namespace scope88::cli
