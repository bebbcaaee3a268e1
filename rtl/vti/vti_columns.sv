// VTI, everything timed from the end of each character: the symbol counter and blanking.
// Sections are those of the VTI manual.
module vti_columns (
    input  logic       eoc_i,
    input  logic       latch_clock_i,
    input  logic       hblank_i,       // [manual] IC34-5: the POS one-shot
    input  logic       hblank_ni,
    input  logic       vblank_i,
    input  logic       columns_64_i,   // the option jumper
    output logic [5:0] symbol_o,       // [manual] symbol within a sweep
    output logic       dot_blank_no,
    output logic       picture_o
);
  // This leads nowhere on the card, but a probe can reach it.
  /* verilator lint_off UNUSEDSIGNAL */
  logic dot_blank;   // [manual] high outside the 32 or 64 symbols
  /* verilator lint_on UNUSEDSIGNAL */
  logic symbol_msb;  // [manual] high once the last symbol has been addressed
  logic symbol_64, symbol_128_unused, blank_next, blank_next_n_unused;

  // Section 5.2.6: the symbol counter. Section b holds the low bits.
  ttl74393 ic16b (
      .clk_ni(eoc_i),         // [manual]
      .clr_i (hblank_i),      // [manual]
      .q_o   (symbol_o[3:0])  // [manual]
  );
  ttl74393 ic16a (
      .clk_ni(symbol_o[3]),                                   // [manual]
      .clr_i (hblank_i),                                      // [manual]
      .q_o   ({symbol_128_unused, symbol_64, symbol_o[5:4]})  // [manual] bits 2 1 0
  );
  assign symbol_msb = !columns_64_i ? symbol_o[5] : symbol_64;  // jumper MSB, moved by columns=32

  // Section 6.4: blanking follows the counter's MSB two symbols late, as the dots do.
  ttl7474 ic32a (
      .clr_ni(1'b1),
      .d_i   (symbol_msb),  // [manual]
      .clk_i (latch_clock_i),
      .pre_ni(hblank_ni),   // [manual]
      .q_o   (blank_next),  // [manual]
      .q_no  (blank_next_n_unused)
  );
  ttl7474 ic32b (
      .clr_ni(1'b1),
      .d_i   (blank_next),
      .clk_i (latch_clock_i),
      .pre_ni(hblank_ni),
      .q_o   (dot_blank),    // [datasheet]
      .q_no  (dot_blank_no)  // [manual]
  );

  // Grounding IC12's enables leaves the picture lit (5.2.6), so blanking cannot come from that net.
  ttl7400 ic30d (
      .a_i (vblank_i),
      .b_i (1'b1),
      .y_no(picture_o)
  );
endmodule
