package fetch

import (
	"fmt"

	"bfcpu/hw/internal/cpu"
	"bfcpu/hw/internal/guess"
	"bfcpu/internal/isa"
	"bfcpu/rtl"
)

// Link is what passes between the fetch unit and a core. The unit offers a
// bundle in every cycle, so there is no valid bit. On the scalar core that is one instruction.
type Link struct {
	Flush, Restart rtl.Signal // Offer the bundle at restart next. It must be high until linked.
	Stall          rtl.Signal // Offer the same bundle again, unless flush is high. Whoever stalls declares the core's.

	Linked   rtl.Signal
	PC       rtl.Signal // The address of the bundle.
	Words    []Word
	Opens    rtl.Signal // Its last instruction opens a bracket.
	Recovery rtl.Signal // Where fetch must restart if its direction was mispredicted.
	Guess    *guess.Link
}

// Word is what a core needs of an instruction. Where a branch leads is the fetch unit's business.
type Word struct{ Op, Tests, Move, Constant rtl.Signal }

// Last is the instruction that may jump, or take several cycles.
func (l Link) Last() Word { return l.Words[len(l.Words)-1] }

// Tests is high if any of the instructions has a branch.
func (l Link) Tests() rtl.Signal {
	tests := rtl.Bool(false)
	for _, w := range l.Words {
		tests = tests.Or(w.Tests)
	}
	return tests
}

// Take declares the link as the ports of a core.
func Take(m *rtl.Module, c cpu.Config) Link {
	l := declare(c, "decode_", m.Input, m.Output)
	l.PC, l.Guess = m.Input("decode_pc", c.BundleBits()), guess.Take(m, c)
	return l
}

func declare(c cpu.Config, prefix string, toCore, fromCore func(name string, width int) rtl.Signal) Link {
	l := Link{
		Flush:   fromCore("flush", 1).Doc("Drop what has been fetched, and offer restart next."),
		Restart: fromCore("restart", c.BundleBits()),
		Linked:  toCore("linked", 1).Doc("The jump table is ready. Until then, flush must be high."),
	}
	for slot := range c.Slots() {
		name := func(field string) string { return prefix + numbered(c, field, slot) }
		l.Words = append(l.Words, Word{
			Op: cpu.Opcode(toCore(name("op"), isa.OpBits)), Tests: toCore(name("tests"), 1),
			Move: toCore(name("move"), isa.MoveBits), Constant: toCore(name("constant"), c.CellBits),
		})
	}
	l.Opens = toCore(prefix+"opens", 1)
	l.Recovery = toCore(prefix+"otherwise", c.BundleBits()).Doc("The recovery address, for a mispredicted direction.")
	return l
}

// numbered is the name of something that each slot has.
func numbered(c cpu.Config, name string, slot int) string {
	if c.Slots() == 1 {
		return name
	}
	return fmt.Sprint(name, slot)
}

// Serve connects l, the ports of Unit, to those of a core. It leaves Stall alone.
func (l Link) Serve(m *rtl.Module, core Link) {
	m.Drive(l.Flush, core.Flush)
	m.Drive(l.Restart, core.Restart)
	m.Drive(core.Linked, l.Linked)
	m.Drive(core.PC, l.PC)
	for slot, w := range l.Words {
		core.Words[slot].drive(m, w)
	}
	m.Drive(core.Opens, l.Opens)
	m.Drive(core.Recovery, l.Recovery)
	l.Guess.Serve(m, core.Guess)
}

func (w Word) drive(m *rtl.Module, from Word) {
	m.Drive(w.Op, from.Op)
	m.Drive(w.Tests, from.Tests)
	m.Drive(w.Move, from.Move)
	m.Drive(w.Constant, from.Constant)
}
