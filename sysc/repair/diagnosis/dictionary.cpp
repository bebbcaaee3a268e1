#include "sysc/repair/diagnosis/dictionary.hpp"

#include <fmt/format.h>

#include <cstring>
#include <filesystem>
#include <random>
#include <utility>

#include "models/base/child_process.hpp"
#include "models/base/warnings.hpp"
#include "models/media/cache.hpp"
#include "models/media/input_file.hpp"
#include "models/media/output_file.hpp"
#include "sysc/checks/video/video_checks.hpp"
#include "sysc/machines/machine_file.hpp"
#include "sysc/machines/monitor.hpp"

namespace scope88 {
namespace {

namespace fs = std::filesystem;
using Writes = Conditions::Writes;

constexpr std::size_t FaultsPerJob = 16;

template <typename Item>
std::string packed(const std::vector<Item>& items) {
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item)};
}

template <typename Item>
std::vector<Item> unpacked(std::string_view bytes) {
  std::vector<Item> items(bytes.size() / sizeof(Item));
  std::memcpy(static_cast<void*>(items.data()), bytes.data(), items.size() * sizeof(Item));
  return items;
}

// Only the bus clock and the card's own settings matter.
Description card_alone(const Description& described) {
  if (described.vtis.empty()) throw InputError("diagnose: this machine has no VTI");
  Description machine;
  machine.cpu.clock = described.cpu.clock;
  machine.vtis = {described.vtis[0]};
  return machine;
}

// Named for the program itself, so that no other version of the model can be taken for this one.
std::optional<fs::path> cache_file(const Description& machine) {
  const std::optional<fs::path> folder = cache_folder();
  if (!folder) return std::nullopt;
  std::string settings = format_machine_file(machine);
  for (const std::string& file : {machine.vtis[0].font, machine.vtis[0].board}) {
    if (!file.empty()) settings += read_file(file, Mebibyte);
  }
  return *folder / fmt::format("faults-{}-{}",
                               digest_of(read_file("/proc/self/exe", 1024 * Mebibyte)),
                               digest_of(settings));
}

Writes greeting(Description machine) {
  // The monitor's own 4K may be where the card is.
  const std::uint16_t base = std::exchange(machine.vtis[0].base, VtiSettings().base);
  fit_own_monitor(machine);
  const Job job = [&] {
    Machine running(machine);
    Writes writes;
    const CycleDecoder decoder(running.signals(), [&](const BusCycle& cycle) {
      const unsigned offset = cycle.address - unsigned{machine.vtis[0].base};
      if (cycle.is(i8080::Cycle::MemoryWrite) && offset < VtiSettings::Size)
        writes.emplace_back(base + offset, *cycle.data);
    });
    running.run_until(periods(200'000, machine.cpu.clock));
    return packed(writes);
  };
  return unpacked<Writes::value_type>(run_in_children({job}).front());
}

Writes filled(const VtiSettings& card, const std::function<unsigned()>& next) {
  Writes writes;
  for (unsigned offset = 0; offset < VtiSettings::Size; ++offset)
    writes.emplace_back(card.base + offset, next());
  return writes;
}

// The entries, and then two more whose halves are the good board under four other conditions.
std::string simulate_all(const Description& machine, const FaultList& list,
                         const ReportProgress& progress) {
  if (list.nets.size() > Behaviour::MostNets) {
    throw InputError(list.settings.board, fmt::format("diagnose can take {} nets, and this has {}",
                                                      Behaviour::MostNets, list.nets.size()));
  }
  std::mt19937 noise(88);  // NOLINT: the same every time
  const Conditions usual{greeting(machine)};
  const Conditions varied{filled(list.settings, [&] { return noise() & 0xFF; }), true};
  std::vector<Job> jobs;
  for (std::size_t first = 0; first < list.candidates.size(); first += FaultsPerJob) {
    jobs.emplace_back([&, first] {
      std::vector<Dictionary::Entry> entries;
      for (std::size_t at = first; at < std::min(first + FaultsPerJob, list.candidates.size());
           ++at) {
        if (list.repeats_last(at) && at > first) {
          entries.push_back(entries.back());
          continue;
        }
        entries.push_back({simulate_fault(machine, list, list.candidates[at], usual),
                           simulate_fault(machine, list, list.candidates[at], varied)});
      }
      return packed(entries);
    });
  }
  jobs.emplace_back([&] {
    std::vector<Behaviour> good;
    for (const Conditions& conditions : {Conditions{usual.screen, true},
                                         {varied.screen},
                                         {filled(list.settings, [] { return 0x7FU; })},
                                         {usual.screen, false, true}}) {
      good.push_back(simulate_fault(machine, list, list.candidates[0], conditions));
    }
    return packed(good);
  });
  std::string bytes;
  for (const std::string& part : run_in_children(jobs, progress)) bytes += part;
  return bytes;
}

std::string cached(const std::optional<fs::path>& path, const std::function<std::string()>& make) {
  std::error_code ignored;
  if (path && fs::exists(*path, ignored)) {
    const std::string file = read_file(*path, 64 * Mebibyte);
    std::string bytes = file.substr(std::min(digest_of("").size(), file.size()));
    if (!bytes.empty() && starts_with(file, digest_of(bytes))) return bytes;
  }
  std::string bytes = make();
  if (!path) return bytes;
  try {
    fs::create_directories(path->parent_path(), ignored);
    OutputFile file(*path, OutputFile::Owner::Cache);
    file.write(digest_of(bytes) + bytes);
    file.commit();
  } catch (const InputError& error) {
    warn_about("the result is not cached", error.what());
  }
  return bytes;
}

}  // namespace

Dictionary::Dictionary(const Description& described, const ReportProgress& progress)
    : machine(card_alone(described)),
      list(machine.vtis[0]),
      entries(unpacked<Entry>(
          cached(cache_file(machine), [&] { return simulate_all(machine, list, progress); }))) {
  const Entry& first = entries.at(list.candidates.size());
  const Entry& second = entries.at(list.candidates.size() + 1);
  for (std::size_t net = 0; net < list.nets.size(); ++net) {
    const Activity usual = entries[0].usual.nets[net];
    const auto differs = [&](const Behaviour& other) {
      return other.nets[net].kind != usual.kind || other.nets[net].frequency != usual.frequency;
    };
    const VtiPin& pin = list.pins[list.nets[net].pins[0]];
    Variation& variation = variations.emplace_back();
    variation.trimmers = differs(first.usual) || counts_dots(net, usual);
    variation.screen = differs(first.varied) || differs(second.usual);
    variation.program = differs(second.varied);
    variation.bus_side = !pin.wire.in_sweep_chain() &&
                         (!pin.bus_line(list.settings).empty() ||
                          (!variation.screen && second.varied.nets[net].kind != usual.kind));
  }
  entries.resize(list.candidates.size());
}

}  // namespace scope88
