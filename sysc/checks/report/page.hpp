// The frame of an HTML page that needs no other file. Its styles and scripts are in
// models/media/page.
#pragma once

#include <string>

namespace scope88 {

// `links` and `body` are HTML.
std::string html_page(const std::string& machine_name, const std::string& links,
                      const std::string& body);

// The elements that draw the boards from `json`. The page lets no other script run.
std::string board_scripts(const std::string& json);

}  // namespace scope88
