#include "sysc/modules/vti.hpp"

namespace scope88::modules {

Vti::Vti(const sc_core::sc_module_name& name, const VtiSettings& settings)
    : PortModule(name),
      key_interrupt_(settings.key_interrupt),
      // The clock's timetable is never used: each edge comes from the port.
      logic_(VtiLogic::sound(settings, settings.glyphs(), PeriodicLine(hertz(1), 2, 1, 2), true)) {
  rests_high(poc_ni);
  if (!settings.strobe_positive) rests_high(key_strobe_i);
  const auto follow = [this](auto& port, const char* net, int width) {
    logic_->attach({"", net, "", 0, width},
                   Tap(changes_, static_cast<std::uint16_t>(writers_.size()), probed_));
    writers_.emplace_back([&port](unsigned value) {
      port.write(static_cast<std::decay_t<decltype(port.read())>>(value));
    });
  };
  follow(sync_no, "sync_n", 1);
  follow(video_o, "video", 1);
  follow(carry_o, "carry", 1);
  follow(vblank_o, "vblank", 1);
  follow(sweep_o, "sweep", 4);
  follow(line_o, "line", 4);
  on_any_input([this] { return update(); });
}

Time Vti::update() {
  logic_->follow_clock(Scheduler::kernel_time(), clock_i.read());
  const VtiLogic::Outputs out = logic_->apply(
      {static_cast<std::uint16_t>(address_i.read()), static_cast<std::uint8_t>(do_i.read()),
       smemr_i.read(), sinp_i.read(), pdbin_i.read(), mwrite_i.read(), poc_ni.read(),
       static_cast<std::uint8_t>(key_i.read()), key_strobe_i.read()});
  di_o.write(out.data_in);
  di_driven_o.write(out.data_in_driven);
  vi_no.write(0xFF & ~((out.key_interrupt_n ? 0U : 1U) << static_cast<unsigned>(key_interrupt_)));
  for (const Change& change : changes_) writers_[change.channel](change.level.value);
  changes_.clear();
  return logic_->next_timer();
}

}  // namespace scope88::modules
