// On a video card so small that its faults are simulated in a moment.
#include "sysc/checks/diagnosis/coverage.hpp"
#include "sysc/checks/diagnosis/diagnosis.hpp"
#include "sysc/repair/diagnosis/conclusion.hpp"
#include "tb/support/mangling.hpp"

namespace scope88::test {
namespace {

using namespace diagnosis;

// A counter on the bus clock. IC15-13 is where our own board has another net.
Description small_machine() {
  setenv("XDG_CACHE_HOME", scratch("cache").c_str(), 1);
  Description machine;
  VtiSettings& vti = machine.vtis.emplace_back();
  vti.base = 0;
  vti.key_interrupt = InterruptLine::None;
  vti.board = write_scratch("small.toml", R"(format = 1
[parts]
ic15 = "74393"
ic37 = "MCM6571A"
[connectors]
keyboard = 9
[nets]
carry = "s100.49 ic15.1"
sweep0 = "ic15.3"
sweep1 = { pins = "ic15.4", evidence = "traced" }
sweep2 = "ic15.5"
sweep3 = "ic15.6 ic15.13"
sync_n = "ic15.11"
video = "ic15.10"
grounded = "gnd ic15.2 ic15.12"
)");
  return machine;
}

}  // namespace

TEST_CASE("A pin that a user's board file moves or vouches for is trusted") {
  const MachineMap map(small_machine(), false);
  CHECK(map.find("IC15-13").place.trusted);
  CHECK(map.find("IC15-4").place.trusted);
  CHECK(!map.find("IC15-3").place.trusted);

  const Casebook book(map, nullptr);
  for (const auto& [reading, good_fits] : {std::pair{"IC15-3=low", true}, {"IC15-13=low", false}}) {
    Inference inference(book);
    inference.take(Clue::parse(reading, map));
    CHECK(conclude(inference).good_board_fits == good_fits);
  }
}

TEST_CASE("A damaged cache of simulations is made again") {
  const MachineMap map(small_machine(), false);
  const std::string sound = packed(Casebook(map, nullptr).of(Vti));
  const std::string file = std::filesystem::directory_iterator(scratch("cache/scope88"))->path();
  std::string bytes = contents_of(file);
  bytes[bytes.size() / 2] ^= 0x10;
  write_scratch("cache/scope88/" + std::filesystem::path(file).filename().string(), bytes);
  bool simulated = false;
  CHECK(packed(Casebook(map, [&](double) { simulated = true; }).of(Vti)) == sound);
  CHECK(simulated);
}

TEST_CASE("A damaged reading is taken or refused, and nothing worse") {
  const MachineMap map(small_machine());
  unsigned refused = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    constexpr std::array Readings = {"IC15 pin 3=7,34 kHz", "cpu.-5v=-4.9V", "s100.a[3]=sig:7F7F",
                                     "screen=no-sync", "s100.a15@reset=low"};
    Dice dice(seed);
    try {
      const Clue clue = Clue::parse(damaged(Readings.at(seed % Readings.size()), dice), map);
      CHECK(std::isfinite(clue.value));
    } catch (const InputError&) {
      ++refused;
    }
  }
  CHECK((refused > 200 && refused < 400));
}

TEST_CASE("The first release's classes still lead to a fault") {
  const Dictionary dictionary(small_machine(), nullptr);
  const FaultList& list = dictionary.list;
  // The second output of a binary counter has a quarter of its clock.
  const std::size_t net = list.net_of[list.find("IC15-4")];
  CHECK(dictionary.entries[0].usual.nets.at(net).frequency == Approx(1'843'200 / 4).epsilon(0.001));
  CHECK(simulate_fault(dictionary.machine, list, {list.find("IC15-3"), Fault::Open}, {})
            .nets.at(net)
            .kind == Activity::Toggling);
  CHECK(simulate_fault(dictionary.machine, list, {list.find("IC15-1"), Fault::Open}, {})
            .nets.at(net)
            .kind == Activity::Low);

  Diagnosis diagnosis(dictionary);
  CHECK(diagnosis.next_probe());
  CHECK_THAT(diagnosis.good_reading(list.find("IC15-4")), Catch::Contains("460.8"));
  for (const char* reading : {"IC15-13=115.2kHz", "IC15-4=high"})
    diagnosis.take(Observation::parse(reading, list));
  CHECK(list.named(list.candidates[diagnosis.suspects().at(0).candidate]).text() == "vti.ic15.4=1");
}

}  // namespace scope88::test
