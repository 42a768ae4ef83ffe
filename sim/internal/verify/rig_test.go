package verify

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/hw"
	"bfcpu/internal/isa"
	"bfcpu/machine"
	"bfcpu/rtl"
	"bfcpu/sim"
	"bfcpu/sim/engine"
)

// rig is one compiled chip that runs many programs, by having its ROM rewritten.
type rig struct {
	*sim.Board
	t                   testing.TB
	spec                machine.Spec
	controls, constants []int // The ROMs of each slot.
	blanking            int   // The cycles that the predictor takes to clear its table.
}

const (
	romBundles = 2048
	junkWords  = 600 // Of each RAM.
	guesses    = "cpu.fetch.guess.entries"
)

// anyProgram gives c a ROM that strays as far as any can, so that the head is wide enough for all,
// and that divides, so that the arithmetic unit is whole.
func anyProgram(c hw.Config) hw.Config {
	far := isa.Word{Op: isa.Move, Move: isa.MinMove}
	if c.Bounds == machine.BoundsWrap {
		far.Move = 0
	} else if c.CPU == machine.CPUWide {
		far.K = isa.MaxLeap
	}
	c.Program = alone(c.CPU, slices.Concat([]isa.Word{{Op: isa.Mul, K: isa.Div.With(0)}}, slices.Repeat([]isa.Word{far}, romBundles-2), []isa.Word{{}}))
	c.ProgramWords = len(c.Program)
	return c
}

// alone gives each instruction a bundle of its own.
func alone(cpu machine.CPU, words []isa.Word) (bundles []isa.Word) {
	for _, w := range words {
		bundles = append(bundles, isa.Alone(w, cpu)...)
	}
	return bundles
}

func newRig(t testing.TB, c hw.Config, opt sim.Options) *rig {
	plant := opt.Instrument
	opt.Measure = true
	opt.Instrument = func(p *engine.Probes) engine.Options {
		if plant != nil {
			plant(p)
		}
		return engine.Options{Tallies: monitors(t, p, c)}
	}
	board, err := sim.New(c, opt)
	require.NoError(t, err)
	g := &rig{Board: board, t: t, spec: c.Spec}
	for i, ram := range board.Design().Netlist().RAMs {
		switch {
		case strings.HasSuffix(ram.Path, ".controls"):
			g.controls = append(g.controls, i)
		case strings.HasSuffix(ram.Path, ".constants"):
			g.constants = append(g.constants, i)
		case ram.Path == guesses:
			g.blanking = ram.Depth
		}
	}
	require.Len(t, g.constants, isa.Slots(c.CPU))
	return g
}

func node(t testing.TB, n *rtl.Netlist, path string) rtl.NodeID {
	net, found := n.Find(path)
	require.True(t, found, path)
	return net.Node
}

func (g *rig) get(path string) uint64 { return g.Engine().Get(node(g.t, g.Design().Netlist(), path)) }

// start loads instructions and resets the chip. Half of the time, every register and
// RAM is then filled with junk, and one more edge of reset must put that right.
func (g *rig) start(r *rand.Rand, words []isa.Word) {
	g.PowerOn(nil)
	netlist, e := g.Design().Netlist(), g.Engine()
	if r.IntN(2) == 0 {
		for _, reg := range netlist.Registers {
			e.SetRegister(reg.Node, r.Uint64()*r.Uint64N(2)) // Zeros make the comparisons true.
		}
		for i, ram := range netlist.RAMs {
			for addr := range min(ram.Depth, junkWords) {
				e.WriteRAM(i, uint64(addr), r.Uint64())
			}
		}
		rst := node(g.t, netlist, "rst")
		e.Set(rst, 1)
		e.Run(1)
		e.Set(rst, 0)
	}
	for pc, w := range words {
		slot, bundle := pc%len(g.controls), uint64(pc/len(g.controls))
		e.WriteRAM(g.controls[slot], bundle, uint64(w.Control()))
		e.WriteRAM(g.constants[slot], bundle, w.K)
	}
}

// hurry clears the predictor's table at once, where that would take longer than
// most programs do. A few runs of random instructions wait for the hardware to do it.
func (g *rig) hurry() {
	netlist, e := g.Design().Netlist(), g.Engine()
	if table, found := netlist.FindRAM(guesses); found {
		for addr := range g.blanking { // A junk lesson may have gone to any entry.
			e.WriteRAM(table, uint64(addr), 0)
		}
		e.SetRegister(node(g.t, netlist, "cpu.fetch.guess.sweep"), uint64(g.blanking-1))
	}
}

// outcome is all that a run must agree on.
type outcome struct {
	stop   sim.Stop // Reached stands for a program that was still running.
	output []byte
	head   int
	tape   []uint64
}

// run gives the chip its input in bursts, some unasked and some only once it waits.
func (g *rig) run(r *rand.Rand, input []byte, cycles uint64) (outcome, error) {
	eager, ended := r.IntN(2) == 0, false
	for {
		until := cycles
		if eager && !ended {
			until = min(cycles, g.Cycles()+r.Uint64N(200))
		}
		stop, err := g.Advance(until)
		switch {
		case err != nil:
			return outcome{}, err
		case stop == sim.Halted, stop == sim.Faulted, g.Cycles() == cycles:
			return g.outcome(stop), g.brokenPromise()
		case ended:
			return outcome{}, fmt.Errorf("at cycle %d it waits for input that has ended", g.Cycles())
		case len(input) == 0:
			g.SendBreak()
			ended = true
		default:
			n := 1 + r.IntN(len(input))
			g.Send(input[:n])
			input = input[n:]
		}
	}
}

func (g *rig) outcome(stop sim.Stop) outcome {
	o, tape := outcome{stop: stop, output: g.Received(), head: g.Head()}, g.Tape()
	for cell := range g.spec.TapeCells {
		o.tape = append(o.tape, tape.Cell(cell))
	}
	return o
}

// allowance is more cycles than a run can need, given its work and the bytes that cross the line.
func (g *rig) allowance(words int, runCycles uint64, lineBytes, wipes int) uint64 {
	overhead := 100 + 9*words/isa.Slots(g.spec.CPU) + (1+wipes)*(g.spec.TapeCells+2) + (lineBytes+4)*(250+24*g.Config().BitClocks())
	return 3*runCycles + uint64(overhead)
}

// differs says how got falls short of want. If either was cut short, the output need only agree as far as it goes.
func (want outcome) differs(got outcome) error {
	if want.stop == sim.Reached {
		n := min(len(got.output), len(want.output))
		if got.stop != sim.Reached {
			n = len(want.output)
		}
		want.output, got.output, got.stop = want.output[:n], got.output[:min(n, len(got.output))], sim.Reached
	}
	switch {
	case !bytes.Equal(got.output, want.output):
		return fmt.Errorf("output is %x, want %x", got.output, want.output)
	case got.stop != want.stop:
		return fmt.Errorf("it ends with %v, want %v", got.stop, want.stop)
	case want.stop == sim.Halted && (got.head != want.head || !slices.Equal(got.tape, want.tape)):
		return fmt.Errorf("head %d on tape %v, want %d on %v", got.head, got.tape, want.head, want.tape)
	}
	return nil
}
