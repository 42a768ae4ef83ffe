package sim_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"bfcpu/hw"
	"bfcpu/machine"
	"bfcpu/rtl"
	"bfcpu/sim"
	"bfcpu/sim/engine"
)

const cat = ",[.[-],]"

func short(t testing.TB, code string) hw.Config {
	return assemble(t, code, machine.Spec{CellBits: 8, TapeCells: 16}, 1)
}

func advance(t *testing.T, b *sim.Board, until uint64) sim.Stop {
	t.Helper()
	stop, err := b.Advance(until)
	require.NoError(t, err)
	return stop
}

func TestSteppingAndBothEnginesGiveTheSameRun(t *testing.T) {
	type result struct {
		cycles, runCycles uint64
		output            string
	}
	run := func(opt sim.Options, step uint64) result {
		opt.Baud = sim.DefaultClockHz / 8 * 1.02
		c := short(t, cat)
		c.ClocksPerBit = 8
		b := newBoard(t, c, opt)
		var out strings.Builder
		stop, err := b.Run(t.Context(), sim.Host{
			Input: strings.NewReader("\x01\x02\x03"), Output: &out,
			Advance: func(until uint64) (sim.Stop, error) { return b.Advance(min(until, b.Cycles()+step)) },
		})
		require.NoError(t, err)
		require.Equal(t, sim.Halted, stop)
		return result{b.Cycles(), b.RunCycles(), out.String()}
	}
	want := run(sim.Options{}, 1<<30)
	require.Equal(t, "\x01\x02\x03", want.output)
	require.Equal(t, want, run(sim.Options{}, 1))
	require.Equal(t, want, run(sim.Options{}, 7))
	require.Equal(t, want, run(sim.Options{Evaluator: true}, 1<<30))
}

func TestReadsPastTheEndAreCounted(t *testing.T) {
	for _, newline := range []machine.Newline{machine.NewlineLF, machine.NewlineCRLF} {
		for code, want := range map[string]uint64{"+": 0, ",": 0, ",.,.": 0, ",.,.,.": 1, "+++++++[>,<-]": 5} {
			b := newBoard(t, assemble(t, code, machine.Spec{CellBits: 8, TapeCells: 16, Newline: newline}, 1), sim.Options{})
			_, err := b.Run(t.Context(), sim.Host{Input: strings.NewReader("ab")})
			require.NoError(t, err)
			require.Equal(t, want, b.ReadsPastEnd(), code)
		}
	}
}

func TestBaudErrorIsReal(t *testing.T) {
	c := short(t, "+++++[->+++++++++++++++++<]>.") // 85 has an edge between all its bits.
	c.ClocksPerBit = 32
	for off, intact := range map[float64]bool{0.97: true, 1.03: true, 0.9: false, 1.1: false} {
		b := newBoard(t, c, sim.Options{Baud: sim.DefaultClockHz / 32 * off, TwoWires: true})
		advance(t, b, 5000)
		require.Equal(t, intact, bytes.Equal(b.Received(), []byte{85}), "at %v times the baud rate", off)
	}
}

func TestRestoreReplaysTheInput(t *testing.T) {
	b := newBoard(t, short(t, cat), sim.Options{})
	var snapshots []*sim.Snapshot
	// Input comes while the port rests, while it sends, and while it settles.
	for i, at := range []uint64{10, 23, 125, 126, 700, 741} {
		for b.Cycles() < at {
			snapshots = append(snapshots, b.Snapshot())
			if advance(t, b, min(at, b.Cycles()+9)) == sim.Starved {
				break
			}
		}
		b.Send([]byte{byte(1 + i)})
	}
	b.SendBreak()
	require.Equal(t, sim.Halted, advance(t, b, sim.Forever))
	output, cycles := b.Received(), b.Cycles()
	require.Equal(t, []byte{1, 2, 3, 4, 5, 6}, output)

	other := newBoard(t, b.Config(), sim.Options{})
	for _, s := range snapshots {
		other.Restore(s)
		require.Equal(t, sim.Halted, advance(t, other, sim.Forever))
		require.Equal(t, cycles, other.Cycles(), "from cycle %d", s.Cycles())
		require.True(t, bytes.HasSuffix(output, other.Received()))
	}
}

func TestTriggerStopsOnItsCycle(t *testing.T) {
	b := newBoard(t, short(t, "+>+>+"), sim.Options{Instrument: func(p *engine.Probes) engine.Options {
		head, _ := p.Netlist().Find("cpu.head")
		return engine.Options{Watch: []rtl.NodeID{p.Is(head.Node, 1)}}
	}})
	require.Equal(t, sim.Triggered, advance(t, b, sim.Forever))
	require.Equal(t, 1, b.Head())
	require.Equal(t, 1, b.PC())
	require.EqualValues(t, 4, b.RunCycles())
}

// readerFunc lets a test see when the board asks for input.
type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func TestPromptIsOutBeforeInputIsRead(t *testing.T) {
	var out bytes.Buffer
	var seen []string
	input := readerFunc(func(p []byte) (int, error) {
		seen = append(seen, out.String())
		return copy(p, "x"), nil
	})
	_, err := newBoard(t, short(t, "+..,.,."), sim.Options{}).Run(t.Context(), sim.Host{Input: input, Output: &out})
	require.NoError(t, err)
	require.Equal(t, []string{"\x01\x01", "\x01\x01x"}, seen)
}

func TestCancelEndsARunAndAWait(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	_, err := newBoard(t, short(t, "+[]"), sim.Options{}).Run(ctx, sim.Host{Pause: func(sim.Stop) error { cancel(); return nil }})
	require.ErrorIs(t, err, context.Canceled)

	ctx, cancel = context.WithCancel(t.Context())
	silent := readerFunc(func([]byte) (int, error) {
		cancel()
		<-t.Context().Done()
		return 0, io.EOF
	})
	_, err = newBoard(t, short(t, ","), sim.Options{}).Run(ctx, sim.Host{Input: silent})
	require.ErrorIs(t, err, context.Canceled)
}

func TestStreamErrorsEndTheRun(t *testing.T) {
	broken := errors.New("broken")
	_, err := newBoard(t, short(t, ","), sim.Options{}).Run(t.Context(), sim.Host{Input: iotest.ErrReader(broken)})
	require.EqualError(t, err, "reading the program's input: broken")

	r, w := io.Pipe()
	r.CloseWithError(broken)
	_, err = newBoard(t, short(t, "+[.]"), sim.Options{}).Run(t.Context(), sim.Host{Output: w})
	require.EqualError(t, err, "writing the program's output: broken")
}

func TestFaultNamesACellFarOffTheTape(t *testing.T) {
	for code, cell := range map[string]int{strings.Repeat("<", 5000) + "+": -5000, strings.Repeat(">", 5000) + "+": 5000} {
		b := newBoard(t, short(t, code), sim.Options{})
		require.Equal(t, sim.Faulted, advance(t, b, sim.Forever))
		require.Equal(t, cell, b.Head())
		require.False(t, b.LostInput())
	}
}
