package verify

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
	"bfcpu/internal/testing/bfgen"
	"bfcpu/machine"
	"bfcpu/sim"
)

// randomWords makes a program that no assembler would: any operation after any
// other, mostly on the same few cells, with operands at their fields' limits.
func randomWords(r *rand.Rand, spec machine.Spec) []isa.Word {
	pick := func(values ...uint64) uint64 { return values[r.IntN(len(values))] }
	var words []isa.Word
	depth, offset := 0, 0
	for n := 2 + r.IntN(40); len(words) < n || depth > 0; {
		w := isa.Word{Op: isa.Move + isa.Op(r.IntN(isa.Ops-1))}
		if r.IntN(8) == 0 {
			w.Op = isa.Mul // It has many functions.
		}
		if w.Op == isa.Wipe && r.IntN(4) > 0 {
			continue
		}
		move := r.IntN(3) - 1 - offset*r.IntN(2)
		if r.IntN(30) == 0 {
			move = []int{isa.MinMove, isa.MaxMove, spec.TapeCells - 1, r.IntN(256) - 128}[r.IntN(4)]
		}
		if move = min(max(move, isa.MinMove), isa.MaxMove); spec.Bounds == machine.BoundsWrap {
			move %= spec.TapeCells
		} else if spec.StartCell+offset+move < 0 && r.IntN(8) > 0 {
			move = 0
		}
		w.Move, offset = int8(move), offset+move
		switch {
		case w.Op.Shifts():
			w.K = r.Uint64N(uint64(spec.CellBits))
		case w.Op == isa.Mul:
			f, most := isa.Function(r.IntN(isa.Functions)), isa.MaxOperand(spec.CellBits)
			if w.K = f.With(0); f.HasOperand() {
				w.K = f.With(pick(0, 0, 1, 2, most, 1<<r.IntN(spec.CellBits), r.Uint64()) & most)
			}
		case w.Op.HasConstant():
			w.K = pick(0, 0, 1, 2, spec.CellMask(), spec.CellMask(), 1<<r.IntN(spec.CellBits), r.Uint64()) & spec.CellMask()
		}
		if w.Op.CanTest() && len(words) < n && r.IntN(4) == 0 {
			w.Test = isa.Open
			depth++
		} else if depth > 0 {
			if w.Op.CanTest() && r.IntN(3) == 0 {
				w.Test = isa.Loop
			}
			w.Ends = uint8(r.IntN(2) * r.IntN(1+min(depth, isa.MaxEnds)))
			depth -= int(w.Ends)
		}
		words = append(words, w)
	}
	return append(words, isa.Word{Move: int8(r.IntN(2) % spec.TapeCells)})
}

// randomBundles does the same for the wide core. Each random instruction ends a bundle,
// whose other slots get whatever the rules allow.
func randomBundles(r *rand.Rand, spec machine.Spec) (words []isa.Word) {
	var others []isa.Word
	for _, last := range randomWords(r, spec) {
		if last.Test != isa.NoTest && !last.Op.TestsEarly() {
			last.Op = []isa.Op{isa.Add, isa.Copy}[r.IntN(2)]
		}
		bundle := isa.Alone(last, spec.CPU)
		try := func(slot int, w isa.Word) {
			old := bundle[slot]
			if bundle[slot] = w; isa.ValidateProgram(bundle, spec) != nil {
				bundle[slot] = old
			}
		}
		if last.Op == isa.Move && r.IntN(6) == 0 {
			// Mostly there and back again, or the run would be over.
			leap := isa.Word{Op: isa.Move, Move: int8(1 + r.IntN(1+126*r.IntN(2))), K: 1 + r.Uint64N(1+2*r.Uint64N(2))}
			for range 2 - r.IntN(4)/3 {
				if there := isa.Alone(leap, spec.CPU); isa.ValidateProgram(there, spec) == nil {
					words = append(words, there...)
				}
				leap.Move = -leap.Move
			}
		}
		for range r.IntN(16) {
			if len(others) == 0 {
				others = randomWords(r, spec)
			}
			w := others[0]
			if others, w.Test, w.Ends = others[1:], isa.NoTest, 0; r.IntN(4) == 0 {
				w.Op, w.Test = []isa.Op{isa.Add, isa.Copy}[r.IntN(2)], isa.Leave
			}
			if r.IntN(8) > 0 {
				w.Move = int8(r.IntN(4) - min(spec.StartCell, 1) + isa.Lanes*(r.IntN(8)/7))
			}
			try(r.IntN(isa.WideSlots-1), w)
		}
		words = append(words, bundle...)
	}
	return words
}

// fillCycles is how many more run cycles a program takes than its instructions add up
// to: three to fill the pipeline, less the halt, which retires outside them.
const fillCycles = 2

