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
