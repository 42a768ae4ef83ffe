// Every harness starts here. Registers and RAMs hold anything at power-on, so
// nothing is claimed until rst has been high for one cycle. It may rise again at any time.
reg was_reset = 0;
always @(posedge clk) was_reset <= 1;
always @* assume (was_reset || rst);
