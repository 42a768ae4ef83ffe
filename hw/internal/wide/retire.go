package wide

import (
	"bfcpu/hw/internal/cpu"
	"bfcpu/hw/internal/memory"
	"bfcpu/internal/isa"
	"bfcpu/rtl"
)

// retireStage writes the results, and serves the last instruction if it is a multi-cycle one.
// A bundle that waits here writes the same results again in every cycle, which does no harm.
func (p *pipeline) retireStage() {
	p.Section("Retire (write-back): write the results. Only a bundle's last instruction can be multi-cycle.")
	w, last := p.retire, p.last().retired
	p.Serve(p.Module, p.Config, w.constant, p.acc, last.Data, p.tape.Cleared.And(p.fetch.Linked))
	p.Drive(p.tape.Clear, p.Wiping)
	p.Drive(p.pc, rtl.Concat(w.pc, w.exit))
	p.Drive(p.head, cpu.Pick(w.exit, p.each(func(s slotPorts) rtl.Signal { return s.retireHead })))

	// A byte comes from the FIFO's RAM too late to reach every slot in the same cycle.
	divides := p.Unit.Done.And(cpu.Decoder{Constant: w.constant}.FunctionHas(isa.StoresLate))
	p.Next(p.settling, p.Finished.And(p.In.Ready).Or(divides))
	stored := p.Let("stored", p.Stored)
	for i, s := range p.slots {
		p.connect(p.tape.Writes[i], s.retired)
		p.connect(s.late, memory.Port{Enable: p.settling.And(last.Enable), Addr: last.Addr, Data: last.Data})
		p.Drive(s.store, p.Stores.And(rtl.Bool(i == len(p.slots)-1)))
		p.Drive(s.stored, stored)
	}
}
