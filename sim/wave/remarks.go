package wave

import (
	"bfcpu/sim/internal/compare"
	"bfcpu/sim/internal/taps"
	"bfcpu/sim/internal/vcd"
)

// remark is a signal that the hardware does not have, and that makes a dump
// easier to read. Each is a plain number, or z when there is nothing to show.
type remark struct {
	path  string
	width int
	read  func() vcd.Value
}

const (
	sendingPath  = compare.ViewScope + ".sending"
	receivedPath = compare.ViewScope + ".received"
)

func stagePath(name string) string { return compare.ViewScope + "." + name }

// pcBits is the width of an address. A stage's remark has one more bit on top, for a word that is being flushed.
func (r *Recorder) pcBits() int {
	return r.board.Design().Netlist().Nodes[r.taps.Stages[0].Value].Width
}

func (r *Recorder) remarks() []remark {
	get, pcBits := r.board.Engine().Get, r.pcBits()
	var remarks []remark
	add := func(path string, width int, present func() bool, value func() uint64) {
		absent := vcd.Floating(width)
		remarks = append(remarks, remark{path, width, func() vcd.Value {
			if !present() {
				return absent
			}
			return vcd.Known(value())
		}})
	}
	for _, s := range r.taps.Stages {
		add(stagePath(s.Name), pcBits+1,
			func() bool { return get(s.Present) != 0 },
			func() uint64 { return get(s.Dropped)<<pcBits | get(s.Value) })
	}
	byteOf := func(l taps.Latch) func() uint64 { return func() uint64 { return get(l.Value) } }
	// A gap of one cycle keeps two equal bytes from looking like one.
	add(sendingPath, 8, func() bool { return get(r.taps.Sending.Present) != 0 && get(r.taps.SendsNext) == 0 }, byteOf(r.taps.Sending))
	add(receivedPath, 8, func() bool { return get(r.taps.Received.Present) != 0 }, byteOf(r.taps.Received))
	return remarks
}
