//go:build !js

package engine

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/hdlcheck"
	"bfcpu/internal/testing/testenv"
	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/rtlgen"
)

// writeDesign puts a random design's Verilog in a new folder.
func writeDesign(t *testing.T, seed uint64) (design *rtl.Design, path string) {
	t.Helper()
	design, err := rtlgen.Design(seed)
	require.NoError(t, err)
	var text strings.Builder
	require.NoError(t, design.WriteVerilog(&text))
	path = filepath.Join(t.TempDir(), design.Name()+".v")
	require.NoError(t, os.WriteFile(path, []byte(text.String()), 0o600))
	return design, path
}

func runTool(t *testing.T, tool string, args ...string) string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), tool, args...).CombinedOutput()
	require.NoError(t, err, "%s", out)
	return string(out)
}

// stimulus is the value of each input in each cycle.
type stimulus struct {
	inputs []rtl.Net
	cycles [][]uint64
}

func randomStimulus(r *rand.Rand, n *rtl.Netlist) (s stimulus) {
	for _, net := range n.Nets {
		if net.Scope == 0 && net.Kind == rtl.KindInput {
			s.inputs = append(s.inputs, net)
		}
	}
	values := make([]uint64, len(s.inputs))
	for range 150 {
		values = append([]uint64{}, values...)
		for i, net := range s.inputs {
			switch {
			case net.Name == "rst":
				values[i] = r.Uint64N(40) / 39
			case r.IntN(3) == 0:
				values[i] = rtlgen.Value(r, n.Nodes[net.Node].Width)
			}
		}
		s.cycles = append(s.cycles, values)
	}
	return s
}

// shown is the nets that are compared. The Verilog leaves out a child's rst where nothing uses it.
func shown(n *rtl.Netlist) (nets []rtl.Net) {
	for _, net := range n.Nets {
		if net.Name != "rst" {
			nets = append(nets, net)
		}
	}
	return nets
}

// bench is a Verilog test bench that prints what trace does.
func (s stimulus) bench(design *rtl.Design) string {
	n := design.Netlist()
	var b strings.Builder
	b.WriteString("module bench;\nreg clk = 0;\n")
	ports := ".clk(clk)"
	for _, in := range s.inputs {
		fmt.Fprintf(&b, "reg [%d:0] %s;\n", n.Nodes[in.Node].Width-1, in.Name)
		ports += fmt.Sprintf(", .%s(%[1]s)", in.Name)
	}
	fmt.Fprintf(&b, "%s dut (%s);\ntask cycle; begin\n#1;\n", design.Name(), ports)
	for _, net := range shown(n) {
		fmt.Fprintf(&b, "$write(\" %s=%%0h\", dut.%[1]s);\n", net.Path)
	}
	b.WriteString("$display; clk = 1; #1 clk = 0;\nend endtask\ninitial begin\n")
	for _, values := range s.cycles {
		for i, in := range s.inputs {
			fmt.Fprintf(&b, "%s = 64'h%x; ", in.Name, values[i])
		}
		b.WriteString("cycle;\n")
	}
	return b.String() + "end\nendmodule\n"
}

// trace returns every net in every cycle, a line a cycle.
func (s stimulus) trace(e Engine, n *rtl.Netlist) (lines []string) {
	defer e.Close()
	for _, values := range s.cycles {
		for i, in := range s.inputs {
			e.Set(in.Node, values[i])
		}
		var line strings.Builder
		for _, net := range shown(n) {
			fmt.Fprintf(&line, " %s=%x", net.Path, e.Get(net.Node))
		}
		lines = append(lines, line.String())
		e.Run(1)
	}
	return lines
}

func TestEnginesAgreeWithIcarusOnRandomDesigns(t *testing.T) {
	iverilog, vvp := testenv.Tool(t, "iverilog"), testenv.Tool(t, "vvp")
	for seed := range 40 * *scale {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			design, path := writeDesign(t, seed)
			n, r := design.Netlist(), rand.New(rand.NewPCG(seed, 2))
			s := randomStimulus(r, n)
			require.NoError(t, os.WriteFile(path+".bench", []byte(s.bench(design)), 0o600))
			runTool(t, iverilog, "-g2005", "-o", path+".vvp", path, path+".bench")
			want := strings.Split(strings.TrimSuffix(runTool(t, vvp, "-n", path+".vvp"), "\n"), "\n")
			require.Len(t, want, len(s.cycles))

			evaluator, err := NewEvaluator(n, Options{})
			require.NoError(t, err)
			compiled, err := newCompiled(n, Options{}, eager(r))
			require.NoError(t, err)
			for _, e := range []Engine{evaluator, compiled} {
				for cycle, line := range s.trace(e, n) {
					require.Equal(t, strings.Fields(want[cycle]), strings.Fields(line), "%T in cycle %d", e, cycle)
				}
			}
		})
	}
}

func TestVerilogOfRandomDesignsPassesLint(t *testing.T) {
	for seed := range 10 * *scale {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			_, path := writeDesign(t, seed)
			text, err := os.ReadFile(path)
			require.NoError(t, err)
			hdlcheck.All(t, string(text))
		})
	}
}
