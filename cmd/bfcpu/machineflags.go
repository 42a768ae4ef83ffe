package main

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"bfcpu/asm/source"
	"bfcpu/machine"
	"bfcpu/target"
)

// machineFlags are the flags that choose a program and the machine that runs
// it. Every command shares them, so the same flags give the same machine.
//
// Set the options, call bind while making the command, and load in its RunE.
type machineFlags struct {
	optionalProgram bool // The command also works without one.
	unbounded       bool // --cell-bits big and --tape grow are allowed.

	// defaultTape, if set before load, sizes a tape that neither --tape nor the dialect does.
	defaultTape func(cellBits int) int

	cmd *cobra.Command
	// flags has what the flags set directly. Only those that were given override the dialect.
	flags                           target.Settings
	dialect                         int
	cellBits, tape, endMarker, text string
}

func (f *machineFlags) bind(cmd *cobra.Command) {
	f.cmd, f.flags = cmd, target.For(machine.Default())
	cmd.Args = f.checkArgs
	cmd.Flags().SortFlags = false
	cmd.Flags().SetNormalizeFunc(eitherSpelling)
	widths, lengths := []string{"8", "16", "32", "64"}, []string{"30000", "65536"}
	tapeUsage := "length of the tape in `CELLS`"
	if f.unbounded {
		widths, lengths = append(widths, "big"), append(lengths, "grow")
		tapeUsage += ", or grow"
	}

	flags := cmd.Flags()
	flags.StringVarP(&f.text, "execute", "e", "", "take the program from `TEXT`, not from a file")
	var dialects []string
	for _, d := range target.Dialects() {
		dialects = append(dialects, d.Name)
	}
	choiceFlag(cmd, &f.dialect, "dialect", "", dialects, "preset that other flags override")
	flags.Lookup("dialect").DefValue = ""
	flags.StringVar(&f.cellBits, "cell-bits", "", "size of a cell in `BITS`: "+oneOf(widths)+" (default 8)")
	flags.StringVar(&f.tape, "tape", "", tapeUsage+" (default 65536)")
	flags.IntVar(&f.flags.StartCell, "start", 0, "`CELL` on which the head starts")
	choiceFlag(cmd, &f.flags.Bounds, "bounds", "", machine.Names[machine.Bounds](), "at the ends of the tape")
	choiceFlag(cmd, &f.flags.EOF, "eof", "", machine.Names[machine.EOF](), "the cell at the end of input")
	choiceFlag(cmd, &f.flags.Newline, "newline", "", machine.Names[machine.Newline](), "how the outside spells byte 10")
	flags.BoolVar(&f.flags.Syntax.Strict, "strict", false, "refuse any character but commands and white space")
	flags.StringVar(&f.endMarker, "end-marker", "", "end the source at `CHAR`; what follows is input")
	flags.IntVarP(&f.flags.Level, "optimise", "O", f.flags.Level, "`LEVEL` 0 is one instruction a command, 1 folds runs, 2 rewrites loops")
	choiceFlag(cmd, &f.flags.CPU, "cpu", "", machine.Names[machine.CPU](), "the core, single-issue or a four-issue VLIW")
	choiceFlag(cmd, &f.flags.Guess, "guess", "", machine.Names[machine.Guess](), "the branch predictor")
	flags.Lookup("guess").Usage += ";\ncounters is bimodal, history gshare and last one-bit (default nonzero, or history on wide)"
	flags.Lookup("guess").DefValue = ""
	choiceFlag(cmd, &f.flags.Forwarding, "forwarding", "", machine.Names[machine.Forwarding](), "whether the scalar core forwards on a data hazard, or stalls")

	completeWith(cmd, "execute")
	completeWith(cmd, "cell-bits", widths...)
	completeWith(cmd, "tape", lengths...)
	completeWith(cmd, "start")
	completeWith(cmd, "end-marker", "!")
	completeWith(cmd, "optimise", "0", "1", "2")
}

// given reports whether the user set a flag, named without its dashes.
func (f *machineFlags) given(name string) bool { return f.cmd.Flags().Changed(name) }

