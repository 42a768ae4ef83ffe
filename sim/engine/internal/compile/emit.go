package compile

import (
	"math/bits"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/graph"
	"bfcpu/sim/engine/internal/state"
	"bfcpu/sim/engine/internal/wasm"
)

// emit writes the kernel:
//
//	block
//	  leave if an invariant stop is set
//	  copy the moving registers, and the invariants that the loop uses, to globals
//	  block
//	    loop: the tree, each of whose leaves counts an edge and goes round again
//	  copy the moving registers back
//	return the edges that are left
//
// Globals, because wazero reaches one with a single instruction. Memory costs a
// bounds check, and locals that live round a loop cost more in spills than they save.
func emit(p *program, entryStops []id, updates []update, t *tree) *wasm.Module {
	e := &emitter{program: p}
	e.left = e.newGlobal(wasm.I32)
	e.origin = e.newLocal(wasm.I32)
	for _, u := range updates {
		e.global(u.slot)
	}
	// The loop comes first, to learn which invariants it uses.
	e.inLoop = true
	e.branch(t, 0)
	loop := e.code
	e.code, e.inLoop = nil, false
	e.forget(0)

	e.code.LocalGet(limitLocal)
	e.code.GlobalSet(e.left)
	e.code.Block()
	e.checkSlots()
	for _, stop := range entryStops {
		e.condition(stop, true)
		e.code.BrIf(0)
	}
	for _, a := range e.inGlobals {
		e.value(a)
		e.code.GlobalSet(e.global(a))
	}
	e.code.Block()
	e.code.Loop()
	e.code = append(e.code, loop...)
	e.code.End()
	e.code.End()
	e.checkSlots()
	for _, u := range updates {
		n := p.Nodes[u.slot]
		e.code.LocalGet(e.origin)
		e.code.GlobalGet(e.global(u.slot))
		e.code.Store(wasm.TypeOf(n.Width).Bits()/8, uint32(n.Value))
	}
	e.code.End()
	e.code.GlobalGet(e.left)
	e.module.Body = e.code
	return &e.module
}

// limitLocal is the kernel's parameter, which is at least 1.
const limitLocal = 0

type emitter struct {
	*program
	module wasm.Module
	code   wasm.Code
	inLoop bool

	left      int // The global that counts edges down.
	origin    int // A local that holds zero, as the base of every slot's address.
	globals   graph.Table[int]
	inGlobals []id
	cache
}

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
	e.code.Load(8, uint32(highest))
	e.code.Drop()
}

// branch writes a tree that is depth blocks inside the loop.
func (e *emitter) branch(t *tree, depth int) {
	if t.yes == nil {
		e.leaf(t.leaf, depth)
		return
	}
	e.condition(t.when, true)
	e.code.If()
	mark := e.mark()
	e.branch(t.yes, depth+1)
	e.forget(mark)
	e.code.End()
	e.branch(t.no, depth)
}

// leaf writes one edge. Nothing is stored until all the stops have been passed.
func (e *emitter) leaf(c cycle, depth int) {
	for _, stop := range c.stops {
		e.condition(stop, true)
		e.code.BrIf(depth + 1)
	}
	for _, st := range schedule(e.program, c, e.has) {
		e.step(st)
	}
	e.code.GlobalGet(e.left)
	e.code.OpConst(wasm.I32, wasm.Sub, 1)
	e.code.GlobalSet(e.left)
	e.code.GlobalGet(e.left)
	e.code.BrIf(depth)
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
	e.code.Store(m.wordBytes, offset)
	if m.marked {
		e.value(w.addr)
		e.code.OpConst(wasm.I32, wasm.ShrU, state.PageShift)
		e.code.Const(wasm.I32, 1)
		e.code.Store(1, m.marks)
	}
}

// address pushes a base and returns an offset, which together locate a word.
func (e *emitter) address(m memory, addr id) (offset uint32) {
	if k, ok := e.Constant(addr); ok {
		// wazero takes a constant base of 2 GB or more for a negative one.
		e.code.Const(wasm.I32, 0)
		return m.base + uint32(k)*uint32(m.wordBytes)
	}
	e.value(addr)
	if m.wordBytes > 1 {
		e.code.OpConst(wasm.I32, wasm.Shl, uint64(bits.TrailingZeros(uint(m.wordBytes))))
	}
	return m.base
}
