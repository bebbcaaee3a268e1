#include "models/boards/board.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "models/base/edit.hpp"
#include "models/base/pin_names.hpp"

namespace scope88 {
namespace {

std::string point_spelling(std::string_view name) {
  std::string spelling = lower_case(trimmed(name));
  std::replace(spelling.begin(), spelling.end(), '-', '.');
  return spelling;
}

}  // namespace

// 8080 CPU Card, section 4.
std::string Board::why_no_level_at_bus_pin(int number) {
  static const std::map<int, const char*> supplies = {{1, "+8 V"},  {2, "+16 V"},  {50, "ground"},
                                                      {51, "+8 V"}, {52, "-16 V"}, {100, "ground"}};
  const auto supply = supplies.find(number);
  return supply != supplies.end() ? fmt::format("is the bus's {} supply", supply->second) : "";
}

Board::Board(std::string source_file) : file(std::move(source_file)) {
  add_point({"gnd", BoardPoint::Ground});
  add_point({"+5v", BoardPoint::Supply});
  for (const auto& [connector, pins] :
       {std::pair{"s100", BusPins}, {"cable", CablePins}, {"lead", Leads}}) {
    for (int pin = 1; pin <= pins; ++pin) {
      add_point({fmt::format("{}.{}", connector, pin), BoardPoint::Connector, 0, pin});
    }
  }
}

Point Board::add_point(BoardPoint point) {
  names.emplace(point.name, points.size());
  points.push_back(std::move(point));
  return points.size() - 1;
}

std::optional<Point> Board::find(std::string_view name) const {
  const std::string spelling = point_spelling(name);
  if (is_supply_name(spelling)) return is_ground_name(spelling) ? Gnd : Vcc;
  auto found = names.find(spelling);
  if (found == names.end()) found = names.find(with_ic_for_u(spelling));
  if (found == names.end()) return std::nullopt;
  return found->second;
}

std::optional<std::size_t> Board::part_of_type(std::string_view type) const {
  for (std::size_t part = 0; part < parts.size(); ++part) {
    if (parts[part].type->name == type) return part;
  }
  return std::nullopt;
}

const PartPin* Board::pin_at(Point point) const {
  const BoardPoint& at = points.at(point);
  return at.kind == BoardPoint::Pin ? &parts[at.part].type->pin(at.number) : nullptr;
}

bool Board::is_output(Point point) const {
  const PartPin* pin = pin_at(point);
  return pin != nullptr && pin->drives();
}

bool Board::is_source(Point point) const {
  return is_output(point) || points[point].kind == BoardPoint::Connector;
}

std::string Board::why_no_level(Point point) const {
  if (is_bus_pin(point)) return why_no_level_at_bus_pin(points[point].number);
  const PartPin* pin = pin_at(point);
  if (pin == nullptr) return "";
  const BoardPart& owner = parts[points[point].part];
  const std::string& part = owner.type->name;
  if (pin->has_level()) {
    const bool idle = owner.type->nature == PartType::Nature::Oscillator &&
                      pin->section() >= owner.timings.size();
    return idle ? fmt::format("is on a half of the {} that the board gives no rate", part) : "";
  }
  if (pin->kind == PinKind::Unused) return fmt::format("has no connection inside the {}", part);
  return pin->kind == PinKind::Analogue
             ? fmt::format("is the {}'s {} pin, which has no logic level", part, pin->name)
             : fmt::format("is the {}'s {} supply pin", part, pin->name);
}

Point Board::point_named(std::string_view name, const std::string& prefix) const {
  if (const std::optional<Point> point = find(name)) return *point;
  const std::string spelling = point_spelling(name);
  const std::string owner = spelling.substr(0, spelling.find('.'));
  const std::string unknown = "there is no pin or pad " + in_quotes(prefix + std::string(name));
  for (const BoardTrace& trace : traces) {
    if (lower_case(trace.name) != spelling) continue;
    const auto end = [&](Point point) {
      return (point > cable_pin(CablePins) ? prefix : "") + points[point].name;
    };
    throw InputError(fmt::format("{} is a trace; name one of its ends, {} or {}",
                                 prefix + trace.name, end(trace.first), end(trace.second)));
  }
  if (owner == "s100") throw InputError(unknown + "; the bus has pins 1 to 100");
  for (const BoardPart& part : parts) {
    if (part.name != owner) continue;
    if (!part.type->numbered) {
      throw InputError(fmt::format("{}; we lack the {}'s pinout, so its pins go by name, as in {}",
                                   unknown, part.type->name, prefix + points[part.first_pin].name));
    }
    throw InputError(fmt::format("{}; {} is a {}, with pins 1 to {}", unknown, prefix + owner,
                                 part.type->name, part.type->pin_count()));
  }
  std::vector<std::string> known;
  for (const auto& [each, point] : names) {
    if (point > lead(Leads) || starts_with(each, "cable.")) known.push_back(prefix + each);
  }
  throw InputError(unknown + "; " + did_you_mean(prefix + spelling, known));
}

Alteration Board::cut(std::string_view name, const std::string& prefix) const {
  std::vector<std::string> known;
  for (const BoardTrace& trace : traces) {
    if (lower_case(trace.name) == point_spelling(name)) return {Alteration::Cut, known.size()};
    known.push_back(prefix + trace.name);
  }
  const std::string owner = starts_with(name, "s100.") ? "" : prefix;
  const std::string written = owner + std::string(name);
  const std::string choice =
      known.empty() ? "name a pin to lift" : "name a pin to lift, or trace " + alternatives(known);
  if (!find(name) && point_spelling(name).find('.') == std::string::npos) {
    throw InputError("there is no trace " + in_quotes(written) + "; " + choice);
  }
  const Point point = point_named(name, owner);
  const BoardPoint& at = points[point];
  if (with_ic_for_u(at.name) != with_ic_for_u(point_spelling(name)) || at.kind == BoardPoint::Pad ||
      point <= Vcc) {
    throw InputError(in_quotes(written) + " does not say where to cut; " + choice);
  }
  if (const std::string why = why_no_level(point); !why.empty()) {
    throw InputError(written + " " + why + "; the model cannot lift it");
  }
  if (const PartPin* pin = pin_at(point); pin != nullptr && pin->kind == PinKind::Contact) {
    throw InputError(written + " is a socket's contact, and one cable serves both sockets here; " +
                     "lift the chip's pin that it leads to");
  }
  return {Alteration::Lift, point};
}

Alteration Board::wire(std::string_view first, std::string_view second,
                       const std::string& prefix) const {
  const auto end = [&](std::string_view name) {
    const Point point = point_named(name, starts_with(name, "s100.") ? "" : prefix);
    const PartPin* pin = pin_at(point);
    if (pin != nullptr && pin->kind == PinKind::Ground) return Gnd;
    if (pin != nullptr && pin->kind == PinKind::Supply && pin->name == "+5 V") return Vcc;
    const std::string why = why_no_level(point);
    if (why.empty() || (pin != nullptr && pin->kind == PinKind::Unused)) return point;
    throw InputError(fmt::format("{}{} {}; the model cannot wire to it",
                                 pin != nullptr ? prefix : "", points[point].name, why));
  };
  Alteration joined{Alteration::Wire, end(first), end(second)};
  if (joined.first == joined.second) throw InputError("both ends are the same point");
  return joined;
}

}  // namespace scope88
