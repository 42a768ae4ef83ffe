package scalar

import (
	"bfcpu/hw/internal/arith"
	"bfcpu/machine"
	"bfcpu/rtl"
)

// executeStage computes the cell's new value, and decides how the instruction will retire.
func (p *pipeline) executeStage() {
	p.Section("Execute: compute the cell's new value, and decide whether the instruction must wait in retire.")
	x, w := &p.exec, &p.retire
	base := p.operand()
	live := p.Let("live", x.valid.And(p.flush.Not()))
	outside := x.outside.And(rtl.Bool(p.Bounds == machine.BoundsFault))
	faults := p.Let("faults", outside.And(x.touches, x.skips.Not()))

	alu := arith.ALU(p.Child("alu"), p.CellBits)
	p.Drive(alu.Base, base)
	p.Drive(alu.Acc, p.acc)
	p.Drive(alu.Shift, x.constant.Low(alu.Shift.Width()))
	p.Drive(alu.Constant, x.constant)
	p.Drive(alu.Scales, x.scales)
	p.Drive(alu.Negates, x.negates)

	p.When(p.Unit.Done, func() {
		p.Next(p.acc, p.Unit.Acc)
	}).ElseWhen(live.And(x.loads), func() {
		p.Next(p.acc, p.visited)
	})

	p.NextIf(live.And(x.opens), p.mark, x.head.Low(p.AddrBits()))
	p.Next(w.tests, live.And(x.tests))
	p.Next(w.writes, x.writes.And(outside.Not(), p.flush.Not()))
	p.When(p.Paused.Not(), func() {
		p.Next(w.valid, live)
		w.Load(x.Carried...)
		p.Next(w.head, rtl.Mux(x.returns, p.mark.ZeroExtend(p.HeadBits()), x.head))
		p.Next(w.result, alu.Result)
		if p.hasFunctions() {
			p.Next(w.function, x.function)
		}
	}).ElseWhen(p.Finished, func() {
		p.Set(w.valid, 0)
	})
	p.Enter(p.Module, live, faults, x.op)
	p.When(p.tape.Clear, func() { p.Set(w.head, uint64(p.StartCell)) })
}

// operand finds the cell's present value, and returns what the ALU adds to: that value, or zero if it is replaced.
func (p *pipeline) operand() (base rtl.Signal) {
	x, w := &p.exec, &p.retire
	only := func(chosen, value rtl.Signal) rtl.Signal { return chosen.SignExtend(p.CellBits).And(value) }
	if !p.forwards() {
		p.visited = p.Let("visited", p.tape.ReadData).Doc("The cell's present value, if the instruction needs it.")
		return p.Let("base", only(x.ontoTape, p.visited))
	}
	recent := p.Let("recent", rtl.Mux(x.fromRetire, w.result, p.written))
	p.visited = p.Let("visited", rtl.Mux(x.forwarded, recent, p.tape.ReadData)).Doc("The cell's present value.")
	// The adder has selects of its own, decoded a cycle early. Masking visited
	// instead would put one more LUT on the critical path, which starts at the tape.
	return p.Let("base", only(x.ontoTape, p.tape.ReadData).Or(only(x.ontoRetire, w.result), only(x.ontoWritten, p.written)))
}
