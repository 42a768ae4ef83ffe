package scalar

// decodeStage moves the head by the word that the fetch unit offers.
func (p *pipeline) decodeStage() {
	p.Section("Decode: move the head. A flush puts it back on the retiring word's cell.")
	f, word, r := p.fetch, p.fetch.Last(), &p.read
	moved := p.Moved(p.Module, r.head, word.Move)
	p.When(p.stall.Not(), func() {
		r.Load(f.PC, word.Op, f.Otherwise, f.Guess.Offered())
		p.Next(r.tests, word.Tests)
		p.Next(r.opens, f.Opens)
		p.Next(r.constant, word.Constant)
		p.Next(r.head, moved)
	})
	p.NextIf(p.flush, r.head, p.retire.head)
	p.Next(r.valid, p.flush.Not())
}
