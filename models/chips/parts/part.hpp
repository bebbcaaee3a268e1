// A kind of part: its pinout, function and delays. It knows nothing about any board.
//
// Each signal pin has a bit in a Word, chosen by the part so that a bus's bits are neighbours.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "models/base/delays.hpp"
#include "models/base/lines.hpp"
#include "models/base/time.hpp"
#include "models/base/volts.hpp"

namespace scope88 {

enum class PinKind {
  Input,
  Output,  // a totem pole, which always drives
  OpenCollector,
  ThreeState,
  Bidirectional,
  Passive,   // of a resistor, capacitor or diode
  Contact,   // of a socket for a cable
  Analogue,  // has no logic level, and is not computed
  Ground,
  Supply,
  Unused,
};

struct PartPin {
  PinKind kind = PinKind::Unused;
  std::string name = "NC";
  int bit = -1;                      // of the pins that the part reads or drives
  const Swing* swing = &swing::Ttl;  // null if its low and high are no fixed voltages

  [[nodiscard]] bool reads() const {
    return kind == PinKind::Input || kind == PinKind::Bidirectional;
  }
  [[nodiscard]] bool drives() const {
    return kind >= PinKind::Output && kind <= PinKind::Bidirectional;
  }
  [[nodiscard]] bool has_level() const { return kind <= PinKind::Contact; }
  // In a package of several, its name starts with its section's number. This counts from 0.
  [[nodiscard]] std::size_t section() const {
    return name[0] >= '1' && name[0] <= '9' ? static_cast<std::size_t>(name[0] - '1') : 0;
  }
};

// The pins that a part pulls each way. The rest float.
struct PinDrive {
  Word low = 0;
  Word high = 0;

  static constexpr PinDrive to(Word pins, Word levels) { return {pins & ~levels, pins & levels}; }
};

struct Delay {
  Time typical{};
  Time max{};

  [[nodiscard]] Time with(Delays delays) const { return delays == Delays::Max ? max : typical; }
  [[nodiscard]] Time in_force(Delays delays) const {
    return delays == Delays::None ? Time::zero() : with(delays);
  }
};

// How long outputs take to follow inputs. Where several paths apply, the first counts.
struct Path {
  Word from;
  Word to;
  Delay rise;
  Delay fall;
  Delay release = rise;  // to floating
  // A memory's access time, which runs from when the inputs moved even if the outputs were off.
  bool access = false;
};

// A time that a chip needs of its inputs, measured from an edge of one of them.
struct Limit {
  enum Kind {
    SetUp,  // `pins` are steady for this long before the edge
    Hold,   // and for this long after it
    Pulse,  // the edge ends a pulse of at least this length
    Period,
  };
  enum Edge { Fall, Rise };

  Kind kind;
  const char* name;
  Word pins;
  Lines clock;
  Edge edge;
  Time least;
  PinDrive when = {};  // it counts only if other inputs are low, and high, just before the edge
};

// The width of a one-shot or the rate of an oscillator, which parts outside the chip decide.
struct Timing {
  Time width{};
  Frequency rate{};
  std::string trimmer = {};  // the setting that turns it, if one does
};

// What a chip sees and does. The engine keeps one for each.
struct ChipPins {
  Word in = 0;
  Word moved = 0;  // of those listened to, since the last update; 0 while power comes up
  PinDrive out;
  Word listen = ~Word{0};  // a chip takes out the inputs that cannot matter for now
  Word rises_only = 0;     // clocks whose fall it need not hear
  Word falls_only = 0;
  Word needed = ~Word{0};        // outputs that something reads
  Time wake = Never;             // when it wants an update although no input has moved
  Delays delays = Delays::None;  // that its outputs have
  bool powered = false;          // until then, inputs that are still settling leave no trace

