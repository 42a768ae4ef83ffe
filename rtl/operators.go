package rtl

// The operators fold what is constant, so that logic which a parameter turns
// off leaves no trace in the Verilog.

func apply(op Op, width int, args ...Signal) Signal {
	e := &expr{op: op, width: width}
	for _, a := range args {
		e.args = append(e.args, a.expr())
	}
	return Signal{e}
}

func (s Signal) constant() bool       { return s.expr().op == OpConst }
func (s Signal) always(v uint64) bool { return s.constant() && s.e.value == v }
func (s Signal) ones() uint64         { return mask(s.Width()) }

// Not inverts every bit.
func (s Signal) Not() Signal {
	switch {
	case s.constant():
		return Const(s.Width(), s.e.value^s.ones())
	case s.e.op == OpNot:
		return Signal{s.e.args[0]}
	}
	return apply(OpNot, s.Width(), s)
}

// bitwise chains an operator for which identity changes nothing. For And and
// Or, the inverse of identity settles the result.
func (s Signal) bitwise(op Op, identity uint64, others []Signal) Signal {
	settling := identity ^ s.ones()
	for _, t := range others {
		sameWidth(s, t)
		switch {
		case t.always(identity), op != OpXor && s.always(settling):
		case s.always(identity), op != OpXor && t.always(settling):
			s = t
		default:
			s = apply(op, s.Width(), s, t)
		}
	}
	return s
}

// And is the bitwise and of s and all the others.
func (s Signal) And(others ...Signal) Signal { return s.bitwise(OpAnd, s.ones(), others) }

// Or is the bitwise or of s and all the others.
func (s Signal) Or(others ...Signal) Signal { return s.bitwise(OpOr, 0, others) }

// Xor is the bitwise exclusive or of s and all the others.
func (s Signal) Xor(others ...Signal) Signal { return s.bitwise(OpXor, 0, others) }

func (s Signal) arithmetic(op Op, identity uint64, t Signal) Signal {
	sameWidth(s, t)
	if t.always(identity) {
		return s
	}
	return apply(op, s.Width(), s, t)
}

// Add wraps at the operands' width.
func (s Signal) Add(t Signal) Signal { return s.arithmetic(OpAdd, 0, t) }

// Sub wraps at the operands' width.
func (s Signal) Sub(t Signal) Signal { return s.arithmetic(OpSub, 0, t) }

// Mul keeps the low half of the product.
func (s Signal) Mul(t Signal) Signal { return s.arithmetic(OpMul, 1, t) }

// Plus adds a constant.
func (s Signal) Plus(n uint64) Signal { return s.Add(Const(s.Width(), n)) }

// Minus subtracts a constant.
func (s Signal) Minus(n uint64) Signal { return s.Sub(Const(s.Width(), n)) }

// Shl shifts left by an amount of any width.
func (s Signal) Shl(amount Signal) Signal { return s.shift(OpShl, amount) }

// Shr shifts right by an amount of any width, bringing in zeros.
func (s Signal) Shr(amount Signal) Signal { return s.shift(OpShr, amount) }

func (s Signal) shift(op Op, amount Signal) Signal {
	if amount.constant() && amount.e.value >= uint64(s.Width()) {
		return Const(s.Width(), 0)
	}
	return apply(op, s.Width(), s, amount)
}

// Eq is high when s equals t.
func (s Signal) Eq(t Signal) Signal {
	sameWidth(s, t)
	if s.constant() && t.constant() {
		return Bool(s.e.value == t.e.value)
	}
	return apply(OpEq, 1, s, t)
}

// Ne is high when s differs from t.
func (s Signal) Ne(t Signal) Signal { return s.Eq(t).Not() }

// Lt is high when s is less than t.
func (s Signal) Lt(t Signal) Signal {
	sameWidth(s, t)
	if t.always(0) || s.always(s.ones()) {
		return Bool(false)
	}
	return apply(OpLt, 1, s, t)
}

// Ge is high when s is at least t.
func (s Signal) Ge(t Signal) Signal { return s.Lt(t).Not() }

// Is is high when s has any of the values.
func (s Signal) Is(values ...uint64) Signal {
	is := Bool(false)
	for _, v := range values {
		is = is.Or(s.Eq(s.Const(v)))
	}
	return is
}

// IsZero is high when every bit of s is low.
func (s Signal) IsZero() Signal { return s.Eq(Const(s.Width(), 0)) }

// Slice is the bits hi down to lo, both included, as in Verilog.
func (s Signal) Slice(hi, lo int) Signal {
	if lo < 0 || hi < lo || hi >= s.Width() {
		fail("%v has bits %d to 0, so it has no slice %d to %d", s, s.Width()-1, hi, lo)
	}
	width := hi - lo + 1
	switch {
	case width == s.Width():
		return s
	case s.constant():
		return Const(width, s.e.value>>lo&mask(width))
	case s.e.op == OpSlice:
		return Signal{s.e.args[0]}.Slice(hi+int(s.e.value), lo+int(s.e.value))
	}
	slice := apply(OpSlice, width, s)
	slice.e.value = uint64(lo)
	return slice
}

// Bit is bit i of s.
func (s Signal) Bit(i int) Signal { return s.Slice(i, i) }

// Low is the lowest n bits of s.
func (s Signal) Low(n int) Signal { return s.Slice(n-1, 0) }

// Top is the highest bit of s.
func (s Signal) Top() Signal { return s.Bit(s.Width() - 1) }

func (s Signal) extend(op Op, width int) Signal {
	checkWidth("the extension of "+s.String(), width)
	switch {
	case width < s.Width():
		fail("%v is %s and cannot be extended to %d; choose the bits with Slice", s, bitCount(s.Width()), width)
	case width == s.Width():
		return s
	case s.constant() && op == OpSignExtend && s.Top().always(1):
		return Const(width, s.e.value|mask(width)&^s.ones())
	case s.constant():
		return Const(width, s.e.value)
	}
	return apply(op, width, s)
}

// ZeroExtend widens s with zeros.
func (s Signal) ZeroExtend(width int) Signal { return s.extend(OpZeroExtend, width) }

// SignExtend widens s with copies of its top bit.
func (s Signal) SignExtend(width int) Signal { return s.extend(OpSignExtend, width) }

// Concat joins signals, the first at the top, as Verilog's braces do.
func Concat(top Signal, rest ...Signal) Signal {
	for _, s := range rest {
		checkWidth("this concatenation", top.Width()+s.Width())
		top = apply(OpConcat, top.Width()+s.Width(), top, s)
	}
	return top
}

// Mux is then when choose is high, and otherwise when it is low.
func Mux(choose, then, otherwise Signal) Signal {
	needWidth("a condition", 1, choose)
	sameWidth(then, otherwise)
	switch {
	case choose.always(1), then.e == otherwise.e:
		return then
	case choose.always(0):
		return otherwise
	}
	return apply(OpMux, then.Width(), choose, then, otherwise)
}
