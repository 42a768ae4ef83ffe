package sim

import (
	"fmt"
	"iter"

	"bfcpu/rtl"
)

// node finds a net that every design of package hw has.
func (b *Board) node(path string) rtl.NodeID {
	net, found := b.design.Netlist().Find(path)
	if !found {
		panic("sim: the design has no signal " + path)
	}
	return net.Node
}

func (b *Board) peek(path string) uint64 { return b.chip.engine.Get(b.node(path)) }

// PC is the address of the word in the retire stage. After a halt or a fault, that is its cause.
func (b *Board) PC() int { return int(b.peek("cpu.pc")) }

// Head is the cell that the word at PC visits. It can lie outside the tape.
func (b *Board) Head() int { return b.config.Cell(b.peek("cpu.head")) }

// LostInput reports whether a fault is for a byte of input that never reached the program.
func (b *Board) LostInput() bool { return b.chip.high(b.chip.fault) && b.peek("cpu.fault") == 0 }

// Tape is a view of the cells in the chip's RAM, as of the words that have retired.
type Tape struct {
	board *Board
	banks []int
}

// Tape returns a view that follows the run.
func (b *Board) Tape() Tape {
	t := Tape{board: b}
	for bank := range max(1, b.config.TapeBanks) {
		path := "cpu.tape.cells"
		if b.config.TapeBanks > 0 {
			path = fmt.Sprintf("cpu.tape.bank%d", bank)
		}
		ram, _ := b.design.Netlist().FindRAM(path)
		t.banks = append(t.banks, ram)
	}
	return t
}

// Cell is the value of cell i, or zero if there is none.
func (t Tape) Cell(i int) uint64 {
	if i < 0 {
		return 0
	}
	return t.board.chip.engine.ReadRAM(t.banks[i%len(t.banks)], uint64(i/len(t.banks)))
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