  [[nodiscard]] bool high(Lines pin) const { return pin.high_in(in); }
  [[nodiscard]] bool rose(Lines pin) const { return pin.high_in(moved & in); }
  [[nodiscard]] bool fell(Lines pin) const { return pin.high_in(moved & ~in); }
};

// A part that has state.
class Chip {
 public:
  virtual ~Chip() = default;
  [[nodiscard]] virtual std::unique_ptr<Chip> copy() const = 0;
  virtual void update(ChipPins& pins, Time now) = 0;
  // An empty socket reads nothing.
  [[nodiscard]] virtual bool absent() const { return false; }
  // A RAM's contents.
  virtual std::vector<std::uint8_t>* cells() { return nullptr; }
  // For each one-shot or oscillator in the package, counted from 0.
  virtual void set_timing(std::size_t /*section*/, const Timing& /*timing*/) {}
};

template <typename Self>
class CopyableChip : public Chip {
 public:
  [[nodiscard]] std::unique_ptr<Chip> copy() const final {
    return std::make_unique<Self>(static_cast<const Self&>(*this));
  }
};

// A ROM's contents. Copies of the chip share them.
using Cells = std::shared_ptr<const std::vector<std::uint8_t>>;

// What a chip takes from its board other than through logic pins.
struct ChipSetup {
  Frequency crystal = hertz(1);
  Cells cells = {};      // a ROM's; none if its socket is empty
  Word starts_high = 0;  // flip-flop outputs that power up set
};

// A part without state that has too many inputs for a table.
template <void (*Update)(ChipPins&)>
class Stateless final : public CopyableChip<Stateless<Update>> {
 public:
  static std::unique_ptr<Chip> make(const ChipSetup& /*setup*/) {
    return std::make_unique<Stateless>();
  }
  void update(ChipPins& pins, Time /*now*/) override { Update(pins); }
};

struct PartType {
  enum class Nature {
    Logic,
    Rom,
    CharacterRom,
    OneShot,
    Oscillator,
    Resistor,
    Capacitor,
    Diode,
    Inert
  };

  // A TTL package, with ground and +5 V at its corners unless supplies() says otherwise.
  PartType(std::string part_name, int pin_count);

  // `names` has a word for each pin, or one word that is numbered from 0.
  void add(PinKind kind, Lines bits, const std::string& names, const std::vector<int>& numbers);
  void add(PinKind kind, const std::string& names, const std::vector<int>& numbers);
  void supplies(const std::vector<std::pair<int, const char*>>& named);
  void set_swing(Word bits, const Swing* swing);

  [[nodiscard]] int pin_count() const { return static_cast<int>(pins.size()); }
  [[nodiscard]] const PartPin& pin(int number) const {
    return pins.at(static_cast<std::size_t>(number - 1));
  }
  [[nodiscard]] Word inputs() const;
  [[nodiscard]] Word outputs() const;
  [[nodiscard]] bool is_memory() const;
  // The inputs from which a path leads to any of `outputs`.
  [[nodiscard]] Word inputs_reaching(Word outputs) const;

  std::string name;
  std::vector<std::string> aliases;
  Nature nature = Nature::Logic;
  std::vector<PartPin> pins;
  std::vector<Path> paths;
  std::vector<Limit> limits;
  bool delays_estimated = false;  // some could not be checked against a datasheet
  bool maxima_published = false;  // but the longest were
  bool limits_estimated = false;
  bool numbered = true;            // or else we lack its pinout, and its pins go by their names
  std::size_t timed_sections = 0;  // one-shots or oscillators
  std::size_t size = 0;            // of a ROM, in bytes
  Word pulled_low = 0;             // inputs that read low when nothing drives them

  // One of these two. A function's inputs are the lowest bits, and it has at most 16 pins.
  std::function<PinDrive(Word)> function;
  std::function<std::unique_ptr<Chip>(const ChipSetup&)> make;
};

// A package of like gates. Each row is a gate's input pins and then its output pin. `rule` is given
// how many of its inputs are high, and how many it has.
using GateRule = bool (*)(int high, int count);
PartType gates(std::string name, GateRule rule, const std::vector<std::vector<int>>& rows,
               Delay rise, Delay fall, PinKind output = PinKind::Output, int pin_count = 14);

namespace gate {
constexpr bool and_rule(int high, int count) { return high == count; }
constexpr bool nand_rule(int high, int count) { return high != count; }
constexpr bool or_rule(int high, int /*count*/) { return high != 0; }
constexpr bool nor_rule(int high, int /*count*/) { return high == 0; }
constexpr bool xor_rule(int high, int /*count*/) { return high % 2 != 0; }
}  // namespace gate

}  // namespace scope88
