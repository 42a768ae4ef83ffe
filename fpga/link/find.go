package link

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"bfcpu/fpga"
	"bfcpu/internal/files/safetext"
)

// usbPort is a serial port of a USB device.
type usbPort struct {
	name            string
	vendor, product uint16
	serial          string
	channel         string // "A", "B" and so on, for a chip with several ports, if the system tells.
}

// ft2232 is the USB product that has two ports.
const ft2232 = 0x6010

// fromWindows undoes the work of FTDI's driver there, which ends each port's serial number with its channel.
func (p usbPort) fromWindows() usbPort {
	if n := len(p.serial) - 1; p.product == ft2232 && n >= 0 && (p.serial[n] == 'A' || p.serial[n] == 'B') {
		p.serial, p.channel = p.serial[:n], p.serial[n:]
	}
	return p
}

// Find names the port of the single attached board that has the USB identity of
// one of these. It sends nothing: most boards share their USB chip with other devices.
func Find(boards []*fpga.Board) (device string, err error) {
	ports, err := usbPorts()
	if err != nil {
		return "", fmt.Errorf("cannot list the serial ports, so name one with --port: %w", err)
	}
	return choose(ports, boards)
}

func choose(ports []usbPort, boards []*fpga.Board) (string, error) {
	// Systems number a device's ports in order, and ttyUSB9 comes before ttyUSB10.
	slices.SortFunc(ports, func(a, b usbPort) int { return cmp.Or(len(a.name)-len(b.name), cmp.Compare(a.name, b.name)) })
	devices := map[usbPort][]usbPort{}
	for _, port := range ports {
		device := usbPort{vendor: port.vendor, product: port.product, serial: port.serial}
		devices[device] = append(devices[device], port)
	}
	var found []string
	for device, own := range devices {
		for _, board := range boards {
			if usb := board.USB; usb.Vendor == device.vendor && usb.Product == device.product {
				found = append(found, uarts(own, usb.Interface)...)
			}
		}
	}
	slices.Sort(found)
	switch found = slices.Compact(found); {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return "", fmt.Errorf("several boards are attached; choose one with --port: %s", safetext.Line(strings.Join(found, ", ")))
	case len(ports) == 0:
		return "", errors.New("no board was found: there is no USB serial port; is the board plugged in?" + noPortAdvice[runtime.GOOS])
	}
	var others []string
	for _, port := range ports {
		others = append(others, fmt.Sprintf("%s (%04x:%04x)", safetext.Line(port.name), port.vendor, port.product))
	}
	return "", fmt.Errorf("no board was found by its USB identity; name one of these with --port: %s", strings.Join(others, ", "))
}

// noPortAdvice is for a board whose programmer has taken its serial port.
var noPortAdvice = map[string]string{
	"linux":   " If it has just been loaded, plug it in again",
	"windows": " A board with the WinUSB driver has no COM port; Device Manager can give it FTDI's driver back",
}

// uarts picks the UART from the ports of a chip, or of several chips that have no serial number to tell them apart.
func uarts(ports []usbPort, index int) (picked []string) {
	// Without channels, only their order tells the ports apart.
	first, step := index, index+1
	if len(ports) <= index { // A programmer has taken an earlier port from the system.
		first = len(ports) - 1
	} else if len(ports)%step != 0 {
		step = 1
	}
	for i, port := range ports {
		if port.channel == string(rune('A'+index)) || port.channel == "" && i >= first && (i-first)%step == 0 {
			picked = append(picked, port.name)
		}
	}
	return picked
}
