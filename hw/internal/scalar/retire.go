package scalar

import "bfcpu/rtl"

// retireStage makes a word's result visible on the tape.
func (p *pipeline) retireStage() {
	p.Section("Retire: write the result, or what a pause has produced, to the tape.")
	w := &p.retire
	p.Drive(p.tape.Write, w.writes.Or(p.Stores))
	p.Drive(p.tape.WriteAddr, w.head.Low(p.AddrBits()))
	p.Drive(p.tape.WriteData, rtl.Mux(p.In.Ready.Or(p.Unit.Stores), p.Stored, w.result))
	p.Next(p.written, w.result)
}
