package opt

import (
	"math/bits"

	"bfcpu/asm/internal/ir"
)

// composer writes fresh code for an effect: it loads each cell that others
// depend on once, before anything changes it, and adds it in wherever it belongs.
// Sets of cells are a bit for each index into effect.cells.
type composer struct {
	*effect
	code, relayed []ir.Step
	readers       [maxEffectCells]uint64 // For each cell, the others that need its first value.
	begun         uint64                 // Cells that are rid of the part of their first value that they lose.
}

// compose gives code that does what steps do, or nil if it cannot. It fails where
// cells depend on each other in a cycle, as in a swap.
func (c *composer) compose(steps []ir.Step) []ir.Step {
	c.reset()
	if !c.run(steps) {
		return nil
	}
	for i := range c.cells {
		if c.cells[i].value.opaque || !c.keepsToGate(i) {
			return nil
		}
	}
	c.code, c.relayed, c.begun = c.code[:0], c.relayed[:0], 0
	for i := 0; i < len(c.cells) && len(c.relayed) == 0; i++ {
		c.relay(i)
	}
	for pending := c.findReaders(); pending != 0; {
		ready := pending
		for ready != 0 && c.readers[bits.TrailingZeros64(ready)]&pending != 0 {
			ready &= ready - 1
		}
		if ready == 0 {
			return nil
		}
		source := bits.TrailingZeros64(ready)
		c.distribute(source)
		pending &^= 1 << source
	}
	c.finish()
	return append(c.code, c.relayed...)
}

// relay looks for cells that gain a multiple of the whole of a sum which ends up
// in cell r. They can have it from there at the end, instead of term by term.
func (c *composer) relay(r int) {
	sum := &c.cells[r].value
	if sum.n < 2 || sum.factor(r) != 1 || c.cells[r].gate != noGate {
		return
	}
	for i := range c.cells {
		rest := c.cells[i].value
		k := rest.factor(r)
		if i == r || k == 0 {
			continue
		}
		if rest.addTimes(sum, -k, c.mask); rest.n+sum.n == c.cells[i].value.n && c.cells[i].gate == noGate {
			if len(c.relayed) == 0 {
				c.relayed = append(c.relayed, c.step(ir.Copy, r, 0))
			}
			c.cells[i].value, c.cells[r].probed = rest, false
			c.relayed = append(c.relayed, c.step(ir.Mac, i, k))
		}
	}
}

// findReaders fills c.readers, and gives the cells that must be loaded.
func (c *composer) findReaders() (sources uint64) {
	clear(c.readers[:len(c.cells)])
	for i := range c.cells {
		for _, t := range c.cells[i].value.terms() {
			if t.cell != i {
				c.readers[t.cell] |= 1 << i
			}
			if t.cell != i || t.factor != 1 {
				sources |= 1 << t.cell
			}
		}
		if gate := c.cells[i].gate; gate != noGate {
			c.readers[gate] |= 1 << i
			sources |= 1 << gate
		}
	}
	return sources
}

// distribute loads a cell, which takes care of its constant too, and serves its readers.
func (c *composer) distribute(source int) {
	v := &c.cells[source].value
	switch self := v.factor(source); self {
	case 0:
		c.write(ir.Take, source, v.constant)
	case 1:
		c.write(ir.Copy, source, v.constant)
	default:
		c.write(ir.Take, source, v.constant)
		c.write(ir.Mac, source, self)
	}
	v.constant = 0
	for readers := c.readers[source]; readers != 0; readers &= readers - 1 {
		i := bits.TrailingZeros64(readers)
		v, op := &c.cells[i].value, ir.Mac
		switch fresh := c.begun>>i&1 == 0 && v.factor(i) == 0; {
		case fresh && v.constant == 0:
			op = ir.Put
		case fresh:
			c.write(ir.Set, i, v.constant)
			v.constant = 0
		}
		c.write(op, i, v.factor(source))
	}
}

// finish stores the constants that are left, and keeps the accesses that may fault.
func (c *composer) finish() {
	for i := range c.cells {
		switch cell := &c.cells[i]; {
		case c.begun>>i&1 == 0 && cell.value.factor(i) == 0:
			c.write(ir.Set, i, cell.value.constant)
		case cell.value.constant != 0 || cell.probed:
			c.write(ir.Add, i, cell.value.constant)
		}
	}
}

func (c *composer) write(op ir.Op, i int, k uint64) {
	c.code = append(c.code, c.step(op, i, k))
	c.begun |= 1 << i
	c.cells[i].probed = c.cells[i].probed && op.Conditional()
}
