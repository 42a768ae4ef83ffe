package stream

import (
	"bfcpu/machine"
	"bfcpu/rtl"
)

// FilterPorts are the ports of NewlineOut and NewlineIn.
type FilterPorts struct{ In, Out rtl.Stream } // Out follows in within the cycle.

// LineFeed is the byte 10.
func LineFeed() rtl.Signal { return rtl.Param("LF", 8, '\n') }

// CarriageReturn is the byte 13.
func CarriageReturn() rtl.Signal { return rtl.Param("CR", 8, '\r') }

// NewlineOut spells the program's 10 as CR or as CR LF.
func NewlineOut(m *rtl.Module, form machine.Newline) FilterPorts {
	m.Define("newline_out", "Spells the program's line feed as "+form.String()+".")
	p := FilterPorts{m.Sink("in", 8), m.Source("out", 8)}
	returns, consumes := p.In.Data.Eq(LineFeed()), p.Out.Ready
	if form == machine.NewlineCRLF {
		returned := m.Reg("returned", 1).Reset(0).Doc("The CR has left, and the LF is next.")
		returns = m.Let("returns", returns.And(returned.Not()))
		consumes = consumes.And(returns.Not())
		m.NextIf(p.Out.Moves(), returned, returns)
	}
	m.Drive(p.Out.Valid, p.In.Valid)
	m.Drive(p.Out.Data, rtl.Mux(returns, CarriageReturn(), p.In.Data))
	m.Drive(p.In.Ready, consumes)
	return p
}

// NewlineIn gives the program a 10 for each CR at once, without waiting to see
// what follows. For CRLF, it then drops a line feed that comes next.
func NewlineIn(m *rtl.Module, form machine.Newline) FilterPorts {
	m.Define("newline_in", "Turns "+form.String()+" into the line feed that the program expects.")
	p := FilterPorts{m.Sink("in", 8), m.Source("out", 8)}
	isReturn, drops := m.Let("is_return", p.In.Data.Eq(CarriageReturn())), rtl.Bool(false)
	if form == machine.NewlineCRLF {
		afterReturn := m.Reg("after_return", 1).Reset(0)
		drops = m.Let("drops", afterReturn.And(p.In.Data.Eq(LineFeed())))
		m.NextIf(p.In.Moves(), afterReturn, isReturn)
	}
	m.Drive(p.Out.Valid, p.In.Valid.And(drops.Not()))
	m.Drive(p.Out.Data, rtl.Mux(isReturn, LineFeed(), p.In.Data))
	m.Drive(p.In.Ready, p.Out.Ready)
	return p
}
