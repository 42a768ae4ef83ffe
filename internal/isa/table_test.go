package isa_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
	"bfcpu/machine"
)

type result struct {
	cell, acc uint64
	faulted   bool
}

// execute runs one instruction on the model, with a tape of one cell.
func execute(t *testing.T, w isa.Word, cell, acc uint64) result {
	m, err := model.New([]isa.Word{w}, machine.Spec{CellBits: 8, TapeCells: 1}, []byte{200})
	require.NoError(t, err)
	m.Tape[0], m.Acc = cell, acc
	m.Step()
	return result{m.Tape[0], m.Acc, m.Status == model.Faulted}
}

// faults reports whether the instruction accesses a cell that is off the tape.
func faults(t *testing.T, w isa.Word, acc uint64) bool {
	w.Move = 1
	return execute(t, w, 0, acc).faulted
}

func TestTheTableOfOperationsAgreesWithTheModel(t *testing.T) {
	wide := machine.Spec{CellBits: 8, CPU: machine.CPUWide}
	for op := range isa.Op(isa.Ops) {
		w := isa.Word{Op: op, K: 2}
		constant := w.Validate(8) == nil && op != isa.Mul
		if !constant {
			w.K = 0
		}
		got, otherCell := execute(t, w, 50, 3), execute(t, w, 70, 3)
		otherAcc, noAcc := execute(t, w, 50, 5), execute(t, w, 50, 0)
		accesses, oneCycle := faults(t, w, 3), model.Cycles(w, wide) == 1
		arithmetic := oneCycle && got.cell != 50
		divided := op == isa.Mul && execute(t, isa.Word{Op: op, K: isa.Div.With(0)}, 50, 3).cell != 50
		var seen isa.Property
		for property, holds := range map[isa.Property]bool{
			isa.Accesses:     accesses,
			isa.Arithmetic:   arithmetic,
			isa.AddsConstant: got.cell == 52 && noAcc.cell == 52,
			isa.Replaces:     arithmetic && got.cell == otherCell.cell,
			isa.Guarded:      accesses && !faults(t, w, 0),
			isa.ReadsAcc:     got.cell != noAcc.cell || got.acc != 3 && got.acc != noAcc.acc,
			isa.LoadsAcc:     got.acc == 50,
			isa.ScalesAcc:    got.cell != otherAcc.cell,
			isa.Subtracts:    got.cell == 50-3<<2,
			isa.MultiCycle:   !oneCycle,
			isa.StoresLate:   accesses && !oneCycle && got.cell != 50 || divided,
			// A branch needs the ALU's result to be the cell's value even when acc is zero.
			isa.CanBranch: arithmetic && (got.cell != otherAcc.cell || got.cell == noAcc.cell),
		} {
			if holds {
				seen |= property
			}
		}
		assert.Equal(t, seen, isa.OpRow(op).Properties, "%v", op)
		assert.True(t, strings.HasSuffix(isa.Help(w), "."), "%v has no help", op)
	}
}

func TestTheTableOfFunctionsAgreesWithTheModel(t *testing.T) {
	for f := range isa.Function(isa.Functions) {
		w := isa.Word{Op: isa.Mul, K: f.With(0)}
		with0, _ := f.Apply(0, 9, 5)
		with5, _ := f.Apply(5, 9, 5)
		var seen isa.Property
		for property, holds := range map[isa.Property]bool{
			isa.Guarded:    !faults(t, w, 0),
			isa.HasOperand: with0 != with5,
			isa.Serial:     model.Cycles(w, machine.Spec{CellBits: 16}) > model.Cycles(w, machine.Spec{CellBits: 8}),
			isa.StoresLate: execute(t, w, 50, 3).cell != 50,
		} {
			if holds {
				seen |= property
			}
		}
		assert.Equal(t, seen, isa.FunctionRow(f).Properties, "%v", f)
		assert.True(t, strings.HasSuffix(isa.Help(w), "."), "%v has no help", f)
	}
}
