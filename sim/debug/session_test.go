package debug

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"bfcpu/hw"
	"bfcpu/internal/anatomy"
	"bfcpu/internal/testing/bfgen"
	"bfcpu/internal/testing/testchip"
	"bfcpu/machine"
	"bfcpu/sim"
)

var smallTape = machine.Spec{CellBits: 8, TapeCells: 16}

func always() bool { return true }

// times lets a move go on n times.
func times(n int) func() bool { return func() bool { n--; return n >= 0 } }

func open(t *testing.T, code string, level int, c hw.Config, opt Options) *Session {
	t.Helper()
	program := testchip.CompileWithWipe(t, code, c.Spec, level).Program
	c.Program, c.ClocksPerBit = program.Words, 4
	s, err := New(program, c, opt)
	require.NoError(t, err)
	t.Cleanup(s.Close)
	require.Equal(t, Started, move(t, s, Move{}).Reason)
	return s
}

// anyCore picks a core, a predictor, forwarding and a kind of tape.
func anyCore(r *rand.Rand, spec machine.Spec) hw.Config {
	c := hw.Config{Spec: spec, TapeBanks: r.IntN(3)}
	if c.Guess = machine.Guess(r.IntN(len(machine.Names[machine.Guess]()))); r.IntN(2) == 0 {
		c.CPU, c.TapeBanks = machine.CPUWide, 0
	} else if r.IntN(3) == 0 {
		c.Forwarding = machine.ForwardingOff
	}
	return c
}

func literal(t *testing.T, code string, opt Options) *Session {
	t.Helper()
	return open(t, code, 0, hw.Config{Spec: smallTape}, opt)
}

func move(t *testing.T, s *Session, m Move) Stop {
	t.Helper()
	stop, err := s.Go(m, always)
	require.NoError(t, err)
	return stop
}

func printed(s *Session) string {
	tail, _ := s.Output()
	return string(tail)
}

// view is all that a user can see of one cycle.
type view struct {
	State
	output          string
	watched         uint64
	arrives, breaks bool
}

func look(s *Session, cell int) view {
	words := s.words()
	breaks := slices.ContainsFunc(words[len(words)-1], func(w anatomy.Word) bool { return slices.Contains(s.breakPCs(), w.PC) })
	return view{s.State(), printed(s), s.Cell(cell), s.high(s.probes.Arrives), breaks}
}

// TestMovesAgreeWithSingleCycles records a run a cycle at a time, and then
// checks that each move of a random walk lands where the record says it should.
func TestMovesAgreeWithSingleCycles(t *testing.T) {
	const limit = 1500
	reasons := map[Reason]int{}
	for seed := range uint64(30) {
		r := rand.New(rand.NewPCG(seed, 9))
		c := bfgen.New(r)
		level, config := r.IntN(3), anyCore(r, c.Spec)
		cell, command := min(c.Spec.StartCell+r.IntN(2), c.Spec.TapeCells-1), r.IntN(len(c.Code)+1)

		s := open(t, string(c.Code), level, config, Options{Input: bytes.NewReader(c.Input)})
		s.SetBreakpoint(command, true)
		record, start := []view{look(s, cell)}, s.State().Cycle
		for len(record) < limit && !s.State().Halted && !s.State().Faulted {
			move(t, s, Move{Cycle: s.State().Cycle + 1})
			record = append(record, look(s, cell))
			require.Equal(t, s.board.RunCycles(), record[len(record)-1].RunCycles())
		}

		s = open(t, string(c.Code), level, config, Options{Input: bytes.NewReader(c.Input)})
		s.SetBreakpoint(command, true)
		require.NoError(t, s.SetWatch(cell, true))
		meets := map[Until]func(int) bool{
			NextWord: func(i int) bool { return record[i].arrives },
			NextBreak: func(i int) bool {
				return record[i].arrives && record[i].breaks || record[i].watched != record[i-1].watched
			},
		}
		at := 0
		for range 40 {
			m, want := Move{Until: Until(r.IntN(3)), Backward: r.IntN(2) == 0}, r.IntN(len(record))
			if m.Cycle = start + uint64(want); m.Until != AtCycle {
				step := map[bool]int{false: 1, true: -1}[m.Backward]
				for want = at + step; want > 0 && want < len(record) && !meets[m.Until](want); {
					want += step
				}
			}
			if want == limit {
				continue // Off the end of the record.
			}
			at = max(min(want, len(record)-1), 0)
			reasons[move(t, s, m).Reason]++
			require.Equal(t, record[at], look(s, cell), "%+v in %v", m, c)
		}
	}
	for _, reason := range []Reason{Arrived, Breakpoint, Watch, Started, Halted, Faulted} {
		require.NotZero(t, reasons[reason], "no move ended for reason %d", reason)
	}
}

