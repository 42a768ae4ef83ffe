package fastforward

import (
	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
	"bfcpu/machine"
	"bfcpu/sim/internal/wasm"
)

// execute writes what a bundle does. It is model.Machine.Run with the program known.
func (c *compiler) execute(b int) {
	if c.needsNetlist(b) {
		c.leave(b)
		return
	}
	words, last := c.bundle(b), c.last(b)
	cycles := model.Cycles(last, c.Spec)
	c.uncounted += oneCycle
	tested := false
	for slot, w := range words {
		if slot < len(words)-1 && !w.Op.Accesses() {
			continue
		}
		c.uncounted += oneInstruction
		c.set(visited, c.moved(w.Distance()))
		c.access(w)
		if c.stalls() {
			c.stall(w)
		}
		if !branches(w) {
			continue
		}
		tested, c.uncounted = true, c.uncounted+oneBranch
		notZero := c.uncounted
		c.when(cell.get().isZero(), func() {
			c.finish(b, true, outcome(len(words)-1-slot))
			if last.Test == isa.Open {
				c.goTo(b, c.target(b))
			} else {
				c.goTo(b, b+1)
			}
		})
		c.uncounted = notZero
	}
	c.finish(b, tested, noZero)
	if last.Test == isa.Loop {
		c.goTo(b, c.target(b))
	}
	if last.Op == isa.Back {
		c.set(head, mark.get())
	}
	if cycles > 1 {
		c.pause(int(cycles - 1))
	}
}

// finish ends a bundle with the instruction that has just run.
func (c *compiler) finish(b int, tested bool, found uint64) {
	if c.set(head, visited.get()); c.last(b).Test == isa.Open {
		c.set(mark, head.get())
	}
	c.predict(b, tested, found)
}

// moved is the place that lies that many cells to the right of the head.
func (c *compiler) moved(cells int) value {
	if c.Bounds == machine.BoundsFault || cells == 0 {
		return head.get().plus(cells * c.cellBytes())
	}
	ahead := head.get().plus((cells + c.TapeCells) % c.TapeCells * c.cellBytes())
	return ahead.plus(-c.TapeCells * c.cellBytes()).atMost(ahead) // A lap too many gives a huge number.
}

// guarded reports whether w makes no access while acc is zero.
func guarded(w isa.Word) bool { return w.Op.Accesses() && !model.Accesses(w, 0) }

// access applies w's operation, and leaves the new value in cell if w branches.
// A cell outside the window ends the call in mid-bundle, and so spoils the run.
func (c *compiler) access(w isa.Word) {
	if !w.Op.Accesses() {
		return
	}
	a, k, mask := acc.get(), constant(w.K), constant(c.CellMask())
	if c.set(accessed, visited.get()); guarded(w) { // It changes nothing then, so any cell will do.
		c.set(accessed, a.isZero().choose(constant(0), visited.get()))
	}
	c.when(accessed.get().atLeast(windowBytes.get()), func() {
		c.push(counts.get().op(wasm.ShrS, constant(2*countBits)).low())
		c.Return()
	})
	// With the address in a local, wazero checks it once for the load and the store.
	c.push(accessed.get().low())
	c.LocalSet(0)
	at := place{wasm.Code(variable{index: 0}.get()), c.base + windowOffset, c.cellBytes()}

	old := cell.get()
	if w.Op != isa.Set && w.Op != isa.Put {
		c.set(cell, at.get())
	}
	var result value
	switch w.Op {
	case isa.Add, isa.Copy:
		if w.K != 0 {
			result = old.add(k)
		}
	case isa.Set, isa.Take:
		result = k
	case isa.Mac:
		result = old.add(a.shl(k))
	case isa.Msub:
		result = old.sub(a.shl(k))
	case isa.Put:
		result = a.shl(k)
	case isa.AddIf:
		result = a.isZero().choose(old, old.add(k))
	case isa.SetIf:
		result = a.isZero().choose(old, k)
	default:
		c.arithmetic(w, at)
	}
	if w.Op.Loads() {
		c.set(acc, old)
	}
	if result != nil && branches(w) {
		c.set(cell, result.and(mask))
		result = cell.get()
	}
	if result != nil {
		c.store(at, result)
	}
}

// arithmetic applies the function of a mul instruction, whose cell has been loaded.
func (c *compiler) arithmetic(w isa.Word, at place) {
	a, old, n, zero := acc.get(), cell.get(), constant(w.Operand()), constant(0)
	switch w.Function() {
	case isa.Times:
		c.set(acc, a.mul(old).and(constant(c.CellMask())))
	case isa.Min:
		c.set(acc, a.atMost(old))
	case isa.IfEq:
		c.set(acc, old.eq(n).choose(a, zero))
	case isa.IfNe:
		c.set(acc, old.eq(n).choose(zero, a))
	case isa.Over:
		c.set(acc, a.sub(a.atMost(n)))
	case isa.Div:
		c.when(a.notZero(), func() {
			c.store(at, old.op(wasm.RemU, a))
			c.set(acc, old.op(wasm.DivU, a))
		})
	}
}
