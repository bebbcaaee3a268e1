#include <fmt/format.h>

#include <cstdio>

#include "models/base/input_error.hpp"
#include "models/base/strings.hpp"
#include "models/media/s_records.hpp"
#include "models/media/text_or_binary.hpp"
#include "sysc/checks/cpm_exerciser.hpp"
#include "sysc/checks/trace_replay.hpp"
#include "sysc/checks/z80_replay.hpp"
#include "sysc/cli/commands.hpp"
#include "sysc/cli/output.hpp"

namespace scope88::cli {

ExitStatus cpu_replay(const ReplayOptions& options) {
  const Strictness strictness = options.strict ? Strictness::Die : Strictness::Datasheet;
  std::size_t passed = 0;
  std::size_t failed = 0;
  std::size_t skipped = 0;
  for (const std::string& file : options.files) {
    const std::string bytes = read_file(file, LargestPinTrace);
    if (const std::string text = decode_text(bytes); looks_like_z80_cases(text)) {
      parse_z80_cases(text, file, [&](const Z80Case& reference) {
        const std::optional<std::string> difference = replay(reference);
        ++(difference ? failed : passed);
        if (!difference) return;
        print(fmt::format("{}: case {}, {}\n", place_of(file, reference.line),
                          in_quotes(reference.name), *difference));
      });
      continue;
    }
    for (const TraceCase& trace : parse_pin_trace(bytes, file)) {
      if (is_particular_to_die(trace)) {
        ++skipped;
      } else if (const std::optional<Mismatch> found = replay(trace, strictness)) {
        ++failed;
        print(fmt::format("{}: case {}, clock {}, sample {}, pin {}: expected {}, actual {}\n",
                          place_of(file, found->line), trace.name, found->clock, found->sample,
                          found->pin, found->expected, found->actual));
      } else {
        ++passed;
      }
    }
  }
  print(fmt::format("{} passed, {} failed, {} skipped\n", passed, failed, skipped));
  return failed == 0 ? Success : CheckFailed;
}

ExitStatus cpu_exercise(const ExerciseOptions& options) {
  const std::string& file = options.file;
  const std::string program = read_file(file, Kibibyte * 64);
  if (program.empty()) throw InputError(file, "the file is empty");
  if (looks_like_intel_hex(program) || looks_like_s_records(program))
    throw InputError(file,
                     "give the program as a .COM file; `tape convert` makes a binary of this");
  require_binary(program, file);
  if (program.size() > LargestCpmProgram) throw InputError(file, "it does not fit above 0100");

  // These programs report a fault only in words.
  bool complained = false;
  std::string line;
  const ExerciseResult result = (options.z80 ? exercise_z80 : exercise)(program, [&](char letter) {
    if (letter == '\0' || letter == '\r') return;
    print_unaltered({letter});
    static_cast<void>(std::fflush(stdout));
    line = letter == '\n' ? "" : line + letter;
    complained = complained || ends_with(line, "ERROR") || ends_with(line, "FAILED");
  });
  print(fmt::format("{}{} clocks\n", line.empty() ? "" : "\n", result.clocks));
  if (result.halted) inform("the program halted and did not return to CP/M");
  if (complained) inform("the program reported a fault");
  return result.halted || complained ? CheckFailed : Success;
}

}  // namespace scope88::cli
