#include "sysc/checks/report/net_survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "models/base/child_process.hpp"
#include "models/base/markup.hpp"
#include "models/base/quantities.hpp"
#include "models/media/cache.hpp"
#include "models/media/output_file.hpp"
#include "sysc/checks/machine/machine_checks.hpp"
#include "sysc/checks/report/net_probes.hpp"
#include "sysc/checks/video/test_pattern.hpp"
#include "sysc/checks/video/video_checks.hpp"
#include "sysc/machines/edits.hpp"
#include "sysc/machines/free_run.hpp"
#include "sysc/machines/machine_file.hpp"
#include "sysc/machines/monitor.hpp"

namespace scope88 {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(NetFigures, frequency, duty, high, low, volts, signature,
                                   at_each_read, varies_with, varying, whole, close_up, clip)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Measurement, card, title, conditions, steady, nets, net_of)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(NetSurvey, measurements, pictures)

namespace {

using Names = std::vector<std::string>;

// A survey's first run has no cause. Each of the others changes one thing, to see what follows it.
struct Run {
  std::string cause;
  std::function<NetSurvey()> measure;
};

NetSurvey under_test_pattern(Description machine, std::size_t which, const std::string& varied,
                             const Names& pictures) {
  std::swap(machine.vtis[0], machine.vtis[which]);
  machine.keep_vtis(1);
  machine = without_ram_cards(machine);
  machine.cpu.free_run = false;
  VtiSettings& vti = machine.vtis[0];
  if (varied == "trimmers") {
    vti.pos = vti.pos * 17 / 18;
    vti.dot_clock = Frequency{vti.dot_rate().millihertz * 33 / 32};
  }
  Bench bench(machine, video::program_for(machine), {vti.name + ".sync_n"});
  SignalRegistry& registry = bench.machine().signals();
  // The card powers up at the start of blanking, so vertical sync comes 8 sweeps later.
  const Span window{machine.frame() / 100, machine.frame() * 101 / 100};
  NetProbes probes(bench.machine(), vti.name, window);
  const std::string gate = vti.name + ".ic12.14";
  if (registry.has(gate)) probes.add_signatures(FrameClock, "fall:" + gate);
  if (varied.empty()) {
    probes.add_scope();
    probes.add_clips();
  }
  std::map<std::string, Tv> tvs;
  for (const std::string& name : pictures) {
    TvControls controls;
    controls.whole_raster = ends_with(name, " raster");
    if (ends_with(name, " torn")) controls.torn_sweep = torn_sweep(machine);
    const std::string signal = canonical_name(words(name)[0]);
    const auto [tv, added] = tvs.try_emplace(name, controls);
    if (added) {
      tv->second.connect(registry, vti.name,
                         &registry.find(vti.name + signal.substr(signal.find('.'))));
    }
  }

  for (const auto& [address, value] : test_pattern(vti)) {
    static_cast<void>(bench.machine().poke(address, varied == "screen" ? 0x7F : value));
  }
  bench.start(varied == "program" ? "exercise" : "idle");
  if (varied == "program") bench.machine().type(0xFF, window.middle());
  bench.machine().run_until(machine.frame() * 11 / 10);

  NetSurvey survey;
  Measurement& found = probes.add_to(survey);
  found.title = "With a test pattern on the screen";
  found.conditions = fmt::format(
      "Measured over one frame, with your jumpers, a dot clock of {} and a POS delay of {}. The "
      "screen held every character code, and the CPU ran a loop that leaves the card alone. For a "
      "signature, clock on the fall of bus pin 49, and start and stop on the fall of IC12-14.",
      format_frequency(vti.dot_rate()), format_time(vti.pos));
  found.steady =
      "These figures were the same with other trimmer settings, another screen and a busy CPU.";
  for (const auto& [name, tv] : tvs) survey.pictures[name] = png_uri(encode_png(tv.picture()));
  return survey;
}

// Probes slow the CPU card's chips, so they go on only when their window is near.
void run_chips_until(Machine& machine, Time time) {
  machine.set_fault({machine.signals().select({"cpu.*.*"}).front()->name, Fault::None}, true);
  machine.run_until(time);
}

// "fall:cpu.dbin" as "the fall of cpu.dbin".
std::string in_words(const std::string& edge) {
  const std::vector<std::string_view> parts = split(edge, ':');
  return fmt::format("the {} of {}", parts.front(), parts.back());
}

NetSurvey in_free_run(const Description& described, bool varied) {
  Description machine = cpu_card_of(described);
  machine.cpu.free_run = true;
  if (varied) {
    // Everything that differs between two sound boards, or that is not locked to the crystal.
    machine.seed = machine.seed.value_or(0) + 1;
    machine.cpu.mains = Frequency{machine.cpu.mains.millihertz * 9 / 8};
    for (std::vector<std::uint8_t>& rom : machine.cpu.roms) {
      rom.resize(RomSize, 0xFF);
      for (std::uint8_t& cell : rom) cell = static_cast<std::uint8_t>(~cell);
    }
  }
  Machine running(machine);
  const Time lap = free_run_lap(machine);
  // The signature's gate opens as the first lap ends.
  const Span window{lap - lap / 64, 2 * lap - lap / 64};
  // The last state of a NOP shows the hidden register Z, which powers up at random in a real 8080.
  // A jump leaves the low byte of its target there.
  constexpr std::uint16_t Target = 0x01FF;
  run_chips_until(running, lap * Target / 0x10000);
  if (varied) running.jam_jump(Target);
  running.run_until(window.start - 1us);
  NetProbes probes(running, "cpu", window);
  const Conventions& conventions = running.signals().conventions;
  probes.add_signatures(conventions.signature_clock, conventions.signature_gate);
  if (!varied) probes.add_scope();
  running.run_until(window.end);
  while (!probes.has_signatures() && running.now() < window.end + lap) running.run_for(lap / 64);

  NetSurvey survey;
  Measurement& found = probes.add_to(survey);
  found.title = "In the free-run test";
  found.conditions = fmt::format(
      "The other cards were out, and a NOP was forced on the 8080 (cpu.free_run), so that it "
      "counted through all 65,536 addresses every {}. The 8080 puts out another address in the "
      "last state of each NOP, and a counter counts those pulses too. The data lines depend on how "
      "your fixture forces the NOP. For a signature, clock on {}, and start and stop on {}.",
      format_time(lap), in_words(conventions.signature_clock),
      in_words(conventions.signature_gate));
  found.steady =
      "These figures were the same with other ROMs, another mains frequency, and other contents at "
      "power-on.";
  return survey;
}

// As `measure` does, it fits our own monitor if there is room for it.
std::string fit_program(Description& machine) {
  Description ours = machine;
  fit_own_monitor(ours);
  const Roms& roms = machine.cpu.roms;
  if (machine.cpu.base == 0 && roms[0].empty() && roms[2].empty()) machine = ours;
  if (roms[0].empty()) return "no monitor ROM";
  return roms[0] == ours.cpu.roms[0] ? "scope88's own monitor" : "your ROMs";
}

NetSurvey under_program(Description machine, const Names& cards) {
  machine.cpu.free_run = false;
  const std::string program = fit_program(machine);
  Machine running(machine);
  const Span window{machine.start_up(), machine.start_up() + 4 * machine.frame()};
  run_chips_until(running, window.start - 1us);
  std::deque<NetProbes> probes;
  for (const std::string& card : cards) probes.emplace_back(running, card, window).add_scope();
  running.run_until(window.end);

  NetSurvey survey;
  for (const NetProbes& each : probes) {
    Measurement& found = each.add_to(survey);
    found.title = "Running with " + program;
    found.conditions = fmt::format(
        "Measured in the whole machine from {} to {} after power-on, with no key pressed, no tape "
        "playing and nothing sent to the RS-232 port. No signature is given, since a running "
        "program does not repeat exactly.",
        format_time(window.start), format_time(window.end));
    found.steady = "Unless this net is a clock or is tied, another program may give other figures.";
  }
  return survey;
}

// The longest come first, so that the cores finish together.
std::vector<Run> runs_for(const Description& machine, const Names& others, const Names& pictures) {
  std::vector<Run> runs = {{"", [&] { return in_free_run(machine, false); }},
                           {"the ROMs, the mains, or what the RAM and the 8080 hold at power-on",
                            [&] { return in_free_run(machine, true); }},
                           {"", [&] { return under_program(machine, others); }}};
  for (std::size_t which = 0; which < machine.vtis.size(); ++which) {
    for (const std::string cause : {"", "trimmers", "screen", "program"}) {
      runs.push_back({cause, [&, which, cause] {
                        return under_test_pattern(machine, which, cause,
                                                  which == 0 && cause.empty() ? pictures : Names{});
                      }});
    }
  }
  return runs;
}

void note_differences(Measurement& usual, const Measurement& other, const std::string& cause) {
  auto twin = other.nets.begin();
  for (NetFigures& net : usual.nets) {
    std::set<std::string> changed;
    if (net.frequency != twin->frequency) changed.insert("frequency");
    if (net.duty != twin->duty) changed.insert("duty");
    if (net.signature != twin->signature) changed.insert("signature");
    if (!changed.empty()) net.varies_with += (net.varies_with.empty() ? "" : ", ") + cause;
    net.varying.merge(changed);
    ++twin;
  }
}

// Everything that the figures depend on. The program is part of it, so that no other version of the
// model can be taken for this one. It is "" if they cannot all be read again.
std::string cache_key(const Description& machine) {
  // A user's card may take any number of other files.
  if (!machine.cards.empty()) return "";
  std::string inputs = fmt::format("{} {} {}", format_machine_file(machine),
                                   machine.seed.has_value(), machine.seed.value_or(0));
  for (const std::vector<std::uint8_t>& rom : machine.cpu.roms)
    inputs += "\nROM " + std::string(rom.begin(), rom.end());
  for (const ShownSetting& setting : show_settings(machine)) {
    if ((setting.key != "board" && setting.key != "font") || setting.value.empty()) continue;
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(setting.value, ignored)) return "";
    inputs += read_file(setting.value, Mebibyte);
  }
  return digest_of(read_file("/proc/self/exe", 1024 * Mebibyte)) + digest_of(inputs) + "\n";
}

}  // namespace

