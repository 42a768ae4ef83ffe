package fpga

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testenv"
	"bfcpu/rtl"
	"bfcpu/sim/simtest"
)

func verilogOf(t testing.TB, m *Machine) string {
	t.Helper()
	var b strings.Builder
	require.NoError(t, m.WriteVerilog(&b))
	return b.String()
}

func TestResetOutlastsTheClockAndTheButton(t *testing.T) {
	simtest.Compact(t, func(m *rtl.Module) { resetTimer(m, 2, 8, true) }, `
		rst      --__________________________________-________
		pressed  __________-___-______________________________
		holding  -------______-------------_____________---___`)
}

func TestPowerOnResetOutlastsTheBlockRAMsSleep(t *testing.T) {
	for _, b := range Boards() {
		m := fit(t, b, ofLength(10, specOf(8, 16)), Timing{})
		bench := simtest.New(t, m.describe)
		if b.file.Pins.Button.Low {
			bench.Set("button", 1)
		}
		microseconds := float64(bench.StepUntil("reset.holding", 0, 1<<14)) / m.ClockMHz()
		assert.GreaterOrEqual(t, microseconds, 15.0, b.Name)
	}
}

// The iCEBreaker has a button and LEDs of both polarities.
func TestLEDsFollowTheProgramAndTheButtonRestartsIt(t *testing.T) {
	for program, want := range map[string]string{"+": "halted", "<+": "fault", ",": "waiting", "+[]": "running"} {
		slow := edited(t, "icebreaker", "oscillator_mhz = 12", "oscillator_mhz = 1") // The button's wait is long.
		m := fit(t, slow, assembled(t, []byte(program), specOf(8, 16)), Timing{ClockMHz: 1, Baud: 9600})
		bench := simtest.New(t, m.describe)
		lit := func() (names []string) {
			for name, level := range map[string]uint64{"running": 1, "waiting": 1, "halted": 0, "fault": 0} {
				if bench.Get("led_"+name) == level {
					names = append(names, name)
				}
			}
			return names
		}
		bench.Set("uart_rx", 1)
		bench.Set("button", 1)
		assert.Empty(t, lit(), program)
		bench.Step(1000)
		assert.Equal(t, []string{want}, lit(), program)

		bench.Set("button", 0)
		bench.Step(10)
		bench.Set("button", 1)
		bench.Step(m.cycles(bounceTime))
		assert.Empty(t, lit(), program)
		bench.Step(m.cycles(bounceTime))
		assert.Equal(t, []string{want}, lit(), program)
	}
}

func TestPinsAreHeldHigh(t *testing.T) {
	m := fit(t, board(t, "ulx3s-25f"), ofLength(10, specOf(8, 16)), Timing{})
	bench := simtest.New(t, m.describe)
	assert.Equal(t, []uint64{1, 1}, []uint64{bench.Get("high_1"), bench.Get("uart_tx")})
	assert.Contains(t, string(m.constraints()), `"high_0" SITE "L2";`+"\n"+`IOBUF PORT "high_0" IO_TYPE=LVCMOS33 PULLMODE=UP;`)
	assert.Contains(t, verilogOf(t, m), "  input  wire high_0,\n  output wire high_1\n", "the ESP32 may drive L2")
	assert.Contains(t, string(m.constraints()), `IOBUF PORT "button" IO_TYPE=LVCMOS33 PULLMODE=DOWN;`)
}

func TestBoardDesignPassesLint(t *testing.T) {
	verilator, dir := testenv.Tool(t, "verilator"), t.TempDir()
	bare := edited(t, "hx8k", "\nrunning", "\n#", "\nwaiting", "\n#", "\nhalted", "\n#", "\nfault", "\n#", "\ncts", "\n#")
	for _, b := range []*Board{board(t, "icebreaker"), board(t, "ulx3s-25f"), bare} {
		// At the oscillator's own rate there is no PLL, for which Verilator has no model.
		m := fit(t, b, assembled(t, example(t, "rot13.b"), specOf(8, 1024)), Timing{ClockMHz: b.file.OscillatorMHz})
		writeText(t, verilogOf(t, m), dir, verilogFile)
		cmd := exec.CommandContext(t.Context(), verilator, "--lint-only", "-Wall", verilogFile)
		cmd.Dir = dir
		output, err := cmd.CombinedOutput()
		require.NoError(t, err, "%s: %s", b.Name, output)
	}
}

func TestATitleStaysAComment(t *testing.T) {
	const title = `title = "x */\nset_io y 1; \u001b[2J ` + "`include" + ` \\"` + "\n#"
	for _, name := range []string{"hx8k", "ulx3s-25f", "tangnano9k"} {
		plain := fit(t, board(t, name), ofLength(10, specOf(8, 16)), Timing{})
		odd := fit(t, edited(t, name, "title", title), plain.Config, Timing{})
		odd.baud = plain.baud
		for _, texts := range [][2]string{{verilogOf(t, plain), verilogOf(t, odd)}, {string(plain.constraints()), string(odd.constraints())}} {
			want := strings.Replace(texts[0], plain.Board.Title(), "x _/_nset_io y 1_ _x1b[2J _include _", 1)
			assert.Equal(t, want, texts[1])
		}
	}
}

// Only the UP5K's current driver may light an LED that has no resistor.
func TestTheUPduinoLeavesItsLEDAlone(t *testing.T) {
	var sites []string
	for _, p := range board(t, "upduino3").ports() {
		sites = append(sites, p.Site)
	}
	assert.Equal(t, []string{"20", "15", "14", "16"}, sites)
}
