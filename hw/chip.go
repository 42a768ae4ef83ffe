package hw

import "bfcpu/rtl"

// Pins are the ports of the whole design, beside clk and rst. Every output comes straight from a register.
type Pins struct {
	RX, TX  rtl.Signal // 8N1, idle high.
	CTSn    rtl.Signal // Low while the host may send.
	Waiting rtl.Signal // The program wants a byte, there is none, and all its output has left.
	Halted  rtl.Signal // The program has ended, and its last byte has left.
	Fault   rtl.Signal // Likewise, but it touched a cell off the tape or reached a lost byte of input.
}

// Build describes the whole design, with the top module bfcpu.
func Build(c Config) (*rtl.Design, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	return rtl.Build(func(m *rtl.Module) { Chip(m, c) })
}

// Chip describes the processor with its serial port, for a Config that is valid.
func Chip(m *rtl.Module, c Config) Pins {
	if c.Program == nil {
		return loadingChip(m, c)
	}
	return bakedChip(m, c)
}

func declarePins(m *rtl.Module) Pins {
	flag := func(name, doc string) rtl.Signal { return m.Expose(m.Reg(name, 1).Reset(0)).Doc(doc) }
	return Pins{
		RX:      m.Input("uart_rx", 1),
		TX:      m.Output("uart_tx", 1),
		CTSn:    flag("uart_cts_n", "Low while the host may send."),
		Waiting: flag("waiting", "The program waits for input."),
		Halted:  flag("halted", "It has ended, and its last byte has left."),
		Fault:   flag("fault", "Likewise, but it left the tape or lost input."),
	}
}

// bakedChip runs the program in its ROM. The line carries that program's bytes
// and nothing else: flow control is the CTS pin, and end of input is a break.
func bakedChip(m *rtl.Module, c Config) Pins {
	m.Define("bfcpu", c.summary()+`

		The program starts when rst falls. The line carries its bytes untouched,
		and a break on uart_rx ends its input.`)
	p := declarePins(m)
	rx, in := receiver(m.Child("rx"), c.BitClocks()), inbox(m.Child("inbox"), fifoBytes)
	cpu, out := processor(m.Child("cpu"), c), outbox(m.Child("outbox"), c.BitClocks())

	m.Drive(rx.line, p.RX)
	m.Drive(in.valid, rx.valid)
	m.Drive(in.data, rx.data)
	m.Drive(in.ends, rx.broke)
	m.Drive(in.loses, rx.garbled)
	m.Connect(cpu.in, in.out)
	m.Drive(cpu.inEnded, in.ended)
	m.Connect(out.in, cpu.out)
	m.Drive(p.TX, out.line)

	m.Section("")
	m.Next(p.CTSn, in.crowded)
	m.Next(p.Waiting, out.drained.And(cpu.in.Ready, in.wanting))
	m.Next(p.Halted, out.drained.And(cpu.halted))
	m.Next(p.Fault, out.drained.And(cpu.fault.Or(cpu.in.Ready.And(in.lost))))
	return p
}
