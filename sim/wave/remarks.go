package wave

import (
	"fmt"
	"strings"

	"bfcpu/internal/anatomy"
	"bfcpu/rtl"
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

// slotPath names the remark for a stage's instruction. Only the slots after the first have
// their number in it.
func slotPath(stage *anatomy.Stage, slot int) string {
	if slot == 0 {
		return compare.ViewScope + "." + stage.Name
	}
	return fmt.Sprintf("%s.%s_%d", compare.ViewScope, stage.Name, slot)
}

// bypassPath names the remark for which of a slot's bypasses is in use.
func bypassPath(stage *anatomy.Stage, slot int) string { return slotPath(stage, slot) + "_forwarded" }

// wirePath is the path of a wire's net, or of its remark if it is no net. The owner is its stage or group.
func (r *Recorder) wirePath(owner string, w anatomy.Wire) (path string, isNet bool) {
	if net, found := anatomy.Net(r.board.Design().Netlist(), w.Value); found {
		return net.Path, true
	}
	return compare.ViewScope + "." + strings.ToLower(strings.ReplaceAll(owner, " ", "_")) + "_" + w.Name, false
}

// pcBits is the width of an address. A slot's remark has one more bit on top, for an
// instruction that is being flushed.
func (r *Recorder) pcBits() (bits int) {
	for _, stage := range r.taps.Stages {
		for _, slot := range stage.Slots {
			bits = max(bits, slot.PC.Width())
		}
	}
	return bits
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
	node, value := r.taps.Node, r.taps.Reader(get)
	addWires := func(owner string, wires []anatomy.Wire) {
		for _, w := range wires {
			if path, isNet := r.wirePath(owner, w); !isNet {
				wire := node(w.Value)
				add(path, w.Value.Width(), func() bool { return true }, func() uint64 { return get(wire) })
			}
		}
	}
	for _, stage := range r.taps.Stages {
		for i, s := range stage.Slots {
			present, flushed, pc := node(s.Valid), node(s.Flushed), node(s.PC)
			valid := func() bool { return get(present) != 0 }
			add(slotPath(&stage, i), pcBits+1, valid, func() uint64 { return get(flushed)<<pcBits | get(pc) })
			if len(s.Bypasses) > 0 { // Two bits at least, as GTKWave puts no text on one.
				add(bypassPath(&stage, i), rtl.WidthFor(max(len(s.Bypasses)-1, 2)),
					func() bool { return valid() && s.Bypass(value) >= 0 }, func() uint64 { return uint64(s.Bypass(value)) })
			}
		}
		addWires(stage.Name, stage.Wires)
	}
	for _, group := range r.taps.Groups {
		addWires(group.Name, group.Wires)
	}
	byteOf := func(l taps.Latch) func() uint64 { return func() uint64 { return get(l.Value) } }
	// A gap of one cycle keeps two equal bytes from looking like one.
	add(sendingPath, 8, func() bool { return get(r.taps.Sending.Present) != 0 && get(r.taps.SendsNext) == 0 }, byteOf(r.taps.Sending))
	add(receivedPath, 8, func() bool { return get(r.taps.Received.Present) != 0 }, byteOf(r.taps.Received))
	return remarks
}
