// VTI, everything timed from IC1: sync, the sweep and line counters, vertical blanking.
// Sections are those of the VTI manual. We have no schematic, so a connection is inferred
// unless it is marked. scripts/vti_netlist.py says what the marks mean.
module vti_sweep (
    /* verilator lint_off UNUSEDSIGNAL */
    input  logic [3:0] prescale_i,       // only QD comes here
    /* verilator lint_on UNUSEDSIGNAL */
    input  logic       divide_14_i,      // JMP1
    input  logic       frame_reset_i,    // [manual] IC34-13: the short pulse that ends a frame
    input  logic       frame_reset_ni,   // [inferred] IC34-4: the pulse that ends a frame, inverted
    output logic       carry_o,          // [manual] high for the last 9 clocks of each sweep
    output logic       frame_trigger_no, // [inferred] a spike that fires IC34, seen only with delays
    output logic [3:0] sweep_o,          // [manual] sweep within a line of symbols, 0 to 14
    output logic [3:0] line_o,           // [manual] line of symbols, 0 to 15
    output logic       vblank_o,         // [manual] high for the 37 blanked sweeps
    output logic       sync_no           // [manual] composite sync
);
  // Some of these outputs lead nowhere on the card, but a probe can reach them.
  /* verilator lint_off UNUSEDSIGNAL */
  logic [3:0] slot;           // [manual] IC2: 3 to 15, or 2 to 15 when dividing by 14. Section 5.2.5's IC2-11 is a 74LS138 of an older board
  logic [7:0] decode_n;       // [inferred] IC12: a low for each half line of vertical blanking
  logic       sweep_reset;    // [inferred] high for the slot after the 15th sweep
  logic [8:0] frame_sweep;    // for waveforms: the counters as one number, 0 at the first visible sweep
  /* verilator lint_on UNUSEDSIGNAL */
  logic       hsync;          // [manual] horizontal sync
  logic       vsync_n;        // [manual] vertical sync, before it is serrated
  logic       sweep_reset_n;  // [inferred] low for the slot after the 15th sweep; clocks the line counter
  logic       vblank_n;       // [inferred] enables the vertical decoder
  logic       not_sync_slot_n;  // [inferred] section 5.2.5's IC3-13 is a 74LS138 of an older board, not this pin
  logic       jmp1_preload, jmp1_odd, carry_n, not_sync_slot, serrated_vsync;
  logic       fifteen_n, sweep_clear, upper_half, last_line;

  // No part of the card makes this. It is a track for waveforms and triggers.
  assign frame_sweep = (vblank_o ? 9'd240 : 9'd0) + 9'd15 * 9'(line_o) + 9'(sweep_o);

  // The two poles of JMP1.
  assign jmp1_preload = divide_14_i ? 1'b0 : 1'b1;  // jumper JMP1A, moved by divide=14
  assign jmp1_odd = divide_14_i ? slot[0] : 1'b0;   // jumper JMP1B, moved by divide=14

  // Section 6.3: divide by 13 or 14. The carry lasts 4.5 us (5.2.6), so IC2 must be clocked by
  // IC1, not merely enabled by it. The manual's preload of 3 gives 13; JMP1 makes it 2 for 14.
  ttl74161 ic2 (
      .clr_ni (1'b1),
      .clk_i  (prescale_i[3]),           // [datasheet]
      .d_i    ({3'b001, jmp1_preload}),  // [manual] bits 3 2 1
      .enp_i  (1'b1),
      .load_ni(carry_n),                 // [manual]
      .ent_i  (1'b1),
      .q_o    (slot),                    // [manual]
      .rco_o  (carry_o)                  // [manual]
  );
  ttl74132 ic5a (
      .a_i (carry_o),
      .b_i (1'b1),
      .y_no(carry_n)
  );

  // Section 6.3: sync is the preloaded state, the only one below 4. Dividing by 14 there are two,
  // and a second pole of JMP1 brings in QA to keep the pulse one slot wide.
  ttl7402 ic3d (
      .a_i (slot[2]),
      .b_i (jmp1_odd),
      .y_no(not_sync_slot_n)
  );
  ttl74132 ic42b (
      .a_i (not_sync_slot_n),
      .b_i (1'b1),
      .y_no(not_sync_slot)
  );
  ttl7402 ic3a (
      .a_i (not_sync_slot),
      .b_i (slot[3]),
      .y_no(hsync)
  );

  // Sections 5.2.6 and 6.3: the sweep counter, cleared on reaching 15.
  ttl74393 ic15a (
      .clk_ni(carry_o),      // [manual]
      .clr_i (sweep_clear),  // [manual]
      .q_o   (sweep_o)       // [manual]
  );
  ttl7420 ic14a (
      .a_i (sweep_o),
      .y_no(fifteen_n)
  );
  // A bare decode would clear itself at once. This holds it for the 4.5 us of section 5.2.6.
  ttl7474 ic4a (
      .clr_ni(1'b1),
      .d_i   (1'b0),
      .clk_i (prescale_i[3]),
      .pre_ni(fifteen_n),
      .q_o   (sweep_reset),
      .q_no  (sweep_reset_n)
  );
  ttl74132 ic5b (
      .a_i (sweep_reset_n),
      .b_i (frame_reset_ni),
      .y_no(sweep_clear)
  );

  // Sections 6.3 and 6.4: the line counter, clocked by the sweep counter's reset.
  ttl74393 ic15b (
      .clk_ni(sweep_reset_n),  // [manual]
      .clr_i (frame_reset_i),  // [manual]
      .q_o   (line_o)          // [manual]
  );

  // Section 6.3: the line counter's wrap from 15 to 0 starts vertical blanking.
  ttl74132 ic5c (
      .a_i (line_o[3]),
      .b_i (1'b1),
      .y_no(upper_half)
  );
  // A card may power up anywhere in a frame. This one starts with blanking, so sync comes soon.
  ttl7474 #(
      .PowerOn(1'b1)
  ) ic4b (
      .clr_ni(frame_reset_ni),
      .d_i   (1'b1),
      .clk_i (upper_half),
      .pre_ni(1'b1),
      .q_o   (vblank_o),
      .q_no  (vblank_n)
  );

  // Section 6.3: each output is half a line of the blanking interval, of 8 sweeps or of 7.
  ttl74138 ic12 (
      .select_i({line_o[1:0], sweep_o[3]}),
      .g2a_ni  (vblank_n),
      .g2b_ni  (vblank_n),
      .g1_i    (1'b1),
      .y_no    (decode_n)  // [manual] bits 3 1
  );
  assign vsync_n = decode_n[1];

  // The frame ends at line 2, sweep 7. The next output of IC12 would come a sweep late, at 38.
  ttl74132 ic5d (
      .a_i (decode_n[4]),
      .b_i (1'b1),
      .y_no(last_line)
  );
  ttl7420 ic14b (
      .a_i ({last_line, sweep_o[2:0]}),
      .y_no(frame_trigger_no)
  );

  // Section 6.3: the carry interrupts vertical sync, so every sweep still starts on a falling edge.
  ttl7402 ic3b (
      .a_i (vsync_n),
      .b_i (carry_o),
      .y_no(serrated_vsync)
  );
  ttl7402 ic3c (
      .a_i (hsync),
      .b_i (serrated_vsync),
      .y_no(sync_no)
  );
endmodule
