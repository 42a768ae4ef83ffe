package fpga

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func fakeBuild(t *testing.T, b *Board) (dir, orders string) {
	t.Helper()
	dir, orders = t.TempDir(), fakeTools(t, "200")
	_, err := fit(t, b, ofLength(10, specOf(8, 1024)), Timing{}).Build(t.Context(), dir, BuildOptions{})
	require.NoError(t, err)
	return dir, orders
}

func TestFlashCommands(t *testing.T) {
	for _, c := range []struct{ board, target, extra, want string }{
		{"icestick", "", "", "-b ice40_generic -f --verify DIR/bfcpu.bin"},
		{"hx8k", "sram", "", "-b ice40_generic -m DIR/bfcpu.bin"},
		{"upduino3", "", "", "-b ice40_generic -c ft232 -f --verify DIR/bfcpu.bin"},
		{"icesugar-pro", "", "", "-c cmsisdap --vid=0x1d50 --pid=0x602b -m DIR/bfcpu.bit"},
		{"icesugar", "", "-b ice40_generic", "-f --verify -b ice40_generic DIR/bfcpu.bin"},
		{"icepi-zero", "", "", "-b ulx3s -m DIR/bfcpu.bit"},
		{"tangnano9k", "flash", "", "-b tangnano9k -f --verify DIR/bfcpu.fs"},
		{"icestick", "", "--busdev-num 001:010 -o 0x010", "-b ice40_generic -f --verify --busdev-num 1:10 -o 0x010 DIR/bfcpu.bin"},
		{"icestick", "", "--busdev-num=008:100", "-b ice40_generic -f --verify --busdev-num=8:100 DIR/bfcpu.bin"},
		{"ulx3s-85f", "", "", "-b ulx3s -m DIR/bfcpu.bit"},
		{"ulx3s-12f", "flash", "--verify", "-b ulx3s -f --verify DIR/bfcpu.bit"},
	} {
		dir, orders := fakeBuild(t, board(t, c.board))
		plan, err := PrepareFlash(dir, c.target, strings.Fields(c.extra))
		require.NoError(t, err)
		require.NoError(t, plan.Run(t.Context(), &strings.Builder{}))
		assert.Contains(t, readText(t, orders, "calls"), "\nopenFPGALoader "+strings.Replace(c.want, "DIR", dir, 1)+"\n")
	}
}

func TestFlashExplainsFailures(t *testing.T) {
	dir, orders := fakeBuild(t, board(t, "ulx3s-25f"))
	plan, err := PrepareFlash(dir, "", nil)
	require.NoError(t, err)
	for output, want := range map[string]string{
		"unable to open ftdi device: -3 (device not found)":                                          "no ulx3s-25f was found",
		"unable to open ftdi device: -4 (usb_open() failed)":                                         "the board",
		"unable to open ftdi device: -5 (unable to claim usb device)":                                "another program",
		"mismatch between target's idcode and bitstream idcode":                                      "not the ECP5 25F",
		"Error: cannot find board 'ulx3s'":                                                           "too old to know the board ulx3s",
		"JTAG init failed with: Error: more than one device. Please provides VID/PID or cable-index": "Unplug the others",
		"cmsisDAP: more than one CMSIS-DAP v1 device.":                                               "Unplug the others",
		"cmsisDAP: No CMSIS-DAP v1 device found":                                                     "no ulx3s-25f was found",
		"BUSY : 0\nVerification failed at 0":                                                         "not what was written",
		"\tBusy Flag\nwait: Error":                                                                   "the flash does not answer",
		"something new":                                                                              "openFPGALoader failed (exit status 1)",
	} {
		writeText(t, output, orders, "fail-openFPGALoader")
		var shown strings.Builder
		require.ErrorContains(t, plan.Run(t.Context(), &shown), want)
		assert.Equal(t, output, shown.String())
	}
}

