#include "models/chips/parts/part.hpp"

#include <algorithm>

namespace scope88 {

PartType::PartType(std::string part_name, int pin_count)
    : name(std::move(part_name)), pins(static_cast<std::size_t>(pin_count)) {
  if (pin_count > 2) supplies({{pin_count / 2, "GND"}, {pin_count, "+5 V"}});
}

void PartType::add(PinKind kind, Lines bits, const std::string& names,
                   const std::vector<int>& numbers) {
  const std::vector<std::string_view> each = words(names);
  std::size_t index = 0;
  for (const int number : numbers) {
    pins.at(static_cast<std::size_t>(number - 1)) = {
        kind,
        each.size() == numbers.size() ? std::string(each[index]) : names + std::to_string(index),
        bits.first < 0 ? -1 : bits.first + static_cast<int>(index)};
    ++index;
  }
}

void PartType::add(PinKind kind, const std::string& names, const std::vector<int>& numbers) {
  add(kind, {-1}, names, numbers);
}

void PartType::supplies(const std::vector<std::pair<int, const char*>>& named) {
  for (PartPin& each : pins) {
    if (each.kind == PinKind::Ground || each.kind == PinKind::Supply) each = {};
  }
  for (const auto& [number, supply] : named) {
    pins.at(static_cast<std::size_t>(number - 1)) = {
        supply == std::string_view("GND") ? PinKind::Ground : PinKind::Supply, supply};
  }
}

Word PartType::inputs() const {
  Word bits = 0;
  for (const PartPin& each : pins) bits |= each.reads() ? Lines{each.bit}.mask() : 0;
  return bits;
}

Word PartType::outputs() const {
  Word bits = 0;
  for (const PartPin& each : pins) bits |= each.drives() ? Lines{each.bit}.mask() : 0;
  return bits;
}

void PartType::set_swing(Word bits, const Swing* swing) {
  for (PartPin& each : pins) {
    if (each.bit >= 0 && (bits >> each.bit & 1) != 0) each.swing = swing;
  }
}

bool PartType::is_memory() const {
  return std::any_of(paths.begin(), paths.end(), [](const Path& path) { return path.access; });
}

Word PartType::inputs_reaching(Word outputs) const {
  Word bits = 0;
  for (const Path& path : paths) bits |= (path.to & outputs) != 0 ? path.from : 0;
  return bits;
}

PartType gates(std::string name, GateRule rule, const std::vector<std::vector<int>>& rows,
               Delay rise, Delay fall, PinKind output, int pin_count) {
  PartType part(std::move(name), pin_count);
  std::vector<Lines> gate_inputs;
  int first_output = 0;
  for (const std::vector<int>& row : rows) {
    first_output +=
        gate_inputs.emplace_back(Lines{first_output, static_cast<int>(row.size()) - 1}).width;
  }
  const Lines outputs{first_output, static_cast<int>(rows.size())};
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const Lines inputs = gate_inputs[index];
    const Lines y = outputs.bit(static_cast<int>(index));
    const std::string number = std::to_string(index + 1);
    for (int input = 0; input < inputs.width; ++input) {
      part.add(PinKind::Input, inputs.bit(input), number + static_cast<char>('A' + input),
               {rows[index][static_cast<std::size_t>(input)]});
    }
    part.add(output, y, number + "Y", {rows[index].back()});
    part.paths.push_back({inputs.mask(), y.mask(), rise, fall});
  }
  part.function = [=](Word in) {
    Word levels = 0;
    int index = 0;
    for (const Lines inputs : gate_inputs) {
      levels |=
          outputs.bit(index++).high_if(rule(__builtin_popcount(inputs.value_in(in)), inputs.width));
    }
    const PinDrive drive = PinDrive::to(outputs.mask(), levels);
    return output == PinKind::OpenCollector ? PinDrive{drive.low, 0} : drive;
  };
  return part;
}

}  // namespace scope88
