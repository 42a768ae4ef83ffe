package hw

import "bfcpu/rtl"

type aluPorts struct {
	base, acc, constant rtl.Signal
	scales, negates     rtl.Signal
	result              rtl.Signal // Follows the inputs within the cycle.
}

// alu is one adder. It has no multiplier, which would halve the clock: the
// assembler spells a factor as a few signed powers of two.
func alu(m *rtl.Module, bits int) aluPorts {
	m.Define("cell_alu", "A cell's new value: its old one or zero, plus a constant or a shifted acc.")
	p := aluPorts{
		base:     m.Input("base", bits).Doc("Arrives last, from RAM, so it meets only the adder."),
		acc:      m.Input("acc", bits),
		constant: m.Input("constant", bits),
		scales:   m.Input("scales", 1).Doc("Use acc, shifted left by the constant."),
		negates:  m.Input("negates", 1).Doc("Subtract that."),
		result:   m.Output("result", bits),
	}
	scaled := m.Let("scaled", p.acc.Shl(p.constant.Low(rtl.WidthFor(bits-1))))
	operand := m.Let("operand", rtl.Mux(p.scales, scaled.Xor(p.negates.SignExtend(bits)), p.constant))
	m.Drive(p.result, p.base.Add(operand).Add(p.negates.ZeroExtend(bits)))
	return p
}
