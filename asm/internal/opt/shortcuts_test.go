package opt

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/asm/internal/ir"
	"bfcpu/internal/testing/bfgen"
)

// asm/spellings_test.go has many more loops, and judges them by what they compute.
func TestShortcuts(t *testing.T) {
	checkExamples(t, "shortcuts", []example{
		{"a race", "[->-[>]<<]",
			"[@0 add@0:-1 copy@0:0 add@0:1 add@1:-1 min@1 add@1:1 ifeq@2:0 mac@0:-1 mac@1:-1 add@0:-1 add@1:-1 [@1 ]@2 ]@0"},
		{"a race, then a drain", "[>[-[->+<]]>[-<+>]<<-]",
			"[@0 add@0:-1 copy@0:0 add@0:1 min@1 ifeq@2:0 mac@0:-1 mac@1:-1 add@0:-1 copy@0:0 add@0:1 ifeq@1:0 ifeq@2:0 mac@0:-1 [@1 add@1:-1 take@1:0 mac@2:1 end@1 take@2:0 put@1:1 add@0:-1 ]@0"},
		{"a division", "[->>+<-[>>>]>[[<+>-]>+>>]<<<<<]",
			"[@0 copy@1:0 ifeq@2:0 ifeq@4:0 ifeq@5:0 add@0:-1 div@0 add@0:1 mac@3:1 add@0:-1 copy@0:0 add@0:1 add@1:-1 min@1 add@1:1 ifeq@4:0 ifeq@5:0 mac@0:-1 mac@2:1 mac@1:-1 add@0:-1 add@2:1 add@1:-1 [@1 ]@4 [@5 take@5:0 mac@4:1 add@6:1 ]@8 ]@3 halt@3"},
		{"a loop that prints", "[->-[>.]<<]", "[@0 add@0:-1 add@1:-1 [@1 out@2 ]@2 ]@0"},
		{"a scan of any length", "[>[>]<-[<]>-]", "[@0 [@1 ]@2 add@1:-1 [@1 ]@0 add@1:-1 ]@1 halt@1"},
	})
}

func TestKnownDivisionsLoseTheirLoops(t *testing.T) {
	checkExamples(t, "merge again", []example{
		{"by ten", ">[-]++++++++++>[-]>>[-]>[-]<<<<<[->>+<-[>>>]>[[<+>-]>+>>]<<<<<]",
			"set@1:10 set@2:0 set@4:0 set@5:0 [@0 copy@1:0 div@0 mac@3:1 take@0:0 put@2:1 mac@1:-1 end@0"},
	})
}

func TestRandomProgramsNeedEveryFunction(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(1, 5)), map[ir.Op]int{}
	for range 500 {
		c := bfgen.New(r)
		p := ir.Fold(c.Code, c.Spec)
		require.NoError(t, Optimise(p))
		for _, s := range p.Steps {
			seen[s.Op]++
		}

		c.Spec.MulOnly = true
		p = ir.Fold(c.Code, c.Spec)
		require.NoError(t, Optimise(p))
		assert.False(t, slices.ContainsFunc(p.Steps, func(s ir.Step) bool { return s.Op.Revises() && s.Op != ir.Mul }), c)
	}
	for op := ir.Min; op <= ir.Div; op++ {
		assert.Greater(t, seen[op], 1, op.Function())
	}
}

func TestShortcutsLeaveALongProgramAboutAsLong(t *testing.T) {
	p := fold(strings.Repeat(",>,<[->>+<-[>>>]>[[<+>-]>+>>]<<<<<]", 400))
	before := len(p.Steps)
	addShortcuts(p)
	assert.InDelta(t, 1.06, float64(len(p.Steps))/float64(before), 0.01)
}
