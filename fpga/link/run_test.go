package link_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"bfcpu/fpga/link"
	"bfcpu/hw"
	"bfcpu/internal/isa"
	"bfcpu/internal/protocol"
	"bfcpu/internal/testing/bfgen"
	"bfcpu/internal/testing/testchip"
	"bfcpu/internal/testing/testenv"
	"bfcpu/machine"
	"bfcpu/sim"
	"bfcpu/sim/ref"
)

// baked runs code as 'bfcpu run' does, on the chip that has it in ROM.
func baked(t *testing.T, c hw.Config, code string, level int, input []byte, maxCycles uint64) (string, link.Result) {
	t.Helper()
	program := testchip.CompileWithWipe(t, code, c.Spec, level).Program
	c.Program = program.Words
	board, err := sim.New(c, sim.Options{Evaluator: true})
	require.NoError(t, err)
	defer board.Close()
	var output bytes.Buffer
	stop, err := board.Run(t.Context(), sim.Host{Input: bytes.NewReader(input), Output: &output, MaxCycles: maxCycles})
	require.NoError(t, err)
	result := link.Result{Status: protocol.Halted, Cycles: board.Cycles(), RunCycles: board.RunCycles()}
	if stop == sim.Reached {
		result.Status = protocol.LimitReached
	}
	if stop == sim.Faulted {
		result.Status, result.Command, result.Cell = protocol.Fault, int(program.Spans[board.PC()].At), board.Head()
	}
	return output.String(), result
}

// sameAsBaked holds a board to the simulator, over all the ways in which a run can go.
func sameAsBaked(t *testing.T, r *rig, c hw.Config) {
	t.Helper()
	h := r.connect()
	for _, test := range []struct {
		code, input string
		maxCycles   uint64
		slack       float64 // How far apart the cycles may be. The loader's way to the pin is a little longer.
	}{
		{code: ""},
		{code: "++++[>++++[>+>++<<-]<-]>>[>[-<<+>>]<--]"},
		{code: "+>+>+[<]<+"},
		{code: "+[>+]"},
		{code: "+>>+!+>>>+"},
		{code: "+[>+<]", maxCycles: 3000},
		{code: "+[>+++[-]<]", maxCycles: 3001},
		{code: "+[]", maxCycles: 100},
		{code: "++++++[>++++++++++<-]>+++++.+.+.", slack: 8},
		{code: "+++++.<<<.", slack: 8},
		{code: ",>,<[->[->+>+<<]>>[-<<+>>]<<<]>>.,.", input: "\x07\x09", slack: 400},
	} {
		for level := range 3 {
			wantOutput, want := baked(t, c, test.code, level, []byte(test.input), test.maxCycles)
			output, got := h.run(h.prepare(test.code, level), []byte(test.input), test.maxCycles)
			require.Equal(t, wantOutput, output, "%s at -O%d", test.code, level)
			require.InDelta(t, want.Cycles, got.Cycles, test.slack*float64(c.BitClocks())/4, "%s at -O%d", test.code, level)
			got.Cycles = want.Cycles
			require.Equal(t, want, got, "%s at -O%d", test.code, level)
		}
	}
}

func TestSameStatsAsTheSimulator(t *testing.T) {
	for _, c := range []hw.Config{loader(), loader(func(c *hw.Config) { c.TapeBanks = 2 }), loader(wide)} {
		withRig(t, simulate(t, c, 0), func(t *testing.T, r *rig) { sameAsBaked(t, r, c) })
	}
}

// wide has a small predictor table, which is cleared well inside the tests' limits.
func wide(c *hw.Config) { c.CPU, c.Guess, c.ProgramWords = machine.CPUWide, machine.GuessCounters, 256 }

func TestWideBoardTakesLeapsThatItsHeadCanHold(t *testing.T) {
	const room = 64*128 + 4*512 // For each bundle of its memory, and for a few crossings of its tape.
	withRig(t, simulate(t, loader(wide), 0), func(t *testing.T, r *rig) {
		h := r.connect()
		for cell, move := range map[int]string{room: ">", -room: "<"} {
			_, result := h.run(h.prepare(strings.Repeat(move, room)+"+", 1), nil, 0)
			require.Equal(t, [3]any{protocol.Fault, room, cell}, [3]any{result.Status, result.Command, result.Cell})
			_, err := h.Prepare(parse(t, strings.Repeat(move, room+1)+"+"), 1)
			require.ErrorContains(t, err, "the program may move 10241 cells between two accesses, but the board allows for 10240;")
		}
	})
}

func TestLimitCutsAtTheSameCycle(t *testing.T) {
	const code = "+++[>++<-]"
	c := loader()
	_, whole := baked(t, c, code, 1, nil, 0)
	withRig(t, simulate(t, c, 0), func(t *testing.T, r *rig) {
		h := r.connect()
		for limit := whole.Cycles - 8; limit <= whole.Cycles+3; limit++ {
			_, want := baked(t, c, code, 1, nil, limit)
			_, got := h.run(h.prepare(code, 1), nil, limit)
			require.Equal(t, want, got, "limit %d of %d", limit, whole.Cycles)
		}
	})
}

func TestCases(t *testing.T) {
	endings := map[string]protocol.Status{"halted": protocol.Halted, "fault": protocol.Fault, "limit": protocol.LimitReached}
	bySpec := map[machine.Spec][]testenv.Case{}
	for _, c := range testenv.Cases(t) {
		bySpec[c.Spec] = append(bySpec[c.Spec], c)
	}
	for spec, cases := range bySpec {
		withRig(t, simulate(t, loader(func(c *hw.Config) { c.Spec = spec }), 0), func(t *testing.T, r *rig) {
			h := r.connect()
			for _, c := range cases {
				for _, h.Identity.Format = range []int{isa.Format, isa.Format + 1} {
					output, result := h.run(h.prepare(string(c.Source), 2), c.Input, 200_000)
					require.Equal(t, string(c.Output), output, c.Name)
					require.Equal(t, endings[c.Status], result.Status, c.Name)
				}
			}
		})
	}
}

