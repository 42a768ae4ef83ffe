// Package work is what a user of the page makes and shares: a program, its
// input and its machine. Its JSON is stored in links, so a field's name and
// meaning never change.
package work

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"bfcpu/asm/source"
	"bfcpu/hw"
	"bfcpu/machine"
)

// MaxBytes bounds a source and its input together.
const MaxBytes = 4 << 20

// Work is all that a run depends on.
type Work struct {
	Source string `json:"source"`
	Input  string `json:"input"`
	// Ask has a program that has used up Input wait for more, and not see its end.
	Ask     bool    `json:"ask"`
	Machine Machine `json:"machine"`
}

// Machine is the machine flags, with no dialect left to resolve.
type Machine struct {
	Level        int    `json:"level"`
	CPU          string `json:"cpu"`
	Guess        string `json:"guess"` // Empty is the core's default.
	CellBits     int    `json:"cellBits"`
	Tape         int    `json:"tape"`
	Start        int    `json:"start"`
	Bounds       string `json:"bounds"`
	EOF          string `json:"eof"`
	Newline      string `json:"newline"`
	ClocksPerBit int    `json:"clocksPerBit"`

	Strict       bool   `json:"strict"`
	EndMarker    string `json:"endMarker"`
	HashComments bool   `json:"hashComments"`
	Wipe         bool   `json:"wipe"`
	P2           bool   `json:"p2"`
}

// Default is an empty program on the machine that no flags give.
func Default() Work {
	return Work{Ask: true, Machine: Describe(hw.Config{Spec: machine.Default()}, source.Options{}, 2)}
}

// Describe spells a machine.
func Describe(c hw.Config, syntax source.Options, level int) Machine {
	m := Machine{
		Level: level, CPU: c.CPU.String(), CellBits: c.CellBits, Tape: c.TapeCells, Start: c.StartCell,
		Bounds: c.Bounds.String(), EOF: c.EOF.String(), Newline: c.Newline.String(), ClocksPerBit: c.BitClocks(),
		Strict: syntax.Strict, HashComments: syntax.HashComments, Wipe: syntax.Wipe, P2: syntax.P2,
	}
	if c.Guess != c.CPU.DefaultGuess() {
		m.Guess = c.Guess.String()
	}
	if syntax.EndMarker != 0 {
		m.EndMarker = string(syntax.EndMarker)
	}
	return m
}

// Config is the processor, with no program yet.
func (m Machine) Config() (c hw.Config, err error) {
	choose := func(flag, name string, names []string) uint8 {
		i := slices.Index(names, name)
		if i < 0 {
			err = fmt.Errorf("--%s is %.40q, but the choices are %s", flag, name, strings.Join(names, ", "))
		}
		return uint8(i)
	}
	c.Spec = machine.Spec{
		CellBits: m.CellBits, TapeCells: m.Tape, StartCell: m.Start,
		Bounds:  machine.Bounds(choose("bounds", m.Bounds, machine.Names[machine.Bounds]())),
		EOF:     machine.EOF(choose("eof", m.EOF, machine.Names[machine.EOF]())),
		Newline: machine.Newline(choose("newline", m.Newline, machine.Names[machine.Newline]())),
		CPU:     machine.CPU(choose("cpu", m.CPU, machine.Names[machine.CPU]())),
	}
	if c.Guess = c.CPU.DefaultGuess(); m.Guess != "" {
		c.Guess = machine.Guess(choose("guess", m.Guess, machine.Names[machine.Guess]()))
	}
	if err != nil {
		return c, err
	}
	if c.ClocksPerBit = m.ClocksPerBit; c.ClocksPerBit == 0 { // To a Config, that would mean the default.
		return c, fmt.Errorf("--clocks-per-bit is 0, but the UART needs %d or more", hw.MinClocksPerBit)
	}
	return c, c.Spec.Validate()
}

// Parse reads the source.
func (w Work) Parse() (*source.Program, error) {
	m := w.Machine
	syntax := source.Options{Strict: m.Strict, HashComments: m.HashComments, Wipe: m.Wipe, P2: m.P2}
	if utf8.RuneCountInString(m.EndMarker) > 1 {
		return nil, fmt.Errorf("--end-marker is %.40q, but it takes one character, such as '!'", m.EndMarker)
	}
	if m.EndMarker != "" {
		syntax.EndMarker, _ = utf8.DecodeRuneInString(m.EndMarker)
	}
	if err := w.CheckSize(); err != nil {
		return nil, err
	}
	return source.Parse("program", []byte(w.Source), syntax)
}

// CheckSize refuses work that is too much for a page.
func (w Work) CheckSize() error {
	if len(w.Source)+len(w.Input) > MaxBytes {
		return fmt.Errorf("the page takes at most %d MiB of program and input; 'bfcpu run' takes more", MaxBytes>>20)
	}
	return nil
}
