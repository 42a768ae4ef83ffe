package ref

import (
	"bytes"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/machine"
)

func randomProgram(r *rand.Rand) string {
	pieces := []string{"+", "+", "-", "-", ">", ">", "<", "<", "[", "]", "]", ".", ",", "[-]", "+++", strings.Repeat(">", 70), "!"}
	text, depth := "!", 0
	for range r.IntN(60) {
		piece := pieces[r.IntN(len(pieces))]
		if piece == "]" && depth == 0 {
			continue
		}
		depth += strings.Count(piece, "[") - strings.Count(piece, "]")
		text += piece
	}
	return text + strings.Repeat("]", depth)
}

func TestFastLoopEqualsPlainSteps(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	endings := map[Status]int{}
	for range 3000 {
		cfg := Config{Spec: machine.Spec{
			CellBits: 8 << r.IntN(4), TapeCells: 1 + r.IntN(300), EOF: machine.EOF(r.IntN(3)), Bounds: machine.Bounds(r.IntN(2)),
		}}
		cfg.StartCell = r.IntN(cfg.TapeCells)
		cfg.GrowLeft = cfg.Bounds == machine.BoundsFault && r.IntN(4) == 0
		text := randomProgram(r)
		var fastOut, plainOut bytes.Buffer
		fast := load(t, text, cfg, strings.NewReader("\x03\xff"), &fastOut)
		plain := load(t, text, cfg, strings.NewReader("\x03\xff"), &plainOut)
		plain.steps = nil

		// Stopping at odd counts makes the fast machine resume in the middle of steps.
		for limit := uint64(1); limit < 5000; limit += 1 + r.Uint64N(2*limit) {
			want, err := plain.Run(t.Context(), limit)
			require.NoError(t, err)
			got, err := fast.Run(t.Context(), limit)
			require.NoError(t, err)
			require.Equal(t, want, got, "%s on %+v", text, cfg)
		}
		require.Equal(t, plainOut.String(), fastOut.String(), "%s on %+v", text, cfg)
		require.Equal(t, maps.Collect(plain.Cells()), maps.Collect(fast.Cells()), "%s on %+v", text, cfg)
		endings[plain.State().Status]++
	}
	for _, status := range []Status{Halted, Fault, Limit} {
		require.Greater(t, endings[status], 100, "too few programs end in %s", status)
	}
}
