package compile

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/eval"
	"bfcpu/sim/engine/internal/graph"
	"bfcpu/sim/engine/internal/state"
)

// MaxSamples is the most samples that a kernel is planned from.
const MaxSamples = 256

// Sample is the state before one edge of a run, with only those words of the
// RAMs that are being read. Samples decide how fast a kernel is, never what it computes.
type Sample struct {
	slots []byte
	reads []wordRead
}

type wordRead struct {
	memory     uint64
	addr, word uint64
}

// TakeSample records the present state, in which get gives the value of a node.
func TakeSample(n *rtl.Netlist, s *state.State, get func(rtl.NodeID) uint64) Sample {
	sample := Sample{slots: slices.Clone(s.Slots())}
	for i := range n.Nodes {
		if node := &n.Nodes[i]; node.Op == rtl.OpRead {
			sample.reads = append(sample.reads, wordRead{node.Value, get(node.Args[0]), get(rtl.NodeID(i))})
		}
	}
	return sample
}

// slot returns zero for a tally, which is not sampled.
func (s *Sample) slot(address uint64) uint64 {
	if address >= uint64(len(s.slots)) {
		return 0
	}
	return binary.LittleEndian.Uint64(s.slots[address:])
}

// read falls back on what a RAM holds now, which is right for a ROM.
func (s *Sample) read(rams []state.RAM, memory, addr uint64) uint64 {
	for _, r := range s.reads {
		if r.memory == memory && r.addr == addr {
			return r.word
		}
	}
	if memory >= uint64(len(rams)) {
		return 0
	}
	return rams[memory].Read(addr)
}

// sampleSet is some of the samples, a bit each.
type sampleSet [MaxSamples / 64]uint64

func (s sampleSet) count() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

func (s sampleSet) has(i int) bool { return s[i/64]>>(i%64)&1 != 0 }

// partition returns the samples of s that are in t, and those that are not.
func (s sampleSet) partition(t sampleSet) (in, out sampleSet) {
	for i := range s {
		in[i], out[i] = s[i]&t[i], s[i]&^t[i]
	}
	return in, out
}

// observation tells what any expression was in each sample, also one made later.
type observation struct {
	*program
	samples []Sample
	all     sampleSet
	columns graph.Table[[]uint64]
	sets    graph.Table[sampleSet]
}

func observe(p *program, samples []Sample) *observation {
	o := &observation{program: p, samples: samples}
	for i := range samples {
		o.all[i/64] |= 1 << (i % 64)
	}
	return o
}

// column returns the value of a in each sample, or one value if it was the same in all.
// Most of a design is idle, so that saves most of the work.
func (o *observation) column(a id) []uint64 {
	if column, ok := o.columns.Get(a); ok {
		return column
	}
	n := o.Nodes[a]
	args := [3][]uint64{{0}, {0}, {0}}
	rows := 1
	for i, arg := range o.Args(a) {
		args[i] = o.column(arg)
		rows = max(rows, len(args[i]))
	}
	if n.Op == rtl.OpReg || n.Op == rtl.OpRead {
		rows = len(o.samples)
	}
	var buffer [MaxSamples]uint64
	column := buffer[:rows]
	for i := range column {
		switch n.Op {
		case rtl.OpReg:
			column[i] = o.samples[i].slot(n.Value)
		case rtl.OpRead:
			column[i] = o.samples[i].read(o.state.RAMs, n.Value, row(args[0], i))
		default:
			column[i] = eval.Apply(o.Nodes, &n, row(args[0], i), row(args[1], i), row(args[2], i))
		}
	}
	if slices.Min(column) == slices.Max(column) {
		column = column[:1]
	}
	return o.columns.Set(a, slices.Clone(column))
}

func row(column []uint64, i int) uint64 { return column[min(i, len(column)-1)] }

// steady returns the value of a, if it was the same in all samples.
func (o *observation) steady(a id) (v uint64, ok bool) {
	column := o.column(a)
	return column[0], len(column) == 1
}

// same reports whether a and b were equal in all samples.
func (o *observation) same(a, b id) bool { return slices.Equal(o.column(a), o.column(b)) }

// always reports whether a was v in all samples.
func (o *observation) always(a id, v uint64) bool {
	seen, ok := o.steady(a)
	return ok && seen == v
}

// commonest returns the value that a, of at most 6 bits, had in most of the samples of set.
func (o *observation) commonest(a id, set sampleSet) (v uint64) {
	var counts [64]int
	column := o.column(a)
	for i := range o.samples {
		if seen := row(column, i); set.has(i) {
			if counts[seen]++; counts[seen] > counts[v] {
				v = seen
			}
		}
	}
	return v
}

// where returns the samples in which the one bit a was set.
func (o *observation) where(a id) sampleSet {
	set, ok := o.sets.Get(a)
	if !ok {
		column := o.column(a)
		for i := range o.samples {
			set[i/64] |= row(column, i) << (i % 64)
		}
		o.sets.Set(a, set)
	}
	return set
}
