#include <CLI/CLI.hpp>
#include <iostream>
#include <systemc>

#include "models/base/input_error.hpp"
#include "models/base/interruption.hpp"
#include "models/base/strings.hpp"
#include "models/base/warnings.hpp"
#include "models/media/file_roles.hpp"
#include "models/media/paths.hpp"
#include "sysc/cli/commands.hpp"
#include "sysc/cli/output.hpp"

namespace scope88::cli {
namespace {

// A repeatable option that takes one value each time, so that it cannot swallow an argument.
CLI::Option* add_repeatable(CLI::App& command, const char* name, Texts& values, const char* form,
                            const char* help) {
  return command.add_option(name, values, help)->type_name(form)->allow_extra_args(false);
}

void add_text(CLI::App& command, const char* name, Text& value, const char* form,
              const char* help) {
  command
      .add_option_function<std::string>(
          name, [&value](const std::string& text) { value = text; }, help)
      ->type_name(form);
}

void add_machine_options(CLI::App& command, MachineOptions& options) {
  add_text(command, "--machine", options.machine, "NAME|FILE",
           "A preset (poly88, poly88-phantom, vti-1977, h88) or a machine file");
  add_repeatable(command, "--set", options.settings, "KEY=VALUE", "Override a setting");
  add_repeatable(command, "--fault", options.faults, "SIGNAL=0|1|open|PIN",
                 "Break a pin, a net or a bus line, as in IC15-3=0; stick a RAM's bit, as in "
                 "cpu.ic21.bit0=1; or bridge two pins");
  add_repeatable(command, "--cut", options.cuts, "TRACE|PIN",
                 "Cut a trace, as in cpu.HH, or lift a pin, as in cpu.ic35.5");
  add_repeatable(command, "--wire", options.wires, "A=B",
                 "Join two pins, pads or bus lines, as in s100.67=cpu.pad_j; gnd and +5v too");
  add_text(command, "--delays", options.delays, "typical|max",
           "Give every card's chips their propagation delays");
  add_text(command, "--seed", options.seed, "N", "Power RAM up with noise from this seed");
  command.add_flag("--plain", options.plain, "Take no shortcuts; slower, with the same pins");
}

void add_free_run(CLI::App& command, MachineOptions& options) {
  command.add_flag("--free-run", options.free_run,
                   "Force a NOP on the 8080, so that it counts through every address");
}

void add_scenario_options(CLI::App& command, ScenarioOptions& options) {
  add_repeatable(command, "--rom", options.roms, "N=FILE",
                 "Fill ROM socket 1, 2 or 3, and those after it if the file runs on; 1= replaces "
                 "our monitor or gives an H88 its own, and "
                 "1=none leaves it empty");
  add_repeatable(
      command, "--load", options.loads, "FILE[@ADDR]",
      "Put a HEX, S-record, binary or tape file straight into RAM; ADDR is as in 2040 or 040.100");
  command.add_flag("--ignore-checksums", options.ignore_checksums,
                   "Accept HEX and tape records whose checksums are wrong");
  add_text(command, "--start", options.start, "ADDR",
           "Jam a JMP: at reset, or after 100ms if a ROM is at 0000");
  add_text(command, "--keys", options.keys, "TEXT",
           R"(Type this from 200ms on; escapes \r \n \e \xNN \\)");
  add_text(command, "--key-gap", options.key_gap, "TIME", "Time between keys (120ms)");
  add_text(command, "--for", options.length, "TIME", "Stop after this long, as in 20ms or 3frames");
  add_text(command, "--until-text", options.until_text, "TEXT", "Stop once the screen shows this");
  add_text(command, "--script", options.script, "FILE",
           "Type, wait, reset and expect, step by step");
  add_text(command, "--tape-in", options.tape_in, "FILE",
           "Put a .cas, .img, .h8t or audio tape in the player");
  add_text(command, "--serial-in", options.serial_in, "FILE",
           "Send this to the RS-232 port, after the last key");
}

void add_capture_options(CLI::App& command, WaveOptions& options) {
  add_repeatable(command, "--signals", options.signals, "GLOB,...",
                 "What to record, as in 'bus,IC15-*'; a view's name gives its signals");
  add_text(command, "--from", options.from, "TIME", "Record, or arm the trigger, from this time");
  add_text(command, "--trigger", options.trigger, "COND",
           "As in rise:IC15-2, s100.do=4x, fetch:0038, output:04, ack or sweep:240; & joins them");
  add_text(command, "--before", options.before, "TIME",
           "History to keep before the trigger (20us)");
  add_text(command, "--after", options.after, "TIME", "Record for this long after it");
}

// What to do once the command line has been parsed.
using Action = std::function<ExitStatus()>;

// The options outlive this call because the action holds them.
template <typename Options>
Options& bind(CLI::App& command, Action& action, ExitStatus (*function)(const Options&)) {
  const auto options = std::make_shared<Options>();
  command.callback([=, &action] { action = [=] { return function(*options); }; });
  return *options;
}

void add_run(CLI::App& app, Action& action) {
  CLI::App& command = *app.add_subcommand("run", "Run the machine");
  RunOptions& options = bind(command, action, run);
  add_machine_options(command, options.machine);
  add_scenario_options(command, options.scenario);
  add_text(command, "--screen-text", options.screen_text, "FILE",
           "Write the final screen as text; - is stdout");
  add_text(command, "--screenshot", options.screenshot, "FILE.png",
           "Write the last whole frame that the TV drew");
  command.add_flag("--window", options.window, "Show the TV in a window, in real time");
  command.add_flag("--terminal", options.terminal, "Show the screen as text here, in real time");
  command.add_flag("--record-video", options.record_video, "Draw every frame, even unseen");
  add_repeatable(command, "--dump", options.dumps, "ADDR:LENGTH=FILE",
                 "Write memory at the end; both numbers are hex, or split octal as in 040.100");
  add_text(command, "--wave", options.wave.file, "FILE", "Record waveforms as .vcd, .fst or .svg");
  add_text(command, "--wave-format", options.wave.format, "FORMAT",
           "vcd, fst, svg, or pulseview: a VCD that sigrok can read");
  add_capture_options(command, options.wave);
  add_text(command, "--cycles", options.cycles, "FILE", "List every machine cycle, disassembled");
  add_text(command, "--tape-out", options.tape_out, "FILE", "Record to .cas, .img, .h8t or audio");
  add_text(command, "--serial-out", options.serial_out, "FILE", "Keep what the RS-232 port sends");
  command.add_flag("--serial-pty", options.serial_pty,
                   "Offer the RS-232 port to a terminal program, in real time");
}

void add_view(CLI::App& app, Action& action) {
  CLI::App& command = *app.add_subcommand("view", "Record an event and open it in GTKWave");
  ViewOptions& options = bind(command, action, view);
  add_text(command, "name", options.name, "VIEW", "With none, the views are listed");
  add_text(command, "-o,--output", options.folder, "FOLDER", "Where the files go (scope88-views)");
  command.add_flag("--no-open", options.no_open, "Only write the files");
  add_machine_options(command, options.machine);
  add_scenario_options(command, options.scenario);
  add_capture_options(command, options.wave);
}

void add_signals(CLI::App& app, Action& action) {
  CLI::App& command = *app.add_subcommand("signals", "List pins and nets, with their evidence");
  SignalsOptions& options = bind(command, action, signals);
  command.add_option("globs", options.patterns, "As in 'IC15-*'")->type_name("GLOB");
  add_machine_options(command, options.machine);
  command.add_flag("--json", options.json, "Print JSON");
}

void add_measure(CLI::App& app, Action& action) {
  CLI::App& command =
      *app.add_subcommand("measure", "Give frequency, times, duty, DC level and signature");
  MeasureOptions& options = bind(command, action, measure);
  command.add_option("signals", options.signals, "Names, globs, or supplies such as cpu.+12v")
      ->type_name("SIGNAL")
      ->required();
  add_machine_options(command, options.machine);
  add_scenario_options(command, options.scenario);
  add_text(command, "--from", options.from, "TIME",
           "Start here, not after the start-up or the keys");
  add_free_run(command, options.machine);
  command.add_flag("--signature", options.signature, "Add HP 5004A signatures");
  add_text(command, "--sig-clock", options.gate_clock, "EDGE",
           "Their clock (fall:s100.clock, or rise:cpu.clock on an H88)");
  add_text(command, "--sig-start", options.gate_start, "EDGE",
           "Their start (fall:IC12-14, or rise:cpu.tick on an H88)");
  add_text(command, "--sig-stop", options.gate_stop, "EDGE", "Their stop (the same as the start)");
  command.add_flag("--json", options.json, "Print JSON");
}

void add_clip(CLI::App& app, Action& action) {
  CLI::App& command =
      *app.add_subcommand("clip", "Show the TV's picture with the test clip on a pin");
  ClipOptions& options = bind(command, action, clip);
  command.add_option("signal", options.signal, "The pin")->type_name("SIGNAL")->required();
  command.add_option("-o,--output", options.output, "The picture")
      ->type_name("FILE.png")
      ->required();
  command.add_flag("--torn", options.torn,
                   "Tear the horizontal hold, to show the blanking interval");
  command.add_flag("--raster", options.raster, "Show the whole raster, retrace and all");
  add_machine_options(command, options.machine);
  add_scenario_options(command, options.scenario);
}

void add_compare(CLI::App& app, Action& action) {
  CLI::App& command = *app.add_subcommand("compare", "Hold a real capture against the model");
  CompareOptions& options = bind(command, action, compare);
  command
      .add_option("capture", options.capture, "VCD, sigrok .sr, or CSV from an analyser or a scope")
      ->type_name("CAPTURE")
      ->required();
  add_repeatable(command, "--map", options.mappings, "CHANNEL=SIGNAL",
                 "What a channel or a vector was clipped to; none leaves it out");
  command.add_flag("--list", options.list, "Only show the channels, rate and length that are read");
  add_text(command, "--rate", options.rate, "RATE",
           "The sample rate, if the file lacks it, as in 24MHz");
  add_text(command, "--timescale", options.timescale, "TIME",
           "The unit of the file's times, as in 1ns");
  add_text(command, "--skip", options.skip, "TIME", "Leave out this much of the capture's start");
  add_text(command, "--length", options.length, "TIME", "Take only this much of the capture");
  add_text(command, "--threshold", options.threshold, "VOLTS",
           "Where analogue data turns high (1.4V)");
  add_text(command, "--tolerance", options.tolerance, "TIME",
           "Forgive differences this short (two samples and 50ns)");
  add_text(command, "--from", options.from, "TIME",
           "Look for the capture in the model's run from here on");
  add_text(command, "-o,--output", options.output, "FILE.svg", "Draw the capture over the model");
  add_machine_options(command, options.machine);
  add_scenario_options(command, options.scenario);
  command.add_flag("--json", options.json, "Print JSON, which diagnose --compared reads");
}

void add_diagnose(CLI::App& app, Action& action) {
  CLI::App& command = *app.add_subcommand(
      "diagnose",
      "From readings, name the suspects on the CPU card or the VTI, and the next pin to probe");
  DiagnoseOptions& options = bind(command, action, diagnose);
  add_repeatable(command, "--seen", options.seen, "SIGNAL=READING",
                 "high, low, toggling, wrong, a frequency, volts as in 4.9V, or sig:XXXX; or "
                 "screen=blank, no-sync, rolling, repeated-rows, repeated-columns, wrong or "
                 "normal. SIGNAL@reset is the pin while you press RESET and let it go");
  add_text(command, "--compared", options.compared, "FILE", "Take readings from compare --json");
  add_repeatable(command, "--rom", options.roms, "N=FILE",
                 "The ROM in socket 1, 2 or 3 of your CPU card, if you have its image");
  add_free_run(command, options.machine);
  add_text(command, "--report", options.report, "FILE.html",
           "Draw the cards, with the suspects and the next probe marked");
  command.add_flag("--list", options.list, "List every single fault, and what the screen does");
  command.add_flag("--coverage", options.coverage, "Run verify video on each stuck-at fault");
  add_machine_options(command, options.machine);
  command.add_flag("--json", options.json, "Print JSON");
}

void add_verify(CLI::App& app, Action& action) {
  CLI::App& command = *app.add_subcommand(
      "verify", "Check that the machine works, and hold it against the manuals");
  VerifyOptions& options = bind(command, action, verify);
  command
      .add_option("suites", options.suites,
                  "machine, video, interrupts, bus, cpu-card, phantom, serial, factory, timing, "
                  "h88; if none is "
                  "named, all that apply")
      ->type_name("SUITE");
  add_machine_options(command, options.machine);
  CLI::Option* json = command.add_flag("--json", options.json, "Print JSON in place of the table");
  command.add_flag("--brief", options.brief, "Print only the summary, the failures and what to do")
      ->excludes(json);
  add_text(command, "--report", options.report, "FILE.html",
           "Write a page for the bench, with diagrams and a table of pins");
  add_text(command, "--junit", options.junit, "FILE", "Write JUnit XML");
}

void add_machine(CLI::App& app, Action& action) {
  CLI::App& command =
      *app.add_subcommand("machine", "List the presets, or print a machine file or map");
  MachineCommandOptions& options = bind(command, action, machine);
  add_text(command, "name", options.name, "NAME|FILE", "The machine to print");
  add_machine_options(command, options.machine);
  command.add_flag("--map", options.map, "Show who answers each address and port");
  command.add_flag("--json", options.json, "Print JSON");
}

void add_board(CLI::App& app, Action& action) {
  CLI::App& command =
      *app.add_subcommand("board", "List the boards, print one to edit, or check a board file");
  CLI::App& check = *command.add_subcommand("check", "Check a board's wiring by electrical rules");
  const auto listed = std::make_shared<BoardOptions>();
  // It is called after the callback of `check`.
  command.callback([listed, &action] {
    if (!action) action = [listed] { return board(*listed); };
  });
  add_text(command, "name", listed->name, "NAME", "The board to print");
  command.add_flag("--json", listed->json, "Print the list as JSON");

  BoardCheckOptions& options = bind(check, action, board_check);
  check
      .add_option("file", options.file,
                  "A board file, a KiCad board or netlist, or the name of one of ours")
      ->type_name("FILE")
      ->required();
  check.add_option("--omit", options.omit, "Leave these parts out, as in U1,U2")->type_name("REFS");
  check.add_option("--parts", options.parts, "Take parts as others, as in U3=74LS244")
      ->type_name("LIST");
  check.add_flag("--json", options.json, "Print JSON");
}

void add_cpu(CLI::App& app, Action& action) {
  CLI::App& cpu = *app.add_subcommand("cpu", "Test the CPU alone");
  CLI::App& replay = *cpu.add_subcommand("replay", "Replay reference traces through the pins");
  ReplayOptions& options = bind(replay, action, cpu_replay);
  replay.add_option("files", options.files, "8080 traces, or Z80 cases as JSON")
      ->type_name("FILE")
      ->required();
  replay.add_flag("--strict", options.strict,
                  "Also compare the buses where Intel leaves them undefined");

  CLI::App& exercise = *cpu.add_subcommand("exercise", "Run a CP/M test program and count clocks");
  ExerciseOptions& program = bind(exercise, action, cpu_exercise);
  exercise.add_option("file", program.file, "The program")->type_name("FILE.COM")->required();
  exercise.add_flag("--z80", program.z80, "Run it on the Z80, not the 8080");
}

void add_tape(CLI::App& app, Action& action) {
  CLI::App& tape = *app.add_subcommand("tape", "Inspect and convert tapes");
  CLI::App& info = *tape.add_subcommand("info", "List a tape's records");
  TapeInfoOptions& listed = bind(info, action, tape_info);
  info.add_option("file", listed.file, "A .cas, .img, .h8t or audio file")
      ->type_name("FILE")
      ->required();
  info.add_flag("--json", listed.json, "Print JSON");

  CLI::App& convert = *tape.add_subcommand("convert", "Convert between tapes, HEX and binary");
  TapeConvertOptions& options = bind(convert, action, tape_convert);
  convert.add_option("in", options.input, "A tape, HEX, or binary with its address")
      ->type_name("FILE[@ADDR]")
      ->required();
  convert
      .add_option("out", options.output, ".cas, .img, .h8t, .hex, .bin, .wav, .flac, .aiff or .au")
      ->type_name("FILE")
      ->required();
  add_text(convert, "--to", options.to, "EXTENSION", "The kind of output, whatever its name");
  add_text(convert, "--format", options.format, "byte|polyphase|heath",
           "The encoding of audio (heath for a Heath tape, or else byte)");
  convert.add_flag("--double-speed", options.double_speed, "Write Polyphase at 4800 baud");
  add_text(convert, "--name", options.name, "NAME",
           "The file to take from a tape, or the name to give one");
  add_text(convert, "--file", options.file, "N",
           "The file to take from a Heath tape, counted from 1");
  add_text(convert, "--start", options.start, "ADDR",
           "Where a new tape's program starts, as in 2040 or 040.100");
  convert.add_flag("--ignore-checksums", options.ignore_checksums,
                   "Keep records whose data checksums are wrong");
}

void add_font(CLI::App& app, Action& action) {
  CLI::App& command = *app.add_subcommand("font", "Write the character ROM for $readmemh");
  FontOptions& options = bind(command, action, font);
  command.add_option("output", options.output, "The file to write")->type_name("FILE")->required();
  add_text(command, "--from", options.source, "FILE", "A dump or drawing, in place of our font");
}

// The shell leaves the ~ of --rom 1=~/a.hex and of --wave=~/a.vcd.
void expand_homes(CLI::App& command) {
  for (CLI::Option* option : command.get_options()) {
    const std::string form = option->get_type_name();
    if (form.find("=FILE") != std::string::npos || form == "KEY=VALUE") {
      option->transform(with_homes);
    } else if (form.find("FILE") != std::string::npos || form == "FOLDER" || form == "CAPTURE") {
      option->transform(with_home);
    }
  }
  for (CLI::App* inner : command.get_subcommands({})) expand_homes(*inner);
}

const CLI::App& chosen_command(const CLI::App& app) {
  const CLI::App* command = &app;
  while (!command->get_subcommands().empty()) command = command->get_subcommands().front();
  return *command;
}

Texts commands_of(const CLI::App& command) {
  Texts names;
  for (const CLI::App* inner : command.get_subcommands({})) names.push_back(inner->get_name());
  return names;
}

std::string explain_extra(const CLI::App& app) {
  const CLI::App& command = chosen_command(app);
  const std::string word = app.remaining(true).front();
  Texts known = commands_of(command);
  if (!starts_with(word, "-")) {
    return known.empty() ? "unexpected argument " + in_quotes(word)
                         : "unknown command " + in_quotes(word) + "; " + did_you_mean(word, known);
  }
  for (const CLI::Option* option : command.get_options()) {
    for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
  }
  const std::string name = word.substr(0, word.find('='));
  return "unknown option " + in_quotes(name) + "; " + did_you_mean(name, known);
}

int parse_and_run(int argc, char** argv) {
  CLI::App app("A pin-level model of the PolyMorphic Poly-88 and the Heath H88.", "scope88");
  app.set_version_flag("--version", "scope88 " SCOPE88_VERSION);
  app.require_subcommand(0, 1);
  Action action;
  add_verify(app, action);
  add_run(app, action);
  add_signals(app, action);
  add_measure(app, action);
  add_clip(app, action);
  add_view(app, action);
  add_compare(app, action);
  add_diagnose(app, action);
  add_machine(app, action);
  add_board(app, action);
  add_tape(app, action);
  add_cpu(app, action);
  add_font(app, action);
  expand_homes(app);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ExtrasError&) {
    throw InputError(explain_extra(app));
  } catch (const CLI::ParseError& error) {
    throw InputError(std::string(error.what()) + "; see --help");
  }
  if (!action) {
    throw InputError("give a command: " + alternatives(commands_of(chosen_command(app))) +
                     "; see --help");
  }
  const ExitStatus status = action();
  finish_stdout();
  return status;
}

}  // namespace
}  // namespace scope88::cli

int main(int argc, char** argv) {
  // A kernel warning means that the model is wrong, and a wrong model must not carry on.
  sc_core::sc_report_handler::set_actions(sc_core::SC_WARNING, sc_core::SC_THROW);
  scope88::tidy_up_when_killed();
  scope88::guard_users_files();
  scope88::on_warning = scope88::cli::warn_once;
  try {
    return scope88::cli::parse_and_run(argc, argv);
  } catch (const scope88::InputError& error) {
    std::cerr << "scope88: " << scope88::lines_shown_safely(error.what()) << '\n';
    return scope88::cli::BadInput;
  } catch (const std::exception& error) {
    std::cerr << "scope88: internal error: " << scope88::lines_shown_safely(error.what()) << '\n';
    return scope88::cli::CheckFailed;
  }
}
