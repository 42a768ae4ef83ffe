package main

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"bfcpu/asm/source"
	"bfcpu/internal/dialect"
	"bfcpu/machine"
	"bfcpu/sim/ref"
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

	cmd                       *cobra.Command
	dialect, start, level     int
	cellBits, tape, endMarker string
	eof                       machine.EOF
	bounds                    machine.Bounds
	newline                   machine.Newline
	cpu                       machine.CPU
	guess                     machine.Guess
	strict                    bool
	text                      string
}

const maxLevel = 2

func (f *machineFlags) bind(cmd *cobra.Command) {
	f.cmd = cmd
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
	choiceFlag(cmd, &f.dialect, "dialect", "", dialect.Names(), "preset that other flags override")
	flags.Lookup("dialect").DefValue = ""
	flags.StringVar(&f.cellBits, "cell-bits", "", "size of a cell in `BITS`: "+oneOf(widths)+" (default 8)")
	flags.StringVar(&f.tape, "tape", "", tapeUsage+" (default 65536)")
	flags.IntVar(&f.start, "start", 0, "`CELL` on which the head starts")
	choiceFlag(cmd, &f.bounds, "bounds", "", machine.Names[machine.Bounds](), "at the ends of the tape")
	choiceFlag(cmd, &f.eof, "eof", "", machine.Names[machine.EOF](), "the cell at the end of input")
	choiceFlag(cmd, &f.newline, "newline", "", machine.Names[machine.Newline](), "how the outside spells byte 10")
	flags.BoolVar(&f.strict, "strict", false, "refuse any character but commands and white space")
	flags.StringVar(&f.endMarker, "end-marker", "", "end the source at `CHAR`; what follows is input")
	flags.IntVarP(&f.level, "optimise", "O", maxLevel, "`LEVEL` 0 is one word a command, 1 folds runs, 2 rewrites loops")
	choiceFlag(cmd, &f.cpu, "cpu", "", machine.Names[machine.CPU](), "the core, which runs one word a cycle or several")
	choiceFlag(cmd, &f.guess, "guess", "", machine.Names[machine.Guess](), "how fetch guesses a bracket (default nonzero, or history on wide)")
	flags.Lookup("guess").DefValue = ""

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
		j.source, err = source.Parse("<command line>", []byte(f.text), j.syntax)
	case len(args) > 0:
		j.source, err = readProgram(f.cmd, j.path, j.syntax)
	}
	return j, badInput(err)
}

// configure is load without the source.
func (f *machineFlags) configure(args []string) (*job, error) {
	j := &job{level: f.level}
	if len(args) > 0 {
		j.path = args[0]
	}
	d := dialect.OfFile(j.path)
	if f.given("dialect") {
		isP2 := d.Syntax.P2
		d = dialect.All[f.dialect]
		if isP2 { // Another dialect's machine can run P′′, but its syntax would find no commands.
			d.Syntax, d.Start = source.Options{P2: true}, dialect.LastCell
		}
	}
	if f.level < 0 || f.level > maxLevel {
		return nil, badInputf("-O is %d, but the levels are 0, 1 and 2", f.level)
	}
	var err error
	if j.rules, err = f.rules(d); err != nil {
		return nil, badInput(err)
	}
	j.spec = j.rules.Spec
	syntax, err := f.syntax(d)
	if err != nil {
		return nil, badInput(err)
	}
	j.dialect, j.syntax = d, syntax
	return j, nil
}

func (f *machineFlags) syntax(d dialect.Dialect) (source.Options, error) {
	opt := d.Syntax
	opt.Strict = f.strict
	if f.given("end-marker") {
		if utf8.RuneCountInString(f.endMarker) != 1 || !utf8.ValidString(f.endMarker) {
			return opt, fmt.Errorf("--end-marker is %q, but it takes one character, such as '!'", f.endMarker)
		}
		opt.EndMarker, _ = utf8.DecodeRuneInString(f.endMarker)
	}
	return opt, nil
}

// rules lays the flags that were given over the dialect.
func (f *machineFlags) rules(d dialect.Dialect) (ref.Config, error) {
	c := ref.Config{Spec: machine.Default()}
	c.CellBits, c.EOF, c.Bounds, c.Newline = cmp.Or(d.CellBits, c.CellBits), d.EOF, f.bounds, f.newline
	c.CPU, c.Guess = f.cpu, f.cpu.DefaultGuess()
	if f.given("guess") {
		c.Guess = f.guess
	}
	if f.given("eof") {
		c.EOF = f.eof
	}
	var err error
	if f.given("cell-bits") {
		if c.CellBits, c.Big, err = f.size("cell-bits", f.cellBits, "big", 64); err != nil {
			return c, err
		}
	}
	if err := c.Validate(); err != nil { // defaultTape may divide by the size of a cell.
		return c, err
	}

	switch {
	case f.given("tape"):
		c.TapeCells, c.GrowLeft, err = f.size("tape", f.tape, "grow", machine.MaxTapeCells)
		c.GrowRight = c.GrowLeft
	case d.TapeCells != 0:
		c.TapeCells = d.TapeCells
	case f.defaultTape != nil:
		c.TapeCells = f.defaultTape(c.CellBits)
	case d.GrowRight && f.unbounded && c.Bounds != machine.BoundsWrap:
		c.TapeCells, c.GrowRight = machine.MaxTapeCells, true
	}
	if err != nil {
		return c, err
	}

	if f.given("start") {
		c.StartCell = f.start
	} else if d.Start != nil && !c.GrowLeft {
		c.StartCell = d.Start(c.TapeCells)
	}
	return c, c.Validate()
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
