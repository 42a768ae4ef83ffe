package link

import (
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/fpga"
)

func TestChooseFindsTheSingleBoard(t *testing.T) {
	ft2232 := func(name, serial string) usbPort { return usbPort{name, 0x0403, 0x6010, serial} }
	ulx3s, other := usbPort{"ttyUSB5", 0x0403, 0x6015, "K1"}, usbPort{"ttyACM0", 0x2341, 0x0043, ""}
	for _, test := range []struct {
		ports       []usbPort
		want, wrong string
	}{
		{ports: []usbPort{ft2232("ttyUSB1", "A"), other, ft2232("ttyUSB0", "A")}, want: "ttyUSB1"},
		{ports: []usbPort{ft2232("ttyUSB10", ""), ft2232("ttyUSB9", "")}, want: "ttyUSB10"},
		{ports: []usbPort{ft2232("ttyUSB1", "A")}, want: "ttyUSB1"},
		{ports: []usbPort{other, ulx3s}, want: "ttyUSB5"},
		{wrong: "there is no USB serial port"},
		{ports: []usbPort{other}, wrong: "name one of these with --port: ttyACM0 (2341:0043)"},
		{ports: []usbPort{ft2232("ttyUSB0", "A"), ft2232("ttyUSB1", "A"), ulx3s}, wrong: "choose one with --port: ttyUSB1, ttyUSB5"},
		{
			ports: []usbPort{ft2232("ttyUSB0", ""), ft2232("ttyUSB1", ""), ft2232("ttyUSB2", ""), ft2232("ttyUSB3", "")},
			wrong: "choose one with --port: ttyUSB1, ttyUSB3",
		},
	} {
		got, err := choose(test.ports, fpga.Boards())
		require.Equal(t, test.want, got)
		if test.wrong != "" {
			require.ErrorContains(t, err, test.wrong)
		}
	}

	board, err := fpga.Lookup("ulx3s-25f")
	require.NoError(t, err)
	got, err := choose([]usbPort{ft2232("ttyUSB0", "A"), ft2232("ttyUSB1", "A"), ulx3s}, []*fpga.Board{board})
	require.NoError(t, err)
	require.Equal(t, "ttyUSB5", got)
}
