package opt

import "bfcpu/asm/internal/ir"

// cellSet is a small set that makes room for a cell by forgetting another.
type cellSet struct {
	names [32]int32
	used  uint32
}

func (c *cellSet) has(cell int32) bool { return c.used>>(cell&31)&1 != 0 && c.names[cell&31] == cell }

func (c *cellSet) add(cell int32) { c.names[cell&31], c.used = cell, c.used|1<<(cell&31) }

func (c *cellSet) remove(cell int32) {
	if c.has(cell) {
		c.used &^= 1 << (cell & 31)
	}
}

func (c *cellSet) intersect(d *cellSet) {
	c.used &= d.used
	for i := 0; c.used>>i != 0; i++ {
		if c.names[i] != d.names[i] {
			c.used &^= 1 << i
		}
	}
}

// dropDeadStores walks backwards, and drops each write that is overwritten
// before it is read and each load that nothing uses. Halt reads the whole tape.
func dropDeadStores(p *ir.Program) {
	type exit struct {
		dead cellSet
		cell int32
	}
	var exits []exit // One for each open bracket, as deep as maxFactDepth.
	depth := 0
	var dead cellSet
	accLive := false
	for i := len(p.Steps) - 1; i >= 0; i-- {
		s := &p.Steps[i]
		switch s.Op {
		case ir.Close, ir.End:
			if depth++; depth <= maxFactDepth {
				exits = append(exits, exit{dead, s.Cell})
			}
			if s.Op == ir.Close {
				dead.used = 0
			}
			dead.remove(s.Cell)
		case ir.Open:
			var skipped exit
			if depth--; depth < maxFactDepth {
				skipped = pop(&exits)
			}
			if dead.intersect(&skipped.dead); skipped.cell != s.Cell {
				dead.used = 0
			}
			dead.remove(s.Cell)
		case ir.Wipe:
			dead.used = 0
		case ir.In, ir.Out, ir.Halt: // At the end of input, In may keep the old value.
			dead.remove(s.Cell)
		default:
			accLive = dropIfDead(s, &dead, accLive)
		}
	}
	sweep(p)
}

// dropIfDead handles one arithmetic step, and reports whether acc is live before it.
func dropIfDead(s *ir.Step, dead *cellSet, accLive bool) bool {
	if s.Op.Loads() || s.Op.Revises() {
		if accLive || s.Op == ir.Div {
			dead.remove(s.Cell)
			return s.Op.Revises()
		}
		if s.Op.Revises() {
			discard(s)
			return s.Op.UsesAcc()
		}
		s.Op = withoutLoad(s.Op)
	}
	switch {
	case dead.has(s.Cell) || s.Op == ir.Add && s.K == 0:
		discard(s)
	case s.Op == ir.Set || s.Op == ir.Put:
		dead.add(s.Cell)
	}
	return accLive || s.Op.UsesAcc()
}
