package hw

import (
	"bfcpu/internal/isa"
	"bfcpu/rtl"
)

type bracketPorts struct {
	addr, enable           rtl.Signal // Shared with program memory.
	halt, loop, open, ends rtl.Signal // Of the word at the last addr.
	target                 rtl.Signal // Where that word jumps to, if it has a test.
	wanted                 rtl.Signal // Must come back as addr until linked is high.
	linked                 rtl.Signal // High from the end of the walk until reset.
}

// bracketMatch fills the jump table in one walk over the program, at three
// cycles a word and two more for each bracket's end.
func bracketMatch(m *rtl.Module, c Config) bracketPorts {
	m.Define("bracket_match", `Walks the program once after reset and fills the jump table.

		The stack of open brackets is threaded through the table: until a bracket
		ends, its entry holds the address of the bracket around it. So nesting has
		no limit and costs no memory.`)
	p := bracketPorts{
		addr:   m.Input("addr", c.pcBits()).Doc("Shared with program memory."),
		enable: m.Input("enable", 1),
		halt:   m.Input("halt", 1).Doc("These four describe the word at the last addr."),
		loop:   m.Input("loop", 1),
		open:   m.Input("open", 1),
		ends:   m.Input("ends", isa.EndsBits),
		wanted: m.Output("wanted", c.pcBits()).Doc("Must come back as addr until linked."),
		linked: m.Expose(m.Reg("linked", 1).Reset(0)),
	}

	const (
		ask   = iota // The cursor's address goes out.
		look         // Its word comes back.
		mark         // Its entry is written.
		pop          // The innermost bracket's address goes out.
		patch        // Its entry comes back, and is replaced by its target.
		done
	)
	state := m.Reg("state", 3).Enum("", "ask", "look", "mark", "pop", "patch", "done").Reset(ask)
	cursor := m.Reg("cursor", c.pcBits()).Reset(0).Doc("The word being linked.")
	innermost := m.Reg("innermost", c.pcBits()).Doc("The top of the stack of open brackets.")
	halts, loops, opens := m.Reg("halts", 1), m.Reg("loops", 1), m.Reg("opens", 1)
	endsLeft := m.Reg("ends_left", isa.EndsBits)
	after := m.Let("after", cursor.Plus(1))
	patching := m.Let("patching", state.Is(patch))
	m.Drive(p.wanted, rtl.Mux(state.Is(pop), innermost, cursor))

	// A word that loops points just past the innermost bracket; one that opens points at it.
	entryAddr := m.Let("entry_addr", rtl.Mux(patching, innermost, cursor))
	entry := m.Let("entry", rtl.Mux(patching, after, innermost.Add(loops.ZeroExtend(c.pcBits()))))
	jumps := m.Memory("jumps", c.pcBits(), c.programDepth()).Style("block").NoCollisions()
	jumps.Write(entryAddr, entry, state.Is(mark, patch))
	p.target = m.Expose(jumps.Read("target", p.addr, p.enable)).Doc("Where the word at the last addr jumps to.")

	popOrGoOn := func(next rtl.Signal) {
		m.When(endsLeft.IsZero(), func() {
			m.Next(cursor, after)
			m.Next(state, next)
		}).Else(func() {
			m.Set(state, pop)
		})
	}
	m.Switch(state).Case(ask, func() {
		m.Set(state, look)
	}).Case(look, func() {
		m.Next(halts, p.halt)
		m.Next(loops, p.loop)
		m.Next(opens, p.open)
		m.Next(endsLeft, p.ends)
		m.Set(state, mark)
	}).Case(mark, func() {
		m.NextIf(opens, innermost, cursor)
		popOrGoOn(rtl.Mux(halts, state.Const(done), state.Const(ask)))
	}).Case(pop, func() {
		m.Next(endsLeft, endsLeft.Minus(1))
		m.Set(state, patch)
	}).Case(patch, func() {
		m.Next(innermost, p.target)
		popOrGoOn(state.Const(ask))
	}).Default(func() {
		m.Set(p.linked, 1)
	})
	return p
}
