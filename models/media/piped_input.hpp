// A pipe can be read only once, and a reader may need to look into its file more often.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace scope88 {

// How many bytes a file that starts so may have.
using SizeLimit = std::function<std::size_t(std::string_view start)>;

// A pipe, or "-" for standard input.
bool is_pipe(const std::string& path);

// The path to open in its place: for a pipe, a copy that lasts until the program ends. Throws
// InputError.
std::string stored_path(const std::string& path, const SizeLimit& limit);

[[noreturn]] void refuse_size(const std::string& path, std::size_t limit);

}  // namespace scope88
