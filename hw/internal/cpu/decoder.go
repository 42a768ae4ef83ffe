package cpu

import (
	"bfcpu/internal/isa"
	"bfcpu/rtl"
)

// Decoder turns an instruction into control signals, for either core, from the
// table in package isa. It is not a module: each core asks for the signals that
// it needs, in the stage that has time to compute them.
type Decoder struct{ Op, Constant rtl.Signal }

// Is is high for any of the operations.
func (d Decoder) Is(ops ...isa.Op) rtl.Signal { return anyOf(d.Op, ops) }

// Has is high for an operation with all of the properties p.
func (d Decoder) Has(p isa.Property) rtl.Signal { return d.HasBut(p, 0) }

// Lacks is high for an operation with none of the properties p.
func (d Decoder) Lacks(p isa.Property) rtl.Signal { return d.HasBut(0, p) }

// HasBut is high for an operation with all of the properties has, and none of lacks.
func (d Decoder) HasBut(has, lacks isa.Property) rtl.Signal { return d.Is(isa.OpsWith(has, lacks)...) }

// Accesses is high for an operation that may read or write its cell. The few that do not are cheaper to list.
func (d Decoder) Accesses() rtl.Signal { return d.Lacks(isa.Accesses).Not() }

// OnlyReads is high for an operation that accesses its cell, but does not write the ALU's result to it.
func (d Decoder) OnlyReads() rtl.Signal { return d.HasBut(isa.Accesses, isa.Arithmetic) }

// ReadsCell is high for an operation that needs its cell's old value, and so can meet a data hazard.
func (d Decoder) ReadsCell() rtl.Signal {
	return d.Lacks(isa.Accesses).Or(d.HasBut(isa.Replaces, isa.LoadsAcc), d.Is(isa.In)).Not()
}

// GuardedFunction is high for a mul whose function makes no access when acc is zero.
func (d Decoder) GuardedFunction() rtl.Signal {
	return d.Is(isa.Mul).And(d.function(0, isa.Guarded).Not())
}

// FunctionHas is high when the constant selects a function of mul with all of the properties p.
func (d Decoder) FunctionHas(p isa.Property) rtl.Signal { return d.function(p, 0) }

func (d Decoder) function(has, lacks isa.Property) rtl.Signal {
	return anyOf(d.Constant.Low(isa.FunctionBits), isa.FunctionsWith(has, lacks))
}

// IsOp is high when s is that operation.
func IsOp(s rtl.Signal, op isa.Op) rtl.Signal { return s.Is(uint64(op)) }

func anyOf[Code ~uint8](s rtl.Signal, codes []Code) rtl.Signal {
	is := rtl.Bool(false)
	for _, code := range codes {
		is = is.Or(s.Is(uint64(code)))
	}
	return is
}
