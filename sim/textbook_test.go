package sim_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testchip"
	"bfcpu/machine"
	"bfcpu/sim"
)

// byHand runs plain Brainfuck as a student would on paper, with no pipeline and a predictor
// for each bracket, and counts the mispredicts.
func byHand(code string, guess machine.Guess) (mispredicts uint64) {
	partner, opens := map[int]int{}, []int{}
	for at, command := range code {
		if command == '[' {
			opens = append(opens, at)
		} else if last := len(opens) - 1; command == ']' {
			partner[at], partner[opens[last]], opens = opens[last], at, opens[:last]
		}
	}
	var tape [64]byte
	lastZero, counter := map[int]bool{}, map[int]int{} // A counter runs from -1 to 2, and predicts zero above 0.
	for at, head := 0, 0; at < len(code); at++ {
		switch command := code[at]; command {
		case '+', '-':
			tape[head] += ',' - command
		case '<', '>':
			head += int(command) - '='
		default:
			zero := tape[head] == 0
			if zero != map[machine.Guess]bool{
				machine.GuessNotTaken: command == ']', machine.GuessLast: lastZero[at], machine.GuessCounters: counter[at] > 0,
			}[guess] {
				mispredicts++
			}
			if lastZero[at] = zero; zero {
				counter[at] = min(counter[at]+1, 2)
			} else {
				counter[at] = max(counter[at]-1, -1)
			}
			if zero == (command == '[') {
				at = partner[at]
			}
		}
	}
	return mispredicts
}

// Short loops are the hard case, since several rounds of one branch are in the pipeline at once.
func TestPredictorsCountAsByHand(t *testing.T) {
	nested := func(inner int, body string) string {
		return strings.Repeat("+", 20) + "[>" + strings.Repeat("+", inner) + "[" + body + "]<-]"
	}
	require.EqualValues(t, 21, byHand(nested(3, ">++<-"), machine.GuessCounters))
	programs := []string{"+++++++[>+>+<[->>+<<]>[->+[-]<]<<-]", "+++++[>[-]+>[-]>[>+<-]<<[>>++<<-]<-]", "++++++[>>[>]+[<]<-]"}
	for inner := range 6 {
		programs = append(programs, nested(inner, "-"), nested(inner, ">++<-"), nested(inner, ">++[-]<-"))
		programs = append(programs, nested(inner, ">[-]>[-]<<-")) // At -O1, three branches in a row.
	}
	for _, guess := range []machine.Guess{machine.GuessNonzero, machine.GuessNotTaken, machine.GuessLast, machine.GuessCounters} {
		for i, code := range programs {
			for level := range 2 {
				spec := machine.Spec{CellBits: 8, TapeCells: 64, Guess: guess, Forwarding: machine.Forwarding((i + level) % 2)}
				chip, about := testchip.Compile(t, code, spec, level), fmt.Sprintf("%s at -O%d on %+v", code, level, spec)
				board, err := sim.New(chip.Config, sim.Options{Evaluator: true, Measure: true})
				require.NoError(t, err)
				_, err = board.Run(t.Context(), sim.Host{})
				require.NoError(t, err)
				require.Equal(t, byHand(code, guess), board.Measures().Mispredicts, about)
				board.Close()
			}
		}
	}
}
