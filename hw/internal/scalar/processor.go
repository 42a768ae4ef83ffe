package scalar

import (
	"bfcpu/hw/internal/cpu"
	"bfcpu/hw/internal/fetch"
	"bfcpu/hw/internal/memory"
	"bfcpu/rtl"
)

// Processor joins the fetch unit, the core and the tape. When reset falls it
// links the program and clears the tape, both at once, and then runs.
func Processor(m *rtl.Module, c cpu.Config) cpu.Ports {
	m.Define("processor", `The fetch unit, the pipeline and the tape, with a byte stream each way.

		When rst falls it links the program and clears the tape, and then runs.`)
	p := cpu.DeclarePorts(m, c)
	f, pipe, t := fetch.Unit(m.Child("fetch"), c), core(m.Child("core"), c), memory.Tape(m.Child("tape"), c)

	f.Load.Drive(m, p.Load)
	f.Serve(m, pipe.fetch)
	stall := t.Busy
	if !pipe.forwards() {
		stall = m.Let("stall", t.Busy.Or(pipe.hazard))
	}
	for _, link := range []struct{ to, from rtl.Signal }{
		{f.Stall, stall},
		{pipe.fetch.Stall, stall},
		{t.Clear, pipe.tape.Clear},
		{t.Read, pipe.tape.Read},
		{t.ReadAddr, pipe.tape.ReadAddr},
		{t.Write, pipe.tape.Write},
		{t.WriteAddr, pipe.tape.WriteAddr},
		{t.WriteData, pipe.tape.WriteData},
		{pipe.tape.Cleared, t.Cleared},
		{pipe.tape.ReadData, t.ReadData},
	} {
		m.Drive(link.to, link.from)
	}

	p.Report(m, cpu.Status{Running: pipe.Running, Halted: pipe.Halted, Fault: pipe.Fault, PC: pipe.retire.pc, Head: pipe.retire.head})
	p.ConnectStreams(m, c.Newline, pipe.In, pipe.Out, pipe.InEnded)
	p.Anatomy = pipe.anatomy(f, t)
	return p
}
