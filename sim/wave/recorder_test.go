package wave_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"bfcpu/asm"
	"bfcpu/asm/source"
	"bfcpu/hw"
	"bfcpu/machine"
	"bfcpu/sim"
	"bfcpu/sim/internal/vcd"
	"bfcpu/sim/wave"
	"bfcpu/target"
)

// echo copies its input, counts a cell down, and then leaves the tape.
const echo = `,[.[-],]
a line with no commands
+++[->++<]
<+`

// job is a program, by default at -O0, where its instructions do not depend on the optimiser.
type job struct {
	code, name, input string
	banks, level      int
	maxCycles         uint64
	cpu               machine.CPU
	fastForward       bool
	pause             func(*sim.Board) error
}

type outcome struct {
	wave.Recording
	stop              sim.Stop
	output            string
	cycles, runCycles uint64
	skipped           uint64
	runErr, err       error
}

func (j job) build(t testing.TB) (*asm.Program, hw.Config) {
	t.Helper()
	spec := machine.Default()
	spec.TapeCells, spec.CPU, spec.Guess = 32, j.cpu, j.cpu.DefaultGuess()
	chip, err := target.Compile(j.name, j.code, target.Settings{Spec: spec, Syntax: source.Options{Wipe: true}, Level: j.level, ClocksPerBit: 4})
	require.NoError(t, err)
	chip.Config.TapeBanks = j.banks
	return chip.Program, chip.Config
}

func (j job) record(t testing.TB, opt wave.Options) (o outcome) {
	t.Helper()
	program, config := j.build(t)
	r, err := wave.NewRecorder(program, opt)
	if err != nil {
		return outcome{err: err}
	}
	defer r.Close()
	board, err := sim.New(config, sim.Options{Instrument: r.Instrument, FastForward: j.fastForward})
	require.NoError(t, err)
	defer board.Close()
	if o.err = r.Attach(board); o.err != nil {
		return o
	}
	defer func() { o.skipped = board.SkippedCycles() }()
	var out bytes.Buffer
	// A byte at a time makes the program starve between bytes, which a replay must repeat.
	host := sim.Host{Input: iotest.OneByteReader(strings.NewReader(j.input)), Output: &out, MaxCycles: j.maxCycles, Advance: r.Advance}
	if j.pause != nil {
		host.Pause = func(sim.Stop) error { return j.pause(board) }
	}
	o.stop, o.runErr = board.Run(t.Context(), host)
	o.Recording, o.err = r.Finish()
	o.output, o.cycles, o.runCycles = out.String(), board.Cycles(), board.RunCycles()
	return o
}

// dump records a window into a new file.
func (j job) dump(t testing.TB, w wave.Window, signals ...string) (string, outcome) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "out.vcd")
	o := j.record(t, wave.Options{Window: w, Dump: path, Signals: signals})
	require.NoError(t, errors.Join(o.runErr, o.err))
	return path, o
}

func cycles(t testing.TB, text string) wave.Window {
	t.Helper()
	w, err := wave.ParseWindow(text)
	require.NoError(t, err)
	return w
}

func around(t testing.TB, trigger string, before, after uint64) wave.Window {
	t.Helper()
	parsed, err := wave.ParseTrigger(trigger)
	require.NoError(t, err)
	return wave.Window{Trigger: parsed, Before: before, After: after}
}

// table is a dump of ours, as each path's value in each cycle.
type table map[string]map[uint64]string

func readTable(t testing.TB, path string) table {
	t.Helper()
	r, err := vcd.NewReader(path, strings.NewReader(read(t, path)))
	require.NoError(t, err)
	values, all, counter := make([]string, r.Signals()), table{}, -1
	for _, v := range r.Vars {
		if all[v.Path] = map[uint64]string{}; v.Path == "view.cycle" {
			counter = v.Signal
		}
	}
	for step, err := r.Next(); !errors.Is(err, io.EOF); step, err = r.Next() {
		require.NoError(t, err)
		begins := false
		for _, c := range step.Changes {
			values[c.Signal], begins = c.Value.String(), begins || c.Signal == counter
		}
		if begins {
			for _, v := range r.Vars {
				all[v.Path][step.Time/10] = values[v.Signal]
			}
		}
	}
	return all
}