// A later tool, whose instructions this board cannot run, is this tool meeting a board
// that reports another format.
func TestLaterToolSendsText(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for i := range sized(4, 200) {
		spec := bfgen.Spec(random)
		spec.CPU = []machine.CPU{machine.CPUScalar, machine.CPUWide}[i%2]
		c := loader(func(c *hw.Config) { c.Spec, c.Syntax.Wipe, c.ProgramWords = spec, true, 2048*isa.Slots(spec.CPU) })
		withRig(t, simulate(t, c, 0), func(t *testing.T, r *rig) {
			h := r.connect()
			h.Identity.Format, h.Identity.CPU = 99, machine.CPUScalar // Nor does it know the core.
			require.False(t, h.TakesWords())
			for compared := 0; compared < 12; {
				code, input := string(bfgen.Program(random, spec)), bfgen.Input(random)
				var want bytes.Buffer
				judge, err := ref.New(parse(t, code), ref.Config{Spec: spec}, bytes.NewReader(input), &want)
				require.NoError(t, err)
				state, err := judge.Run(t.Context(), 20_000)
				require.NoError(t, err)
				if state.Status == ref.Limit {
					continue
				}
				compared++
				output, result := h.run(h.prepare(code, 2), input, 0)
				require.Equal(t, want.String(), output, "%s on %+v", code, spec)
				require.Equal(t, string(state.Status), result.Status.String(), "%s on %+v", code, spec)
				if state.Status == ref.Fault {
					require.Equal(t, [2]int{state.Next, state.Head}, [2]int{result.Command, result.Cell}, "%s on %+v", code, spec)
				}
			}
		})
	}
}

func TestRefusesWhatTheBoardCannotTake(t *testing.T) {
	withRig(t, simulate(t, loader(func(c *hw.Config) { c.ProgramWords = 20 }), 0), func(t *testing.T, r *rig) {
		h := r.connect()
		for _, h.Identity.Format = range []int{isa.Format, isa.Format + 1} {
			output, _ := h.run(h.prepare(strings.Repeat(".", 19), 2), nil, 0)
			require.Len(t, output, 19)
			_, err := h.Prepare(parse(t, strings.Repeat(".", 20)), 2)
			require.ErrorContains(t, err, "the program has 21 words, but the board holds 20;")
		}
		_, err := h.Prepare(parse(t, "+!"), 2)
		require.ErrorContains(t, err, "test.b:1:2: the board was built for a --dialect without this command")
	})
}

func randomBytes(n int) []byte {
	data := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	return data
}

// echo copies all 256 byte values, on a board with 16-bit cells that gives -1 at
// the end of input. At -O1 it takes about as many cycles a byte as it is told.
func echo(cycles int) string { return ",+[-.>" + strings.Repeat("+", cycles) + "[-]<,+]" }

func echoer(c *hw.Config) { c.CellBits, c.EOF = 16, machine.EOFMinusOne }

func echoes(t *testing.T, h host, cycles, size int) link.Result {
	t.Helper()
	input := randomBytes(size)
	output, result := h.run(h.prepare(echo(cycles), 1), input, 0)
	require.Equal(t, protocol.Halted, result.Status)
	require.Len(t, output, size)
	require.True(t, output == string(input), "the output differs from the input") //nolint:testifylint // A diff would be huge.
	return result
}

// echoesSlowly keeps the board's input queue full all the way, so only credit stands between it and an overrun.
func echoesSlowly(t *testing.T, h host, size int) {
	t.Helper()
	lineCycles := 10 * h.Identity.ClocksPerBit
	result := echoes(t, h, lineCycles-8, size)
	require.Greater(t, result.RunCycles, uint64(size*lineCycles*11/10), "the program must be slower than the line")
}

func TestMegabyteThroughSlowEcho(t *testing.T) {
	withRig(t, simulate(t, loader(echoer), 0), func(t *testing.T, r *rig) { echoesSlowly(t, r.connect(), 1<<20) })
}

func TestBaudErrorAndLatency(t *testing.T) {
	const latency = 16 * time.Millisecond
	for _, percent := range []float64{-2, 2} {
		t.Run(fmt.Sprintf("%+v%%", percent), func(t *testing.T) {
			c := loader(echoer, func(c *hw.Config) { c.ClocksPerBit = 16 })
			withRig(t, simulate(t, c, baud*(1+percent/100)), func(t *testing.T, r *rig) {
				r.with(func() { r.latency = latency })
				began := time.Now()
				h := r.connect()
				program := h.prepare("[>"+strings.Repeat("+>-<", 500)+"]", 0)
				h.run(program, nil, 0)
				payload := program.Words() * protocol.WordBytes(c.CellBits)
				share := float64(payload) * 10 / baud / time.Since(began).Seconds()
				t.Logf("from Hello to the last checksum, %d bytes of instructions used %.0f%% of the line", payload, 100*share)
				require.Greater(t, share, 0.5)

				began = time.Now()
				echoes(t, h, 1, 10_000)
				share = 10_000.0 * 10 / baud / time.Since(began).Seconds()
				t.Logf("an echo used %.0f%%", 100*share)
				require.Greater(t, share, 0.5)
			})
		})
	}
}
