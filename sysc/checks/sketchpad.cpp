#include "sysc/checks/sketchpad.hpp"

#include <algorithm>
#include <utility>

#include "models/base/strings.hpp"
#include "models/media/timing_diagram.hpp"
#include "sysc/instruments/wave_recorder.hpp"

namespace scope88 {
namespace {

using Leads = std::vector<LogicAnalyser::Lead>;

constexpr std::size_t MostLanes = 14;
constexpr std::size_t SlowEdgesShown = 9;
constexpr std::size_t MostReadableEdges = 250;
constexpr int MostReadableClocks = 90;

// Where the questions overlap, or else all that they cover.
Span span_asked_about(const Leads& leads, Time now) {
  Span common{Time::zero(), now};
  Span all{now, Time::zero()};
  for (const auto& lead : leads) {
    const Span asked = *lead.trace->asked();
    common = {std::max(common.start, asked.start), std::min(common.end, asked.end)};
    all = {std::min(all.start, asked.start), std::min(now, std::max(all.end, asked.end))};
  }
  return common.length() > all.length() / 100 ? common : all;
}

// The edges of each lead that has some, fewest first.
std::vector<Times> edges_in(const Leads& leads, Span span) {
  std::vector<Times> edges;
  for (const auto& lead : leads) {
    if (Times some = lead.trace->changes(span); !some.empty()) edges.push_back(std::move(some));
  }
  std::stable_sort(edges.begin(), edges.end(),
                   [](const Times& a, const Times& b) { return a.size() < b.size(); });
  return edges;
}

Span padded(Span span, Time least, Time now) {
  const Time margin = std::max(span.length() / 12, (least - span.length()) / 2);
  return {std::max(Time::zero(), span.start - margin), std::min(now, span.end + margin)};
}

// These steer the bus cycles, by which many checks judge them. Each is shown unless it is at rest.
bool is_active_cause(const LogicAnalyser::Lead& lead, Span span) {
  const std::string& name = lead.signal->name;
  const bool cause = starts_with(name, "s100.vi") || name == "s100.pint_n" || name == "cpu.int" ||
                     name == "s100.poc_n" || name == "s100.phantom_n" || name == "cpu.baud_latch" ||
                     name == "cpu.int1_n";
  return cause && !lead.trace->stays(ends_with(name, "_n") ? 1 : 0, span);
}

Lane lane_of(const LogicAnalyser::Lead& lead, Span span) {
  Lane lane{variable_of(*lead.signal), {{span.start, lead.trace->level_at(span.start)}}};
  for (const Time time : lead.trace->moves({span.start + Time{1}, span.end})) {
    lane.steps.push_back({time, lead.trace->level_at(time)});
  }
  return lane;
}

}  // namespace

Sketchpad::Sketchpad(Machine& machine, const LogicAnalyser& pins) : machine_(machine), pins_(pins) {
  if (!wanted) return;
  const bool s100 = machine.signals().has("s100.a");
  bus_.emplace(machine.signals(),
               std::vector<std::string>{
                   "cpu.instruction", "cpu.cycle", "cpu.tstate", s100 ? "s100.a" : "cpu.a", "cpu.d",
                   s100 ? "s100.pdbin" : "cpu.rd_n", s100 ? "s100.pwr_n" : "cpu.wr_n"});
  current_ = this;
}

Sketchpad::~Sketchpad() {
  if (current_ != this) return;
  left_over_ = draw();
  current_ = nullptr;
}

std::string Sketchpad::tear_off() { return current_ != nullptr ? current_->draw() : left_over_; }

void Sketchpad::note_cycle(Span span) const {
  // The last few are those that a check gives its verdict on.
  const bool near = cycles_ && span.end - cycles_->start < clocks(MostReadableClocks / 2) &&
                    cycles_->end - span.start < clocks(MostReadableClocks / 2);
  cycles_ =
      near ? Span{std::min(span.start, cycles_->start), std::max(span.end, cycles_->end)} : span;
}

Time Sketchpad::clocks(int count) const { return periods(count, machine_.description().clock()); }

std::string Sketchpad::draw() {
  const Trace::Aside aside;
  const Time now = machine_.now();
  Leads leads;
  for (const auto& lead : pins_.leads()) {
    if (lead.trace->asked() && leads.size() < MostLanes) leads.push_back(lead);
  }
  std::string svg;
  if (!leads.empty()) {
    Span span = span_asked_about(leads, now);
    std::vector<Times> edges = edges_in(leads, span);
    const std::size_t shown = leads.size() == 1 ? 2 * SlowEdgesShown : SlowEdgesShown;
    if (!edges.empty() && edges.front().size() > shown) {
      span = {edges.front().front(), edges.front()[shown - 1]};
    }
    span = padded(span, starts_with(leads[0].signal->name, "vti.") ? 1us : clocks(7), now);
    svg = draw(leads, span);
    // A second look, around the rarest edge, if the first is too crowded to show it.
    edges = edges_in(leads, span);
    if (!edges.empty() && edges.back().size() > MostReadableEdges) {
      const Time reach = span.length() * 16 / static_cast<std::int64_t>(edges.back().size());
      const Time middle = edges.front()[edges.front().size() / 2];
      svg += draw(leads, padded({middle, middle}, 2 * reach, now));
    }
  } else {
    svg = draw({}, padded(cycles_.value_or(Span{now - clocks(30), now}), clocks(20), now));
  }
  for (const auto& lead : pins_.leads()) lead.trace->forget_questions();
  cycles_.reset();
  return svg;
}

std::string Sketchpad::draw(const Leads& leads, Span span) const {
  if (span.length() <= Time::zero()) return "";
  std::vector<Lane> lanes;
  const auto elsewhere = [](const auto& lead) {
    return !starts_with(lead.signal->name, "vti.") && lead.signal->name != "s100.clock";
  };
  if (span.length() <= clocks(MostReadableClocks) &&
      (leads.empty() || std::any_of(leads.begin(), leads.end(), elsewhere))) {
    for (const auto& lead : bus_->leads()) {
      const auto same = [&](const auto& other) { return other.signal == lead.signal; };
      if (std::any_of(leads.begin(), leads.end(), same)) continue;
      lanes.emplace_back(lane_of(lead, span)).colour = leads.empty() ? "#124" : "#999";
    }
  }
  for (const auto& lead : pins_.leads()) {
    if (lead.trace->asked()) continue;
    if (lead.signal->name == "vti.sync_n" && !leads.empty())
      lanes.emplace_back(lane_of(lead, span)).colour = "#999";
    if (is_active_cause(lead, span)) lanes.push_back(lane_of(lead, span));
  }
  for (const auto& lead : leads) lanes.push_back(lane_of(lead, span));
  return timing_diagram(lanes, span);
}

}  // namespace scope88
