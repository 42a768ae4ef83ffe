package hw

import (
	"bfcpu/internal/machine"
	"bfcpu/rtl"
)

type processorPorts struct {
	load    *loadPort
	in, out rtl.Stream // in.Ready is high only while a word waits for a byte.
	inEnded rtl.Signal // No byte will come again. It counts only while in.Valid is low.
	status
}

// processor joins the fetch unit, the core and the tape. When reset falls it
// links the program and clears the tape, both at once, and then runs.
func processor(m *rtl.Module, c Config) processorPorts {
	m.Define("processor", `The fetch unit, the pipeline and the tape, with a byte stream each way.

		When rst falls it links the program and clears the tape, and then runs.`)
	p := processorPorts{
		load:    loadInputs(m, c),
		in:      m.Sink("in", 8),
		inEnded: m.Input("in_ended", 1).Doc("With in_valid low: no byte will come again."),
		out:     m.Source("out", 8),
		status: status{
			running: m.Output("running", 1).Doc("Not clearing, linking or waiting on a stream."),
			halted:  m.Output("halted", 1),
			fault:   m.Output("fault", 1).Doc("A word touched a cell outside the tape."),
			pc:      m.Output("pc", c.pcBits()).Doc("The address of the retiring word,"),
			head:    m.Output("head", c.headBits()).Doc("and the cell that it visits."),
		},
	}
	f, pipe, t := fetch(m.Child("fetch"), c), core(m.Child("core"), c), tape(m.Child("tape"), c)

	f.load.drive(m, p.load)
	for _, link := range []struct{ to, from rtl.Signal }{
		{f.flush, pipe.fetch.flush},
		{f.restart, pipe.fetch.restart},
		{f.stall, t.busy},
		{pipe.fetch.stall, t.busy},
		{pipe.fetch.linked, f.linked},
		{pipe.fetch.pc, f.pc},
		{pipe.fetch.op, f.op},
		{pipe.fetch.tests, f.tests},
		{pipe.fetch.opens, f.opens},
		{pipe.fetch.move, f.move},
		{pipe.fetch.constant, f.constant},
		{pipe.fetch.otherwise, f.otherwise},

		{t.clear, pipe.tape.clear},
		{t.read, pipe.tape.read},
		{t.readAddr, pipe.tape.readAddr},
		{t.write, pipe.tape.write},
		{t.writeAddr, pipe.tape.writeAddr},
		{t.writeData, pipe.tape.writeData},
		{pipe.tape.cleared, t.cleared},
		{pipe.tape.readData, t.readData},

		{p.running, pipe.running},
		{p.halted, pipe.halted},
		{p.fault, pipe.fault},
		{p.pc, pipe.pc},
		{p.head, pipe.head},
	} {
		m.Drive(link.to, link.from)
	}

	in, out, ended := pipe.in, pipe.out, p.inEnded
	if c.Newline != machine.NewlineLF {
		decoder, encoder := newlineIn(m.Child("line_in"), c.Newline), newlineOut(m.Child("line_out"), c.Newline)
		m.Connect(in, decoder.out)
		m.Connect(encoder.in, out)
		in, out = decoder.in, encoder.out
		// A line feed that is being dropped hides behind a low valid, and is not the end of input.
		ended = ended.And(p.in.Valid.Not())
	}
	m.Drive(pipe.inEnded, ended)
	m.Connect(in, p.in)
	m.Connect(p.out, out)
	return p
}
