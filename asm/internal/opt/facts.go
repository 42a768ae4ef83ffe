package opt

import (
	"slices"

	"bfcpu/asm/internal/ir"
)

// maxFacts bounds the cost of every operation on facts. The oldest is forgotten first.
const maxFacts = 32

// nearCells is how far unblank looks each way.
const nearCells = 10

// cellClasses is a set of cells in one word: bit n stands for all whose name is n modulo 64.
type cellClasses uint64

const allClasses = ^cellClasses(0)

func classOf(cell int32) cellClasses { return 1 << (cell & 63) }

type fact struct {
	cell int32
	values
}

// facts is what is known of the tape at one point of a program. Nothing is ever
// known of a cell that may be outside it.
type facts struct {
	modulus
	list  []fact
	blank cellClasses // These cells are zero, unless they are listed.
	tape  interval    // Where the tape is. This is known for as long as any cell is blank.
}

func (f *facts) wipe(p *ir.Program, startCell int32) {
	f.list, f.blank, f.tape = f.list[:0], allClasses, wholeTape(p, startCell)
}

func (f *facts) isBlank(cell int32) bool { return f.blank&classOf(cell) != 0 && f.tape.has(cell) }

// blankIn gives the blank cells of f, if g agrees on where the tape is.
func (f *facts) blankIn(g *facts) cellClasses {
	if f.tape != g.tape {
		return 0
	}
	return f.blank
}

func (f *facts) find(cell int32) int {
	for i := len(f.list) - 1; i >= 0; i-- {
		if f.list[i].cell == cell {
			return i
		}
	}
	return -1
}

func (f *facts) get(cell int32) values {
	if i := f.find(cell); i >= 0 {
		return f.list[i].values
	}
	if f.isBlank(cell) {
		return exactly(0)
	}
	return f.any()
}

func (f *facts) set(cell int32, v values) {
	if i := f.find(cell); i >= 0 {
		f.list = append(f.list[:i], f.list[i+1:]...)
	}
	if v == f.any() {
		f.blank &^= classOf(cell)
		return
	}
	if v.is(0) && f.isBlank(cell) {
		return
	}
	if len(f.list) == maxFacts {
		f.blank &^= classOf(f.list[0].cell)
		f.list = append(f.list[:0], f.list[1:]...)
	}
	f.list = append(f.list, fact{cell, v})
}

func (f *facts) copyFrom(g *facts) {
	f.modulus, f.list, f.blank, f.tape = g.modulus, append(f.list[:0], g.list...), g.blank, g.tape
}

func (f *facts) forget(cells cellClasses) {
	f.blank &^= cells
	f.list = slices.DeleteFunc(f.list, func(x fact) bool { return cells&classOf(x.cell) != 0 })
}

// unblank gives up knowing where the tape is, but first lists the zeros nearest
// to a cell. They are the temporaries and end markers that programs count on.
func (f *facts) unblank(p *ir.Program, near int32) {
	for i := int32(0); f.blank != 0 && i <= 2*nearCells && len(f.list) < maxFacts; i++ {
		cell := p.Name(near + (i+1)/2*(1-i%2*2)) // 0, -1, 1, -2, 2...
		if f.isBlank(cell) && f.find(cell) < 0 {
			f.list = append(f.list, fact{cell, exactly(0)})
		}
	}
	f.blank = 0
}

// rename follows the head across a loop that drifts.
func (f *facts) rename(p *ir.Program, from, to int32) {
	if from == to {
		return
	}
	f.unblank(p, from)
	for i := range f.list {
		f.list[i].cell = p.Name(f.list[i].cell + to - from)
	}
}

// meet makes f what holds both in a and in b.
func (f *facts) meet(a, b *facts) {
	f.modulus, f.list, f.blank, f.tape = a.modulus, f.list[:0], a.blank&b.blankIn(a), a.tape
	for _, x := range a.list {
		if b.find(x.cell) < 0 {
			f.set(x.cell, f.either(x.values, b.get(x.cell)))
		}
	}
	for _, x := range b.list {
		f.set(x.cell, f.either(x.values, a.get(x.cell)))
	}
}

// brokenBy gives the cells of which f claims something that g does not bear out.
func (f *facts) brokenBy(g *facts) cellClasses {
	broken := f.blank &^ g.blankIn(f)
	for _, list := range [][]fact{f.list, g.list} {
		for _, x := range list {
			if !f.covers(f.get(x.cell), g.get(x.cell)) {
				broken |= classOf(x.cell)
			}
		}
	}
	return broken
}
