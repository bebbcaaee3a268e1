#include "sysc/machines/machine_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

#include "models/base/embedded.hpp"
#include "models/base/input_error.hpp"
#include "models/base/lists.hpp"
#include "models/media/paths.hpp"
#include "models/media/toml_file.hpp"
#include "sysc/machines/model.hpp"

namespace scope88 {
namespace {

constexpr int MachineFormat = 1;

class MachineFileParser {
 public:
  MachineFileParser(std::string_view bytes, const std::string& file)
      : toml_(bytes, file, "machine", MachineFormat) {}

  Description parse() {
    take_model();
    for (const auto& [key, node] : toml_.entries()) {
      if (lower_case(key) == "format" || lower_case(key) == "model") continue;
      if (node->is_table()) {
        take_card(key, *node->as_table());
      } else if (node->is_array_of_tables()) {
        int count = 0;
        for (const toml::node& card : *node->as_array()) {
          take_card(++count == 1 ? key : key + std::to_string(count), *card.as_table());
        }
      } else {
        take_setting("", key, *node);
      }
    }
    const auto beside_file = [this](std::string& path) {
      if (!path.empty()) path = path_beside(toml_.file(), path);
    };
    for (VtiSettings& vti : machine_.vtis) {
      beside_file(vti.font);
      beside_file(vti.board);
    }
    beside_file(machine_.cpu.board);
    if (machine_.cassette) beside_file(machine_.cassette->board);
    if (machine_.serial) beside_file(machine_.serial->board);
    for (UserCardSettings& card : machine_.cards) {
      beside_file(card.board);
      std::vector<std::string> sources = list_items(card.verilog);
      std::for_each(sources.begin(), sources.end(), beside_file);
      card.verilog = fmt::format("{}", fmt::join(sources, ", "));
      std::vector<std::string> roms;
      for (auto [part, path] : named_items(card.roms, "")) {
        beside_file(path);
        roms.push_back(part + "=" + path);
      }
      card.roms = fmt::format("{}", fmt::join(roms, ", "));
    }
    return machine_;
  }

 private:
  // It decides what the tables mean.
  void take_model() {
    for (const auto& [key, node] : toml_.entries()) {
      if (lower_case(key) != "model") continue;
      std::vector<std::string> known;
      for (const Model* model : models()) {
        if (known.emplace_back(model->key) == lower_case(toml_.text_of(*node)))
          return model->begin(machine_);
      }
      throw InputError(toml_.place(*node), "the model is " + alternatives(known) + ", not " +
                                               in_quotes(toml_.text_of(*node)));
    }
  }

  void take_card(const std::string& table, const toml::table& settings) {
    if (std::count(tables_.begin(), tables_.end(), lower_case(table)) > 0) {
      throw InputError(toml_.place(settings), "there are two cards named " + in_quotes(table));
    }
    tables_.push_back(lower_case(table));
    add_card(machine_, table, toml_.place(settings));
    for (const auto& [key, node] : TomlFile::entries_of(settings)) {
      take_setting(table + ".", key, *node);
    }
  }

  void take_setting(const std::string& prefix, const std::string& key, const toml::node& node) {
    if (is_list_key(lower_case(key))) {
      for (const toml::node* item : TomlFile::items_of(node)) {
        apply_setting(machine_, prefix + key, toml_.text_of(*item), toml_.place(*item));
      }
    } else if (lower_case(key) == "vi_jumpers" && node.is_array()) {
      std::string lines = node.as_array()->empty() ? "none" : "";
      for (const toml::node* item : TomlFile::items_of(node)) lines += toml_.text_of(*item) + " ";
      apply_setting(machine_, prefix + key, lines, toml_.place(node));
    } else if (starts_with(lower_case(prefix), "card") && node.is_array()) {
      std::vector<std::string> items;
      for (const toml::node* item : TomlFile::items_of(node)) items.push_back(toml_.text_of(*item));
      apply_setting(machine_, prefix + key, fmt::format("{}", fmt::join(items, ", ")),
                    toml_.place(node));
    } else {
      apply_setting(machine_, prefix + key, toml_.text_of(node), toml_.place(node));
    }
  }

  TomlFile toml_;
  std::vector<std::string> tables_;
  Description machine_;
};

Description find_machine(const std::string& name_or_path) {
  std::vector<std::string> names;
  for (const Preset& preset : presets()) {
    if (preset.name == lower_case(name_or_path))
      return parse_machine_file(preset.text, preset.name);
    names.push_back(preset.name);
  }
  std::error_code ignored;
  if (name_or_path.find_first_of("./") == std::string::npos &&
      !std::filesystem::exists(name_or_path, ignored)) {
    throw InputError("no preset or file is named " + in_quotes(name_or_path) + "; " +
                     did_you_mean(name_or_path, names));
  }
  return parse_machine_file(read_file(name_or_path, LargestMachineFile), name_or_path);
}

// Before the first table, names stand in full, as they do on the command line.
std::string format_lists(const Description& machine) {
  std::string text;
  for (const auto& [key, items] : show_lists(machine)) {
    text += key + " = [\n";
    for (const std::string& item : items) text += "  " + toml_string(item) + ",\n";
    text += "]\n";
  }
  return text;
}

}  // namespace

std::vector<Preset> presets() {
  std::vector<Preset> found;
  for (const auto& [name, summary, text] : summarised_files("machines/")) {
    found.push_back({name, summary, text});
  }
  return found;
}

Description parse_machine_file(std::string_view bytes, const std::string& file) {
  return MachineFileParser(bytes, file).parse();
}

Description describe_machine(const std::string& name_or_path,
                             const std::vector<std::string>& overrides) {
  Description machine = find_machine(name_or_path);
  for (const std::string& override : overrides) {
    const std::size_t equals = override.find('=');
    if (equals == std::string::npos) {
      throw InputError("--set", in_quotes(override) + " is not KEY=VALUE");
    }
    apply_setting(machine, override.substr(0, equals), override.substr(equals + 1), "--set");
  }
  check_addresses(machine);
  return machine;
}

std::string format_machine_file(const Description& machine) {
  const Model& model = model_of(machine);
  std::string text = fmt::format("# A scope88 machine: one table for each card.{}\nformat = {}\n",
                                 model.more_tables, MachineFormat);
  if (&model != models().front()) text += fmt::format("model = \"{}\"\n", model.key);
  if (machine.delays != Delays::None)
    text += fmt::format("delays = \"{}\"\n", name_of(machine.delays));
  text += format_lists(machine);
  std::string table;
  for (const ShownSetting& setting : show_settings(machine)) {
    if (setting.table != table) text += fmt::format("\n[{}]\n", setting.table);
    table = setting.table;
    text += fmt::format("# {}.\n{}{} = {}\n", setting.help, setting.value.empty() ? "# " : "",
                        setting.key, setting.quoted ? toml_string(setting.value) : setting.value);
  }
  return text;
}

}  // namespace scope88
