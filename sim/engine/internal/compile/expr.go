package compile

import (
	"math/bits"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/eval"
	"bfcpu/sim/engine/internal/state"
	"bfcpu/sim/internal/wasm"
)

// This is the part of emit that writes expressions. wazero optimises next to
// nothing, so each instruction left out here is one less on every edge.

// form is an expression and how it is held: clean, or with anything in the
// bits above its width. A chain of sums is cleaned once, at its end.
type form struct {
	id    id
	clean bool
	scale int // If not zero, it is an address, and multiplied by this.
}

// cache knows which forms are in locals at the point being written.
type cache struct {
	locals map[form]int
	log    []form // The keys of locals, oldest first.
}

// mark and forget bracket code that may not run.
func (c *cache) mark() int { return len(c.log) }

func (c *cache) forget(mark int) {
	for _, f := range c.log[mark:] {
		delete(c.locals, f)
	}
	c.log = c.log[:mark]
}

func (c *cache) has(a id) bool {
	return c.locals[form{id: a, clean: true}] != 0 || c.locals[form{id: a}] != 0
}

// keep copies the top of the stack to a new local, which costs nothing once compiled.
func (e *emitter) keep(f form) {
	e.locals[f] = e.newLocal(e.typeOf(f.id))
	e.log = append(e.log, f)
	e.code.LocalTee(e.locals[f])
}

func (e *emitter) typeOf(a id) wasm.Type { return wasm.TypeOf(e.Width(a)) }

// prepare puts a in a local, so that stores no longer affect it.
func (e *emitter) prepare(a id) {
	e.low(a)
	e.code.Drop()
}

// value pushes a, clean.
func (e *emitter) value(a id) {
	if !e.low(a) {
		e.code.OpConst(e.typeOf(a), wasm.And, eval.Mask(e.Width(a)))
		e.keep(form{id: a, clean: true})
	}
}

// valueAs pushes a, clean, as a t.
func (e *emitter) valueAs(a id, t wasm.Type) {
	if k, ok := e.Constant(a); ok {
		e.code.Const(t, k)
		return
	}
	e.value(a)
	e.code.Convert(e.typeOf(a), t)
}

// low pushes a, and reports whether it happens to be clean.
func (e *emitter) low(a id) (clean bool) {
	t := e.typeOf(a)
	if k, ok := e.Constant(a); ok {
		e.code.Const(t, k)
		return true
	}
	for _, clean := range [...]bool{true, false} {
		if local, ok := e.locals[form{id: a, clean: clean}]; ok {
			e.code.LocalGet(local)
			return clean
		}
	}
	if e.inGlobal(a) {
		e.code.GlobalGet(e.global(a))
		clean = true
	} else {
		clean = e.compute(e.Nodes[a], t) || e.Width(a) == t.Bits()
	}
	e.keep(form{id: a, clean: clean})
	return clean
}

func (e *emitter) inGlobal(a id) bool {
	return e.inLoop && (e.Nodes[a].Op == rtl.OpReg || e.invariant(a))
}

var binaryOps = map[rtl.Op]wasm.Op{
	rtl.OpAnd: wasm.And, rtl.OpOr: wasm.Or, rtl.OpXor: wasm.Xor,
	rtl.OpAdd: wasm.Add, rtl.OpSub: wasm.Sub, rtl.OpMul: wasm.Mul,
	rtl.OpEq: wasm.Eq, rtl.OpLt: wasm.LtU, rtl.OpShl: wasm.Shl, rtl.OpShr: wasm.ShrU,
}