func TestOpensOnTheFetchOfTheFirstWord(t *testing.T) {
	state := literal(t, "+", Options{}).State()
	require.Equal(t, [Stages]Stage{Fetch: {Valid: true}}, state.Stages)
	require.Zero(t, state.RunCycles())
}

func TestASessionTakesAsManyCyclesAsARun(t *testing.T) {
	s := literal(t, ",[.[-],]", Options{Input: strings.NewReader("abc")})
	require.Equal(t, Halted, move(t, s, Move{Until: NextBreak}).Reason)
	board, err := sim.New(s.config, sim.Options{})
	require.NoError(t, err)
	defer board.Close()
	_, err = board.Run(t.Context(), sim.Host{Input: strings.NewReader("abc")})
	require.NoError(t, err)
	state := s.State()
	require.Equal(t, []uint64{board.Cycles(), 3, 3}, []uint64{state.Cycle, state.BytesRead, state.BytesWritten})
	require.Equal(t, "abc", printed(s))
}

func TestBreakpointInALoopOfOneWord(t *testing.T) {
	s := open(t, "+++[-]", 1, hw.Config{Spec: smallTape}, Options{})
	s.SetBreakpoint(4, true)
	for _, want := range []uint64{3, 2, 1} {
		require.Equal(t, Breakpoint, move(t, s, Move{Until: NextBreak}).Reason)
		require.Equal(t, want, s.Cell(0))
	}
	require.Equal(t, Breakpoint, move(t, s, Move{Until: NextBreak, Backward: true}).Reason)
	require.Equal(t, uint64(2), s.Cell(0))
	s.SetBreakpoint(4, false)
	require.Equal(t, Halted, move(t, s, Move{Until: NextBreak}).Reason)
}

func TestBreakpointOnCodeThatWasOptimisedAwayMovesOn(t *testing.T) {
	for _, cpu := range []machine.CPU{machine.CPUScalar, machine.CPUWide} { // On the wide core, past the padding.
		spec := smallTape
		spec.CPU = cpu
		s := open(t, "[>+<.],.", 2, hw.Config{Spec: spec}, Options{})
		s.SetBreakpoint(2, true)
		require.Equal(t, Breakpoint, move(t, s, Move{Until: NextBreak}).Reason, cpu)
		require.Equal(t, "in", s.program.Disassemble(s.State().PC))
	}
}

func TestWatchFindsTheLastChangeFromAfar(t *testing.T) {
	s := literal(t, ">>>+++<<<-[>-[-]<-]", Options{})
	move(t, s, Move{Until: NextBreak})
	require.NoError(t, s.SetWatch(3, true))
	require.Equal(t, Stop{Reason: Watch, Cell: 3, Old: 2, New: 3}, move(t, s, Move{Until: NextBreak, Backward: true}))
	require.ErrorContains(t, s.SetWatch(16, true), "0 to 15")
}

