package cosim_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"bfcpu/hw"
	"bfcpu/internal/isa"
	"bfcpu/internal/testing/testchip"
	"bfcpu/internal/testing/testenv"
	"bfcpu/machine"
	"bfcpu/sim"
	"bfcpu/sim/cosim"
)

// cache is shared, so that Verilator's runtime is compiled once.
var cache string

func TestMain(m *testing.M) {
	var err error
	if cache, err = os.MkdirTemp("", "cosim-test-"); err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(cache) }()
	m.Run()
}

// varied reads two numbers and prints their product, wipes the tape, copies the
// rest of its input, and ends with a walk that the optimiser retraces.
const varied = ",>,<[->[->+>+<<]>>[-<<+>>]<<<]>>.[-<+++++++>]<.!+++[>+++[>+<-]<-]>>.[>]<[<],[.[-],]" +
	">+,>+,<<[-]>[>]<[<]"

func configure(t *testing.T, code string, level int, spec machine.Spec) hw.Config {
	t.Helper()
	return testchip.CompileWithWipe(t, code, spec, level).Config
}

func small() machine.Spec { return machine.Spec{CellBits: 8, TapeCells: 16} }

func options(t *testing.T, with cosim.Simulator) cosim.Options {
	t.Helper()
	testenv.Tool(t, [...]string{cosim.Verilator: "verilator", cosim.Icarus: "iverilog"}[with])
	return cosim.Options{With: with, Cache: cache, Host: sim.Host{MaxCycles: 50_000}}
}

func withBoth(t *testing.T, test func(t *testing.T, opt cosim.Options)) {
	for with, name := range cosim.SimulatorNames {
		t.Run(name, func(t *testing.T) { test(t, options(t, cosim.Simulator(with))) })
	}
}

func verilogOf(t *testing.T, c hw.Config) string {
	t.Helper()
	design, err := hw.Build(c)
	require.NoError(t, err)
	var text strings.Builder
	require.NoError(t, design.WriteVerilog(&text))
	return text.String()
}

func TestBothSimulatorsAgreeOnEverySignalInEveryCycle(t *testing.T) {
	flood := strings.Repeat("\x01\x02", 80) // While the program counts down, this fills the input queue until uart_cts_n rises.
	for _, test := range []struct {
		name, code    string
		level, banks  int
		spec          machine.Spec
		input, output string
		stop          sim.Stop
	}{
		{"plain", varied + "<<+", 2, 0, small(), "\x03\x05hi", "\x0f\x6e\x09hi", sim.Faulted},
		{
			"unoptimised on one bank", ",[.[-]-[-],]", 0, 1, machine.Spec{CellBits: 8, TapeCells: 5, EOF: machine.EOFZero},
			flood[:8], flood[:8], sim.Halted,
		},
		{
			"wide on a ring of four banks", "<" + varied, 2, 4,
			machine.Spec{CellBits: 64, TapeCells: 23, Bounds: machine.BoundsWrap, EOF: machine.EOFZero, Newline: machine.NewlineCRLF},
			"\x02\x05a\r\nb", "\r\n\x4b\x09a\r\nb", sim.Halted,
		},
		{
			"flooded on two banks", ",.>" + strings.Repeat("+", 6000) + "[-],+[-.,+]+[>+]", 1, 2,
			machine.Spec{CellBits: 16, TapeCells: 100, StartCell: 50, EOF: machine.EOFMinusOne}, flood, flood, sim.Faulted,
		},
	} {
		c := configure(t, test.code, test.level, test.spec)
		c.TapeBanks = test.banks
		for _, op := range []isa.Op{isa.Mul, isa.Mac, isa.Wipe, isa.Back} {
			has := slices.ContainsFunc(c.Program, func(w isa.Word) bool { return w.Op == op })
			noRetrace := op == isa.Back && test.spec.Bounds == machine.BoundsWrap
			require.True(t, has || test.level < 2 || noRetrace, "%s must have a %v", test.name, op)
		}
		if test.input == flood {
			require.Positive(t, firstCycle(t, c, flood, "uart_cts_n", 1))
		}
		t.Run(test.name, func(t *testing.T) {
			withBoth(t, func(t *testing.T, opt cosim.Options) {
				var out bytes.Buffer
				opt.Host.Input, opt.Host.Output = iotest.HalfReader(strings.NewReader(test.input)), &out
				r, err := cosim.Run(t.Context(), c, opt)
				require.NoError(t, err)
				require.True(t, r.Equal, r.Report)
				require.Equal(t, test.stop, r.Stop)
				require.Equal(t, test.output, out.String())
				t.Log(r.Report)
			})
		})
	}
}

// Icarus has four states, so it also shows that no branch predictor brings an x, even as fetch runs past the halt.
func TestWideCoreAgreesUnderIcarus(t *testing.T) {
	for guess, ending := range []string{"<<+", "", "[>]+++[>+++[-.]<-]"} {
		spec := small()
		spec.CPU, spec.Guess = machine.CPUWide, machine.Guess(guess)
		opt := options(t, cosim.Icarus)
		opt.Host.Input = strings.NewReader("\x03\x05hi")
		r, err := cosim.Run(t.Context(), configure(t, varied+ending, 2, spec), opt)
		require.NoError(t, err)
		require.True(t, r.Equal, "%v: %s", spec.Guess, r.Report)
		require.NotEqual(t, sim.Reached, r.Stop)
	}
}

