#include "sysc/checks/report/board_page.hpp"

#include <fmt/format.h>

#include "models/base/markup.hpp"
#include "sysc/checks/report/board_section.hpp"
#include "sysc/checks/report/net_survey.hpp"
#include "sysc/checks/report/page.hpp"

namespace scope88 {
namespace {

// The drawing follows the fragment. A reading may be of the screen, which is on no card.
std::string link_to(const std::string& name) {
  if (name.find('.') == std::string::npos) return escaped(name);
  return fmt::format("<a href=\"#{0}\">{0}</a>", escaped(name));
}

std::string percent(double chance) {
  return chance < 0.005 ? "under 1%" : fmt::format("{:.0f}%", 100 * chance);
}

std::string suspect_list(const std::vector<BoardMarks::Suspect>& suspects) {
  std::string html;
  for (const BoardMarks::Suspect& suspect : suspects) {
    html += fmt::format("<li><b>{}</b> {}", percent(suspect.chance), escaped(suspect.text));
    for (const auto& names : {suspect.chips, suspect.pins}) {
      for (const std::string& name : names) html += " " + link_to(name);
    }
    html += "</li>\n";
  }
  return html.empty() ? "" : "<h3>Suspects</h3><ol id=\"suspects\">\n" + html + "</ol>\n";
}

std::string reading_list(const BoardMarks& marks) {
  std::string html;
  for (const auto& [signal, reading] : marks.readings)
    html += fmt::format("<li>{} {}</li>\n", link_to(signal), escaped(reading));
  return html.empty() ? "" : "<h3>Your readings</h3><ul id=\"readings\">\n" + html + "</ul>\n";
}

// It is plain HTML, so that it can be read where scripts do not run.
std::string diagnosis(const BoardMarks& marks) {
  std::string html = "<section id=\"diagnosis\">\n";
  if (!marks.next_probe.empty()) {
    html +=
        fmt::format("<p id=\"next-probe\"><b>Probe next:</b> {}{}</p>\n", link_to(marks.next_probe),
                    marks.good_reading.empty()
                        ? ""
                        : "<br><b>A good board gives:</b> " + escaped(marks.good_reading));
  }
  for (const std::string& note : marks.notes) html += "<p>" + escaped(note) + "</p>\n";
  return html + suspect_list(marks.suspects) + "</section>\n";
}

}  // namespace

std::string board_page(const Description& machine, const std::string& machine_name,
                       const BoardMarks& marks) {
  return html_page(machine_name, "",
                   diagnosis(marks) + board_section(machine, cached_survey_json(machine), marks) +
                       reading_list(marks));
}

}  // namespace scope88
