package model_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
	"bfcpu/machine"
)

var small = machine.Spec{CellBits: 8, TapeCells: 3}

func run(t *testing.T, spec machine.Spec, input string, words ...isa.Word) *model.Machine {
	t.Helper()
	m, err := model.New(words, spec, []byte(input))
	require.NoError(t, err)
	m.Run(1000)
	return m
}

func TestOperations(t *testing.T) {
	// Each word visits a cell that holds 200, with 3 in acc.
	for _, e := range []struct {
		op           isa.Op
		k, cell, acc uint64
	}{
		{isa.Move, 0, 200, 3}, {isa.Add, 60, 4, 3}, {isa.Set, 7, 7, 3},
		{isa.Copy, 1, 201, 200}, {isa.Take, 1, 1, 200},
		{isa.Mac, 5, 40, 3}, {isa.Msub, 7, 72, 3}, {isa.Put, 7, 128, 3},
		{isa.AddIf, 2, 202, 3}, {isa.SetIf, 2, 2, 3}, {isa.Mul, 0, 200, 88},
		{isa.In, 0, 'x', 3}, {isa.Out, 0, 200, 3}, {isa.Wipe, 0, 0, 3},
	} {
		m := run(t, small, "x",
			isa.Word{Op: isa.Set, K: 3}, isa.Word{Op: isa.Take, K: 200}, isa.Word{Op: e.op, K: e.k})
		assert.Equal(t, model.Halted, m.Status, e.op)
		assert.Equal(t, []uint64{e.cell, e.acc}, []uint64{m.Tape[0], m.Acc}, e.op)
	}
}

func TestFunctions(t *testing.T) {
	for _, e := range []struct {
		f                isa.Function
		n                uint64
		acc, cell        uint64
		wantAcc, written uint64
	}{
		{isa.Min, 0, 200, 7, 7, 7}, {isa.Min, 0, 7, 200, 7, 200},
		{isa.IfEq, 31, 9, 31, 9, 31}, {isa.IfEq, 31, 9, 63, 0, 63},
		{isa.IfNe, 31, 9, 31, 0, 31}, {isa.IfNe, 31, 9, 63, 9, 63},
		{isa.Over, 9, 200, 1, 191, 1}, {isa.Over, 9, 8, 1, 0, 1},
		{isa.Div, 0, 10, 205, 20, 5}, {isa.Div, 0, 0, 205, 0, 205},
	} {
		word := isa.Word{Op: isa.Mul, K: e.f.With(e.n)}
		m := run(t, small, "", isa.Word{Op: isa.Set, K: e.acc}, isa.Word{Op: isa.Take, K: e.cell}, word)
		assert.Equal(t, []uint64{e.wantAcc, e.written}, []uint64{m.Acc, m.Tape[0]}, "%+v", e)

		word.Move = -1
		assert.Equal(t, model.Halted, run(t, small, "", word).Status, "%v outside the tape, with acc zero", e.f)
		assert.Equal(t, model.Faulted, run(t, small, "", isa.Word{Op: isa.Set, K: 1}, isa.Word{Op: isa.Take}, word).Status, e.f)
	}
}

func TestOnlyAnAccessFaults(t *testing.T) {
	spared := map[isa.Op]bool{
		isa.Halt: true, isa.Move: true, isa.Wipe: true, isa.Back: true,
		isa.Mac: true, isa.Msub: true, isa.AddIf: true, isa.SetIf: true,
	}
	for op := range isa.Op(isa.Ops) {
		m := run(t, small, "", isa.Word{Move: -1, Op: op})
		assert.Equal(t, spared[op], m.Status == model.Halted, "%v outside the tape, with acc zero", op)
	}
	m := run(t, small, "", isa.Word{Move: 3, Op: isa.Mac, Test: isa.Open}, isa.Word{Op: isa.Move, Ends: 1})
	assert.Equal(t, []any{model.Faulted, 0, 3}, []any{m.Status, m.PC, m.Head}, "a test is an access")
	assert.Zero(t, m.Counts())
}

func TestRingAndEndOfInput(t *testing.T) {
	for eof, want := range map[machine.EOF]uint64{machine.EOFUnchanged: 9, machine.EOFZero: 0, machine.EOFMinusOne: 0xffff} {
		ring := machine.Spec{CellBits: 16, TapeCells: 3, Bounds: machine.BoundsWrap, EOF: eof}
		m := run(t, ring, "", isa.Word{Move: -1, Op: isa.Set, K: 9}, isa.Word{Op: isa.In}, isa.Word{Move: 2, Op: isa.Halt})
		assert.Equal(t, []uint64{0, 0, want}, m.Tape)
		assert.Equal(t, 1, m.Head)
	}
}

func TestBackAndCounts(t *testing.T) {
	m := run(t, small, "",
		isa.Word{Move: 1, Op: isa.Set, K: 65, Test: isa.Open},
		isa.Word{Move: 1, Op: isa.Add, Test: isa.Loop, Ends: 1},
		isa.Word{Move: 9, Op: isa.Back},
		isa.Word{Op: isa.Out},
		isa.Word{Op: isa.Mul})
	assert.Equal(t, "A", string(m.Output))
	assert.Equal(t, model.Counts{Retired: 1, Mispredicts: 1, Cycles: 4}, m.CountsAt(1))
	assert.Equal(t, model.Counts{Retired: 6, Mispredicts: 1, Cycles: 1 + 4 + 4 + 4 + 12 + 1}, m.Counts())
}

func TestStepStopsAtTheEnd(t *testing.T) {
	m, err := model.New([]isa.Word{{Op: isa.Add, K: 1}, {Move: 1, Op: isa.Halt}}, small, nil)
	require.NoError(t, err)
	assert.Equal(t, []model.Status{model.Running, model.Halted, model.Halted}, []model.Status{m.Step(), m.Step(), m.Step()})
	assert.Equal(t, []int{1, 1}, []int{m.PC, m.Head})
}

var (
	open  = isa.Word{Op: isa.Add, Test: isa.Open}
	again = isa.Word{Op: isa.Add, Test: isa.Loop}
)

func TestTargets(t *testing.T) {
	targets, err := model.Targets([]isa.Word{open, again, open, open, {Op: isa.Add, Test: isa.Loop, Ends: 2}, {Op: isa.Move, Ends: 1}})
	require.NoError(t, err)
	assert.Equal(t, []int{6, 1, 5, 5, 4, 0}, targets)
}

func TestProgramsThatHardwareCannotRunAreRefused(t *testing.T) {
	ring := machine.Spec{CellBits: 8, TapeCells: 3, Bounds: machine.BoundsWrap, MulOnly: true}
	for want, word := range map[string]isa.Word{
		"word 0 opens a bracket that nothing ends":    open,
		"word 0 loops outside any bracket":            again,
		"word 0 ends 1 brackets, but 0 are open":      {Op: isa.Move, Ends: 1},
		"word 0: constant 256 does not fit 8 bits":    {Op: isa.Add, K: 256},
		"word 0: mul has no function 6":               {Op: isa.Mul, K: 6},
		"word 0: min takes no operand":                {Op: isa.Mul, K: isa.Min.With(1)},
		"word 0: this processor has no div":           {Op: isa.Mul, K: isa.Div.With(0)},
		"word 0: a move of -3 laps a ring of 3 cells": {Op: isa.Move, Move: -3},
	} {
		_, err := model.New([]isa.Word{word}, ring, nil)
		assert.EqualError(t, err, want)
	}
}
