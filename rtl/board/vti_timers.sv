// VTI, the analogue parts around rtl/vti/vti.sv. Sections are those of the VTI manual.
module vti_timers (
    input  logic carry_i,
    input  logic frame_trigger_ni,
    output logic frame_reset_o,
    output logic frame_reset_no,
    output logic hblank_o,
    output logic hblank_no,
    output logic dot_clock_o
);
  // Sections 5.2.6 and 6.3: a pulse of about 30 ns ends the frame.
  ttl74123 #(
      .Timing("30ns")
  ) ic34a (
      .a_ni  (frame_trigger_ni),
      .b_i   (1'b1),
      .clr_ni(1'b1),
      .q_o   (frame_reset_o),  // [manual]
      .q_no  (frame_reset_no)  // [datasheet]
  );

  // Sections 6.3 and 6.4: the carry starts horizontal blanking, which stops the dot clock.
  ttl74123 #(
      .Timing("pos")
  ) ic34b (
      .a_ni  (carry_i),
      .b_i   (1'b1),
      .clr_ni(1'b1),
      .q_o   (hblank_o),  // [manual]
      .q_no  (hblank_no)  // [datasheet]
  );
  ttl74124 #(
      .Timing("dot_clock")
  ) ic29a (
      .en_ni(hblank_o),
      .y_o  (dot_clock_o)  // [datasheet]
  );
endmodule
