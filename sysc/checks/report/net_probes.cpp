#include "sysc/checks/report/net_probes.hpp"

#include <fmt/format.h>

#include <set>

#include "models/base/markup.hpp"
#include "models/media/cache.hpp"
#include "sysc/bus/s100_bus.hpp"
#include "sysc/instruments/multimeter.hpp"

namespace scope88 {
namespace {

std::string text_of(const std::vector<Waveform::Stretch>& stretches) {
  std::string text;
  for (const auto& [state, picoseconds] : stretches) {
    text += fmt::format("{}{}:{:.6g}", text.empty() ? "" : " ", state,
                        static_cast<double>(picoseconds) / 1000);
  }
  return text;
}

}  // namespace

NetProbes::NetProbes(Machine& machine, std::string card, Span window)
    : registry_(machine.signals()),
      card_(std::move(card)),
      runs_free_(machine.description().cpu.free_run),
      window_(window),
      wires_(choose_wires(machine.description())),
      meter_(registry_, wires_) {
  meter_.set_window(window);
}

// One probe serves all the pins on a net, but a pin with a fault may differ from its net.
std::vector<Wire> NetProbes::choose_wires(const Description& machine) {
  std::set<std::string> broken;
  for (const NamedFault& fault : machine.faults) broken.insert(registry_.find(fault.signal).name);
  std::vector<Wire> wires;
  std::map<std::string, std::size_t> wire_on;
  const auto take = [&](const Signal& signal, const std::string& net) {
    const auto [entry, fresh] = wire_on.emplace(net, wires.size());
    if (fresh) wires.push_back({&signal});
    wire_of_[signal.name] = entry->second;
  };
  for (const Signal& signal : registry_.all()) {
    if (!starts_with(signal.name, card_ + ".") || signal.part.empty()) continue;
    take(signal, broken.count(signal.name) != 0 ? "at " + signal.name : signal.net);
  }
  for (int pin = 1; pin <= s100::Pins; ++pin) {
    const std::string line = s100::name_of_pin(pin);
    if (s100::line_at(pin) && (card_ == "cpu" || wire_on.count(line) != 0))
      take(registry_.find(line), line);
  }
  return wires;
}

void NetProbes::add_signatures(const std::string& clock, const std::string& gate) {
  const Edge edge = Edge::parse(gate, registry_);
  analyser_.emplace(registry_, SignatureAnalyser::Leads{Edge::parse(clock, registry_), edge, edge},
                    wires_);
  analyser_->arm(window_.start);
}

void NetProbes::add_scope() { scope_.emplace(registry_, wires_, window_); }

void NetProbes::add_clips() {
  for (const Wire& wire : wires_) clips_.emplace_back().connect(registry_, card_, wire.signal);
}

Measurement& NetProbes::add_to(NetSurvey& survey) const {
  Measurement& found = survey.measurements.emplace_back();
  found.card = card_;
  found.net_of = wire_of_;
  for (std::size_t wire = 0; wire < wires_.size(); ++wire) {
    const Reading reading = meter_.reading(wire);
    NetFigures& net = found.nets.emplace_back();
    net.frequency = reading.toggling ? format_hertz(reading.frequency)
                    : reading.floats ? "floats"
                                     : reading.level();
    net.duty = fmt::format("{:.3g}%", 100 * reading.duty);
    if (!reading.high.empty()) net.high = reading.high.text();
    if (!reading.low.empty()) net.low = reading.low.text();
    net.volts = dc_level(wires_[wire], reading).text();
    if (analyser_) net.signature = has_signatures() ? analyser_->signature(wire) : "-";
    if (runs_free_ && has_signatures() && reading.toggling)
      net.at_each_read = format_hertz(analyser_->clocked_frequency(wire));
    if (scope_) {
      const Waveform waveform = scope_->waveform(wire);
      net.whole = text_of(waveform.whole);
      net.close_up = text_of(waveform.close_up);
    }
    if (clips_.empty()) continue;
    const Picture picture = clips_[wire].picture();
    net.clip = digest_of({picture.pixels.begin(), picture.pixels.end()});
    if (survey.pictures.count(net.clip) == 0)
      survey.pictures[net.clip] = png_uri(encode_png(picture));
  }
  return found;
}

}  // namespace scope88
