package hw

import "bfcpu/rtl"

type multiplierPorts struct {
	start, a, b   rtl.Signal // Hold all three until done, and drop start in the next cycle.
	done, product rtl.Signal // Done is high for one cycle, as many cycles after start as a has bits.
}

// multiplier serves the mul word. One mul stands for a whole nest of loops, so
// a bit a cycle is fast enough.
func multiplier(m *rtl.Module, bits int) multiplierPorts {
	m.Define("multiplier", "Multiplies by shift and add, a bit of b in each cycle, from the top.")
	p := multiplierPorts{
		start:   m.Input("start", 1).Doc("Hold this, a and b until done."),
		a:       m.Input("a", bits),
		b:       m.Input("b", bits),
		done:    m.Expose(m.Reg("done", 1).Reset(0)).Doc("High for one cycle."),
		product: m.Expose(m.Reg("product", bits)),
	}
	top := uint64(bits - 1)
	place := m.Reg("place", rtl.WidthFor(bits-1)).Init(top).Doc("The bit of b to use next.")
	addend := m.Let("addend", rtl.Mux(m.Let("rest", p.b.Shr(place)).Bit(0), p.a, p.a.Const(0)))
	m.When(p.start, func() {
		m.Next(p.product, rtl.Concat(p.product.Low(bits-1), rtl.Bool(false)).Add(addend))
		m.Next(place, place.Minus(1))
		m.Next(p.done, place.IsZero())
	}).Else(func() {
		m.Set(p.product, 0)
		m.Set(place, top)
		m.Set(p.done, 0)
	})
	return p
}
