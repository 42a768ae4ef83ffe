package profile

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	pprof "github.com/google/pprof/profile"
	"github.com/stretchr/testify/require"

	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
	"bfcpu/internal/testing/bfgen"
	"bfcpu/internal/testing/testchip"
	"bfcpu/machine"
	"bfcpu/sim"
)

type run struct {
	bfgen.Case
	level, banks int
	maxCycles    uint64
}

func (r run) profile(t *testing.T) (*Profile, *sim.Board, sim.Stop) {
	t.Helper()
	chip := testchip.CompileWithWipe(t, string(r.Code), r.Spec, r.level)
	program, c := chip.Program, chip.Config
	c.TapeBanks = r.banks
	board, err := sim.New(c, sim.Options{Instrument: Instrument(program)})
	require.NoError(t, err)
	t.Cleanup(board.Close)
	stop, err := board.Run(t.Context(), sim.Host{Input: bytes.NewReader(r.Input), MaxCycles: r.maxCycles})
	require.NoError(t, err)
	return Read(board, program), board, stop
}

func small(code, input string, level int) run {
	return run{Case: bfgen.Case{Code: []byte(code), Spec: machine.Spec{CellBits: 8, TapeCells: 16}, Input: []byte(input)}, level: level}
}

func text(t *testing.T, p *Profile, r Report) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, p.WriteText(&out, r))
	return out.String()
}

func parsePprof(t *testing.T, p *Profile) *pprof.Profile {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, p.WritePprof(&file))
	parsed, err := pprof.Parse(&file)
	require.NoError(t, err)
	return parsed
}

func TestEveryCycleIsCountedOnceHoweverTheRunEnds(t *testing.T) {
	var seen cycles
	endings := map[sim.Stop]int{}
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 5))
		r := run{bfgen.New(random), random.IntN(3), []int{0, 1, 2, 4}[random.IntN(4)], 1 + random.Uint64N(8000)}
		if r.Spec.Guess = machine.Guess(random.IntN(len(machine.Names[machine.Guess]()))); seed%2 == 1 {
			r.Spec.CPU, r.banks = machine.CPUWide, 0
		} else if seed%4 == 0 {
			r.Spec.Forwarding, r.banks = machine.ForwardingOff, 0
		}
		p, board, stop := r.profile(t)
		all := p.total()
		require.Equal(t, board.Cycles(), all.sum(), r)
		require.Equal(t, board.RunCycles(), all[work]+all[guess]+all[pause]+all[stall], r)
		require.Equal(t, board.RunCycles(), p.nest().loops[outermost].total, r)
		if r.banks == 0 && r.Spec.Forwarding == machine.ForwardingOn {
			require.Zero(t, all[stall], r)
		}
		for _, report := range []Report{{}, {Top: 1, ByTotal: true}, {Top: 2, Words: true}} {
			requireTableAddsUp(t, text(t, p, report), all)
		}
		var inFile [1 + columns + 1]uint64
		for _, s := range parsePprof(t, p).Sample {
			for i, v := range s.Value {
				inFile[i] += uint64(v)
			}
		}
		require.Equal(t, append(append([]uint64{all.sum()}, all[:]...), board.RunCycles()), inFile[:], r)
		if stop == sim.Halted {
			requireAgreesWithModel(t, r, p)
		}
		seen.add(all)
		endings[stop]++
	}
	require.NotContains(t, seen, uint64(0), "a column was never used")
	require.Len(t, endings, 3, "a halt, a fault and a limit")
}

// requireAgreesWithModel checks each instruction's cycles against the model, which knows no banks.
func requireAgreesWithModel(t *testing.T, r run, p *Profile) {
	t.Helper()
	m, err := model.New(p.program.Words, r.Spec, r.Input)
	require.NoError(t, err)
	require.Equal(t, model.Halted, m.Run(r.maxCycles))
	var runs, mispredicts uint64
	for _, b := range p.branches {
		require.Equal(t, m.CountsAt(b.PC).Retired, b.Runs, "branch %d of %v", b.PC, r)
		if r.Spec.CPU == machine.CPUScalar {
			require.Equal(t, m.CountsAt(b.PC).Mispredicts, b.Mispredicts, "branch %d of %v", b.PC, r)
		}
		runs, mispredicts = runs+b.Runs, mispredicts+b.Mispredicts
	}
	require.Equal(t, []uint64{m.Measures().Branches, m.Measures().Mispredicts}, []uint64{runs, mispredicts}, r)
	for pc, word := range p.program.Words {
		if word.Op == isa.Halt || word.Op == isa.Wipe { // Neither has a cycle of work.
			continue
		}
		want, got := m.CountsAt(pc), p.words[pc]
		// However long a bundle takes, one of its cycles is work.
		require.Equal(t, want.Cycles-want.Stalls-got[guess], got[work]*model.Cycles(word, r.Spec), "word %d of %v", pc, r)
		require.Equal(t, want.Mispredicts*model.MispredictCycles, got[guess], "word %d of %v", pc, r)
		if r.banks == 0 {
			require.Equal(t, want.Stalls, got[stall], "word %d of %v", pc, r)
		}
		require.Equal(t, want.Cycles-want.Stalls, got[work]+got[guess]+got[pause], "word %d of %v", pc, r)
	}
}

