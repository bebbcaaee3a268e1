// How the engine lays a board out, at power-on and after each cut or wire.
#include "models/boards/circuit.hpp"
#include "models/boards/passive_network.hpp"

namespace scope88 {
namespace {

// A link of the passive network is a part with an input at bit 0 and an output at bit 1.
constexpr Lines LinkIn{0};
constexpr Lines LinkOut{1};
constexpr std::array<TruthRow, 2> ResistorRows = {{{2, 0, 1}, {0, 2, 1}}};
constexpr std::array<TruthRow, 2> DiodeRows = {{{2, 0, 1}, {0, 0, 1}}};
constexpr std::array<TruthRow, 2> HighDiodeRows = {{{0, 0, 1}, {0, 2, 1}}};

class SeriesCapacitor final : public CopyableChip<SeriesCapacitor> {
 public:
  explicit SeriesCapacitor(const PassiveNetwork::Link& link) : rise_(link.rise), fall_(link.fall) {}

  void update(ChipPins& pins, Time now) override {
    if (LinkIn.high_in(pins.moved)) end_ = now + (pins.high(LinkIn) ? rise_ : fall_);
    pins.out = PinDrive::to(LinkOut.high_if(now < end_), LinkOut.high_if(pins.high(LinkIn)));
    pins.wake = now < end_ ? end_ : Never;
  }

