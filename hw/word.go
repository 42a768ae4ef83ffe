package hw

import (
	"bfcpu/internal/isa"
	"bfcpu/rtl"
)

// word is an instruction's fields as signals. Package isa gives their meaning.
type word struct{ op, loop, open, ends, move, constant rtl.Signal }

// unpack names the fields of a stored word as outputs of m.
func unpack(m *rtl.Module, control, constant rtl.Signal) word {
	field := func(name string, at, bits int) rtl.Signal {
		return m.Expose(m.Let(name, control.Slice(at+bits-1, at)))
	}
	return word{
		op:       opcode(field("op", isa.OpAt, isa.OpBits)),
		loop:     field("loop", isa.LoopAt, 1).Doc("Go back unless the cell is zero."),
		open:     field("open", isa.OpenAt, 1).Doc("Skip the bracket if the cell is zero."),
		ends:     field("ends", isa.EndsAt, isa.EndsBits).Doc("Brackets that end after this word."),
		move:     field("move", isa.MoveAt, isa.MoveBits).Doc("Signed."),
		constant: m.Expose(constant),
	}
}

// opcode labels a signal with the names of the operations.
func opcode(s rtl.Signal) rtl.Signal {
	names := make([]string, isa.Ops)
	for op := range names {
		names[op] = isa.Op(op).String()
	}
	return s.Enum("op_", names...)
}

// isOp is high when s is any of the operations.
func isOp(s rtl.Signal, ops ...isa.Op) rtl.Signal {
	is := rtl.Bool(false)
	for _, op := range ops {
		is = is.Or(s.Is(uint64(op)))
	}
	return is
}
