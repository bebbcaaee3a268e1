// Each command is a struct of its options and a function that returns the exit status. Only
// main.cpp knows the parser, which is slow to compile.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace scope88::cli {

enum ExitStatus { Success = 0, CheckFailed = 1, BadInput = 2 };

using Text = std::optional<std::string>;
using Texts = std::vector<std::string>;

struct MachineOptions {
  Text machine;
  Texts settings;
  Texts faults;
  Texts cuts;
  Texts wires;
  Text delays;
  Text seed;
  bool plain = false;
  bool free_run = false;

  [[nodiscard]] bool changes_anything() const {
    return !settings.empty() || !faults.empty() || !cuts.empty() || !wires.empty() || delays ||
           free_run;
  }
};

struct ScenarioOptions {
  Texts roms;
  Texts loads;
  bool ignore_checksums = false;
  Text start;
  Text keys;
  Text key_gap;
  Text length;
  Text until_text;
  Text script;
  Text tape_in;
  Text serial_in;
};

struct WaveOptions {
  Text file;
  Text format;
  Texts signals;
  Text from;
  Text trigger;
  Text before;
  Text after;
};

struct RunOptions {
  MachineOptions machine;
  ScenarioOptions scenario;
  Text screen_text;
  Text screenshot;
  bool record_video = false;
  bool window = false;
  bool terminal = false;
  Texts dumps;
  WaveOptions wave;
  Text cycles;
  Text tape_out;
  Text serial_out;
  bool serial_pty = false;
};
ExitStatus run(const RunOptions& options);

struct ViewOptions {
  MachineOptions machine;
  ScenarioOptions scenario;
  WaveOptions wave;
  Text name;
  Text folder;
  bool no_open = false;
};
ExitStatus view(const ViewOptions& options);

struct SignalsOptions {
  MachineOptions machine;
  Texts patterns;
  bool json = false;
};
ExitStatus signals(const SignalsOptions& options);

struct MeasureOptions {
  MachineOptions machine;
  ScenarioOptions scenario;
  Texts signals;
  Text from;
  bool signature = false;
  Text gate_clock;
  Text gate_start;
  Text gate_stop;
  bool json = false;
};
ExitStatus measure(const MeasureOptions& options);

struct ClipOptions {
  MachineOptions machine;
  ScenarioOptions scenario;
  std::string signal;
  std::string output;
  bool torn = false;
  bool raster = false;
};
ExitStatus clip(const ClipOptions& options);

struct CompareOptions {
  MachineOptions machine;
  ScenarioOptions scenario;
  std::string capture;
  Texts mappings;
  Text threshold;
  Text tolerance;
  Text from;
  Text output;
  Text rate;
  Text timescale;
  Text skip;
  Text length;
  bool list = false;
  bool json = false;
};
ExitStatus compare(const CompareOptions& options);

struct DiagnoseOptions {
  MachineOptions machine;
  Texts seen;
  Text compared;
  Texts roms;
  Text report;
  bool list = false;
  bool coverage = false;
  bool json = false;
};
ExitStatus diagnose(const DiagnoseOptions& options);

struct VerifyOptions {
  MachineOptions machine;
  Texts suites;
  Text report;
  Text junit;
  bool json = false;
  bool brief = false;
};
ExitStatus verify(const VerifyOptions& options);

struct MachineCommandOptions {
  MachineOptions machine;
  Text name;
  bool map = false;
  bool json = false;
};
ExitStatus machine(const MachineCommandOptions& options);

struct BoardOptions {
  Text name;
  bool json = false;
};
ExitStatus board(const BoardOptions& options);

struct BoardCheckOptions {
  std::string file;
  std::string omit;
  std::string parts;
  bool json = false;
};
ExitStatus board_check(const BoardCheckOptions& options);

struct TapeInfoOptions {
  std::string file;
  bool json = false;
};
ExitStatus tape_info(const TapeInfoOptions& options);

struct TapeConvertOptions {
  std::string input;
  std::string output;
  Text to;
  Text format;
  bool double_speed = false;
  Text name;
  Text start;
  bool ignore_checksums = false;
  Text file;
};
ExitStatus tape_convert(const TapeConvertOptions& options);

struct ReplayOptions {
  Texts files;
  bool strict = false;
};
ExitStatus cpu_replay(const ReplayOptions& options);

struct ExerciseOptions {
  std::string file;
  bool z80 = false;
};
ExitStatus cpu_exercise(const ExerciseOptions& options);

struct FontOptions {
  Text source;
  std::string output;
};
ExitStatus font(const FontOptions& options);

}  // namespace scope88::cli