NetSurvey survey_nets(const Description& machine, const std::vector<std::string>& pictures) {
  Names others;
  for (const CardWiring& wiring : wirings_of(machine)) {
    if (wiring.kind.name != "vti") others.push_back(wiring.card);
  }
  if (others.empty() || !machine_checks::can_run(machine)) return {};

  const std::vector<Run> runs = runs_for(machine, others, pictures);
  std::vector<Job> jobs;
  jobs.reserve(runs.size());
  for (const Run& run : runs) jobs.emplace_back([&run] { return json_of(run.measure()); });
  NetSurvey survey;
  auto run = runs.begin();
  for (const std::string& text : run_in_children(jobs)) {
    auto found = nlohmann::json::parse(text).get<NetSurvey>();
    const std::string& cause = run++->cause;
    if (!cause.empty()) {
      note_differences(survey.measurements.back(), found.measurements.front(), cause);
      continue;
    }
    for (Measurement& each : found.measurements) survey.measurements.push_back(std::move(each));
    survey.pictures.merge(found.pictures);
  }
  return survey;
}

std::string json_of(const NetSurvey& survey) {
  return nlohmann::json(survey).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string cached_survey_json(const Description& machine) {
  const std::optional<std::filesystem::path> folder = cache_folder();
  const std::string key = cache_key(machine);
  if (!folder || key.empty()) return json_of(survey_nets(machine));
  const std::string path = *folder / "last-survey";
  try {
    const std::string kept = read_file(path, 256 * Mebibyte);
    if (starts_with(kept, key) && nlohmann::json::accept(kept.substr(key.size())))
      return kept.substr(key.size());
  } catch (const InputError&) {
    // There is none yet.
  }
  std::string json = json_of(survey_nets(machine));
  try {
    OutputFile file(path, OutputFile::Owner::Cache);
    file.write(key + json);
    file.commit();
  } catch (const InputError&) {
    // A full disk costs only the time to measure again.
  }
  return json;
}

}  // namespace scope88
