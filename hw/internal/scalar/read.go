package scalar

import (
	"bfcpu/hw/internal/cpu"
	"bfcpu/internal/isa"
	"bfcpu/rtl"
)

// readStage asks the tape for the cell, and prepares all that execute needs,
// so that only the ALU stands between the cell's arrival and the next edge.
func (p *pipeline) readStage() {
	p.Section("Read: address the tape, decode, and detect data hazards with the two older instructions.")
	r, x, w := &p.read, &p.exec, &p.retire
	addr := p.tape.ReadAddr
	outside := p.Let("outside", p.OffTape(r.head))
	p.Drive(addr, r.head.Low(p.AddrBits()))
	p.Drive(p.tape.Read, r.valid.And(outside.Not()))

	p.exec.skips = p.Let("exec_skips", x.guards.And(p.acc.IsZero()))
	p.exec.writes = p.Let("exec_writes", x.valid.And(x.changes, x.skips.Not()))
	inExec := p.Let("fresh_in_exec", x.writes.And(x.head.Low(p.AddrBits()).Eq(addr)))
	inRetire := p.Let("fresh_in_retire", w.writes.And(w.head.Low(p.AddrBits()).Eq(addr)))

	d := cpu.Decoder{Op: r.op, Constant: r.constant}
	// A bare branch is an add of 0. Not writing it back spares a single-port tape a stall.
	onlyReads := p.Let("only_reads", d.OnlyReads().Or(d.Has(isa.AddsConstant).And(r.constant.IsZero())))
	noAccess := p.Let("no_access", d.Lacks(isa.Accesses))
	keeps := p.Let("keeps", d.Has(isa.Replaces).Or(d.Is(isa.Back)).Not())

	constant, guarded := r.constant, d.Has(isa.Guarded).And(r.tests.Not())
	if p.hasFunctions() {
		p.Next(x.function, r.constant)
		constant = rtl.Mux(d.Is(isa.Mul), constant.Const(0), constant)
		guarded = guarded.Or(d.GuardedFunction())
	}

	p.Next(x.valid, r.valid.And(p.stall.Not(), p.flush.Not()))
	x.Load(r.Carried...)
	// Back retires as a branch that always mispredicts, and the flush copies the mark to the head.
	p.Next(x.tests, r.tests.Or(d.Is(isa.Back)))
	p.Next(x.opens, r.opens)
	p.Next(x.returns, d.Is(isa.Back))
	p.Next(x.head, r.head)
	p.Next(x.constant, constant)
	p.Next(x.outside, outside)
	p.Next(x.touches, noAccess.Not())
	p.Next(x.changes, noAccess.Not().And(onlyReads.Not()))
	p.Next(x.guards, guarded)
	p.Next(x.loads, d.Has(isa.LoadsAcc))
	p.Next(x.scales, d.Has(isa.ScalesAcc))
	p.Next(x.negates, d.Has(isa.Subtracts))
	if !p.forwards() {
		// The interlock: wait here, with bubbles going on ahead, until the tape has the cell.
		p.Drive(p.hazard, p.tape.Read.And(p.Let("reads_cell", d.ReadsCell()), inExec.Or(inRetire)))
		p.Next(x.ontoTape, keeps)
		return
	}
	p.Next(x.forwarded, inExec.Or(inRetire))
	p.Next(x.fromRetire, inExec)
	p.Next(x.ontoTape, keeps.And(inExec.Not(), inRetire.Not()))
	p.Next(x.ontoRetire, keeps.And(inExec))
	p.Next(x.ontoWritten, keeps.And(inExec.Not(), inRetire))
}