func TestOutOfLoopAndToCommand(t *testing.T) {
	s := literal(t, "++[>++[-]<-]>", Options{})
	require.Equal(t, NoLoop, move(t, s, Move{Until: OutOfLoop}).Reason)
	for _, step := range []struct {
		Move
		want int
	}{
		{Move{Until: AtCommand, Command: 7}, 7},
		{Move{Until: OutOfLoop, Word: 7}, 9},
		{Move{Until: OutOfLoop, Word: 9, Backward: true}, 1},
		{Move{Until: NextWord}, 2},
		{Move{Until: OutOfLoop, Word: 2}, 12},
		{Move{Until: AtCommand, Command: 4, Backward: true}, 4},
	} {
		require.Equal(t, Arrived, move(t, s, step.Move).Reason)
		require.Equal(t, step.want, s.State().PC, "%+v", step.Move)
	}
	require.Equal(t, uint64(1), s.Cell(0), "the second round")
}

// The wide core does a scan's first three steps in the bundle that opens it, and four more in each round.
func TestMovesInALoopThatWasUnrolled(t *testing.T) {
	const step = 26 // The < of the scan.
	spec := smallTape
	spec.CPU = machine.CPUWide
	code, input := strings.Repeat(">,", 12)+".[<]>.", strings.Repeat("a", 12)
	for _, m := range []Move{{Until: NextBreak}, {Until: AtCommand, Command: step}} {
		s := open(t, code, 2, hw.Config{Spec: spec}, Options{Input: strings.NewReader(input)})
		s.SetBreakpoint(step, m.Until == NextBreak)
		var heads []int
		for move(t, s, m).Reason != Halted {
			heads = append(heads, s.State().Head)
		}
		require.Equal(t, []int{12, 8, 4, 0}, heads, "%+v", m)
	}

	s := open(t, code, 2, hw.Config{Spec: spec}, Options{Input: strings.NewReader(input)})
	move(t, s, Move{Until: AtCommand, Command: step})
	require.Equal(t, Arrived, move(t, s, Move{Until: OutOfLoop, Word: s.State().PC}).Reason)
	require.Equal(t, ">1 out", s.program.Disassemble(s.State().PC))
}

func TestTypedInputIsReplayed(t *testing.T) {
	s := literal(t, ",[.[-],]", Options{Input: strings.NewReader("a"), Interactive: true})
	require.Equal(t, Starved, move(t, s, Move{Until: NextBreak}).Reason)
	require.Equal(t, "a", printed(s))
	s.Type([]byte("bc"))
	require.Equal(t, Starved, move(t, s, Move{Until: NextBreak}).Reason)
	s.EndInput()
	require.Equal(t, Halted, move(t, s, Move{Until: NextBreak}).Reason)
	end := look(s, 0)
	require.Equal(t, "abc", end.output)
	require.EqualValues(t, 1, s.ReadsPastEnd())

	move(t, s, Move{})
	require.Zero(t, s.ReadsPastEnd())
	require.Empty(t, printed(s))
	s.SetBreakpoint(7, true) // The replay is then on another board.
	for move(t, s, Move{Until: NextBreak}).Reason == Breakpoint {
		require.Less(t, s.State().Cycle, end.Cycle)
	}
	s.SetBreakpoint(7, false)
	require.Equal(t, end, look(s, 0))
}

func TestInputThatNeverComesOrFails(t *testing.T) {
	reader, writer := io.Pipe()
	defer writer.Close()
	stop, err := literal(t, ",", Options{Input: reader}).Go(Move{Until: NextBreak}, times(3))
	require.NoError(t, err)
	require.Equal(t, Interrupted, stop.Reason)

	broken := errors.New("unplugged")
	_, err = literal(t, ",", Options{Input: iotest.ErrReader(broken)}).Go(Move{Until: NextBreak}, always)
	require.ErrorIs(t, err, broken)
}

func TestAnInterruptedSearchSkipsNoHit(t *testing.T) {
	s := literal(t, "+>-[>++++[-]<-]", Options{})
	s.SetBreakpoint(1, true)
	move(t, s, Move{Until: NextBreak})
	hit := s.State().Cycle
	for patience := range 40 {
		move(t, s, Move{Cycle: hit + 1 + firstWindow*uint64(1+patience%4)})
		stop, err := s.Go(Move{Until: NextBreak, Backward: true}, times(patience/4))
		require.NoError(t, err)
		if stop.Reason == Interrupted {
			stop = move(t, s, Move{Until: NextBreak, Backward: true})
		}
		require.Equal(t, Breakpoint, stop.Reason)
		require.Equal(t, hit, s.State().Cycle)
	}
}

