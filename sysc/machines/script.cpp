#include "sysc/machines/script.hpp"

#include "models/base/delays.hpp"
#include "models/base/edit.hpp"
#include "models/base/input_error.hpp"
#include "models/base/pin_names.hpp"
#include "models/base/quantities.hpp"
#include "models/base/strings.hpp"
#include "models/base/warnings.hpp"
#include "models/media/paths.hpp"
#include "sysc/machines/fault.hpp"

namespace scope88 {
namespace {

// What is left of a line, taken from the front.
class Cursor {
 public:
  explicit Cursor(std::string_view line) : rest_(line) {}

  [[nodiscard]] bool at_end() const { return rest_.empty() || rest_.front() == '#'; }

  [[nodiscard]] bool at_quote() const { return starts_with(rest_, "\""); }

  std::string_view word(const char* wanted) {
    if (at_end()) throw InputError(std::string("expected ") + wanted);
    return take(std::min(rest_.find_first_of(" \t"), rest_.size()));
  }

  // Up to a comment.
  std::string_view rest(const char* wanted) {
    if (at_end()) throw InputError(std::string("expected ") + wanted);
    return take(std::min(rest_.find('#'), rest_.size()));
  }

  bool keyword(std::string_view wanted) {
    Cursor ahead = *this;
    if (at_end() || lower_case(ahead.word("")) != wanted) return false;
    *this = ahead;
    return true;
  }

  // Between double quotes, where \" is a quote, or else the rest of the line.
  std::string text(const char* wanted) {
    if (rest_.empty()) throw InputError(std::string("expected ") + wanted);
    if (starts_with(rest_, "“")) throw InputError("use straight quotes, not “ and ”");
    if (rest_.front() != '"') return std::string(take(rest_.size()));
    std::string inside;
    for (std::size_t at = 1; at < rest_.size(); ++at) {
      if (rest_[at] == '"') {
        if (at == 1) throw InputError(std::string("expected ") + wanted + " between the quotes");
        take(at + 1);
        return inside;
      }
      if (rest_[at] == '\\' && at + 1 < rest_.size() && rest_[++at] != '"') inside += '\\';
      inside += rest_[at];
    }
    throw InputError("the quote is not closed");
  }

  void finish() const {
    if (!at_end()) throw InputError("unexpected " + in_quotes(rest_));
  }

 private:
  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    rest_ = trimmed(rest_.substr(length));
    return taken;
  }

  std::string_view rest_;
};

class StepParser {
 public:
  StepParser(const Line& line, const std::string& file, Time frame)
      : line_(line.text), file_(file), place_(place_of(file, line.number)), frame_(frame) {}

  ScriptStep parse() {
    return at_place(place_, [&] {
      ScriptStep step = parse_verb();
      line_.finish();
      return step;
    });
  }

 private:
  ScriptStep parse_verb() {
    const std::string verb = lower_case(line_.word("a command"));
    if (verb == "type") return {ScriptStep::Type, place_, parse_keys(literal("keys"))};
    if (verb == "wait") return parse_wait();
    if (verb == "expect") return parse_expect();
    if (verb == "reset" || (verb == "press" && line_.keyword("reset"))) {
      return {ScriptStep::Reset, place_};
    }
    if (verb == "start") return {ScriptStep::Start, place_, "", {}, address()};
    if (verb == "load") return {ScriptStep::Load, place_, path()};
    if (verb == "send") return {ScriptStep::Send, place_, path()};
    if (verb == "tape") return {ScriptStep::Tape, place_, path()};
    if (verb == "fault")
      return {ScriptStep::Break, place_,
              NamedFault::parse(line_.rest("SIGNAL=0, 1, open or none")).text()};
    if (verb == "cut")
      return {ScriptStep::Cut, place_, Edit::cut(line_.rest("a trace or a pin")).text()};
    if (verb == "wire") return {ScriptStep::Wire, place_, Edit::wire(line_.rest("A=B")).text()};
    if (verb == "delays") {
      return {ScriptStep::SetDelays, place_,
              name_of(parse_delays(line_.word("typical, max or none")))};
    }
    throw InputError("unknown command " + in_quotes(verb) + "; " +
                     did_you_mean(verb, {"type", "wait", "expect", "reset", "start", "load", "send",
                                         "tape", "fault", "cut", "wire", "delays"}));
  }

  ScriptStep parse_wait() {
    if (!line_.keyword("for")) return {ScriptStep::Wait, place_, "", time()};
    ScriptStep step{ScriptStep::WaitFor, place_, screen_text()};
    if (line_.keyword("within")) step.time = time();
    return step;
  }

  ScriptStep parse_expect() {
    if (line_.keyword("not")) return {ScriptStep::ExpectNot, place_, screen_text()};
    if (!line_.keyword("memory")) return {ScriptStep::Expect, place_, screen_text()};
    ScriptStep step{ScriptStep::ExpectMemory, place_, "", {}, address()};
    do {
      const std::string_view word = line_.word("bytes");
      if (ends_with(lower_case(word), "q")) {
        step.text += static_cast<char>(parse_hex(word, 0xFF));
      } else {
        for (const auto value : parse_hex_bytes(word)) step.text += static_cast<char>(value);
      }
    } while (!line_.at_end());
    if (*step.address + step.text.size() > 0x10000) throw InputError("the bytes run past FFFF");
    return step;
  }

  // A text without double quotes is the whole rest of the line, which may not be what was meant.
  std::string literal(const char* wanted) {
    const bool bare = !line_.at_quote();
    std::string text = line_.text(wanted);
    const bool comment =
        text.find(" #") != std::string::npos || text.find("\t#") != std::string::npos;
    const bool quotes =
        (text.size() > 2 && text.front() == '\'' && text.rfind('\'') > 0) || starts_with(text, "‘");
    if (bare && (comment || quotes)) {
      warn_about(place_, "the text is " + in_quotes(text) + ", which includes the " +
                             (quotes ? "single quotes" : "comment") +
                             "; put the text in double quotes");
    }
    return text;
  }

  std::string screen_text() { return unescaped(literal("text")); }
  std::uint16_t address() { return parse_address(line_.word("an address")); }
  Time time() {
    std::string written(line_.word("a time, or `for` and a text"));
    if (!line_.at_end()) written.append(" ").append(line_.word(""));
    return parse_time(written, frame_);
  }
  std::string path() { return path_beside(file_, line_.text("a file")); }

  Cursor line_;
  const std::string& file_;
  std::string place_;
  Time frame_;
};

}  // namespace

Edit edit_of(const ScriptStep& step) {
  const Edit edit = step.verb == ScriptStep::Cut ? Edit::cut(step.text) : Edit::wire(step.text);
  return {respelt_pin(edit.first), respelt_pin(edit.second), step.place};
}

Script parse_script(std::string_view bytes, const std::string& file, Time frame) {
  const std::string text = decode_text(bytes);
  Script script;
  for (const Line& line : lines_of(text)) {
    if (line.text.front() != '#') script.push_back(StepParser(line, file, frame).parse());
  }
  if (script.empty()) throw InputError(file, "it holds no command");
  return script;
}

}  // namespace scope88
