package arith

import (
	"bfcpu/internal/isa"
	"bfcpu/rtl"
)

// UnitPorts are the ports of Unit.
type UnitPorts struct {
	start, constant, a, b rtl.Signal

	// Done is high for one cycle: as many cycles after start as a cell has bits
	// for mul and div, and in the first cycle of start for the other functions.
	Done   rtl.Signal
	Acc    rtl.Signal // While Done, the new acc.
	Stores rtl.Signal // High with Done if the instruction writes its cell, which it never does when acc is zero.
	Cell   rtl.Signal // While Stores, what to write.

	last isa.Function
}

// Drive connects the inputs. Hold all four until Done, and drop start in the
// next cycle. A unit that only multiplies ignores the constant.
func (u UnitPorts) Drive(m *rtl.Module, start, constant, acc, cell rtl.Signal) {
	m.Drive(u.start, start)
	m.Drive(u.a, acc)
	m.Drive(u.b, cell)
	if u.last != isa.Times {
		m.Drive(u.constant, constant)
	}
}

// Unit executes the mul instruction, with the functions up to last. One such
// instruction replaces a whole loop, so one bit in each cycle is fast enough.
func Unit(m *rtl.Module, bits int, last isa.Function) UnitPorts {
	u := UnitPorts{
		start: m.Input("start", 1).Doc("Hold this and the other inputs until done."),
		a:     m.Input("a", bits).Doc("acc"),
		b:     m.Input("b", bits).Doc("The cell."),
		last:  last, Stores: rtl.Bool(false), Cell: rtl.Const(bits, 0),
	}
	if last == isa.Times {
		m.Define("multiplier", "Multiplies by shift and add, a bit of b in each cycle, from the top.")
		u.Done = m.Expose(m.Reg("done", 1).Reset(0)).Doc("High for one cycle.")
		u.Acc = m.Expose(u.serial(m, u.Done, rtl.Bool(false)))
		return u
	}

	m.Define("arithmetic_unit", `The functions of the mul instruction.

		Long multiplication and long division take a bit of b in each cycle, from
		the top. The other functions are done in the cycle in which they start.`)
	u.constant = m.Input("constant", bits)
	selected := m.Let("selected", u.constant.Low(isa.FunctionBits)).Enum("function_", isa.FunctionNames[:]...)
	n := m.Let("n", u.constant.Slice(bits-1, isa.FunctionBits).ZeroExtend(bits))
	is := func(f isa.Function) rtl.Signal { return selected.Is(uint64(f)).And(rtl.Bool(f <= last)) }
	slow := rtl.Bool(false)
	for _, f := range isa.FunctionsWith(isa.Serial, 0) {
		slow = slow.Or(is(f))
	}
	slow = m.Let("slow", slow)
	counted := m.Reg("counted", 1).Reset(0).Doc("Every bit of b has been used.")
	product := u.serial(m, counted, is(isa.Div))

	m.Section("The functions that compare. Each leaves a as it is, or makes it smaller.")
	equal := m.Let("equal", u.b.Eq(n))
	clears := m.Let("clears", is(isa.IfEq).And(equal.Not()).Or(is(isa.IfNe).And(equal), is(isa.Over).And(u.a.Lt(n))))
	lessened := m.Let("lessened", rtl.Mux(is(isa.Over), u.a.Sub(n), rtl.Mux(is(isa.Min).And(u.b.Lt(u.a)), u.b, u.a)))
	u.Acc = m.Expose(m.Let("result", rtl.Mux(slow, product, rtl.Mux(clears, u.a.Const(0), lessened)))).Doc("The new acc.")
	u.Done = m.Expose(m.Let("done", counted.Or(u.start.And(slow.Not())))).Doc("High for one cycle.")
	return u
}

// serial goes through the bits of b, and then raises done. It gives the register
// in which a product or a quotient is built up, by shifting it left.
func (u *UnitPorts) serial(m *rtl.Module, done, divides rtl.Signal) rtl.Signal {
	bits := u.a.Width()
	top := uint64(bits - 1)
	shift := func(s, in rtl.Signal) rtl.Signal { return rtl.Concat(s.Low(bits-1), in) }
	product := m.Reg("product", bits)
	place := m.Reg("place", rtl.WidthFor(bits-1)).Init(top).Doc("The bit of b to use next.")
	var bit rtl.Signal
	if u.last < isa.Div {
		bit = m.Let("rest", u.b.Shr(place)).Bit(0)
	} else {
		// Choosing the bit and dividing by it would be the critical path, so it is chosen a cycle early.
		begun, chosen := m.Reg("begun", 1), m.Reg("chosen", 1).Doc("The bit at place, once begun.")
		m.Next(begun, u.start)
		m.Next(chosen, m.Let("rest", shift(u.b, rtl.Bool(false)).Shr(place)).Bit(0))
		bit = m.Let("b_bit", rtl.Mux(begun, chosen, u.b.Top()))
	}
	next := shift(product, rtl.Bool(false)).Add(m.Let("addend", rtl.Mux(bit.And(divides.Not()), u.a, u.a.Const(0))))

	if u.last >= isa.Div {
		product.Doc("Or the quotient.")
		u.Stores = m.Expose(m.Reg("stores", 1).Reset(0)).Doc("With done: write the remainder to the cell.")
		u.Cell = m.Expose(m.Reg("remainder", bits))
		dividing := m.Let("dividing", u.start.And(divides, u.a.IsZero().Not()))
		// The remainder has no more bits than b has given so far, so the shift loses none.
		brought := m.Let("brought_down", shift(u.Cell, bit))
		fits := m.Let("fits", brought.Ge(u.a))
		m.Next(u.Cell, rtl.Mux(u.start, rtl.Mux(fits, brought.Sub(u.a), brought), u.a.Const(0)))
		m.Next(u.Stores, dividing.And(place.IsZero()))
		// After the adder, so that the two carry chains are not one path.
		next = next.Or(dividing.And(fits).ZeroExtend(bits))
	}

	m.When(u.start, func() {
		m.Next(product, next)
		m.Next(place, place.Minus(1))
		m.Next(done, place.IsZero())
	}).Else(func() {
		m.Set(product, 0)
		m.Set(place, top)
		m.Set(done, 0)
	})
	return product
}
