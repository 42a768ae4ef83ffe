package opt

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/machine"
)

// Each of these breaks a pass that leaves out one condition, in a way that
// random programs seldom find.
var corners = map[string]string{
	"the zero behind a walk is overwritten":    ">,[>]<[-]+[<]",
	"a round trip repeats from another cell":   ">+[[>]<[<]>>[-]>,]",
	"a round trip repeats from two loops out":  ">,[[[>]<[<]>.-]>,]",
	"only one path has a zero behind it":       "[-]>,>[-]+<[<+.>>-<[-]]>[>>]<<[<<]",
	"the path that bypasses an else":           ",>,>[-]+<[<[-]>[-]>[-]<]>,<,>,<[[-]>[-]>[-]+<<]>[.,]>[.[-]]",
	"a wipe moves the tape under the names":    ">>,[!],[->>>+<<<]",
	"a wipe moves the head within a loop":      ">>>+<,[<<+->>.!,]",
	"an inner loop moves the head":             ">>>+<<<,[>>>+-<<<.>+<[>]<,]",
	"a skipped scan leaves the head behind":    ">>,>,[<<<+->>>[-]>[>]<<]",
	"a store that vouches for its cell":        ",>,<<[->>>>+<<<<]>>[[-]>>>>>+<<<<<]<[-<->].>>>[-<<<<+>>>>]<<<<[->>>>>+>+<<<<<<]>>>>>>[-<->]",
	"a store is dead only after recombining":   ",>,<<[->>>+<<<]>[-<->].>>[-<<<+>>>]<<<[->>>>+>+<<<<<]>>>>>[-<->]",
	"a guarded copy ends on any value":         ",>,>,>,<<<[->+++++++++++>+++++++++++>+++++++++++>+<<<<]>>>>[-<<<<+>>>>]<<<<[.-]",
	"a zero behind a leg ends an earlier scan": ">>>>,<,<,<,>>>[<[<]<<[<<]>+<>>[>>]>-]",
	"a trail clears a target as it grows":      ">>,+[>>>>>+<<<<<[>>]+>[-]<[<<]>>-]",
	"a trail grows and gets a hole":            ">>>>,>>,<<<<<<,+[->>>>[>>]+<<[-]>>[<<]<<]",
	"a division runs off the tape":             ",>,>,<<[->>+<-[>>>]>[[<+>-]>+>>]<<<<<]",
	"a division by a known three":              ",>+++<[->-[>+>>]>[+[-<+>]>+>>]<<<<<]",
	"a race is guarded by a far cell":          ",>,>,<<[->[-[->>+<<]]>>[-<<+>>]<<<]",
	"a carry falls off the tape":               ",>,<[->+<[->+<[->+<[->+<[->---->+<<[->+<]]]]]]",
	"a zero is behind only the last level":     strings.Repeat("-", 8) + ">," + strings.Repeat("[-<+>", 8) + "[>]" + strings.Repeat("]", 8),
	"the way back works beyond the tape":       ">>>,>>>,<<<[>+>>]<<<[>>>>>+<<<<<<<<]",
	"a forgotten cell is not blank":            strings.Repeat("+>", 40) + strings.Repeat("<", 40) + "[.-]",
	"a product is zero and its factor is not":  ",+>>,<<[>[->+>+<<]>[-<+>]<<-]",
	"a product with a factor of zero":          ",[>[-]>[-<+>]<[->+>+<<]>[-<+>]<<-]",
	"a factor turns out to be zero":            ",>>,<<[>>>[-]<[->+<<+>]>[-<+>]<[-]<[->+>>+<<<]>>>[-<<<+>>>]<<<<-]",
	"a conditional access in a counted loop":   ",>,<[>[->+-<]<-]",
	"a conditional access in later rounds":     ",[>[->>+-<<]+<-]",
	"a touch in a loop that needs a branch":    ",>,<[>>[-]>[-]<<[->+>+<<]>>[-<<+>>]>+-<<<<-]",
	"a touch among groups that are recombined": ",>[-]<[->+>+-<<]>[-<+>]",
	"a sure touch before a conditional one":    ",>[-]>+-<<[->+>+<<]>[-<+>]",
	"a touch that depends on a sum":            ",>[-]<+[->+>+-<<]>[-<+>]",
	"a touch that depends on two cells":        ",>,>[-]<<[->>+>+-<<<]>[->+>+-<<]>[-<<+>>]",
	"a cell is dead on one path only":          ",>+<[.>[-]<[-]]" + strings.Repeat(">", 33) + "[-]+",
	"a sum of more cells than a form holds":    "," + strings.Repeat(">,+", 6) + "<<<<<<[" + sumOfSix() + "-]",
	"a flag chooses between two constants":     ",[[-]>+<]>>+++<[[-]>[-]++++<]",
	"a loop inside a branch is never entered":  ",[>[-][->+<]<[-]]",
	"a wipe between a walk and a scan":         ">,[>,]>!<<[<]",
	"a walk clears its trail":                  ">,>,>,<<[[-]>]<[<]",
	"a scan starts behind the zero":            ">+[>,]<<<[<]",
	"a scan has a stride of its own":           ">>,[>,]<[<<<]",
	"another loop follows a round trip":        ">,[[>,]<[<]>[.>]>,]",
	"a range grows in a loop":                  ",[[-]>+<],[>+<,]>--[.[-]]",
}

// sumOfSix adds each of the six cells on the right to the seventh, through the eighth.
func sumOfSix() string {
	var code strings.Builder
	for cell := 1; cell <= 6; cell++ {
		r := strings.NewReplacer("R", strings.Repeat(">", 7-cell), "L", strings.Repeat("<", 7-cell))
		code.WriteString(r.Replace(">[-R+>+<L]R>[-<L+R>]<L"))
	}
	return code.String() + "<<<<<<"
}

func TestCornersOnEveryShortTapeAndInput(t *testing.T) {
	for c := range cornerTrials {
		require.NoError(t, c.judge(passes))
	}
}

func cornerTrials(yield func(trial) bool) {
	inputs := everyInput(3, 0, 1, 2, 128)
	for i := range inputs {
		inputs[i] = append(inputs[i], 1)
	}
	for _, name := range slices.Sorted(maps.Keys(corners)) {
		for _, cells := range []int{1, 2, 3, 4, 5, 9, 50, 200} {
			for start := range min(cells, 2) {
				spec := machine.Spec{CellBits: 8, TapeCells: cells, StartCell: start, EOF: machine.EOFZero}
				if !yield(trial{[]byte(corners[name]), spec, inputs}) {
					return
				}
			}
		}
	}
}
