package loader

import (
	"bfcpu/hw/internal/stream"
	"bfcpu/internal/protocol"
	"bfcpu/machine"
	"bfcpu/rtl"
)

type framerPorts struct {
	hosted        rtl.Signal
	chars, output rtl.Stream // Ready comes in the cycle after the byte was copied.
	mayOutput     rtl.Signal // No message is under way, and there is credit.
	line          rtl.Stream
	idle          rtl.Signal // Every byte that was taken has gone to line.
}

// framer merges the board's messages with the program's output. A processor
// with another newline than LF spells that itself, so a terminal gets no CR from here.
func framer(m *rtl.Module, newline machine.Newline) framerPorts {
	m.Define("framer", `Merges the board's messages with the program's output.

		Output that looks like a control code gets an escape for a host, and a line feed gets
		a carriage return for a terminal. A Check code in a message gets its checksum.`)
	p := framerPorts{
		hosted:    m.Input("hosted", 1),
		chars:     m.Sink("chars", 8),
		output:    m.Sink("output", 8),
		mayOutput: m.Input("may_output", 1).Doc("No message is under way, and there is credit."),
		line:      m.Source("line", 8),
		idle:      m.Output("idle", 1),
	}
	const (
		choose      = iota // The next byte is copied, once the checksum has caught up.
		tookMessage        // It came from a message,
		tookOutput         // or from output.
		send
	)
	state := m.Reg("state", 2).Enum("", "choose", "took_message", "took_output", "send").Reset(choose)
	held, prefixed := m.Reg("held", 8), m.Reg("prefixed", 1).Reset(0).Doc("Another byte must go before it.")
	sealing := m.Reg("sealing", rtl.WidthFor(protocol.CheckBytes+1)).Reset(0).Doc("Bytes left of a Check code and its checksum.")
	sealed := m.Reg("sealed", 1).Reset(0).Doc("The last of them has just left.")
	prefix := m.Let("prefix", rtl.Mux(p.hosted, byteParam("ESCAPE", protocol.Escape), stream.CarriageReturn()))
	breaksLine := rtl.Bool(newline == machine.NewlineLF).And(held.Eq(stream.LineFeed()))

	m.Drive(p.chars.Ready, state.Is(tookMessage))
	m.Drive(p.output.Ready, state.Is(tookOutput))
	m.Drive(p.line.Valid, state.Is(send))
	m.Drive(p.line.Data, rtl.Mux(prefixed, prefix, held))
	m.Drive(p.idle, state.Is(choose).And(sealing.IsZero()))

	unit := m.Child("crc")
	crc := checksum(unit)
	m.Drive(unit.Rst(), m.Rst().Or(sealed))
	m.Drive(crc.valid, p.line.Moves())
	m.Drive(crc.data, p.line.Data)

	m.Next(sealed, p.line.Moves().And(sealing.Is(1)))
	m.Switch(state).Case(choose, func() {
		m.Next(held, rtl.Mux(sealing.IsZero(), rtl.Mux(p.chars.Valid, p.chars.Data, p.output.Data), crc.sum.Low(8)))
		m.When(crc.busy.Not(), func() {
			m.When(sealing.IsZero().Not(), func() {
				m.Set(state, send)
			}).ElseWhen(p.chars.Valid, func() {
				m.Set(state, tookMessage)
			}).ElseWhen(p.output.Valid.And(p.mayOutput), func() {
				m.Set(state, tookOutput)
			})
		})
	}).Case(tookMessage, func() {
		m.When(held.Eq(byteParam("CHECK", protocol.Check)), func() { m.Set(sealing, protocol.CheckBytes+1) })
		m.Set(state, send)
	}).Case(tookOutput, func() {
		m.Next(prefixed, rtl.Mux(p.hosted, isCode(held), breaksLine))
		m.Set(state, send)
	}).Default(func() {
		m.When(p.line.Ready, func() {
			m.Set(prefixed, 0)
			m.NextIf(sealing.IsZero().Not(), sealing, sealing.Minus(1))
			m.When(prefixed.Not(), func() { m.Set(state, choose) })
		})
	})
	return p
}
