#include "sysc/repair/diagnosis/casebook.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <filesystem>

#include "models/base/child_process.hpp"
#include "models/base/warnings.hpp"
#include "models/media/cache.hpp"
#include "models/media/input_file.hpp"
#include "models/media/output_file.hpp"
#include "sysc/machines/edits.hpp"
#include "sysc/machines/machine_file.hpp"
#include "sysc/repair/diagnosis/cpu_trials.hpp"
#include "sysc/repair/diagnosis/vti_rig.hpp"

namespace scope88::diagnosis {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t FaultsPerJob = 16;
constexpr std::size_t MostNets = 1000;

// All that a card's trials depend on, so that a change to one card leaves the other's in the cache.
std::string circumstances(const MachineMap& map, Side side) {
  const Description& whole = map.machine;
  Description part;
  std::string files;
  if (side == Vti) {
    part.cpu.clock = whole.cpu.clock;
    part.vtis = {whole.vtis[0]};
    if (!whole.vtis[0].font.empty()) files += read_file(whole.vtis[0].font, Mebibyte);
  } else {
    part.cpu = whole.cpu;
    part.rams = whole.rams;
    for (const VtiSettings& vti : whole.vtis) part.vtis.emplace_back().base = vti.base;
    for (const std::vector<std::uint8_t>& rom : whole.cpu.roms)
      files += digest_of({rom.begin(), rom.end()});
  }
  const std::string& board = side == Vti ? whole.vtis[0].board : whole.cpu.board;
  if (!board.empty()) files += read_file(board, LargestBoardFile);
  part.edits = edits_on(whole, map.card(side).card);
  return format_machine_file(part) + files;
}

// Named for the program itself, so that no other version of the model can be taken for this one.
std::optional<fs::path> cache_file(const MachineMap& map, Side side) {
  static const std::string program = digest_of(read_file("/proc/self/exe", 1024 * Mebibyte));
  const std::optional<fs::path> folder = cache_folder();
  if (!folder) return std::nullopt;
  return *folder / fmt::format("faults-{}-{}-{}.gz", side == Cpu ? "cpu" : "vti", program,
                               digest_of(circumstances(map, side)));
}

// None if the file is missing or damaged.
std::vector<Trials> read_cache(const std::optional<fs::path>& path) {
  gzFile file = path ? gzopen(path->c_str(), "rb") : nullptr;
  if (file == nullptr) return {};
  std::string bytes;
  std::vector<char> block(Mebibyte);
  int count = 0;
  while (bytes.size() < 256 * Mebibyte && (count = gzread(file, block.data(), Mebibyte)) > 0)
    bytes.append(block.data(), static_cast<std::size_t>(count));
  const bool compressed = gzdirect(file) == 0;
  return gzclose(file) == Z_OK && count == 0 && compressed ? unpacked(bytes)
                                                           : std::vector<Trials>{};
}

void write_cache(const fs::path& path, const std::string& bytes) {
  try {
    OutputFile file(path, OutputFile::Owner::Cache);
    gzFile stream = gzopen(file.working_path().c_str(), "wb4");
    const bool written = stream != nullptr && gzfwrite(bytes.data(), 1, bytes.size(), stream) != 0;
    if (gzclose(stream) != Z_OK || !written) throw InputError(path, "it cannot be written");
    file.commit();
  } catch (const InputError& error) {
    warn_about("the result is not cached", error.what());
  }
}

std::string simulate(const MachineMap& map, Side side, const ReportProgress& progress) {
  const CardMap& card = map.card(side);
  if (card.nets.size() > MostNets) {
    throw InputError(card.board.file, fmt::format("diagnose can take {} nets, and this has {}",
                                                  MostNets, card.nets.size()));
  }
  const auto try_fault = side == Cpu ? cpu_trials(map) : vti_trials(map);
  std::vector<Job> jobs;
  for (std::size_t first = 0; first < card.faults.size(); first += FaultsPerJob) {
    jobs.emplace_back([&, first] {
      std::vector<Trials> some;
      for (std::size_t at = first; at < std::min(first + FaultsPerJob, card.faults.size()); ++at)
        some.push_back(try_fault(card.faults[at]));
      return packed(some);
    });
  }
  std::string bytes;
  for (const std::string& part : run_in_children(jobs, progress)) bytes += part;
  return bytes;
}

}  // namespace

Casebook::Casebook(const MachineMap& machine_map, const ReportProgress& progress)
    : map(machine_map) {
  std::vector<Side> missing;
  for (const Side side : Sides) {
    if (!map.has(side)) continue;
    trials_.at(side) = read_cache(cache_file(map, side));
    if (of(side).size() != map.card(side).faults.size()) missing.push_back(side);
  }
  for (std::size_t done = 0; done < missing.size(); ++done) {
    const std::string bytes = simulate(map, missing[done], [&](double share) {
      if (progress)
        progress((static_cast<double>(done) + share) / static_cast<double>(missing.size()));
    });
    if (const auto path = cache_file(map, missing[done])) write_cache(*path, bytes);
    trials_.at(missing[done]) = unpacked(bytes);
  }
}

bool Casebook::changes_picture(std::size_t vti_fault) const {
  const auto differs = [&](VtiTrial trial) {
    return of(Vti)[vti_fault][trial].summary.hash != of(Vti)[0][trial].summary.hash;
  };
  // A sweep that has strayed is sampled at other times, so its dull screens cannot be compared.
  const bool in_step = of(Vti)[vti_fault][Noise].summary.strayed == 0;
  return differs(Noise) || (in_step && (differs(Greeting) || differs(BlankScreen)));
}

}  // namespace scope88::diagnosis
