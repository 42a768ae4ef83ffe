package scalar

import "bfcpu/rtl"

// retireStage makes an instruction's result visible on the tape.
func (p *pipeline) retireStage() {
	p.Section("Retire (write-back): write the result of the ALU, or of a multi-cycle instruction, to the tape.")
	w := &p.retire
	p.Drive(p.tape.Write, w.writes.Or(p.Stores))
	p.Drive(p.tape.WriteAddr, w.head.Low(p.AddrBits()))
	p.Drive(p.tape.WriteData, rtl.Mux(p.In.Ready.Or(p.Unit.Stores), p.Stored, w.result))
	if p.forwards() {
		p.Next(p.written, w.result)
	}
}
