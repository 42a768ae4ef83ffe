package rtl_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/hdlcheck"
	"bfcpu/internal/testing/testenv"
	"bfcpu/rtl"
)

func verilog(t *testing.T, describe func(m *rtl.Module)) string {
	t.Helper()
	design, err := rtl.Build(describe)
	require.NoError(t, err)
	var text strings.Builder
	require.NoError(t, design.WriteVerilog(&text))
	return text.String()
}

func skid(m *rtl.Module, width int) (in, out rtl.Stream) {
	m.Define("skid", "Cuts the ready path.")
	in, out = m.Sink("in", width), m.Source("out", width)
	full, parked := m.Reg("full", 1).Reset(0).Doc("A word is parked."), m.Reg("parked", width)
	m.Drive(in.Ready, full.Not())
	m.Drive(out.Valid, full.Or(in.Valid))
	m.Drive(out.Data, rtl.Mux(full, parked, in.Data))
	m.Next(full, out.Valid.And(out.Ready.Not()))
	m.Next(parked, out.Data)
	return in, out
}

func TestVerilogReadsAsWritten(t *testing.T) {
	require.Contains(t, verilog(t, func(m *rtl.Module) { skid(m, 8) }), `
// Cuts the ready path.
//
// Source: rtl/verilog_test.go
module skid (
  input  wire       clk,
  input  wire       rst,
  input  wire       in_valid,
  output wire       in_ready,
  input  wire [7:0] in_data,
  output wire       out_valid,
  input  wire       out_ready,
  output wire [7:0] out_data
);
  reg       full; // A word is parked.
  reg [7:0] parked;
  assign in_ready  = ~full;
  assign out_valid = full | in_valid;
  assign out_data  = full ? parked : in_data;

  initial full   = 1'b0;
  initial parked = 8'd0;

  always @(posedge clk) begin
    full   <= out_valid & ~out_ready;
    parked <= out_data;
    if (rst) full <= 1'b0;
  end
endmodule
`)
}

// sampler uses what is awkward to print: twins, a slice of a sum, spare bits,
// an enumeration, a memory, and comments that try to be more than comments.
func sampler(m *rtl.Module) {
	m.Define("sampler", "verilator lint_off WIDTH\nends in a backslash \\")
	stream := m.Sink("in", 8)
	for _, name := range []string{"first", "second"} {
		in, out := skid(m.Child(name), 8)
		m.Connect(in, stream)
		stream = out
	}
	in, out := skid(m.Child("narrow"), 4)
	m.Connect(in, rtl.Stream{Valid: stream.Valid, Ready: stream.Ready, Data: stream.Data.Plus(9).Slice(5, 2)})
	m.Drive(out.Ready, rtl.Bool(true))

	state := m.Reg("state", 2).Enum("", "idle", "busy").Reset(0)
	m.Switch(state).Case(0, func() { m.NextIf(out.Valid, state, state.Const(1)) }).Case(1, func() { m.Set(state, 0) })
	rom := m.Memory("rom", 8, 16).Init([]uint64{1, 2}, func(int) string { return "one\nline; synopsys translate_off" })
	m.Expose(rom.Read("word", out.Data, state.Is(1)))
}

func TestVerilogKeepsModulesAndNames(t *testing.T) {
	text := verilog(t, sampler)
	for _, want := range []string{
		"  skid first (", "  skid second (", "  skid_2 narrow (", "localparam [1:0] BUSY = 2'd1;",
		"// - verilator lint_off", `// ends in a backslash \.`, "rom[1] = 8'h02; // one?line",
	} {
		require.Contains(t, text, want)
	}
	require.Equal(t, 1, strings.Count(text, "module skid ("))
	for range 20 {
		require.Equal(t, text, verilog(t, sampler))
	}
}

func TestLineDirectivesKeepTheLineNumbers(t *testing.T) {
	directives := 0
	for i, line := range strings.Split(verilog(t, sampler), "\n") {
		if fields := strings.Fields(line); len(fields) > 0 && fields[0] == "`line" {
			require.Equal(t, strconv.Itoa(i+2), fields[1])
			directives++
		}
	}
	require.Equal(t, 3, directives)
}

// awkward has names that some tool has a use for, and a register whose first value is a localparam.
func awkward(m *rtl.Module) {
	m.Define("float", "")
	child := m.Child("double")
	child.Define("double_2", "")
	in := child.Input("double_2", 1)
	state := child.Expose(child.Reg("register", 1).Enum("", "off", "on").Reset(1))
	child.Next(state, in)
	m.Drive(in, m.Input("switch", 1))
	rom := m.Memory("i", 1, 3000).Init([]uint64{1}, nil)
	m.Expose(rom.Read("register", m.Input("j", 12), state))
}

func TestEveryToolAcceptsTheVerilog(t *testing.T) {
	for name, describe := range map[string]func(*rtl.Module){"sampler": sampler, "awkward": awkward} {
		t.Run(name, func(t *testing.T) { hdlcheck.All(t, verilog(t, describe)) })
	}
}

// bigROM is longer than any loop that Quartus will unroll, and ends in the middle of an inner loop.
func bigROM(m *rtl.Module) {
	addr := m.Input("addr", 13)
	m.Expose(m.Memory("rom", 8, 6000).Init([]uint64{7, 8, 9}, nil).Read("word", addr, rtl.Bool(true)))
	ram := m.Memory("ram", 8, 6000)
	ram.Write(addr, addr.Slice(7, 0), rtl.Bool(true))
	m.Expose(ram.Read("stored", addr, rtl.Bool(true)))
}

// No Quartus is at hand, so this reads the file as it does: with no macros, and obeying translate_off.
func TestSynthesisSeesAWholeROMAndNoLongLoop(t *testing.T) {
	seen := regexp.MustCompile(`(?s)// synthesis translate_off.*?translate_on`).ReplaceAllString(verilog(t, bigROM), "")
	require.Equal(t, 2, strings.Count(seen, "  for ("), "outside Yosys's generate loop")
	const bench = `
module bench;
  wire [7:0] word, stored;
  top dut (.clk(1'b0), .addr(13'd0), .word(word), .stored(stored));
  integer n, sum = 0;
  initial begin
    #1 for (n = 0; n < 6000; n = n + 1) sum = sum + dut.rom[n];
    $display("sum %0d, word %h, ram %h", sum, word, dut.ram[0]);
  end
endmodule`
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "rom.v"), []byte(seen+bench), 0o600))
	run := func(tool string, args ...string) string {
		cmd := exec.Command(testenv.Tool(t, tool), args...)
		cmd.Dir = dir
		out, err := cmd.CombinedOutput()
		require.NoError(t, err, "%s", out)
		return string(out)
	}
	run("iverilog", "-g2005", "rom.v")
	require.Equal(t, "sum 24, word xx, ram xx\n", run("vvp", "a.out"))
	require.Contains(t, seen, "for (i = 3; i < 6000; i = i + 1024)\n      for (j = i; j < i + 1024 && j < 6000; j = j + 1)")
}
