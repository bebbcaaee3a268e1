// The 8080's reads and writes of each memory and port, and READY. The front panel supplies the
// instructions, so a memory that is too slow cannot derail them.
#include <fmt/format.h>

#include "models/base/quantities.hpp"
#include "sysc/checks/outcomes.hpp"
#include "sysc/checks/timing/margins.hpp"
#include "sysc/checks/timing/timing_checks.hpp"
#include "sysc/machines/user_cards.hpp"

namespace scope88::timing {
namespace {

using i8080::Cycle;

// Intel's 8080A and 8224 datasheets. An 8224 ends phi1 as it starts phi2, so tDS2 covers tDS1.
constexpr Time ReadSetUp = 150ns;
constexpr Time ReadHold = 50ns;
constexpr Time RdyinSetUp = 50ns;

constexpr std::uint8_t Lda = 0x3A, Sta = 0x32, MviA = 0x3E, In = 0xDB, Out = 0xD3, Di = 0xF3,
                       Nop = 0x00;
constexpr int DataInPin = 95;
constexpr int AddressPin = 79;
// Bytes for some offsets, so that every address and data line moves both ways.
constexpr std::array<std::pair<unsigned, std::uint8_t>, 4> Patterns = {
    {{0x55, 0x00}, {0xAA, 0xFF}, {0xFF, 0x55}, {0x00, 0xAA}}};

struct Target {
  std::string name;
  std::string title;
  Cycle read;
  unsigned address;  // or port
  bool writable;
  std::string doubts;
  bool any_byte = false;  // what it holds is not ours to choose
  bool is_users = false;