// With no room after its halt, or a head off a tape of 5 cells, the processor reads words that do not exist.
func TestAReadPastTheEndOfAMemoryIsNoDifference(t *testing.T) {
	for _, cpu := range []machine.CPU{machine.CPUScalar, machine.CPUWide} {
		for _, code := range []string{"++.", "+.+.+.", ",[.-]>,[.>]", "+[.>+]", "+[>>>>>>+]"} {
			c := configure(t, code, 2, machine.Spec{CellBits: 8, TapeCells: 5, CPU: cpu, Guess: cpu.DefaultGuess()})
			c.ProgramWords = len(c.Program)
			// Hidden, the read registers keep their x, which shows that no pin depends on them.
			for _, verilog := range [][]byte{nil, pinsOnly(verilogOf(t, c))} {
				opt := options(t, cosim.Icarus)
				opt.Verilog, opt.Host.Input = verilog, strings.NewReader("\x02\x01")
				r, err := cosim.Run(t.Context(), c, opt)
				require.NoError(t, err)
				require.True(t, r.Equal, "%s on %v: %s", code, cpu, r.Report)
			}
		}
	}
}

// pinsOnly renames every instance, so that cosim finds no signal inside one.
func pinsOnly(verilog string) []byte {
	return []byte(regexp.MustCompile(`(?m)^(  \w+ \w+) \($`).ReplaceAllString(verilog, "${1}_hidden ("))
}

func TestEveryCaseAgreesUnderIcarus(t *testing.T) {
	for _, test := range testenv.Cases(t) {
		if test.Spec.TapeCells = 64; len(test.Source) > 200 {
			continue
		}
		opt := options(t, cosim.Icarus)
		opt.Host = sim.Host{Input: bytes.NewReader(test.Input), MaxCycles: 2000}
		r, err := cosim.Run(t.Context(), configure(t, string(test.Source), 2, test.Spec), opt)
		require.NoError(t, err, test.Name)
		require.True(t, r.Equal, "%s: %s", test.Name, r.Report)
	}
}

// firstCycle is when a signal of the model first has a value.
func firstCycle(t *testing.T, c hw.Config, input, path string, value uint64) uint64 {
	t.Helper()
	board, err := sim.New(c, sim.Options{})
	require.NoError(t, err)
	defer board.Close()
	board.Send([]byte(input))
	net, found := board.Design().Netlist().Find(path)
	require.True(t, found)
	for board.Engine().Get(net.Node) != value {
		stop, err := board.Advance(board.Cycles() + 1)
		require.NoError(t, err)
		require.Equal(t, sim.Reached, stop)
	}
	return board.Cycles()
}

func TestAPlantedFaultIsCaughtInItsCycle(t *testing.T) {
	c := configure(t, "+++[>+++<-]>[-]", 0, small())
	// The fault never reaches a pin: a register that only forwarding reads is wrong once, after a result of 7.
	good := regexp.MustCompile(`written\s*<= retire_result;`)
	verilog := verilogOf(t, c)
	require.Regexp(t, good, verilog)
	planted := good.ReplaceAllString(verilog, "written <= retire_result == 8'd7 ? 8'd99 : retire_result;")
	want := firstCycle(t, c, "", "cpu.core.retire_result", 7) + 1

	withBoth(t, func(t *testing.T, opt cosim.Options) {
		opt.Verilog, opt.Save = []byte(planted), filepath.Join(t.TempDir(), "diff.gtkw")
		r, err := cosim.Run(t.Context(), c, opt)
		require.NoError(t, err)
		require.Equal(t, []any{false, want, want}, []any{r.Equal, r.Cycle, r.Cycles}, r.Report)
		require.Contains(t, r.Signals, "cpu.core.written")
		require.Contains(t, r.Report, " 99 ")
		require.FileExists(t, opt.Save)
	})
}

func TestAnEndlessProgramIsComparedUpToTheLimit(t *testing.T) {
	opt := options(t, cosim.Icarus)
	opt.Host.MaxCycles = 300
	r, err := cosim.Run(t.Context(), configure(t, "+[]", 0, small()), opt)
	require.NoError(t, err)
	require.Equal(t, []any{true, sim.Reached, uint64(301)}, []any{r.Equal, r.Stop, r.Cycles})
}

func TestVerilogThatCannotBeComparedIsNeverEqual(t *testing.T) {
	c := configure(t, "+.", 0, small())
	verilog, opt := verilogOf(t, c), options(t, cosim.Icarus)
	for want, text := range map[string]string{
		"iverilog failed":                 "module bfcpu(",
		"has no signal bench.bfcpu.fault": regexp.MustCompile(`\bfault\b`).ReplaceAllString(verilog, "failed"),
		"has only":                        strings.Replace(verilog, "endmodule", "initial #200 $finish;\nendmodule", 1),
	} {
		opt.Verilog = []byte(text)
		_, err := cosim.Run(t.Context(), c, opt)
		require.ErrorContains(t, err, want)
	}
}

func TestNothingIsLeftBehind(t *testing.T) {
	opt, temp := options(t, cosim.Icarus), t.TempDir()
	t.Setenv("TMPDIR", temp)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for _, want := range []string{"<nil>", "context canceled"} {
		_, err := cosim.Run(ctx, configure(t, "+", 0, small()), opt)
		require.Contains(t, fmt.Sprint(err), want)
		left, err := os.ReadDir(temp)
		require.NoError(t, err)
		require.Empty(t, left)
		cancel()
	}
	t.Setenv("PATH", temp)
	_, err := cosim.Run(t.Context(), hw.Config{}, opt)
	require.ErrorContains(t, err, "iverilog is not installed")
}
