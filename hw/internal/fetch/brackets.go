package fetch

import (
	"bfcpu/hw/internal/cpu"
	"bfcpu/internal/isa"
	"bfcpu/rtl"
)

// BracketPorts are the ports of BracketMatch.
type BracketPorts struct {
	Addr, Enable           rtl.Signal // Shared with program memory.
	Halt, Loop, Open, Ends rtl.Signal // Of the instruction at the last addr.
	Target                 rtl.Signal // Where that instruction jumps to, if it has a branch.
	Wanted                 rtl.Signal // Must come back as addr until linked is high.
	Linked                 rtl.Signal // High from the end of the walk until reset.
}

// BracketMatch fills the jump table in one walk over the program, at three
// cycles for each instruction and two more for each bracket's end.
func BracketMatch(m *rtl.Module, c cpu.Config) BracketPorts {
	m.Define("bracket_match", `Walks the program once after reset and fills the jump table.

		The stack of open brackets is threaded through the table: until a bracket
		ends, its entry holds the address of the bracket around it. So nesting has
		no limit and costs no memory.`)
	p := BracketPorts{
		Addr:   m.Input("addr", c.BundleBits()).Doc("Shared with program memory."),
		Enable: m.Input("enable", 1),
		Halt:   m.Input("halt", 1).Doc("These four describe the instruction at the last addr."),
		Loop:   m.Input("loop", 1),
		Open:   m.Input("open", 1),
		Ends:   m.Input("ends", isa.EndsBits),
		Wanted: m.Output("wanted", c.BundleBits()).Doc("Must come back as addr until linked."),
		Linked: m.Expose(m.Reg("linked", 1).Reset(0)),
	}

	const (
		ask   = iota // The cursor's address goes out.
		look         // Its instruction comes back.
		link         // Its entry is written.
		pop          // The innermost bracket's address goes out.
		patch        // Its entry comes back, and is replaced by its target.
		done
	)
	state := m.Reg("state", 3).Enum("", "ask", "look", "link", "pop", "patch", "done").Reset(ask)
	cursor := m.Reg("cursor", c.BundleBits()).Reset(0).Doc("The instruction being linked.")
	innermost := m.Reg("innermost", c.BundleBits()).Doc("The top of the stack of open brackets.")
	halts, loops, opens := m.Reg("halts", 1), m.Reg("loops", 1), m.Reg("opens", 1)
	endsLeft := m.Reg("ends_left", isa.EndsBits)
	after := m.Let("after", cursor.Plus(1))
	patching := m.Let("patching", state.Is(patch))
	m.Drive(p.Wanted, rtl.Mux(state.Is(pop), innermost, cursor))

	// An instruction that loops points just past the innermost bracket; one that opens points at it.
	entryAddr := m.Let("entry_addr", rtl.Mux(patching, innermost, cursor))
	entry := m.Let("entry", rtl.Mux(patching, after, innermost.Add(loops.ZeroExtend(c.BundleBits()))))
	jumps := m.Memory("jumps", c.BundleBits(), c.Bundles()).Style("block").NoCollisions()
	jumps.Write(entryAddr, entry, state.Is(link, patch))
	p.Target = m.Expose(jumps.Read("target", p.Addr, p.Enable)).Doc("Where the instruction at the last addr jumps to.")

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
		m.Next(halts, p.Halt)
		m.Next(loops, p.Loop)
		m.Next(opens, p.Open)
		m.Next(endsLeft, p.Ends)
		m.Set(state, link)
	}).Case(link, func() {
		m.NextIf(opens, innermost, cursor)
		popOrGoOn(rtl.Mux(halts, state.Const(done), state.Const(ask)))
	}).Case(pop, func() {
		m.Next(endsLeft, endsLeft.Minus(1))
		m.Set(state, patch)
	}).Case(patch, func() {
		m.Next(innermost, p.Target)
		popOrGoOn(state.Const(ask))
	}).Default(func() {
		m.Set(p.Linked, 1)
	})
	return p
}
