package verify

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/hw"
	"bfcpu/internal/isa"
	"bfcpu/machine"
	"bfcpu/sim"
)

// lineChip has wide cells, so that the end of input differs from every byte.
var lineChip = hw.Config{Spec: machine.Spec{CellBits: 16, TapeCells: 4, EOF: machine.EOFMinusOne}, ClocksPerBit: bitCycles}

// echo idles for about delay cycles, and then copies its input to its output.
func echo(delay uint64) []isa.Word {
	return []isa.Word{
		{Op: isa.Set, K: delay, Test: isa.Open},
		{Op: isa.Add, K: 0xffff, Test: isa.Loop, Ends: 1},
		{Op: isa.In},
		{Op: isa.Add, K: 1, Test: isa.Open},
		{Op: isa.Add, K: 0xffff},
		{Op: isa.Out},
		{Op: isa.In},
		{Op: isa.Add, K: 1, Test: isa.Loop, Ends: 1},
		{},
	}
}

func randomBytes(r *rand.Rand, n int) []byte {
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(r.Uint32())
	}
	return data
}

// A bit is not a power of two long, so that no timer is right just by wrapping.
const (
	bitCycles   = 14
	frameCycles = 10 * bitCycles
)

// boot starts a program, and runs until the tape is clear, so that timing need not allow for that.
func (g *rig) boot(r *rand.Rand, words []isa.Word) {
	g.start(r, words)
	for before := g.RunCycles(); g.RunCycles() == before && g.Cycles() < 1000; {
		if stop, _ := g.Advance(g.Cycles() + 1); stop != sim.Reached {
			return // The caller's expect will say what is wrong.
		}
	}
}

// expect runs until the chip stops, and compares what it sent and which pins it raised.
func (g *rig) expect(output []byte, cycles uint64, pins ...string) error {
	if _, err := g.Advance(g.Cycles() + cycles); err != nil {
		return err
	}
	if got := g.Received(); !bytes.Equal(got, output) {
		return fmt.Errorf("output is %x, want %x", got, output)
	}
	for _, pin := range []string{"waiting", "halted", "fault", "uart_cts_n"} {
		if high := g.get(pin) != 0; high != slices.Contains(pins, pin) {
			return fmt.Errorf("at cycle %d %s is %v", g.Cycles(), pin, high)
		}
	}
	return g.brokenPromise()
}

// lineTest puts the serial port under one kind of stress.
type lineTest struct {
	name    string
	options sim.Options
	run     func(r *rand.Rand, g *rig) error
}

func baudOffBy(percent float64) sim.Options {
	return sim.Options{Baud: sim.DefaultClockHz / bitCycles * (1 + percent/100)}
}

var lineTests = []lineTest{
	{"a flood under CTS", sim.Options{}, flood},
	{"a host 3% fast", baudOffBy(3), flood},
	{"a host 3% slow", baudOffBy(-3), flood},
	{"output back to back", sim.Options{}, func(r *rand.Rand, g *rig) error {
		const n = 700
		g.boot(r, []isa.Word{{Op: isa.Set, K: n, Test: isa.Open}, {Op: isa.Out}, {Op: isa.Add, K: 0xffff, Test: isa.Loop, Ends: 1}, {}})
		want := make([]byte, n)
		for i := range want {
			want[i] = byte(n - i)
		}
		begun := g.Cycles()
		err := g.expect(want, n*frameCycles+frameCycles/4, "halted")
		if g.Cycles()-begun < n*frameCycles {
			return errors.New("it halts before its last stop bit is over")
		}
		return err
	}},
	{"a prompt, then a wait", sim.Options{}, func(r *rand.Rand, g *rig) error {
		g.boot(r, []isa.Word{{Op: isa.Set, K: '>'}, {Op: isa.Out}, {Op: isa.Out}, {Op: isa.In}, {Op: isa.Out}, {}})
		if err := g.expect([]byte(">>"), 9*frameCycles, "waiting"); err != nil || !g.Engine().Still() {
			return errors.Join(err, errors.New("it should stand still while it waits"))
		}
		g.Send([]byte("a"))
		return g.expect([]byte("a"), 9*frameCycles, "halted")
	}},
	{"glitches and a long break", sim.Options{}, func(r *rand.Rand, g *rig) error {
		g.boot(r, echo(1))
		for _, bits := range []float64{0.07, 0.2, 0.3, 0.4, 0.49} {
			g.SendLow(bits)
			err := g.expect(nil, 4*frameCycles, "waiting")
			g.Send([]byte{0x55})
			g.SendLow(bits)
			g.Send([]byte{0xaa})
			if err = errors.Join(err, g.expect([]byte{0x55, 0xaa}, 9*frameCycles, "waiting")); err != nil {
				return err
			}
		}
		g.SendLow(0.58) // Long enough to be a start bit.
		_, _ = g.Advance(g.Cycles() + frameCycles)
		g.SendLow(100)
		g.Send([]byte("late"))
		return g.expect([]byte{0xff}, 30*frameCycles, "halted")
	}},
	{"frames of every kind", sim.Options{TwoWires: true}, func(r *rand.Rand, g *rig) error {
		g.boot(r, echo(1))
		before := g.count(framesHeard)
		for _, low := range []float64{30, 9.6, 14, 5} { // Three breaks, and a byte.
			g.SendLow(low)
			g.SendLow(0.1)
			_, _ = g.Advance(g.Cycles() + 5*frameCycles)
			g.Send([]byte{0x55, 0})
		}
		err := g.expect(nil, 5*frameCycles, "halted")
		if heard := g.count(framesHeard) - before; heard != 12 {
			return fmt.Errorf("the receiver reports %d frames, want 12", heard)
		}
		return err
	}},
	{"an overrun", sim.Options{TwoWires: true}, func(r *rand.Rand, g *rig) error {
		const held = 257 // The FIFO, and the byte on offer.
		input := randomBytes(r, 600)
		g.boot(r, echo(300*frameCycles))
		g.Send(input)
		return errors.Join(g.expect(nil, 290*frameCycles, "uart_cts_n"), g.expect(input[:held], 900*frameCycles, "fault"), lost(g))
	}},
	{"a frame with no stop bit", sim.Options{}, func(r *rand.Rand, g *rig) error {
		g.boot(r, echo(9*frameCycles))
		g.Send([]byte("ok"))
		g.SendLow(3)
		g.SendLow(9)
		g.Send([]byte("late"))
		return errors.Join(g.expect([]byte("ok"), 30*frameCycles, "fault"), lost(g))
	}},
}

func flood(r *rand.Rand, g *rig) error {
	input := randomBytes(r, 600)
	g.boot(r, echo(300*frameCycles))
	g.Send(input)
	g.SendBreak()
	return errors.Join(
		g.expect(nil, 120*frameCycles),
		g.expect(nil, 20*frameCycles, "uart_cts_n"),
		g.expect(input, 1400*frameCycles, "halted"))
}

func lost(g *rig) error {
	if !g.LostInput() {
		return errors.New("the fault is not for lost input")
	}
	return nil
}

func TestSerialLine(t *testing.T) {
	for _, test := range lineTests {
		t.Run(test.name, func(t *testing.T) {
			g, r := newRig(t, anyProgram(lineChip), test.options), rand.New(rand.NewPCG(*seed, 2))
			defer g.Close()
			for range 4 {
				require.NoError(t, test.run(r, g))
			}
		})
	}
}
