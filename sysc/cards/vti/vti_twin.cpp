#include "sysc/cards/vti/vti_twin.hpp"

#include <utility>

#include "sysc/cards/vti/keyboard.hpp"

namespace scope88 {
namespace {

using namespace s100;

Word wire_of(InterruptLine line) {
  if (line == InterruptLine::None) return 0;
  return (line == InterruptLine::Pint ? PintN : ViN.bit(static_cast<int>(line))).mask();
}

}  // namespace

VtiTwin::VtiTwin(const sc_core::sc_module_name& name, const char* card, const VtiSettings& settings,
                 const Font& font, S100Bus& bus, Net& keyboard)
    : sc_module(name),
      card_(card),
      settings_(settings),
      font_(font),
      bus_(bus),
      keyboard_(keyboard),
      driver_(bus.connect(card)),
      logic_(VtiLogic::sound(settings, font, bus.clock(), !Scheduler::fast())),
      key_interrupt_(wire_of(settings.key_interrupt)) {
  listener_ = bus.wake_on(0, process_);
  listen(bus_.levels());
  keyboard_.wake_on(mask_of(Keyboard::Data, Keyboard::Strobe), process_);
  if (Scheduler::fast()) return;
  dot_clock_.emplace("dot_clock", Scheduler::to_kernel(periods(1, settings_.dot_rate())));
  Scheduler::on_event(dot_clock_->value_changed_event(), [this] { logic_->advance_to(now()); });
}

// If the clock may leave its timetable, whatever counts it takes each edge from the wire.
void VtiTwin::end_of_elaboration() {
  if (bus_.clock_is_exact() || (Scheduler::fast() && !video_)) return;
  bus_.wake_on(Clock.mask(), clock_process_);
  on_clock();
}

void VtiTwin::on_clock() {
  const bool level = Clock.high_in(bus_.levels());
  video_ ? video_->follow_clock(now(), level) : logic_->follow_clock(now(), level);
}

// A pin is where its net is. The bus and the supplies are outside the Verilog.
void VtiTwin::attach(const BoardSignal& signal, Tap tap) {
  const Board& board = wiring_.board;
  std::string name = signal.signal.name.substr(settings_.name.size() + 1);
  bool open_collector = false;
  if (signal.points.size() == 1) {
    if (!netlist_) netlist_.emplace(board, wiring_.alterations());
    const Netlist::Node& node = netlist_->nodes()[netlist_->node_of(signal.points.front())];
    if (node.tie) return tap.report(now(), {static_cast<std::uint16_t>(*node.tie)});
    const PartPin* first = board.pin_at(node.points.front());
    open_collector =
        node.points.size() == 1 && first != nullptr && first->kind == PinKind::OpenCollector;
    for (const Point point : node.points) {
      if (Board::is_bus_pin(point)) {
        return bus_.signal("", line_at(board.points[point].number).value(), Evidence::Manual, "")
            .attach(tap);
      }
      if (board.points[point].net) name = board.nets[*board.points[point].net].name;
    }
  }
  attach_wire({"", name.c_str(), open_collector ? "low" : "", 0, signal.signal.width}, tap);
}

void VtiTwin::attach_wire(const VtiWire& wire, Tap tap) {
  if (!Scheduler::fast()) return logic_->attach(wire, tap);
  if (!video_) {
    if (now() > Time::zero()) throw std::logic_error("a probe must go on the VTI before it runs");
    video_.emplace(VtiLogic::sound(settings_, font_, bus_.clock(), false));
    for (unsigned offset = 0; offset < VtiSettings::Size; ++offset) {
      video_->poke(now(), offset, logic_->peek(offset));
    }
  }
  video_->attach(wire, tap);
  hears_all_ = video_->idle_logic().hears_whole_bus();
  listen(bus_.levels());
}

// Until the comparator matches, the rest of the bus reaches only gate inputs, which matter only to
// a probe. So do DO and SINP until there is a strobe.
void VtiTwin::listen(Word bus) {
  constexpr Lines Compared{Address.first + 10, 6};
  const Word strobed = DataOut.high_if(hears_all_ || Mwrite.high_in(bus)) |
                       Sinp.high_if(hears_all_ || Pdbin.high_in(bus));
  bus_.set_wake_mask(listener_, selected_ || hears_all_
                                    ? mask_of(Address, Smemr, Pdbin, Mwrite, PocN) | strobed
                                    : mask_of(Compared, PocN));
}

void VtiTwin::set_trimmers(Time pos, Frequency dot_rate) {
  logic_->set_trimmers(pos, dot_rate);
  if (video_) video_->idle_logic().set_trimmers(pos, dot_rate);
}

Time VtiTwin::catch_up(bool may_lag) {
  logic_->advance_to(now());
  return video_ ? video_->advance_to(now(), may_lag) : now();
}

void VtiTwin::on_inputs() {
  const Word bus = bus_.levels();
  const Word keys = keyboard_.levels();
  const bool was_selected = std::exchange(
      selected_, Address.value_in(bus) / VtiSettings::Size == settings_.base / VtiSettings::Size);
  const Word others = keys ^ PocN.high_if(PocN.high_in(bus));
  if (std::exchange(others_, others) == others && !selected_ && !was_selected && !hears_all_)
    return;
  listen(bus);

  const VtiLogic::Inputs inputs{
      Address.value_in(bus), DataOut.byte_in(bus),         Smemr.high_in(bus),
      Sinp.high_in(bus),     Pdbin.high_in(bus),           Mwrite.high_in(bus),
      PocN.high_in(bus),     Keyboard::Data.byte_in(keys), Keyboard::Strobe.high_in(keys)};
  logic_->advance_to(now());
  const VtiLogic::Outputs out = logic_->apply(inputs);
  if (video_) video_->apply(now(), inputs);
  const bool answering = out.data_in_driven || (Mwrite.high_in(bus) && selected_);
  if (answering && !answering_) bus_.answer({card_, Sinp.high_in(bus) ? "keyboard" : ""});
  answering_ = answering;
  driver_.drive(DataIn.high_if(out.data_in_driven) | (out.key_interrupt_n ? 0 : key_interrupt_),
                DataIn.at(out.data_in));
}

void VtiTwin::poke(unsigned offset, std::uint8_t value) {
  logic_->poke(offset, value);
  if (video_) video_->poke(now(), offset, value);
}

}  // namespace scope88
