package scalar

// decodeStage adds the fetched instruction's move to the head.
func (p *pipeline) decodeStage() {
	p.Section("Decode: move the head. A flush restores it to the retiring instruction's cell.")
	f, word, r := p.fetch, p.fetch.Last(), &p.read
	moved := p.Moved(p.Module, r.head, word.Move)
	p.When(p.stall.Not(), func() {
		r.Load(f.PC, word.Op, f.Recovery, f.Guess.Offered())
		p.Next(r.tests, word.Tests)
		p.Next(r.opens, f.Opens)
		p.Next(r.constant, word.Constant)
		p.Next(r.head, moved)
	})
	p.NextIf(p.flush, r.head, p.retire.head)
	p.Next(r.valid, p.flush.Not())
}
