package fpga

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"bfcpu/hw"
)

// Request is a machine as the user asked for it. That is enough to work out what the same
// request would get with another tape or on another board, so that each remedy is tried before it is offered.
type Request struct {
	Config hw.Config
	Timing Timing
	// AnyTape says that the user left the tape's length to the board.
	AnyTape bool
	// WithTape is Config with a tape of that length, on which the start cell and the instructions may depend.
	// If it is nil, they do not.
	WithTape func(cells int) (hw.Config, error)
}

// noRoom is the error of a machine that the board cannot hold.
type noRoom struct{ error }

// FitRequest is Fit, but with r.AnyTape it takes the longest tape that fits if the one in r.Config does not.
func (b *Board) FitRequest(r Request) (*Machine, error) {
	if r.WithTape == nil {
		r.WithTape = func(cells int) (hw.Config, error) {
			c := r.Config
			c.TapeCells = cells
			return c, c.Spec.Validate()
		}
	}
	m, err := b.grant(r)
	if _, full := errors.AsType[noRoom](err); full {
		return nil, fmt.Errorf("%w\n%s", err, strings.Join(b.remedies(r), "\n"))
	}
	return m, err
}

func (b *Board) grant(r Request) (*Machine, error) {
	m, err := b.fitExactly(r.Config, r.Timing)
	if _, full := errors.AsType[noRoom](err); full && r.AnyTape {
		if shorter := b.withShorterTape(r); shorter != nil {
			return shorter, nil
		}
	}
	return m, err
}

// withShorterTape is the machine with the longest tape that is sure to fit, or nil. Assembling
// is slow, so the search keeps one program, and starts again only if the new one does not fit.
func (b *Board) withShorterTape(r Request) *Machine {
	for c := r.Config; ; {
		rows := largest((c.TapeCells-1)/wordStep, func(n int) bool { return b.surelyHolds(resized(c, n*wordStep)) })
		if rows == 0 {
			return nil
		}
		var err error
		if c, err = r.WithTape(rows * wordStep); err != nil {
			return nil
		}
		if b.surelyHolds(c) {
			m, _ := b.fitExactly(c, r.Timing)
			return m
		}
	}
}

// resized is c with another tape, good only for counting its memories.
func resized(c hw.Config, cells int) hw.Config {
	c.TapeCells, c.StartCell = cells, 0
	return c
}

// surelyHolds is the test for advice, which must survive a build. Fit itself refuses only what cannot fit.
func (b *Board) surelyHolds(c hw.Config) bool {
	if logicCells(c) > b.file.Device.LogicCells {
		return false
	}
	_, use, fits, _ := b.trySizes(c)
	return fits && use.atMost <= b.file.Device.Blocks
}

// elsewhere is what the same request gets on b, or nil.
func (b *Board) elsewhere(r Request) *Machine {
	if r.AnyTape {
		if !b.surelyHolds(resized(r.Config, wordStep)) {
			return nil
		}
		var err error
		if r.Config, err = r.WithTape(b.DefaultTape(r.Config.CellBits)); err != nil {
			return nil
		}
	}
	if m, err := b.grant(r); err == nil && b.surelyHolds(m.Config) {
		return m
	}
	return nil
}

// remedies offers a shorter tape, and other boards.
func (b *Board) remedies(r Request) (lines []string) {
	if m := b.withShorterTape(r); m != nil {
		lines = append(lines, fmt.Sprintf("  It would fit with --tape %d.", m.Config.TapeCells))
	}
	var others, shorter []string
	for _, other := range Boards() {
		switch m := other.elsewhere(r); {
		case m == nil:
		case m.Config.TapeCells >= r.Config.TapeCells:
			others = append(others, other.Name)
		default:
			shorter = append(shorter, fmt.Sprintf("%s (%d cells)", other.Name, m.Config.TapeCells))
		}
	}
	if others == nil {
		lines = append(lines, "  No built-in board holds it as it is.")
	} else {
		lines = append(lines, "  These boards hold it: "+strings.Join(others, ", ")+".")
	}
	if shorter != nil {
		lines = append(lines, "  These hold it with a shorter tape: "+strings.Join(shorter, ", ")+".")
	}
	return lines
}

// usualBauds are the rates that terminals offer, slowest first.
var usualBauds = []int{9600, 19200, 38400, 57600, 115200, 230400, 460800, 921600, 1e6, 2e6, 3e6, 6e6, 12e6}

// baudRemedy names the fastest usual rate below m's that both its clock and the board's USB chip can make.
func (m Machine) baudRemedy(mhz float64) string {
	asked := m.baud
	for _, m.baud = range slices.Backward(usualBauds) {
		if _, err := m.atClock(mhz); err == nil && m.baud < asked {
			return fmt.Sprintf("; --baud %d works", m.baud)
		}
	}
	return ""
}
