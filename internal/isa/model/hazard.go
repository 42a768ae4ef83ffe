package model

import "bfcpu/internal/isa"

// interlock follows the scalar core's data hazards when it has no forwarding. It has
// what the two stages after read are yet to write: execute, and then retire.
type interlock [2]struct {
	writes bool
	cell   int
}

// admit takes each instruction in turn, with its cell and the acc that it left, and returns how long it stalled.
func (l *interlock) admit(w isa.Word, cell int, acc uint64) (stall uint64) {
	for i, older := range l {
		if older.writes && older.cell == cell && ReadsCell(w.Op) {
			stall = uint64(len(l) - i)
			*l = interlock{} // Both have retired by the time that the next instruction is in read.
			break
		}
	}
	l[1] = l[0]
	l[0].writes, l[0].cell = WritesResult(w, acc), cell
	return stall
}

// ReadsCell reports whether an operation needs its cell's old value. One that acc may cancel
// counts, since acc is not known in time.
func ReadsCell(op isa.Op) bool {
	switch op {
	case isa.Add, isa.Copy, isa.Take, isa.Mac, isa.Msub, isa.AddIf, isa.Mul, isa.Out:
		return true
	default:
		return false
	}
}

// WritesResult reports whether w writes the ALU's result to its cell. What a multi-cycle
// instruction stores is on the tape before the pipeline has refilled.
func WritesResult(w isa.Word, acc uint64) bool {
	switch w.Op {
	case isa.Add, isa.Copy:
		return w.K != 0
	case isa.Mac, isa.Msub, isa.AddIf, isa.SetIf:
		return Accesses(w, acc)
	default:
		return w.Op == isa.Set || w.Op == isa.Take || w.Op == isa.Put
	}
}
