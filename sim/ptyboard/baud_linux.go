package ptyboard

import (
	"os"

	"golang.org/x/sys/unix"
)

// clientBaud is the rate that a client has set, or zero if that cannot be told.
func clientBaud(tty *os.File) (baud int) {
	control(tty, func(fd int) {
		if settings, err := unix.IoctlGetTermios(fd, unix.TCGETS2); err == nil {
			baud = int(settings.Ospeed)
		}
	})
	return baud
}
