package loader

import (
	"bfcpu/hw/internal/cpu"
	"bfcpu/internal/isa"
	"bfcpu/machine"
	"bfcpu/rtl"
)

// wordSource offers an instruction for program memory in each cycle where write is high.
type wordSource struct{ write, control, constant rtl.Signal }

type encoderPorts struct {
	found, token rtl.Signal // At least five cycles apart. The token holds meanwhile.
	wordSource
	done               rtl.Signal // The halt has been written. High until reset.
	unopened, unclosed rtl.Signal // High from the ] that has no [, or with done.
}

// longestMove is the most that the encoder gathers into one instruction. On a ring, no move may be a whole lap.
func (c Config) longestMove() int {
	if c.Bounds == machine.BoundsWrap {
		return min(isa.MaxMove, c.TapeCells-1)
	}
	return isa.MaxMove
}

// encoder gathers commands into instructions. protocol.Fold is the same rule in software.
func encoder(m *rtl.Module, c Config) encoderPorts {
	m.Define("word_encoder", `Gathers commands into instructions, and checks that their brackets match.

		An instruction is a run of moves, then either one of . , ! or a run of + and -
		that may end with a bracket. So >>+++] is one instruction.`)
	p := encoderPorts{
		found: m.Input("found", 1), token: token(m.Input("token", tokenBits)),
		wordSource: wordSource{pulse(m, "write", "The word is complete."), m.Output("control", isa.ControlBits), m.Expose(m.Reg("constant", c.CellBits))},
		done:       pulse(m, "done", "The halt has been written."),
		unopened:   pulse(m, "unopened", "A ] came with no [ before it."),
		unclosed:   m.Output("unclosed", 1).Doc("A [ was still open at the end."),
	}
	p.constant.Reset(0)
	op, move := cpu.Opcode(m.Reg("op", isa.OpBits)).Reset(uint64(isa.Move)), m.Reg("move", isa.MoveBits).Reset(0)
	opens, closes := m.Reg("opens", 1).Reset(0), m.Reg("closes", 1).Reset(0)
	m.Drive(p.control, cpu.Word{Op: op, Loop: closes, Open: opens, Ends: closes.ZeroExtend(isa.EndsBits), Move: move}.Control())

	m.Section("A token that cannot join the instruction so far has that written first.")
	far := m.Reg("far", 1).Doc("The move can grow no longer.")
	waits, joins := m.Reg("waits", 1).Reset(0), m.Reg("joins", 1).Reset(0).Doc("The token takes effect in this cycle.")
	reach := uint64(c.longestMove())
	moves := m.Let("moves", p.token.Is(tokenRight, tokenLeft).And(rtl.Bool(reach > 0)))
	adds := m.Let("adds", p.token.Is(tokenPlus, tokenMinus))
	tests := m.Let("tests", p.token.Is(tokenOpen, tokenClose))
	alone := m.Let("alone", p.token.Is(tokenOut, tokenIn, tokenWipe, tokenEnd))
	splits := m.Let("splits", cpu.IsOp(op, isa.Add).And(moves.Or(alone)).Or(far.And(moves)))
	m.Next(far, move.Is(reach, -reach%(1<<isa.MoveBits)))
	m.Next(waits, p.found.And(splits))
	m.Next(joins, p.found.And(splits.Not()).Or(waits))
	m.Next(p.write, p.found.And(splits).Or(joins.And(tests.Or(alone))))

	unit := m.Let("one", rtl.Concat(p.token.Bit(0), rtl.Bool(true))).Doc("Signed: of each pair of tokens, the odd one counts down.")
	step := func(s rtl.Signal) rtl.Signal { return s.Add(unit.SignExtend(s.Width())) }
	m.When(p.write, func() {
		m.Set(op, uint64(isa.Move))
		for _, field := range []rtl.Signal{move, p.constant, opens, closes} {
			m.Set(field, 0)
		}
	}).ElseWhen(joins, func() {
		m.NextIf(moves, move, step(move))
		m.NextIf(adds, p.constant, step(p.constant))
		m.Next(opens, p.token.Is(tokenOpen))
		m.Next(closes, p.token.Is(tokenClose))
		becomes := func(o isa.Op) func() { return func() { m.Set(op, uint64(o)) } }
		m.Switch(p.token).AnyOf([]uint64{tokenPlus, tokenMinus, tokenOpen, tokenClose}, becomes(isa.Add)).
			Case(tokenOut, becomes(isa.Out)).Case(tokenIn, becomes(isa.In)).
			Case(tokenWipe, becomes(isa.Wipe)).Case(tokenEnd, becomes(isa.Halt)).Default(func() {})
	})

	m.Section("Only a program that is too long anyway can make the depth wrap.")
	depth := m.Reg("depth", c.PCBits()+1).Reset(0).Doc("Brackets open.")
	nested := m.Reg("nested", 1).Reset(0)
	m.Drive(p.unclosed, p.done.And(nested))
	m.Next(nested, depth.IsZero().Not())
	m.When(p.write, func() {
		m.NextIf(opens.Or(closes), depth, step(depth))
		m.When(closes.And(nested.Not()), func() { m.Set(p.unopened, 1) })
		m.When(cpu.IsOp(op, isa.Halt), func() { m.Set(p.done, 1) })
	})
	return p
}
