// The 8080 in its socket: carries levels between the CPU card's nets and the kernel-free core.
#pragma once

#include "models/chips/i8080.hpp"
#include "sysc/bus/net.hpp"
#include "sysc/cards/cpu/cpu_nets.hpp"
#include "sysc/cards/cpu/i8080_tracks.hpp"

namespace scope88 {

class I8080Module : public sc_core::sc_module {
 public:
  I8080Module(const sc_core::sc_module_name& name, Net& nets);

  I8080Tracks& tracks() { return tracks_; }

  // At the fast pace the 8224 calls these, in place of a delta cycle on the clock nets.
  // They give the nets that moved.
  Word phi1_rises() {
    // Only these three pins move on phi1, and seldom.
    const auto strobes = [&out = core_.pins()] { return out.wr_n + 2 * out.wait + 4 * out.hlda; };
    const int before = strobes();
    core_.phi1_rises();
    if (tracks_.probed()) tracks_.after_phi1(core_);
    return strobes() != before ? drive_pins() : 0;
  }
  Word phi2_rises() {
    const std::uint8_t data = cpu_net::Data.byte_in(nets_.levels());
    core_.phi2_rises(data);
    if (tracks_.probed()) tracks_.after_phi2(core_, data);
    return drive_pins();
  }
  void phi2_falls() {
    using namespace cpu_net;
    const Word in = nets_.levels();
    core_.phi2_falls({Ready.high_in(in), Int.high_in(in), Hold.high_in(in), Reset.high_in(in)});
  }

 private:
  void on_clock();
  Word drive_pins() {
    using namespace cpu_net;
    const I8080::Outputs& out = core_.pins();
    return drive_inside(pins_,
                        Address.high_if(out.address_driven) | Data.high_if(out.data_driven) |
                            mask_of(Sync, Dbin, WrN, Wait, Hlda, Inte),
                        Address.at(out.address) | Data.at(out.data) | Sync.high_if(out.sync) |
                            Dbin.high_if(out.dbin) | WrN.high_if(out.wr_n) |
                            Wait.high_if(out.wait) | Hlda.high_if(out.hlda) |
                            Inte.high_if(out.inte));
  }

  Net& nets_;
  Net::Driver pins_;
  I8080 core_;
  I8080Tracks tracks_;
  Process process_{[this] { on_clock(); }};
};

}  // namespace scope88
