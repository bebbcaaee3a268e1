// The four cards that have a board file, and which options their settings pick.
#include <fmt/format.h>

#include <algorithm>

#include "sysc/cards/card_wiring.hpp"
#include "sysc/cards/user/user_board.hpp"

namespace scope88 {
namespace {

const char* truth(bool fitted) { return fitted ? "true" : "false"; }

std::vector<Choice> choices_of(const CpuSettings& settings) {
  constexpr std::array<const char*, 3> Phantoms = {"none", "pad-j", "ic12-6"};
  std::vector<Choice> choices = {
      {"revision", settings.revision == CpuRevision::F ? "f" : "0"},
      {"sinta", truth(settings.sinta)},
      {"pint", truth(settings.pint)},
      {"memory_disable", truth(settings.memory_disable)},
      {"phantom", Phantoms.at(static_cast<std::size_t>(settings.phantom))},
      {"base", fmt::format("{:04x}", settings.base)},
      {"rtc", truth(settings.rtc)},
      {"jumper_k", truth(settings.jumper_k)}};
  for (int line = 0; line < 8; ++line) {
    choices.emplace_back(
        "vi_jumpers",
        fmt::format("{}vi{}", Lines{line}.high_in(settings.vi_jumpers) ? "" : "no-", line));
  }
  return choices;
}

std::vector<Choice> choices_of(const VtiSettings& settings) {
  const InterruptLine line = settings.key_interrupt;
  std::vector<Choice> choices = {
      {"columns", std::to_string(settings.columns)},
      {"divide", std::to_string(settings.divide)},
      {"errata", settings.mends(VtiErrata::Ic19) ? "ic19" : "no-ic19"},
      {"errata", settings.mends(VtiErrata::Ic29) ? "ic29" : "no-ic29"},
      {"key_strobe", settings.strobe_positive ? "positive" : "negative"},
      {"key_interrupt", line == InterruptLine::None ? "none"
                        : line == InterruptLine::Pint
                            ? "pint"
                            : fmt::format("vi{}", static_cast<int>(line))}};
  for (int bit = 10; bit < 16; ++bit) {
    choices.emplace_back("base",
                         fmt::format("{}a{}", Lines{bit}.high_in(settings.base) ? "" : "no-", bit));
  }
  return choices;
}

std::vector<Choice> choices_of(const CassetteSettings& settings) {
  return {{"invert", truth(settings.invert)}, {"invert_write", truth(settings.invert_write)}};
}

const std::array<CardKind, 4>& kinds() {
  static const std::array<CardKind, 4> all = [] {
    CpuSettings other_cpu;
    other_cpu.revision = CpuRevision::F;
    other_cpu.vi_jumpers = 0;
    VtiSettings other_vti;
    other_vti.base = 0;
    other_vti.key_interrupt = InterruptLine::None;
    return std::array<CardKind, 4>{
        {{"cpu", {"8080A", "8224"}, {}, {}, choices_of(CpuSettings()), choices_of(other_cpu)},
         {"vti",
          {"MCM6571"},
          {"sync_n", "video", "keyboard.9"},
          {"pos", "dot_clock"},
          choices_of(VtiSettings()),
          choices_of(other_vti)},
         {"cassette",
          {"8T20"},
          {"j2.11"},
          {"byte_trimmer", "polyphase_trimmer"},
          choices_of(CassetteSettings()),
          {}},
         {"serial", {"1488"}, {"j2.20"}, {}, {}, {}}}};
  }();
  return all;
}

bool uses_bus(const Board& board) {
  return std::any_of(board.nets.begin(), board.nets.end(), [](const BoardNet& net) {
    return std::any_of(net.points.begin(), net.points.end(), Board::is_bus_pin);
  });
}

const CardKind& user_kind() {
  static const CardKind kind;
  return kind;
}

}  // namespace

std::vector<Finding> check_card(const Board& board) {
  for (const CardKind& kind : kinds()) {
    // A user's own card may have one of those parts too.
    const bool fits = kind.name == "vti" ? board.find("sync_n") || board.find("keyboard.1")
                                         : kind.name == "cpu" || !uses_bus(board);
    if (board.from_kicad || !fits || !board.part_of_type(kind.parts.front())) continue;
    std::vector<Finding> findings = kind.lacks(board);
    for (const Finding& finding : kind.oddities(board)) findings.push_back(finding);
    return findings;
  }
  return {};
}

CardWiring::CardWiring(const CpuSettings& settings)
    : card("cpu"),
      kind(kinds()[0]),
      board(kind.board(settings.board)),
      choices(choices_of(settings)) {}

CardWiring::CardWiring(const VtiSettings& settings)
    : card(settings.name),
      kind(kinds()[1]),
      board(kind.board(settings.board)),
      choices(choices_of(settings)) {}

CardWiring::CardWiring(const CassetteSettings& settings)
    : card("cassette"),
      kind(kinds()[2]),
      board(kind.board(settings.board)),
      choices(choices_of(settings)) {}

CardWiring::CardWiring(const SerialSettings& settings)
    : card("serial"), kind(kinds()[3]), board(kind.board(settings.board)) {}

CardWiring::CardWiring(const UserCardSettings& settings)
    : card(settings.name), kind(user_kind()), board(UserBoard::of(settings).board) {
  for (const Finding& lack : kind.lacks(board)) throw InputError(lack.place, lack.cause);
}

}  // namespace scope88
