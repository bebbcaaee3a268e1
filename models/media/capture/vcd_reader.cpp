// Read by token, since sigrok puts changes on the timestamp's line.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <unordered_map>

#include "models/base/input_error.hpp"
#include "models/base/quantities.hpp"
#include "models/media/capture/collector.hpp"

namespace scope88::capture {
namespace {

using Words = std::vector<std::string_view>;

constexpr std::size_t DeepestScope = 256;
constexpr std::size_t WidestVector = Mebibyte;

class Tokens {
 public:
  explicit Tokens(std::string_view text) : text_(text) {}

  // Of the last token.
  [[nodiscard]] std::size_t line() const {
    return 1 + static_cast<std::size_t>(std::count(text_.begin(), text_.begin() + last_, '\n'));
  }

  // Empty at the end.
  std::string_view next() {
    const auto is_blank = [](char letter) {
      return letter == ' ' || letter == '\n' || letter == '\t';
    };
    while (at_ < text_.size() && is_blank(text_[at_])) ++at_;
    if (at_ == text_.size()) return {};
    last_ = at_;
    while (at_ < text_.size() && !is_blank(text_[at_])) ++at_;
    return text_.substr(last_, at_ - last_);
  }

  Words until_end(std::string_view keyword) {
    Words body;
    for (std::string_view word = next(); word != "$end"; word = next()) {
      if (word.empty()) throw InputError(in_quotes(keyword) + " has no $end");
      body.push_back(word);
    }
    return body;
  }

 private:
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t last_ = 0;
};

std::string joined(const Words& body, std::size_t first) {
  std::string text;
  for (std::size_t at = first; at < body.size(); ++at)
    text.append(at == first ? "" : " ").append(body[at]);
  return text;
}

// How a vector's bits are numbered.
struct Range {
  std::int64_t rightmost = 0;
  std::int64_t step = 1;
};

// Takes [7:0] or [0:7] off the name. Brackets that do not fit the width index an array, and stay.
Range take_range(std::string& name, std::size_t width) {
  const std::size_t open = name.rfind('[');
  const std::size_t colon = name.find(':', open);
  if (colon == std::string::npos || name.back() != ']') return {};
  const auto index = [&](std::size_t first, std::size_t end) -> std::optional<std::int64_t> {
    const std::string_view digits = trimmed(std::string_view(name).substr(first, end - first));
    int value = 0;
    const auto [stop, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error != std::errc() || stop != digits.data() + digits.size()) return std::nullopt;
    return value;
  };
  const auto left = index(open + 1, colon);
  const auto right = index(colon + 1, name.size() - 1);
  if (!left || !right || static_cast<std::size_t>(std::abs(*left - *right)) + 1 != width) return {};
  name = trimmed(name.substr(0, open));
  return {*right, *left < *right ? -1 : 1};
}

// A floating wire reads high, as on TTL. VHDL's weak levels count as strong.
std::optional<bool> level_of(char digit) {
  switch (digit) {
    case '0':
    case 'l':
    case 'L': return false;
    case '1':
    case 'h':
    case 'H':
    case 'z':
    case 'Z': return true;
    default: return std::nullopt;
  }
}

class VcdReader {
 public:
  VcdReader(std::string_view text, const CaptureOptions& options)
      : tokens_(text), options_(options), collector_(options) {}

  Capture read(const std::string& path) {
    try {
      std::string_view word = read_header();
      choose_unit();
      for (; !word.empty(); word = tokens_.next()) take(word);
    } catch (const InputError& error) {
      throw InputError(place_of(path, tokens_.line()), error.what());
    }
    return at_place(path, [&] { return finish(); });
  }

  // Between $dumpoff and $dumpon. They count from the first sample.
  [[nodiscard]] const std::vector<Span>& gaps() const { return gaps_; }

 private:
  struct Bit {
    std::size_t place;
    std::size_t channel;
  };
  // All that is used of the variables that share a code.
  struct Code {
    std::size_t width = 0;
    bool real = false;
    std::vector<Bit> bits;
  };
  struct Samples {
    std::vector<Time> times;
    std::vector<float> volts;
  };

