package cpu

import (
	"maps"
	"slices"

	"bfcpu/internal/isa"
	"bfcpu/rtl"
)

// Word is an instruction's fields as signals. Package isa gives their meaning.
type Word struct{ Op, Loop, Open, Ends, Move, Constant rtl.Signal }

// Unpack names the fields of a stored instruction as outputs of m.
func Unpack(m *rtl.Module, control, constant rtl.Signal) Word {
	field := func(name string, at, bits int) rtl.Signal {
		return m.Expose(m.Let(name, control.Slice(at+bits-1, at)))
	}
	return Word{
		Op:       Opcode(field("op", isa.OpAt, isa.OpBits)),
		Loop:     field("loop", isa.LoopAt, 1).Doc("Go back unless the cell is zero."),
		Open:     field("open", isa.OpenAt, 1).Doc("Skip the bracket if the cell is zero."),
		Ends:     field("ends", isa.EndsAt, isa.EndsBits).Doc("Brackets that end after this instruction."),
		Move:     field("move", isa.MoveAt, isa.MoveBits).Doc("Signed."),
		Constant: m.Expose(constant),
	}
}

// Control joins every field but the constant, in the places that package isa gives them.
func (w Word) Control() rtl.Signal {
	fields := map[int]rtl.Signal{isa.OpAt: w.Op, isa.LoopAt: w.Loop, isa.OpenAt: w.Open, isa.EndsAt: w.Ends, isa.MoveAt: w.Move}
	var fromTop []rtl.Signal
	for _, at := range slices.Backward(slices.Sorted(maps.Keys(fields))) {
		fromTop = append(fromTop, fields[at])
	}
	return rtl.Concat(fromTop[0], fromTop[1:]...)
}

// Opcode labels a signal with the names of the operations.
func Opcode(s rtl.Signal) rtl.Signal {
	names := make([]string, isa.Ops)
	for op := range names {
		names[op] = isa.Op(op).String()
	}
	return s.Enum("op_", names...)
}
