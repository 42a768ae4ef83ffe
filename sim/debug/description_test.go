package debug

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/hw"
	"bfcpu/internal/anatomy"
	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
	"bfcpu/internal/testing/bfgen"
	"bfcpu/internal/view/advice"
	"bfcpu/internal/view/inspect"
	"bfcpu/machine"
)

// TestEachCoreDescribesItselfTruly follows random runs by the description alone, and holds that to the tape and the model.
func TestEachCoreDescribesItselfTruly(t *testing.T) {
	const limit = 600
	paths := map[string]bool{}
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 4))
		c := bfgen.New(r)
		config := anyCore(r, c.Spec)
		s := open(t, string(c.Code), r.IntN(3), config, Options{Input: bytes.NewReader(c.Input)})
		chip, start := inspector{s}.Chip(), s.State().Cycle
		about := fmt.Sprintf("%v on %v, guessing %v", c, config.CPU, config.Guess)

		var follower anatomy.Follower
		operands, arrived := map[int]uint64{}, map[int]bool{} // By ID.
		for s.State().Cycle < start+limit && !s.State().Halted && !s.State().Faulted {
			present, _ := follower.Follow(s.words())
			writes, arrives := map[int]uint64{}, false
			for n, w := range present {
				reads := !w.Flushed && w.PC < len(s.program.Words) && s.program.Words[w.PC].Op == isa.Add && w.Cell >= 0 && w.Cell < c.Spec.TapeCells
				if anatomy.Has(chip.Stages[w.Stage].Slots[w.Slot].Branch) && w.PC < len(s.program.Words) && !s.high(s.probes.taps.Node(chip.Faulted)) {
					require.Equal(t, s.program.Words[w.PC].Test != isa.NoTest, w.Branch, "instruction %d of %s", w.PC, about)
				}
				if w.HasOperand {
					operands[w.ID] = w.Operand
				}
				if reads {
					paths[fmt.Sprint(config.CPU, " ", w.From)] = true
					if from := slices.IndexFunc(chip.Stages, func(s anatomy.Stage) bool { return s.Title == w.From }); from >= 0 && !w.Held {
						require.True(t, slices.ContainsFunc(present[:n], func(o anatomy.Word) bool { return o.Stage == from && o.Cell == w.Cell }), about)
					}
				}
				if w.Stage == len(chip.Stages)-1 && !arrived[w.ID] {
					if arrived[w.ID], arrives = true, true; reads {
						require.Equal(t, s.Cell(w.Cell), operands[w.ID], "the operand of word %d of %s", w.PC, about)
					}
				}
				if w.Writes {
					writes[w.Cell] = w.Result
				}
			}
			require.Equal(t, arrives, s.high(s.probes.Arrives), about)
			want, clearing := make([]uint64, c.Spec.TapeCells), s.use() >= anatomy.Wipe
			for cell := range want {
				want[cell] = s.Cell(cell)
			}
			for cell, v := range writes {
				want[cell] = v
			}
			move(t, s, Move{Cycle: s.State().Cycle + 1})
			for cell, v := range want {
				if !clearing && s.Cell(cell) != v {
					t.Fatalf("cell %d is %d, not %d, in %s", cell, s.Cell(cell), v, about)
				}
			}
		}

		timeline, err := inspector{s}.Timeline(limit + 1)
		require.NoError(t, err)
		m, err := model.New(s.program.Words, config.Spec, c.Input)
		require.NoError(t, err)
		forwards := 0
		for _, p := range timeline.Rows {
			if !chip.Retires(p.Steps[len(p.Steps)-1]) {
				continue
			}
			if slices.ContainsFunc(p.Steps, inspect.Forwarded) {
				forwards++
			}
			require.LessOrEqual(t, p.Steps[0].Stage, 1, "word %d came from nowhere in %s", p.PC, about)
			for m.PC != p.PC && m.Status == model.Running {
				require.Equal(t, isa.Move, s.program.Words[m.PC].Op, "word %d is not shown in %s", m.PC, about)
				m.Run(1)
			}
			require.Equal(t, p.PC, m.PC, about)
			m.Run(1)
		}
		if s.State().Halted {
			// The bundle that halts never leaves retire, but all of it counts.
			for _, p := range timeline.Rows {
				if w := p.Steps[len(p.Steps)-1]; w.Stage == len(chip.Stages)-1 && w.Held && slices.ContainsFunc(p.Steps, inspect.Forwarded) {
					forwards++
				}
			}
			require.Contains(t, inspector{s}.Figures(), inspect.Figure{Name: "forwards", Value: fmt.Sprint(forwards), Meaning: "instructions whose cell was forwarded"}, about)
		}
	}
	require.Len(t, paths, 3+4, "each core's tape and bypasses: %v", paths)
}

func TestAFaultIsToldAtTheCommandThatLeftTheTape(t *testing.T) {
	voice := inspect.Voice{Place: func(_, column int) string { return fmt.Sprint(column) }, Setting: advice.Flag}
	for typed, want := range map[string]string{"\x00": "9: fault: cell -1 ", "\x01": "5: fault: cell -1 ", "": "9: fault: cell -1 "} {
		s := open(t, ",[-<+>]<[.]", 2, hw.Config{Spec: smallTape}, Options{Interactive: true})
		require.Equal(t, Starved, move(t, s, Move{Until: NextBreak}).Reason)
		s.Type([]byte(typed))
		s.EndInput()
		require.Regexp(t, "^"+want, inspector{s}.Narrate(move(t, s, Move{Until: NextBreak}), voice).Text)
	}
}

func TestThePredictorAndTheStallsAreDescribed(t *testing.T) {
	spec := machine.Spec{CellBits: 8, TapeCells: 4, Guess: machine.GuessCounters, Forwarding: machine.ForwardingOff}
	s := open(t, "+++[-]", 1, hw.Config{Spec: spec}, Options{})
	p := inspector{s}.Chip().Predictor
	require.Equal(t, []string{"bimodal (two-bit)", "decode"}, []string{p.Kind, p.Stage})

	var used, updates, doing []string
	for ; !s.State().Halted; move(t, s, Move{Cycle: s.State().Cycle + 1}) {
		if s.value(p.Consulted) != 0 {
			used = append(used, fmt.Sprint(s.value(p.Index), " ", p.Labels[s.value(p.Entry)]))
		}
		if s.value(p.Updates) != 0 {
			updates = append(updates, fmt.Sprint(s.value(p.UpdateIndex), " ", p.Labels[s.value(p.UpdateEntry)]))
		}
		doing = append(doing, s.State().Doing)
	}
	require.Equal(t, []string{"0 weakly not zero", "1 weakly not zero", "1 strongly not zero"}, slices.Compact(used))
	require.Equal(t, []string{"0 strongly not zero", "1 strongly not zero", "1 weakly not zero"}, updates)
	require.Contains(t, doing, "data hazard: waiting for the cell to be written back")
}