  // Gives the first word after it. Some writers leave out $enddefinitions.
  std::string_view read_header() {
    for (std::string_view word = tokens_.next(); word != "$enddefinitions"; word = tokens_.next()) {
      if (word.empty()) throw InputError("the file ends before $enddefinitions");
      if (word == "$dumpvars" || (word == "#0" && !codes_.empty())) return word;
      // sigrok-cli may print a line of its own first.
      if (word[0] == '$' && word != "$end") declare(word, tokens_.until_end(word));
    }
    return "$end";
  }

  void declare(std::string_view keyword, const Words& body) {
    if (keyword == "$timescale" && !body.empty()) {
      unit_ = seconds_in(joined(body, 0)).value_or(0);
      if (unit_ <= 0) throw InputError(in_quotes(joined(body, 0)) + " is not a timescale");
    } else if (keyword == "$scope") {
      if (scopes_.size() == DeepestScope)
        throw InputError(fmt::format("scopes are more than {} deep", DeepestScope));
      scopes_.push_back(prefix_.size());
      const std::string name = joined(body, 1);
      if (!name.empty() && name != "libsigrok") prefix_ += name + ".";
    } else if (keyword == "$upscope" && !scopes_.empty()) {
      prefix_.resize(scopes_.back());
      scopes_.pop_back();
    } else if (keyword == "$var") {
      add_variable(body);
    } else if (keyword == "$comment" && body.size() == 7 && body[0] == "Acquisition") {
      rate_ = rate_in(joined(body, 5));
    }
  }

  void choose_unit() {
    if (options_.rate) rate_ = options_.rate;
    if (options_.timescale) unit_ = *options_.timescale;
    if (unit_ == 0 && options_.rate) unit_ = 1 / *options_.rate;
    if (unit_ == 0)
      unit_ = collector_.lacks_time_base("there is no $timescale; give one, as in --timescale 1ns");
  }

  void add_variable(const Words& body) {
    if (body.size() < 4) throw InputError("$var needs a type, a width, a code and a name");
    const bool real = body[0].find("real") != std::string_view::npos;
    const std::optional<std::size_t> width = real ? 1 : decimal_digits(body[1]);
    if (!width) throw InputError(in_quotes(body[1]) + " is not a width");
    Code& code = codes_[body[2]];
    std::string name = joined(body, 3);
    if (*width == 0 || body[0] == "string" || body[0] == "event")
      return collector_.has_no_level(prefix_ + name);
    code.width = std::max(code.width, *width);
    code.real = real;

    const std::size_t written = name.size();
    const Range range = take_range(name, *width);
    const bool scalar = *width == 1 && name.size() == written;
    name.insert(0, prefix_);
    const std::size_t before = code.bits.size();
    for (std::size_t place = 0; place < *width && *width <= WidestVector; ++place) {
      const std::int64_t index = range.rightmost + range.step * static_cast<std::int64_t>(place);
      const std::optional<std::size_t> channel =
          scalar ? collector_.offer(name)
                 : collector_.offer(fmt::format("{}[{}]", name, index), place);
      if (channel) code.bits.push_back({place, *channel});
    }
    if (code.bits.size() == before) collector_.pass_over(name);
  }

  void take(std::string_view word) {
    const std::string_view value = word.substr(1);
    switch (word[0]) {
      case '#': return move_to(value);
      case '$': return obey(word);
      case 'b':
      case 'B':
        // PyMTL writes Python's 0b in front of the digits.
        return change(value.substr(starts_with(value, "0b") ? 2 : 0), code_named(tokens_.next()));
      case 'r':
      case 'R': return change_real(value, code_named(tokens_.next()));
      case 's':
      case 'S': return static_cast<void>(code_named(tokens_.next()));
      default:
        require_levels(word.substr(0, 1));
        return change(word.substr(0, 1), code_named(value.empty() ? tokens_.next() : value));
    }
  }

  void obey(std::string_view keyword) {
    if (keyword == "$comment" || starts_with(keyword, "$attr")) tokens_.until_end(keyword);
    const bool off = !gaps_.empty() && gaps_.back().end == Never;
    if (keyword == "$dumpoff" && !off) gaps_.push_back({now_, Never});
    if (keyword == "$dumpon" && off) gaps_.back().end = now_;
  }

  void move_to(std::string_view digits) {
    const std::optional<double> count = number_in(digits);
    if (!count) throw InputError(in_quotes(digits) + " is not a time");
    const Time time = from_seconds(*count * unit_);
    // Values that come before any time are those of time 0.
    if (!origin_) origin_ = has_values_ ? std::min(time, Time{}) : time;
    if (time - *origin_ < now_) throw InputError("time goes backwards");
    now_ = time - *origin_;
  }

