package rtl_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/testenv"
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
  reg       full = 1'b0; // A word is parked.
  reg [7:0] parked = 8'd0;
  assign in_ready  = ~full;
  assign out_valid = full | in_valid;
  assign out_data  = full ? parked : in_data;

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

func TestVerilogPassesLint(t *testing.T) {
	file := filepath.Join(t.TempDir(), "any name.v")
	require.NoError(t, os.WriteFile(file, []byte(verilog(t, sampler)), 0o600))
	out, err := exec.Command(testenv.Tool(t, "verilator"), "--lint-only", "-Wall", "--language", "1364-2005", file).CombinedOutput()
	require.NoError(t, err, "%s", out)
}
