package verify

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/anatomy"
	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
	"bfcpu/internal/testing/bfgen"
	"bfcpu/internal/testing/testchip"
	"bfcpu/internal/testing/testenv"
	"bfcpu/machine"
	"bfcpu/rtl"
	"bfcpu/sim"
	"bfcpu/sim/engine"
	"bfcpu/sim/internal/fastforward"
)

var fastForwards = flag.Int("fast-forwards", 720, "how many random programs to run with fast-forwarding on and off")

// sight is all that can be seen of a board in one cycle.
type sight struct {
	Stop              sim.Stop
	Cycles, RunCycles uint64
	Measures          sim.Measures
	Received          []byte
	RAMs              [][]uint64 // All that can be written.
	Outside           []uint64   // The registers that are not the processor's.
	PC, Head          int        // Once the run has ended.

	registers []uint64
}

func (g *rig) look(stop sim.Stop) sight {
	s := sight{Stop: stop, Cycles: g.Cycles(), RunCycles: g.RunCycles(), Measures: g.Measures(), Received: g.Received()}
	if stop == sim.Halted || stop == sim.Faulted {
		s.PC, s.Head = g.PC(), g.Head()
	}
	n := g.Design().Netlist()
	for i, ram := range n.RAMs {
		s.RAMs = append(s.RAMs, make([]uint64, ram.Depth*min(len(ram.Writes), 1)))
		g.Engine().ReadWords(i, 0, s.RAMs[i])
	}
	inside := anatomy.Of(n).InProcessor(n)
	for _, r := range n.Registers {
		if s.registers = append(s.registers, g.Engine().Get(r.Node)); !inside(n.Nodes[r.Node].Scope) {
			s.Outside = append(s.Outside, g.Engine().Get(r.Node))
		}
	}
	return s
}

func (want sight) differs(got sight, g *rig) error {
	for field, v := range reflect.ValueOf(want).Fields() {
		if other := reflect.ValueOf(got).FieldByIndex(field.Index); field.IsExported() && field.Name != "RAMs" && !reflect.DeepEqual(v.Interface(), other.Interface()) {
			return fmt.Errorf("%s is %v, want %v", field.Name, other, v)
		}
	}
	n := g.Design().Netlist()
	identical := fastforward.Of(g.Board).Likeness() == fastforward.Identical
	for i, words := range want.RAMs {
		if n.RAMs[i].Path == guesses && want.Stop == sim.Faulted && !identical {
			continue // A branch that faults tests whatever its lane last read.
		}
		for addr, v := range words {
			if got.RAMs[i][addr] != v {
				return fmt.Errorf("word %d of %s is %d, want %d", addr, n.RAMs[i].Path, got.RAMs[i][addr], v)
			}
		}
	}
	if !identical || slices.Equal(want.registers, got.registers) {
		return nil
	}
	for _, net := range n.Nets {
		if i := int(n.Nodes[net.Node].Value); i < len(n.Registers) && n.Registers[i].Node == net.Node && want.registers[i] != got.registers[i] {
			return fmt.Errorf("%s is %d, want %d", net.Path, got.registers[i], want.registers[i])
		}
	}
	return fmt.Errorf("a register with no name differs")
}