// endsLike compares the place and the cycle at which the chip has ended with the model's.
func (g *rig) endsLike(m *model.Machine, runCycles uint64) error {
	want := m.Counts().Cycles + fillCycles
	if m.Status == model.Faulted {
		want += model.Cycles(isa.Word{Op: isa.Halt}, g.spec) // It stands where a halt would.
	}
	// The model knows no banks, and their stalls change what a stale predictor sees.
	measures, got, stalls := m.Measures(), g.Measures(), g.Config().TapeBanks > 0
	if stalls {
		want, measures.StallCycles = want-measures.StallCycles+got.StallCycles, got.StallCycles
	}
	if stalls && isa.PredictorOf(g.spec).Stale {
		want, measures.Mispredicts = want+(got.Mispredicts-measures.Mispredicts)*model.MispredictCycles, got.Mispredicts
	}
	switch {
	case g.PC() != m.PC || g.Head() != m.Head || g.LostInput():
		return fmt.Errorf("it ends at instruction %d on cell %d, want instruction %d on cell %d", g.PC(), g.Head(), m.PC, m.Head)
	case got != measures:
		return fmt.Errorf("it measures %+v, want %+v", got, measures)
	case runCycles != want:
		return fmt.Errorf("it takes %d run cycles, want %d", runCycles, want)
	}
	return nil
}

// writesCell reports whether w, the model's next instruction, must write. A needless write
// could stall a banked tape.
func writesCell(w isa.Word, m *model.Machine, spec machine.Spec) bool {
	switch w.Op {
	case isa.Add, isa.Copy:
		return w.K != 0
	case isa.Mac, isa.Msub, isa.AddIf, isa.SetIf:
		return m.Acc != 0 || w.Test != isa.NoTest
	case isa.Mul:
		return m.Acc != 0 && w.Function() == isa.Div
	case isa.In:
		return len(m.Input) > 0 || spec.EOF != machine.EOFUnchanged
	default:
		return w.Op == isa.Set || w.Op == isa.Take || w.Op == isa.Put
	}
}

// startsOnTime runs the start-up, which takes as long as clearing or linking, whichever is slower.
func (g *rig) startsOnTime(r *rand.Rand, words []isa.Word) error {
	blanking := g.blanking
	if r.IntN(16) > 0 {
		g.hurry()
		blanking = 0
	}
	banks, linking := max(1, g.Config().TapeBanks), 1+3*len(words)/isa.Slots(g.spec.CPU)
	for _, w := range words {
		linking += 2 * int(w.Ends)
	}
	if g.spec.CPU == machine.CPUWide {
		banks = isa.Lanes
	}
	before, want := g.RunCycles(), 1+max(linking, blanking, (g.spec.TapeCells+banks-1)/banks)
	if _, err := g.Advance(uint64(want)); err != nil || g.RunCycles() > before || g.get("cpu.running") == 0 {
		return errors.Join(err, fmt.Errorf("it does not start running in cycle %d: %+v", want, words))
	}
	return nil
}

// runWords compares the chip with the instruction-level model on one random program that ends.
func runWords(t testing.TB, r *rand.Rand, g *rig) error {
	var (
		words  []isa.Word
		m      *model.Machine
		err    error
		writes uint64
	)
	input, wide := bfgen.Input(r), g.spec.CPU == machine.CPUWide
	for m == nil || m.Status == model.Running {
		if words = randomWords(r, g.spec); wide {
			words = randomBundles(r, g.spec)
		}
		m, err = model.New(words, g.spec, input)
		require.NoError(t, err)
		writes = 0
		for i := 0; i < 500*isa.Slots(g.spec.CPU) && m.Status == model.Running; i++ {
			if writing := writesCell(words[m.PC], m, g.spec); m.Step() != model.Faulted && writing {
				writes++
			}
		}
	}
	want := outcome{stop: sim.Halted, output: m.Output, head: m.Head, tape: m.Tape}
	if m.Status == model.Faulted {
		want.stop = sim.Faulted
	}
	g.start(r, words)
	counts, before := m.Counts(), g.RunCycles() // Junk can count as running until reset takes hold.
	if err := g.startsOnTime(r, words); err != nil {
		return err
	}
	got, err := g.run(r, input, g.Cycles()+g.allowance(len(words), counts.Cycles, len(input)+len(m.Output), int(counts.Retired)))
	switch {
	case err != nil:
	case want.differs(got) != nil:
		err = want.differs(got)
	case !wide && g.count(tapeWrites) != writes:
		err = fmt.Errorf("it writes the tape %d times, want %d", g.count(tapeWrites), writes)
	default:
		err = g.endsLike(m, g.RunCycles()-before)
	}
	if err != nil {
		return fmt.Errorf("%w\n%+v with %d banks, input %x: %+v", err, g.spec, g.Config().TapeBanks, input, words)
	}
	return nil
}

func TestRandomWords(t *testing.T) {
	r := rand.New(rand.NewPCG(*seed, 1))
	for range min(max(*programs/300, 1), 200) {
		c, opt := randomChip(r)
		c.Newline = machine.NewlineLF // The model has no line.
		g := newRig(t, anyProgram(c), opt)
		for range 200 {
			require.NoError(t, runWords(t, r, g))
		}
		g.Close()
	}
}
