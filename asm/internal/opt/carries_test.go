package opt

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCarries(t *testing.T) {
	checkExamples(t, "carries", []example{
		{"nothing to check", ">[-]<[->>[>]>+<<[<]<]",
			"set@1:0 [@0 take@0:1 add@0:-1 [@2 ]@3 mac@4:1 [@2 ]@1 end@0"},
		{"a step of three", ">[-]<[>>[>]>+++<<[<]<---]",
			"set@1:0 [@0 take@0:3 [@2 ]@3 mac@4:1 [@2 ]@1 add@0:-3 end@0"},
		{"the stop is unknown", "[->>[>]>+<<[<]<]",
			"[@0 add@0:-1 add@2:0 copy@0:0 ifeq@1:0 [@2 ]@3 add@4:1 mac@4:1 [@2 ]@1 mac@0:-1 ]@0"},
		{"the stop may be outside the tape", "[->[>>]>+<<<[<<]>]",
			"[@0 add@0:-1 [@1 ]@3 add@4:1 [@1 ]@-1 [@0 take@0:1 add@0:-1 [@1 ]@3 mac@4:1 [@1 ]@-1 end@0 end@0"},
		{"an empty trail would make the counter a target", "<[-]>[>[>>]<+<[<<]>-]",
			"set@-1:0 [@0 add@1:0 copy@1:0 [@1 add@0:-1 copy@0:1 end@1 [@1 ]@3 add@2:1 mac@2:1 [@1 ]@-1 add@0:-1 mac@0:-1 ]@0"},
		{"a long trail would reach the target", "<[-]>[>[>>]<<<<<<+>>>>[<<]>-]",
			"set@-1:0 [@0 add@0:-1 copy@0:1 [@1 ]@3 ifeq@-3:0 add@-3:1 add@-2:-1 mac@-2:-1 [@-2 put@3:1 end@-2 mac@-2:1 add@-2:1 take@3:0 mac@-3:1 [@1 ]@-1 add@0:-1 mac@0:-1 ]@0"},
		{"two legs", ">[-]<[->>[>]>>[>>]>+<<<[<<]<[<]<]",
			"set@1:0 [@0 take@0:1 add@0:-1 [@2 ]@3 [@5 ]@7 mac@8:1 [@5 ]@3 [@2 ]@1 end@0"},
		{"a scan of one length", ">[-]<[->>[>]>>>>>+<[<<]<[<]<]",
			"set@1:0 [@0 add@0:-1 copy@0:0 [@2 ]@3 add@8:1 [@7 [@5 put@3:1 end@3 end@3 take@3:0 mac@8:1 [@2 ]@1 mac@0:-1 ]@0"},
		{"the way back skips two marks", ">[-]<[->>[>]>+<<<<[<]<]",
			"set@1:0 [@0 add@0:-1 copy@0:0 [@2 [@3 [@4 ]@5 put@5:1 end@5 end@5 take@5:0 add@6:1 mac@6:1 [@2 ]@1 mac@0:-1 ]@0"},
		{"laying a trail", "<<[-]>>[[>>]+[<<]>>-]",
			"set@-2:0 [@0 take@0:1 [@0 ]@2 put@2:1 add@2:-1 [@2 take@2:1 [@4 ]@6 put@6:1 add@6:-1 ]@6 set@6:1 [@6 ]@4 add@6:-1 end@6 halt@6"},
		{"a store is the same in every trip", ">[-]<[->>[>]>+>[-]+<<<[<]<]",
			"set@1:0 [@0 take@0:1 add@0:-1 [@2 ]@3 mac@4:1 set@5:1 [@2 ]@1 end@0"},
		{"a store that may meet a sum", ">[-]<[->>>>>>+<<<[>>]>[-]<<<[<<]<]",
			"set@1:0 [@0 add@0:-1 add@6:1 [@3 ]@5 set@6:0 [@3 ]@1 ]@0"},
		{"laying a trail and clearing the cells beside it", "<<[-]>>[[>>]+>[-]<[<<]>>-]",
			"set@-2:0 [@0 take@0:1 [@0 ]@2 put@2:1 add@2:-1 [@2 set@3:0 take@2:1 [@4 ]@6 put@6:1 add@6:-1 ]@6 set@7:0 set@6:1 [@6 ]@4 add@6:-1 end@6 halt@6"},
		{"a stop lies behind the end of the leg before", ">[-]<[->>>>[>>>]>>[>>>]>+<<<<[<<<]<<[<<<]<]",
			"set@1:0 [@0 add@0:-1 copy@0:0 [@4 ]@7 ifeq@6:0 [@9 ]@12 add@13:1 mac@13:1 [@9 ]@6 [@4 ]@1 mac@0:-1 ]@0"},
		{"laying a trail beyond another", ">[-]<[->>[>]>>>[>>]+[<<]<<[<]<]",
			"set@1:0 [@0 add@0:-1 copy@0:0 [@2 ]@3 add@6:0 ifeq@4:0 [@6 ]@8 put@8:1 [@8 take@8:1 [@10 ]@12 put@12:1 add@12:-1 ]@12 set@12:1 [@12 ]@10 [@8 ]@7 setif@6:0 ]@6 halt@6"},
		{"the last trip finds no mark in the counter", "<[-]>[-[>]>+<<[<]>]", "set@-1:0 [@0 add@0:-1 [@0 ]@1 add@2:1 [@0 ]@-1 ]@0"},
		{"a trail that shrinks", ">[-]<[->>[>]<-<[<]<]", "set@1:0 [@0 add@0:-1 [@2 ]@3 add@2:-1 [@1 ]@0 ]@-1 halt@-1"},
	})
}

func TestCarriesKeepTheirMeaning(t *testing.T) {
	for c := range carryingTrials(0, *programs/2) {
		require.NoError(t, c.judge(passes))
	}
}
