package hw_test

import (
	"database/sql"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/asm"
	"bfcpu/hw"
	"bfcpu/internal/anatomy"
	"bfcpu/internal/testing/testchip"
	"bfcpu/internal/view/inspect"
	"bfcpu/machine"
	"bfcpu/sim"
	"bfcpu/sim/debug"
	"bfcpu/sim/engine"
	"bfcpu/sim/profile"
	"bfcpu/sim/wave"
)

// pairs assembles a program for pairCore, with a line for each pair. The second comes back to the first one's cells.
func pairs(t *testing.T) (*asm.Program, hw.Config) {
	hw.UseProcessor(t, pairCore)
	spec := machine.Spec{CellBits: 8, TapeCells: 8}
	program := testchip.Compile(t, "+ >++\n<+++ >++++\n>+++++ >++++++", spec, 1).Program
	require.Len(t, program.Words, 7)
	return program, hw.Config{Spec: spec, Program: program.Words}
}

func runPairs(t *testing.T, c hw.Config, instrument func(*engine.Probes) engine.Options, r *wave.Recorder) *sim.Board {
	board, err := sim.New(c, sim.Options{Instrument: instrument})
	require.NoError(t, err)
	t.Cleanup(board.Close)
	var host sim.Host
	if r != nil {
		require.NoError(t, r.Attach(board))
		host.Advance = r.Advance
	}
	stop, err := board.Run(t.Context(), host)
	require.NoError(t, err)
	require.Equal(t, sim.Halted, stop)
	return board
}

func TestTheBoardAndProfileReadAnotherCore(t *testing.T) {
	program, c := pairs(t)
	board := runPairs(t, c, profile.Instrument(program), nil)
	require.Equal(t, map[int]uint64{0: 4, 1: 6, 2: 5, 3: 6}, maps.Collect(board.Tape().Cells()))
	require.Equal(t, []int{6, 3, 5}, []int{board.PC(), board.Head(), int(board.RunCycles())})
	var report strings.Builder
	require.NoError(t, profile.Read(board, program).WriteText(&report, profile.Report{}))
	require.Regexp(t, `(?s)work +3 .*pause +2 .*start-up +1 `, report.String())
}

func TestTheDebuggerReadsAnotherCore(t *testing.T) {
	program, c := pairs(t)
	s, err := debug.New(program, c, debug.Options{})
	require.NoError(t, err)
	defer s.Close()
	in := inspect.Of(s)
	in.CountByWord()
	move := func(m debug.Move) debug.Stop {
		stop, err := s.Go(m, func() bool { return true })
		require.NoError(t, err)
		return stop
	}

	s.SetBreakpoint(1, true) // In the second slot.
	require.Equal(t, debug.Breakpoint, move(debug.Move{Until: debug.NextBreak}).Reason)
	require.Equal(t, [][]anatomy.Word{
		{{PC: 4}, {Slot: 1, PC: 5}},
		{
			{Stage: 1, PC: 2, HasCell: true, HasOperand: true, Operand: 1, From: "store"},
			{Stage: 1, Slot: 1, PC: 3, HasCell: true, Cell: 1, HasOperand: true, Operand: 2, From: "store"},
		},
		{
			{Stage: 2, HasCell: true, Writes: true, Result: 1},
			{Stage: 2, Slot: 1, PC: 1, HasCell: true, Cell: 1, Writes: true, Result: 2},
		},
	}, in.Words())
	require.Equal(t, uint64(6), in.Value(in.Chip().Stages[1].Wires[1].Value))

	require.NoError(t, s.SetWatch(3, true)) // In a swapped row.
	require.Equal(t, debug.Stop{Reason: debug.Watch, Cell: 3, New: 6}, move(debug.Move{Until: debug.NextBreak}))
	require.Equal(t, "halt", s.State().Doing)
	require.Equal(t, []uint64{0, 1, 0, 1, 0, 1, 0}, in.ByWord())

	timeline, err := in.Timeline(10)
	require.NoError(t, err)
	var rows []string
	for _, p := range timeline.Rows {
		row := fmt.Sprint(p.PC, strings.Repeat(" ", 1+p.Column))
		for _, w := range p.Steps {
			row += in.Chip().Stages[w.Stage].Letter
		}
		rows = append(rows, row+map[bool]string{true: "!"}[p.Flushed])
	}
	require.Equal(t, []string{"0 LAS", "1 LAS", "2  LAS", "3  LAS", "4   LAS", "5   LAS", "6    LAS", "8     LA!"}, rows)
}

func TestTheWaveformAndTraceReadAnotherCore(t *testing.T) {
	program, c := pairs(t)
	dir := t.TempDir()
	trigger, err := wave.ParseTrigger("line:2")
	require.NoError(t, err)
	r, err := wave.NewRecorder(program, wave.Options{
		Window: wave.Window{Trigger: trigger, Before: 10, After: 10},
		Dump:   filepath.Join(dir, "out.vcd"), Trace: filepath.Join(dir, "trace"),
	})
	require.NoError(t, err)
	runPairs(t, c, r.Instrument, r)
	recording, err := r.Finish()
	require.NoError(t, err)
	require.Equal(t, uint64(4), recording.Trigger)

	view, err := os.ReadFile(recording.View)
	require.NoError(t, err)
	require.Regexp(t, `(?s)-Look up\n.*\{source 1\} view.look_1\[.*-Add\n.*\{forwarded 1 from\} view.add_1_forwarded\[.*view.add_sum1\[`+
		`.*-Store\n.*\{line:column 1\} view.store_1\[.*-UART\n`, string(view))

	db, err := sql.Open("sqlite", filepath.Join(dir, "trace"))
	require.NoError(t, err)
	defer db.Close()
	var retired, stored int
	require.NoError(t, db.QueryRowContext(t.Context(), `SELECT (SELECT count(*) FROM akita$tag WHERE What = 'retired'),
		(SELECT count(*) FROM akita$trace t JOIN akita$location l ON l.ID = t.Location WHERE l.Locale = 'CPU.Stage3Store')`).Scan(&retired, &stored))
	require.Equal(t, []int{6, 7}, []int{retired, stored}, "the halt never leaves")
}
