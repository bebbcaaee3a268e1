#include "sysc/bus/s100_bus.hpp"

#include <fmt/format.h>

#include "models/boards/board.hpp"

namespace scope88 {
namespace {

struct BusLine {
  const char* name;
  Lines lines;
  std::vector<int> pins;  // bit 0 first
  const char* function;
};

std::vector<BusLine> pin_list() {
  return {
      {"phi1", s100::Phi1, {25}, "phase 1 clock"},
      {"phi2", s100::Phi2, {24}, "phase 2 clock"},
      {"clock", s100::Clock, {49}, "phase 2 clock, which times the VTI"},
      {"a",
       s100::Address,
       {79, 80, 81, 31, 30, 29, 82, 83, 84, 34, 37, 87, 33, 85, 86, 32},
       "address"},
      {"do", s100::DataOut, {36, 35, 88, 89, 38, 39, 40, 90}, "data out; status during PSYNC"},
      {"di", s100::DataIn, {95, 94, 41, 42, 91, 92, 93, 43}, "data in"},
      {"psync", s100::Psync, {76}, "a machine cycle begins"},
      {"pdbin", s100::Pdbin, {78}, "read strobe"},
      {"pwr_n", s100::PwrN, {77}, "write strobe"},
      {"mwrite", s100::Mwrite, {68}, "memory write strobe"},
      {"sm1", s100::Sm1, {44}, "status: instruction fetch"},
      {"smemr", s100::Smemr, {47}, "status: memory read"},
      {"sinp", s100::Sinp, {46}, "status: input"},
      {"sout", s100::Sout, {45}, "status: output"},
      {"shlta", s100::Shlta, {48}, "status: halt"},
      {"swo_n", s100::SwoN, {97}, "status: low unless it is a read, an input or an acknowledge"},
      {"sinta", s100::Sinta, {96}, "status: interrupt acknowledge, if cpu.sinta is fitted"},
      {"wait", s100::Wait, {27}, "the CPU is in a wait state, unless cpu.sinta is fitted"},
      {"prdy", s100::Prdy, {72}, "ready"},
      {"xrdy", s100::Xrdy, {3}, "external ready"},
      {"pint_n", s100::PintN, {73}, "interrupt request, if cpu.pint is fitted"},
      {"preset_n", s100::PresetN, {75}, "the reset button"},
      {"poc_n", s100::PocN, {99}, "power-on clear"},
      {"phantom_n", s100::PhantomN, {67}, "disables a RAM card, if cpu.phantom is wired"},
      {"rtc", s100::Rtc, {55}, "mains frequency, from the power supply"},
  };
}

struct BusPin {
  std::string name;
  Lines line;
  int pin;
  std::string function;
};

const std::vector<BusPin>& named_pins() {
  static const std::vector<BusPin> pins = [] {
    std::vector<BusPin> all;
    for (const BusLine& line : pin_list()) {
      int bit = 0;
      for (const int pin : line.pins) {
        all.push_back(
            {fmt::format("s100.{}{}", line.name, line.pins.size() > 1 ? std::to_string(bit) : ""),
             line.lines.bit(bit), pin, line.function});
        ++bit;
      }
    }
    for (int level = 0; level < s100::ViN.width; ++level) {
      all.push_back({fmt::format("s100.vi{}_n", level), s100::ViN.bit(level), 4 + level,
                     fmt::format("vectored interrupt {}", level)});
    }
    return all;
  }();
  return pins;
}

const BusPin* named_pin(int pin) {
  for (const BusPin& each : named_pins()) {
    if (each.pin == pin) return &each;
  }
  return nullptr;
}

Signal bus_signal(Net& net, std::string name, Lines lines, std::string description) {
  Signal line = net.signal(std::move(name), lines, Evidence::Manual, std::move(description));
  line.set_fault = [&net, lines](Fault fault) { net.set_fault(lines, fault); };
  return line;
}

}  // namespace

std::optional<Lines> s100::line_at(int pin) {
  const BusPin* named = named_pin(pin);
  return named != nullptr ? std::optional(named->line) : std::nullopt;
}

std::optional<int> s100::pin_named(std::string_view signal) {
  for (const BusPin& each : named_pins()) {
    if (each.name == signal) return each.pin;
  }
  return std::nullopt;
}

std::string s100::name_of_pin(int pin) {
  const BusPin* named = named_pin(pin);
  return named != nullptr ? named->name : fmt::format("s100.{}", pin);
}

S100Bus::S100Bus(SignalRegistry& signals) : Net("s100", s100::PulledUp) {
  const std::vector<BusLine> groups = pin_list();
  for (const BusPin& each : named_pins()) {
    for (const BusLine& group : groups) {
      if (group.pins.size() == 1 || group.pins.front() != each.pin) continue;
      signals.add(
          bus_signal(*this, std::string("s100.") + group.name, group.lines, group.function));
    }
    Signal line = bus_signal(*this, each.name, each.line,
                             fmt::format("bus pin {}: {}", each.pin, each.function));
    if (each.line.first == s100::SwoN.first) line.evidence = Evidence::Traced;
    if (each.line.high_in(s100::PulledUp | s100::Shlta.mask() | s100::PocN.mask()))
      line.swing = &swing::ToSupply;
    if (each.line.first == s100::Rtc.first) line.swing = nullptr;
    signals.add(std::move(line));
    signals.add_name(fmt::format("s100.{}", each.pin), each.name);
  }
  for (int pin = 1; pin <= s100::Pins; ++pin) {
    if (std::string why = Board::why_no_level_at_bus_pin(pin); !why.empty()) {
      signals.refuse(s100::name_of_pin(pin), std::move(why));
    } else if (named_pin(pin) == nullptr) {
      signals.add_unlisted(bus_signal(spare_, s100::name_of_pin(pin),
                                      {static_cast<int>(spare_pins_.size())},
                                      fmt::format("bus pin {}, which no card uses", pin)));
      spare_pins_.push_back(pin);
    }
  }
}

}  // namespace scope88
