package compile

import (
	"bfcpu/rtl"
	"bfcpu/sim/internal/wasm"
)

// This is the part of emit that writes choices. They ask only whether a value
// is zero, so the bit that steers one need not be made a clean 0 or 1.

func (e *emitter) mux(when, yes, no id) (clean bool) {
	n := e.Nodes[when]
	if n.Op == rtl.OpEq && e.fresh(when) && e.typeOf(n.Args[0]) == wasm.I32 {
		// Any value but zero selects, so a difference will do for a comparison.
		cleanNo, cleanYes := e.low(no), e.low(yes)
		if e.value(n.Args[0]); !e.Is(n.Args[1], 0) {
			e.value(n.Args[1])
			e.code.Op(wasm.I32, wasm.Xor)
		}
		e.code.Select()
		return cleanYes && cleanNo
	}
	cleanYes, cleanNo := e.low(yes), e.low(no)
	if !e.bitInPlace(when) {
		e.value(when)
	}
	e.code.Select()
	return cleanYes && cleanNo
}

// fresh reports whether a has yet to be computed.
func (e *emitter) fresh(a id) bool { return !e.has(a) && !e.inGlobal(a) }

// bitInPlace pushes the bit a without shifting it down, if it is a fresh bit of an I32.
func (e *emitter) bitInPlace(a id) bool {
	n := e.Nodes[a]
	if n.Op != rtl.OpSlice || !e.fresh(a) || e.typeOf(n.Args[0]) != wasm.I32 {
		return false
	}
	e.low(n.Args[0])
	e.code.OpConst(wasm.I32, wasm.And, 1<<n.Value)
	return true
}

// condition pushes, for a branch, a value that is not zero when the bit a is
// as wanted. A comparison or an And written right before its branch fuses with it.
func (e *emitter) condition(a id, want bool) {
	choose := func(ifWanted, otherwise wasm.Op) wasm.Op {
		if want {
			return ifWanted
		}
		return otherwise
	}
	switch n, fresh := e.Nodes[a], e.fresh(a); {
	case fresh && n.Op == rtl.OpNot:
		e.condition(n.Args[0], !want)
		return
	case fresh && n.Op == rtl.OpEq:
		e.compare(n.Args[0], n.Args[1], choose(wasm.Eq, wasm.Ne))
		return
	case fresh && n.Op == rtl.OpLt:
		e.compare(n.Args[0], n.Args[1], choose(wasm.LtU, wasm.GeU))
		return
	case !e.bitInPlace(a):
		e.value(a)
	}
	e.code.OpConst(wasm.I32, choose(wasm.Ne, wasm.Eq), 0)
}