// where lists the cycles in which each of the paths has the value that follows it.
func (tb table) where(conditions ...string) (found []uint64) {
	for cycle := range uint64(len(tb["view.cycle"])) {
		holds := true
		for i := 0; i < len(conditions); i += 2 {
			holds = holds && tb[conditions[i]][cycle] == conditions[i+1]
		}
		if holds {
			found = append(found, cycle)
		}
	}
	return found
}

func read(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func write(t testing.TB, path, text string) string {
	t.Helper()
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func TestDumpHoldsWhatABoardWithoutARecorderDoes(t *testing.T) {
	j := job{code: echo, input: "\x02"}
	path, o := j.dump(t, cycles(t, "0:"))
	dumped := readTable(t, path)

	_, config := j.build(t)
	board, err := sim.New(config, sim.Options{Evaluator: true})
	require.NoError(t, err)
	defer board.Close()
	step := func(uint64) (sim.Stop, error) {
		for _, net := range board.Design().Netlist().Nets {
			if want, got := fmt.Sprint(board.Engine().Get(net.Node)), dumped["bfcpu."+net.Path][board.Cycles()]; got != want {
				t.Fatalf("%s is %q in cycle %d of the dump, want %s", net.Path, got, board.Cycles(), want)
			}
		}
		return board.Advance(board.Cycles() + 1)
	}
	stop, err := board.Run(t.Context(), sim.Host{Input: strings.NewReader(j.input), Advance: step})
	require.NoError(t, err)
	require.Equal(t, []any{stop, board.Cycles(), board.RunCycles(), "\x02"}, []any{o.stop, o.Last, o.runCycles, o.output})
	require.Equal(t, []uint64{o.Last}, dumped.where("bfcpu.fault", "1"))
}

func TestATriggerCutsItsWindowFromTheWholeRun(t *testing.T) {
	j := job{code: echo, input: "\x03\x01\x02"}
	path, plain := j.dump(t, cycles(t, ":"))
	whole := readTable(t, path)
	faults := whole.where("bfcpu.cpu.fault", "1")[0]
	for trigger, at := range map[string]uint64{
		"start":    whole.where("bfcpu.cpu.running", "1")[0],
		"cycle:0":  0,
		"cycle:77": 77,
		"input:3":  whole.where("bfcpu.cpu.in_valid", "1", "bfcpu.cpu.in_ready", "1")[2],
		"output:2": whole.where("bfcpu.cpu.out_valid", "1", "bfcpu.cpu.out_ready", "1")[1],
		"line:3":   whole.where("bfcpu.cpu.core.retire_valid", "1", "bfcpu.cpu.core.retire_pc", "8")[0],
		"fault":    faults,
		"end":      faults,
	} {
		for _, before := range []uint64{0, 150, sim.Forever} {
			path, o := j.dump(t, around(t, trigger, before, 20))
			require.Equal(t, []uint64{at - min(at, before), at, min(at+20, plain.Last)}, []uint64{o.First, o.Trigger, o.Last}, trigger)
			o.Recording = plain.Recording
			require.Equal(t, plain, o, "%s changed the run", trigger)
			c, err := wave.Diff(t.Context(), path, strings.TrimSuffix(plain.View, "gtkw")+"vcd", wave.DiffOptions{})
			require.NoError(t, err)
			require.True(t, c.Equal, c.Report)
			require.Equal(t, min(at+20, plain.Last)-(at-min(at, before))+1, c.Cycles)
		}
	}
}

func TestTheCyclesBeforeALateTriggerComeFromASnapshot(t *testing.T) {
	j := job{code: "++++++++++++[>-[>-[>+>+<<-]<-]<-.]<+"}
	path, o := j.dump(t, around(t, "fault", 100, 0))
	require.Greater(t, o.First, uint64(1<<22), "the run must outlast the gap between snapshots")
	require.Equal(t, "\x0b\x0a\x09\x08\x07\x06\x05\x04\x03\x02\x01\x00", o.output)
	direct, _ := j.dump(t, cycles(t, fmt.Sprintf("%d:%d", o.First, o.Last)))
	require.Equal(t, read(t, direct), read(t, path))
}

func TestARunThatIsCutShortStillLeavesAWholeDump(t *testing.T) {
	interrupt := func(b *sim.Board) error {
		if b.Cycles() > 100 {
			return context.Canceled
		}
		return nil
	}
	for _, j := range []job{{code: "+[]", pause: interrupt}, {code: "+[]", maxCycles: 500}, {code: "+[]", maxCycles: 7}} {
		for _, w := range []wave.Window{around(t, "end", 50, 50), around(t, "start", 50, sim.Forever)} {
			path := filepath.Join(t.TempDir(), "out.vcd")
			o := j.record(t, wave.Options{Window: w, Dump: path, Signals: []string{"halted"}})
			require.NoError(t, o.err)
			require.Equal(t, o.cycles, o.Last)
			require.Len(t, readTable(t, path)["bfcpu.halted"], int(o.Last-o.First+1))
		}
	}
}

func TestAWindowThatNeverOpensTouchesNothing(t *testing.T) {
	dir := t.TempDir()
	path := write(t, filepath.Join(dir, "out.vcd"), "old")
	for _, trigger := range []string{"fault", "output:2", "line:2", "cycle:9999"} {
		o := job{code: ".[\n+]"}.record(t, wave.Options{Window: around(t, trigger, 9, 9), Dump: path, Trace: filepath.Join(dir, "trace")})
		require.ErrorIs(t, o.err, wave.ErrNotTriggered, trigger)
		entries, err := os.ReadDir(dir)
		require.NoError(t, err)
		require.Len(t, entries, 1)
		require.Equal(t, "old", read(t, path))
	}
}

func TestAFullDiskEndsTheRunWithAnError(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("skipped: this system has no /dev/full")
	}
	o := job{code: "+[]", maxCycles: 100_000}.record(t, wave.Options{Window: cycles(t, "0:"), Dump: "/dev/full"})
	require.ErrorContains(t, o.runErr, "cannot write /dev/full")
	require.ErrorContains(t, o.err, "cannot write /dev/full")
	require.Less(t, o.cycles, uint64(100_000))
}

func TestPatternsPickSignals(t *testing.T) {
	path, _ := job{code: "+"}.dump(t, cycles(t, "0:1"), "uart_?x", "cpu.core.*_valid", "!*.in_*", "!*.out_*", "view.retire")
	var paths []string
	for path := range readTable(t, path) {
		paths = append(paths, strings.TrimPrefix(path, "bfcpu."))
	}
	require.ElementsMatch(t, strings.Fields(`clk rst view.cycle view.recording uart_rx uart_tx view.retire
		cpu.core.read_valid cpu.core.exec_valid cpu.core.retire_valid`), paths)
}

func TestWhatCannotBeRecordedIsRefusedBeforeTheRun(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, "taken.filters"), "")
	for want, opt := range map[string]wave.Options{
		"line 2: it has no commands":  {Window: around(t, "line:2", 0, 0)},
		"the program ends on line 4":  {Window: around(t, "line:5", 0, 0)},
		`no signal matches "nothing"`: {Dump: filepath.Join(dir, "a.vcd"), Signals: []string{"nothing"}},
		"its own save file":           {Dump: filepath.Join(dir, "a.gtkw")},
		"has a control character":     {Dump: filepath.Join(dir, "a\n[color] 1.vcd")},
		"it is not a directory":       {Dump: filepath.Join(dir, "taken.vcd")},
		"it is a directory":           {Trace: dir},
	} {
		require.ErrorContains(t, job{code: echo}.record(t, opt).err, want)
	}
	for _, text := range []string{"", "line", "line:0", "line:-1", "fault:1", "output:x", "cycle:99999999999999999999"} {
		_, err := wave.ParseTrigger(text)
		require.Error(t, err, text)
	}
	for _, text := range []string{"", "5", "9:8", "1:2:3", "a:"} {
		_, err := wave.ParseWindow(text)
		require.Error(t, err, text)
	}
}
