package sim

import (
	"iter"

	"bfcpu/internal/anatomy"
)

// PC is the address of the instruction in the retire (write-back) stage. After a halt or a
// fault, it is the instruction that caused it.
func (b *Board) PC() int { return int(b.chip.engine.Get(b.chip.pc)) }

// Head is the cell that the instruction at PC visits. It can lie outside the tape.
func (b *Board) Head() int { return b.config.Cell(b.chip.engine.Get(b.chip.head)) }

// LostInput reports whether a fault is for a byte of input that never reached the program.
func (b *Board) LostInput() bool { return b.chip.high(b.chip.fault) && !b.chip.high(b.chip.offTape) }

// Tape is a view of the cells in the chip's RAM, as of the instructions that have retired.
type Tape struct {
	board  *Board
	layout anatomy.Tape
	banks  []int
}

// Tape returns a view that follows the run.
func (b *Board) Tape() Tape {
	design := b.design.Netlist()
	layout := anatomy.Of(design).Tape
	return Tape{b, layout, layout.Indexes(design)}
}

// Cell is the value of cell i, or zero if there is none.
func (t Tape) Cell(i int) uint64 {
	if i < 0 {
		return 0
	}
	lane, row := t.layout.Locate(i)
	return t.board.chip.engine.ReadRAM(t.banks[lane], row)
}

// Extent bounds the cells in use: all outside [low, high) are zero.
func (t Tape) Extent() (low, high int) {
	low = t.board.config.TapeCells
	for _, ram := range t.banks {
		if first, end := t.board.chip.engine.Extent(ram); first < end {
			low, high = min(low, int(first)*len(t.banks)), max(high, int(end)*len(t.banks))
		}
	}
	return min(low, high), min(high, t.board.config.TapeCells)
}

// Cells yields the number and value of each cell that is not zero, from left to right.
func (t Tape) Cells() iter.Seq2[int, uint64] {
	return func(yield func(int, uint64) bool) {
		low, high := t.Extent()
		for i := low; i < high; i++ {
			if v := t.Cell(i); v != 0 && !yield(i, v) {
				return
			}
		}
	}
}
