package hw

import (
	"bfcpu/internal/isa"
	"bfcpu/rtl"
)

// fetchLink is what passes between the fetch unit and the core. The unit
// offers a word in every cycle, so there is no valid.
type fetchLink struct {
	flush, restart rtl.Signal // Offer the word at restart next. It must be high until linked.
	stall          rtl.Signal // Offer the same word again, unless flush is high.

	linked                    rtl.Signal
	pc                        rtl.Signal
	op, tests, move, constant rtl.Signal
	opens                     rtl.Signal // Its test is Open.
	otherwise                 rtl.Signal // Where to go after this word if the guess is wrong.
}

type fetchPorts struct {
	load *loadPort
	fetchLink
}

// fetch is the first stage. It guesses that no tested cell is zero, and since
// the jump table is read beside the word, a right guess costs nothing.
func fetch(m *rtl.Module, c Config) fetchPorts {
	m.Define("fetch_unit", `Offers the core one word in every cycle.

		It guesses that no tested cell is zero: it enters every bracket and takes
		every loop. The jump table is read beside the word, so that costs nothing.`)
	p := fetchPorts{loadInputs(m, c), fetchLink{
		flush:     m.Input("flush", 1).Doc("Offer the word at restart next."),
		restart:   m.Input("restart", c.pcBits()),
		stall:     m.Input("stall", 1).Doc("Offer the same word again."),
		linked:    m.Output("linked", 1).Doc("Until this is high, flush must be."),
		pc:        m.Expose(m.Reg("pc", c.pcBits())).Doc("The address of the word on offer."),
		op:        opcode(m.Output("op", isa.OpBits)),
		tests:     m.Output("tests", 1),
		opens:     m.Output("opens", 1),
		move:      m.Output("move", isa.MoveBits),
		constant:  m.Output("constant", c.CellBits),
		otherwise: m.Output("otherwise", c.pcBits()).Doc("The next word if the guess is wrong."),
	}}
	program, brackets := programMemory(m.Child("words"), c), bracketMatch(m.Child("brackets"), c)
	w := program.word

	m.Section("The next address. Until it has linked the program, the bracket-match unit chooses.")
	following := m.Let("following", p.pc.Plus(1))
	detour := m.Let("detour", rtl.Mux(brackets.linked, p.restart, brackets.wanted))
	addr := m.Let("addr", rtl.Mux(p.flush, detour, rtl.Mux(w.loop, brackets.target, following)))
	advance := m.Let("advance", p.flush.Or(p.stall.Not()))
	m.NextIf(advance, p.pc, addr)

	program.load.drive(m, p.load)
	m.Drive(program.addr, addr)
	m.Drive(program.enable, advance)
	m.Drive(brackets.addr, addr)
	m.Drive(brackets.enable, advance)
	m.Drive(brackets.halt, isOp(p.op, isa.Halt))
	m.Drive(brackets.loop, w.loop)
	m.Drive(brackets.open, w.open)
	m.Drive(brackets.ends, w.ends)

	m.Section("")
	m.Drive(p.linked, brackets.linked)
	m.Drive(p.op, w.op)
	m.Drive(p.move, w.move)
	m.Drive(p.constant, w.constant)
	m.Drive(p.opens, w.open)
	m.Drive(p.tests, w.open.Or(w.loop))
	m.Drive(p.otherwise, rtl.Mux(w.open, brackets.target, following))
	return p
}
