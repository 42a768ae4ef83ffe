package hw

import (
	"bfcpu/internal/machine"
	"bfcpu/rtl"
)

type filterPorts struct{ in, out rtl.Stream } // Out follows in within the cycle.

func lineFeed() rtl.Signal       { return rtl.Param("LF", 8, '\n') }
func carriageReturn() rtl.Signal { return rtl.Param("CR", 8, '\r') }

// newlineOut spells the program's 10 as CR or as CR LF.
func newlineOut(m *rtl.Module, form machine.Newline) filterPorts {
	m.Define("newline_out", "Spells the program's line feed as "+form.String()+".")
	p := filterPorts{m.Sink("in", 8), m.Source("out", 8)}
	returns, consumes := p.in.Data.Eq(lineFeed()), p.out.Ready
	if form == machine.NewlineCRLF {
		returned := m.Reg("returned", 1).Reset(0).Doc("The CR has left, and the LF is next.")
		returns = m.Let("returns", returns.And(returned.Not()))
		consumes = consumes.And(returns.Not())
		m.NextIf(p.out.Moves(), returned, returns)
	}
	m.Drive(p.out.Valid, p.in.Valid)
	m.Drive(p.out.Data, rtl.Mux(returns, carriageReturn(), p.in.Data))
	m.Drive(p.in.Ready, consumes)
	return p
}

// newlineIn gives the program a 10 for each CR at once, without waiting to see
// what follows. For CRLF, it then drops a line feed that comes next.
func newlineIn(m *rtl.Module, form machine.Newline) filterPorts {
	m.Define("newline_in", "Turns "+form.String()+" into the line feed that the program expects.")
	p := filterPorts{m.Sink("in", 8), m.Source("out", 8)}
	isReturn, drops := m.Let("is_return", p.in.Data.Eq(carriageReturn())), rtl.Bool(false)
	if form == machine.NewlineCRLF {
		afterReturn := m.Reg("after_return", 1).Reset(0)
		drops = m.Let("drops", afterReturn.And(p.in.Data.Eq(lineFeed())))
		m.NextIf(p.in.Moves(), afterReturn, isReturn)
	}
	m.Drive(p.out.Valid, p.in.Valid.And(drops.Not()))
	m.Drive(p.out.Data, rtl.Mux(isReturn, lineFeed(), p.in.Data))
	m.Drive(p.in.Ready, p.out.Ready)
	return p
}
