package cpu

import (
	"bfcpu/machine"
	"bfcpu/rtl"
)

// Moved names the place that lies move cells, a signed number, to the right of head.
func (c Config) Moved(m *rtl.Module, head, move rtl.Signal) rtl.Signal {
	width := head.Width()
	if c.Bounds == machine.BoundsFault || c.TapeCells == 1<<width {
		return m.Let("moved", head.Add(move.SignExtend(max(width, move.Width())).Low(width)))
	}
	// A ring of any other size needs a correction. One lap is enough, as no move is as long as the tape.
	wide := max(width, move.Width()) + 2
	cells := rtl.Param("TAPE_CELLS", wide, uint64(c.TapeCells))
	sum := m.Let("unwrapped", head.ZeroExtend(wide).Add(move.SignExtend(wide)))
	wrapped := m.Let("wrapped", rtl.Mux(sum.Top(), sum.Add(cells), rtl.Mux(sum.Ge(cells), sum.Sub(cells), sum)))
	return wrapped.Low(width)
}

// OffTape is high when head is not on a cell. Places to the left of the tape
// wrap to the top of the head's range, so one comparison covers both ends.
func (c Config) OffTape(head rtl.Signal) rtl.Signal {
	switch {
	case c.Bounds == machine.BoundsWrap:
		return rtl.Bool(false)
	case c.TapeCells == 1<<c.AddrBits():
		return head.Slice(head.Width()-1, c.AddrBits()).IsZero().Not()
	}
	return head.Ge(rtl.Param("TAPE_CELLS", head.Width(), uint64(c.TapeCells)))
}
