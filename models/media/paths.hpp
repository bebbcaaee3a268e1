// File names as users write them.
#pragma once

#include <string>

namespace scope88 {

// With the home folder in place of a leading ~/, unless there is a file of that very name.
std::string with_home(const std::string& path);

// The same for each path in a value such as 1=~/a.hex, or ~/a.v, ~/b.v.
std::string with_homes(const std::string& value);

// A path that is written in `file` is taken from that file's folder.
std::string path_beside(const std::string& file, const std::string& path);

// Where its links lead, whether or not a file is there yet.
std::string resolved_path(const std::string& path);

}  // namespace scope88
