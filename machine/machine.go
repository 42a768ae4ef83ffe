// Package machine defines the rules that give a program its meaning. The
// assembler, the processor and the reference interpreter all follow one Spec.
package machine

import "fmt"

// MaxTapeCells is the longest tape.
const MaxTapeCells = 1 << 28

// Spec is the machine as a program sees it, and the core that runs it. Start from
// [Default]. Its fields are the command's flags, which docs/language.md explains.
type Spec struct {
	CellBits  int // 8, 16, 32 or 64. Cells wrap.
	TapeCells int
	StartCell int
	EOF       EOF
	Bounds    Bounds
	Newline   Newline

	// These change a program's instructions and cycles, but never what it does.
	CPU     CPU
	Guess   Guess
	MulOnly bool // The mul instruction has none of its other functions, as on a board whose identity names none.

	Forwarding Forwarding
	// StaleCounters has GuessCounters update a counter from the value that it had when its
	// branch was fetched, as on a board whose identity has no update key.
	StaleCounters bool
}

// Default has 65,536 cells of 8 bits, and leaves a cell unchanged at the end of input.
func Default() Spec { return Spec{CellBits: 8, TapeCells: 1 << 16} }

// CellMask is the largest value of a cell.
func (s Spec) CellMask() uint64 { return 1<<s.CellBits - 1 }

// Validate reports a machine that cannot exist, naming the flag at fault.
func (s Spec) Validate() error {
	switch {
	case s.CellBits != 8 && s.CellBits != 16 && s.CellBits != 32 && s.CellBits != 64:
		return fmt.Errorf("--cell-bits is %d, but a cell has 8, 16, 32 or 64 bits", s.CellBits)
	case s.TapeCells < 1 || s.TapeCells > MaxTapeCells:
		return fmt.Errorf("--tape is %d, but a tape has 1 to %d cells", s.TapeCells, MaxTapeCells)
	case s.StartCell < 0 || s.StartCell >= s.TapeCells:
		return fmt.Errorf("--start is %d, but the tape's cells are 0 to %d", s.StartCell, s.TapeCells-1)
	case !known(s.CPU) || !known(s.Guess):
		return fmt.Errorf("there is no --cpu %v with --guess %v", s.CPU, s.Guess)
	case !known(s.Forwarding):
		return fmt.Errorf("there is no --forwarding %v", s.Forwarding)
	case s.Forwarding == ForwardingOff && s.CPU != CPUScalar:
		return fmt.Errorf("--forwarding off needs --cpu scalar, since the %v core always forwards", s.CPU)
	}
	return nil
}
