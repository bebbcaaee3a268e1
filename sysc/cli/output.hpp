// Results go to stdout, and everything else to stderr.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "models/media/output_file.hpp"

namespace scope88::cli {

// Control characters are spelt out, here and in every message.
void print(const std::string& text);
// For what an emulated program writes to its console.
void print_unaltered(const std::string& text);
void inform(const std::string& message);
void warn(const std::string& message);
// A command may read a file, or describe its machine, more than once.
void warn_once(const std::string& message);
// While the terminal is showing a screen, messages wait.
void hold_messages(bool hold);
std::string last_message();
// Throws InputError if stdout could not take all that was printed.
void finish_stdout();

// Commits a result. One that was interrupted or is `unfinished` never replaces a file.
void save(OutputFile& file, bool unfinished = false);

// Text that is not UTF-8, such as a file's name, is repaired.
void print_json(const nlohmann::ordered_json& value);

using Row = std::vector<std::string>;

// Columns lined up, one line for each row. On a terminal that is too narrow, the widest wrap.
void print_table(const std::vector<Row>& rows);
// A line, which is wrapped if it goes to a terminal.
void print_wrapped(const std::string& text);
// A paragraph, wrapped, with `label` hanging in front.
void print_paragraph(const std::string& label, const std::string& text);

}  // namespace scope88::cli
