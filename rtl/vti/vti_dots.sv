// VTI, everything timed from the dot clock: the dot counter, the shift register and the video gate.
// Sections are those of the VTI manual. Everything here moves on the dot clock's falling edge.
module vti_dots (
    input  logic       dot_clock_i,    // [manual] IC29: stops during horizontal blanking; that it rests high is inferred
    input  logic       hblank_ni,      // [inferred] IC34-12: the POS one-shot, inverted
    input  logic       dot_blank_ni,
    input  logic       picture_i,
    input  logic [9:0] pattern_i,
    output logic       eoc_o,          // [manual] end of character: high for every tenth dot
    output logic       latch_clock_o,  // [manual] a pulse while a dot pulse and EOC coincide; that it is low is inferred
    output logic       video_o         // [manual] 1 is a bright dot; pulled up
);
  // Some of these outputs lead nowhere on the card, but a probe can reach them.
  /* verilator lint_off UNUSEDSIGNAL */
  logic [3:0] dot;        // [inferred] IC13: 0, 1, then 8 to 15
  /* verilator lint_on UNUSEDSIGNAL */
  logic       shift_out;  // [manual] IC35's output, before blanking
  logic       dot_clock_n, eoc_n, dot_below_8, dot_load_n, spare_unused;
  logic       dot_clock_late;  // pulled up
  logic [2:0] video_drive;

  ttl7400 ic30a (
      .a_i (dot_clock_i),
      .b_i (1'b1),
      .y_no(dot_clock_n)
  );

  // Sections 6.2 and 6.4: a carry every tenth dot, the first of them ten dots after the clear.
  // A cycle of ten that holds both 0 and 15 has to skip, so state 1 loads 8.
  ttl74161 ic13 (
      .clr_ni (hblank_ni),
      .clk_i  (dot_clock_n),  // [datasheet]
      .d_i    (4'd8),
      .enp_i  (1'b1),
      .load_ni(dot_load_n),
      .ent_i  (1'b1),
      .q_o    (dot),  // [datasheet]
      .rco_o  (eoc_o)  // [manual]
  );
  ttl74132 ic42c (
      .a_i (dot[3]),
      .b_i (1'b1),
      .y_no(dot_below_8)
  );
  ttl74132 ic42d (
      .a_i (dot_below_8),
      .b_i (dot[0]),
      .y_no(dot_load_n)
  );

  // EOC comes up to 50 ns after the dot clock falls. Without this buffer's delay it would still be
  // high for the next dot pulse, and IC35 would get its mode too late.
  ttl7407 ic31e (
      .a_i(dot_clock_i),
      .y_o(dot_clock_late)
  );

  // Sections 6.2 and 6.4: EOC, gated through IC30, loads the latch and the shift register.
  ttl7400 ic30b (
      .a_i (dot_clock_late),
      .b_i (eoc_o),
      .y_no(latch_clock_o)
  );
  ttl7400 ic30c (
      .a_i (eoc_o),
      .b_i (1'b1),
      .y_no(eoc_n)
  );
  n8274 ic35 (
      .clk_ni(dot_clock_late),
      .s0_i  (eoc_n),
      .s1_i  (1'b1),
      .d_i   (pattern_i),
      .q_o   (shift_out)
  );

  // Three open collectors on one net: any of them darkens the dot.
  ttl7407 ic31a (
      .a_i(shift_out),
      .y_o(video_drive[0])  // on video_o
  );
  ttl7407 ic31b (
      .a_i(dot_blank_ni),
      .y_o(video_drive[1])  // on video_o
  );
  ttl7407 ic31c (
      .a_i(picture_i),
      .y_o(video_drive[2])  // on video_o
  );
  assign video_o = &video_drive;

  // Our wiring has no use for this one.
  ttl7407 ic31f (
      .a_i(1'b1),
      .y_o(spare_unused)
  );
endmodule
