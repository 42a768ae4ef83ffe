package hdlcheck

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestEachToolCanObject(t *testing.T) {
	const (
		early   = "module a (output reg b = C); localparam C = 1'b0; endmodule\n"
		counter = "module a (input wire clk, output reg b = 1'b0); always @(posedge clk) b <= ~b; endmodule\n"
		orphan  = "module a; missing b (); endmodule\n"
	)
	flaws := map[string]struct{ verilog, says string }{
		"slang":           {early, "before its declaration"},
		"newer verilator": {counter, "PROCASSINIT"},
		"verilator":       {counter, "DECLFILENAME"},
		"icarus":          {orphan, "missing"},
		"yosys":           {orphan, "missing"},
	}
	require.Len(t, flaws, len(tools))
	for name, flaw := range flaws {
		t.Run(name, func(t *testing.T) { require.Contains(t, objections(t, tools[name], flaw.verilog), flaw.says) })
	}
}
