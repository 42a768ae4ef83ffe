package link

import "errors"

// usbPorts would need cgo here.
func usbPorts() ([]usbPort, error) {
	return nil, errors.New("on macOS bfcpu cannot read USB identities; look for /dev/cu.usbserial-*")
}
