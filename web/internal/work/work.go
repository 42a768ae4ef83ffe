// Package work is what a user of the page makes and shares: a program, its
// input and its machine. Its JSON is stored in links, so a field's name and
// meaning never change.
package work

import (
	"cmp"
	"fmt"

	"bfcpu/asm/source"
	"bfcpu/machine"
	"bfcpu/target"
)

// MaxBytes bounds a source and its input together.
const MaxBytes = 4 << 20

// Work is all that a run depends on.
type Work struct {
	Source string `json:"source"`
	Input  string `json:"input"`
	// InputFile is read after Input.
	InputFile *File `json:"inputFile,omitempty"`
	// Ask has a program that has used up its input wait for more, and not see its end.
	Ask     bool    `json:"ask"`
	Machine Machine `json:"machine"`
}

// File is input that need not be text.
type File struct {
	Name string `json:"name"`
	Data []byte `json:"data"`
}

// InputBytes is the input that is known before the run.
func (w Work) InputBytes() []byte {
	if w.InputFile == nil {
		return []byte(w.Input)
	}
	return append([]byte(w.Input), w.InputFile.Data...)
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

	// Forwarding is empty for "on". It is then left out, so that a page which lacks it can open the link.
	Forwarding string `json:"forwarding,omitempty"`
}

// Default is an empty program on the machine that no flags give.
func Default() Work {
	return Work{Ask: true, Machine: Describe(target.For(machine.Default()))}
}

// Describe spells settings in the stored form.
func Describe(s target.Settings) Machine {
	m := Machine{
		Level: s.Level, CPU: s.CPU.String(), CellBits: s.CellBits, Tape: s.TapeCells, Start: s.StartCell,
		Bounds: s.Bounds.String(), EOF: s.EOF.String(), Newline: s.Newline.String(), ClocksPerBit: s.ClocksPerBit,
		Strict: s.Syntax.Strict, HashComments: s.Syntax.HashComments, Wipe: s.Syntax.Wipe, P2: s.Syntax.P2,
	}
	if s.Guess != s.CPU.DefaultGuess() {
		m.Guess = s.Guess.String()
	}
	if s.Forwarding != machine.ForwardingOn {
		m.Forwarding = s.Forwarding.String()
	}
	if s.Syntax.EndMarker != 0 {
		m.EndMarker = string(s.Syntax.EndMarker)
	}
	return m
}

// Settings is the inverse of Describe.
func (m Machine) Settings() (target.Settings, error) {
	s := target.Settings{
		Spec:   machine.Spec{CellBits: m.CellBits, TapeCells: m.Tape, StartCell: m.Start},
		Syntax: source.Options{Strict: m.Strict, HashComments: m.HashComments, Wipe: m.Wipe, P2: m.P2},
		Level:  m.Level, ClocksPerBit: m.ClocksPerBit,
	}
	err := cmp.Or(choose(&s.Bounds, "bounds", m.Bounds), choose(&s.EOF, "eof", m.EOF), choose(&s.Newline, "newline", m.Newline), choose(&s.CPU, "cpu", m.CPU))
	err = cmp.Or(err, choose(&s.Guess, "guess", cmp.Or(m.Guess, s.CPU.DefaultGuess().String())))
	err = cmp.Or(err, choose(&s.Forwarding, "forwarding", cmp.Or(m.Forwarding, machine.ForwardingOn.String())))
	if m.EndMarker != "" {
		err = cmp.Or(err, s.SetEndMarker(m.EndMarker))
	}
	return s, cmp.Or(err, s.Validate())
}

func choose[T machine.Choice](setting *T, flag, name string) (err error) {
	if *setting, err = machine.Parse[T](name); err != nil {
		return fmt.Errorf("--%s is %.40q, but %w", flag, name, err)
	}
	return nil
}

// Parse checks the settings and reads the source.
func (w Work) Parse() (*source.Program, target.Settings, error) {
	s, err := w.Machine.Settings()
	if err = cmp.Or(err, w.CheckSize()); err != nil {
		return nil, s, err
	}
	src, err := source.Parse("program", []byte(w.Source), s.Syntax)
	return src, s, err
}

// CheckSize refuses work that is too much for a page.
func (w Work) CheckSize() error {
	if len(w.Source)+len(w.InputBytes()) > MaxBytes {
		return fmt.Errorf("the page takes at most %d MiB of program and input; 'bfcpu run' takes more", MaxBytes>>20)
	}
	return nil
}