// lastingProgram is any kind of random program that keeps the model busy for a while.
func lastingProgram(t testing.TB, r *rand.Rand, splicer *bfgen.Splicer, spec machine.Spec) ([]isa.Word, []byte) {
	for kind := r.IntN(4); ; {
		var words []isa.Word
		input := bfgen.Input(r)
		switch {
		case kind == 0:
			tr := newTrial(t, r, splicer, spec)
			words, input = tr.program.Words, tr.Input
		case spec.CPU == machine.CPUWide:
			words = randomBundles(r, spec)
		default:
			words = randomWords(r, spec)
		}
		if kind > 0 { // A loop round it all, and mostly without what the model never runs.
			for pc, w := range words {
				if (w.Op == isa.In || w.Op == isa.Out || w.Op == isa.Wipe) && r.IntN(16) > 0 {
					words[pc].Op = isa.Add
				}
			}
			halt := len(words) - isa.Slots(spec.CPU)
			opens, loops := isa.Word{Op: isa.Add, K: 1 + r.Uint64N(40), Test: isa.Open}, isa.Word{Op: isa.Add, K: spec.CellMask(), Test: isa.Loop, Ends: 1}
			words = slices.Concat(isa.Alone(opens, spec.CPU), words[:halt], isa.Alone(loops, spec.CPU), words[halt:])
		}
		m, err := model.New(words, spec, input)
		require.NoError(t, err)
		m.Run(uint64(400 * isa.Slots(spec.CPU)))
		if c := m.Counts(); c.Cycles > uint64(150+60*len(m.Output)) || r.IntN(400) == 0 {
			return words, input
		}
	}
}

// randomPace puts hand-overs everywhere: small sections make every few instructions an entry, and small windows are soon left.
func randomPace(r *rand.Rand) fastforward.Pace {
	cells := 1 << r.IntN(10)
	return fastforward.Pace{
		SectionCost: []float64{5e5, 2e6, 6e6, 6e6, 1e9}[min(r.IntN(10), 4)], Eagerness: []float64{1e3, 1e9}[min(r.IntN(3), 1)], LeastCells: cells, MostCells: cells << r.IntN(12),
		FirstReplay: r.Uint64N(2) * r.Uint64N(100), Replay: r.Uint64N(100), ReplayGap: r.Uint64N(2000), LongestWait: r.Float64() * 5000,
	}
}

// runBothWays runs a program on the netlist alone, with input at random times, and looks at it in random
// cycles. Then it goes back, and fast-forwards from one of those cycles to the next.
func runBothWays(r *rand.Rand, g *rig, words []isa.Word, input []byte) (identical int, err error) {
	d := fastforward.Of(g.Board)
	g.start(r, words)
	g.hurry()
	d.Load(words, randomPace(r))
	d.Horizon = 0
	junk := g.RunCycles() // Junk can count as running until reset takes hold.
	if _, err := g.Advance(uint64(max(g.spec.TapeCells/len(g.controls), 3*len(words)/len(g.controls)))); err != nil {
		return 0, err
	}
	g.Received()
	start, ended, whole := g.Snapshot(), false, input
	var sights []sight
	for stop := sim.Reached; len(sights) < 6 && stop != sim.Halted && stop != sim.Faulted; {
		for until := g.Cycles() + 1 + r.Uint64N(1+r.Uint64N(1500)); ; {
			if stop, err = g.Advance(until); err != nil {
				return 0, err
			}
			if wanted := stop == sim.Starved || r.IntN(8) == 0; wanted && len(input) > 0 {
				n := 1 + r.IntN(len(input))
				g.Send(input[:n])
				input = input[n:]
			} else if wanted && !ended {
				g.SendBreak()
				ended = true
			}
			if stop != sim.Starved {
				break
			}
		}
		sights = append(sights, g.look(stop))
	}

	g.Restore(start)
	for _, want := range sights {
		d.Horizon = want.Cycles - min(want.Cycles, r.Uint64N(2)*r.Uint64N(200))
		until := want.Cycles
		if want.Stop != sim.Reached {
			until, d.Horizon = want.Cycles+10_000, sim.Forever
		}
		stop, err := g.Advance(until)
		if err == nil {
			err = want.differs(g.look(stop), g)
		}
		if err != nil {
			return 0, fmt.Errorf("%v at cycle %d, with %d skipped: %w", want.Stop, want.Cycles, g.SkippedCycles(), err)
		}
		if g.SkippedCycles() > 0 && d.Likeness() == fastforward.Identical {
			identical++
		}
	}
	if stop := sights[len(sights)-1].Stop; stop != sim.Reached && g.spec.Newline == machine.NewlineLF { // The readable model has no line.
		m, err := model.New(words, g.spec, whole)
		require.NoError(g.t, err)
		m.Run(g.Cycles() * isa.WideSlots)
		return identical, g.endsLike(m, g.RunCycles()-junk)
	}
	return identical, nil
}