 private:
  Time rise_;
  Time fall_;
  Time end_{};
};

std::shared_ptr<const PartType> link_type(const PassiveNetwork::Link& link) {
  auto type = std::make_shared<PartType>("link", 2);
  type->add(PinKind::Input, LinkIn, "in", {1});
  type->add(PinKind::ThreeState, LinkOut, "out", {2});
  type->paths = {{LinkIn.mask(), LinkOut.mask(), {link.rise, link.rise}, {link.fall, link.fall}}};
  if (link.kind == PassiveNetwork::Link::Capacitor) {
    type->paths = {{LinkIn.mask(), LinkOut.mask(), {}, {}}};
    type->make = [link](const ChipSetup& /*setup*/) {
      return std::make_unique<SeriesCapacitor>(link);
    };
  }
  return type;
}

}  // namespace

Circuit::Circuit(const Board& board, Netlist netlist, Setup setup)
    : board_(&board), clips_(std::move(setup.clips)), delays_(setup.delays) {
  // Any part may become a link. Events point at the elements, which therefore must not move.
  elements_.reserve(2 * board.parts.size() + clips_.size() + setup.ports.size());
  for (const BoardPart& part : board.parts) {
    const bool filled = part.socket && *part.socket < setup.roms.size();
    const Cells cells = part.type->nature == PartType::Nature::CharacterRom ? setup.font
                        : filled ? setup.roms[*part.socket]
                                 : nullptr;
    Word starts_high = part.starts_high;
    for (const Point point : setup.flipped) {
      if (&board.parts[board.points[point].part] == &part)
        starts_high ^= Lines{board.pin_at(point)->bit}.mask();
    }
    const Element& element = add_element(part.type, {setup.crystal, cells, starts_high});
    for (std::size_t section = 0; section < part.timings.size(); ++section) {
      element.chip.owned->set_timing(section, part.timings[section]);
    }
  }
  for (const Timing& trimmer : setup.trimmers) trim(trimmer);
  for (const Clip& clip : clips_) add_element(clip.type).strength = Clipped;
  for (Port& port : setup.ports) {
    ports_.push_back({std::move(port), static_cast<std::uint32_t>(elements_.size())});
    add_element(nullptr);
  }
  first_link_ = elements_.size();
  rewire(std::move(netlist));
}

void Circuit::trim(const Timing& trimmer) {
  for (std::size_t part = 0; part < board_->parts.size(); ++part) {
    const std::vector<Timing>& timings = board_->parts[part].timings;
    for (std::size_t section = 0; section < timings.size(); ++section) {
      if (timings[section].trimmer != trimmer.trimmer) continue;
      chip(part)->set_timing(section, trimmer);
      touch(part);
    }
  }
}

Circuit Circuit::copy() const {
  Circuit other(*this);
  other.elements_.reserve(elements_.capacity());
  const auto move = [&other](Element*& element) {
    if (element != nullptr) element = &other.elements_[element->index];
  };
  move(other.stale_);
  for (Element& element : other.elements_) {
    if (element.stale) move(element.next_stale);
  }
  for (Reader& reader : other.readers_) move(reader.element);
  for (EventQueue<Element>* queue : {&other.timed_, &other.untimed_}) {
    queue->erase_if([&](Event& event) { return move(event.element), false; });
  }
  other.plan_routes();
  return other;
}

Circuit::Element& Circuit::add_element(const PartType* type, const ChipSetup& setup) {
  Element& element = elements_.emplace_back();
  element.index = elements_.size() - 1;
  element.type = type;
  if (type == nullptr) return element;
  if (type->make) element.chip.owned = type->make(setup);
  if (type->function) element.table = truth_table_of(*type).data();
  for (const Path& path : type->paths) element.has_access_time |= path.access;
  return element;
}

// Chips keep their state, and see an edge where the change moves one of their inputs.
void Circuit::rewire(Netlist netlist) {
  netlist_ = std::make_shared<const Netlist>(std::move(netlist));
  const auto of_a_link = [this](const Event& event) { return event.element->index >= first_link_; };
  timed_.erase_if(of_a_link);
  untimed_.erase_if(of_a_link);
  stale_ = nullptr;
  moved_.clear();
  overlaps_.clear();
  elements_.resize(first_link_);
  for (Element& element : elements_) {
    element.stale = false;
    element.sole = 0;
    element.exported = 0;
  }
  link_types_.clear();
  nodes_.assign(netlist_->nodes().size(), {});
  tallies_.clear();
  readers_.clear();

  place_pins();
  add_passives();
  add_drivers();
  find_needed_outputs();
  list_readers();
  find_sole_drivers();
  plan_routes();
  find_urgent_outputs();

  std::size_t most_events = 0;
  for (Element& element : elements_) {
    if (element.type == nullptr) continue;
    most_events += element.type->pins.size();
    Word in = 0;
    each_bit(element.type->inputs(),
             [&](std::size_t bit) { in |= Word{nodes_[element.nodes[bit]].high} << bit; });
    element.pins.moved ^= (in ^ element.pins.in) & (element.hears[0] | element.hears[1]);
    element.pins.in = in;
    enqueue(element, {});
  }
  timed_.reserve(most_events);
  untimed_.reserve(most_events);
}

void Circuit::place_pins() {
  const auto node_at = [this](Point point) {
    return static_cast<std::uint16_t>(netlist_->node_of(point));
  };
  const auto place = [&](Element& element, const auto& point_of_pin) {
    for (int number = 1; number <= element.type->pin_count(); ++number) {
      const int bit = element.type->pin(number).bit;
      if (bit >= 0) element.nodes.at(static_cast<std::size_t>(bit)) = node_at(point_of_pin(number));
    }
  };
  auto element = elements_.begin();
  for (const BoardPart& part : board_->parts) {
    place(*element++, [&](int number) { return part.pin(number); });
  }
  for (const Clip& clip : clips_) {
    place(*element++,
          [&](int number) { return clip.pins.at(static_cast<std::size_t>(number - 1)); });
  }

  std::vector<std::vector<PortPin>> by_node(nodes_.size());
  for (std::uint32_t number = 0; number < ports_.size(); ++number) {
    PortState& port = ports_[number];
    Element& outside = elements_[port.element];
    outside.pins.needed = 0;
    port.wired = 0;
    port.drive = {};
    for (std::size_t bit = 0; bit < port.points.size(); ++bit) {
      if (!port.points[bit]) continue;
      outside.nodes.at(bit) = node_at(*port.points[bit]);
      outside.pins.needed |= Word{1} << bit;
      const Netlist::Node& joined = netlist_->nodes()[outside.nodes[bit]];
      port.wired |= Word{joined.points.size() > 1 || joined.tie} << bit;
      by_node[outside.nodes[bit]].push_back({number, static_cast<std::uint32_t>(bit)});
    }
  }
  port_pins_.clear();
  for (std::size_t node = 0; node < nodes_.size(); ++node) {
    nodes_[node].first_port_pin = static_cast<std::uint16_t>(port_pins_.size());
    port_pins_.insert(port_pins_.end(), by_node[node].begin(), by_node[node].end());
    nodes_[node].end_port_pin = static_cast<std::uint16_t>(port_pins_.size());
  }
}

void Circuit::add_passives() {
  const PassiveNetwork passives(*board_, *netlist_);
  for (const PassiveNetwork::Pull& pull : passives.pulls) {
    nodes_[pull.node].drivers |= (pull.high ? High : Low) << Weak;
    nodes_[pull.node].pulled_down |= !pull.high;
  }
  for (PortState& port : ports_) {
    const Element& outside = elements_[port.element];
    port.pulled_up = 0;
    each_bit(outside.pins.needed, [&](std::size_t bit) {
      port.pulled_up |= Word{nodes_[outside.nodes[bit]].drivers == High << Weak} << bit;
    });
  }
  for (const PassiveNetwork::Link& link : passives.links) {
    Element& element = add_element(link_types_.emplace_back(link_type(link)).get());
    if (link.kind == PassiveNetwork::Link::Diode) element.table = DiodeRows.data();
    if (link.kind == PassiveNetwork::Link::HighDiode) element.table = HighDiodeRows.data();
    if (link.kind == PassiveNetwork::Link::Resistor) {
      element.table = ResistorRows.data();
      element.strength = Weak;
      element.is_rc = link.fall > Time::zero();
    }
    element.nodes[LinkIn.first] = static_cast<std::uint16_t>(link.from);
    element.nodes[LinkOut.first] = static_cast<std::uint16_t>(link.to);
  }
}

// No readers are listed yet, so nothing hears of these changes.
void Circuit::add_drivers() {
  for (std::size_t node = 0; node < nodes_.size(); ++node) {
    const std::optional<bool> tie = netlist_->nodes()[node].tie;
    change(static_cast<std::uint16_t>(node), tie ? (*tie ? High : Low) << Clipped : 0, {});
  }
  for (const Element& element : elements_) {
    each_bit(element.applied.low | element.applied.high, [&](std::size_t bit) {
      change(element.nodes[bit], drivers_in(element.applied, bit) << element.strength, {});
    });
  }
  for (Node& node : nodes_) node.changed = Time::zero();
  settle_quietly(first_link_);
}

// Brings outputs that were not being worked out up to date at once, since they have no history. It
// starts at this element. A chain settles within as many passes as it is long.
void Circuit::settle_quietly(std::size_t first_element) {
  bool moving = true;
  for (std::size_t pass = first_element; moving && pass <= elements_.size(); ++pass) {
    moving = false;
    for (std::size_t index = first_element; index < elements_.size(); ++index) {
      Element& element = elements_[index];
      const Word fresh = element.pins.needed & ~element.worked_out;
      if (element.type == nullptr || fresh == 0) continue;
      PinDrive& out = element.pins.out;
      if (element.table != nullptr) {
        std::size_t in = 0;
        each_bit(element.type->inputs(), [&](std::size_t bit) {
          in |= std::size_t{nodes_[element.nodes[bit]].high} << bit;
        });
        out = {(out.low & ~fresh) | (element.table[in].low & fresh),
               (out.high & ~fresh) | (element.table[in].high & fresh)};
      }
      const Word moved = call_back(element, fresh);
      apply(element, moved, {});
      moving = moving || moved != 0;
    }
  }
}

void Circuit::list_readers() {
  std::vector<std::vector<Reader>> by_node(nodes_.size());
  for (Element& element : elements_) {
    const bool deaf =
        element.type == nullptr || (element.chip.owned && element.chip.owned->absent());
    each_bit(deaf ? 0 : element.type->inputs(), [&](std::size_t bit) {
      by_node[element.nodes[bit]].push_back({Word{1} << bit, &element});
    });
  }
  for (std::size_t node = 0; node < nodes_.size(); ++node) {
    nodes_[node].first_reader = static_cast<std::uint16_t>(readers_.size());
    readers_.insert(readers_.end(), by_node[node].begin(), by_node[node].end());
    nodes_[node].end_reader = static_cast<std::uint16_t>(readers_.size());
  }
}

}  // namespace scope88
