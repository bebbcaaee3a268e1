#include "sysc/cards/card_wiring.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "models/base/embedded.hpp"
#include "models/base/pin_names.hpp"
#include "models/boards/rules.hpp"
#include "sysc/bus/s100_bus.hpp"

namespace scope88 {
namespace {

const BoardOption* option_of(const Board& board, const Choice& choice) {
  for (const BoardOption& option : board.options) {
    if (Choice{option.key, option.value} == choice) return &option;
  }
  return nullptr;
}

// A name as the board file has it.
std::string local_name(const std::string& written, const std::string& prefix) {
  std::string name = canonical_name(written);
  const bool own = starts_with(name, prefix);
  if (own) name.erase(0, prefix.size());
  if (const std::optional<int> pin = s100::pin_named(name)) return fmt::format("s100.{}", *pin);
  if (starts_with(name, "s100.") && name.find_first_not_of("0123456789", 5) != std::string::npos) {
    std::vector<std::string> known;
    for (int pin = 1; pin <= s100::Pins; ++pin) known.push_back(s100::name_of_pin(pin));
    throw InputError("no single bus line is named " + in_quotes(written) + "; " +
                     did_you_mean(name, known));
  }
  const std::string as_written = respelt_pin(written);
  return own ? as_written.substr(as_written.size() - name.size()) : name;
}

}  // namespace

const Board& CardKind::board(const std::string& path) const {
  static std::map<std::pair<std::string, std::string>, Board> boards;
  if (const auto found = boards.find({name, path}); found != boards.end()) return found->second;
  Board read = path.empty() ? parse_board(embedded_files().at("boards/" + name + ".toml"), name)
                            : parse_board(read_file(path, LargestBoardFile), path);
  for (const Finding& lack : lacks(read)) throw InputError(lack.place, lack.cause);
  return boards.emplace(std::pair{name, path}, std::move(read)).first->second;
}

std::vector<Finding> CardKind::lacks(const Board& board) const {
  std::vector<Finding> findings;
  for (const std::string& type : parts) {
    const auto count =
        std::count_if(board.parts.begin(), board.parts.end(),
                      [&](const BoardPart& part) { return part.type->name == type; });
    if (count == 1) continue;
    findings.push_back(
        {board.file,
         fmt::format("a board for the {} card has one {}, and this has {}", name, type, count)});
  }
  for (const std::string& point : points) {
    if (board.find(point)) continue;
    findings.push_back(
        {board.file,
         fmt::format("a board for the {} card needs {}, which leads off it", name, point)});
  }
  for (const BoardPart& part : board.parts) {
    for (const Timing& timing : part.timings) {
      const bool is_rate = timing.trimmer == "dot_clock";
      if (timing.trimmer.empty() ||
          (std::count(trimmers.begin(), trimmers.end(), timing.trimmer) != 0 &&
           is_rate == (part.type->nature == PartType::Nature::Oscillator))) {
        continue;
      }
      findings.push_back(
          {part.place, fmt::format("{} card has no trimmer {} for a {}{}",
                                   name.empty() ? "a user's" : "the " + name,
                                   in_quotes(timing.trimmer), part.type->name,
                                   trimmers.empty() ? "" : "; it has " + alternatives(trimmers))});
    }
  }
  return findings;
}

std::vector<Finding> CardKind::oddities(const Board& board) const {
  std::set<std::string> known;
  for (const std::vector<Choice>& some : {usual, others}) {
    for (const auto& [key, value] : some) known.insert(key + "=" + value);
  }
  for (const BoardOption& option : this->board().options)
    known.insert(option.key + "=" + option.value);

  std::vector<Finding> findings;
  for (const BoardOption& option : board.options) {
    const std::string picked = option.key + "=" + option.value;
    if (known.count(picked) != 0) continue;
    findings.push_back(
        {option.place,
         "no setting picks the option " + picked +
             (known.empty() ? "" : "; " + did_you_mean(picked, {known.begin(), known.end()}))});
  }
  std::set<std::size_t> sockets;
  for (const BoardPart& part : board.parts) {
    if (part.type->nature != PartType::Nature::Rom) continue;
    if (!part.socket) {
      findings.push_back({part.place, part.name + " has no socket number, so it is always empty"});
    } else if (!sockets.insert(*part.socket).second) {
      findings.push_back({part.place, fmt::format("two ROMs are socket {}", *part.socket + 1)});
    }
  }
  return findings;
}

Alteration CardWiring::alteration(const Edit& edit) const {
  return at_place(edit.place, [&] {
    const std::string prefix = card + ".";
    const std::string first = local_name(edit.first, prefix);
    Alteration made = edit.is_cut() ? board.cut(first, prefix)
                                    : board.wire(first, local_name(edit.second, prefix), prefix);
    made.source.place = edit.place;
    return made;
  });
}

Alterations CardWiring::alterations(const std::vector<Edit>& edits) const {
  Alterations all;
  for (const Choice& choice : choices) {
    if (const BoardOption* option = option_of(board, choice)) {
      all.insert(all.end(), option->alterations.begin(), option->alterations.end());
    } else if (std::count(kind.usual.begin(), kind.usual.end(), choice) == 0 &&
               option_of(kind.board(), choice) != nullptr) {
      throw InputError(board.file,
                       fmt::format("it has no {1} under [options.{0}], which {2}.{0} needs",
                                   choice.first, in_quotes(choice.second), card));
    }
  }
  for (const Edit& edit : edits) all.push_back(alteration(edit));
  return all;
}

std::vector<std::string> CardWiring::warnings(const std::vector<Edit>& edits) const {
  const bool ours = !kind.name.empty();
  if (ours && &board == &kind.board() && edits.empty()) return {};
  Alterations made = alterations();
  std::vector<Short> known;
  std::vector<std::string> lines;
  for (const Finding& finding : ours ? kind.oddities(board) : std::vector<Finding>{})
    lines.push_back(finding.text());
  for (const Choice& choice : choices) {
    if (option_of(board, choice) != nullptr || option_of(kind.board(), choice) == nullptr) continue;
    lines.push_back(fmt::format(
        "{0}: it has no {2} under [options.{1}], so that value of {3}.{1} changes nothing",
        shown_safely(board.file), choice.first, in_quotes(choice.second), card));
  }
  const auto list_new = [&](const std::string& place) {
    for (const Short& each : shorts_of(board, Netlist(board, made))) {
      if (std::count(known.begin(), known.end(), each) != 0) continue;
      known.push_back(each);
      lines.push_back((place.empty() ? board.points[each.output].source.place : place) + ": " +
                      each.text(board, card + ".") + "; on a real board that can destroy a chip");
    }
  };
  list_new("");
  for (const Edit& edit : edits) {
    made.push_back(alteration(edit));
    if (!edit.is_cut()) list_new(edit.place + " " + shown_safely(edit.text()));
  }
  return lines;
}

}  // namespace scope88
