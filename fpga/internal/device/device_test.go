package device

import (
	"fmt"
	"math"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testenv"
)

func TestRAMCounts(t *testing.T) {
	assert.Equal(t, []int{1, 2, 6, 8}, []int{ICE40.BlocksFor(8, 512), ICE40.BlocksFor(8, 513), ICE40.BlocksFor(11, 2048), ICE40.BlocksFor(8, 4096)})
	assert.Equal(t, []int{1, 15, 14}, []int{ECP5.BlocksFor(32, 512), ECP5.BlocksFor(8, 30000), ECP5.BlocksFor(14, 16384)})
	assert.Equal(t, []int{1, 2, 4}, []int{SPRAMsFor(8, 32768), SPRAMsFor(16, 16385), SPRAMsFor(64, 1)})
}

func named(t *testing.T, name string) Device {
	t.Helper()
	d, ok := Find(name)
	require.True(t, ok)
	return d
}

func TestICE40SettingsAgreeWithIcepll(t *testing.T) {
	icepll, d := testenv.Tool(t, "icepll"), named(t, "hx8k")
	for _, in := range []float64{12, 16, 25, 50, 100} {
		for want := 17.0; want < 200; want += 13.7 {
			c, found := d.ClockUpTo(in, want)
			require.True(t, found)
			output, err := exec.CommandContext(t.Context(), icepll, "-i", fmt.Sprint(in), "-o", fmt.Sprint(c.MHz)).Output()
			require.NoError(t, err)
			fields := regexp.MustCompile(`(DIV.|FILTER_RANGE): +(\d+)`).FindAllStringSubmatch(string(output), -1)
			require.Len(t, fields, 4)
			for _, field := range fields {
				assert.Regexp(t, fmt.Sprintf(`%s\(\d'd%s\)`, field[1], field[2]), ice40PLL(Target{Clock: c}))
			}
		}
	}
}

// The limits are the data sheets'. The dividers are read back from the Verilog.
func TestEveryPLLSettingIsWithinTheLimits(t *testing.T) {
	check := func(name string, least, most float64, rates func(in float64, field func(string) float64) (detector, vco, out float64), leastDetector float64) {
		d := named(t, name)
		for _, in := range []float64{8, 10, 12, 25, 27, 50, 100} {
			for _, c := range d.clocks(in)[1:] {
				verilog := d.Family.PLL(Target{Device: d, Clock: c})
				detector, vco, out := rates(in, func(name string) (n float64) {
					_, rest, _ := strings.Cut(verilog, "."+name+"(")
					_, err := fmt.Sscanf(rest, "%f", &n)
					require.NoError(t, err)
					require.LessOrEqual(t, n, 128.0)
					return n
				})
				require.True(t, detector >= leastDetector && within(vco, least-1e-9, most+1e-9) && math.Abs(out-c.MHz) < 1e-9, "%s: %+v", name, c)
			}
		}
	}
	check("25k", 400, 800, func(in float64, field func(string) float64) (detector, vco, out float64) {
		detector = in / field("CLKI_DIV")
		vco = detector * field("CLKFB_DIV") * field("CLKOP_DIV")
		return detector, vco, vco / field("CLKOS_DIV")
	}, 10)
	gowin := func(in float64, field func(string) float64) (detector, vco, out float64) {
		detector = in / (field("IDIV_SEL") + 1)
		out = detector * (field("FBDIV_SEL") + 1)
		return detector, out * field("ODIV_SEL"), out
	}
	check("gw1nr-9c", 400, 1200, gowin, 3)
	check("gw2ar-18c", 500, 1250, gowin, 3)
}

func TestTheECP5HasFineSteps(t *testing.T) {
	d := named(t, "25k")
	c, _ := d.ClockUpTo(25, 90)
	assert.Equal(t, Clock{25, 90, 1, 18, 5}, c)
	for want := 80.0; want <= 130; want += 0.25 {
		c, _ := d.ClockUpTo(25, want)
		assert.InEpsilon(t, want, c.MHz, 0.018)
	}
}

func TestAPrintedClockSelectsItself(t *testing.T) {
	for name, in := range map[string]float64{"hx8k": 12, "25k": 25, "gw2ar-18c": 27} {
		d := named(t, name)
		for _, c := range d.clocks(in) {
			got, _ := d.ClockUpTo(in, math.Round(c.MHz*100)/100)
			require.Equal(t, c, got)
		}
	}
	c, _ := named(t, "hx8k").ClockUpTo(12, 16)
	assert.False(t, c.UsesPLL(), "the PLL's slowest from 12 MHz is 16.875")
}
