package debug

import (
	"bfcpu/internal/anatomy"
	"bfcpu/internal/view/inspect"
	"bfcpu/rtl"
)

// inspector is a Session as package inspect sees it.
type inspector struct{ s *Session }

// handle is a private name under which a Session can embed an inspect.Handle.
type handle = inspect.Handle

func (i inspector) Chip() *anatomy.Chip            { return i.s.probes.taps.Chip }
func (i inspector) Words() [][]anatomy.Word        { return i.s.words() }
func (i inspector) Value(signal rtl.Signal) uint64 { return i.s.value(signal) }
func (i inspector) Netlist() *rtl.Netlist          { return i.s.board.Design().Netlist() }
func (i inspector) Node(id rtl.NodeID) uint64      { return i.s.get(id) }
func (i inspector) CountByWord()                   { i.s.countsByPC, i.s.stale = true, true }

func (i inspector) ByWord() []uint64 {
	if !i.s.profiled() {
		return make([]uint64, len(i.s.program.Words))
	}
	return i.s.board.Engine().Tally(pcTally)
}
