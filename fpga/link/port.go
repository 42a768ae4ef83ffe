package link

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"go.bug.st/serial"

	"bfcpu/fpga/internal/usbserial"
)

// Open opens a serial port as 8N1 with no flow control, for this process alone.
// Its errors say what to do, and leave the port's name to the caller.
func Open(device string, baud int) (io.ReadWriteCloser, error) {
	unlock, err := lock(device)
	if err != nil {
		return nil, explain(err, baud)
	}
	port, err := serial.Open(device, &serial.Mode{BaudRate: baud})
	if err != nil {
		unlock()
		return nil, explain(err, baud)
	}
	if ports, _ := usbPorts(); needsDTRClear(ports, device) {
		_ = port.SetDTR(false) // The port may work all the same.
	}
	// What waits unread would be skipped anyway, and only muddle a message about what is on the port.
	_ = port.ResetInputBuffer()
	return lockedPort{port, unlock}, nil
}

// needsDTRClear reports whether a port is an FT232H's. On an UPduino that chip's DTR may select the flash,
// whose pins the UART shares. Other ports keep DTR set, since some bridges send nothing without it.
func needsDTRClear(ports []usbPort, device string) bool {
	if target, err := filepath.EvalSymlinks(device); err == nil {
		device = target
	}
	return slices.ContainsFunc(ports, func(p usbPort) bool {
		return strings.EqualFold(p.name, device) && usbserial.Identify(int(p.vendor), int(p.product)) == usbserial.FT232H
	})
}

type lockedPort struct {
	serial.Port
	unlock func()
}

func (p lockedPort) Close() error {
	defer p.unlock()
	return p.Port.Close()
}

var errBusy = errors.New("the port is busy; close the terminal or the other bfcpu that is using it")

func explain(err error, baud int) error {
	is := func(code serial.PortErrorCode) bool {
		failure, ok := errors.AsType[*serial.PortError](err)
		return ok && failure.Code() == code
	}
	switch {
	case errors.Is(err, fs.ErrNotExist), is(serial.PortNotFound):
		return errors.New("there is no such port; is the board plugged in? --port auto looks for one")
	case errors.Is(err, fs.ErrPermission), is(serial.PermissionDenied):
		return errors.New("no permission to use the port; join the group that owns it (often dialout or uucp), and log in again")
	case is(serial.PortBusy):
		return errBusy
	case is(serial.InvalidSpeed):
		return fmt.Errorf("the port cannot run at %d baud", baud)
	case is(serial.InvalidSerialPort):
		return fmt.Errorf("it is not a serial port, or cannot run at %d baud (%w)", baud, err)
	}
	return err
}
