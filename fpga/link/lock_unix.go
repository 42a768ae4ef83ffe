//go:build unix

package link

import (
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/unix"
)

// lock takes the advisory lock that picocom also takes. The port's own exclusive
// mode is not enough: picocom does not set it, and root may ignore it.
func lock(device string) (unlock func(), err error) {
	if info, err := os.Stat(device); err == nil && info.Mode()&fs.ModeCharDevice == 0 {
		return nil, errors.New("it is not a serial port")
	}
	fd, err := unix.Open(device, unix.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if errors.Is(err, unix.EBUSY) {
		return nil, errBusy
	}
	if err != nil {
		return nil, err
	}
	unlock = func() { _ = unix.Close(fd) }
	if errors.Is(unix.Flock(fd, unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK) {
		unlock()
		return nil, errBusy
	}
	return unlock, nil
}
