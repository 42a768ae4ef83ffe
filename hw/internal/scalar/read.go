package scalar

import (
	"bfcpu/hw/internal/cpu"
	"bfcpu/internal/isa"
	"bfcpu/rtl"
)

// readStage asks the tape for the cell, and prepares all that execute needs,
// so that only the ALU stands between the cell's arrival and the next edge.
func (p *pipeline) readStage() {
	p.Section("Read: ask the tape for the cell, and look for a fresher copy in the two words ahead.")
	r, x, w := &p.read, &p.exec, &p.retire
	addr := p.tape.ReadAddr
	outside := p.Let("outside", p.OffTape(r.head))
	p.Drive(addr, r.head.Low(p.AddrBits()))
	p.Drive(p.tape.Read, r.valid.And(outside.Not()))

	p.exec.skips = p.Let("exec_skips", x.guards.And(p.acc.IsZero()))
	p.exec.writes = p.Let("exec_writes", x.valid.And(x.changes, x.skips.Not()))
	inExec := p.Let("fresh_in_exec", x.writes.And(x.head.Low(p.AddrBits()).Eq(addr)))
	inRetire := p.Let("fresh_in_retire", w.writes.And(w.head.Low(p.AddrBits()).Eq(addr)))

	is := func(ops ...isa.Op) rtl.Signal { return cpu.IsOp(r.op, ops...) }
	// A bare test is an add of 0. Not writing it back spares a single-port tape a stall.
	onlyReads := p.Let("only_reads", is(isa.Out, isa.In, isa.Mul).Or(is(isa.Add, isa.Copy).And(r.constant.IsZero())))
	noAccess := p.Let("no_access", is(isa.Halt, isa.Move, isa.Wipe, isa.Back))
	keeps := p.Let("keeps", is(isa.Set, isa.Take, isa.Put, isa.SetIf, isa.Back).Not())

	constant, guarded := r.constant, is(isa.Mac, isa.Msub, isa.AddIf, isa.SetIf).And(r.tests.Not())
	if p.hasFunctions() {
		p.Next(x.function, r.constant)
		constant = rtl.Mux(is(isa.Mul), constant.Const(0), constant)
		guarded = guarded.Or(is(isa.Mul).And(r.constant.Low(isa.FunctionBits).Is(uint64(isa.Times)).Not()))
	}

	p.Next(x.valid, r.valid.And(p.stall.Not(), p.flush.Not()))
	p.carry(x.stage, r.stage)
	// Back retires as a test of a constant zero, whose flush carries the mark to the head.
	p.Next(x.tests, r.tests.Or(is(isa.Back)))
	p.Next(x.opens, r.opens)
	p.Next(x.returns, is(isa.Back))
	p.Next(x.head, r.head)
	p.Next(x.constant, constant)
	p.Next(x.outside, outside)
	p.Next(x.touches, noAccess.Not())
	p.Next(x.changes, noAccess.Not().And(onlyReads.Not()))
	p.Next(x.guards, guarded)
	p.Next(x.loads, is(isa.Copy, isa.Take))
	p.Next(x.scales, is(isa.Mac, isa.Msub, isa.Put))
	p.Next(x.negates, is(isa.Msub))
	p.Next(x.forwarded, inExec.Or(inRetire))
	p.Next(x.fromRetire, inExec)
	p.Next(x.ontoTape, keeps.And(inExec.Not(), inRetire.Not()))
	p.Next(x.ontoRetire, keeps.And(inExec))
	p.Next(x.ontoWritten, keeps.And(inExec.Not(), inRetire))
}