func TestLongRunsKeepBoundedHistoryAndOutput(t *testing.T) {
	const budget, cycles = 1 << 19, 5_500_000
	s := literal(t, "+[>+.<]", Options{SnapshotBytes: budget})
	move(t, s, Move{Cycle: cycles / 7})
	early := look(s, 1)
	move(t, s, Move{Cycle: cycles})
	require.LessOrEqual(t, s.history.bytes, budget)
	require.Less(t, len(s.history.moments), cycles/minSpacing, "none was dropped")
	tail, total := s.Output()
	require.Greater(t, total, uint64(2*keptOutput))
	require.Less(t, uint64(len(tail)), total)
	require.GreaterOrEqual(t, len(tail), keptOutput)

	stop, err := s.Go(Move{Cycle: cycles / 7}, times(0))
	require.NoError(t, err)
	require.Equal(t, []any{Interrupted, uint64(cycles)}, []any{stop.Reason, s.State().Cycle})
	move(t, s, Move{Cycle: cycles / 7})
	require.Equal(t, early, look(s, 1))
}

func TestHistoryIsDenseNearThePresent(t *testing.T) {
	s := literal(t, "+[]", Options{})
	for cycle := range uint64(3 * maxMoments) {
		move(t, s, Move{Cycle: 100 + 100*cycle})
		s.remember()
	}
	require.Len(t, s.history.moments, maxMoments)
	for now, back := s.State().Cycle, uint64(0); back < now-100; back += 997 {
		require.LessOrEqual(t, now-back-s.history.before(now-back).cycle(), 100+back/50, "the replay for %d cycles back", back)
	}
}

// diagram draws a timeline as a row of letters for each instruction.
func diagram(t *testing.T, s *Session) (rows []string) {
	t.Helper()
	before := s.State()
	timeline, err := s.Timeline(100)
	require.NoError(t, err)
	require.Equal(t, before, s.State())
	for _, p := range timeline.Rows {
		row := s.program.Text(p.PC) + strings.Repeat(" ", 1+p.Column)
		for _, stage := range p.Stages {
			row += "FDRXW"[stage : stage+1]
		}
		if p.Flushed {
			row += "!"
		}
		rows = append(rows, row)
	}
	return rows
}

func TestTimelineShowsAMispredict(t *testing.T) {
	s := literal(t, "[+-]><>>>", Options{})
	move(t, s, Move{Until: AtCommand, Command: 4})
	require.Equal(t, []string{
		"[ FDRXW",
		"+  FDRX!",
		"-   FDR!",
		"]    FD!",
		">     FDRXW",
		"<      FDRX",
		">       FDR",
		">        FD",
		">         F",
	}, diagram(t, s))
}

func TestTimelineShowsAStall(t *testing.T) {
	s := open(t, "+><>>>>", 0, hw.Config{Spec: smallTape, TapeBanks: 1}, Options{})
	move(t, s, Move{Until: AtCommand, Command: 2})
	require.Equal(t, []string{
		"+ FDRXW",
		">  FDRXW",
		"<   FDRRXW",
		">    FDDRX",
		">     FFDR",
		">       FD",
		">        F",
	}, diagram(t, s))
	require.Equal(t, uint64(1), s.State().Stall)
}

func TestAMoveEndsWithinItsCycles(t *testing.T) {
	s := literal(t, "+++[]", Options{})
	start := s.State().Cycle
	s.SetBreakpoint(2, true)
	require.Equal(t, Arrived, move(t, s, Move{Until: NextBreak, Within: 2}).Reason)
	require.Equal(t, start+2, s.State().Cycle)
	require.Equal(t, Breakpoint, move(t, s, Move{Until: NextBreak, Within: math.MaxUint64}).Reason)
}
