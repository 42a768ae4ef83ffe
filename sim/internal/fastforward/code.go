package fastforward

import (
	"slices"

	"bfcpu/sim/internal/wasm"
)

// value is WebAssembly that pushes one I64, and condition is the same for an I32 that is zero or one.
type (
	value     wasm.Code
	condition wasm.Code
)

func constant[T int | uint64](n T) value {
	var c wasm.Code
	c.Const(wasm.I64, uint64(n))
	return value(c)
}

func (a value) op(op wasm.Op, b value) value {
	c := wasm.Code(slices.Concat(a, b))
	c.Op(wasm.I64, op)
	return value(c)
}

func (a value) add(b value) value { return a.op(wasm.Add, b) }
func (a value) sub(b value) value { return a.op(wasm.Sub, b) }
func (a value) mul(b value) value { return a.op(wasm.Mul, b) }
func (a value) and(b value) value { return a.op(wasm.And, b) }
func (a value) or(b value) value  { return a.op(wasm.Or, b) }
func (a value) xor(b value) value { return a.op(wasm.Xor, b) }
func (a value) shl(b value) value { return a.op(wasm.Shl, b) }
func (a value) shr(b value) value { return a.op(wasm.ShrU, b) }

func (a value) eq(b value) condition      { return condition(a.op(wasm.Eq, b)) }
func (a value) ne(b value) condition      { return condition(a.op(wasm.Ne, b)) }
func (a value) below(b value) condition   { return condition(a.op(wasm.LtU, b)) }
func (a value) atLeast(b value) condition { return condition(a.op(wasm.GeU, b)) }
func (a value) isZero() condition         { return a.eq(constant(0)) }
func (a value) notZero() condition        { return a.ne(constant(0)) }

func (a value) plus(n int) value {
	if n == 0 {
		return a
	}
	return a.add(constant(n))
}

func (a value) atMost(b value) value { return a.below(b).choose(a, b) }

// low is the low 32 bits, as an I32.
func (a value) low() wasm.Code {
	c := wasm.Code(slices.Clone(a))
	c.Convert(wasm.I64, wasm.I32)
	return c
}

// choose is a if the condition holds, and otherwise b. It computes both, and does not branch.
func (holds condition) choose(a, b value) value {
	c := wasm.Code(slices.Concat(a, b, value(holds)))
	c.Select()
	return value(c)
}

// variable is a local or a global of the module.
type variable struct {
	index  int
	global bool
}

func (v variable) get() value {
	var c wasm.Code
	if v.global {
		c.GlobalGet(v.index)
	} else {
		c.LocalGet(v.index)
	}
	return value(c)
}

// place is where the bytes of a number are: at an address, plus a constant.
type place struct {
	address wasm.Code // It pushes an I32.
	offset  uint32
	size    int
}

func (p place) get() value {
	c := slices.Clone(p.address)
	c.Load64(p.size, p.offset)
	return value(c)
}

// function is the body of a function while it is being written.
type function struct {
	wasm.Code
	blocks []label // Those that are open, from the outermost in.
}

// label names a block. A jump to it goes to its end or, if it is a loop, to its start.
type label struct {
	bundle int
	loops  bool
}

var unnamed, leaving = label{bundle: -1}, label{bundle: -2}

func (f *function) push(code []byte) { f.Code = append(f.Code, code...) }

func (f *function) set(v variable, to value) {
	if f.push(to); v.global {
		f.GlobalSet(v.index)
	} else {
		f.LocalSet(v.index)
	}
}

func (f *function) add(v variable, n int) {
	if n != 0 {
		f.set(v, v.get().plus(n))
	}
}

func (f *function) store(p place, v value) {
	f.push(p.address)
	f.push(v)
	f.Store64(p.size, p.offset)
}

func (f *function) open(l label) {
	if f.blocks = append(f.blocks, l); l.loops {
		f.Loop()
	} else {
		f.Block()
	}
}

func (f *function) close() {
	f.blocks = f.blocks[:len(f.blocks)-1]
	f.End()
}

func (f *function) jump(l label) { f.Br(len(f.blocks) - 1 - slices.Index(f.blocks, l)) }

func (f *function) when(holds condition, then func()) {
	f.push(holds)
	f.If()
	f.blocks = append(f.blocks, unnamed)
	then()
	f.close()
}

func call(helper int, a, b, c value) value {
	code := wasm.Code(slices.Concat(a, b, c))
	code.Call(helper)
	return value(code)
}
