package lab

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/sim"
	"bfcpu/sim/profile"
)

func TestThePageAgreesWithTheProfile(t *testing.T) {
	for _, machine := range [][3]string{{"scalar", "counters", ""}, {"scalar", "last", "off"}, {"wide", "", ""}} {
		w := workOf("++++++[>+++[>++<-]<-]>>.", 1)
		w.Machine.CPU, w.Machine.Guess, w.Machine.Forwarding = machine[0], machine[1], machine[2]
		l := loaded(t, w)
		f := complete(t, l, request{Until: "break", View: view{Heat: true}})
		require.Equal(t, "halted", f.Stop)

		board, err := sim.New(l.run.Config, sim.Options{Instrument: profile.Instrument(l.run.Program)})
		require.NoError(t, err)
		defer board.Close()
		_, err = board.Run(t.Context(), sim.Host{})
		require.NoError(t, err)
		var report strings.Builder
		require.NoError(t, profile.Read(board, l.run.Program).WriteText(&report, profile.Report{}))
		text := regexp.MustCompile(` +`).ReplaceAllString(report.String(), " ")

		require.Len(t, f.Uses, 5)
		for _, u := range f.Uses {
			require.Contains(t, text, fmt.Sprintf("\n %s %d %s %s\n", u.Name, u.Cycles, u.Share, u.Meaning))
		}
		require.Len(t, f.Measures.Figures, 6)
		for _, m := range f.Measures.Figures {
			require.Contains(t, text, fmt.Sprintf("\n %s %s %s\n", m.Name, m.Value, m.Meaning))
		}
		compared, err := measure(measureRequest{Work: w}, func(any) {})
		require.NoError(t, err)
		for _, line := range []string{"CPI " + compared.CPI, fmt.Sprint("mispredicts ", compared.Mispredicts), fmt.Sprint("stall ", compared.StallCycles)} {
			require.Contains(t, text, "\n "+line+" ")
		}
		require.GreaterOrEqual(t, len(f.Measures.Branches), 4)
		for _, b := range f.Measures.Branches {
			require.Contains(t, text, fmt.Sprintf("\n %d %d %s %d ", b.Runs, b.Mispredicts, b.Accuracy, b.PC))
		}
	}
}

func TestThePageShortensABoardsTapeAsTheCommandDoes(t *testing.T) {
	w := workOf("+[>+]", 2)
	w.Machine.CPU, w.Machine.Tape, w.Machine.Bounds = "wide", 30000, "wrap"
	place, err := fit(fitRequest{Work: w, Board: "icebreaker"})
	require.NoError(t, err)
	require.Empty(t, place.Refusal)
	require.Positive(t, place.MHz)
}
