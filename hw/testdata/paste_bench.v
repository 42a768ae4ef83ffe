// Pastes the bytes of keys.txt into the loader at four clocks a bit, waiting for
// the board to rest after each Ctrl-D, and writes what it answers to screen.txt.
module paste_bench;
  reg clk = 1'b0, rst = 1'b1, rx = 1'b1;
  wire tx, waiting;
  bfcpu chip (.clk(clk), .rst(rst), .uart_rx(rx), .uart_tx(tx), .waiting(waiting));
  always #1 clk = ~clk;

  localparam integer BIT = 8;
  integer keys, screen, key, i, j;
  reg [9:0] frame;
  reg [7:0] heard;

  initial begin
    keys = $fopen("keys.txt", "rb");
    screen = $fopen("screen.txt", "wb");
    #2 rst = 1'b0;
    for (key = $fgetc(keys); key >= 0; key = $fgetc(keys)) begin
      frame = {1'b1, key[7:0], 1'b0};
      for (i = 0; i < 10; i = i + 1) #BIT rx = frame[i];
      if (key == 4) #(200 * 10 * BIT) wait (waiting);
    end
    $fclose(screen);
    $finish;
  end

  always @(negedge tx) begin
    #(BIT / 2);
    for (j = 0; j < 8; j = j + 1) #BIT heard[j] = tx;
    $fwrite(screen, "%c", heard);
  end

  initial #1000000 $finish;
endmodule
