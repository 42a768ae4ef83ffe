package hw

import "bfcpu/rtl"

type transmitterPorts struct {
	in   rtl.Stream // Ready is high when idle, and in the last cycle of a stop bit.
	line rtl.Signal // Straight from a register, and high from power-on.
	idle rtl.Signal // The last stop bit is over.
}

// transmitter sends 8N1 frames, back to back if bytes keep coming.
func transmitter(m *rtl.Module, clocksPerBit int) transmitterPorts {
	m.Define("uart_transmitter", "Sends bytes as 8N1 frames, with no gap between them.")
	p := transmitterPorts{
		in:   m.Sink("in", 8),
		line: m.Expose(m.Reg("line", 1).Reset(1)),
		idle: m.Expose(m.Reg("idle", 1).Reset(1)),
	}
	timer := m.Reg("timer", rtl.WidthFor(clocksPerBit-1)).Doc("Cycles left in this bit.")
	bitsLeft := m.Reg("bits_left", 4).Doc("After the one on the line.")
	shifter := m.Reg("shifter", 8).Doc("Fills with ones, which make the stop bit.")
	ready := m.Reg("ready", 1).Reset(1)
	bitTime := rtl.Param("LAST_CLOCK", timer.Width(), uint64(clocksPerBit-1))
	m.Drive(p.in.Ready, ready)

	m.When(ready, func() {
		m.Next(p.idle, p.in.Valid.Not())
		m.When(p.in.Valid, func() {
			m.Set(ready, 0)
			m.Set(p.line, 0)
			m.Next(shifter, p.in.Data)
			m.Set(bitsLeft, 9)
			m.Next(timer, bitTime)
		})
	}).ElseWhen(timer.IsZero(), func() {
		m.Next(p.line, shifter.Bit(0))
		m.Next(shifter, rtl.Concat(rtl.Bool(true), shifter.Slice(7, 1)))
		m.Next(bitsLeft, bitsLeft.Minus(1))
		m.Next(timer, bitTime)
	}).Else(func() {
		m.Next(timer, timer.Minus(1))
		m.Next(ready, bitsLeft.IsZero().And(timer.Is(1)))
	})
	return p
}
