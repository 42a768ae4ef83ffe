package hw

import "bfcpu/rtl"

// tapeLink is all that the core knows of the tape.
type tapeLink struct {
	clear, cleared              rtl.Signal // Hold clear until cleared, which then falls with it.
	read, readAddr, readData    rtl.Signal // The data is good in the next cycle only, and not if that cell was being written.
	write, writeAddr, writeData rtl.Signal
}

type tapePorts struct {
	tapeLink
	busy rtl.Signal // This cycle's read was refused. A write never is.
}

// tape is the cells. No RAM can be relied on to start at zero, and none does
// after a reset, so logic clears it.
func tape(m *rtl.Module, c Config) tapePorts {
	p := tapePorts{tapeLink{
		clear:     m.Input("clear", 1).Doc("Hold this until cleared."),
		cleared:   m.Output("cleared", 1),
		read:      m.Input("read", 1),
		readAddr:  m.Input("read_addr", c.addrBits()),
		readData:  m.Output("read_data", c.CellBits).Doc("Good in the cycle after a read, unless that cell was being written."),
		write:     m.Input("write", 1),
		writeAddr: m.Input("write_addr", c.addrBits()),
		writeData: m.Input("write_data", c.CellBits),
	}, m.Output("busy", 1).Doc("This cycle's read is refused.")}
	if c.TapeBanks == 0 {
		dualPortTape(m, c, p)
	} else {
		bankedTape(m, c, p)
	}
	return p
}

func dualPortTape(m *rtl.Module, c Config, p tapePorts) {
	m.Define("tape_ram", "The cells, in RAM that reads one and writes another in the same cycle.")
	row, data := sweep(m, p, c.TapeCells)

	m.Section("")
	cells := m.Memory("cells", c.CellBits, c.TapeCells).Style("block").NoCollisions()
	cells.Write(m.Let("store_addr", rtl.Mux(p.clear, row, p.writeAddr)), data, p.clear.Or(p.write))
	m.Drive(p.readData, cells.Read("fetched", p.readAddr, p.read))
	m.Drive(p.busy, rtl.Bool(false))
}

// sweep counts through the rows of a RAM while the tape is being cleared. It
// returns the row, and the data for any write.
func sweep(m *rtl.Module, p tapePorts, rows int) (row, data rtl.Signal) {
	m.Section("Clearing writes zero to one row in each cycle.")
	row = m.Reg("sweep", rtl.WidthFor(rows-1)).Reset(0)
	swept := m.Reg("swept", 1).Reset(0)
	m.When(p.clear.Not(), func() {
		m.Set(row, 0)
		m.Set(swept, 0)
	}).ElseWhen(row.Is(uint64(rows-1)), func() {
		m.Set(swept, 1)
	}).Else(func() {
		m.Next(row, row.Plus(1))
	})
	m.Drive(p.cleared, p.clear.And(swept))
	return row, m.Let("store_data", rtl.Mux(p.clear, p.writeData.Const(0), p.writeData))
}
