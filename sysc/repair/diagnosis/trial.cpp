#include "sysc/repair/diagnosis/trial.hpp"

#include <algorithm>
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

bool Trial::was_given_up() const {
  return std::any_of(nets.begin(), nets.end(),
                     [](const NetTrial& net) { return net.has(NetTrial::Oscillation); });
}

Counter::Counter(const Board& board, const Circuit& circuit, const std::vector<std::size_t>& nodes)
    : board_(board), circuit_(circuit), nodes_(nodes), start_(circuit.now()) {
  for (const std::size_t node : nodes)
    before_.emplace_back(circuit.tallies()[node], circuit.node_is_high(node));
}

// The engine keeps no count of a node's only driver, so that has to be asked.
NetTrial::State Counter::resting_state(std::size_t node) const {
  if (!circuit_.node_is_high(node)) return NetTrial::Low;
  if (circuit_.level_of_node(node).floating == 0) return NetTrial::High;
  for (const Point point : circuit_.netlist().nodes()[node].points) {
    if (board_.pin_at(point) == nullptr) continue;
    const PartType& type = *board_.parts[board_.points[point].part].type;
    // It is pulled up through a resistor in series.
    if (type.nature == PartType::Nature::Resistor) return NetTrial::High;
    if (!board_.is_output(point)) continue;
    const Word high = circuit_.outputs(board_.points[point].part).high;
    if (Lines{board_.pin_at(point)->bit}.high_in(high)) return NetTrial::High;
  }
  return NetTrial::Floating;
}

std::vector<NetTrial> Counter::read() const {
  const double length = std::chrono::duration<double>(circuit_.now() - start_).count();
  std::vector<NetTrial> nets;
  for (const auto& [before, was_high] : before_) {
    const std::size_t node = nodes_[nets.size()];
    const Circuit::Tally& now = circuit_.tallies()[node];
    const Time high = now.falls_less_rises - before.falls_less_rises +
                      (circuit_.node_is_high(node) ? circuit_.now() : Time{}) -
                      (was_high ? start_ : Time{});
    nets.push_back({static_cast<float>((now.rises - before.rises) / length),
                    static_cast<float>(std::chrono::duration<double>(high).count() / length), 0,
                    now.edges != before.edges ? NetTrial::Toggling : resting_state(node)});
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

NetTrial blended(NetTrial first, const NetTrial& second, float second_share) {
  if (!first.looks_like(second)) first.state = NetTrial::Toggling;
  first.rate += (second.rate - first.rate) * second_share;
  first.duty += (second.duty - first.duty) * second_share;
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