  const Code& code_named(std::string_view name) const {
    if (name.empty()) throw InputError("the file ends in the middle of a change");
    const auto known = codes_.find(name);
    if (known == codes_.end()) throw InputError("no $var has the code " + in_quotes(name));
    return known->second;
  }

  static void require_levels(std::string_view digits) {
    if (digits.empty() || digits.find_first_not_of("01xXzZuUwWlLhH-") != std::string_view::npos)
      throw InputError(in_quotes(digits) +
                       " is not made of 0, 1, x, z and VHDL's U, W, L, H and -");
  }

  // A wire that is unknown keeps its level.
  void change(std::string_view digits, const Code& code) {
    has_values_ = true;
    if (code.bits.empty() || code.real) return;
    require_levels(digits);
    if (digits.size() > code.width) throw InputError(in_quotes(digits) + " is wider than its $var");
    const char padding = digits[0] == '1' ? '0' : digits[0];
    for (const auto& [place, channel] : code.bits) {
      const char digit = place < digits.size() ? digits[digits.size() - 1 - place] : padding;
      if (const std::optional<bool> level = level_of(digit)) collector_.set(channel, now_, *level);
    }
  }

  void change_real(std::string_view digits, const Code& code) {
    has_values_ = true;
    const std::string name = lower_case(digits);
    if (code.bits.empty() || !code.real || ends_with(name, "nan") || ends_with(name, "inf")) return;
    const std::optional<double> number = number_in(digits);
    if (!number) throw InputError(in_quotes(digits) + " is not a number");
    const auto volts = static_cast<float>(std::clamp(*number, -1e30, 1e30));
    for (const Bit& bit : code.bits) {
      Samples& samples = analogue_[bit.channel];
      // The last value held until now.
      samples.times.insert(samples.times.end(), 2, now_);
      samples.volts.push_back(samples.volts.empty() ? volts : samples.volts.back());
      samples.volts.push_back(volts);
    }
  }

  Capture finish() {
    for (const auto& [channel, samples] : analogue_) {
      collector_.set_volts(channel, samples.volts,
                           [&times = samples.times](std::size_t index) { return times[index]; });
    }
    return collector_.finish(origin_.value_or(Time{}), now_,
                             rate_ ? std::optional(from_seconds(1 / *rate_)) : std::nullopt);
  }

  Tokens tokens_;
  const CaptureOptions& options_;
  Collector collector_;
  double unit_ = 0;
  std::optional<double> rate_;
  std::string prefix_;
  std::vector<std::size_t> scopes_;  // where each starts in the prefix
  std::unordered_map<std::string_view, Code> codes_;

  std::optional<Time> origin_;
  Time now_{};
  bool has_values_ = false;
  std::vector<Span> gaps_;
  std::map<std::size_t, Samples> analogue_;
};

Span longest_between(const std::vector<Span>& gaps, Span part) {
  Span longest{part.start, part.start};
  Time from = part.start;
  const auto consider = [&](Time until) {
    const Span stretch{from, std::min(until, part.end)};
    if (stretch.length() > longest.length()) longest = stretch;
  };
  for (const Span& gap : gaps) {
    if (gap.length() == Time::zero()) continue;
    consider(gap.start);
    from = std::max(from, std::min(gap.end, part.end));
  }
  consider(part.end);
  return longest;
}

}  // namespace

Capture parse_vcd(std::string_view text, const std::string& path, const CaptureOptions& options) {
  VcdReader reader(text, options);
  Capture found = reader.read(path);
  // Wires seem to rest while dumping is off, and a board must not be blamed for that.
  const Span kept = longest_between(reader.gaps(), {options.skip, options.skip + found.length});
  if (kept.length() == found.length) return found;
  if (kept.length() == Time::zero()) throw InputError(path, "$dumpoff leaves nothing of it");
  CaptureOptions narrower = options;
  narrower.skip = kept.start;
  narrower.length = kept.length();
  if (!options.survey) found = VcdReader(text, narrower).read(path);
  found.notes.push_back(
      fmt::format("$dumpoff leaves gaps, so only the longest stretch without one is compared: "
                  "--skip {} --length {}",
                  in_quotes(format_time(kept.start)), in_quotes(format_time(kept.length()))));
  return found;
}

}  // namespace scope88::capture