// TestFastForwardChangesNothing counts only the programs of which the model ran some.
func TestFastForwardChangesNothing(t *testing.T) {
	batch, splicer := min(max(*fastForwards/24, 1), 400), bfgen.NewSplicer(testenv.Donors(t))
	var tried, skipping, identical int
	var cycles, skipped uint64
	for i := 0; skipping < *fastForwards; i++ {
		require.Less(t, tried, 3**fastForwards+100, "too few programs are fast-forwarded")
		r := rand.New(rand.NewPCG(*seed, uint64(i)))
		c, opt := randomChip(r)
		c.TapeBanks, opt.FastForward = 0, true
		g := newRig(t, anyProgram(c), opt)
		for range batch {
			words, input := lastingProgram(t, r, splicer, c.Spec)
			n, err := runBothWays(r, g, words, input)
			require.NoError(t, err, "on chip %d, %+v, with input %x: %+v", i, c.Spec, input, words)
			tried, skipping, identical = tried+1, skipping+int(min(g.SkippedCycles(), 1)), identical+n
			cycles, skipped = cycles+g.Cycles(), skipped+g.SkippedCycles()
		}
		g.Close()
	}
	t.Logf("%d programs agree; the model ran in %d of them, for %d of %d cycles; every register was compared after it %d times",
		tried, skipping, skipped, cycles, identical)
	require.Greater(t, identical, skipping/10, "the registers are seldom compared")
}

// The predictor is changed in the netlist alone, so that an entry survives any number of mispredicts. The program's
// bytes are the same for that, and its cycles are not, so only the replay can tell that the model is out of date.
func TestTheReplayCatchesAChangedPredictor(t *testing.T) {
	for _, c := range []struct {
		cpu  machine.CPU
		from uint64 // The cycle from which the change has effect.
	}{{machine.CPUScalar, 0}, {machine.CPUWide, 0}, {machine.CPUScalar, 12_000_000}} {
		chip := testchip.Compile(t, "+[>+++[>++++++++++++[-]<-]>>+[->+>+<<]>>[-<<+>>]<[--[-]]<<<<]", machine.Spec{CellBits: 8, TapeCells: 16, CPU: c.cpu, Guess: machine.GuessHistory}, 0)
		var changed rtl.NodeID
		board, err := sim.New(chip.Config, sim.Options{FastForward: true, Instrument: func(p *engine.Probes) engine.Options {
			changed = p.Input(1)
			n := p.Netlist()
			lesson := node(t, n, "cpu.fetch.guess.lesson")
			r := &n.Registers[n.Nodes[lesson].Value]
			width := p.Width(lesson)
			sure := p.Add(rtl.Node{Op: rtl.OpOr, Width: width, Args: [3]rtl.NodeID{r.Next, p.Const(width, 1<<(width-1))}})
			r.Next = p.Mux(changed, sure, r.Next)
			return engine.Options{}
		}})
		require.NoError(t, err)
		fastforward.Of(board).Horizon = sim.Forever
		_, err = board.Advance(c.from)
		require.NoError(t, err)
		skipped := board.SkippedCycles()
		require.Equal(t, c.from > 0, skipped > 0)

		board.Engine().Set(changed, 1)
		_, err = board.Advance(40_000_000)
		require.ErrorContains(t, err, "mismatch: the model that fast-forwards and the hardware disagree about cycles")
		require.Equal(t, c.from > 0, board.SkippedCycles() > 0, "the first stretch is replayed before any is skipped")
		t.Log(err)
		board.Close()
	}
}