// The texts are as openFPGALoader prints them before it ends with status 0.
func TestFlashReadsWhatTheStatusHides(t *testing.T) {
	built, orders := fakeBuild(t, board(t, "hx8k"))
	dir := filepath.Join(t.TempDir(), "Failures")
	require.NoError(t, os.Rename(built, dir))
	plan, err := PrepareFlash(dir, "", nil)
	require.NoError(t, err)
	run := func(output string) error {
		writeText(t, output, orders, "say-openFPGALoader")
		return plan.Run(t.Context(), &strings.Builder{})
	}
	const never = "Wait for CDONE FAIL\n"
	for output, want := range map[string]string{
		never: `(it said "Wait for CDONE FAIL"): the FPGA did not start`,
		"Wait for CDONE \x1b[0m\x1b[31mFAIL\x1b[0m":                          "jumpers choose between flash and SRAM",
		"Fail\nVerification failed at 4096\nWait for CDONE DONE":             "not what was written",
		"Error: block protection is set\nVerification failed at 0\n" + never: "--unprotect-flash",
		"flash overflow\n":               "does not fit the flash",
		"write en: Error\n" + never:      "the flash does not answer",
		"CRC check : FAIL\n":             "not what was written",
		"SRAM Flash: FAIL\n":             "not what was written",
		"DONE\n\x1b[31mtimeout\x1b[0m\n": `(it said "timeout"): the FPGA does not answer`,
		"Either GOWIN_VLD or POR should be set, aborting: displayReadReg 00000020\n\tMemory Erase\n": "the FPGA does not answer",
	} {
		require.ErrorContains(t, run(output), want)
	}
	for _, success := range []string{
		"Parse " + dir + "/bfcpu.bin: DONE\nflash chip unknown: use basic protection detection\n" +
			"Verifying write (May take time)\nDone\nWait for CDONE DONE\n",
		"after program flash: displayReadReg 0000002c\n\tID Verify Failed\n\tTimeout\n\tMemory Erase\nDone\n",
		"cmsisDAP v2: try USB bulk init but failed\nHID init successful\nDisable configuration: DONE\n",
		"writing verification not supported\nCRC check: Success\n",
	} {
		require.NoError(t, run(success))
	}
}

func TestAnEarlierReleasesECP5BuildComesWithAWarning(t *testing.T) {
	dir, _ := fakeBuild(t, board(t, "ulx3s-25f"))
	note := func() string {
		plan, err := PrepareFlash(dir, "", nil)
		require.NoError(t, err)
		return plan.Note
	}
	assert.Contains(t, note(), "Open the serial port now")
	writeText(t, strings.Replace(readText(t, dir, reportFile), "needed_mhz", "unknown", 1), dir, reportFile)
	assert.Contains(t, note(), "its PLL may never lock")
}

func TestAnEarlierReleasesGowinBuildComesWithAWarning(t *testing.T) {
	dir, _ := fakeBuild(t, board(t, "tangnano9k"))
	for _, want := range []string{"^$", "may give wrong sums"} {
		plan, err := PrepareFlash(dir, "", nil)
		require.NoError(t, err)
		assert.Regexp(t, want, plan.Note)
		writeText(t, strings.Replace(readText(t, dir, reportFile), `"forwarding"`, `"unknown"`, 1), dir, reportFile)
	}
}

func TestFlashKnowsTheTangNanosFalseAlarms(t *testing.T) {
	for _, c := range []struct{ board, version, output, want string }{
		{"tangnano9k", "v0.10.0", "CRC check : FAIL\n", "0.10.0 could not confirm the load"},
		{"tangnano9k", "v0.12.1", "CRC check : FAIL\n", "not what was written"},
		{"tangnano20k", "v0.13.1", "Done\nFAIL\n", "serial number is 2024122312"},
	} {
		dir, orders := fakeBuild(t, board(t, c.board))
		writeText(t, c.version, orders, "version-openFPGALoader")
		writeText(t, c.output, orders, "say-openFPGALoader")
		plan, err := PrepareFlash(dir, "flash", nil)
		require.NoError(t, err)
		require.ErrorContains(t, plan.Run(t.Context(), &strings.Builder{}), c.want)
	}
}

