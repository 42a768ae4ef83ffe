package main

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"sync"

	"github.com/spf13/cobra"

	"bfcpu/internal/files/safetext"
	"bfcpu/sim"
	"bfcpu/sim/check"
	"bfcpu/sim/wave"
)

// recordFlags are run's flags for waveforms and traces.
type recordFlags struct {
	vcd, trace, window, trigger string
	before, after               uint64
	signals                     []string
}

// The cycles recorded on each side of a trigger, unless flags say otherwise. The
// start of a program keeps the clearing of an ordinary tape, so that a short run is whole.
const (
	beforeStart, afterStart = 100_000, 250_000
	beforeOther, afterOther = 1_000, 10_000
)

func (r *recordFlags) bindRecording(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&r.vcd, "vcd", "", "write a waveform to `FILE` (.vcd, .vcd.gz or .fst), and a .gtkw beside it")
	flags.StringSliceVar(&r.signals, "signals", nil, "dump only what matches these `PATTERNS`, such as 'cpu.core,uart_*'")
	flags.StringVar(&r.trace, "trace", "", "write instructions and serial frames to `FILE`, for Akita's Daisen")
	flags.StringVar(&r.window, "window", "", "record the cycles `FIRST:LAST`; 0: is the whole run")
	flags.StringVar(&r.trigger, "trigger", "start", "record around an `EVENT`: start, line:N, output:N, input:N, cycle:N, fault or end")
	flags.Uint64Var(&r.before, "before", 0, fmt.Sprintf("record `N` cycles before the trigger (default %d; %d for start)", beforeOther, beforeStart))
	flags.Uint64Var(&r.after, "after", 0, fmt.Sprintf("record `N` cycles after it (default %d; %d for start without --trace)", afterOther, afterStart))
	completeWith(cmd, "trigger", "start", "line:", "output:", "input:", "cycle:", "fault", "end")
	for _, name := range []string{"signals", "window", "before", "after"} {
		completeWith(cmd, name)
	}
}

func (f *runFlags) recordedWindow() (w wave.Window, err error) {
	if f.given("window") {
		if f.given("trigger") || f.given("before") || f.given("after") {
			return w, errors.New("give --window, or --trigger with --before and --after, but not both")
		}
		if w, err = wave.ParseWindow(f.window); err != nil {
			err = fmt.Errorf("--window is %q: %w", f.window, err)
		}
		return w, err
	}
	if w.Trigger, err = wave.ParseTrigger(f.trigger); err != nil {
		return w, fmt.Errorf("--trigger is %q: %w", f.trigger, err)
	}
	w.Before, w.After = beforeOther, afterOther
	if w.Trigger == (wave.Trigger{}) && f.given("vcd") {
		if w.Before = beforeStart; !f.given("trace") {
			w.After = afterStart
		}
	} else if w.Trigger == (wave.Trigger{}) {
		w.Before = 1 // The first fetch. A trace has nothing to show before that.
	}
	if f.given("before") {
		w.Before = f.before
	}
	if f.given("after") {
		w.After = f.after
	}
	return w, nil
}

// recorder returns nil if nothing is to be recorded. Its errors are badInput.
func (f *runFlags) recorder(t *chip) (*wave.Recorder, error) {
	if f.given("signals") && !f.given("vcd") {
		return nil, badInputf("--signals picks what --vcd writes, so it needs --vcd")
	}
	if !f.given("vcd") && !f.given("trace") {
		for _, name := range []string{"window", "trigger", "before", "after"} {
			if f.given(name) {
				return nil, badInputf("--%s picks what is recorded, so it needs --vcd or --trace", name)
			}
		}
		return nil, nil
	}
	window, err := f.recordedWindow()
	if err != nil {
		return nil, badInput(err)
	}
	if err := f.checkRecordedFiles(t); err != nil {
		return nil, err
	}
	recorder, err := wave.NewRecorder(t.Program, wave.Options{Window: window, Dump: f.vcd, Signals: f.signals, Trace: f.trace, Rerunning: f.rerunning()})
	return recorder, badInput(err)
}

// rerunning returns a wave.Options.Rerunning that says once why the run has slowed down, and what Ctrl-C then loses.
func (f *runFlags) rerunning() func() error {
	say := sync.OnceFunc(func() {
		f.cmd.PrintErrln("bfcpu: running the cycles before the window again on the netlist, since a register in it keeps a value from long before")
	})
	return func() error {
		if err := f.cmd.Context().Err(); err != nil {
			f.cmd.PrintErrln("bfcpu: nothing was recorded, since the cycles before the window had yet to run again on the netlist; leave out --fast-forward, or end the run with --max-cycles")
			return err
		}
		say()
		return nil
	}
}

// checkRecordedFiles refuses an output that would replace the program, or another output.
func (f *runFlags) checkRecordedFiles(t *chip) error {
	taken := map[string]string{}
	for _, output := range [][2]string{{"vcd", f.vcd}, {"trace", f.trace}, {"stats", f.stats}} {
		flag, path := output[0], output[1]
		if !f.given(flag) {
			continue
		}
		file, err := t.create(path)
		if err != nil {
			return err
		}
		file.Discard()
		place, _ := filepath.Abs(path)
		if other, clashes := taken[place]; clashes {
			return badInputf("--%s and --%s would both write %s", other, flag, safetext.Line(path))
		}
		if taken[place] = flag; flag == "vcd" {
			taken[wave.ViewOf(place)] = flag
		}
	}
	return nil
}

// finishRecording writes the files, and says what is in them.
func (f *runFlags) finishRecording(cmd *cobra.Command, recorder *wave.Recorder, board *sim.Board) error {
	r, err := recorder.Finish()
	if errors.Is(err, wave.ErrNotTriggered) { // No fault to record is not a failure of the run.
		cmd.PrintErrln("bfcpu:", err)
		return nil
	}
	if err != nil {
		return badInput(err)
	}
	note := fmt.Sprintf("bfcpu: recorded cycles %d to %d", r.First, r.Last)
	if !f.given("window") && !f.given("after") && !f.given("trigger") && r.Last < board.Cycles() {
		note += fmt.Sprintf(" of %d; --window or --trigger picks others", board.Cycles())
	}
	if r.View != "" {
		note += "; open " + safetext.Line(r.View) + " in GTKWave"
	}
	cmd.PrintErrln(note)
	return nil
}

// newBoard builds the board, with a recorder on it if the flags ask for one. Its errors are badInput.
func (f *runFlags) newBoard(t *chip, opt sim.Options) (*sim.Board, *wave.Recorder, error) {
	recorder, err := f.recorder(t)
	if err != nil {
		return nil, nil, err
	}
	if recorder != nil {
		opt.Instrument = recorder.Instrument
	}
	board, err := sim.New(t.Config, opt)
	if err == nil && recorder != nil {
		if err = recorder.Attach(board); err != nil {
			board.Close()
		}
	}
	return board, recorder, badInput(err)
}

// record is simulate, followed by the recorder if there is one. The files are written however the run ends.
func (f *runFlags) record(cmd *cobra.Command, t *chip, board *sim.Board, recorder *wave.Recorder) (check.Result, error) {
	why := board.WhyNetlist()
	if recorder != nil {
		why = recorder.WhyNetlist()
	}
	if why != "" {
		cmd.PrintErrln("bfcpu: not fast-forwarding:", why)
	}
	if recorder == nil {
		return f.simulate(cmd, t, board, sim.Host{})
	}
	result, err := f.simulate(cmd, t, board, sim.Host{Advance: recorder.Advance})
	return result, cmp.Or(f.finishRecording(cmd, recorder, board), err)
}
