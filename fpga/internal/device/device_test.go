package device

import (
	"fmt"
	"math"
	"os/exec"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/internal/testenv"
)

func TestRAMCounts(t *testing.T) {
	assert.Equal(t, []int{1, 2, 6, 8}, []int{ICE40.BlocksFor(8, 512), ICE40.BlocksFor(8, 513), ICE40.BlocksFor(11, 2048), ICE40.BlocksFor(8, 4096)})
	assert.Equal(t, []int{1, 15, 14}, []int{ECP5.BlocksFor(32, 512), ECP5.BlocksFor(8, 30000), ECP5.BlocksFor(14, 16384)})
	assert.Equal(t, []int{1, 2, 4}, []int{SPRAMsFor(8, 32768), SPRAMsFor(16, 16385), SPRAMsFor(64, 1)})
}

func TestICE40SettingsAgreeWithIcepll(t *testing.T) {
	icepll := testenv.Tool(t, "icepll")
	for _, in := range []float64{12, 16, 25, 50, 100} {
		for want := 17.0; want < 200; want += 13.7 {
			c, found := ICE40.ClockUpTo(in, want)
			require.True(t, found)
			output, err := exec.CommandContext(t.Context(), icepll, "-i", fmt.Sprint(in), "-o", fmt.Sprint(c.MHz)).Output()
			require.NoError(t, err)
			divr, divf, divq, filter := c.ICE40Fields()
			assert.Regexp(t, fmt.Sprintf(`(?s)DIVR: +%d .*DIVF: +%d .*DIVQ: +%d .*FILTER_RANGE: %d `, divr, divf, divq, filter), string(output))
		}
	}
}

func TestECP5SettingsStayInRange(t *testing.T) {
	for _, in := range []float64{12, 25, 100} {
		for _, c := range ecp5Settings(in) {
			require.True(t, within(c.MHz*float64(c.Output), 400, 800) && within(float64(c.Output), 1, 128), "%+v", c)
		}
	}
	c, _ := ECP5.ClockUpTo(25, 100)
	assert.Equal(t, Clock{25, 100, 1, 4, 6}, c)
}

func TestAPrintedClockSelectsItself(t *testing.T) {
	for family, in := range map[Family]float64{ICE40: 12, ECP5: 25} {
		for _, c := range family.clocks(in) {
			got, _ := family.ClockUpTo(in, math.Round(c.MHz*100)/100)
			require.InDelta(t, c.MHz, got.MHz, 1e-9)
		}
	}
	c, _ := ICE40.ClockUpTo(12, 16)
	assert.False(t, c.UsesPLL(), "the PLL's slowest from 12 MHz is 16.875")
}
