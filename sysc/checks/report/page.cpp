#include "sysc/checks/report/page.hpp"

#include <fmt/format.h>

#include <array>

#include "models/base/embedded.hpp"
#include "models/base/markup.hpp"

namespace scope88 {
namespace {

// Each uses only those before it.
constexpr std::array<const char*, 10> Scripts = {
    "dom.js",      "cards.js",    "machine.js", "layout.js", "drawing.js",
    "viewport.js", "waveform.js", "panel.js",   "search.js", "boards.js"};

std::string_view page_file(const std::string& name) {
  return embedded_files().at("media/page/" + name);
}

std::string allowed_scripts() {
  std::string sources;
  for (const std::string name : Scripts) {
    const std::string hex(page_file(name + ".sha256"));
    std::string digest;
    for (std::size_t at = 0; at < hex.size(); at += 2)
      digest += static_cast<char>(std::stoi(hex.substr(at, 2), nullptr, 16));
    sources += fmt::format(" 'sha256-{}'", base64(digest));
  }
  return sources;
}

}  // namespace

std::string html_page(const std::string& machine_name, const std::string& links,
                      const std::string& body) {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; "
      "style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'; script-src{1}\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<title>scope88: {0}</title>\n<style>{2}{3}</style>\n{4}<h1>scope88: {0}</h1>\n{5}</html>\n",
      escaped(machine_name), allowed_scripts(), page_file("report.css"), page_file("boards.css"),
      links.empty() ? "" : "<nav>" + links + "</nav>\n", body);
}

std::string board_scripts(const std::string& json) {
  std::string html = R"(<script type="application/json" id="board-data">)";
  // JSON has a '<' only inside a string, where it could end the element.
  for (const char each : json) {
    if (each == '<') {
      html += "\\u003c";
    } else {
      html += each;
    }
  }
  html += "</script>\n";
  for (const char* name : Scripts) html += fmt::format("<script>{}</script>\n", page_file(name));
  return html;
}

}  // namespace scope88
