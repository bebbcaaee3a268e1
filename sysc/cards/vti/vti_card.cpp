#include "sysc/cards/vti/vti_card.hpp"

#include "sysc/cards/vti/vti_chips.hpp"
#include "sysc/cards/vti/vti_twin.hpp"

namespace scope88 {
namespace {

constexpr unsigned LinePitch = 64;

}  // namespace

struct VtiCard::Signals {
  std::vector<BoardSignal> list;
};

VtiCard::VtiCard(const sc_core::sc_module_name& name, VtiSettings settings, S100Bus& bus,
                 SignalRegistry& signals, PowerOnContents& contents, const std::vector<Edit>& edits)
    : Card(name),
      settings_(std::move(settings)),
      bus_(bus),
      keyboard_("keyboard", settings_.strobe_positive),
      font_(settings_.glyphs()),
      signals_(
          std::make_unique<Signals>(Signals{vti_signals(CardWiring(settings_), edits, signals)})) {
  for (unsigned offset = 0; offset < VtiSettings::Size; ++offset)
    ram_.at(decoded(offset)) = contents.next();
  const auto attach = [this](const BoardSignal& signal, Tap tap) {
    if (body_) return body_->attach(signal, tap);
    waiting_probes_.emplace_back([this, &signal, tap] { body_->attach(signal, tap); });
  };
  publish(signals_->list, signals, attach, [this](const BoardSignal& signal, Fault fault) {
    need_chips("a fault on " + signal.signal.name).set_fault(signal, fault);
  });
  if (!settings_.board.empty() || settings_.breakable != Breakable::No ||
      settings_.errata != VtiErrata::All || settings_.power_on == VtiPowerOn::Picture) {
    need_chips("");
  }
  for (const Edit& each : edits) VtiCard::edit(each, false);
}

VtiCard::~VtiCard() = default;

void VtiCard::before_end_of_elaboration() {
  if (body_) return;
  take_body(
      std::make_unique<VtiTwin>("twin", basename(), settings_, font_, bus_, keyboard_.cable()));
}

BoardModule& VtiCard::need_chips(const std::string& what) {
  if (chips_ != nullptr) return *chips_;
  if (body_)
    throw InputError(what + " needs the VTI's chips, and must be asked for before it runs");
  auto chips = std::make_unique<VtiChips>(basename(), settings_, font_, bus_, keyboard_.cable());
  chips_ = &chips->module();
  take_body(std::move(chips));
  return *chips_;
}

void VtiCard::take_body(std::unique_ptr<VtiBody> body) {
  body_ = std::move(body);
  for (unsigned offset = 0; offset < VtiSettings::Size; ++offset) {
    if (ram_.at(offset) != 0) body_->poke(offset, ram_.at(offset));
  }
  for (const auto& probe : std::exchange(waiting_probes_, {})) probe();
}

void VtiCard::edit(const Edit& edit, bool only_prepare) {
  const Alteration alteration = CardWiring(settings_).alteration(edit);
  BoardModule& board = need_chips(edit.is_cut() ? "a cut" : "a wire");
  // It may now drive the clock that another VTI counts.
  bus_.doubt_clock();
  if (!only_prepare) board.alter(alteration);
}

void VtiCard::set_delays(Delays delays, bool only_prepare) {
  if (delays == Delays::None && chips_ == nullptr) return;
  BoardModule& board = need_chips("a delay");
  if (!only_prepare) board.set_delays(delays);
}

// The twin may take the bus clock from its timetable, which knows nothing of faults.
void VtiCard::prepare_for_fault(const std::string& signal) {
  if (starts_with(signal, settings_.name + ".") ||
      (signal == "s100.clock" && bus_.clock_is_exact())) {
    need_chips("a fault on " + signal);
  }
}

void VtiCard::set_trimmers(Time pos, Frequency dot_rate) {
  settings_.pos = pos;
  settings_.dot_clock = dot_rate;
  if (body_) body_->set_trimmers(pos, dot_rate);
}

Time VtiCard::catch_up(bool may_lag) { return body_ ? body_->catch_up(may_lag) : now(); }

// With 32 columns A5 is not decoded.
unsigned VtiCard::decoded(unsigned offset) const {
  return settings_.columns == 64 ? offset : offset & ~0x20U;
}

std::uint8_t VtiCard::cell(unsigned offset) const {
  return body_ ? body_->peek(offset) : ram_.at(decoded(offset));
}

std::optional<std::uint8_t> VtiCard::peek(std::uint16_t address) const {
  const unsigned offset = address - unsigned{settings_.base};
  return offset < VtiSettings::Size ? std::optional(cell(offset)) : std::nullopt;
}

bool VtiCard::poke(std::uint16_t address, std::uint8_t value) {
  const unsigned offset = address - unsigned{settings_.base};
  if (offset >= VtiSettings::Size) return false;
  if (body_) {
    body_->poke(offset, value);
  } else {
    ram_.at(decoded(offset)) = value;
  }
  return true;
}

std::vector<std::vector<std::uint8_t>> VtiCard::screen() const {
  std::vector<std::vector<std::uint8_t>> rows;
  for (unsigned start = 0; start < VtiSettings::Size; start += LinePitch) {
    std::vector<std::uint8_t>& row = rows.emplace_back(settings_.columns);
    unsigned offset = start;
    for (std::uint8_t& symbol : row) symbol = cell(offset++);
  }
  return rows;
}

}  // namespace scope88
