#include <fmt/format.h>

#include <algorithm>

#include "models/base/markup.hpp"
#include "models/base/strings.hpp"
#include "sysc/checks/report/board_section.hpp"
#include "sysc/checks/report/page.hpp"
#include "sysc/checks/report/results.hpp"
#include "sysc/checks/report/survey.hpp"
#include "sysc/machines/user_cards.hpp"

namespace scope88 {
namespace {

// What the test clip shows of each check of section 5.
const std::map<std::string, std::vector<std::string>>& clips() {
  static const std::map<std::string, std::vector<std::string>> by_check = {
      {"time-bars", {"IC2-14"}},
      {"time-ten-bars", {"IC2-14"}},
      {"time-sweep", {"IC2-14 raster"}},
      {"time-sync", {"IC2-14 torn"}},
      {"time-sweep-clock", {"IC15-1 torn"}},
      {"time-sweep-reset", {"IC15-13 raster"}},
      {"time-reset-lag", {"IC15-1 raster", "IC15-13 raster"}},
      {"time-line", {"IC15-3"}},
      {"time-visible", {"IC4-9 raster"}},
      {"time-frame", {"vti.video raster"}},
      {"frame-sweeps", {"vti.video raster"}},
      {"sync-untrimmed", {"IC2-14 raster"}},
      {"sweep-bar", {"IC2-15 torn"}},
      {"sweep-clock", {"IC15-1 torn"}},
      {"pattern-ic15-3", {"IC15-3"}},
      {"pattern-ic15-4", {"IC15-4"}},
      {"pattern-ic15-5", {"IC15-5"}},
      {"pattern-ic15-6", {"IC15-6"}},
      {"pattern-ic15-11", {"IC15-11"}},
      {"pattern-ic15-8", {"IC15-8"}},
      {"blank-pattern", {"IC4-9"}},
      {"symbol-bars", {"IC16-13"}},
      {"symbol-divide", {"IC16-11", "IC16-10", "IC16-9", "IC16-8", "IC16-3", "IC16-4"}},
      {"dot-blank-bars", {"IC32-2 raster", "IC32-4 raster", "IC32-5 raster", "IC32-8 raster"}},
      {"pos-trimmer", {"IC32-4 raster"}},
      {"width-trimmer", {"IC32-8 raster"}},
  };
  return by_check;
}

std::string cells(const std::vector<std::string>& texts, const char* tag = "td") {
  std::string row;
  for (const std::string& text : texts) row += fmt::format("<{0}>{1}</{0}>", tag, escaped(text));
  return row;
}

std::string figure(const Survey& survey, const std::string& name, bool small) {
  const std::vector<std::string_view> parts = words(name);
  const std::string option = parts.size() > 1 ? " --" + std::string(parts[1]) : "";
  const std::string command = escaped(
      parts[0] == "vti.video" ? "a test pattern" : fmt::format("clip {}{}", parts[0], option));
  return fmt::format(
      R"(<figure{}><img alt="{}" src="{}"><figcaption><code>{}</code></figcaption></figure>)",
      small ? " class=\"small\"" : "", command, survey.pictures.at(name), command);
}

std::string anchor_of(const SuiteResult& result, const Check& check) {
  return escaped(result.suite->name + "-" + check.name);
}

std::string grid(const std::vector<std::vector<std::string>>& rows) {
  std::string html = "<table class=\"grid\">";
  for (const auto& row : rows)
    html += "<tr>" + cells(row, &row == &rows.front() ? "th" : "td") + "</tr>";
  return html + "</table>";
}

std::string paragraphs(const char* label, const std::vector<std::string>& lines) {
  std::string html;
  for (const std::string& line : lines) html += fmt::format("<p>{}{}</p>", label, escaped(line));
  return html;
}

std::string note_anchor(const SuiteResult& result, std::size_t number) {
  return fmt::format("{}-note-{}", result.suite->name, number);
}

std::string article(const SuiteResult& result, const Check& check, const Survey& survey) {
  constexpr std::array<const char*, 4> ByBasis = {"The manual says", "The datasheet says",
                                                  "In a working machine", "We infer"};
  std::string marks;
  for (const std::size_t number : result.notes_of(check))
    marks += fmt::format(" <a href=\"#{}\">[{}]</a>", note_anchor(result, number), number);
  std::string html = fmt::format(
      "<article id=\"{}\"><div class=\"claim\"><div><b class=\"{}\">{}</b><small>{}</small></div>"
      "<div><small>{}</small>{}{}</div><div><small>Measured on the pins</small>{}{}</div></div>",
      anchor_of(result, check), lower_case(check.verdict()), check.verdict(),
      escaped(check.section), ByBasis.at(static_cast<std::size_t>(check.basis())),
      escaped(check.says),
      check.hardware.empty() ? "" : "<small>The hardware</small>" + escaped(check.hardware),
      escaped(check.measured), marks);
  if (!check.table.empty()) html += grid(check.table);
  html += check.diagram;
  if (result.suite->name == "video" && user_card_on_tv(result.machine) == nullptr &&
      !survey.pins.empty()) {
    // The pictures are of the user's line length.
    const std::string own = fmt::format("-{}", result.machine.vtis[0].columns);
    const auto found = clips().find(check.name.substr(0, check.name.rfind(own)));
    for (const std::string& name :
         found != clips().end() ? found->second : std::vector<std::string>{}) {
      html += figure(survey, name, found->second.size() > 1);
    }
  }
  return html + "</article>\n";
}

std::string section(const SuiteResult& result, const Survey& survey) {
  std::string html =
      fmt::format("<section id=\"{0}\"><h2>{0} on {1}</h2>\n{2}\n", result.suite->name,
                  escaped(result.machine_name), paragraphs("", result.heading()));
  for (const Check& check : result.checks) html += article(result, check, survey);
  std::size_t number = 0;
  for (const std::string& note : result.notes()) {
    ++number;
    html += fmt::format("<p id=\"{}\">[{}] {}</p>\n", note_anchor(result, number), number,
                        escaped(note));
  }
  return html + "</section>\n";
}

std::string summary(const std::vector<SuiteResult>& results) {
  std::string failures;
  for (const SuiteResult& result : results) {
    for (const Check& check : result.checks) {
      if (check.passed) continue;
      failures +=
          fmt::format("<li><b class=\"fail\">FAIL</b> <a href=\"#{}\">{}</a>: {}</li>",
                      anchor_of(result, check), escaped(check.says), escaped(check.measured));
    }
  }
  return grid(summary_table(results)) + paragraphs("<b>Left out:</b> ", omissions(results)) +
         (failures.empty() ? "" : "<ul>" + failures + "</ul>") +
         paragraphs("<b>To fix:</b> ", advice_in(results));
}

std::string settings_of(const Description& machine) {
  std::string html = "<table class=\"grid\">";
  std::string table;
  for (const ShownSetting& setting : show_settings(machine)) {
    if (setting.table != table) html += "<tr>" + cells({setting.table}) + "<td>";
    table = setting.table;
    if (!setting.value.empty())
      html += "<code>" + escaped(setting.key + "=" + setting.value) + "</code> ";
  }
  auto lists = show_lists(machine);
  if (machine.delays != Delays::None) lists.push_back({"delays", {name_of(machine.delays)}});
  for (const auto& [key, items] : lists) {
    html += "<tr>" + cells({key}) + "<td>";
    for (const std::string& item : items) html += "<code>" + escaped(item) + "</code> ";
  }
  return html + "</table>";
}

std::string pin_table(const Survey& survey) {
  std::string html =
      "<section id=\"pins\"><h2>Every pin of the VTI</h2><p>These are for your jumpers, with this "
      "pattern on the screen and the CPU in a loop that leaves the card alone. Frequency is rising "
      "edges over one frame. For signatures, clock on the fall of bus pin 49, and start and stop "
      "on "
      "the fall of IC12-14. <b>Grey figures will differ on your board</b>, for the reasons beside "
      "them. Where the evidence is <i>inferred</i>, your board may use another gate or "
      "section.</p>" +
      figure(survey, "vti.video", false) + "<table class=\"grid\" width=\"100%\"><thead><tr>" +
      cells({"Pin", "Function", "Net", "Frequency", "Duty", "Signature", "Varies with", "Evidence"},
            "th") +
      "</tr></thead><tbody>\n";
  std::string chip;
  for (const SurveyedPin& pin : survey.pins) {
    const std::vector<std::string_view> parts = split(pin.name, '.');
    const std::string designator = "IC" + std::string(parts[1].substr(2));
    if (designator != chip) {
      html += fmt::format("<tr id=\"{0}\"><th colspan=\"8\">{0} {1}</th></tr>\n", designator,
                          escaped(pin.part));
    }
    chip = designator;
    html += (pin.varies_with.empty() ? "<tr>" : "<tr class=\"varies\">") +
            cells({fmt::format("{}-{}", chip, parts[2]), pin.function, pin.net, pin.frequency,
                   pin.duty, pin.signature, pin.varies_with, pin.evidence}) +
            "</tr>\n";
  }
  return html + "</tbody></table></section>\n";
}

}  // namespace

std::string html_report(const std::vector<SuiteResult>& results) {
  const auto is_video = [](const SuiteResult& result) {
    return result.suite->name == "video" && !result.checks.empty();
  };
  const auto video = std::find_if(results.begin(), results.end(), is_video);
  const SuiteResult& first = video != results.end() ? *video : results.front();
  std::vector<std::string> pictures = {"vti.video"};
  for (const auto& entry : clips())
    pictures.insert(pictures.end(), entry.second.begin(), entry.second.end());
  const NetSurvey nets = survey_nets(first.machine, pictures);
  const Survey survey = vti_part_of(nets, first.machine);
  const std::string boards = board_section(first.machine, json_of(nets), {});

  std::string links = boards.empty() ? "" : "<a href=\"#boards\">boards</a> ";
  std::string sections;
  for (const SuiteResult& result : results) {
    if (result.checks.empty()) continue;
    links += fmt::format("<a href=\"#{0}\">{0}</a> ", result.suite->name);
    sections += section(result, survey);
  }
  if (!survey.pins.empty()) {
    links += "<a href=\"#pins\">VTI pins</a>";
    sections += pin_table(survey);
  }
  return html_page(
      first.machine_name, links,
      fmt::format(
          "<p>Everything here was measured on the model, not on a real board. Its gates have no "
          "delay unless a heading or the settings give them one. A diagram shows the pins that its "
          "check read; a grey band is a line too busy to "
          "draw.</p>\n{}\n{}<h2>Settings</h2>\n{}\n{}",
          summary(results), boards, settings_of(first.machine), sections));
}

}  // namespace scope88
