package link

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"bfcpu/fpga"
	"bfcpu/internal/safetext"
)

// usbPort is a serial port of a USB device. The ports of one device differ only in their names.
type usbPort struct {
	name            string
	vendor, product uint16
	serial          string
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
	devices := map[usbPort][]string{}
	for _, port := range ports {
		device := usbPort{vendor: port.vendor, product: port.product, serial: port.serial}
		devices[device] = append(devices[device], port.name)
	}
	var found []string
	for device, names := range devices {
		for _, board := range boards {
			if usb := board.USB; usb.Vendor == device.vendor && usb.Product == device.product {
				found = append(found, uarts(names, usb.Interface)...)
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
		return "", errors.New("no board was found: there is no USB serial port; is the board plugged in?")
	}
	var others []string
	for _, port := range ports {
		others = append(others, fmt.Sprintf("%s (%04x:%04x)", safetext.Line(port.name), port.vendor, port.product))
	}
	return "", fmt.Errorf("no board was found by its USB identity; name one of these with --port: %s", strings.Join(others, ", "))
}

// uarts picks the UART from the ports of a chip, or of several chips that have no serial number to tell them apart.
func uarts(names []string, index int) (picked []string) {
	if len(names) <= index { // A programmer has taken an earlier port from the system.
		return names[len(names)-1:]
	}
	if len(names)%(index+1) != 0 {
		return names[index:]
	}
	for i := index; i < len(names); i += index + 1 {
		picked = append(picked, names[i])
	}
	return picked
}
