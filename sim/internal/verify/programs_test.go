package verify

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/asm"
	"bfcpu/asm/source"
	"bfcpu/hw"
	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
	"bfcpu/internal/testing/bfgen"
	"bfcpu/internal/testing/testchip"
	"bfcpu/internal/testing/testenv"
	"bfcpu/machine"
	"bfcpu/sim"
	"bfcpu/sim/ref"
)

var (
	programs = flag.Int("programs", 6000, "how many random programs to run")
	seed     = flag.Uint64("seed", 1, "seed for everything random")
	core     = flag.String("core", "", "try only this core, scalar or wide")
)

// randomChip picks a machine, a core, a branch predictor, forwarding, a kind of tape, and a
// host whose baud rate may be 2% off.
func randomChip(r *rand.Rand) (hw.Config, sim.Options) {
	c := hw.Config{Spec: bfgen.Spec(r), TapeBanks: []int{0, 0, 0, 1, 2, 4}[r.IntN(6)], ClocksPerBit: hw.MinClocksPerBit}
	c.Newline = []machine.Newline{0, 0, machine.NewlineCRLF, machine.NewlineCR}[r.IntN(4)]
	if *core == machine.CPUWide.String() || *core == "" && r.IntN(2) == 0 {
		c.CPU, c.TapeBanks = machine.CPUWide, 0
	}
	if r.IntN(2) == 0 {
		c.Guess = c.CPU.DefaultGuess()
	} else {
		c.Guess = machine.Guess(r.IntN(len(machine.Names[machine.Guess]())))
	}
	c.StaleCounters = r.IntN(3) == 0
	if c.CPU == machine.CPUScalar && r.IntN(2) == 0 {
		c.Forwarding = machine.ForwardingOff
	}
	if r.IntN(4) > 0 {
		return c, sim.Options{}
	}
	c.ClocksPerBit = 8 + r.IntN(9)
	return c, sim.Options{Baud: sim.DefaultClockHz / float64(c.ClocksPerBit) * (0.98 + 0.04*r.Float64())}
}

// trial is a random program, with the interpreter's verdict on it.
type trial struct {
	bfgen.Case
	level   int
	program *asm.Program
	want    outcome
	state   ref.State
}

const commandLimit = 20_000

// newTrial takes half of its programs from rules, and half from the splicer.
func newTrial(t testing.TB, r *rand.Rand, splicer *bfgen.Splicer, spec machine.Spec) *trial {
	for {
		tr := &trial{Case: bfgen.Case{Spec: spec}, level: min(r.IntN(4), 2)}
		if r.IntN(2) == 0 {
			tr.Code, tr.Input = bfgen.Program(r, spec), bfgen.Input(r)
		} else {
			tr.Code, tr.Input = splicer.Program(r, spec), bfgen.SmallInput(r)
		}
		tr.program = testchip.CompileWithWipe(t, string(tr.Code), spec, tr.level).Program
		if len(tr.program.Words) <= romBundles*isa.Slots(spec.CPU) {
			tr.judge(t)
			return tr
		}
	}
}

func (tr *trial) judge(t testing.TB) {
	var output bytes.Buffer
	judge, err := ref.New(tr.program.Source, ref.Config{Spec: tr.Spec}, bytes.NewReader(tr.Input), &output)
	require.NoError(t, err)
	tr.state, err = judge.Run(context.Background(), commandLimit)
	require.NoError(t, err)
	stops := map[ref.Status]sim.Stop{ref.Halted: sim.Halted, ref.Fault: sim.Faulted, ref.Limit: sim.Reached}
	tr.want = outcome{stop: stops[tr.state.Status], output: output.Bytes(), head: tr.state.Head}
	for cell := range tr.Spec.TapeCells {
		tr.want.tape = append(tr.want.tape, judge.Cell(cell))
	}
}

// runOn reports any way in which the chip disagrees with the interpreter, or with the
// instruction-level model.
func (tr *trial) runOn(r *rand.Rand, g *rig) error {
	words, wipes := tr.program.Words, 0
	if bytes.IndexByte(tr.Code, source.Wipe) >= 0 {
		wipes = int(tr.state.Commands)
	}
	cycles := g.allowance(len(words), 100*(tr.state.Commands+uint64(len(words))), len(tr.Input)+len(tr.want.output), wipes)
	if tr.want.stop == sim.Reached {
		cycles = g.allowance(len(words), 1000, 0, 0)
	}
	g.start(r, words)
	g.hurry()
	before := g.RunCycles()
	got, err := g.run(r, tr.Input, cycles)
	if err == nil {
		err = tr.want.differs(got)
	}
	if err == nil && tr.want.stop != sim.Reached && tr.Spec.Newline == machine.NewlineLF { // The model has no line.
		m, refusal := model.New(words, tr.Spec, tr.Input)
		require.NoError(g.t, refusal, "%v", tr.Case)
		m.Run(cycles * isa.WideSlots)
		err = g.endsLike(m, g.RunCycles()-before)
	}
	if err != nil {
		return fmt.Errorf("%w\n-O%d, %d banks: %v", err, tr.level, g.Config().TapeBanks, tr.Case)
	}
	return nil
}

// TestRandomPrograms runs batches of programs, each batch on a chip of its own.
func TestRandomPrograms(t *testing.T) {
	batch, endings := min(max(*programs/40, 1), 10_000), map[sim.Stop]int{}
	splicer := bfgen.NewSplicer(testenv.Donors(t))
	for i := range *programs / batch {
		r := rand.New(rand.NewPCG(*seed, uint64(i)))
		c, opt := randomChip(r)
		g := newRig(t, anyProgram(c), opt)
		for range batch {
			tr := newTrial(t, r, splicer, c.Spec)
			require.NoError(t, tr.runOn(r, g), "on chip %d", i)
			endings[tr.want.stop]++
		}
		if g.Close(); batch >= 1000 {
			t.Logf("%d agree, the last on %+v", (i+1)*batch, c.Spec)
		}
	}
	t.Logf("%d halted, %d faulted, %d were cut short", endings[sim.Halted], endings[sim.Faulted], endings[sim.Reached])
	require.Less(t, endings[sim.Reached], max(*programs/3, 20), "a run that is cut short is compared only as far as it went")
}

// A chip that is built for one program has the narrowest head and counter that will do.
func TestRandomProgramsOnChipsThatJustFit(t *testing.T) {
	r, splicer := rand.New(rand.NewPCG(*seed, 0)), bfgen.NewSplicer(testenv.Donors(t))
	for range min(*programs/100, 1000) {
		c, opt := randomChip(r)
		tr := newTrial(t, r, splicer, c.Spec)
		c.Program = tr.program.Words
		c.ProgramWords = r.IntN(2) * len(c.Program)
		g := newRig(t, c, opt)
		require.NoError(t, tr.runOn(r, g))
		g.Close()
	}
}
