#include "sysc/cli/waves.hpp"

#include "models/base/input_error.hpp"
#include "models/base/quantities.hpp"
#include "models/base/strings.hpp"
#include "sysc/cli/output.hpp"
#include "sysc/machines/views.hpp"

namespace scope88::cli {

Waves::Waves(const WaveOptions& options, Machine& machine)
    : file_(*options.file), trigger_(options.trigger) {
  SignalRegistry& registry = machine.signals();
  const Signals signals = at_place("--signals", [&] {
    return select_signals(registry, options.signals.empty() ? Texts{"bus"} : options.signals);
  });
  const auto time_of = [&](const char* option, const std::string& text) {
    return time_option(option, text, machine.description());
  };
  WaveWindow capture;
  if (options.from) capture.from = time_of("--from", *options.from);
  if (options.before) capture.before = time_of("--before", *options.before);
  if (options.after) capture.after = time_of("--after", *options.after);
  if (capture.after == Time::zero()) throw InputError("--after", "the time must be more than 0");
  if (options.before && !trigger_) throw InputError("--before needs --trigger");
  if (trigger_) at_place("--trigger", [&] { capture.trigger.emplace(*trigger_, registry); });

  const std::string extension = extension_of(file_.path());
  const std::string format =
      options.format.value_or(extension == "fst" || extension == "svg" ? extension : "vcd");
  try {
    recorder_.emplace(file_, lower_case(format), registry, signals, capture);
  } catch (const InputError& error) {
    if (starts_with(error.what(), shown_safely(file_.path()) + ": ")) throw;
    throw InputError("--wave-format", error.what());
  }
}

bool Waves::finish() {
  if (!recorder_->event()) {
    inform((trigger_ ? "the trigger " + in_quotes(*trigger_) + " did not fire"
                     : "the run ended before --from") +
           ", so " + file_.path() + " was not written");
    return false;
  }
  if (trigger_) inform("triggered at " + format_time(*recorder_->event()));
  if (recorder_->history_cut()) warn("the history before the trigger was cut to 2 million changes");
  recorder_->finish();
  save(file_);
  return true;
}

}  // namespace scope88::cli
