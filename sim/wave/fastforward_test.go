package wave_test

import (
	"bytes"
	"errors"
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/machine"
	"bfcpu/sim/wave"
)

func TestALateWindowIsTheSameWithFastForward(t *testing.T) {
	const (
		everyLane = "++++++++[>++++++++[>++++++++[>-[>+>+>+>+>+>+>+>+<<<<<<<<-]<-]<-]<-]\n+.<+"
		// Cell 6 is read only at the start, so its lane keeps that value to the end.
		idleLane = ">>>>>>+[-]+++[<<<<<<]-[>++++++++[>-[-]<-]<-]\n+.<+"
	)
	for _, c := range []struct {
		cpu           machine.CPU
		code, trigger string
		skips, reruns bool
	}{
		{machine.CPUScalar, everyLane, "cycle:1400000", true, false},
		{machine.CPUScalar, everyLane, "line:2", false, false},
		{machine.CPUWide, everyLane, "output:1", true, false},
		{machine.CPUWide, everyLane, "fault", true, false},
		{machine.CPUWide, idleLane, "output:1", false, true},
	} {
		trigger, err := wave.ParseTrigger(c.trigger)
		require.NoError(t, err)
		var dumps [2]bytes.Buffer
		var outcomes [2]outcome
		reran := false
		opt := wave.Options{Window: wave.Window{Trigger: trigger, Before: 40, After: 40}, Dump: "late.vcd"}
		opt.Rerunning = func() error { reran = true; return nil }
		for i := range dumps {
			opt.Create = func(name string) io.Writer {
				return map[bool]io.Writer{true: &dumps[i], false: io.Discard}[name == opt.Dump]
			}
			outcomes[i] = job{code: c.code, cpu: c.cpu, fastForward: i == 1}.record(t, opt)
			require.NoError(t, errors.Join(outcomes[i].err, outcomes[i].runErr))
		}
		require.Equal(t, []bool{c.skips, c.reruns}, []bool{outcomes[1].skipped > 0, reran}, "%+v: %+v", c, outcomes[1])
		outcomes[1].skipped = 0
		require.Equal(t, outcomes[0], outcomes[1])
		require.NotEmpty(t, dumps[0].String())
		require.Equal(t, dumps[0].String(), dumps[1].String(), "%+v", c)
	}
}
