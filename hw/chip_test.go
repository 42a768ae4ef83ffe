package hw

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/isa"
	"bfcpu/internal/testing/testenv"
	"bfcpu/machine"
	"bfcpu/rtl"
	"bfcpu/sim/simtest"
)

func TestChipHaltsOnceItsLastByteHasLeft(t *testing.T) {
	c := small(isa.Word{Op: isa.Set, K: 0x0f}, isa.Word{Op: isa.Out})
	simtest.Compact(t, func(m *rtl.Module) { Chip(m, c) }, `
		uart_rx      ---------------------------------------------------------------
		cpu.running  ___________--------____________________________________________
		uart_tx      ------------------____----------------________________---------
		halted       ___________________________________________________________----`)
}

func TestChipTakesABreakForTheEndOfInput(t *testing.T) {
	c := small(isa.Word{Op: isa.In})
	simtest.Compact(t, func(m *rtl.Module) { Chip(m, c) }, `
		uart_rx  ---------------____________________________________________--------
		waiting  ____________----------------------------------------------_________
		halted   _______________________________________________________________----`)
}

func writeVerilog(t *testing.T, build func(Config) (*rtl.Design, error), c Config) (dir string) {
	design, err := build(c)
	require.NoError(t, err)
	var text bytes.Buffer
	require.NoError(t, design.WriteVerilog(&text))
	require.NotContains(t, text.String(), "lint_off")
	dir = t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "design.v"), text.Bytes(), 0o600))
	return dir
}

func runTool(t *testing.T, dir, tool string, args ...string) {
	cmd := exec.Command(testenv.Tool(t, tool), args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s", out)
}

func TestEveryKindOfChipPassesLint(t *testing.T) {
	for name, c := range map[string]Config{
		"default":   {Spec: machine.Default()},
		"one cell":  {Spec: machine.Spec{CellBits: 16, TapeCells: 1, EOF: machine.EOFZero, Newline: machine.NewlineCR}, ClocksPerBit: 4},
		"odd ring":  {Spec: machine.Spec{CellBits: 32, TapeCells: 30000, StartCell: 9, Bounds: machine.BoundsWrap}, TapeBanks: 2},
		"tiny ring": {Spec: machine.Spec{CellBits: 8, TapeCells: 2, Bounds: machine.BoundsWrap}, TapeBanks: 4},
		"widest":    {Spec: machine.Spec{CellBits: 64, TapeCells: 1000, EOF: machine.EOFMinusOne, Newline: machine.NewlineCRLF}, TapeBanks: 1},
		"longest":   {Spec: machine.Spec{CellBits: 8, TapeCells: machine.MaxTapeCells}, ClocksPerBit: MaxClocksPerBit},
	} {
		t.Run(name, func(t *testing.T) {
			c.Program = []isa.Word{{}}
			for _, build := range []func(Config) (*rtl.Design, error){Build, BuildCore} {
				runTool(t, writeVerilog(t, build, c), "verilator", "--lint-only", "-Wall", "design.v")
			}
		})
	}
}

func TestYosysMapsEveryMemoryToBlockRAM(t *testing.T) {
	c := small(isa.Word{Op: isa.In}, isa.Word{Op: isa.Add, K: 0xff, Move: -1, Test: isa.Open}, isa.Word{Op: isa.Out, Ends: 1})
	c.TapeCells = 512
	// Two FIFOs, two halves of the program, the jump table and the tape.
	runTool(t, writeVerilog(t, Build, c), "yosys", "-q", "-p",
		"read_verilog design.v; synth_ice40 -top bfcpu -run :map_ffram; select -assert-none t:$mem*; select -assert-count 6 t:SB_RAM40_4K")
}

func TestConfigRefusals(t *testing.T) {
	for want, change := range map[string]func(c *Config){
		"--clocks-per-bit is 3":               func(c *Config) { c.ClocksPerBit = 3 },
		"--tape is 0":                         func(c *Config) { c.TapeCells = 0 },
		"1, 2 or 4 banks, not 3":              func(c *Config) { c.TapeBanks = 3 },
		"does not end with halt":              func(c *Config) { c.Program = c.Program[:1] },
		"2 words, but program memory holds 1": func(c *Config) { c.ProgramWords = 1 },
		"needs a program":                     func(c *Config) { c.Program = nil },
	} {
		c := small(isa.Word{Op: isa.Add, K: 1})
		change(&c)
		_, err := Build(c)
		require.ErrorContains(t, err, want)
	}
}

// small is a machine of four cells that runs the words, and then halts.
func small(words ...isa.Word) Config {
	return Config{Spec: machine.Spec{CellBits: 8, TapeCells: 4}, Program: append(words, isa.Word{}), ClocksPerBit: 4}
}
