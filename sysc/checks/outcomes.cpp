#include "sysc/checks/outcomes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "models/base/quantities.hpp"

namespace scope88 {
namespace {

constexpr const char* NeverSeen = "never seen";

}  // namespace

Outcome all_read(const std::vector<std::string>& readings, const std::string& expected) {
  if (readings.empty()) return {false, NeverSeen};
  const auto odd = std::find_if(readings.begin(), readings.end(),
                                [&](const std::string& reading) { return reading != expected; });
  if (odd == readings.end()) return {true, readings.front()};
  return {false, (odd->empty() ? "nothing" : *odd) + ", not " + expected};
}

Outcome all_count(const std::vector<std::size_t>& counts, std::size_t expected,
                  const std::string& unit) {
  if (counts.empty()) return {false, NeverSeen};
  const auto [least, most] = std::minmax_element(counts.begin(), counts.end());
  if (*least != *most) return {false, fmt::format("{} to {} {}", *least, *most, unit)};
  return {*least == expected, fmt::format("{} {}", *least, unit)};
}

Outcome all_near(const Times& readings, Time expected, Time tolerance) {
  if (readings.empty()) return {false, NeverSeen};
  const auto [least, most] = std::minmax_element(readings.begin(), readings.end());
  std::string text = format_time(*least);
  if (format_time(*most) != text) text += " to " + format_time(*most);
  return {*least >= expected - tolerance && *most <= expected + tolerance, text};
}

Times lengths(const std::vector<Span>& spans) {
  return each(spans, [](Span span) { return span.length(); });
}

std::vector<std::size_t> counts_in(const std::vector<Span>& spans, const Times& times) {
  return each(spans, [&](Span span) {
    return static_cast<std::size_t>(std::lower_bound(times.begin(), times.end(), span.end) -
                                    std::lower_bound(times.begin(), times.end(), span.start));
  });
}

void Agreement::expect(Time time, std::string_view what, unsigned actual, unsigned expected) {
  ++compared_;
  if (actual == expected) {
    ++agreed_;
  } else if (first_difference_.empty()) {
    first_difference_ =
        fmt::format("at {}, {} is {:X}, not {:X}", format_time(time), what, actual, expected);
  }
}

void Agreement::expect_steady(const Trace& trace, std::string_view what, Span span,
                              unsigned expected) {
  const bool starts_right = trace.at(span.start) == expected;
  const Times moves = trace.changes({span.start + Time{1}, span.end});
  expect_level(trace, what, starts_right && !moves.empty() ? moves.front() : span.start, expected);
}

Outcome Agreement::outcome(const std::string& things) const {
  if (compared_ == 0) return {false, "no " + things + " seen"};
  if (agreed_ < compared_) return {false, first_difference_};
  return {true, fmt::format("holds for {} of {} {}", agreed_, compared_, things)};
}

Outcome follow(const Times& events, const Times& causes, Time lag, const std::string& things,
               Time lead) {
  Times moved = events;
  Time longest{};
  for (Time& event : moved) {
    const auto cause = std::lower_bound(causes.begin(), causes.end(), event - lag);
    if (cause == causes.end() || *cause > event + lead) continue;
    longest = std::max(longest, std::chrono::abs(event - *cause));
    event = *cause;
  }
  Outcome outcome = coincide(moved, causes, things);
  if (longest > Time::zero()) outcome.measured += ", within " + format_time(longest);
  return outcome;
}

Outcome coincide(const Times& events, const Times& causes, const std::string& things) {
  Times unmatched;
  std::set_symmetric_difference(events.begin(), events.end(), causes.begin(), causes.end(),
                                std::back_inserter(unmatched));
  if (!unmatched.empty()) return {false, "one without the other at " + format_time(unmatched[0])};
  if (causes.empty()) return {false, "no " + things + " seen"};
  return {true, fmt::format("together in {} of {} {}", events.size(), causes.size(), things)};
}

}  // namespace scope88
