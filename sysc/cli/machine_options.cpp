#include "sysc/cli/machine_options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "models/base/input_error.hpp"
#include "models/base/quantities.hpp"
#include "models/base/strings.hpp"
#include "models/media/font.hpp"
#include "models/media/program_file.hpp"
#include "models/media/tape/tape_file.hpp"
#include "sysc/cli/output.hpp"
#include "sysc/cli/progress.hpp"
#include "sysc/machines/edits.hpp"
#include "sysc/machines/machine_file.hpp"
#include "sysc/machines/model.hpp"
#include "sysc/machines/monitor.hpp"
#include "sysc/machines/user_cards.hpp"

namespace scope88::cli {
namespace {

constexpr std::size_t LargestSerialInput = 16 * Mebibyte;

Checksums checksums_of(const ScenarioOptions& options) {
  return options.ignore_checksums ? Checksums::Ignore : Checksums::Require;
}

LoadedFile read_load(const std::string& argument, Checksums checksums) {
  const ProgramName name = parse_program_name(argument);
  if (!names_tape(name)) return {name.path, read_program(name.path, name.address, checksums)};
  const Tape tape = read_with_progress(name.path);
  const TapeReview found = review(tape);
  if (!found.faults.empty() && checksums == Checksums::Require) {
    throw InputError(name.path, found.faults.front() + "; --ignore-checksums loads what there is");
  }
  for (const Texts& remarks : {found.faults, found.warnings}) {
    for (const std::string& remark : remarks) warn(name.path + ": " + remark);
  }
  const MemoryImage image = memory_image_of(usable_part(tape, checksums));
  if (image.empty()) throw InputError(name.path, "it has no binary record; play it with --tape-in");
  if (const std::optional<std::uint16_t> entry = entry_of(tape.heath)) {
    const std::size_t files = file_numbers(tape.heath).back();
    if (files > 1)
      warn(fmt::format("{}: its {} files are merged; `tape convert --file` picks one", name.path,
                       files));
    inform(fmt::format("{} starts at {}, which MTR-88's Go must be told", name.path,
                       split_octal(*entry)));
  }
  return {name.path, image};
}

bool is_heath_rom(const std::string& path) {
  read_file(path, LargestProgramFile);
  try {
    return identify_rom(read_rom(path, 0, H88CpuSettings::RomSize, Checksums::Require)).has_value();
  } catch (const InputError&) {
    return false;
  }
}

std::vector<RomImage> read_sockets(const std::string& path, const Description& machine,
                                   std::size_t first, Checksums checksums) {
  if (machine.socket(first).size < H88CpuSettings::RomSize && is_heath_rom(path))
    throw InputError(path, "this is the H88's ROM; give --machine h88");
  std::vector<RomPlace> sockets;
  for (std::size_t index = first; index < RomSockets; ++index)
    sockets.push_back({machine.socket(index).address, machine.socket(index).size});
  return read_roms(path, sockets, checksums);
}

// Damage is played as it is: meeting it is the loader's job.
TapeSource read_tape_source(const std::string& path, const Description& machine) {
  if (tape_kind_of(path) == TapeKind::Audio) {
    // Opened now, so that a bad file is refused before the run.
    const auto first = std::make_shared<std::unique_ptr<Playback>>(play_audio(path));
    return [=] { return *first ? std::move(*first) : play_audio(path); };
  }
  const Tape tape = read_tape(path);
  if (!plays(machine, tape.kind)) {
    throw InputError(path,
                     fmt::format("this machine reads {} tapes; `tape convert` can make one of it",
                                 model_of(machine).tape_format));
  }
  return [tape] { return play_tape(tape); };
}

void require_keyboard(const Description& machine, const char* option) {
  if (!takes_keys(machine)) require_screen(machine, option);
}

void warn_of_wiring(const Description& machine, const std::vector<Edit>& later = {}) {
  for (const std::string& line : prepare_user_cards(machine, inform)) warn_once(line);
  for (const std::string& line : warnings_of(machine, later)) warn_once(line);
}

// Every file that the script names is read now, so that a mistake shows before the run.
void read_script(Scenario& scenario, const ScenarioOptions& options, Description& machine) {
  const std::string& path = *options.script;
  scenario.script = parse_script(read_file(path, LargestScript), path, machine.frame());
  std::vector<Edit> edits;
  for (const ScriptStep& step : scenario.script) {
    if (step.verb == ScriptStep::Cut || step.verb == ScriptStep::Wire) {
      edits.push_back(edit_of(step));
      continue;
    }
    at_place(step.place, [&] {
      if (step.verb == ScriptStep::Load) {
        scenario.script_loads[step.text] = read_load(step.text, checksums_of(options));
      } else if (step.verb == ScriptStep::Send) {
        scenario.script_sends[step.text] = read_file(step.text, LargestSerialInput);
        add_card(machine, "serial", step.place);
      } else if (step.verb == ScriptStep::Tape) {
        scenario.script_tapes[step.text] = read_tape_source(step.text, machine);
        add_card(machine, "cassette", step.place);
      } else if (!step.text.empty() && step.verb != ScriptStep::ExpectMemory &&
                 step.verb != ScriptStep::SetDelays && step.verb != ScriptStep::Break) {
        (step.verb == ScriptStep::Type ? require_keyboard : require_screen)(machine, "this step");
      }
    });
  }
  warn_of_wiring(machine, edits);
}

}  // namespace

Time time_option(const char* option, const std::string& text, const Description& machine) {
  return at_place(option, [&] { return parse_time(text, machine.frame()); });
}

Description describe_as_given(const MachineOptions& options, const std::string& default_machine) {
  Description machine =
      describe_machine(options.machine.value_or(default_machine), options.settings);
  machine.plain = options.plain;
  if (options.free_run) apply_setting(machine, "cpu.free_run", "true", "--free-run");
  for (const std::string& fault : options.faults)
    apply_setting(machine, "faults", fault, "--fault");
  for (const std::string& cut : options.cuts) apply_setting(machine, "cuts", cut, "--cut");
  for (const std::string& wire : options.wires) apply_setting(machine, "wires", wire, "--wire");
  if (options.delays) {
    machine.delays = at_place("--delays", [&] { return parse_delays(*options.delays); });
  }
  warn_of_wiring(machine);
  // Read here, a font is known as an input, and is not left to each child process.
  for (const VtiSettings& vti : machine.vtis) {
    std::error_code ignored;
    if (std::filesystem::exists(vti.font, ignored)) read_font(vti.font);
  }
  if (options.seed) {
    machine.seed = decimal_digits(*options.seed);
    if (!machine.seed) {
      throw InputError("--seed",
                       in_quotes(*options.seed) + " is not a number from 0 to 4294967295");
    }
  }
  return machine;
}

Description describe(const MachineOptions& options, const std::string& default_machine) {
  return with_edits_recognised(describe_as_given(options, default_machine));
}

void fit_roms(Description& machine, const ScenarioOptions& options) {
  std::array<bool, RomSockets> named{};
  std::string spanning;
  for (const std::string& argument : options.roms) {
    const std::size_t equals = argument.find('=');
    const std::size_t socket = decimal_digits(argument.substr(0, equals)).value_or(0);
    if (equals == std::string::npos || socket < 1 || socket > RomSockets) {
      throw InputError("--rom", in_quotes(argument) + " is not N=FILE, with N being 1, 2 or 3");
    }
    const std::string path = argument.substr(equals + 1);
    const std::vector<RomImage> images =
        path == "none" ? std::vector<RomImage>(1)
                       : read_sockets(path, machine, socket - 1, checksums_of(options));
    Texts filled;
    for (std::size_t index = 0; index < images.size(); ++index) {
      if (index > 0 && images[index].empty()) continue;
      filled.push_back(std::to_string(socket + index));
      if (std::exchange(named.at(socket - 1 + index), true))
        throw InputError("--rom", fmt::format("socket {} is filled twice{}", socket + index,
                                              spanning.empty() && index == 0
                                                  ? ""
                                                  : ", since " + (index > 0 ? path : spanning) +
                                                        " runs on past its own"));
      if (!images[index].empty()) machine.roms().at(socket - 1 + index) = images[index];
    }
    if (filled.size() == 1) continue;
    spanning = path;
    const std::string last = filled.back();
    filled.pop_back();
    inform(fmt::format("{} fills sockets {} and {}", path, fmt::join(filled, ", "), last));
  }
  if (named[0] || !model_of(machine).missing_rom.empty() || machine.cpu.base != 0) return;
  if (named[2]) return warn("our monitor needs socket 3 too, so socket 1 is left empty");
  fit_own_monitor(machine);
}

void name_roms(const Description& machine) {
  int socket = 0;
  for (const std::vector<std::uint8_t>& rom : machine.roms()) {
    ++socket;
    const std::optional<KnownRom> known = identify_rom(rom);
    if (!known) continue;
    const std::string holds = fmt::format("socket {} holds {}", socket, known->name);
    if (known->defect.empty()) {
      inform(holds);
    } else {
      warn(holds + ", but " + known->defect);
    }
  }
}

Scenario scenario_from(const ScenarioOptions& options, Description& machine) {
  Scenario scenario;
  for (const std::string& load : options.loads) {
    scenario.loads.push_back(read_load(load, checksums_of(options)));
  }
  if (options.start) {
    scenario.start = at_place("--start", [&] { return parse_address(*options.start); });
    const std::string& warning = model_of(machine).start_warning;
    if (!warning.empty() && identify_rom(machine.roms()[0])) warn(warning);
  }
  if (options.keys) {
    require_keyboard(machine, "--keys");
    scenario.keys = at_place("--keys", [&] { return parse_keys(*options.keys); });
  }
  if (options.key_gap) {
    scenario.key_gap = time_option("--key-gap", *options.key_gap, machine);
    if (scenario.key_gap < 2ms || scenario.key_gap > 60s) {
      throw InputError("--key-gap", in_quotes(*options.key_gap) + " is outside 2ms to 60s");
    }
  }
  if (options.length) {
    scenario.length = time_option("--for", *options.length, machine);
    if (scenario.length == Time::zero()) throw InputError("--for", "the time must be more than 0");
  }
  if (options.until_text) {
    require_screen(machine, "--until-text");
    if (options.until_text->empty()) throw InputError("--until-text", "the text is empty");
    scenario.until_text = options.until_text;
  }
  if (options.tape_in) {
    scenario.tape = read_tape_source(*options.tape_in, machine);
    add_card(machine, "cassette", "--tape-in");
  }
  if (options.serial_in) {
    scenario.serial_input = read_file(*options.serial_in, LargestSerialInput);
    add_card(machine, "serial", "--serial-in");
  }
  if (options.script) read_script(scenario, options, machine);
  return scenario;
}

std::string missing_rom(const Description& machine, const ScenarioOptions& options) {
  const auto fills_first = [](const std::string& rom) {
    return decimal_digits(rom.substr(0, rom.find('='))) == 1U;
  };
  const bool filled = std::any_of(options.roms.begin(), options.roms.end(), fills_first);
  return options.start || filled ? "" : model_of(machine).missing_rom;
}

bool plays(const Description& machine, TapeKind kind) {
  const bool heath = tape_kind_named(model_of(machine).tape_extension) == TapeKind::H8t;
  return kind == TapeKind::Audio || (kind == TapeKind::H8t) == heath;
}

void require_screen(const Description& machine, const char* option) {
  if (!machine.has_screen()) require_vti(machine, option);
}

std::string require_tv(const Description& machine, const char* option) {
  const std::optional<std::string> card = card_on_tv(machine);
  if (!card) require_vti(machine, option);
  return card.value();
}

void require_vti(const Description& machine, const char* option) {
  if (!machine.vtis.empty()) return;
  throw InputError(
      option,
      model_of(machine).has_terminal
          ? "this machine has no VTI; its screen is text, which --terminal and --screen-text show"
          : "this machine has no VTI");
}

}  // namespace scope88::cli