func (f *machineFlags) checkArgs(_ *cobra.Command, args []string) error {
	switch {
	case len(args) > 1:
		return fmt.Errorf("give one program, not %d; its input comes from standard input", len(args))
	case len(args) == 1 && f.given("execute"):
		return errors.New("give a program's file or -e, not both")
	case len(args) == 0 && !f.given("execute") && !f.optionalProgram:
		return errors.New("give a program: a file, - for standard input, or -e TEXT")
	}
	return nil
}

// load checks the flags, then reads and parses the program. Its errors are badInput.
func (f *machineFlags) load(args []string) (*job, error) {
	j, err := f.configure(args)
	switch {
	case err != nil:
	case f.given("execute"):
		j.source, err = source.Parse("<command line>", []byte(f.text), j.Syntax)
	case len(args) > 0:
		j.source, err = readProgram(f.cmd, j.path, j.Syntax)
	}
	spareMemory(j.source)
	return j, badInput(err)
}

// configure is load without the source.
func (f *machineFlags) configure(args []string) (*job, error) {
	j := &job{}
	if len(args) > 0 {
		j.path = args[0]
	}
	if j.dialect = target.DialectOf(j.path); f.given("dialect") {
		j.dialect = target.Dialects()[f.dialect].Reading(j.path)
	}
	return j, badInput(f.override(j))
}

// override gives j the settings of its dialect, with the flags that were given laid over them.
func (f *machineFlags) override(j *job) (err error) {
	d, preset := j.dialect, j.dialect.Settings()
	j.Settings = f.flags
	j.CellBits, j.TapeCells, j.StartCell, j.Syntax = preset.CellBits, preset.TapeCells, preset.StartCell, preset.Syntax
	j.Syntax.Strict = f.flags.Syntax.Strict
	if !f.given("guess") {
		j.Guess = j.CPU.DefaultGuess()
	}
	if !f.given("eof") {
		j.EOF = preset.EOF
	}
	if f.given("end-marker") {
		if err := j.SetEndMarker(f.endMarker); err != nil {
			return err
		}
	}
	rules := &j.rules
	if f.given("cell-bits") {
		if j.CellBits, rules.Big, err = f.size("cell-bits", f.cellBits, "big", 64); err != nil {
			return err
		}
	}
	if err := j.Validate(); err != nil { // defaultTape may divide by the size of a cell.
		return err
	}

	switch {
	case f.given("tape"):
		j.TapeCells, rules.GrowLeft, err = f.size("tape", f.tape, "grow", machine.MaxTapeCells)
		rules.GrowRight = rules.GrowLeft
	case d.TapeCells != 0:
	case f.defaultTape != nil:
		j.TapeCells, j.anyTape = f.defaultTape(j.CellBits), true
	case d.GrowRight && f.unbounded && j.Bounds != machine.BoundsWrap:
		j.TapeCells, rules.GrowRight = machine.MaxTapeCells, true
	}
	return cmp.Or(err, f.placeHead(j))
}

// placeHead completes a job whose tape has its length.
func (f *machineFlags) placeHead(j *job) error {
	if j.StartCell = f.flags.StartCell; !f.given("start") && !j.rules.GrowLeft {
		j.StartCell = j.dialect.StartCell(j.TapeCells)
	}
	j.rules.Spec = j.Spec
	return j.rules.Validate()
}

// size reads a flag that is a number, or a word for "no bound" that stands for most.
func (f *machineFlags) size(flag, value, word string, most int) (n int, unbounded bool, err error) {
	if strings.EqualFold(value, word) {
		if !f.unbounded {
			return 0, false, fmt.Errorf("hardware is finite, so --%s %s works only with 'bfcpu ref'", flag, word)
		}
		return most, true, nil
	}
	n, err = strconv.Atoi(value)
	if errors.Is(err, strconv.ErrRange) {
		return 0, false, fmt.Errorf("--%s is %s, but the most is %d", flag, value, most)
	}
	if err != nil {
		forms := []string{"a number in plain digits"}
		if f.unbounded {
			forms = append(forms, word)
		}
		return 0, false, fmt.Errorf("--%s is %q, but it takes %s", flag, value, oneOf(forms))
	}
	return n, false, nil
}
