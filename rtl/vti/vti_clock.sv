// VTI, the one part that the bus clock times. Sections are those of the VTI manual.
module vti_clock (
    input  logic       clock_i,
    output logic [3:0] prescale_o  // [inferred] IC1: 8 to 15, then 0
);
  logic prescale_carry_unused;

  // Section 6.3: divide by 9. QD is low for one clock in nine, which reloads 8.
  ttl74161 ic1 (
      .clr_ni (1'b1),
      .clk_i  (clock_i),  // [manual]
      .d_i    (4'd8),
      .enp_i  (1'b1),
      .load_ni(prescale_o[3]),
      .ent_i  (1'b1),
      .q_o    (prescale_o),  // [datasheet]
      .rco_o  (prescale_carry_unused)
  );
endmodule
