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
		{"icestick", "", "", "-b ice40_generic -f DIR/bfcpu.bin"},
		{"hx8k", "sram", "", "-b ice40_generic -m DIR/bfcpu.bin"},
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
		"unable to open ftdi device: -3 (device not found)":           "no ulx3s-25f was found",
		"unable to open ftdi device: -4 (usb_open() failed)":          "/etc/udev/rules.d",
		"unable to open ftdi device: -5 (unable to claim usb device)": "another program",
		"mismatch between target's idcode and bitstream idcode":       "not the ECP5 25F",
		"something new": "openFPGALoader failed (exit status 1)",
	} {
		writeText(t, output, orders, "fail-openFPGALoader")
		var shown strings.Builder
		require.ErrorContains(t, plan.Run(t.Context(), &shown), want)
		assert.Equal(t, output, shown.String())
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

	dir, _ = fakeBuild(t, board(t, "icestick"))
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