// requireTableAddsUp reads the printed numbers back, and sums them across and down.
func requireTableAddsUp(t *testing.T, report string, all cycles) {
	t.Helper()
	lines := strings.Split(strings.TrimSpace(strings.Split(report, "\n\n")[2]), "\n")[1:]
	var down cycles
	for i, line := range lines {
		fields := strings.Fields(line)
		counts := fields[2:]
		if strings.Contains(counts[1], ".") { // A total and its share.
			counts = counts[2:]
		}
		var row cycles
		for c := range row {
			n, err := strconv.ParseUint(counts[c], 10, 64)
			require.NoError(t, err, report)
			row[c] = n
		}
		require.Equal(t, fields[0], count(row[work]+row[guess]+row[pause]+row[stall]), report)
		if i == len(lines)-1 {
			require.Equal(t, all, row, report)
		} else {
			down.add(row)
		}
	}
	require.Equal(t, all, down, report)
}

func TestNestedLoopsHaveSelfAndTotal(t *testing.T) {
	p, _, _ := small("++[>+++[-]<-]", "", 0).profile(t)
	loops := p.nest().loops
	guesses := func(open, end int) uint64 { return p.words[open][guess] + p.words[end][guess] }
	require.NotZero(t, guesses(7, 9))
	require.Len(t, loops, 3)
	require.Equal(t, cycles{work: 2 * (1 + 3*2), guess: guesses(7, 9)}, loops[2].self)
	require.Equal(t, cycles{work: 1 + 2*7, guess: guesses(2, 12)}, loops[1].self)
	require.Equal(t, loops[1].self.sum()+loops[2].self.sum(), loops[1].total)
	require.Equal(t, uint64(2), loops[outermost].self[work])
	require.Regexp(t, `(?s)1:3 +\[>\+\+\+\[-\]<-\]\n.*1:8 +\[-\]\n`, text(t, p, Report{ByTotal: true}))
}

func TestSharesAreOfRunCycles(t *testing.T) {
	p, board, _ := small("++[>+++<-]>.", "", 0).profile(t)
	report := text(t, p, Report{})
	share := func(n uint64) string { return fmt.Sprintf("%d +%.1f", n, 100*float64(n)/float64(board.RunCycles())) }
	require.Regexp(t, `work +`+share(19)+`%`, report)
	require.Regexp(t, `start-up +\d+ +- `, report)
	require.Regexp(t, `loop\n +`+share(p.nest().loops[1].total)+` .*1:3 `, report)
}

func TestAWrongGuessAtALoopsStartIsChargedToIt(t *testing.T) {
	var wrong uint64
	for _, input := range []string{"\x01", "\x02\x00"} { // The loop is skipped, and entered.
		p, _, _ := small(",-[.,]", input, 1).profile(t)
		require.Equal(t, isa.Word{Op: isa.Add, K: 255, Test: isa.Open}, p.program.Words[1])
		require.Equal(t, p.total()[guess], p.nest().loops[1].self[guess])
		wrong += p.words[1][guess]
	}
	require.Equal(t, uint64(model.MispredictCycles), wrong)
}

func TestAWrongGuessInMidBundleIsChargedToItsLoop(t *testing.T) {
	r := small(",-[>],", "\x01", 2)
	r.Spec.CPU = machine.CPUWide
	p, _, _ := r.profile(t)
	require.Contains(t, p.program.Words, isa.Word{Op: isa.Add, K: 255, Test: isa.Leave})
	require.Equal(t, uint64(model.MispredictCycles), p.nest().loops[1].self[guess])
}

func TestAFoldedLoopKeepsItsRow(t *testing.T) {
	p, _, _ := small(",[->++>+<<]>.>.", "\x64", 2).profile(t)
	require.NotZero(t, p.nest().loops[1].self[work])
	require.Contains(t, text(t, p, Report{}), "1:2     [->++>+<<]\n")
}

func TestStacksNameTheLoopsAround(t *testing.T) {
	p, _, _ := small("+[\n>+[>>>>>>>.<<<<<<<-]<-]", "", 0).profile(t)
	var stacks []string
	for _, s := range parsePprof(t, p).Sample {
		var stack string
		for _, l := range s.Location {
			stack += fmt.Sprintf("%s, line %d; ", l.Line[0].Function.Name, l.Line[0].Line)
		}
		stacks = append(stacks, stack)
	}
	require.Contains(t, stacks, "2:3 [>{7}.<{7}-], line 2; 1:2 [>+[>{7}.<{7}-]<-], line 2; test.b, line 1; ")
}

func TestDeepNestsAreCutButKeepTheirRoot(t *testing.T) {
	const depth = 2 * maxFrames
	p, _, _ := small("+"+strings.Repeat("[", depth)+"-"+strings.Repeat("]", depth), "", 0).profile(t)
	deepest := 0
	for _, s := range parsePprof(t, p).Sample {
		deepest = max(deepest, len(s.Location))
		require.Equal(t, "test.b", s.Location[len(s.Location)-1].Line[0].Function.Name)
	}
	require.Equal(t, maxFrames, deepest)
}
