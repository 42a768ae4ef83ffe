package wide

import (
	"bfcpu/hw/internal/cpu"
	"bfcpu/internal/isa"
	"bfcpu/rtl"
)

// decodeStage works out where the head stands as the fetched bundle begins.
// Program memory takes half a cycle to answer, so this logic adds nothing to the critical path.
func (p *pipeline) decodeStage() {
	p.Section("Decode: the head is where the previous bundle is predicted to leave it or, after a flush, did leave it.")
	f, r, w := p.fetch, p.read, p.retire
	heads := p.each(func(s slotPorts) rtl.Signal { return s.readHead })
	predicted := heads[len(heads)-1]
	if f.Guess != nil {
		predicted = p.Let("guessed_head", cpu.Pick(p.Let("guessed_exit", p.predicted(r).Slice(p.SlotBits(), 1).Not()), heads))
	}
	mark, safeMark := p.Reg("mark", p.AddrBits()), p.Reg("safe_mark", p.AddrBits()).Reset(uint64(p.StartCell))
	mark.Doc("Where the latest bundle with an opening bracket left the head.")
	safeMark.Doc("The mark as of the bundles that have retired.")
	p.safeMark = safeMark
	p.wiped = p.Reg("wiped", 1).Doc("A wipe has just ended.")
	leaps := p.Let("leaps", cpu.IsOp(r.op, isa.Move).And(r.constant.Low(rtl.WidthFor(isa.MaxLeap)).IsZero().Not()))
	// A long move is alone in its bundle, so the first slot still has the head from before it.
	landing := p.Moved(p.Module, heads[0], p.leap())
	p.base = p.Let("base", cpu.First(
		[]rtl.Signal{p.wiped, r.valid.Not(), cpu.IsOp(r.op, isa.Back), leaps},
		[]rtl.Signal{rtl.Param("START_CELL", p.HeadBits(), uint64(p.StartCell)), p.head, mark.ZeroExtend(p.HeadBits()), landing, predicted}))

	p.Next(p.wiped, p.Wiping)
	p.NextIf(w.opens, safeMark, p.head.Low(p.AddrBits()))
	p.When(rtl.Mux(r.valid, r.opens, w.opens), func() {
		p.Next(mark, p.base.Low(p.AddrBits()))
	}).ElseWhen(r.valid.Not(), func() {
		p.Next(mark, safeMark)
	})

	last := f.Last()
	p.load(r, rtl.Bool(true), f.PC, last.Op, last.Constant, f.Tests(), f.Opens, f.Recovery, f.Guess.Offered())
	for i, word := range f.Words {
		s := p.slots[i]
		p.Drive(s.advance, p.advance)
		p.Drive(s.base, p.base)
		p.Drive(s.op, word.Op)
		p.Drive(s.tests, word.Tests)
		p.Drive(s.move, word.Move)
		p.Drive(s.constant, word.Constant)
	}
}

// leap is the distance that the bundle in read moves, if it is a long move.
func (p *pipeline) leap() rtl.Signal {
	move := p.Reg("read_move", isa.MoveBits)
	p.NextIf(p.advance, move, p.fetch.Last().Move)
	width := max(p.HeadBits()+1, isa.MoveBits)
	distances := []rtl.Signal{p.Let("stride", move.SignExtend(width))}
	for place := range uint64(isa.MaxLeap) {
		distances = append(distances, distances[0].Shl(rtl.Const(5, (place+1)*isa.LeapBits)))
	}
	return p.Let("leap", cpu.Pick(p.read.constant.Low(rtl.WidthFor(isa.MaxLeap)), distances))
}
