//go:build !darwin

package link

import (
	"strconv"

	"go.bug.st/serial/enumerator"
)

func usbPorts() ([]usbPort, error) {
	all, err := enumerator.GetDetailedPortsList()
	var ports []usbPort
	for _, port := range all {
		if port.IsUSB {
			vendor, _ := strconv.ParseUint(port.VID, 16, 16)
			product, _ := strconv.ParseUint(port.PID, 16, 16)
			ports = append(ports, usbPort{port.Name, uint16(vendor), uint16(product), port.SerialNumber})
		}
	}
	return ports, err
}
