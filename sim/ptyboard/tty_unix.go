//go:build unix

package ptyboard

import (
	"os"

	"golang.org/x/sys/unix"
)

// control runs f on the file's descriptor, unless the file has been closed.
func control(file *os.File, f func(fd int)) {
	if raw, err := file.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) { f(int(fd)) })
	}
}

func endExclusion(tty *os.File) {
	control(tty, func(fd int) { _ = unix.IoctlSetInt(fd, unix.TIOCNXCL, 0) })
}
