#include "sysc/checks/suites.hpp"

#include "models/base/input_error.hpp"
#include "models/base/strings.hpp"
#include "sysc/checks/bus/bus_checks.hpp"
#include "sysc/checks/cpu_card/cpu_card_checks.hpp"
#include "sysc/checks/factory/factory_checks.hpp"
#include "sysc/checks/h88/h88_checks.hpp"
#include "sysc/checks/interrupts/interrupt_checks.hpp"
#include "sysc/checks/machine/machine_checks.hpp"
#include "sysc/checks/serial/serial_checks.hpp"
#include "sysc/checks/timing/timing_checks.hpp"
#include "sysc/checks/video/video_checks.hpp"
#include "sysc/machines/model.hpp"
#include "sysc/machines/user_cards.hpp"

namespace scope88 {

const std::vector<Suite>& suites() {
  const auto always = [](const Description& /*machine*/) { return true; };
  const std::string programs = "Our test programs stand in for the ROMs.";
  const std::string forced = "It forces its own instructions on the CPU, and fills the ROMs.";
  static const std::vector<Suite> all = {
      {"machine", "poly88", machine_experiments, always, "",
       "This is your machine as it is described, with our own programs in its ROMs."},
      {"video", "poly88", video_experiments,
       [](const Description& machine) { return card_on_tv(machine).has_value(); },
       "the machine has no video card", programs},
      {"interrupts", "poly88", interrupt_experiments,
       [](const Description& machine) { return !machine.cpu.pint; },
       "cpu.pint=true disables the vectored interrupts", programs},
      {"bus", "poly88", bus_experiments, always, "", forced},
      {"cpu-card", "poly88", cpu_card_experiments, always, "",
       forced + " The rows that begin \"Your card\" judge your card's modifications. Each of the "
                "others runs on a stock card, with or without one modification."},
      {"phantom", "poly88-phantom", phantom_experiments, cpu_card::switches_banks,
       "the CPU card has neither cpu.memory_disable nor cpu.phantom",
       forced + " RAM powers up with noise in it. The last row tries other jumpers and RAM cards "
                "than yours."},
      {"serial", "poly88", serial_experiments,
       [](const Description& machine) { return machine.cassette || machine.serial; },
       "the machine has no minicard", forced},
      {"factory", "poly88", factory_experiments, is_as_the_factory_built_it,
       "its limits are for a card at 0000, with the clock jumper and the stock crystal, and "
       "without PINT",
       programs},
      {"timing", "poly88", timing_experiments, always, "", forced},
      {"h88", "h88", h88_experiments, always, "", programs},
  };
  return all;
}

// A preset's name starts with its model's.
bool Suite::suits(const Description& machine) const {
  return experiments == machine_experiments || starts_with(default_machine, model_of(machine).key);
}

const Suite& find_suite(std::string_view name) {
  std::vector<std::string> names;
  for (const Suite& suite : suites()) {
    if (suite.name == lower_case(name)) return suite;
    names.push_back(suite.name);
  }
  throw InputError("no suite is named " + in_quotes(name) + "; " + did_you_mean(name, names));
}

}  // namespace scope88