func TestAProgramThatReadsIsWarnedOfABoardWithNoBreak(t *testing.T) {
	warned := func(name, code string) bool {
		m := fit(t, board(t, name), assembled(t, []byte(code), specOf(8, 1024)), Timing{})
		return strings.Contains(strings.Join(m.notes(), ""), "cannot send a break")
	}
	for _, name := range []string{"tangnano9k", "colorlight-i5", "icesugar", "icesugar-pro"} {
		assert.True(t, warned(name, ",."), name)
		assert.False(t, warned(name, "+."), name)
	}
	assert.False(t, warned("icebreaker", ",."))
}

func TestAdviceOnAccessFitsTheSystemAndTheChip(t *testing.T) {
	for _, c := range []struct{ board, system, want string }{
		{"icestick", "linux", `ATTRS{idVendor}=="0403"`},
		{"colorlight-i5", "linux", `ATTRS{idVendor}=="0d28"`},
		{"icestick", "windows", "interface 0 alone"},
		{"ulx3s-25f", "windows", "Its FT231X has only one interface"},
		{"icestick", "darwin", "Close any other program"},
	} {
		// As from a report that an earlier release wrote.
		f := &Flashing{Report: &Report{}, programmer: programmer{}.orBuiltIn(c.board)}
		assert.Contains(t, f.advice("unable to open ftdi device: -4 (usb_open() failed)", c.system), c.want)
	}
}

func TestFlashRefusesWhatIsNotAWholeBuild(t *testing.T) {
	refused := func(dir, target, want string) {
		t.Helper()
		_, err := PrepareFlash(dir, target, nil)
		require.ErrorIs(t, err, ErrFolder)
		require.ErrorContains(t, err, want)
	}
	refused(t.TempDir(), "", "has no report.json")
	dir, _ := fakeBuild(t, edited(t, "hx8k", `board = "ice40_generic"`, ""))
	refused(dir, "", "no board or cable under [programmer]")

	dir, _ = fakeBuild(t, board(t, "icesugar"))
	refused(dir, "", "bfcpu.bin to the USB drive named iCELink")
	_, err := PrepareFlash(dir, "", []string{"-v", "--cable-index=0"})
	require.ErrorContains(t, err, "USB drive named iCELink", "it would go to another board")
	dir, _ = fakeBuild(t, board(t, "colorlight-i5"))
	writeText(t, strings.Replace(readText(t, dir, reportFile), "--unprotect-flash", "--dump-flash", 1), dir, reportFile)
	refused(dir, "", `holds "--dump-flash"`)

	dir, _ = fakeBuild(t, board(t, "icestick"))
	for extra, option := range map[string]string{
		"--ftdi-serial=K1": "--ftdi-serial", "--device /dev/ttyUSB2": "--device", "-d /dev/ttyUSB2": "-d", "-d/dev/ttyUSB2": "-d",
	} {
		_, err := PrepareFlash(dir, "", strings.Fields(extra))
		require.ErrorContains(t, err, "ignores "+option+", and would load the first that it finds; choose one with --busdev-num")
	}
	refused(dir, "sram", "only into flash")
	writeText(t, "half", dir, "bfcpu.bin")
	refused(dir, "", "is not the bitstream that report.json describes")
	require.NoError(t, os.Remove(filepath.Join(dir, "bfcpu.bin")))
	refused(dir, "", "bfcpu.bin: no such file")
	for text, want := range map[string]string{"{": "unexpected end", "null": "names no bitstream", `{"bitstream": "../x"}`: "names no bitstream"} {
		writeText(t, text, dir, reportFile)
		refused(dir, "", want)
	}
}