  [[nodiscard]] unsigned address_of(unsigned offset) const {
    return read == Cycle::Input ? address * 0x101 : address + offset;
  }
};

std::vector<Point> inputs_of(const Board& board,
                             const std::function<bool(const BoardPart&)>& wanted) {
  std::vector<Point> inputs;
  for (const BoardPart& part : board.parts) {
    if (!wanted(part)) continue;
    each_bit(part.type->inputs() & ~part.type->outputs(),
             [&](std::size_t bit) { inputs.push_back(part.pin_at_bit(bit)); });
  }
  return inputs;
}

Target ram_target(const Description& machine, const RamSettings& ram) {
  // The CPU card's own 4K hides what is beneath it.
  const unsigned first =
      ram.base / 0x1000 == machine.cpu.base / 0x1000 ? machine.cpu.base + 0x1000U : ram.base;
  return {ram.name,
          fmt::format("{}, of {} with {} wait state{}", ram.name, whole_ns(ram.access_time),
                      ram.wait_states, ram.wait_states == 1 ? "" : "s"),
          Cycle::MemoryRead,
          first,
          true,
          doubts_about(machine, CardWiring(machine.cpu), {Board::bus_pin(AddressPin)}) +
              "\nA RAM card's decoder and buffers are estimated at 50 ns in all."};
}

// The first page of its RAM, that of its ROM, and its first port, away from the CPU card's own.
void add_user_targets(const Description& machine, const UserCardSettings& card,
                      std::vector<Target>& targets) {
  const CardSurvey found = survey_card(machine, card);
  std::string doubts =
      doubts_about(machine, CardWiring(machine.cpu), {Board::bus_pin(AddressPin)}) +
      "\nVerilog has no delays here, so the margin is what the card's real logic may take.";
  if (!card.board.empty())
    doubts = doubts_about(machine, CardWiring(card), {Board::bus_pin(DataInPin)});
  const CardSurvey::Pages outside = ~(CardSurvey::Pages(0xFFFF) << (machine.cpu.base >> 8U));
  for (const auto& [kind, pages] : {std::pair{"RAM", found.stores[1]},
                                    {"ROM", found.reads[1] & ~found.ram()},
                                    {"port", found.inputs}}) {
    unsigned page = 0;
    while (page < pages.size() && !(pages & outside)[page]) ++page;
    if (page == pages.size()) continue;
    const bool is_port = kind == std::string_view("port");
    const bool is_ram = kind == std::string_view("RAM");
    targets.push_back(
        {card.name + "-" + lower_case(kind),
         fmt::format("{}'s {} at {:02X}{}", card.name, kind, page, is_port ? "" : "00"),
         is_port ? Cycle::Input : Cycle::MemoryRead, is_port ? page : page << 8, is_ram, doubts,
         !is_ram, true});
  }
}

std::vector<Target> targets_of(const Description& machine, Findings& findings) {
  const CardWiring cpu(machine.cpu);
  const auto on_card = [&](const std::string& type) {
    const auto of_type = [&](const BoardPart& part) { return part.type->name == type; };
    return doubts_about(machine, cpu, inputs_of(cpu.board, of_type)) +
           fmt::format("\nThe {}'s delay from its select is an estimate.", type);
  };
  const unsigned base = machine.cpu.base;
  std::vector<Target> targets = {
      {"rom", "the CPU card's ROM", Cycle::MemoryRead, base + 0x300, false, on_card("2708")},
      {"onboard-ram", "the CPU card's RAM", Cycle::MemoryRead, base + 0xC00, true,
       on_card("2111A-4")},
      {"usart", "the 8251", Cycle::Input, base / 0x100 + 1, true, on_card("8251")}};
  for (const RamSettings& ram : machine.rams) {
    Target target = ram_target(machine, ram);
    if (target.address < ram.base + ram.size) {
      targets.push_back(std::move(target));
    } else {
      findings.leave_out("the rows of " + ram.name, "it lies beneath the CPU card's own memory");
    }
  }
  for (const VtiSettings& vti : machine.vtis) {
    const std::string doubts = doubts_about(machine, CardWiring(vti), {Board::bus_pin(DataInPin)});
    targets.push_back(
        {vti.name, "the VTI's RAM", Cycle::MemoryRead, vti.base + 0x200U, true, doubts});
    targets.push_back(
        {"keyboard", "the keyboard port", Cycle::Input, vti.base / 0x100U, false, doubts});
  }
  for (const UserCardSettings& card : machine.cards) add_user_targets(machine, card, targets);
  return targets;
}

// The byte is made to be there first, so a read does not depend on a write.
void run_cycles(Bench& bench, const std::vector<Target>& targets) {
  std::vector<std::uint8_t> code = {Di};
  for (const Target& target : targets) {
    const bool port = target.read == Cycle::Input;
    for (const auto& [offset, value] : Patterns) {
      const auto address = static_cast<std::uint16_t>(target.address_of(offset));
      const auto add = [&](std::uint8_t opcode) {
        code.insert(code.end(), {opcode, static_cast<std::uint8_t>(address)});
        if (!port) code.push_back(static_cast<std::uint8_t>(address >> 8));
      };
      if (!port) static_cast<void>(bench.machine().poke(address, value));
      add(port ? In : Lda);
      code.insert(code.end(), {MviA, value});
      if (target.writable) add(port ? Out : Sta);
    }
    // The baud latch too.
    if (port && target.writable)
      code.insert(code.end(), {MviA, 0x0F, Out, static_cast<std::uint8_t>(target.address + 3)});
  }
  code.insert(code.end(), {Nop, Nop});
  bench.machine().jam(code);
  const Time patience = bench.clocks(std::int64_t{300} * static_cast<std::int64_t>(code.size()));
  while (bench.machine().jamming() && bench.now() < patience) bench.run_clocks(4);
  if (bench.machine().jamming()) throw Unmeasurable("the CPU stops running bus cycles");
}

std::vector<BusCycle> cycles_at(const Bench& bench, Cycle kind, unsigned address) {
  std::vector<BusCycle> found;
  for (const BusCycle& cycle : bench.cycles()) {
    if (cycle.is(kind) && cycle.address == address) found.push_back(cycle);
  }
  if (found.empty())
    throw Unmeasurable("the CPU card cannot run this cycle; is its clock too fast?");
  return found;
}

struct ReadTimes {
  Time set_up = Never;
  Time hold = Never;
  bool came = true;  // or else set_up is only an upper bound
  Span shown{};
};

// The 8080 takes its data as phi2 rises in T3, and lets DBIN fall after that.
ReadTimes time_reads(Bench& bench, const Target& target) {
  const Trace::Aside aside;
  const Trace& data = bench["cpu.d"];
  ReadTimes worst;
  for (const auto& [offset, value] : Patterns) {
    const BusCycle cycle = cycles_at(bench, target.read, target.address_of(offset)).back();
    const Span strobe = nth(bench["cpu.dbin"].pulses(1, cycle.span), 0, "DBIN does not pulse");
    const Time taken = bench["cpu.phi2"].rises({cycle.span.start, strobe.end}).back();
    const unsigned byte = data.before(strobe.end);
    const bool came =
        target.read == Cycle::Input
            ? byte != 0xFF || target.any_byte
            : byte ==
                  (target.any_byte
                       ? bench.machine().peek(static_cast<std::uint16_t>(target.address_of(offset)))
                       : value);
    const Times moves = data.changes({cycle.span.start, strobe.end});
    const Time arrival = !came ? strobe.end : moves.empty() ? cycle.span.start : moves.back();
    const Times later = data.changes({strobe.end, strobe.end + bench.clocks(2)});
    if (!later.empty()) worst.hold = std::min(worst.hold, later.front() - taken);
    if (taken - arrival < worst.set_up) worst = {taken - arrival, worst.hold, came, cycle.span};
  }
  return worst;
}

void check_reads(Bench& bench, const Target& target, Findings& findings) {
  Time margin = -1ns;
  findings.check(
      "read-" + target.name, "datasheet",
      fmt::format("A read of {}: set-up {}, hold {}", target.title, whole_ns(ReadSetUp),
                  whole_ns(ReadHold)),
      [&]() -> Outcome {
        const ReadTimes times = time_reads(bench, target);
        bench.show({"cpu.phi2", "cpu.dbin", "cpu.d"}, times.shown);
        margin = std::min(times.set_up - ReadSetUp, times.hold - ReadHold);
        if (!times.came)
          return {false, "set-up margin below " + signed_ns(margin) +
                             ": the read ends before the byte comes"};
        return {true,
                fmt::format("set-up margin {}; hold margin {}", signed_ns(times.set_up - ReadSetUp),
                            signed_ns(times.hold - ReadHold))};
      },
      target.doubts);
  set_margin(findings.last(), margin);
}

void check_write_pulse(const Bench& bench, const Target& target, const RamSettings& ram,
                       Findings& findings) {
  const Time needed = ram.access_time * 2 / 3;
  Time margin = -1ns;
  findings.check(
      "write-" + target.name, "estimate",
      fmt::format("A write to {}: pulse {}", target.title, whole_ns(needed)),
      [&]() -> Outcome {
        const Span cycle = cycles_at(bench, Cycle::MemoryWrite, target.address).back().span;
        margin = nth(bench["s100.mwrite"].pulses(1, cycle), 0, "MWRITE does not pulse").length() -
                 needed;
        return {true, "margin " + signed_ns(margin) + " at s100.mwrite"};
      },
      "The limit is an estimate, of two thirds of the access time. Check your chips' datasheet.");
  set_margin(findings.last(), margin);
}

// The target's last read and last write, if RDYIN pulses in them.
std::vector<Span> cycles_that_wait(const Bench& bench, const Target& target) {
  const Trace::Aside aside;
  std::map<std::uint8_t, Span> last;
  for (const BusCycle& cycle : bench.cycles()) {
    const bool port = cycle.is(Cycle::Input) || cycle.is(Cycle::Output);
    if (cycle.address == target.address_of(0) && !cycle.starts_instruction() &&
        port == (target.read == Cycle::Input) &&
        !bench["cpu.rdyin"].pulses(0, cycle.span).empty()) {
      last[cycle.status] = cycle.span;
    }
  }
  std::vector<Span> spans;
  spans.reserve(last.size());
  for (const auto& [status, span] : last) spans.push_back(span);
  return spans;
}

// The 8224 takes RDYIN four ninths of a state after its strobe falls, and again in each state. A
// request must be there for the first of those, and may end before any.
void check_ready(const Bench& bench, const Target& target, const std::string& name,
                 const std::string& whose, const std::string& note, Findings& findings) {
  const Time state = bench.clocks(1);
  Time margin = -1ns;
  findings.check(
      name, "datasheet",
      whose + " request for wait states, at the 8224's RDYIN: set-up " + whole_ns(RdyinSetUp),
      [&]() -> Outcome {
        Time asking = Never;
        Time ending = Never;
        for (const Span cycle : cycles_that_wait(bench, target)) {
          const Time taken =
              nth(bench["cpu.ststb_n"].falls(cycle), 0, "no status strobe") + state * 4 / 9;
          const Span request = bench["cpu.rdyin"].pulses(0, cycle).back();
          const std::int64_t waits = std::max<std::int64_t>(1, (request.end - taken) / state + 1);
          asking = std::min(asking, taken - request.start);
          ending = std::min(ending, taken + state * waits - request.end);
        }
        if (asking == Never) throw Unmeasurable("RDYIN does not fall");
        margin = std::min(asking, ending) - RdyinSetUp;
        return {true, fmt::format("margin {} as it begins; {} as it ends",
                                  signed_ns(asking - RdyinSetUp), signed_ns(ending - RdyinSetUp))};
      },
      note);
  set_margin(findings.last(), margin);
}

Description with_patterns_in_rom(Description machine) {
  std::vector<std::uint8_t>& rom = machine.cpu.roms[0];
  rom.assign(RomSize, Nop);
  for (const auto& [offset, value] : Patterns) rom[0x300 + offset] = value;
  return machine;
}

const std::vector<std::string> ReadProbes = {"cpu.d",       "cpu.dbin",  "cpu.phi2",
                                             "s100.mwrite", "cpu.rdyin", "cpu.ststb_n"};

}  // namespace

void check_bus_cycles(const Description& machine, Findings& findings) {
  std::vector<CardWiring> cards = {CardWiring(machine.cpu)};
  for (const VtiSettings& vti : machine.vtis) cards.emplace_back(vti);
  for (const UserCardSettings& card : machine.cards) {
    if (!card.board.empty()) cards.emplace_back(card);
  }
  std::vector<std::string> probes = ReadProbes;
  for (const CardWiring& card : cards) {
    for (const std::string& name : limit_probes(card)) probes.push_back(name);
  }
  Bench bench(with_patterns_in_rom(machine), OwnProgram(), probes);
  const std::vector<Target> targets = targets_of(machine, findings);
  run_cycles(bench, targets);

  for (const Target& target : targets) {
    check_reads(bench, target, findings);
    for (const RamSettings& ram : machine.rams) {
      if (ram.name == target.name) check_write_pulse(bench, target, ram, findings);
    }
    if (target.is_users && !cycles_that_wait(bench, target).empty()) {
      check_ready(bench, target, "ready-" + target.name, target.title + ", and its", target.doubts,
                  findings);
    }
  }
  const Time started = nth(bench.cycles(), 0, "the CPU runs no bus cycle").span.end;
  for (const CardWiring& card : cards) {
    // On a VTI the bus times only the memory. Its access spoils the dots, whatever the margins are.
    const auto counts = [&](const BoardPart& part, Point /*clock*/, Time edge) {
      return edge > started && (card.kind.name != "vti" || part.type->is_memory());
    };
    add_rows(machine, card, measure_margins(bench, card, counts), findings, &bench);
  }
}

void check_wait_states(Description machine, Findings& findings) {
  constexpr int Waits = 2;
  const Time state = periods(1, machine.cpu.clock);
  RamSettings ram;
  ram.size = RomSize;
  ram.wait_states = Waits;
  if (!machine.rams.empty()) ram.ready_line = machine.rams.front().ready_line;
  // So slow that its access time, and not the strobe, decides when the byte comes.
  ram.access_time = state * (Waits + 1);
  machine = cpu_card_of(machine);
  machine.rams = {ram};
  Bench bench(machine, OwnProgram(), ReadProbes);
  const Target target = ram_target(machine, ram);
  run_cycles(bench, {target});

  check_ready(
      bench, target, "ready", "Our RAM card's",
      doubts_about(machine, CardWiring(machine.cpu), {Board::bus_pin(AddressPin)}) +
          "\nThis is on a RAM card of our own, with two wait states. It pulls the ready line as "
          "soon as it has the status byte, so a real card's logic must fit in the margin.",
      findings);

  Time margin = -1ns;
  findings.check(
      "slowest-ram", "", "",
      [&]() -> Outcome {
        const ReadTimes times = time_reads(bench, target);
        bench.show({"cpu.phi2", "cpu.dbin", "cpu.d"}, times.shown);
        if (times.came) margin = times.set_up - ReadSetUp + state;
        return {true, ""};
      },
      target.doubts);
  set_margin(findings.last(), margin);
}

}  // namespace scope88::timing