// compute pushes n as a t, and reports whether it is clean.
func (e *emitter) compute(n rtl.Node, t wasm.Type) (clean bool) {
	a, b, c := n.Args[0], n.Args[1], n.Args[2]
	switch n.Op {
	case rtl.OpReg:
		e.code.LocalGet(e.origin)
		e.load(t.Bits()/8, uint32(n.Value))
	case rtl.OpRead:
		offset := e.address(e.memories[n.Value], a)
		e.load(state.BytesFor(n.Width), offset)
	case rtl.OpNot:
		clean = e.low(a)
		e.code.OpConst(t, wasm.Xor, eval.Mask(n.Width))
		return clean
	case rtl.OpSlice:
		clean = e.low(a) && int(n.Value)+n.Width == e.Width(a)
		e.shift(e.typeOf(a), wasm.ShrU, int(n.Value))
		e.code.Convert(e.typeOf(a), t)
		return clean
	case rtl.OpZeroExtend:
		e.valueAs(a, t)
	case rtl.OpSignExtend:
		e.low(a)
		e.code.Convert(e.typeOf(a), t)
		e.shift(t, wasm.Shl, t.Bits()-e.Width(a))
		e.shift(t, wasm.ShrS, t.Bits()-e.Width(a))
		return false
	case rtl.OpAnd, rtl.OpOr, rtl.OpXor, rtl.OpAdd, rtl.OpSub, rtl.OpMul:
		cleanA, cleanB := e.low(a), e.low(b)
		e.code.Op(t, binaryOps[n.Op])
		return n.Op == rtl.OpAnd && (cleanA || cleanB) || (n.Op == rtl.OpOr || n.Op == rtl.OpXor) && cleanA && cleanB
	case rtl.OpEq, rtl.OpLt:
		e.compare(a, b, binaryOps[n.Op])
	case rtl.OpShl, rtl.OpShr:
		e.variableShift(n, t)
		return n.Op == rtl.OpShr
	case rtl.OpConcat:
		e.valueAs(a, t)
		if e.shift(t, wasm.Shl, e.Width(b)); !e.Is(b, 0) {
			e.valueAs(b, t)
			e.code.Op(t, wasm.Or)
		}
	case rtl.OpMux:
		return e.mux(a, b, c)
	case rtl.OpConst, rtl.OpInput:
		panic("compile: no code computes this node")
	}
	return true
}

func (e *emitter) shift(t wasm.Type, op wasm.Op, by int) {
	if by > 0 {
		e.code.OpConst(t, op, uint64(by))
	}
}

func (e *emitter) compare(a, b id, op wasm.Op) {
	e.value(a)
	e.value(b)
	e.code.Op(e.typeOf(a), op)
}

// variableShift allows for WebAssembly taking the distance modulo the size of the type.
func (e *emitter) variableShift(n rtl.Node, t wasm.Type) {
	a, by := n.Args[0], n.Args[1]
	e.value(a)
	e.valueAs(by, t)
	e.code.Op(t, binaryOps[n.Op])
	if eval.Mask(e.Width(by)) >= uint64(t.Bits()) {
		e.code.Const(t, 0)
		e.value(by)
		e.code.OpConst(e.typeOf(by), wasm.LtU, uint64(t.Bits()))
		e.code.Select()
	}
}

// address pushes a base and returns an offset, which together locate a word.
func (e *emitter) address(m memory, addr id) (offset uint32) {
	if k, ok := e.Constant(addr); ok {
		// wazero takes a constant base of 2 GB or more for a negative one.
		e.code.Const(wasm.I32, 0)
		return m.base + uint32(k)*uint32(m.wordBytes)
	}
	key := form{id: addr, clean: true, scale: m.wordBytes}
	if e.locals[key] == 0 {
		e.value(addr)
		e.shift(wasm.I32, wasm.Shl, bits.TrailingZeros(uint(m.wordBytes)))
		e.keep(key)
		// Checking the highest memory of this shape spares the others their checks.
		highest := m.base
		for _, other := range e.memories {
			if other.wordBytes == m.wordBytes && other.addrBits == m.addrBits {
				highest = max(highest, other.base)
			}
		}
		e.load(m.wordBytes, highest)
		e.code.Drop()
	}
	e.code.LocalGet(e.locals[key])
	return m.base
}
