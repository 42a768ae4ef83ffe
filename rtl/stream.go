package rtl

// Stream carries words one way. A word moves on a clock edge with Valid and
// Ready both high. Valid never waits for Ready and, once high, holds with its
// Data until the word moves.
type Stream struct{ Valid, Ready, Data Signal }

// Moves is high in the cycle at whose end a word moves.
func (s Stream) Moves() Signal { return s.Valid.And(s.Ready) }

// Sink declares the ports name_valid, name_ready and name_data of a stream into m.
func (m *Module) Sink(name string, width int) Stream {
	return Stream{m.Input(name+"_valid", 1), m.Output(name+"_ready", 1), m.Input(name+"_data", width)}
}

// Source declares the ports name_valid, name_ready and name_data of a stream out of m.
func (m *Module) Source(name string, width int) Stream {
	return Stream{m.Output(name+"_valid", 1), m.Input(name+"_ready", 1), m.Output(name+"_data", width)}
}

// Connect feeds the stream to from the stream from.
func (m *Module) Connect(to, from Stream) {
	m.Drive(to.Valid, from.Valid)
	m.Drive(from.Ready, to.Ready)
	m.Drive(to.Data, from.Data)
}
