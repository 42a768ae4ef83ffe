package loader

import (
	"bfcpu/hw/internal/cpu"
	"bfcpu/internal/isa"
	"bfcpu/internal/protocol"
	"bfcpu/rtl"
)

type writerPorts struct {
	datum, data, end, noise rtl.Signal // From the line.
	words, text, limit      rtl.Signal // The control codes that say what the next data is. At first it is text.

	load       *cpu.LoadPort
	limitValid rtl.Signal // The datum is a byte of the limit.
	blank      rtl.Signal // A line has ended before any text.
	complete   rtl.Signal // The program has ended, and all later data is its input. High until reset.
	refusal    rtl.Signal // The first thing that was wrong with it. Halted if nothing was.
}

// writer fills program memory, from source text or from a host's instructions.
func writer(m *rtl.Module, c Config) writerPorts {
	m.Define("program_writer", `Fills program memory, from source text or from a host's instructions.

		After a mistake it still reads to the end, so that the rest of a paste is not
		taken for the next program.`)
	p := writerPorts{
		datum: m.Input("datum", 1), data: m.Input("data", 8), end: m.Input("end_key", 1), noise: m.Input("noise", 1),
		words: m.Input("words", 1).Doc("These three say what the next data is."), text: m.Input("text", 1), limit: m.Input("limit", 1),
		load: &cpu.LoadPort{
			Enable: m.Output("load_enable", 1), Addr: m.Expose(m.Reg("load_addr", c.PCBits()).Reset(0)),
			Control: m.Output("load_control", isa.ControlBits), Constant: m.Output("load_constant", c.CellBits),
		},
		limitValid: pulse(m, "limit_valid", "The data is a byte of the limit."),
		blank:      m.Output("blank", 1).Doc("A line has ended before any text."),
		complete:   pulse(m, "complete", "The program has ended; later data is its input."),
		refusal:    runStatus(m.Expose(m.Reg("refusal", protocol.StatusBits))).Reset(0).Doc("The first mistake, if any."),
	}
	const (
		toText = iota
		toWords
		toLimit
		toNothing
	)
	route := m.Reg("route", 2).Enum("to_", "text", "words", "limit", "nothing").Reset(toText)
	lex, fold, pack := lexer(m.Child("lexer"), c.Syntax), encoder(m.Child("encoder"), c), packer(m.Child("packer"), c.CellBits)
	m.Drive(lex.valid, p.datum.And(route.Is(toText)))
	m.Drive(lex.data, p.data)
	m.Drive(lex.ends, p.end.And(route.Is(toText)))
	m.Drive(fold.found, lex.found)
	m.Drive(fold.token, lex.token)
	m.Drive(pack.valid, p.datum.And(route.Is(toWords)))
	m.Drive(pack.data, p.data)
	m.Drive(p.blank, lex.blank)

	m.Next(p.limitValid, p.datum.And(route.Is(toLimit)))
	m.When(fold.done.Or(p.end.And(route.Is(toText).Not())), func() { m.Set(p.complete, 1) })
	when := m.When
	for to, chosen := range []rtl.Signal{p.text, p.words, p.limit} {
		when = when(chosen, func() { m.Set(route, uint64(to)) }).ElseWhen
	}
	m.When(p.complete, func() { m.Set(route, toNothing) })

	m.Section("Instructions go in one after another.")
	full := m.Reg("full", 1).Reset(0)
	cursor := p.load.Addr
	if c.Slots() > 1 {
		// Nothing here schedules, so an instruction made from text has a bundle to itself.
		p.load.Alone = m.Expose(m.Let("load_alone", fold.write))
		p.load.Addr = m.Expose(m.Let("load_word", cursor.Or(p.load.Alone.SignExtend(c.SlotBits()).ZeroExtend(c.PCBits()))))
	}
	writes := m.Let("writes", fold.write.Or(pack.write))
	m.Drive(p.load.Enable, writes.And(full.Not()))
	m.Drive(p.load.Control, rtl.Mux(pack.write, pack.control, fold.control))
	m.Drive(p.load.Constant, rtl.Mux(pack.write, pack.constant, fold.constant))
	m.When(p.load.Enable, func() {
		m.Next(cursor, p.load.Addr.Plus(1))
		m.Next(full, p.load.Addr.Eq(rtl.Param("LAST_WORD", c.PCBits(), uint64(c.ProgramWords-1))))
	})
	m.When(p.refusal.IsZero(), func() {
		is := func(s protocol.Status) func() { return func() { m.Set(p.refusal, uint64(s)) } }
		m.When(p.noise, is(protocol.Damaged)).
			ElseWhen(writes.And(full), is(protocol.TooLong)).
			ElseWhen(lex.stray, is(protocol.Stray)).
			ElseWhen(fold.unopened, is(protocol.UnmatchedClose)).
			ElseWhen(fold.unclosed, is(protocol.UnmatchedOpen))
	})
	return p
}
