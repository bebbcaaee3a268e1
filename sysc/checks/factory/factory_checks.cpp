#include "sysc/checks/factory/factory_checks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "models/base/quantities.hpp"
#include "sysc/cards/serial/far_end.hpp"
#include "sysc/checks/bench.hpp"
#include "sysc/checks/changes.hpp"
#include "sysc/checks/outcomes.hpp"

namespace scope88 {
namespace {

constexpr const char* FactorySection = "Factory CPU test";
constexpr const char* FactoryProgram = "factory_checks";
constexpr std::size_t LoopbackTicks = 60;

struct Limits {
  std::size_t least;
  std::size_t most;
};

// Characters that come back in 60 ticks, for rate codes 1 to F.
constexpr std::array<Limits, 15> LoopbackLimits = {{{4, 4},
                                                    {6, 6},
                                                    {9, 10},
                                                    {12, 12},
                                                    {13, 13},
                                                    {27, 27},
                                                    {54, 55},
                                                    {81, 82},
                                                    {108, 109},
                                                    {163, 164},
                                                    {217, 218},
                                                    {326, 327},
                                                    {434, 436},
                                                    {652, 654},
                                                    {870, 873}}};

// The characters come by interrupt.
bool can_loop_back(const Description& machine) { return machine.serial && machine.cpu.jumper_k; }

void check_steps(const Description& machine, Findings& findings) {
  Bench bench(machine, OwnProgram(FactoryProgram), {"cpu.int"});
  findings.check(
      "factory-step", FactorySection,
      "After OUT 0C, RET, NOP, the interrupt comes with PC just past the NOP, 100 times running",
      [&] {
        bench.start("steps");
        bench.run_clocks(10'000);
        const std::vector<BusCycle>& cycles = bench.cycles();
        std::vector<std::string> pushed;
        for (std::size_t index = 0; index + 3 < cycles.size(); ++index) {
          if (!cycles[index].is_acknowledge() || cycles[index + 3].address != 0x38) continue;
          if (pushed.empty()) bench.show({"cpu.int"}, bench.cycle(index).span);
          const unsigned pc =
              cycles[index + 1].data.value_or(0) * 0x100U + cycles[index + 2].data.value_or(0);
          pushed.push_back(
              fmt::format("PC is the NOP's {:+}", static_cast<int>(pc) - bench.address("stepped")));
        }
        return all_read(pushed, "PC is the NOP's +1") + all_count({pushed.size()}, 100, "times");
      });
}

void check_ticks(const Description& machine, Findings& findings) {
  Bench bench(machine, OwnProgram(FactoryProgram), {"cpu.inta"});
  findings.check("factory-ticks", FactorySection, "The clock's interrupts are 15 to 21 ms apart",
                 [&] {
                   bench.start("ticks");
                   bench.machine().run_for(90ms);
                   return all_near(lengths(between(bench["cpu.inta"].rises())), 18ms, 3ms);
                 });
}

// A second of bus cycles would be slow to decode, so this has no Bench.
void check_loopback(Description description, unsigned code, Findings& findings) {
  OwnProgram program(FactoryProgram);
  description.cpu.roms[0] = program.set_byte("set_rate", 0x10 | code).rom(0);
  Changes::note(description);
  Machine machine(description);
  machine.far_end()->loop_back();
  const LogicAnalyser pins(machine.signals(), {"cpu.rtc_request_n", "cpu.rxrdy"});
  const Sketchpad sketchpad(machine, pins);
  const Limits limits = LoopbackLimits.at(code - 1);
  findings.check(
      fmt::format("factory-loopback-{:x}", code), FactorySection,
      fmt::format("Code {:X}, mode 5E: {}{} characters loop back in 60 ticks", code, limits.least,
                  limits.most == limits.least ? "" : fmt::format(" to {}", limits.most)),
      [&]() -> Outcome {
        machine.jam_jump(program.address("loopback"));
        machine.run_for(periods(LoopbackTicks + 2, description.cpu.mains));
        const Times ticks = pins["cpu.rtc_request_n"].falls();
        const Time end = nth(ticks, LoopbackTicks, "the clock's ticks are not served");
        const std::size_t count = pins["cpu.rxrdy"].rises({ticks[0], end}).size();
        return {count >= limits.least && count <= limits.most, fmt::format("{} characters", count)};
      },
      "A plug on the RS-232 card joins TxD to RxD. The program stops at a wrong character.");
}

}  // namespace

bool is_as_the_factory_built_it(const Description& machine) {
  const CpuSettings& cpu = machine.cpu;
  return cpu.base == 0 && cpu.rtc && !cpu.pint && cpu.clock == CpuSettings().clock;
}

std::vector<Experiment> factory_experiments(const Description& machine) {
  if (machine.cpu.base != 0) throw InputError("the factory's tests need the CPU card at 0000");
  Description alone = machine;
  alone.keep_vtis(0);
  alone.rams.clear();
  alone.take_out_user_cards();
  alone.cassette.reset();
  alone.forget_changes_to("cassette");
  std::vector<Experiment> experiments = {experiment(alone, check_steps),
                                         experiment(alone, check_ticks)};
  if (!can_loop_back(machine)) {
    experiments.push_back(
        leaving_out("the loopback rows", "they need the RS-232 card and jumper K"));
    return experiments;
  }
  // The limits count in ticks of 60 Hz.
  alone.cpu.mains = hertz(60);
  for (unsigned code = 1; code <= LoopbackLimits.size(); ++code) {
    experiments.emplace_back([=](Findings& findings) { check_loopback(alone, code, findings); });
  }
  return experiments;
}

}  // namespace scope88
