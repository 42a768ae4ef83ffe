//go:build unix

package link

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/sim/ptyboard"
)

func TestOpenSaysWhatIsWrong(t *testing.T) {
	dir := t.TempDir()
	_, err := Open(filepath.Join(dir, "ttyUSB1"), 115200)
	require.ErrorContains(t, err, "there is no such port")
	_, err = Open(dir, 115200)
	require.EqualError(t, err, "it is not a serial port")

	terminal, err := ptyboard.Open()
	require.NoError(t, err)
	defer terminal.Close()
	first, err := Open(terminal.Path(), 115200)
	require.NoError(t, err)
	_, err = Open(terminal.Path(), 115200)
	require.ErrorContains(t, err, "the port is busy")
	require.NoError(t, first.Close())
	second, err := Open(terminal.Path(), 115200)
	require.NoError(t, err)
	require.NoError(t, second.Close())

	require.NoError(t, os.Chmod(terminal.Path(), 0))
	if err = explain(syscall.EACCES, 115200); os.Geteuid() != 0 { // No mode keeps root out.
		_, err = Open(terminal.Path(), 115200)
	}
	require.ErrorContains(t, err, "no permission to use the port; join the group")
}

func TestOnlyAnFT232HHasItsDTRCleared(t *testing.T) {
	dir, err := filepath.EvalSymlinks(t.TempDir())
	require.NoError(t, err)
	upduino, byID := filepath.Join(dir, "ttyUSB0"), filepath.Join(dir, "by-id")
	require.NoError(t, os.WriteFile(upduino, nil, 0o600))
	require.NoError(t, os.Symlink(upduino, byID))
	ports := []usbPort{{name: upduino, vendor: 0x0403, product: 0x6014}, {name: "ttyACM0", vendor: 0x0d28, product: 0x0204}}
	for device, want := range map[string]bool{upduino: true, byID: true, "ttyACM0": false, "ttyS0": false} {
		require.Equal(t, want, needsDTRClear(ports, device), device)
	}
}
