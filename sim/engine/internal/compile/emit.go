package compile

import (
	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/graph"
	"bfcpu/sim/engine/internal/state"
	"bfcpu/sim/internal/wasm"
)

// emit writes the kernel:
//
//	block
//	  leave if an entry stop is set
//	  copy the moving registers, and the invariants that the loop uses, to globals
//	  block
//	    loop: the tree, each of whose leaves counts an edge and goes round again
//	  copy the moving registers back, and store the derived ones
//	return the edges that are left
//
// Globals, because wazero reaches one with a single instruction. Memory costs a
// bounds check, and locals that live round the loop would crowd the processor's registers.
func emit(plan *Plan) *wasm.Module {
	e := &emitter{program: plan.program, base: wasm.Base(plan.program.state.Bytes), cache: cache{locals: map[form]int{}}}
	e.left = e.newGlobal(wasm.I32)
	e.origin = e.newLocal(wasm.I32)
	for _, u := range plan.updates {
		e.global(u.slot)
	}
	loop := e.loop(plan.tree) // First, to learn which invariants it uses.

	e.code.LocalGet(limitLocal)
	e.code.GlobalSet(e.left)
	e.code.Block()
	e.enter(plan)
	e.code = append(e.code, loop...)
	e.leave(plan)
	e.code.End()
	e.code.GlobalGet(e.left)
	e.module.Body = e.code
	return &e.module
}

func (e *emitter) enter(plan *Plan) {
	e.checkSlots()
	for _, stop := range plan.entryStops {
		e.condition(stop, true)
		e.code.BrIf(0)
	}
	for _, a := range e.inGlobals {
		e.value(a)
		e.code.GlobalSet(e.global(a))
	}
	e.forget(0)
}

func (e *emitter) loop(t *tree) (code wasm.Code) {
	e.inLoop = true
	e.code.Block()
	e.code.Loop()
	e.branch(t, 0)
	e.code.End()
	e.code.End()
	e.forget(0)
	code, e.code, e.inLoop = e.code, nil, false
	return code
}

func (e *emitter) leave(plan *Plan) {
	e.checkSlots()
	storeSlot := func(slot id) { e.store(e.typeOf(slot).Bits()/8, uint32(e.Nodes[slot].Value)) }
	for _, u := range plan.updates {
		e.code.LocalGet(e.origin)
		e.code.GlobalGet(e.global(u.slot))
		storeSlot(u.slot)
	}
	for _, d := range plan.derived {
		e.code.LocalGet(e.origin)
		e.value(d.value)
		storeSlot(d.slot)
	}
}

// limitLocal is the kernel's parameter, which is at least 1.
const limitLocal = 0

type emitter struct {
	*program
	module wasm.Module
	code   wasm.Code
	inLoop bool
	base   uint32 // Where the state begins in the kernel's memory.

	left      int // The global that counts edges down.
	origin    int // A local that holds zero, as the base of every slot's address.
	globals   graph.Table[int]
	inGlobals []id
	cache
}

func (e *emitter) load(size int, offset uint32)  { e.code.Load(size, e.base+offset) }
func (e *emitter) store(size int, offset uint32) { e.code.Store(size, e.base+offset) }

func (e *emitter) newLocal(t wasm.Type) int {
	e.module.Locals = append(e.module.Locals, t)
	return len(e.module.Locals)
}

func (e *emitter) newGlobal(t wasm.Type) int {
	e.module.Globals = append(e.module.Globals, t)
	return len(e.module.Globals) - 1
}

// global returns the global in which the loop finds a moving register or an invariant.
func (e *emitter) global(a id) int {
	if index, ok := e.globals.Get(a); ok {
		return index
	}
	e.inGlobals = append(e.inGlobals, a)
	return e.globals.Set(a, e.newGlobal(e.typeOf(a)))
}

// checkSlots reads the highest slot. Having checked that address, wazero
// checks no lower one from the same base.
func (e *emitter) checkSlots() {
	var highest uint64
	for i := range e.Nodes {
		if n := &e.Nodes[i]; n.Op == rtl.OpReg {
			highest = max(highest, n.Value)
		}
	}
	e.code.Const(wasm.I32, 0)
	e.code.LocalTee(e.origin)
	e.load(8, uint32(highest))
	e.code.Drop()
}

// branch writes a tree that is depth blocks inside the loop. The likelier side
// goes in the if, which is the way that falls through.
func (e *emitter) branch(t *tree, depth int) {
	if t.yes == nil {
		e.leaf(t.leaf, depth)
		return
	}
	likely, unlikely := t.yes, t.no
	if !t.likely {
		likely, unlikely = unlikely, likely
	}
	e.condition(t.when, t.likely)
	e.code.If()
	mark := e.mark()
	e.branch(likely, depth+1)
	e.forget(mark)
	e.code.End()
	e.branch(unlikely, depth)
}

// leaf writes one edge. Nothing is stored until all the stops have been
// passed. They are ifs, since wazero fuses no comparison with a br_if that shares its target.
func (e *emitter) leaf(c cycle, depth int) {
	for _, stop := range c.stops {
		e.condition(stop, false)
		e.code.If()
	}
	for _, st := range schedule(e.program, c, e.has) {
		e.step(st)
	}
	e.code.GlobalGet(e.left)
	e.code.OpConst(wasm.I32, wasm.Sub, 1)
	e.code.GlobalSet(e.left)
	e.code.GlobalGet(e.left)
	e.code.BrIf(depth + len(c.stops))
	for range c.stops {
		e.code.End()
	}
	e.code.Br(depth + 1)
}

func (e *emitter) step(st step) {
	for _, a := range st.needs {
		e.prepare(a)
	}
	for _, a := range st.spoils {
		e.prepare(a)
	}
	if st.writes == nil {
		e.value(st.update.next)
		e.code.GlobalSet(e.global(st.update.slot))
	}
	for _, w := range st.writes {
		if e.Is(w.enable, 1) {
			e.write(w)
			continue
		}
		e.value(w.enable)
		e.code.If()
		mark := e.mark()
		e.write(w)
		e.forget(mark)
		e.code.End()
	}
}

func (e *emitter) write(w write) {
	m := e.memories[w.memory]
	offset := e.address(m, w.addr)
	e.value(w.data)
	e.store(state.BytesFor(e.Width(w.data)), offset)
	if m.marked {
		e.value(w.addr)
		e.code.OpConst(wasm.I32, wasm.ShrU, state.PageShift)
		e.code.Const(wasm.I32, 1)
		e.store(1, m.marks)
	}
}
