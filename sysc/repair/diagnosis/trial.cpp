#include "sysc/repair/diagnosis/trial.hpp"

#include <cstring>
#include <random>

namespace scope88::diagnosis {
namespace {

template <typename Item>
void put(std::string& bytes, const Item* items, std::size_t count = 1) {
  bytes.append(reinterpret_cast<const char*>(items), count * sizeof(Item));
}

template <typename Item>
bool take(std::string_view& bytes, Item* items, std::size_t count = 1) {
  if (bytes.size() < count * sizeof(Item)) return false;
  std::memcpy(static_cast<void*>(items), bytes.data(), count * sizeof(Item));
  bytes.remove_prefix(count * sizeof(Item));
  return true;
}

}  // namespace

Counter::Counter(const Circuit& circuit, const std::vector<std::size_t>& nodes)
    : circuit_(circuit), nodes_(nodes), start_(circuit.now()) {
  for (const std::size_t node : nodes)
    before_.emplace_back(circuit.tallies()[node], circuit.node_is_high(node));
}

std::vector<NetTrial> Counter::read() const {
  const double length = std::chrono::duration<double>(circuit_.now() - start_).count();
  std::vector<NetTrial> nets;
  for (const auto& [before, was_high] : before_) {
    const std::size_t node = nodes_[nets.size()];
    const Circuit::Tally& now = circuit_.tallies()[node];
    const Level level = circuit_.level_of_node(node);
    const Time high = now.falls_less_rises - before.falls_less_rises +
                      (level.value != 0 ? circuit_.now() : Time{}) - (was_high ? start_ : Time{});
    nets.push_back({static_cast<float>((now.rises - before.rises) / length),
                    static_cast<float>(std::chrono::duration<double>(high).count() / length), 0,
                    now.edges != before.edges ? NetTrial::Toggling
                    : level.floating != 0     ? NetTrial::Floating
                    : level.value != 0        ? NetTrial::High
                                              : NetTrial::Low});
  }
  return nets;
}

void fill_with_noise(const Board& board, Circuit& circuit) {
  std::mt19937 random(1976);  // NOLINT: the same every time
  for (std::size_t part = 0; part < board.parts.size(); ++part) {
    Chip* chip = circuit.chip(part);
    if (chip == nullptr || chip->cells() == nullptr) continue;
    const unsigned largest = (1U << __builtin_popcountll(board.parts[part].type->outputs())) - 1;
    for (std::uint8_t& cell : *chip->cells()) cell = static_cast<std::uint8_t>(random() & largest);
    circuit.touch(part);
  }
}

NetTrial blended(NetTrial first, float first_share, const NetTrial& second, float second_share) {
  if (!first.looks_like(second)) first.state = NetTrial::Toggling;
  first.rate = first.rate * first_share + second.rate * second_share;
  first.duty = (first.duty * first_share + second.duty * second_share) / (first_share + second_share);
  return first;
}

std::string packed(const std::vector<Trials>& faults) {
  std::string bytes;
  for (const Trials& trials : faults) {
    const auto count = static_cast<std::uint8_t>(trials.size());
    put(bytes, &count);
    for (const Trial& trial : trials) {
      const auto nets = static_cast<std::uint16_t>(trial.nets.size());
      put(bytes, &nets);
      put(bytes, &trial.summary);
      put(bytes, trial.nets.data(), nets);
    }
  }
  return bytes;
}

std::vector<Trials> unpacked(std::string_view bytes) {
  std::vector<Trials> faults;
  for (std::uint8_t count = 0; take(bytes, &count);) {
    Trials trials(count);
    for (Trial& trial : trials) {
      std::uint16_t nets = 0;
      if (!take(bytes, &nets) || !take(bytes, &trial.summary)) return faults;
      trial.nets.resize(nets);
      if (!take(bytes, trial.nets.data(), nets)) return faults;
    }
    faults.push_back(std::move(trials));
  }
  return faults;
}

}  // namespace scope88::diagnosis
