// VTI, from a byte of video RAM to the ten dots of one sweep of its symbol (sections 6.2 and 7.2).
module vti_symbols #(
    parameter FontFile = ""
) (
    input  logic       latch_clock_i,
    input  logic [7:0] data_i,
    input  logic [3:0] sweep_i,
    output logic [9:0] pattern_o      // [inferred] the next symbol's dots, bit 9 leftmost
);
  logic [7:0] code;   // [manual] IC40: the byte being turned into dots
  logic [6:0] glyph;  // [inferred] IC37: one row of the character, bit 6 leftmost
  logic       left_block, right_block, gap;

  ttl74273 ic40 (
      .clr_ni(1'b1),
      .clk_i (latch_clock_i),  // [manual]
      .d_i   (data_i),
      .q_o   (code)
  );

  mcm6571 #(
      .FontFile(FontFile)
  ) ic37 (
      .a_i (code[6:0]),  // [datasheet] bits 6 5 4 3 2
      .rs_i(sweep_i),    // [datasheet]
      .d_o (glyph)       // [datasheet]
  );

  // Each multiplexer serves one column of blocks, five sweeps to a bit. Its output inverts, which
  // is why a 0 is bright.
  ttl74150 ic38 (
      .e_i     ({1'b1, {5{code[3]}}, {5{code[4]}}, {5{code[5]}}}),
      .g_ni    (1'b0),
      .select_i(sweep_i),
      .w_no    (left_block)  // [datasheet]
  );
  ttl74150 ic39 (
      .e_i     ({1'b1, {5{code[0]}}, {5{code[1]}}, {5{code[2]}}}),
      .g_ni    (1'b0),
      .select_i(sweep_i),
      .w_no    (right_block)  // [datasheet]
  );

  // Bit 7 high selects the character, as section 7.2 and the software have it; section 6.2 says
  // the opposite. Eight multiplexers serve ten dots because the first three are always alike.
  ttl74157 ic33 (
      .select_i(code[7]),  // [datasheet]
      .g_ni    (1'b0),
      .a_i     ({{3{left_block}}, right_block}),
      .b_i     ({1'b0, glyph[6:4]}),
      .y_o     ({gap, pattern_o[6:4]})
  );
  ttl74157 ic36 (
      .select_i(code[7]),  // [datasheet]
      .g_ni    (1'b0),
      .a_i     ({4{right_block}}),
      .b_i     (glyph[3:0]),
      .y_o     (pattern_o[3:0])
  );
  assign pattern_o[9:7] = {3{gap}};
endmodule
